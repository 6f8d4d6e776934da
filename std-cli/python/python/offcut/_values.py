"""Python's values as the text that the library reads. No digit is lost or added on the way."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from decimal import Decimal
from enum import Enum
from typing import Any

from ._errors import InputError, Place

# Up to here a float holds every whole number.
MOST_WHOLE_FLOAT = 2**53
# Python refuses to print some larger numbers, and all are past the library's limits.
MOST_WHOLE = 10**100


class Kind(Enum):
    """What a single value is."""

    TEXT = 1
    NUMBER = 2
    FLAG = 3
    NONE = 4
    NOT_A_NUMBER = 5
    OTHER = 6


def spell(value: Any) -> tuple[Kind, str]:
    """The kind of a value, and its text if it has any."""
    if isinstance(value, str):
        return (Kind.TEXT, value) if is_unicode(value) else (Kind.OTHER, "")
    if isinstance(value, bool):
        return Kind.FLAG, "true" if value else "false"
    if isinstance(value, (int, numbers.Integral)):
        # numpy takes a span of time for a whole number.
        if type(value).__name__ == "timedelta64" or abs(int(value)) > MOST_WHOLE:
            return Kind.OTHER, ""
        return Kind.NUMBER, str(int(value))
    if value is None:
        return Kind.NONE, ""
    if isinstance(value, Decimal):
        if value.is_nan():
            return Kind.NOT_A_NUMBER, ""
        return (Kind.NUMBER, str(value)) if value.is_finite() else (Kind.OTHER, "")
    if isinstance(value, numbers.Rational):
        return spell_fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real):
        return spell_float(value)
    # The names spare an import of numpy and pandas.
    if type(value).__name__ in ("bool", "bool_"):
        return spell(bool(value))
    if type(value).__name__ in ("NAType", "NaTType"):
        return Kind.NOT_A_NUMBER, ""
    return Kind.OTHER, ""


def spell_float(value: Any) -> tuple[Kind, str]:
    """A float is the decimal that it prints as, so 0.1 is a tenth, also in numpy's float32."""
    if not math.isfinite(value):
        return Kind.NOT_A_NUMBER if math.isnan(value) else Kind.OTHER, ""
    if abs(float(value)) < MOST_WHOLE_FLOAT and value == int(value):
        return Kind.NUMBER, str(int(value))
    return Kind.NUMBER, float.__repr__(value) if isinstance(value, float) else str(value)


def spell_fraction(numerator: int, denominator: int) -> tuple[Kind, str]:
    if denominator == 1:
        return spell(numerator)
    if max(abs(numerator), denominator) > MOST_WHOLE:
        return Kind.OTHER, ""
    whole, rest = divmod(abs(numerator), denominator)
    return Kind.TEXT, f"{'-' if numerator < 0 else ''}{whole} {rest}/{denominator}"


def is_unicode(text: str) -> bool:
    """Whether it is free of the surrogates that stand for bytes which were not decoded."""
    return text.isascii() or not any("\ud800" <= one <= "\udfff" for one in text)


def items_of(value: Any) -> Iterable[Any] | None:
    """The items of a list or the like, in order. Those of pandas' data frame are its records."""
    if hasattr(value, "columns") and hasattr(value, "itertuples"):
        titles = list(value.columns)
        if len(set(titles)) < len(titles):
            raise refusal(titles, "has a title twice", Place())
        records: Iterable[Any] = value.to_dict("records")
        return records
    if isinstance(value, (str, bytes, bytearray, Mapping, AbstractSet)):
        return None
    try:
        items: Iterable[Any] = iter(value)
    except TypeError:
        return None
    return items


def refusal(value: object, fault: str, place: Place) -> InputError:
    """An error in the form of the library's."""
    is_huge = isinstance(value, numbers.Rational) and spell(value)[0] is Kind.OTHER
    shown = "this number" if is_huge else reprlib.repr(value)
    if place.line:
        start = f"line {place.line}" + (f" ({place.title}): " if place.title else ": ")
    else:
        start = f"{name}: " if (name := place.field or place.setting) else ""
    return InputError(f"{start}{shown} {fault}", "bad_value", place, shown)
