"""The page: its size and scale, and the title, legend and leg table round the map."""

import io
import itertools
import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pyproj
import pytest
import shapely
import shapely.affinity
from matplotlib.figure import Figure
from matplotlib.image import imread
from matplotlib.lines import Line2D
from matplotlib.text import Text
from pytest import approx

from navplot import InputError, NavplotWarning, chart, voyage
from navplot.chart._figures.base import round_latitude
from navplot.chart._scene import papers
from navplot.chart._scene.margins import Key, Margins
from navplot.voyage import Route, Waypoint
from tests.chart.drawn import Drawn, Flat, plot

MM = 72 / 25.4
WGS84 = pyproj.Geod(ellps="WGS84")
# ISO 216, and the American letter of 8½ by 11 inches.
SIZES_MM = {"A4": (210, 297), "A3": (297, 420), "A2": (420, 594), "A1": (594, 841), "A0": (841, 1189)}
SIZES_MM["Letter"] = (8.5 * 25.4, 11 * 25.4)
LEG = Route([Waypoint(40, -30, "Out"), Waypoint(41, -28, "In")])


def page_mm(drawn):
    return np.array(drawn.page.bounds[2:]) / MM


def ink(drawn):
    """Return the box round all that is drawn."""
    return shapely.union_all([*map(drawn.box, drawn.artists(Text)), drawn.line("border")]).envelope


def measured_scale(drawn):
    """Return the scale's denominator, from a short piece of a meridian at the latitude for which it is stated."""
    lat = drawn.chart.scale_lat + np.array([-0.001, 0.001])
    lon = np.full(2, drawn.chart.area.centre_lon)
    metres = WGS84.inv(lon[0], lat[0], lon[1], lat[1])[2]
    return 1000 * metres / (np.hypot(*np.subtract(*drawn.place(lat, lon))) / MM)


@pytest.mark.parametrize("name", SIZES_MM)
def test_a_paper_lies_on_its_side_or_upright(name):
    short, long = SIZES_MM[name]
    sizes = [(sheet.width / MM, sheet.height / MM) for sheet in papers.pages(name.lower())]
    assert sizes == [approx((long, short)), approx((short, long))]


@pytest.mark.parametrize(
    ("scale", "digits", "rounded"),
    [(1_234_567, 2, 1_300_000), (1_234_567, 3, 1_240_000), (950, 2, 950), (991, 2, 1000)],
)
def test_a_scale_is_rounded_up(scale, digits, rounded):
    assert papers.rounded_up(scale, digits) == rounded


@pytest.mark.parametrize(
    ("scale", "exact", "text"),
    [(1_234_567, True, "1:1 234 567"), (1_234_567, False, "1:1 230 000"), (1234.5, True, "1:1 234.5")],
)
def test_a_scale_is_written_in_groups(scale, exact, text):
    assert papers.scale_text(scale, exact) == text


@pytest.mark.parametrize(
    ("south", "north", "lat"),
    [
        (-7, 11, 0),
        (-7, 12, 2),
        (-12, 6, -3),
        (49.3, 51.4, 50),
        (49.3, 51.3, 50.5),
        (50.1, 51.15, 50.5),
        (50.2, 51.2, 50 + 40 / 60),
        (50.1, 50.45, 50 + 20 / 60),
        (50.1, 50.42, 50 + 16 / 60),
    ],
)
def test_the_scale_is_stated_at_a_round_latitude(south, north, lat):
    assert round_latitude(south, north) == approx(lat)


@pytest.mark.parametrize(
    ("options", "facts"),
    [
        ({"area": (-5, 0, 5, 10)}, "Mercator projection .* at the equator .* Earth: WGS84"),
        ({"area": (-51, 0, -50, 1), "earth": "sphere"}, "Mercator projection .* at 50°30′S .* Earth: sphere"),
        ({"area": (40, 0, 50, 9), "parameters": {"true_lat": 30}}, ".* at 30°N .*"),
        ({"area": (-90, -180, -70, 180), "projection": "stereographic"}, "Stereographic projection .* at 90°S .*"),
        ({"area": (40, 0, 50, 9), "projection": "stereographic"}, ".* at 45°N .*"),
        ({"area": (40, 0, 50, 9), "projection": "delisle"}, "De Lisle projection .*"),
        ({"area": (40, 0, 50, 9), "projection": "lambert-equal-area-conic"}, "Lambert equal-area conic projection .*"),
        ({"area": (40, 0, 50, 9), "projection": "+proj=moll"}, r"\+proj=moll  ·  Scale .*"),
    ],
)
def test_the_line_under_the_title_gives_the_projection_the_scale_and_the_earth(options, facts):
    (line,) = plot(**options).texts("title")
    assert re.fullmatch(facts, line)


