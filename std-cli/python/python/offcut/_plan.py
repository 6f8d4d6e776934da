"""A plan. Its JSON is decoded only when something in it is asked for."""

import html
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from . import _native
from ._errors import InputError, Place, warn
from ._job import Job, job_of
from ._keywords import FilePath, to_keywords, to_path
from ._origin import Origin
from ._records import Exact, Frozen, Layout, Placement, Record, Sheet, Unplaced, decode, record
from ._values import is_unicode, refusal

# More would make a notebook slow and large.
MOST_DRAWINGS = 20


class Plan(Frozen):
    """Where each part goes. It has passed the verifier, and cannot be changed."""

    _handle: _native.Plan
    _origin: Origin

    def __init__(self) -> None:
        raise TypeError("a Plan comes from solve, Plan.read or Plan.from_json")

    @staticmethod
    def read(path: FilePath) -> "Plan":
        """Reads a plan's JSON file, and checks it."""
        return plan_of(_native.Plan.read(to_path("path", path)), Origin())

    @staticmethod
    def from_json(text: str) -> "Plan":
        """Reads what `to_json` gave, and checks it."""
        if not isinstance(text, str) or not is_unicode(text):
            raise refusal(text, "must be text", Place(setting="text"))
        return plan_of(_native.Plan(text), Origin())

    def to_json(self) -> str:
        """What `offcut solve --json` prints."""
        return self._handle.to_json()

    def save(
        self, path: FilePath, *, settings: FilePath | None = None, **options: Any
    ) -> list[Path]:
        """Writes the format that the extension names, and gives the files that were written.

        The options are the flags of `offcut export`. The tool is that of the job's settings,
        unless `settings` names others. G-code has a file for each sheet.
        """
        origin = self._origin.with_settings(settings)
        keywords = to_keywords({"output": to_path("path", path)}) + to_keywords(options)
        files, warnings = self._handle.save(keywords, origin.settings, origin.files)
        warn(warnings)
        return files

    @cached_property
    def _fields(self) -> Record:
        return decode(self.to_json())

    @cached_property
    def job(self) -> Job:
        """The job as it was understood."""
        return job_of(self._handle.job(), self._origin)

    @property
    def status(self) -> Literal["optimal", "feasible", "incomplete"]:
        """`optimal` if it is proven best, and `incomplete` if a required copy is not cut."""
        status: Literal["optimal", "feasible", "incomplete"] = self._fields["status"]
        return status

    @property
    def value(self) -> Exact:
        """The total cost, the length or cost of roll, or the value that is cut."""
        value: Exact = self._fields["value"]
        return value

    @property
    def bound(self) -> Exact:
        """No complete plan has a better value than this."""
        bound: Exact = self._fields["bound"]
        return bound

    @property
    def totals(self) -> Record:
        """The plan's `totals`, such as its `sheets`, `parts`, `utilisation` and `cost`."""
        if "totals" not in self._fields:
            raise InputError("the plan was read from a file that has no `totals`", "missing")
        totals: Record = self._fields["totals"]
        return totals

    @property
    def search(self) -> Record:
        """How it was found: the `algorithm`, the `seed` and the `evaluations`."""
        search: Record = self._fields["search"]
        return search

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was warned of while its job was read and planned."""
        return tuple(self._fields.get("warnings", ()))

    @property
    def skipped(self) -> tuple[Record, ...]:
        """Each row of the cut list that is not in the job: its `line`, `reason` and `cells`."""
        return tuple(self._fields.get("skipped", ()))

    @cached_property
    def sheets(self) -> tuple[Sheet, ...]:
        """One for each physical sheet."""
        return tuple(self._sheet(*entry) for entry in enumerate(self._fields["sheets"]))

    @cached_property
    def placements(self) -> tuple[Placement, ...]:
        """Those of all sheets."""
        return tuple(placement for sheet in self.sheets for placement in sheet.placements)

    @cached_property
    def unplaced(self) -> tuple[Unplaced, ...]:
        """Every copy that is not cut, and why."""
        return tuple(record(Unplaced, self._with_part(row)) for row in self._fields["unplaced"])

    @cached_property
    def layouts(self) -> tuple[Layout, ...]:
        """The sheets that are cut alike, each group with its steps at the saw."""
        return tuple(
            Layout(number=number, sheet_indexes=tuple(sheets), steps=tuple(steps))
            for number, sheets, steps in self._handle.layouts()
        )

    def _with_part(self, row: Record) -> dict[str, Any]:
        return {**row, "part_index": row["part"], "part": self.job.parts[row["part"]]}

    def _sheet(self, index: int, row: Record) -> Sheet:
        own = {
            "stock_index": row["stock"],
            "stock": self.job.stock[row["stock"]],
            "placements": tuple(self._placement(index, copy) for copy in row["placements"]),
        }
        return record(Sheet, {**row, **own})

    def _placement(self, sheet_index: int, row: Record) -> Placement:
        fields = self._with_part(row)
        part = fields["part"]
        size = (part.width, part.height) if part.length is None else (part.length, 0)
        width, height = reversed(size) if row["rotated"] else size
        return Placement(
            sheet_index=sheet_index,
            id=part.id,
            name=part.name,
            width=width,
            height=height,
            **fields,
        )

    def __eq__(self, other: object) -> bool:
        return self.to_json() == other.to_json() if isinstance(other, Plan) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __getstate__(self) -> dict[str, Any]:
        return {"_handle": self._handle, "_origin": self._origin}

    def __repr__(self) -> str:
        return f"<Plan: {self.status}, sheets={len(self._fields['sheets'])}, value={self.value}>"

    def __str__(self) -> str:
        """The summary that the command prints."""
        return self._handle.summary()

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        lines = [str(self), *(f"warning: {warning}\n" for warning in self.warnings)]
        pieces = [f"<pre>{html.escape(''.join(lines))}</pre>"]
        drawings = self._handle.drawings(MOST_DRAWINGS + 1)
        for number, (sheets, svg) in enumerate(drawings[:MOST_DRAWINGS], start=1):
            stock = self.job.stock[self._fields["sheets"][sheets[0]]["stock"]]
            noun = "sheet" if stock.length is None else "bar"
            title = f"Layout {number}, {len(sheets)} {noun}{'' if len(sheets) == 1 else 's'}"
            # The drawing's text is black, whatever the notebook's theme.
            pieces.append(f'<p>{title}</p><div style="max-width:760px;background:#fff">{svg}</div>')
        if len(drawings) > MOST_DRAWINGS:
            pieces.append("<p>To see the other layouts, save the plan as PDF or HTML.</p>")
        return "\n".join(pieces)


def plan_of(native: _native.Plan, origin: Origin) -> Plan:
    plan = Plan.__new__(Plan)
    vars(plan).update(_handle=native, _origin=origin)
    return plan
