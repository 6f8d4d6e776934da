"""Times the Python package beside Rust and rectpack: python3 benches/python_package.py.

It installs both packages in target/python-bench. Each job has 20 parts. The cost over Rust is
measured on a search of one evaluation, since the noise of a whole search would hide it. The exit
status is 1 if the median cost is above a millisecond.
"""

import random
import statistics
import subprocess
import sys
import timeit
import venv
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from offcut import Plan

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / "target/python-bench"
JOBS = 20
PARTS = 20
RUNS = 200
SHEET = (2440, 1220)
MOST_COST_SECONDS = 0.001

Sizes = list[tuple[int, int]]


def sizes_of(seed: int) -> Sizes:
    dice = random.Random(seed)
    return [(dice.randint(200, 1500), dice.randint(150, 900)) for _ in range(PARTS)]


def fastest(runs: int, task: Callable[[], object]) -> float:
    return min(timeit.repeat(task, number=1, repeat=runs))


def with_offcut(sizes: Sizes, evaluations: int | None) -> "Plan":
    from offcut import Job, Part, Stock, solve

    job = Job([Part(*size) for size in sizes], stock=[Stock(*SHEET)])
    return solve(job, evaluations=evaluations, threads=1)


def with_rectpack(sizes: Sizes) -> int:
    """The sheets that its default packer takes."""
    import rectpack

    packer = rectpack.newPacker()
    packer.add_bin(*SHEET, count=len(sizes))
    for size in sizes:
        packer.add_rect(*size)
    packer.pack()
    assert len(packer.rect_list()) == len(sizes)
    return len(packer)


def measure(sizes: Sizes) -> dict[str, tuple[float, int]]:
    """The seconds and the sheets of each way to plan a job."""
    first = with_offcut(sizes, 1)
    printed = subprocess.check_output(
        [ROOT / "target/release/time-job", str(RUNS)],
        input=first.job.to_json(),
        text=True,
    )
    seconds, plan_in_rust = printed.split("\n", 1)
    assert plan_in_rust == first.to_json()
    sheets = len(first.sheets)
    return {
        "Rust, one evaluation": (float(seconds), sheets),
        "Python, one evaluation": (
            fastest(RUNS, lambda: with_offcut(sizes, 1)),
            sheets,
        ),
        "The same, and reading its placements": (
            fastest(RUNS, lambda: with_offcut(sizes, 1).placements),
            sheets,
        ),
        "Python, the default search": (
            fastest(3, lambda: with_offcut(sizes, None)),
            len(with_offcut(sizes, None).sheets),
        ),
        "rectpack": (fastest(RUNS, lambda: with_rectpack(sizes)), with_rectpack(sizes)),
    }


def report() -> int:
    jobs = [measure(sizes_of(seed)) for seed in range(JOBS)]
    print(f"| {JOBS} jobs, one thread | Median ms | Most ms | Sheets |")
    print("|---|---|---|---|")
    for way in jobs[0]:
        times = [1000 * job[way][0] for job in jobs]
        sheets = sum(job[way][1] for job in jobs)
        print(
            f"| {way} | {statistics.median(times):.2f} | {max(times):.2f} | {sheets} |"
        )
    costs = [
        job["Python, one evaluation"][0] - job["Rust, one evaluation"][0]
        for job in jobs
    ]
    median = statistics.median(costs)
    print(f"| Cost over Rust | {1000 * median:.2f} | {1000 * max(costs):.2f} | |")
    return int(median > MOST_COST_SECONDS)


def main() -> int:
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        return report()
    build = "cargo build --release --locked -p offcut-benches --bin time-job"
    subprocess.run(build.split(), cwd=ROOT, check=True)
    venv.create(ENVIRONMENT, clear=True, with_pip=True)
    python = ENVIRONMENT / "bin/python"
    packages = [str(ROOT / "std-cli/python"), "rectpack==0.2.2"]
    subprocess.run([python, "-m", "pip", "install", "-q", *packages], check=True)
    return subprocess.run([python, __file__], check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
