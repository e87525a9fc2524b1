"""The pages of a printed plan: its tables, its summary, and the charts of its crowded stretches."""

import io
import itertools
from datetime import UTC, date, datetime

import numpy as np
import pytest
import shapely
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from pypdf import PdfReader
from pytest import approx

from navplot import reports, voyage
from navplot.chart._figures import booklet, close_ups
from navplot.chart._official.layer import Sea
from navplot.chart._scene.chart import save_pages
from navplot.chart._scene.layout import new_figure
from navplot.chart._scene.pages import PageTable, Print, inked, table_pages, wrapped
from navplot.voyage import Route, Waypoint
from tests.chart.drawn import CAPITALS, Drawn, ink_width
from tests.chart.scenes import pages_of

EDGES = (20, 30, 520, 400)  # Left, bottom, right and top.


def boxes(printed):
    """Return each text of a page with the outline of its capitals."""
    return [
        (
            text,
            shapely.box(x, y, x + font.size * ink_width(text, font.families[0], font.weight), y + CAPITALS * font.size),
        )
        for x, y, text, font in printed._texts
    ]


def rules(printed):
    """Return the places of a page's upright rules from the left, and of its level ones from the top."""
    ends = [path.vertices for path, _ in printed._rules]
    return [start[0] for start, end in ends if start[0] == end[0]], [
        start[1] for start, end in ends if start[1] == end[1]
    ]


def pages(rows, header=None, blank="", edges=EDGES):
    return list(table_pages(PageTable("Title", header or list(rows[0]), rows, blank, "The legend"), *edges))


def test_a_text_is_broken_between_words_and_fills_its_lines():
    room = inked("one two", 8)
    assert wrapped("one two one\ntwo  six", 8, room) == ["one two", "one two", "six"]
    assert wrapped("one two one", 8, room - 0.1) == ["one", "two", "one"]
    assert wrapped("", 8, room) == []
    assert room == approx(8 * ink_width("one two"), rel=0.03)


def test_only_a_word_that_is_too_long_alone_is_broken():
    assert wrapped("a 1234567 b", 8, inked("123", 8)) == ["a", "123", "456", "7 b"]
    assert wrapped("123", 8, 0) == ["1", "2", "3"]


@pytest.mark.parametrize(("count", "last"), [(30, "8"), (31, "…"), (5000, "…")])
def test_a_cell_of_more_than_thirty_lines_is_cut_visibly(count, last):
    lines = wrapped("8 " * count, 8, inked("8", 8))
    assert (lines.count("8"), lines[-1]) == (30, last)


def test_each_text_stands_in_the_middle_of_its_cell_with_figures_at_the_right():
    rows = [{"Name": "Alpha", "NM": "1.5", "Note": "Hold on. " * 12}, {"Name": "B", "NM": "120.25", "Unused": ""}]
    (page,) = pages(rows, ["Name", "Unused", "NM", "Note", "Remarks"], blank="Remarks")
    across, down = rules(page)
    assert (len(across), across[0], across[-1], down[0]) == (5, 20, approx(520), 400)
    *cells, (legend, legend_box) = boxes(page)
    by_cell = {}
    for text, box in cells:
        column = np.searchsorted(across, box.centroid.x) - 1
        row = sum(level > box.centroid.y for level in down) - 1
        by_cell.setdefault((row, column), []).append((text, box))
    assert [" ".join(text for text, _ in by_cell[0, column]) for column in range(4)] == [
        "Name",
        "NM",
        "Note",
        "Remarks",
    ]
    assert " ".join(text for text, _ in by_cell[1, 2]) == rows[0]["Note"].strip()
    for (row, column), texts in by_cell.items():
        left, bottom, right, top = shapely.union_all([box for _, box in texts]).bounds
        assert (bottom + top) / 2 == approx((down[row] + down[row + 1]) / 2, abs=0.3)
        assert down[row] - top > 3
        if column in (1, 3):  # The blank one has no words either.
            assert across[column + 1] - right == approx(3, abs=0.8)
        else:
            assert (left - across[column], across[column + 1] - right > 2.5) == (approx(3), True)
    assert down[0] - down[1] == down[2] - down[3] == approx(17)
    assert (legend, legend_box.bounds[0]) == ("The legend", 20)
    assert 3 < down[-1] - legend_box.bounds[3] < 9


def test_a_long_table_runs_on_with_its_header_and_loses_no_row():
    printed = pages([{"Row": f"R{number}"} for number in range(50)])
    texts = [[text for text, _ in boxes(page)] for page in printed]
    assert all(page[0] == "Row" and page[-1] == "The legend" for page in texts)
    assert [text for page in texts for text in page[1:-1]] == [f"R{number}" for number in range(50)]
    for page in printed[:-1]:
        assert 30 < boxes(page)[-1][1].bounds[1] < 30 + 17 + 3
    assert rules(printed[0])[0][-1] < 60  # With nothing to be written in, it is no wider than it needs.


