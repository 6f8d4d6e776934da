"""The objects of a job and of a plan.

Each holds whatever fields it is given, and the library decides which are allowed. The names in a
class give their types, and the value of a field that is left out.
"""

import json
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, SupportsFloat, TypeAlias, TypeVar

Number: TypeAlias = SupportsFloat | str
Exact: TypeAlias = int | Decimal


class Frozen:
    """Refuses a change, which would otherwise look as if it had an effect."""

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed; make a new one")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)


class Fields(Frozen, Mapping[str, Any]):
    """A mapping that cannot be changed, and whose keys are also its attributes."""

    def __init__(self, /, **fields: Any) -> None:
        vars(self).update(fields)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))

    def __repr__(self) -> str:
        fields = (f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({', '.join(fields)})"


class Record(Fields):
    """An object of a plan's JSON, with just the fields that it has there."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"there is no `{name}` here, only: {', '.join(self)}")


def sizes(width: Number | None, height: Number | None, fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields for a width and a height. A bar has none, unless they are given by mistake."""
    is_bar = "length" in fields and width is None and height is None
    return {} if is_bar else {"width": width, "height": height}


class Part(Fields):
    """A rectangle to cut, or with a `length` a piece of bar. The keywords are its fields in JSON.

    It keeps its values as they are given. The `Job` that takes it checks them, and has its own
    parts with exact numbers.
    """

    width: Any = None
    height: Any = None
    length: Any = None
    quantity: Any
    name: str | None = None
    id: str | None = None
    group: str | None = None
    note: str | None = None
    sequence: str | None = None
    min_quantity: Any = 0
    value: Any = None
    rotation: bool | None = None
    material: str | None = None
    thickness: Any = None
    banding: Mapping[str, Any] | None = None
    oversize: Any = 0

    def __init__(
        self,
        /,
        width: Number | None = None,
        height: Number | None = None,
        quantity: Number = 1,
        **fields: Any,
    ) -> None:
        super().__init__(**sizes(width, height, fields), quantity=quantity, **fields)


class Stock(Fields):
    """A kind of sheet, a roll without a height, or a bar with just a `length`.

    It is given and checked as a `Part` is.
    """

    width: Any = None
    height: Any = None
    length: Any = None
    name: str | None = None
    id: str | None = None
    quantity: Any = None
    cost: Any = None
    material: str | None = None
    thickness: Any = None
    defects: tuple[Mapping[str, Any], ...] = ()
    trim: Any = None
    trims: Mapping[str, Any] | None = None

    def __init__(
        self, /, width: Number | None = None, height: Number | None = None, **fields: Any
    ) -> None:
        super().__init__(**sizes(width, height, fields), **fields)


class Placement(Fields):
    """One copy of a part on a sheet."""

    sheet_index: int
    part_index: int
    part: Part
    id: str | None
    name: str | None
    x: Exact
    y: Exact
    width: Exact
    """Along x, as the copy lies. On a bar, its length."""
    height: Exact
    """0 on a bar."""
    rotated: bool


class Sheet(Fields):
    """One physical sheet or bar, or one length of roll."""

    stock_index: int
    stock: Stock
    placements: tuple[Placement, ...]
    remnants: tuple[Record, ...]
    cuts: tuple[Record, ...] = ()
    cut_totals: Record | None = None


class Unplaced(Fields):
    """Copies of a part that are not cut."""

    part_index: int
    part: Part
    quantity: int
    reason: str


class Layout(Fields):
    """Sheets that are cut alike. Their parts differ at most in their names."""

    number: int
    """What the PDF calls it, from 1."""
    sheet_indexes: tuple[int, ...]
    steps: tuple[str, ...]
    """What the sawyer does. They name the parts of the first sheet: `#1` is `job.parts[0]`."""


AnyFields = TypeVar("AnyFields", bound=Fields)


def record(kind: type[AnyFields], fields: Mapping[str, Any]) -> AnyFields:
    """One with just these fields, whatever its constructor asks for."""
    made = kind.__new__(kind)
    vars(made).update(fields)
    return made


def decode(text: str) -> Record:
    """The library's JSON, with exact numbers and nothing that can be changed."""

    def freeze(pairs: list[tuple[str, Any]]) -> Record:
        return record(Record, {name: tuple(it) if type(it) is list else it for name, it in pairs})

    decoded: Record = json.loads(text, parse_float=Decimal, object_pairs_hook=freeze)
    return decoded
