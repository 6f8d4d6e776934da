"""A value is read exactly, or refused with its place."""

import datetime
import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import offcut
import pandas as pd
import pytest
from common import SHEET, command, refusal
from hypothesis import given
from hypothesis import strategies as st
from offcut import InputError, Job, OffcutWarning, Part, Stock


@pytest.mark.parametrize(
    ("value", "inches"),
    [
        (23, "23"),
        (0.1, "0.1"),
        (1.125, "1.125"),
        (1e-5, "0.00001"),
        (0.1 + 0.2, "0.30000000000000004"),
        (Decimal("23.250000000000000001"), "23.250000000000000001"),
        (Decimal("1E+1"), "10"),
        (Fraction(93, 4), "23.25"),
        (Fraction(8, 4), "2"),
        ("23 1/4", "23.25"),
        ('23¼"', "23.25"),
        ("2' 1/2\"", "24.5"),
        ("254 mm", "10"),
        (np.int64(23), "23"),
        (np.float64(0.1), "0.1"),
        (np.float32(0.1), "0.1"),
        (np.float16(24), "24"),
        (np.str_("1/8"), "0.125"),
    ],
)
def test_a_length_is_exact_wherever_it_stands(value: Any, inches: str) -> None:
    job = Job([Part(value, 1)], stock=[Stock(96, value)], kerf=value, units="in")
    listed = Job.from_records(
        [{"Length": value, "Width": 560, "Qty": 1}],
        stock=[Stock(96, value)],
        kerf=value,
        units="in",
    )
    for each in (job, listed):
        lengths = (each.parts[0].width, each.stock[0].height, each.to_dict()["kerf"])
        assert lengths == (Decimal(inches),) * 3


@given(st.floats(1e-6, 1e9))
def test_a_float_is_the_decimal_that_it_prints_as(width: float) -> None:
    assert Job([Part(width, 1)], stock=SHEET).parts[0].width == Decimal(repr(width))


def test_a_float_that_is_finer_than_the_grid_draws_a_warning() -> None:
    with pytest.warns(OffcutWarning, match="parts are rounded up") as caught:
        plan = offcut.solve(Job([Part(0.1 + 0.2, 1)], stock=SHEET), evaluations=1)
    assert plan.warnings == (str(caught[0].message),)
    assert caught[0].filename == __file__


@given(st.text())
def test_text_stays_as_it_is(name: str) -> None:
    assert Job([Part(1, 1, name=name)], stock=SHEET).parts[0].name == name


def test_counts_prices_and_flags_take_what_a_reader_of_tables_gives() -> None:
    parts = [Part(1, 1, "2", rotation=np.bool_(False)), Part(1, 1, 3.0, name=1001.0)]
    job = Job(parts, stock=[Stock(9, 9, cost="42.50")])
    assert [(part.quantity, part.rotation, part.name) for part in job.parts] == [
        (2, False, None),
        (3, None, "1001"),
    ]
    assert job.stock[0].cost == Decimal("42.5")


@pytest.mark.parametrize(
    ("field", "value", "code"),
    [
        ("width", math.nan, "bad_value"),
        ("width", math.inf, "bad_value"),
        ("width", Decimal("NaN"), "bad_value"),
        ("width", pd.NA, "bad_value"),
        ("width", True, "bad_value"),
        ("width", np.bool_(True), "bad_value"),
        ("width", -1, "bad_value"),
        ("width", Fraction(-1, 2), "bad_value"),
        ("width", "76O", "bad_value"),
        ("width", "1,200", "ambiguous"),
        ("width", 1e300, "past_limit"),
        pytest.param("width", 10**5000, "bad_value", id="huge"),
        ("width", 3j, "bad_value"),
        ("width", b"12", "bad_value"),
        ("width", np.timedelta64(5, "ns"), "bad_value"),
        ("width", datetime.date(2000, 3, 4), "bad_value"),
        ("quantity", 1.5, "bad_value"),
        ("quantity", None, "bad_value"),
        ("quantity", True, "bad_value"),
        ("value", math.nan, "bad_value"),
        ("rotation", "no", "bad_value"),
        ("rotation", 0, "bad_value"),
        ("name", 1.5, "bad_value"),
        ("name", "caf\udce9", "bad_value"),
        ("min_quantity", 2, "conflict"),
    ],
)
def test_a_bad_value_is_refused_with_its_place(field: str, value: Any, code: str) -> None:
    bad = Part(**{"width": 1, "height": 1, field: value})
    error = refusal(lambda: Job([Part(1, 1), bad], stock=SHEET))
    assert (error.code, error.place) == (code, offcut.Place(field=f"parts[1].{field}"))
    assert str(error).startswith(f"parts[1].{field}: {error.value} ")