@pytest.mark.parametrize("inches", [None, (9, 7), (3, 4), (8, 2)])
def test_the_stated_scale_is_that_of_the_figure_printed_at_its_size(inches):
    axes = Figure(figsize=inches, dpi=50).add_axes((0.1, 0.2, 0.8, 0.7)) if inches else None
    drawn = plot(LEG, ax=axes)
    assert drawn.chart.scale == approx(measured_scale(drawn), rel=1e-6)
    stated = re.search(r"1:([\d ]+) at", drawn.texts("title")[1])[1]
    assert int(stated.replace(" ", "")) == approx(drawn.chart.scale, rel=5e-3)


@pytest.mark.parametrize(("inches", "shrinks"), [((9, 7), False), ((7.6, 7), False), ((6, 7), True), ((9, 4), True)])
def test_a_chart_fills_the_callers_axes_and_its_letters_shrink_on_small_ones(inches, shrinks):
    drawn = plot(LEG, ax=Figure(figsize=inches).add_axes((0.1, 0.1, 0.8, 0.8)))
    given = shapely.affinity.scale(drawn.page, 0.8, 0.8)
    assert given.contains(ink(drawn))
    assert (np.subtract(ink(drawn).bounds[2:], ink(drawn).bounds[:2]) / (72 * 0.8 * np.array(inches))).max() > 0.9
    assert (drawn.text("Out").get_fontsize() < plot(LEG).text("Out").get_fontsize()) == shrinks


@pytest.mark.parametrize("area", [(0, 0, 2, 20), (0, 0, 20, 2)])
def test_a_chart_for_the_screen_is_centred_with_little_to_spare(area):
    drawn = plot(area=area, title="Title")
    _, _, width, height = drawn.page.bounds
    left, bottom, right, top = drawn.frame.bounds
    assert left == approx(width - right)
    assert max((right - left) / 760, (top - bottom) / 640) == approx(1)
    left, bottom, right, top = ink(drawn).bounds
    assert 10 < bottom < 20 and 10 < height - top < 20
    assert 5 < left < 0.2 * width


@pytest.mark.parametrize(("area", "size_mm"), [((0, 0, 2, 20), (420, 297)), ((0, 0, 20, 2), (297, 420))])
def test_a_sheet_takes_the_largest_round_scale_at_which_it_fits_a3(area, size_mm):
    drawn = Drawn.of(chart.sheet(area))
    assert page_mm(drawn) == approx(size_mm)
    assert drawn.page.buffer(-8 * MM).contains(ink(drawn))
    figures = f"{drawn.chart.scale:.0f}"
    assert set(figures[2:]) == {"0"}
    with pytest.raises(InputError, match="does not fit on A3 .* a smaller area, or larger paper") as refusal:
        chart.sheet(area, paper="A3", scale=drawn.chart.scale - 10 ** (len(figures) - 2))
    largest = re.search(r"`scale` (\d+)", str(refusal.value))[1]
    assert set(largest[3:]) == {"0"}
    snug = Drawn.of(chart.sheet(area, paper="A3", scale=int(largest)))
    assert snug.page.buffer(-8 * MM).contains(ink(snug))
    assert snug.page.boundary.distance(snug.frame) < 35 * MM


@pytest.mark.parametrize(("scale", "paper"), [(600_000, "A4"), (400_000, "A3"), (270_000, "A2"), (110_000, "A0")])
def test_a_scale_takes_the_smallest_paper_that_holds_the_area_or_the_voyage(scale, paper):
    """A degree is 111 km: 185 mm at the first scale, 278 mm at the second, and so on."""
    sheet = Drawn.of(chart.sheet((0, 0, 0.3, 1), scale=scale))
    passage = plot(Route([(0, 0), (0.3, 1)]), scale=scale)
    for drawn in (sheet, passage):
        assert page_mm(drawn) == approx(SIZES_MM[paper][::-1])
        assert measured_scale(drawn) == approx(scale)