def test_a_wide_table_takes_smaller_letters_and_keeps_a_column_to_write_in():
    sizes = []
    for count in (4, 8, 9, 10, 11, 12):
        row = {f"C{number}": "12345678" for number in range(count)}
        (page,) = pages([row], [*row, "Blank"], blank="Blank")
        across, _ = rules(page)
        assert across[-1] == approx(520)
        assert across[-1] - across[-2] >= 52
        assert [text for text, _ in boxes(page)].count("12345678") == count
        sizes.append(page._texts[0][3].size)
    assert sizes == sorted(sizes, reverse=True)
    assert (sizes[0], sizes[-1] < 6.5) == (8.5, True)


def test_columns_share_the_spare_room_by_their_need_and_an_endless_word_is_broken():
    row = {"A": "xx " * 300, "B": "xx " * 300, "C": "x" * 60, "D": "xx"}
    (page,) = pages([row], edges=(20, 30, 520, 900))
    across, _ = rules(page)
    a, b, c, d = np.diff(across)
    assert (a, across[-1], d) == (approx(b), approx(520), approx(inked("xx", 8.5) + 6))
    assert a < c < 30 * 8.5


def test_the_texts_and_rules_of_a_page_reach_the_pdf_in_their_places():

    printed = Print()
    printed.text(40, 70, "Here", 9)
    printed.text(0, 0, "", 9)
    printed.rule((10, 20), (110, 20), 0.75)
    figure = new_figure(200, 100)
    figure.add_artist(printed)
    stream = io.BytesIO()
    save_pages([figure], stream, "A title")
    document = PdfReader(stream)
    content = " ".join(document.pages[0].get_contents().get_data().decode("latin-1").split())
    assert ("40 70 cm" in content, "10 20 m 110 20 l" in content, "0.75 w" in content) == (True, True, True)
    assert (document.metadata.title, document.pages[0].extract_text()) == ("A title", "Here")


def eastward(*legs, lat=0, start=0):
    return Route([(lat, lon) for lon in start + np.cumsum([0, *legs])])


@pytest.mark.parametrize("start", [0, 175])
@pytest.mark.parametrize(
    ("legs", "stretches"),
    [
        ([5, 5], []),
        ([0.41, 9.59], []),
        ([0.39, 9.61], [(0, 1)]),
        ([0.1, 0.1, 0.1, 9.5, 0.1, 0.1], [(0, 3), (4, 6)]),
        ([0.1, 0.1, 0.5, 0.1, 0.1, 9], [(0, 5)]),
        ([5, 0, 5], []),
        ([0.1, 0, 0.1, 9.8], [(0, 3)]),
        ([0.3] * 20 + [4], [(0, 12), (12, 20)]),
        ([0.1, 10] * 7, [(leg, leg + 1) for leg in range(0, 12, 2)]),
        ([0.1, 10] * 6 + [0.1, 0.1], [(12, 14)]),
    ],
)
def test_legs_of_under_sixteen_points_get_charts_of_their_own(start, legs, stretches):
    """Ten degrees take 400 points, so that is under 0.4°. On its own chart, a leg is given twice as much."""
    assert close_ups.crowded_stretches(eastward(*legs, start=start), 400, 300) == stretches


def test_a_leg_is_judged_by_its_length_on_the_mercator_chart():
    """At 60° a leg looks twice as long as at the equator. The whole route is 76° of the equator tall."""
    route = Route([(0, 0), (2, 0), (58.5, 0), (60.5, 0)])
    assert close_ups.crowded_stretches(route, 10, 400) == [(0, 1)]


def test_a_route_that_is_crowded_all_along_gets_six_charts_at_most():
    stretches = close_ups.crowded_stretches(eastward(*[0.01] * 400), 400, 300)
    assert 4 <= len(stretches) <= 6
    assert (stretches[0][0], stretches[-1][1]) == (0, 400)
    assert all(one[1] == other[0] for one, other in itertools.pairwise(stretches))


def printed_pages(plan, **options):
    with pages_of(booklet) as figures:
        reports.write_plan(plan, io.BytesIO(), **options)
    return figures


def printed_on(figure):
    return [pair for artist in figure.artists for pair in boxes(artist)]


CROWDED = Route(
    [Waypoint(30, -40, "Out"), (30.01, -40.01), (30, -40.02), Waypoint(32, -42, "In")], note="Look out. " * 60
)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_page_has_its_heading_and_nothing_on_it_collides(paper):
    figures = printed_pages(
        voyage.plan(CROWDED, speed_kn=6, depart=datetime(2031, 6, 1, tzinfo=UTC)), paper=paper, date=date(2027, 1, 1)
    )
    assert len(figures) >= 3
    for number, figure in enumerate(figures, 1):
        page = shapely.box(0, 0, *figure.get_size_inches() * 72)
        *texts, (title, title_box), (heading, heading_box) = printed_on(figure)
        assert (title, heading.split("  ·  ")[1]) == ("Out to In", f"page {number} of {len(figures)}")
        assert (title_box.bounds[0], page.bounds[2] - heading_box.bounds[2]) == approx((28, 28), abs=3)
        shapes = [title_box, heading_box, *(box for _, box in texts)]
        for axes in figure.axes:
            drawn = Drawn(axes)
            shapes.append(
                shapely.union_all([drawn.frame, *drawn.boxes("graticule-label"), *drawn.boxes("title")]).envelope
            )
            assert drawn.frame.area > page.area / 3
            assert drawn.texts("rose-label")[-1].endswith("(2027)")
            assert {line.get_color() for line in drawn.artists(Line2D, "voyage")} == {"#000000"}
            assert drawn.texts("notes")[0].endswith("GeoNames  ·  Not for navigation")
        assert page.buffer(-25).contains(shapely.union_all(shapes))
        assert len(shapely.STRtree(shapes).query(shapes, "intersects").T) == len(shapes)
    assert printed_on(figures[0])[-1][0].startswith("Overview")
    assert printed_on(figures[-1])[-1][0].startswith("Waypoints 1 to 3 ")
    assert {"1 Out", "2", "3"} <= set(Drawn(figures[-1].axes[0]).texts("waypoint-label"))


