"""Reads names in other scripts back from the PDF. `.ci/install` installs the fonts."""

import json
import os
import subprocess

import pypdf

CHINESE, THAI, HEBREW = "左侧板", "ชั้นวาง", "מדף"
THAI_FONT = "/usr/share/fonts/opentype/tlwg/Loma.otf"


def render(folder, names, *flags, environment=None):
    """The messages, and the PDF's first page."""
    parts = [{"name": name, "width": 600, "height": 400} for name in names]
    job = {"stock": [{"width": 2440, "height": 1220}], "parts": parts}
    (folder / "job.json").write_text(json.dumps(job))
    run = subprocess.run(
        [os.environ["OFFCUT"], "solve", "job.json", "-oplan.pdf", *flags],
        cwd=folder,
        env=os.environ | (environment or {}),
        check=True,
        capture_output=True,
        text=True,
    )
    return run.stderr, pypdf.PdfReader(folder / "plan.pdf", strict=True).pages[0]


def descendants(page):
    fonts = page["/Resources"]["/Font"].values()
    return [font["/DescendantFonts"][0].get_object() for font in fonts]


def boxes(page):
    """How many codes, besides 0, are drawn as the built-in font's box."""
    glyphs = descendants(page)[0]["/CIDToGIDMap"].get_data()
    return sum(glyphs[at : at + 2] == b"\0\0" for at in range(2, len(glyphs), 2))


def without_installed_fonts(folder):
    (folder / "fonts.conf").write_text(f"<fontconfig><dir>{folder}</dir></fontconfig>")
    return {"FONTCONFIG_FILE": str(folder / "fonts.conf")}


def test_installed_fonts_draw_what_the_built_in_one_lacks(tmp_path):
    messages, page = render(tmp_path, [CHINESE, THAI, HEBREW])
    assert "warning" not in messages
    assert boxes(page) == 0 and len(descendants(page)) > 1
    assert all(name in page.extract_text() for name in [CHINESE, THAI, HEBREW])


def test_a_given_font_is_embedded_and_what_is_left_is_pointed_out(tmp_path):
    bare = without_installed_fonts(tmp_path)
    messages, page = render(
        tmp_path, [THAI, CHINESE], "--font", THAI_FONT, environment=bare
    )
    assert f"`{CHINESE}`, so" in messages and "--font" in messages
    assert boxes(page) == len(CHINESE)
    _, given = descendants(page)
    assert given["/BaseFont"].endswith("+Loma")
    assert given["/FontDescriptor"]["/FontFile3"].get_data().startswith(b"OTTO")
    assert all(text in page.extract_text() for text in ["#1", THAI, "#2", CHINESE])
