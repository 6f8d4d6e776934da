"""What a plan gives, and that it is the command's."""

import json
import pickle
import re
from collections import Counter
from decimal import Decimal
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import offcut
import pytest
from common import EXAMPLES, KITCHEN, SHEET, SHOP, command, refusal
from offcut import Job, OffcutWarning, Part, Plan, Stock

SOLVE_KITCHEN = ["solve", KITCHEN, "--settings", SHOP, "--evaluations=20"]


@pytest.mark.parametrize(
    "path", [*sorted(EXAMPLES.glob("*.json"))], ids=lambda path: str(path.name)
)
def test_the_plan_of_a_job_is_the_commands(path: Path) -> None:
    printed = command("solve", path, "--json", "--seed=7", "--param=work=1")
    fields = json.loads(path.read_text())
    for job in (fields, Job(**fields), Job.read(path)):
        assert offcut.solve(job, seed=7, parameters={"work": 1}).to_json() == printed


def test_the_plan_of_a_published_method_is_the_commands() -> None:
    path = EXAMPLES / "knapsack.json"
    flags = ["--algorithm=mpga", "--param=elite=0.3", "--evaluations=300"]
    plan = offcut.solve(
        Job.read(path), algorithm="mpga", parameters={"elite": 0.3}, evaluations=300
    )
    assert plan.to_json() == command("solve", path, "--json", *flags)
    assert plan.search.algorithm == "mpga"


def test_the_plan_and_the_summary_of_a_list_are_the_commands(kitchen: Plan) -> None:
    assert kitchen.to_json() == command(*SOLVE_KITCHEN, "--json")
    assert str(kitchen) == command(*SOLVE_KITCHEN)


def test_the_warnings_of_a_list_are_the_commands_even_after_a_pickle() -> None:
    Path("list.csv").write_text("Name,Length,Width\nside,720,560\nhinge,,\n")
    with pytest.warns(OffcutWarning):
        job = Job.read("list.csv", sheet="2440x1220")
    plan = offcut.solve(pickle.loads(pickle.dumps(job)))
    assert plan.to_json() == command("solve", "list.csv", "--sheet=2440x1220", "--json")
    assert (len(plan.warnings), len(plan.skipped)) == (2, 1)


def test_a_job_with_a_rack_gives_the_commands_plan_even_after_a_pickle() -> None:
    Path("list.csv").write_text("Length,Width,Qty\n720,560,1\n")
    Path("rack.csv").write_text("Length,Width,Qty\n900,600,1\n")
    plan = offcut.solve(pickle.loads(pickle.dumps(Job.read("list.csv", stock="rack.csv"))))
    assert plan.to_json() == command("solve", "list.csv", "--stock=rack.csv", "--json")


def test_a_plan_that_was_written_without_totals_says_so(kitchen: Plan) -> None:
    fields = json.loads(kitchen.to_json())
    fields.pop("totals", None)
    assert refusal(lambda: Plan.from_json(json.dumps(fields)).totals).code == "missing"


@pytest.mark.parametrize("extension", ["json", "PDF", "html", "svg", "dxf", "csv", "nc"])
def test_each_file_is_the_commands(
    kitchen: Plan, extension: str, capfd: pytest.CaptureFixture[str]
) -> None:
    options = {"labels": True} if extension in ("PDF", "html") else {}
    for folder in ("own", "command"):
        Path(folder).mkdir()
    # The G-code is for the tool of the settings that the job was read with.
    files = pickle.loads(pickle.dumps(kitchen)).save(f"own/plan.{extension}", **options)
    assert capfd.readouterr() == ("", "")
    command(*SOLVE_KITCHEN, f"-ocommand/plan.{extension}", *(f"--{flag}" for flag in options))
    assert len(files) == (len(kitchen.sheets) if extension == "nc" else 1)
    assert {file.name: file.read_bytes() for file in files} == {
        file.name: file.read_bytes() for file in Path("command").iterdir()
    }


def test_saving_warns_of_an_older_plans_programs(kitchen: Plan) -> None:
    kitchen.save("plan.nc")
    small = offcut.solve(Job([Part(100, 100)], stock=SHEET, kerf=6))
    with pytest.warns(OffcutWarning, match="is not from this plan"):
        assert small.save("plan.nc", depth=18) == [Path("plan.nc")]
    assert "Z-18" in Path("plan.nc").read_text()


@pytest.mark.parametrize(
    ("path", "options", "words"),
    [
        ("plan.doc", {}, "names no format"),
        ("none/plan.pdf", {}, "cannot write none/plan.pdf"),
        ("plan.pdf", {"paper": "a3"}, "known: a4, letter"),
        ("plan.pdf", {"lables": True}, "did you mean `labels`"),
        (3, {}, "must be the name of a file"),
    ],
)
def test_a_mistake_in_saving_writes_nothing(
    kitchen: Plan, path: Any, options: dict[str, Any], words: str
) -> None:
    assert words in str(refusal(lambda: kitchen.save(path, **options)))
    assert not list(Path().iterdir())


def test_a_plan_does_not_replace_its_list() -> None:
    text = "Length,Width,Qty\n720,560,1\n"
    Path("list.csv").write_text(text)
    plan = offcut.solve(Job.read("list.csv", stock=SHEET))
    assert "would overwrite an input" in str(refusal(lambda: plan.save("list.csv")))
    assert Path("list.csv").read_text() == text


