"""Scans printed labels with zbar, and opens the drawings for CAM."""

import csv
import json
import re
import subprocess

import ezdxf
import pypdf
import pytest
from test_files import offcut

LIST = """ID,Cabinet,Name,Length,Width,Qty,Edge Length 1,Notes
B1-SIDE,Base 1,Side,720,560,3,ABS 2 mm,Notch the back corner for the water pipe
Tür-7,Base 1,Door,717,397,2,,
,Base 2,Rail,564,100,1,,
"""
DOTS_PER_MILLIMETRE = 300 / 25.4


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("labels")
    (folder / "list.csv").write_text(LIST, encoding="utf-8")
    rules = ["--sheet=1600x1000", "--kerf=3", "--guillotine", "--evaluations=300"]
    files = ["-oplan.json", "--remnants=rack.csv", "--layout-dxf=cam.dxf"]
    offcut("solve", "list.csv", *rules, *files, folder=folder)
    return folder


def all_codes(folder):
    with open(folder / "rack.csv", encoding="utf-8") as rack:
        remnants = [row["id"] for row in csv.DictReader(rack)]
    assert remnants
    return sorted(3 * ["B1-SIDE"] + 2 * ["Tür-7"] + ["#3"] + remnants)


def scan(folder, page, box):
    """The code inside a box in millimetres, from the page's top left corner."""
    dots = [round(length * DOTS_PER_MILLIMETRE) for length in box]
    crop = [word for pair in zip(["-x", "-y", "-W", "-H"], dots) for word in pair]
    render = ["pdftoppm", "-r", 300, "-gray", "-f", page, "-singlefile", *crop]
    subprocess.run([*map(str, render), "labels.pdf", "label"], cwd=folder, check=True)
    command = ["zbarimg", "--quiet", "--raw", "--nodbus", "label.pgm"]
    found = subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return found.stdout.decode().strip()


@pytest.mark.parametrize(
    ("name", "corner", "size", "pitch", "columns"),
    [
        ("avery-5160", (4.76, 12.7), (66.68, 25.4), 69.85, 3),
        ("avery-5163", (3.97, 12.7), (101.6, 50.8), 106.36, 2),
        ("avery-l7159", (7.25, 12.9), (63.5, 33.9), 66.0, 3),
        ("avery-l7163", (4.65, 15.15), (99.1, 38.1), 101.6, 2),
    ],
)
def test_each_place_on_a_sheet_has_one_code(folder, name, corner, size, pitch, columns):
    flags = ["--label-file=labels.pdf", f"--label-size={name}"]
    offcut("export", "plan.json", *flags, folder=folder)
    wanted = all_codes(folder)
    per_page = 10 if name == "avery-5163" else len(wanted)
    codes = []
    for index in range(len(wanted)):
        page, place = divmod(index, per_page)
        row, column = divmod(place, columns)
        box = [corner[0] + column * pitch, corner[1] + row * size[1], *size]
        codes.append(scan(folder, page + 1, box))
    assert sorted(codes) == wanted


def test_a_printer_gets_one_to_a_page_in_cutting_order(folder):
    flags = ["--label-file=labels.pdf", "--label-size=62x29"]
    offcut("export", "plan.json", *flags, folder=folder)
    pages = pypdf.PdfReader(folder / "labels.pdf", strict=True).pages
    size = [length / 72 * 25.4 for length in pages[0].mediabox[2:]]
    assert size == pytest.approx([62, 29], abs=0.01)
    codes = [scan(folder, page + 1, [0, 0, 62, 29]) for page in range(len(pages))]
    assert sorted(codes) == all_codes(folder)
    texts = [" ".join(page.extract_text().split()) for page in pages]
    steps = [re.search(r"Sheet (\d+), step (\d+)", text).groups() for text in texts]
    assert steps == sorted(steps, key=lambda pair: [int(number) for number in pair])
    assert "for the water pipe" in texts[codes.index("B1-SIDE")]


def test_each_layout_has_a_drawing_with_its_keys(folder):
    sheets = json.loads((folder / "plan.json").read_text(encoding="utf-8"))["sheets"]
    files = sorted(folder.glob("cam-*.dxf"))
    for sheet, file in zip(sheets, files, strict=True):
        drawing = ezdxf.readfile(file)
        assert not drawing.audit().has_errors
        assert drawing.header["$MEASUREMENT"] == 1
        outlines = drawing.modelspace().query('POLYLINE[layer=="PARTS"]')
        corners = [tuple(next(outline.points()))[:2] for outline in outlines]
        assert corners == [(copy["x"], copy["y"]) for copy in sheet["placements"]]
        texts = [text.dxf.text for text in drawing.modelspace().query("TEXT")]
        keys = [f"#{copy['part'] + 1}" for copy in sheet["placements"]]
        assert [text for text in texts if text.startswith("#")] == keys
