"""A job, and the ways to make one."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from . import _native
from ._cells import to_rows
from ._errors import Place, warn
from ._json import to_json
from ._keywords import FilePath, Keywords, to_keywords, to_path
from ._origin import Origin
from ._records import Frozen, Part, Record, Stock, decode, record
from ._values import items_of, refusal

AnyStock: TypeAlias = FilePath | Iterable[Mapping[str, Any] | FilePath]


class Job(Frozen):
    """What to cut, from what, and by which rules. It is always valid, and cannot be changed."""

    _handle: _native.Job
    _origin: Origin
    notes: tuple[str, ...]
    """How a list was understood: its columns, its units and which parts may turn."""

    def __init__(
        self,
        parts: Iterable[Mapping[str, Any]],
        *,
        stock: AnyStock | None = None,
        settings: FilePath | None = None,
        **fields: Any,
    ) -> None:
        """Takes the fields of a job's JSON. A part is a `Part`, or a mapping of the same fields.

        `stock` has rows, or the names of lists. `settings` names a shop's file, which gives the
        units, rules, stock and tool that are left out.
        """
        origin = Origin().with_settings(settings)
        if origin.units:
            fields.setdefault("units", origin.units)
        files, rows = split_stock(stock)
        if not files:
            fields["stock"] = rows
            rows = []
        values = to_json({**fields, "parts": parts}).encode()
        vars(self).update(vars(read(values, files, rows, origin, [])))

    @staticmethod
    def read(
        path: FilePath,
        *,
        stock: AnyStock | None = None,
        settings: FilePath | None = None,
        **options: Any,
    ) -> "Job":
        """Reads a cut list or a JSON job. The options are the flags of `offcut solve` for a job."""
        file = to_path("path", path)
        origin = Origin().with_settings(settings).with_files([file])
        return read(file, *split_stock(stock), origin, to_keywords(options))

    @staticmethod
    def from_records(
        records: Iterable[Mapping[Any, Any]],
        *,
        stock: AnyStock | None = None,
        settings: FilePath | None = None,
        **options: Any,
    ) -> "Job":
        """As `read`, for the rows of a cut list. The keys are its headers, such as `Length`."""
        origin = Origin().with_settings(settings)
        return read(to_rows(records), *split_stock(stock), origin, to_keywords(options))

    @cached_property
    def _fields(self) -> Record:
        return decode(self.to_json())

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """As they were understood, in the job's units."""
        return tuple(record(Part, row) for row in self._fields["parts"])

    @cached_property
    def stock(self) -> tuple[Stock, ...]:
        """As it was understood, in the job's units."""
        return tuple(record(Stock, row) for row in self._fields["stock"])

    @property
    def units(self) -> str:
        """Those of every length: `mm`, `cm`, `m` or `in`."""
        return str(self._fields["units"])

    def to_json(self) -> str:
        """The job as `offcut solve` reads it."""
        return self._handle.to_json()

    def to_dict(self) -> dict[str, Any]:
        """The same as a new `dict`, with exact numbers. `Job(**fields)` takes it."""
        fields: dict[str, Any] = json.loads(self.to_json(), parse_float=Decimal)
        return fields

    def __eq__(self, other: object) -> bool:
        return self.to_json() == other.to_json() if isinstance(other, Job) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __getstate__(self) -> dict[str, Any]:
        return {"_handle": self._handle, "_origin": self._origin, "notes": self.notes}

    def __repr__(self) -> str:
        copies = sum(part.quantity for part in self.parts)
        return f"<Job: copies={copies}, rows of stock={len(self.stock)}, units={self.units}>"


def job_of(native: _native.Job, origin: Origin, notes: Iterable[str] = ()) -> Job:
    job = Job.__new__(Job)
    vars(job).update(_handle=native, _origin=origin, notes=tuple(notes))
    return job


def job_of_fields(fields: object) -> Job:
    """From a mapping that has just the fields of a job's JSON, and so can name no file."""
    if not isinstance(fields, Mapping):
        fault = "must be a Job or a dict; Job.read reads a file"
        raise refusal(fields, fault, Place(setting="job"))
    return read(to_json(fields).encode(), [], [], Origin(), [])


def read(
    source: Path | bytes | Sequence[Sequence[tuple[str, bool]]],
    stock_files: list[Path],
    stock_rows: list[Any],
    origin: Origin,
    keywords: Keywords,
) -> Job:
    """The source is a file, the JSON of values, or the cells of a list."""
    rows = to_json({"stock": stock_rows}) if stock_rows else None
    native, notes, warnings = _native.Job.read(source, stock_files, rows, origin.settings, keywords)
    warn(warnings)
    return job_of(native, origin.with_files(stock_files), notes)


def split_stock(stock: AnyStock | None) -> tuple[list[Path], list[Any]]:
    """The files, and the rows."""
    if stock is None:
        return [], []
    if isinstance(stock, (str, os.PathLike)):
        return [Path(stock)], []
    files, rows = [], []
    for item in items_of(stock) or ():
        if isinstance(item, (str, os.PathLike)):
            files.append(Path(item))
        else:
            rows.append(item)
    # An empty list must not stand for the stock of the file or of the settings.
    if not files and not rows:
        raise refusal(stock, "must be a list of one or more rows", Place(field="stock"))
    return files, rows
