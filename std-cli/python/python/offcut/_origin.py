"""What a job was read from, as far as that bears on writing its plan."""

from dataclasses import dataclass, replace
from pathlib import Path

from . import _native
from ._errors import warn
from ._keywords import FilePath, to_path


@dataclass(frozen=True)
class Origin:
    """It holds the settings' text, so that they go with a job to another machine."""

    settings: str | None = None
    units: str | None = None
    """Those that the settings state."""
    files: tuple[Path, ...] = ()
    """No output may replace one of these."""

    def with_files(self, files: list[Path]) -> "Origin":
        if not files:
            return self
        return replace(self, files=(*self.files, *(file.absolute() for file in files)))

    def with_settings(self, settings: FilePath | None) -> "Origin":
        if settings is None:
            return self
        path = to_path("settings", settings)
        text, units, warnings = _native.read_settings(path)
        warn(warnings)
        return replace(self, settings=text, units=units).with_files([path])
