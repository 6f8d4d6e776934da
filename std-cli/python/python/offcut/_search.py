"""From a job to its plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, SupportsFloat, SupportsIndex

from . import _native
from ._errors import Place, warn
from ._job import Job, job_of_fields
from ._keywords import to_keywords
from ._plan import Plan, plan_of
from ._values import refusal


@dataclass
class Progress:
    """A search under way."""

    share_done: float
    """Of the work or of the time, from 0 to 1."""
    evaluations: int
    """The layouts tried so far."""
    value: Decimal | None
    """That of the best plan, once there is a complete one."""
    bound: Decimal
    """No complete plan has a better value than this."""
    _is_stopped: bool = field(default=False, init=False, repr=False)

    def stop(self) -> None:
        """Ends the search soon after the callback returns. `solve` gives the best plan so far."""
        self._is_stopped = True


def solve(
    job: Job | Mapping[str, Any],
    *,
    time: SupportsFloat | None = None,
    seed: SupportsIndex = 1,
    threads: SupportsIndex | None = None,
    algorithm: str = "auto",
    parameters: Mapping[str, Any] | None = None,
    evaluations: SupportsIndex | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Searches for the best plan of a `Job`, or of a `dict` in the format of a job's JSON.

    `time` is in seconds. Without it the work is fixed, and the same job and seed give the same plan
    on any number of threads. `progress` is called on this thread whenever the value or the bound
    changes, and else ten times a second.

    A job that cannot be cut in full is no error: there is a warning, and the plan is `incomplete`.
    """
    if not isinstance(job, Job):
        job = job_of_fields(job)
    if progress is not None and not callable(progress):
        raise refusal(progress, "must be a function", Place(setting="progress"))
    options = {
        "time": time,
        "seed": seed,
        "threads": threads,
        "algorithm": algorithm,
        "param": parameters,
        "evaluations": evaluations,
    }
    report = None if progress is None else reporter(progress)
    native, warnings = _native.solve(job._handle, to_keywords(options), report)
    if not native.is_complete():
        warnings.append("the plan is incomplete; `unplaced` says why")
    warn(warnings)
    return plan_of(native, job._origin)


def reporter(
    callback: Callable[[Progress], object],
) -> Callable[[float, int, str | None, str], bool]:
    def report(share_done: float, evaluations: int, value: str | None, bound: str) -> bool:
        best = None if value is None else Decimal(value)
        progress = Progress(share_done, evaluations, best, Decimal(bound))
        callback(progress)
        return progress._is_stopped

    return report