def test_an_unknown_field_suggests_a_known_one() -> None:
    error = refusal(lambda: Job([{"width": 1, "height": 1, "quantiy": 2}], stock=SHEET))
    assert (error.code, error.place.field) == ("unknown_name", "parts[0]")
    assert "did you mean `quantity`" in str(error.hint)
    assert "did you mean `kerf`" in str(refusal(lambda: Job([Part(1, 1)], stock=SHEET, kerff=3)))


def test_a_frames_empty_cell_is_a_field_that_is_left_out_unless_that_would_be_a_guess() -> None:
    rows: list[dict[str, Any]] = [
        {"width": 5, "height": 6, "quantity": 2, "material": "oak"},
        {"width": 7, "height": 8},
    ]
    frame = pd.DataFrame(rows)
    assert refusal(lambda: Job(frame, stock=SHEET)).place.field == "parts[1].quantity"
    frame = frame.fillna({"quantity": 1})
    for parts in (frame, frame.to_dict("records"), frame.convert_dtypes(), iter(rows)):
        assert Job(parts, stock=SHEET) == Job(
            [Part(5, 6, 2, material="oak"), Part(7, 8)], stock=SHEET
        )
    error = refusal(lambda: Job(rows, stock=[{"width": 900, "height": math.nan}]))
    assert error.place.field == "stock[0].height"
    assert refusal(lambda: Job(rows, stock=SHEET, stages=math.nan)).place.field == "stages"


def test_a_frame_with_a_title_twice_is_refused() -> None:
    frame = pd.DataFrame([[1, 2, 3]], columns=["width", "height", "width"])
    assert "has a title twice" in str(refusal(lambda: Job(frame, stock=SHEET)))


def test_a_value_that_holds_itself_is_refused() -> None:
    parts: list[Any] = []
    parts.append(parts)
    assert str(refusal(lambda: Job(parts, stock=SHEET)).place.field).startswith("parts[0][0]")


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.decimals() | st.text(max_size=6),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text() | st.integers(), inner),
    max_leaves=3,
)


@given(st.sampled_from(["width", "quantity", "name", "banding", "thickness"]), ANYTHING)
def test_any_value_gives_an_error_or_a_job_that_reads_back(field: str, value: Any) -> None:
    try:
        job = Job([{"width": 100, "height": 100, field: value}], stock=SHEET)
    except InputError as error:
        assert str(error.place.field).startswith("parts[0]")
    else:
        assert Job(**job.to_dict()) == job


def test_an_error_is_a_value_error_and_keeps_its_data_in_a_pickle() -> None:
    error = refusal(lambda: Job([Part("x", 1)], stock=SHEET))
    copy = pickle.loads(pickle.dumps(error))
    assert isinstance(copy, ValueError)
    assert (str(copy), vars(copy)) == (str(error), vars(error))


def test_nothing_can_be_changed_in_place() -> None:
    job = Job([Part(1, 1)], stock=SHEET)
    for owner, name in [(job, "kerf"), (job, "parts"), (job.parts[0], "width")]:
        with pytest.raises(AttributeError, match="cannot be changed"):
            setattr(owner, name, 3)


@pytest.mark.parametrize(("kind", "field"), [(Part, "parts"), (Stock, "stock")])
def test_each_field_of_the_schema_is_a_typed_attribute(kind: type, field: str) -> None:
    rows = json.loads(command("schema", "job"))["properties"][field]["items"]
    assert set(rows["properties"]) <= set(kind.__annotations__)
