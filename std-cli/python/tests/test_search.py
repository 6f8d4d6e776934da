"""Watching, stopping and interrupting a search."""

import math
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import offcut
import psutil
import pytest
from common import refusal
from offcut import Job, Part, Progress, Stock

# A search with this limit goes on until it is stopped. Only a test that fails waits so long.
SECONDS = 120


@pytest.fixture(scope="module")
def job() -> Job:
    """No search proves its plan optimal."""
    dice = random.Random(1)
    parts = [Part(dice.randint(60, 480), dice.randint(60, 480)) for _ in range(40)]
    return Job(parts, stock=[Stock(1000)])


def test_the_plan_depends_on_the_seed_and_not_on_the_threads_or_a_callback(job: Job) -> None:
    def plan(**options: Any) -> offcut.Plan:
        return offcut.solve(job, algorithm="ga", evaluations=100, **options)

    assert plan(threads=1) == plan(threads=3) == plan(progress=lambda _: True)
    assert plan().placements != plan(seed=2).placements


def test_a_callback_sees_the_progress_on_its_own_thread_and_can_stop_the_search(job: Job) -> None:
    seen: list[Progress] = []

    def watch(progress: Progress) -> None:
        assert threading.current_thread() is threading.main_thread()
        seen.append(progress)
        if len({it.value for it in seen} - {None}) == 2:
            progress.stop()

    plan = offcut.solve(job, algorithm="ga", time=SECONDS, progress=watch)
    values = [it.value for it in seen if it.value is not None]
    assert values[0] > values[-1] >= plan.value >= seen[-1].bound > 0
    assert values.count(values[-1]) == 1
    assert 0 < seen[-1].share_done < 0.5
    assert plan.search.evaluations < 2 * seen[-1].evaluations


def test_a_time_limit_ends_a_search(job: Job) -> None:
    assert offcut.solve(job, time=0.01, evaluations=10**15).status == "feasible"


def test_a_callbacks_exception_is_raised_and_ends_the_search(job: Job) -> None:
    def fail(_: Progress) -> None:
        raise KeyError("mine")

    threads = thread_ids()
    with pytest.raises(KeyError, match="mine"):
        offcut.solve(job, time=SECONDS, progress=fail)
    wait_for_new_threads(threads)


def test_ctrl_c_ends_a_search_while_other_threads_run(job: Job) -> None:
    threads = thread_ids()

    def interrupt() -> None:
        """It can see the search's thread only if the search has released the GIL."""
        while len(thread_ids() - threads) < 2:
            time.sleep(0.001)
        os.kill(os.getpid(), signal.SIGINT)

    # A shell's background job starts with Ctrl-C ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt, daemon=True).start()
        offcut.solve(job, time=SECONDS)
    signal.signal(signal.SIGINT, handler)
    assert time.monotonic() - start < SECONDS / 2
    wait_for_new_threads(threads)


def test_a_callback_may_search_too(job: Job) -> None:
    inner = []

    def watch(progress: Progress) -> None:
        inner.append(offcut.solve(job, evaluations=1))
        progress.stop()

    offcut.solve(job, time=SECONDS, progress=watch)
    assert inner == [offcut.solve(job, evaluations=1)]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_child_of_a_fork_can_search(job: Job) -> None:
    plan = offcut.solve(job, evaluations=1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(offcut.solve, [job], {"evaluations": 1}).get(SECONDS) == plan


def thread_ids() -> set[int]:
    return {thread.id for thread in psutil.Process().threads()}


def wait_for_new_threads(old: set[int]) -> None:
    deadline = time.monotonic() + SECONDS / 2
    while thread_ids() - old:
        assert time.monotonic() < deadline, "the search goes on"
        time.sleep(0.01)


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="it reads Linux's /proc")
def test_no_signal_handler_is_installed() -> None:
    script = """
import signal
signal.signal(signal.SIGINT, signal.SIG_DFL)
def caught():
    line = next(line for line in open("/proc/self/status") if line.startswith("SigCgt"))
    return int(line.split()[1], 16) % 2**31  # The C library's threads use those above.
before = caught()
import offcut
job = offcut.Job([offcut.Part(1, 1)], stock=[offcut.Stock(2, 2)])
offcut.solve(job).save("plan.svg")
print(caught() ^ before)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "0\n"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("time", 0),
        ("time", math.nan),
        ("time", math.inf),
        ("seed", -1),
        ("seed", 1.5),
        ("seed", True),
        ("seed", 2**64),
        ("threads", 0),
        ("evaluations", 0),
        ("algorithm", "best"),
        ("progress", True),
    ],
)
def test_a_bad_option_is_named(job: Job, name: str, value: Any) -> None:
    error = refusal(lambda: offcut.solve(job, **{name: value}))
    assert (error.code, error.place.setting) == ("bad_value", name)


def test_an_algorithm_refuses_what_it_cannot_do(job: Job) -> None:
    assert refusal(lambda: offcut.solve(job, algorithm="mpga")).code == "unsupported"
    assert "did you mean `work`" in str(refusal(lambda: offcut.solve(job, parameters={"wrk": 1})))