def test_a_plan_is_checked_when_it_is_read(kitchen: Plan) -> None:
    kitchen.save("plan.json")
    assert Plan.read("plan.json") == Plan.from_json(kitchen.to_json()) == kitchen
    assert offcut.solve(Plan.read("plan.json").job, evaluations=20) == kitchen
    Path("plan.json").write_text(re.sub(r'"x": [\d.]+', '"x": 15', kitchen.to_json()))
    error = refusal(lambda: Plan.read("plan.json"))
    assert (error.code, error.place.file) == ("invalid_plan", "plan.json")


def test_placements_have_their_parts_and_their_sizes_as_they_lie() -> None:
    parts = [Part("23 1/4", 90, name="side"), Part(95, 10, name="rail", rotation=False)]
    plan = offcut.solve(Job(parts, stock=[Stock(96, 48, name="ply")], units="in"))
    assert {
        (it.name, it.part_index, it.width, it.height, it.rotated) for it in plan.placements
    } == {
        ("side", 0, 90, Decimal("23.25"), True),
        ("rail", 1, 95, 10, False),
    }
    assert (plan.status, plan.value, plan.bound) == ("optimal", 96 * 48, 96 * 48)
    assert [(sheet.stock.name, sheet.cuts) for sheet in plan.sheets] == [("ply", ())]


def test_every_copy_is_where_the_json_has_it(kitchen: Plan) -> None:
    sheets = json.loads(kitchen.to_json(), parse_float=Decimal)["sheets"]
    assert [(it.sheet_index, it.part_index, it.x, it.y) for it in kitchen.placements] == [
        (index, it["part"], it["x"], it["y"])
        for index, sheet in enumerate(sheets)
        for it in sheet["placements"]
    ]
    copies = Counter(placement.part.name for placement in kitchen.placements)
    assert copies == {part.name: part.quantity for part in kitchen.job.parts}


def test_an_incomplete_plan_draws_a_warning_and_says_why() -> None:
    with pytest.warns(OffcutWarning, match="incomplete"):
        plan = offcut.solve(Job([Part(10, 10), Part(3000, 10, 2, name="long")], stock=SHEET))
    (missing,) = plan.unplaced
    assert (plan.status, missing.part.name, missing.quantity) == ("incomplete", "long", 2)
    assert "than any sheet" in missing.reason


def test_layouts_have_the_steps_at_the_saw() -> None:
    job = Job([Part(800, 1200, 6)], stock=[Stock(2400, 1200)], guillotine=True, rotation=False)
    (layout,) = offcut.solve(job).layouts
    assert (layout.number, layout.sheet_indexes) == (1, (0, 1))
    assert "Crosscut at 800, 2 times" in layout.steps[0]


def test_a_notebook_gets_a_drawing_in_which_names_are_text() -> None:
    name = "<script>&"
    parts = [Part(2000, 1000, name=name), Part(3000, 1, name=name)]
    with pytest.warns(OffcutWarning, match="incomplete"):
        plan = offcut.solve(Job(parts, stock=SHEET))
    page = ElementTree.fromstring(f"<div>{plan._repr_html_()}</div>")
    assert [it.tag for it in page.iter() if "script" in it.tag] == []
    assert name in page.findtext("pre", "")
    (drawing,) = page.findall(".//{*}svg")
    assert name in "".join(drawing.itertext())


def test_a_notebook_is_told_of_the_layouts_that_it_does_not_get() -> None:
    parts = [Part(2000 + extra, 1000) for extra in range(21)]
    page = offcut.solve(Job(parts, stock=SHEET))._repr_html_()
    assert (page.count("<svg"), "the other layouts" in page) == (20, True)


def test_placements_have_the_users_ids() -> None:
    parts = [Part(700, 500, id="A-1", group="base", note="oil it"), Part(600, 500, id=17)]
    plan = offcut.solve(Job(parts, stock=[Stock(2440, 1220, id="R7")]))
    assert {(it.id, it.part.group, it.part.note) for it in plan.placements} == {
        ("A-1", "base", "oil it"),
        ("17", None, None),
    }
    assert plan.sheets[0].stock.id == "R7"


def test_records_give_their_ids() -> None:
    records = [
        {"ID": 1001, "Name": "side", "Cabinet": "base", "Length": 700, "Width": 500, "Qty": 1}
    ]
    (part,) = Job.from_records(records, stock=SHEET).parts
    assert (part.id, part.name, part.group) == ("1001", "side", "base")


def test_a_plan_has_its_totals() -> None:
    plan = offcut.solve(Job([Part(100, 50, 3)], stock=[Stock(100, 100, cost=42.5)]))
    assert (plan.totals.sheets, plan.totals.parts, plan.totals.cost) == (2, 3, 85)
    assert [(row.stock, row["count"]) for row in plan.totals.stock] == [(0, 2)]


def test_a_length_is_cut_from_a_bar() -> None:
    job = Job([Part(length=900, quantity=2), Part(700, 500)], stock=[Stock(length=2000), *SHEET])
    assert Job(job.parts, stock=job.stock) == job
    plan = offcut.solve(job)
    bar = plan.sheets[1]
    assert [(it.x, it.width, it.height) for it in bar.placements] == [(0, 900, 0), (900, 900, 0)]
    assert (bar.stock.length, bar.remnants[0].length) == (2000, 200)
    assert "Layout 2, 1 bar" in plan._repr_html_()
