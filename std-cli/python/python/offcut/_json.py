"""A job's values as the JSON that the library reads."""

import json
from collections.abc import Mapping
from typing import Any, TypeAlias

from ._errors import Place
from ._records import Fields
from ._values import Kind, is_unicode, items_of, refusal, spell

# The keys and indexes that lead from a job to one of its values.
Steps: TypeAlias = tuple[str | int, ...]

# Deeper than any job, so that only a value that holds itself gets here.
MOST_DEPTH = 12


def to_json(value: Any, path: Steps = (), owner: object = None) -> str:
    """A job's fields, or the one that `path` leads to, as JSON. `owner` is the mapping with it."""
    kind, text = spell(value)
    if kind is Kind.NUMBER or kind is Kind.FLAG:
        return text
    if kind is Kind.TEXT:
        return json.encoder.encode_basestring(text)
    if kind is Kind.NONE or kind is Kind.NOT_A_NUMBER and is_empty_cell(path, owner):
        return "null"
    if len(path) < MOST_DEPTH:
        if isinstance(value, Mapping):
            fields = [
                f"{key_json(name, path)}:{to_json(item, (*path, name), value)}"
                for name, item in value.items()
            ]
            return f"{{{','.join(fields)}}}"
        if (items := items_of(value)) is not None:
            texts = [to_json(item, (*path, index)) for index, item in enumerate(items)]
            return f"[{','.join(texts)}]"
    raise refusal(value, "is no value that a job can have", place_of(path))


def is_empty_cell(path: Steps, owner: object) -> bool:
    """Whether NaN here can be a data frame's empty cell, and not the result of a calculation."""
    is_in_row = len(path) == 3 and isinstance(path[1], int)
    # A height that was lost must not make a sheet a roll.
    return is_in_row and not isinstance(owner, Fields) and path[2] != "height"


def key_json(name: object, path: Steps) -> str:
    if not isinstance(name, str) or not is_unicode(name):
        raise refusal(name, "is not the name of a field", place_of(path))
    return json.encoder.encode_basestring(name)


def place_of(path: Steps) -> Place:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return Place(field="".join(steps).removeprefix(".") or None)