def test_what_fits_no_paper_is_not_sent_to_a_larger_one():
    with pytest.raises(InputError, match=r"does not fit on A0 .* a smaller area$"):
        plot(LEG, scale=1000)


@pytest.mark.parametrize("scale", [None, 2_000_000])
@pytest.mark.parametrize(("end", "size_mm"), [((-40.2, -27), (297, 210)), ((-43, -30.2), (210, 297))])
def test_a_voyage_turns_its_paper_and_is_centred_on_a_map_that_fills_it(scale, end, size_mm):
    drawn = plot(Route([(-40, -30), end]), paper="A4", scale=scale)
    assert page_mm(drawn) == approx(size_mm)
    assert drawn.points("waypoints").mean(axis=0) == approx(drawn.frame.centroid.coords[0], abs=0.01)
    assert drawn.frame.area > 0.5 * drawn.page.area
    assert "Print at 100 %" in drawn.texts("notes")[0]


def test_at_a_very_small_scale_the_map_is_the_world_once():
    area = plot(LEG, paper="A4", scale=1e9, scale_lat=0).chart.area
    assert area.width == 360
    assert area.south < -85 < 85 < area.north < 90


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"scale": 99}, "denominator"),
        ({"scale": 1.1e10}, "denominator"),
        ({"scale_lat": 90}, "latitude of the scale"),
        ({"scale_lat": -90}, "latitude of the scale"),
        ({"paper": "A4", "ax": Figure().add_subplot()}, "a page of its own"),
    ],
)
def test_a_printing_that_cannot_be_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        plot(LEG, **options)


def test_a_table_that_leaves_no_room_for_the_chart_is_refused():
    route = Route([Waypoint(0, number / 10, "A name as long as any") for number in range(60)])
    plan = voyage.plan(route, speed_kn=5, depart=datetime(2026, 1, 1, tzinfo=UTC), stays={1: timedelta(days=2)})
    names = [Route([(0, 0), (1, 1)], name=f"{number} " + "long " * 20) for number in range(20)]
    with pytest.raises(InputError, match="no room for the chart on A4"), pytest.warns(NavplotWarning):
        plot([plan, *names], paper="A4", leg_table=True)


def test_a_png_has_its_dots_to_the_inch_up_to_a_limit():
    drawn = chart.sheet((0, 0, 1, 2), paper="Letter")
    picture = io.BytesIO()
    drawn.save(picture, dpi=20)
    assert imread(io.BytesIO(picture.getvalue())).shape[:2] == (170, 220)
    for dpi, cause in ((19.9, "dpi"), (2401, "dpi"), (1270, "over 150,000,000 pixels")):
        with pytest.raises(InputError, match=cause):
            drawn.save(picture, dpi=dpi)
    drawn.save(picture, dpi=2400, format="pdf")
    assert b"%PDF" in picture.getvalue()


@pytest.mark.parametrize(("paper", "pixels"), [("Letter", 11 * 110), ("A1", 1800)])
def test_a_notebook_shows_a_chart_no_wider_than_a_screen(paper, pixels):
    picture = imread(io.BytesIO(chart.sheet((0, 0, 1, 2), paper=paper)._repr_png_()))
    assert picture.shape[1] == approx(pixels, abs=1)


def with_margins(room=400, facts=(), **texts):
    flat = Flat()
    margins = Margins(**texts)
    margins.draw(flat.canvas, room, list(facts))
    return flat, margins


