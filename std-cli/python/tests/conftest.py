from pathlib import Path

import offcut
import pytest
from common import KITCHEN, SHOP
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def kitchen() -> offcut.Plan:
    return offcut.solve(offcut.Job.read(KITCHEN, settings=SHOP), evaluations=20)
