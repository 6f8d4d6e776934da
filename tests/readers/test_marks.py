"""Finds trims and banded edges in the files for CAM, with other people's programs."""

import json
import os
import subprocess
from xml.etree import ElementTree

import ezdxf
import pytest

# The part fits only turned, and fills what the trims leave.
JOB = {
    "trims": {"left": 15, "bottom": 10},
    "stock": [{"width": 320, "height": 910, "trims": {"right": 5}}],
    "parts": [{"width": 900, "height": 300, "banding": {"bottom": {"name": "ABS"}}}],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marks")
    (folder / "job.json").write_text(json.dumps(JOB))
    command = [os.environ["OFFCUT"], "solve", "job.json", "-oplan.dxf", "-oplan.svg"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder


def test_dxf_has_the_trim_and_the_turned_band(folder):
    drawing = ezdxf.readfile(folder / "plan.dxf")
    assert not drawing.audit().has_errors
    assert "TRIM" in drawing.layers and "BANDING" in drawing.layers
    [trim] = drawing.modelspace().query('POLYLINE[layer=="TRIM"]')
    first, _, third, _ = trim.points()
    assert (first.x, first.y, third.x, third.y) == (15, 10, 315, 910)
    [band] = drawing.modelspace().query('LINE[layer=="BANDING"]')
    assert (band.dxf.start, band.dxf.end) == ((315, 10, 0), (315, 910, 0))


def test_svg_has_the_trim_and_the_turned_band(folder):
    root = ElementTree.parse(folder / "plan.svg").getroot()
    layers = {layer.get("id"): layer for layer in root}
    [part], [trim], [band] = (layers[name] for name in ["parts", "trim", "banding"])
    assert trim.attrib == part.attrib
    assert band.get("d") == f"M315 {part.get('y')}l0 900"