def test_the_margins_take_the_height_that_they_ask_for():
    keys = [Key(f"A voyage with the number {number}", "red") for number in range(5)]
    flat, margins = with_margins(title="Title", states_facts=True, facts="AB", keys=keys, notes=["One", "Two"])
    assert (flat.texts("title"), flat.texts("notes")) == (["Title", "A  ·  B"], ["One  ·  Two"])
    assert 300 + margins.above() - flat.box("Title").bounds[3] == approx(7, abs=1)
    assert flat.box("A  ·  B").bounds[1] - 300 == approx(31, abs=1)
    assert flat.box("One  ·  Two").bounds[1] - (100 - margins.below(400)) == approx(4, abs=1)
    levels = sorted({round(box.centroid.y, 3) for box in flat.boxes("legend") + flat.boxes("notes")})
    assert np.diff(levels) == approx([13, 13, 13], abs=0.1)


def test_a_long_title_shrinks_before_it_is_cut():
    usual, long, endless = (with_margins(title="W" * count)[0].artists(Text)[0] for count in (5, 28, 100))
    assert usual.get_fontsize() > long.get_fontsize() > endless.get_fontsize() >= 11
    assert (long.get_text()[-1], endless.get_text()[-1]) == ("W", "…")
    for count in (28, 100):
        flat, _ = with_margins(title="W" * count)
        left, _, right, _ = flat.boxes("title")[0].bounds
        assert 360 < right - left < 392


def test_each_row_of_the_legend_is_centred_with_each_sample_just_before_its_text():
    keys = [Key("Fix", "red", marker="o"), Key("Crosses land", "blue", "none", "X"), Key("Track", "green")]
    flat, _ = with_margins(keys=keys + keys)
    assert flat.texts("legend") == ["Fix", "Crosses land", "Track"]
    samples = [part for part in flat.parts("legend") if len(part) > 1]
    for sample, box in zip(samples, flat.boxes("legend"), strict=True):
        assert 3 < box.bounds[0] - sample[-1, 0] < 9
        assert sample[:, 1] == approx(box.centroid.y, abs=0.2)
    for box, sample in zip(flat.boxes("legend"), samples[1:], strict=False):
        assert 15 < sample[0, 0] - box.bounds[2] < 25
    assert (samples[0][0, 0] + flat.box("Track").bounds[2]) / 2 == approx(250, abs=1.5)
    fix, cross = (line for line in flat.artists(Line2D) if line.get_marker() in ("o", "X"))
    assert (fix.get_markerfacecolor(), cross.get_markerfacecolor()) == ("white", "blue")
    assert flat.in_points(fix.get_xydata())[0] == approx(samples[0][[0, -1]].mean(axis=0))


@pytest.mark.parametrize(("count", "last"), [(24, "23"), (25, "and 1 more"), (30, "and 6 more")])
def test_a_legend_of_more_than_two_dozen_keys_counts_the_rest(count, last):
    flat, _ = with_margins(keys=[Key(str(number), "red") for number in range(count)])
    assert flat.texts("legend")[-1] == last
    assert flat.texts("legend")[:24] == [str(number) for number in range(24)]


@pytest.mark.parametrize(("room", "widest"), [(300, 300), (900, 480)])
def test_a_long_key_is_cut_to_the_room(room, widest):
    flat, _ = with_margins(room, keys=[Key("long " * 39, "red")])
    assert widest - 60 < flat.boxes("legend")[0].bounds[2] - flat.points("legend")[0, 0] < widest


def table_rows(drawn):
    """Return the leg table's texts in rows from the top, each from the left."""
    texts = sorted(drawn.artists(Text, "leg-table"), key=lambda text: (-text.get_position()[1], text.get_position()[0]))
    return [list(row) for _, row in itertools.groupby(texts, key=lambda text: text.get_position()[1])]


