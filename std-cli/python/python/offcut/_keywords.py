"""Keyword arguments, which the library reads as the command's flags."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ._errors import Place
from ._values import Kind, items_of, refusal, spell

FilePath: TypeAlias = str | os.PathLike[str]
Keywords: TypeAlias = list[tuple[str, str | bool]]


def to_keywords(options: Mapping[str, Any]) -> Keywords:
    """A list repeats its keyword, and so does a mapping, with `KEY=VALUE`. `None` leaves it out."""
    keywords: Keywords = []
    for name, value in options.items():
        if value is None:
            continue
        if isinstance(value, Mapping):
            pairs = ((word(name, key), word(name, item)) for key, item in value.items())
            keywords += [(name, f"{key}={item}") for key, item in pairs]
        elif spell(value)[0] is Kind.FLAG:
            keywords.append((name, bool(value)))
        else:
            items = items_of(value)
            keywords += [(name, word(name, item)) for item in ([value] if items is None else items)]
    return keywords


def word(name: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    kind, text = spell(value)
    if kind is not Kind.TEXT and kind is not Kind.NUMBER:
        raise refusal(value, "must be a number or text", Place(setting=name))
    return text


def to_path(name: str, value: object) -> Path:
    if not isinstance(value, (str, os.PathLike)):
        raise refusal(value, "must be the name of a file", Place(setting=name))
    return Path(value)
