"""The words and the figures of a sea chart."""

import itertools

import pytest
import shapely
from matplotlib.text import Text

from navplot.chart._official import colours
from navplot.chart._scene import palette
from tests.cells import HAVEN, land, thing, water
from tests.chart.sea_chart import FULL, REDUCED, SeaChart

MARKS = (
    thing("BOYLAT", (2000, 2000), OBJNAM="Bar Buoy 2A"),
    thing("BCNLAT", (4000, 2000), OBJNAM="Bar Light 7"),
    thing("LIGHTS", (4000, 2000), LITCHR=1, COLOUR=3, VALNMR=2),
    thing("LIGHTS", (4000, 2000), LITCHR=2, COLOUR=1, HEIGHT=12, VALNMR=9),
    thing("BOYSPP", (6000, 2000), OBJNAM="A buoy that has no number"),
    thing("WRECKS", (2000, 5000), VALSOU=1),
    thing("UWTROC", (4000, 5000), VALSOU=1),
    thing("OBSTRN", (6000, 5000), VALSOU=1),
    thing("WRECKS", (8000, 5000), OBJNAM="U 47"),
    thing("LNDMRK", (8000, 2000), CATLMK=17, CONVIS=1),
)


def test_what_floats_or_is_sunk_has_sloping_letters():
    assert SeaChart(*MARKS).styles("chart-mark-label") == {
        **dict.fromkeys(("“2A”", "Wk", "Rk", "Obstn"), "italic"),
        **dict.fromkeys(("“7” Fl 12m 9M", "Tr"), "normal"),
    }


def test_a_reduced_chart_labels_only_the_lights():
    assert SeaChart(*MARKS, scale=REDUCED).texts("chart-mark-label") == ["“7” Fl 9M"]


def test_of_two_lights_close_together_the_stronger_is_labelled():
    lights = [
        thing("LIGHTS", (x, 4000), LITCHR=2, VALNMR=range_nm) for x, range_nm in ((5000, 3), (5200, 12), (8000, 1))
    ]
    assert SeaChart(*lights).texts("chart-mark-label") == ["Fl 12M", "Fl 1M"]


def test_of_two_clearances_close_together_the_higher_is_written():
    spans = [thing("BRIDGE", [(x, 4000), (x + 100, 4000)], VERCLR=height) for x, height in ((5000, 4), (5100, 18))]
    assert SeaChart(*spans, thing("CBLOHD", [(0, 1000), (900, 1000)])).texts("chart-clearance") == ["↕18 m"]


def test_names_lie_on_what_they_name_and_only_those_of_waters_slope():
    drawn = SeaChart(
        land((1000, 1000, 3000, 3000), OBJNAM="Isle"),
        thing("SEAARE", (5000, 5000, 9000, 7000), OBJNAM="Sound"),
        thing("LNDRGN", (6000, 2000), OBJNAM="Point"),
    )
    assert drawn.styles("chart-name") == {"Isle": "normal", "Point": "normal", "Sound": "italic"}
    assert drawn.middle("Isle") == pytest.approx(drawn.at(2000, 2000), abs=0.5)
    assert drawn.middle("Sound") == pytest.approx(drawn.at(7000, 6000), abs=0.5)
    assert 0 < drawn.box("Point").distance(shapely.Point(drawn.at(6000, 2000))) < 6


def test_a_name_is_left_out_if_it_is_repeated_or_crowded_or_its_area_is_tiny():
    drawn = SeaChart(
        thing("SEAARE", (4000, 3000, 6000, 5000), OBJNAM="Sound"),
        thing("SEAARE", (7000, 6000, 8000, 7000), OBJNAM="Sound"),
        thing("SEAARE", (4700, 4200, 5300, 4900), OBJNAM="Crowded"),
        thing("SEAARE", (1000, 1000, 1200, 1200), OBJNAM="Tiny"),
        thing("SEAARE", (1000, 6000, 1500, 6500), OBJNAM="Small"),
    )
    assert drawn.texts("chart-name") == ["Sound", "Small"]


def test_soundings_that_are_too_shoal_are_black_and_none_is_on_the_frame():
    soundings = shapely.MultiPoint([(3000, 3000, 3.2), (5000, 3000, 3.3), (30, 3000, 25)])
    drawn = SeaChart(water((0, 0, 10_000, 8000), 2), thing("SOUNDG", soundings))
    written = {text.get_text(): text.get_color() for text in drawn.artists(Text, "chart-sounding")}
    assert written == {"3₂": palette.INK, "3₃": colours.SAFE_SOUNDING}
    assert drawn.middle("3₃") == pytest.approx(drawn.at(5000, 3000), abs=0.5)


@pytest.mark.parametrize("scale", [FULL, REDUCED])
def test_no_text_covers_another_or_a_mark(scale):
    field = shapely.MultiPoint([(x, y, 20) for x in range(100, 9999, 70) for y in range(2500, 4000, 70)])
    drawn = SeaChart(*HAVEN, thing("SOUNDG", field), scale=scale)
    texts = [box for gid in ("sounding", "mark-label", "name", "clearance") for box in drawn.boxes(f"chart-{gid}")]
    marks = [shape for gid in ("buoy", "beacon", "light", "wreck") for shape in drawn.fills(f"chart-{gid}").values()]
    assert len(texts) > 60
    assert not any(one.intersects(other) for one, other in itertools.combinations(texts, 2))
    assert not shapely.intersects(shapely.union_all(marks), texts).any()
