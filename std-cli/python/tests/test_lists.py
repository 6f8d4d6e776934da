"""Cut lists, records and settings."""

import csv
import math
from decimal import Decimal
from pathlib import Path
from typing import Any

import offcut
import pandas as pd
import pytest
from common import KITCHEN, SHEET, SHOP, refusal
from offcut import Job, OffcutWarning, Part, Place, Stock


def test_records_give_the_job_that_their_file_does() -> None:
    job = Job.read(KITCHEN, settings=SHOP)
    frame = pd.read_csv(KITCHEN)
    with KITCHEN.open() as file:
        for records in (frame, frame.to_dict("records"), csv.DictReader(file)):
            assert Job.from_records(records, settings=SHOP) == job
    assert any("`Qty` is the quantity" in note for note in job.notes)


def test_records_may_have_the_fields_of_a_job() -> None:
    parts = [Part(500, 600, 2, name="a", rotation=False), Part(700, 800, name="b", rotation=True)]
    assert Job.from_records(parts, stock=SHEET) == Job(parts, stock=SHEET)


def test_an_error_in_a_file_names_its_cell() -> None:
    Path("list.csv").write_text("Length,Width,Qty\n720,560,1\n76O,560,2\n")
    error = refusal(lambda: Job.read("list.csv", stock=SHEET))
    assert error.place == Place(file="list.csv", line=3, column=1, title="Length")
    assert (error.code, error.value) == ("bad_value", "76O")
    assert refusal(lambda: Job.read("none.csv")).code == "unreadable"


@pytest.mark.parametrize("value", [math.nan, None, True, math.inf, [1], pd.Timestamp("2000-03-04")])
@pytest.mark.parametrize("title", ["Width", "Qty"])
def test_an_error_in_a_record_names_its_cell(title: str, value: Any) -> None:
    good = {"Length": 720, "Width": 560, "Qty": 1}
    error = refusal(lambda: Job.from_records([good, {**good, title: value}], stock=SHEET))
    assert (error.place.line, error.place.title) == (3, title)


@pytest.mark.parametrize("records", [[], [(720, 560)], "list.csv", {"Length": [720]}])
def test_what_is_no_list_of_records_is_refused(records: Any) -> None:
    assert "mapping" in str(refusal(lambda: Job.from_records(records, stock=SHEET)))


def test_a_record_that_is_skipped_draws_a_warning_and_is_in_the_plan() -> None:
    frame = pd.DataFrame([{"Name": "a", "Length": 700, "Width": 500, "Qty": 1}, {"Name": "hinge"}])
    with pytest.warns(OffcutWarning, match="line 3: skipped"):
        job = Job.from_records(frame, stock=SHEET)
    plan = offcut.solve(job)
    assert [(row.line, row.cells) for row in plan.skipped] == [(3, "hinge")]
    assert "hinge" in plan.warnings[0]


def test_options_override_the_settings_both_ways() -> None:
    fields = Job.read(KITCHEN, settings=SHOP, guillotine=False, rotation=False, kerf=0).to_dict()
    assert (fields["guillotine"], fields["rotation"], fields["kerf"]) == (False, False, 0)
    fields = Job.read(KITCHEN, settings=SHOP, kerf=None).to_dict()
    assert (fields["guillotine"], fields["kerf"]) == (True, Decimal("3.2"))


def test_a_mapping_names_columns() -> None:
    records = [{"a": 720, "b": 560, "c": 3}]
    column = {"length": "a", "width": "b", "quantity": "c"}
    assert Job.from_records(records, stock=SHEET, column=column).parts == (Part(720, 560, 3),)


@pytest.mark.parametrize(
    ("options", "code", "setting"),
    [
        ({"krf": 3}, "unknown_name", None),
        ({"kerf": True}, "bad_value", "kerf"),
        ({"kerf": math.nan}, "bad_value", "kerf"),
        ({"kerf": -1}, "bad_value", "kerf"),
        ({"kerf": [1, 2]}, "conflict", "kerf"),
        ({"guillotine": "no"}, "bad_value", "guillotine"),
        ({"first_cut": "up"}, "unknown_name", "first_cut"),
        ({"units": "inch"}, "bad_value", "units"),
        ({"guillotine": False, "stages": 2}, "conflict", "free_cuts"),
    ],
)
def test_a_bad_option_is_named(options: dict[str, Any], code: str, setting: str | None) -> None:
    error = refusal(lambda: Job.read(KITCHEN, stock=SHEET, **options))
    assert (error.code, error.place.setting) == (code, setting)


def test_stock_replaces_that_of_the_settings_and_is_matched_to_the_materials() -> None:
    job = Job.read(KITCHEN, settings=SHOP, stock=[Stock("2.5m", 1250, material="birch")])
    assert {(row.width, row.material) for row in job.stock} == {
        (2500, "Birch 18 mm"),
        (2500, "Birch 6 mm"),
    }
    assert refusal(lambda: Job.read(KITCHEN, settings=SHOP, stock=[])).place.field == "stock"
    assert refusal(lambda: Job.read(KITCHEN, stock=[Stock(0, 1)])).place.field == "stock[0].width"
    assert refusal(lambda: Job([Part(1, 1)])).code == "missing"


def test_a_shop_in_inches_gives_its_units_to_a_job_that_states_none() -> None:
    Path("shop.toml").write_text('units = "in"\nkerf = "1/8"\nstock = [{width = 96, height = 48}]')
    job = Job([Part("23 1/4", 12)], settings="shop.toml")
    assert (job.units, job.parts[0].width, job.stock[0].width) == ("in", Decimal("23.25"), 96)
    job = Job([Part(600, 300)], settings="shop.toml", units="mm")
    assert (job.stock[0].width, job.to_dict()["kerf"]) == (Decimal("2438.4"), Decimal("3.175"))


def test_an_error_in_the_settings_names_the_file_and_the_line() -> None:
    Path("shop.toml").write_text('units = "mm"\nkerf = -3\n')
    error = refusal(lambda: Job([Part(1, 1)], stock=SHEET, settings="shop.toml"))
    assert error.place == Place(file="shop.toml", line=2, field="kerf")


def test_the_remnants_of_one_job_are_stock_for_the_next() -> None:
    new = Stock(96, 48, cost=60)
    first = offcut.solve(Job([Part("23 1/4", 48)], stock=[new], units="in", kerf="1/8"))
    first.save("first.json", remnants="rack.csv")
    second = offcut.solve(Job([Part(70, 40)], stock=[new, "rack.csv"], units="in"))
    assert [row.width for row in second.job.stock] == [96, Decimal("72.625")]
    assert (second.value, second.sheets[0].stock_index) == (0, 1)


def test_the_rules_of_glass_are_fields_and_options() -> None:
    sheets = [offcut.Stock(6000, 3210)]
    parts = [offcut.Part(900, 600, 2, sequence="A")]
    by_fields = offcut.Job(parts, stock=sheets, glass=True, pile=False, strips=[{"min": "15 cm"}])
    records = [{"Length": 900, "Width": 600, "Qty": 2, "Sequence": "A"}]
    by_options = offcut.Job.from_records(
        records, stock=sheets, glass=True, pile=False, strip=["1:150", "2:0"]
    )
    assert by_fields == by_options
    assert by_fields.parts[0].sequence == "A"
    assert (by_fields.to_dict()["min_waste"], by_fields.to_dict()["pile"]) == (20, False)
    assert "X score" in offcut.solve(by_fields, evaluations=50).layouts[0].steps[0]
