"""Errors and warnings."""

import sys
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from types import FrameType


@dataclass(frozen=True, kw_only=True)
class Place:
    """Where the cause of an error is. Whatever is not known is `None`."""

    file: str | None = None
    worksheet: str | None = None
    line: int | None = None
    """From 1. Records count as the lines under a header, so the first is line 2."""
    column: int | None = None
    """Of a list, from 1."""
    title: str | None = None
    """That column's."""
    field: str | None = None
    """Of a job, a plan or the settings, as in `parts[3].width`."""
    setting: str | None = None
    """The keyword, as in `first_cut`."""


class Error(Exception):
    """A failure. It is an `InputError` if the input is at fault."""

    def __init__(
        self,
        message: str,
        code: str = "failure",
        place: Place | None = None,
        value: str | None = None,
        hint: str | None = None,
    ) -> None:
        super().__init__(message)
        self.code = code
        self.place = place or Place()
        self.value = value
        self.hint = hint


class InputError(Error, ValueError):
    """A job, a plan, a file or an option is wrong, ambiguous or past a limit."""


class OffcutWarning(UserWarning):
    """Something that the command would warn of, such as a row that was skipped."""


def warn(messages: Iterable[str]) -> None:
    """Blames each warning on the line that called this package."""
    for message in messages:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_globals.get("__package__") == __package__:
            level += 1
            frame = frame.f_back
        warnings.warn(message, OffcutWarning, stacklevel=level)
