"""Runs the manual's examples as their reader would, each as a script of its own."""

import doctest
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import offcut
import pandas as pd
import pytest
from common import EXAMPLES, ROOT

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")
# An example may be followed by what it prints.
SCRIPTS = re.findall(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", MANUAL, re.DOTALL)


def run(script: str) -> str:
    shutil.copytree(EXAMPLES, "docs/examples")
    Path("example.py").write_text(script, encoding="utf-8")
    words = [sys.executable, "-W", "error::UserWarning", "example.py"]
    return subprocess.check_output(words, encoding="utf-8")


@pytest.mark.parametrize(
    ("script", "printed"),
    [example for example in SCRIPTS if "dask" not in example[0]],
    ids=lambda text: "",
)
def test_an_example_prints_and_saves_what_it_says(script: str, printed: str) -> None:
    assert run(script) == printed
    saved = [Path(name) for name in re.findall(r'save\("(.*?)"', script)]
    assert saved or printed
    assert all(list(Path().glob(f"{path.stem}*{path.suffix}")) for path in saved)


def test_the_line_in_the_readme_writes_a_pdf() -> None:
    (line,) = re.findall(r"`(offcut\.solve.*)`", (ROOT / "README.md").read_text(encoding="utf-8"))
    run(f"import offcut\n{line}")
    assert Path("plan.pdf").read_bytes().startswith(b"%PDF")


def test_the_example_in_the_docstring() -> None:
    assert doctest.testmod(offcut) == (0, 3)


def test_dask_gives_the_plans_of_one_process_and_listens_only_on_loopback() -> None:
    (script,) = [script for script, _ in SCRIPTS if "dask" in script]
    Path("jobs").mkdir()
    for width in (100, 130):
        parts = [{"width": 11 + 7 * step, "height": 60 - 5 * step} for step in range(8)]
        job = {"stock": [{"width": width}], "parts": parts}
        Path(f"jobs/{width}.json").write_text(json.dumps(job))
    # These lines go where the cluster is up.
    last = "        plans = client.gather(futures)\n"
    assert last in script
    listing = """
        import psutil
        for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
            print(*(it.laddr.ip for it in process.net_connections() if it.status == "LISTEN"))
"""
    assert set(run(script.replace(last, last + listing)).split()) == {"127.0.0.1"}

    rows = pd.read_csv("runs.csv").to_dict("records")
    assert len({(row["job"], row["algorithm"], row["seed"]) for row in rows}) == 2 * 3 * 2
    for row in rows:
        job_here = offcut.Job.read(f"jobs/{row['job']}")
        plan = offcut.solve(job_here, algorithm=row["algorithm"], seed=row["seed"], evaluations=200)
        assert (row["value"], row["bound"]) == (plan.value, plan.bound)
