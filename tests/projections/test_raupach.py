"""His choice of a net, its centres and radii, and his paper globes."""

import datetime
import math

import numpy as np
import pytest
import shapely
from pypdf import PdfReader
from pytest import approx

from navplot import NavplotWarning, chart, compass, rhumb
from navplot.chart._figures.globe import _view
from navplot.chart._layers.tabs import tabs_of
from navplot.projections import advise, get_projection, net_lines
from navplot.projections.globes import KINDS, pieces


@pytest.mark.parametrize(
    ("area", "name"),
    [
        ((40, 0, 52, 12), "trapezoidal"), ((-53, 0, -40, 12), "tangent-conic"), ((40, 0, 60, 21), "delisle"),
        ((30, 0, 71, 20), "bonne"), ((60, -180, 90, 180), "stereographic"), ((-30, 0, 20, 90), "lambert-cylindrical"),
        ((-40, 0, 40, 60), "sinusoidal"), ((-10, 0, 50, 60), "bonne"), ((-90, -90, 90, 90), "lambert-azimuthal"),
    ],
)  # fmt: skip
def test_his_choice(area, name):
    assert advise(area).name == get_projection("auto", area).name == name


def test_the_command_says_why(navplot, tmp_path):
    done = navplot(f"plot --area 40N,0E,58N,15E --projection auto --no-coast -o {tmp_path}/a.svg")
    assert "spans 18°, and up to 20° a tangent cone" in done.out
    assert not done.err


def test_centres_and_radii():
    """§ 6: about the equator, a stereographic parallel has the radius 2R cot φ and a meridian 2R / sin λ."""
    net = get_projection("stereographic", (-60, -60, 60, 60), earth="sphere", centre_lat=0)
    lines = {(line.kind, line.degrees): line for line in net_lines(net, 30)}
    diameter = 21600 / math.pi
    assert (*lines["parallel", 30].centre, lines["parallel", 30].radius_nm) == approx(
        (0, 2 * diameter, 3**0.5 * diameter)
    )
    assert lines["meridian", -30].radius_nm == approx(2 * diameter)
    assert lines["parallel", 0].shape == lines["meridian", 0].shape == "straight"
    assert net_lines(get_projection("bonne", (20, 0, 60, 40)), 20)[-1].shape == "curve"


def test_the_star_cone():
    """After § 41: its side is R√2, and its sector 254°33½′."""
    north, _ = pieces("star", diameter_mm=2)
    rim, other = (complex(*north.forward(0, lon)) for lon in (0, 90))
    assert (abs(rim), 4 * np.angle(other / rim, deg=True)) == approx((2**0.5, 254 + 33.5 / 60), abs=1e-3)
    assert math.hypot(*north.forward(45, 0)) == approx(0.5**0.5)


@pytest.mark.parametrize("kind", KINDS)
def test_tabs_lie_outside_their_piece(kind):
    count = 0
    for piece in pieces(kind):
        outline = _view(piece).outline
        for tab in map(shapely.Polygon, tabs_of(piece, outline, 5)):
            assert tab.intersection(outline).area < 0.2 * tab.area
            count += 1
    assert count > 12


def test_a_globe_that_only_just_fits_goes_without_tabs(tmp_path):
    with pytest.warns(NavplotWarning, match="no room"):
        chart.globe("segner", tmp_path / "a.pdf", diameter_mm=88, paper="A4")
    chart.globe("star", tmp_path / "a.pdf")
    assert "Sirius" in "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)


def drawn(found, gid):
    return [line.get_xydata() for axes in found.figure.axes for line in axes.lines if line.get_gid() == gid]


def test_the_tropics_and_isogonics_lie_where_they_should():
    found = chart.plot(area=(10, -40, 70, 20), coast=False, isogonics=True, date=datetime.date(1660, 1, 1))
    assert [found.projection.inverse(*line[0])[0] for line in drawn(found, "tropic")] == approx(
        [66.57, 23.43], abs=0.01
    )
    lines = [line for line in found.axes.lines if line.get_gid() == "isogonic" and len(line.get_xydata())]
    for line in lines:
        angles = compass.variation(*found.projection.inverse(*line.get_xydata().T), datetime.date(1660, 1, 1))
        assert np.nanmax(angles) - np.nanmin(angles) < 0.02
        assert (abs(np.nanmean(angles)) < 0.01) == (line.get_lw() > 1)
    assert len(lines) > 5


def test_problem_6_shows_its_trials():
    assert drawn(chart.construction(rhumb.solve(10, 0, distance_nm=2400, dlon=30)), "trial")
    assert not drawn(chart.construction(rhumb.solve(10, 0, course=40, dlon=30)), "trial")
