"""Records as the cells of a cut list."""

import numbers
from collections.abc import Mapping
from typing import Any

from ._errors import Place
from ._values import Kind, items_of, refusal, spell


def to_rows(records: Any) -> list[list[tuple[str, bool]]]:
    """Records as a header and rows of cells. A cell is its text and whether that is a number."""
    listed = list(items_of(records) or ())
    if not listed:
        raise refusal(records, "must be a list of one or more mappings", Place(setting="records"))
    titles: dict[Any, None] = {}
    for line, record in enumerate(listed, start=2):
        if not isinstance(record, Mapping):
            raise refusal(record, "must be a mapping", Place(line=line))
        titles.update(dict.fromkeys(record))
    header = [cell(title, 1, None) for title in titles]
    rows = (
        [cell(record.get(title), line, title) for title in titles]
        for line, record in enumerate(listed, start=2)
    )
    return [header, *rows]


def cell(value: Any, line: int, title: object) -> tuple[str, bool]:
    kind, text = spell(value)
    if kind is not Kind.OTHER:
        return text, kind is Kind.NUMBER
    if isinstance(value, (str, numbers.Rational, bytes)) or items_of(value) is not None:
        place = Place(line=line, title=None if title is None else str(title))
        raise refusal(value, "is no value that a cell can have", place)
    return str(value), False
