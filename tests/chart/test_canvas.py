"""Drawing in map units with sizes in points, and measuring text."""

import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from pytest import approx

from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import shortened, signed_area, text_width
from tests.chart.drawn import Flat, ink_width

UNIT_SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])


def test_the_area_of_a_ring_is_positive_if_it_runs_anticlockwise():
    ring = np.array([[5.0, 7], [9, 8], [8, 12], [4, 10], [5, 7]])
    area = shapely.Polygon(ring).area
    assert (signed_area(ring), signed_area(ring[::-1])) == approx((area, -area))


@pytest.mark.parametrize("outer_way", [1, -1])
@pytest.mark.parametrize("hole_way", [1, -1])
@pytest.mark.parametrize("unit", [1, 1e-4])
def test_a_hole_stays_empty_whichever_way_its_ring_runs_and_however_small_its_units(outer_way, hole_way, unit):
    flat = Flat()
    flat.axes.set(xlim=(0, 5 * unit), ylim=(0, 4 * unit))
    outer = unit * (0.5 + 3 * UNIT_SQUARE[::outer_way])
    hole = unit * (1.5 + UNIT_SQUARE[::hole_way])
    flat.canvas.fill([(outer, False), (hole, True)], "land", "black", 1)
    picture = FigureCanvasAgg(flat.axes.figure)
    picture.draw()
    is_black = np.asarray(picture.buffer_rgba())[..., 0] == 0
    assert is_black.mean() == approx((9 - 1) / 20, abs=0.01)


def test_an_edge_lies_so_many_points_outside_the_map_and_closes_its_corner():
    flat = Flat()
    flat.canvas.edge(8, "border", width=1)
    (edge,) = flat.parts("border")
    assert shapely.Polygon(edge).bounds == approx((92, 92, 408, 308))
    assert edge[-2:] == approx(edge[:2])


@pytest.mark.parametrize("angle", [0, 30, 90, -60])
def test_a_text_has_its_place_at_its_middle_however_it_is_turned(angle):
    flat = Flat()
    flat.canvas.text(flat.on_map((250, 200)), "HEH", "label", 20, angle=angle)
    assert flat.middle("HEH") == approx((250, 200), abs=0.5)
    assert flat.text("HEH").get_bbox_patch() is None


def test_a_backed_text_pales_what_lies_behind_it_without_hiding_it():
    flat = Flat()
    flat.canvas.text(flat.on_map((250, 200)), "Cape", "label", 8, backed=True)
    assert 0 < flat.text("Cape").get_bbox_patch().get_alpha() < 1


def test_on_small_axes_letters_lines_and_symbols_shrink_together():
    def sizes(zoom):
        flat = Flat(zoom)
        flat.canvas.line(UNIT_SQUARE, "line", "black", 2, 1)
        flat.canvas.symbols(UNIT_SQUARE, "large", "black", "o", 8)
        flat.canvas.symbols(UNIT_SQUARE, "small", "black", "o", 2)
        flat.canvas.text((0, 0), "Text", "label", 10)
        line, large, small = flat.artists(Line2D)
        edges = (large.get_markeredgewidth(), small.get_markeredgewidth())
        return np.array([line.get_linewidth(), large.get_markersize(), flat.text("Text").get_fontsize(), *edges])

    assert sizes(1)[:3] == approx([2, 8, 10])
    assert sizes(0.5) == approx(sizes(1) / 2)
    large_edge, small_edge = sizes(1)[3:]
    assert 0 < small_edge < large_edge <= 1


def test_nothing_is_snapped_to_the_pixels_or_cut_off_by_the_axes():
    flat = Flat()
    flat.canvas.line(UNIT_SQUARE, "line", "black", 1, 1)
    flat.canvas.fill([(UNIT_SQUARE, False)], "fill", "black", 1)
    flat.canvas.text((0, 0), "Text", "label", 10)
    assert [artist.get_snap() for artist in flat.artists((Line2D, PathPatch))] == [False, False]
    assert not flat.text("Text").get_clip_on()


@pytest.mark.parametrize("family", [fonts.SANS, fonts.SERIF])
@pytest.mark.parametrize("weight", ["normal", "bold"])
def test_a_text_is_measured_with_a_little_to_spare(family, weight):
    text = "Needles 12 at 50°09.0′N"
    assert 1.03 < text_width(text, 8, family, weight) / (8 * ink_width(text, family, weight)) < 1.1


def test_a_text_is_cut_no_more_than_it_must_be():
    assert shortened("Falmouth", 8, text_width("Falmouth", 8)) == "Falmouth"
    assert shortened("Falmouth", 8, text_width("Falmouth", 8) - 0.1) == "Falmou…"
    for kept in ("Falmo…", "Falm…", "F…"):
        assert shortened("Falmouth", 8, text_width(kept, 8)) == kept
    assert shortened("Falmouth", 8, 0) == "…"
    assert shortened("F", 8, 0) == "F"


def test_a_text_keeps_its_font_unless_that_lacks_a_letter():
    assert fonts.drawable("Ålesund", fonts.SERIF) == ("Ålesund", (fonts.SERIF,))
    assert fonts.drawable("חיפה", fonts.SERIF) == ("חיפה", (fonts.SANS,))


def test_a_sign_that_dejavu_sans_lacks_comes_from_another_font():
    text, (first, second) = fonts.drawable("Cape \N{SCRIPT SMALL G}\N{MATHEMATICAL FRAKTUR CAPITAL A}", fonts.SANS)
    assert ("□" in text, first) == (False, fonts.SANS)
    assert not fonts._missing(text[-1], second)


def test_a_dark_colour_keeps_its_hue():
    red, green, blue = bytes.fromhex(palette.dark("#c86400")[1:])
    assert (100 < red < 200, green, blue) == (True, red // 2, 0)
