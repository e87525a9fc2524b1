"""Sizes on paper, measured in the PDF itself."""

import math
import re
import runpy
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from pypdf import PdfReader
from pypdf.generic import ContentStream
from pytest import approx

from navplot import chart, formats, voyage
from tests.reference import Reference, mp

MM = 25.4 / 72
GALLERY = Path(__file__).parents[2] / "charts"


def strokes(path, width):
    """The first page's size, and its lines of that width, in millimetres."""
    page, lines, pending, pen = PdfReader(path).pages[0], [], [], None
    for operands, operator in ContentStream(page.get_contents(), page.pdf).operations:
        if operator == b"w":
            pen = float(operands[0])
        elif operator in (b"m", b"l"):
            pending += [[]] * (operator == b"m")
            pending[-1] = [*pending[-1], [float(value) * MM for value in operands]]
        elif operator in (b"S", b"f", b"B", b"n"):
            lines += [np.array(line) for line in pending if operator == b"S" and pen == width]
            pending = []
    return (float(page.mediabox.width) * MM, float(page.mediabox.height) * MM), lines


@pytest.mark.parametrize(
    ("paper", "size", "scale"),
    [("A4", (297, 210), 1_500_000), ("Letter", (279.4, 215.9), 1_500_000), ("A0", (1189, 841), 300_000)],
)
def test_a_sheet_is_true_to_scale_all_over(navplot, paper, size, scale):
    with matplotlib.rc_context({"savefig.bbox": "tight"}):
        navplot(f"sheet --area 49,-7,51,-3 --scale 1:{scale} --paper {paper} -o sheet.pdf")
    page, graticule = strokes("sheet.pdf", 0.3)
    assert page == approx(size, abs=0.01)
    assert f"1:{scale:,} at 50°N".replace(",", " ") in PdfReader("sheet.pdf").pages[0].extract_text()
    earth = Reference()
    radian_mm = earth.parallel_radius(mp.radians(50)) * 1000 / scale
    parallels = np.sort([line[0, 1] for line in graticule if np.ptp(line[:, 1]) < 1e-6])
    meridians = np.sort([line[0, 0] for line in graticule if np.ptp(line[:, 0]) < 1e-6])
    heights = np.array(
        [float(earth.isometric(mp.radians(lat)) * radian_mm) for lat in np.linspace(49, 51, len(parallels))]
    )
    assert len(parallels) > 4
    assert parallels - parallels[0] == approx(heights - heights[0], abs=0.1)
    assert np.ptp(meridians) == approx(float(mp.radians(4) * radian_mm), abs=0.1)
    # The ticks of the left border, at the latitude of the scale.
    ticks = np.sort(
        [
            line[0, 1]
            for line in strokes("sheet.pdf", 0.35)[1]
            if abs(line[0, 0] - meridians[0]) < 1e-3 and np.ptp(line[:, 1]) < 1e-6
        ]
    )
    middle, per_minute = len(ticks) // 2, (len(ticks) - 1) // 120
    minute_mm = float(earth.meridian_radius(mp.radians(50)) * mp.radians(1) / 60 * 1000 / scale)
    assert ticks[middle + 5 * per_minute] - ticks[middle - 5 * per_minute] == approx(10 * minute_mm, abs=0.01)


def test_an_area_that_does_not_fit_names_the_largest_scale_that_does(navplot):
    line = "sheet --area 49,-7,51,-3 --paper A4 -o sheet.pdf --scale "
    largest = int(re.search(r"--scale (\d+)", navplot(line + "100000", status=2).err)[1])
    assert not Path("sheet.pdf").exists()
    navplot(line + str(largest))
    navplot(line + str(largest * 0.98), status=2)


def test_a_voyage_is_plotted_to_scale(navplot):
    navplot("plot 40N,30W 41N,30W --scale 1000000 --scale-lat 40.5 --paper A4 -o voyage.pdf")
    page, (leg,) = strokes("voyage.pdf", 1.5)
    assert sorted(page) == approx([210, 297])
    assert np.ptp(leg[:, 1]) == approx(float(Reference().across(40, 41, 0)[1]) / 1000, abs=0.1)


def test_a_globe_is_printed_at_true_size(navplot):
    assert navplot("globe gores 0,-10 0,10 --diameter 8cm -o globe.pdf --format json").json["pages"] == 1
    assert sum(np.ptp(line[:, 0]) for line in strokes("globe.pdf", 1.2)[1]) == approx(80 * math.pi * 20 / 360, abs=0.1)
    chart.globe("segner", "segner.pdf", diameter_mm=80)
    assert max(np.ptp(line[:, 0]) for line in strokes("segner.pdf", 0.4)[1]) == approx(80 * math.pi, abs=0.1)
    assert "largest diameter" in navplot("globe cone --diameter 400 --paper A4 -o globe.pdf", status=2).err


def test_the_gallery_is_redrawn_by_one_command_and_stays_small(tmp_path, capsys):
    runpy.run_path(str(GALLERY / "redraw.py"))["redraw"](tmp_path)
    assert "crosses land" not in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in GALLERY.glob("*.p[nd][gf]")}
    assert sum(path.stat().st_size for path in GALLERY.rglob("*")) < 5_000_000
    compared = formats.read_route(GALLERY / "voyages" / "north-atlantic.csv").with_sailing("great-circle")
    assert voyage.land_crossings(compared) == ()
