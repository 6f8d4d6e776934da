"""What the tests share."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
from offcut import InputError, Stock

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "docs/examples"
KITCHEN = EXAMPLES / "kitchen.csv"
SHOP = EXAMPLES / "shop.toml"
SHEET = [Stock(2440, 1220)]


def command(*arguments: object, status: int = 0) -> str:
    """The standard output of the `offcut` command that the variable OFFCUT names."""
    words = [os.environ["OFFCUT"], *map(str, arguments)]
    result = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    assert result.returncode == status, result.stderr
    return result.stdout


def refusal(task: Callable[[], object]) -> InputError:
    with pytest.raises(InputError) as caught:
        task()
    return caught.value
