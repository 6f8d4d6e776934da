"""Opens offcut's files with other people's programs. OFFCUT names the command."""

import json
import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import jsonschema
import pypdf
import pytest

ROOT = Path(__file__).parents[2]
NAMES = ["Côté gauche", "Полка", "50%% ^J \\P <b>"]
JOB = {
    "kerf": 3.2,
    "trim": 5,
    "guillotine": True,
    "stock": [{"width": 2440, "height": 1220, "cost": 40}],
    "parts": [
        {
            "name": NAMES[0],
            "width": 1100.5,
            "height": 580,
            "quantity": 2,
            "rotation": False,
        },
        {"name": NAMES[1], "width": 600, "height": 400, "quantity": 2},
        {"name": NAMES[2], "width": 500, "height": 300},
    ],
}


def offcut(*arguments, folder=None):
    command = [os.environ["OFFCUT"], *arguments]
    return subprocess.run(
        command, cwd=folder, check=True, capture_output=True, text=True
    ).stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    (folder / "job.json").write_text(json.dumps(JOB))
    outputs = [f"-oplan.{extension}" for extension in ["json", "pdf", "svg", "dxf"]]
    offcut("solve", "job.json", "--labels", *outputs, folder=folder)
    return folder


@pytest.fixture(scope="module")
def boxes(folder):
    """Each part's left, bottom, right and top."""
    [sheet] = json.loads((folder / "plan.json").read_text())["sheets"]
    found = []
    for placed in sheet["placements"]:
        part = JOB["parts"][placed["part"]]
        width, height = [part["width"], part["height"]][
            :: -1 if placed["rotated"] else 1
        ]
        found.append(
            (placed["x"], placed["y"], placed["x"] + width, placed["y"] + height)
        )
    return found


def test_dxf_has_the_geometry_and_the_names(folder, boxes):
    drawing = ezdxf.readfile(folder / "plan.dxf")
    assert not drawing.audit().has_errors
    assert drawing.header["$INSUNITS"] == 4
    outlines = drawing.modelspace().query('POLYLINE[layer=="PARTS"]')
    for outline, box in zip(outlines, boxes, strict=True):
        first, _, third, _ = outline.points()
        assert outline.is_closed
        assert (first.x, first.y, third.x, third.y) == pytest.approx(box)
    texts = drawing.modelspace().query('TEXT[layer=="TEXT"]')
    decoded = {ezdxf.decode_dxf_unicode(text.dxf.text) for text in texts}
    assert {NAMES[0], NAMES[1], "50%%%%%% ^ J \\P <b>"} <= decoded


def test_svg_is_at_true_scale(folder, boxes):
    root = ElementTree.parse(folder / "plan.svg").getroot()
    _, _, width, height = map(float, root.get("viewBox").split())
    assert root.get("width") == f"{width:g}mm"
    layers = {layer.get("id"): layer for layer in root}
    for shape, box in zip(layers["parts"], boxes, strict=True):
        x, y, wide, tall = (
            float(shape.get(name)) for name in ["x", "y", "width", "height"]
        )
        assert (x, height - y - tall, x + wide, height - y) == pytest.approx(box)
    assert set(NAMES) <= {text.text for text in layers["text"]}


def test_pdf_has_the_geometry_and_the_names(folder, boxes):
    summary, layout, labels = pypdf.PdfReader(folder / "plan.pdf", strict=True).pages
    for page in [summary, layout, labels]:
        assert all(name in page.extract_text() for name in NAMES)
    assert "Cuts, in order" in layout.extract_text()
    drawn = [
        list(map(float, at))
        for at, kind in layout.get_contents().operations
        if kind == b"re"
    ]
    (left, bottom, width, _), scale = drawn[0], 2440 / drawn[0][2]
    assert width > 600
    for (x, y, wide, tall), box in zip(drawn[1:], boxes):
        edges = [x - left, y - bottom, x + wide - left, y + tall - bottom]
        assert [edge * scale for edge in edges] == pytest.approx(box, abs=0.2)


def field_names(schema):
    if "items" in schema:
        return field_names(schema["items"])
    fields = schema.get("properties", {})
    return set(fields).union(*map(field_names, fields.values()))


@pytest.mark.parametrize("kind", ["job", "plan"])
def test_the_schema_has_just_the_fields_of_the_kept_files(folder, kind):
    schema = json.loads(offcut("schema", kind))
    jsonschema.Draft202012Validator.check_schema(schema)
    files = sorted((ROOT / "tests/data/formats").glob(f"{kind}-*.json"))
    kept = [file.read_text() for file in files]
    for text in [*kept, (folder / f"{kind}.json").read_text()]:
        jsonschema.validate(json.loads(text), schema)
    # The names of a search's parameters are no fields.
    fields = re.sub(r'(?<="parameters":) \{.*?\}', "", "".join(kept))
    used = set(re.findall(r'"(\w+)":', fields))
    assert field_names(schema) - {"$schema", "entered"} == used
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            json.loads(kept[0].replace('"width": 1100', '"width": 0')), schema
        )