def summary_of(pairs):
    return booklet._Booklet(voyage.plan(CROWDED), "A4", None, False, None, Sea()).summary(pairs)


@pytest.mark.parametrize(("count", "shown"), [(8, 8), (9, 8), (40, 8)])
def test_a_long_entry_of_the_summary_is_cut_visibly(count, shown):
    word = "W" * 14
    texts = [text for text, _ in boxes(summary_of([("Note", f"{word} " * count)]))]
    assert (texts.count(word), "…" in texts) == (shown, count > shown)


def test_the_summary_ends_in_lines_to_sign_on_if_there_is_room():
    printed = summary_of([("From", "Here"), ("To", "There")])
    named = dict(boxes(printed))
    assert list(named) == ["From", "Here", "To", "There", "Prepared by", "Checked by", "Date"]
    assert named["From"].bounds[1] == named["Here"].bounds[1] == approx(named["To"].bounds[1] + 16)
    for name, (path, _) in zip(list(named)[4:], printed._rules, strict=True):
        (left, y), (right, _) = path.vertices
        assert 0 < named[name].bounds[1] - y < 4
        assert (left, right) == approx((named["Here"].bounds[0], 297 / 25.4 * 72 - 28))
    assert [len(summary_of([("Name", "Value")] * count)._rules) for count in (23, 24)] == [3, 0]


@pytest.mark.parametrize(
    ("route", "title"),
    [
        (Route([Waypoint(0, 0, "A"), (1, 1), Waypoint(2, 2, "B")], name="Named"), "Named"),
        (Route([Waypoint(0, 0, "A"), Waypoint(1, 1, "Mid"), Waypoint(2, 2, "B")]), "A to B"),
        (Route([Waypoint(0, 0, "WP1"), Waypoint(2, 2, "B")]), "Passage plan"),
        (Route([Waypoint(0, 0, "A"), (2, 2)]), "Passage plan"),
        (Route([(0, 0), Waypoint(2, 2, "B")]), "Passage plan"),
    ],
)
def test_a_plan_is_called_by_its_name_or_its_ends(route, title):
    assert booklet._title_of(route) == title


@pytest.mark.filterwarnings("ignore:.*magnetic pole")
@pytest.mark.parametrize("side", [1, -1])
def test_a_plan_near_a_pole_is_drawn_round_it_without_a_rose(side):
    route = Route([(side * 83, 0), (side * 85, 90)])
    overview, *_ = printed_pages(voyage.plan(route), names=False, land_check=False)
    drawn = Drawn(overview.axes[0])
    assert (drawn.texts("title")[0].split()[0], drawn.parts("rose")) == ("Stereographic", [])
    assert "GeoNames" not in drawn.texts("notes")[0]


def test_a_printed_chart_has_white_water_and_the_summary_stands_clear_of_it():
    overview, *_ = printed_pages(voyage.plan(CROWDED))
    (water,) = Drawn(overview.axes[0]).artists(PathPatch, "water")
    assert water.get_facecolor() == (1, 1, 1, 1)
    charts_right = overview.axes[0].get_position(original=True).x1 * overview.get_figwidth() * 72
    assert 0 < min(box.bounds[0] for _, box in boxes(overview.artists[0])) - charts_right < 10


@pytest.mark.parametrize(("points", "has_a_page"), [(14.5, True), (17.5, False)])
def test_a_leg_gets_a_page_if_it_is_under_sixteen_points_on_the_overview(points, has_a_page):
    """The route is 375 points wide there."""
    figures = printed_pages(voyage.plan(eastward(points / 375, 1 - points / 375, start=-30)))
    assert np.ptp(Drawn(figures[0].axes[0]).points("waypoints")[:, 0]) == approx(375, rel=0.04)
    assert printed_on(figures[-1])[-1][0].startswith("Waypoints 1 to 2") == has_a_page


def test_a_tall_row_goes_to_the_next_page_whole():
    rows = [{"Row": "Short"}] * 18 + [{"Row": "long " * 90}, {"Row": "Short"}]
    first, second = pages(rows)
    assert rules(first)[1][-1] > 30 + 14
    assert [text for text, _ in boxes(second)].count("Short") == 1