def test_the_leg_table_has_its_words_at_the_left_and_its_figures_at_the_right_of_each_column():
    route = Route([Waypoint(0, 0, "Out"), Waypoint(1, 0, "Mid"), Waypoint(1, 2, "In", sailing="great-circle")])
    drawn = plot(voyage.plan(route, speed_kn=6, earth="sphere"), leg_table=True)
    header, first, middle, last = table_rows(drawn)
    assert [text.get_text() for text in header] == ["Waypoint", "Position", "Course", "NM", "Run", "Knots", "Time"]
    assert [text.get_text() for text in middle][:6] == ["Mid", "01°00.0′N 000°00.0′E", "000.0°", "60.0", "60.0", "6.0"]
    assert last[2].get_text() == "GC 090.0°"
    assert [text.get_horizontalalignment() for text in header] == ["left"] * 2 + ["right"] * 5
    for row in (middle, last):
        assert [text.get_position()[0] for text in row] == [text.get_position()[0] for text in header]
    columns = [shapely.union_all([*map(drawn.box, texts)]).bounds for texts in zip(header, middle, last, strict=True)]
    assert all(10 < right[0] - left[2] < 18 for left, right in itertools.pairwise(columns))

    upper, lower = drawn.parts("leg-table")
    assert upper[:, 0] == approx((columns[0][0], columns[-1][2]))
    assert upper[:, 0].mean() == approx(drawn.frame.centroid.x)
    heights = [drawn.middle(row[0])[1] for row in (header, first, middle, last)]
    assert upper[:, 1] == approx(np.mean(heights[:2]), abs=0.2)
    assert heights[-1] - lower[:, 1] == approx(heights[0] - upper[0, 1], abs=0.3)
    assert 8 < lower[0, 1] - drawn.boxes("notes")[0].bounds[3] < 14


def test_with_a_departure_the_table_has_times_of_arrival_and_no_times_run():
    plan = voyage.plan(LEG, speed_kn=6, depart=datetime(2026, 1, 1, tzinfo=UTC))
    header, first, _ = table_rows(plot(plan, leg_table=True, timezone="+02:00"))
    assert [text.get_text() for text in header][-2:] == ["Knots", "ETA"]
    assert "02:00" in first[-1].get_text()


@pytest.mark.parametrize(("count", "blocks", "rows"), [(5, 1, 5), (6, 2, 3), (11, 3, 4), (60, 3, 20)])
def test_a_long_table_stands_in_blocks_side_by_side(count, blocks, rows):
    drawn = plot(Route([(0, number / 10) for number in range(count)]), leg_table=True)
    assert (drawn.texts("leg-table").count("Waypoint"), len(table_rows(drawn)) - 1) == (blocks, rows)
    assert {f"WP{number + 1}" for number in range(count)} <= set(drawn.texts("leg-table"))
    rules = drawn.parts("leg-table")
    assert (rules[0][0, 0] + rules[-1][1, 0]) / 2 == approx(drawn.frame.centroid.x)
    if blocks > 1:
        assert rules[2][0, 0] - rules[0][1, 0] == approx(22)


def test_a_narrow_map_gets_a_page_as_wide_as_its_table():
    plan = voyage.plan(Route([(0, 0), (9, 0)]), speed_kn=6, depart=datetime(2026, 1, 1, tzinfo=UTC))
    drawn = plot(plan, area=(-1, -0.1, 10, 0.1), leg_table=True, title_block=False)
    (left, _), (right, _) = drawn.parts("leg-table")[0]
    assert (left, drawn.page.bounds[2] - right) == approx((5, 5))


def test_one_waypoint_too_many_is_counted():
    with pytest.warns(NavplotWarning, match="leaves out 1;"):
        drawn = plot(Route([(0, number / 10) for number in range(61)]), leg_table=True)
    assert "and 1 more" in drawn.texts("leg-table")


def test_a_sheet_is_called_one_unless_it_has_the_coast_or_a_title():
    def title(**options):
        return Drawn.of(chart.sheet((0, -31, 1, -30), **options)).texts("title")[:-1]

    assert (title(), title(coast=True), title(title="Mine")) == (["Plotting sheet"], [], ["Mine"])


@pytest.mark.parametrize("area", [(40, 0, 41, 10), (-50, 0, -40, 1)])
def test_on_paper_the_map_and_its_texts_fill_the_page_one_way_and_keep_within_its_margins(area):
    largest = chart.sheet(area, paper="A4", title="W" * 90).scale
    drawn = Drawn.of(chart.sheet(area, paper="A4", title="W" * 90, scale=largest))
    left, bottom, right, top = ink(drawn).bounds
    _, _, width, height = drawn.page.bounds
    assert (left, bottom) == approx((width - right, height - top), abs=6)  # A line is higher than its capitals.
    assert min(left, bottom) > 8 * MM
    assert drawn.frame.bounds[0] >= 8 * MM + 62
