"""Placing labels on an empty map, which reaches from (100, 100) to (400, 300) on its page."""

import numpy as np
import pytest
import shapely
from pytest import approx

from navplot.chart._scene.labels import Label, Labels
from tests.chart.drawn import Flat, bearing

MIDDLE = (250, 200)


class Sheet(Flat):
    """Takes every place in points on the page."""

    def __init__(self):
        super().__init__()
        self.labels = Labels(self.canvas)

    def put(self, text, *places, size=10, angle=0, **options):
        """Offer one text at several places, and return whether it was drawn."""
        return self.labels.place([[Label(self.on_map(at), text, size, angle)] for at in places], "label", **options)

    def near(self, text, place=MIDDLE, **options):
        return self.labels.near(self.on_map(place), text, "label", 10, **options)

    def along(self, *line, above="090°", below="12 NM", **options):
        return self.labels.along(self.on_map(line), above, below, "label", **options)

    def block(self, low, high):
        self.labels.avoid_box(self.on_map(low), self.on_map(high))

    def shore(self, *line):
        self.labels.coast[self.labels.cells_of(self.on_map(line))] = True

    def is_taken(self, place, size=0):
        return self.labels.is_taken(self.on_map(place), size)


@pytest.fixture
def sheet():
    return Sheet()


def test_a_line_takes_every_cell_that_it_passes_and_none_across_a_break(sheet):
    sheet.labels.avoid_line(sheet.on_map([(110, 150.7), (200, 150.7), (np.nan, np.nan), (300, 150.7), (300, 280)]))
    assert all(sheet.is_taken((x, 150.7)) for x in np.arange(110, 198, 0.5))
    assert all(sheet.is_taken((300, y)) for y in np.arange(151, 278, 0.5))
    assert not any(map(sheet.is_taken, [(250, 150.7), (150, 153), (150, 148), (297, 200), (303, 200), (107, 150.7)]))


def test_a_box_takes_its_edges_and_no_more(sheet):
    sheet.block((200, 150), (260, 180))
    assert all(map(sheet.is_taken, [(200, 150), (260, 180), (200, 180), (260, 150)]))
    assert not any(map(sheet.is_taken, [(198.4, 160), (261.6, 160), (230, 148.4), (230, 181.6)]))


def test_a_symbol_takes_a_square_of_its_size(sheet):
    sheet.labels.avoid_symbols(sheet.on_map([MIDDLE, (np.nan, np.nan)]), 6)
    assert all(sheet.is_taken(np.add(MIDDLE, (x, y))) for x in (-3, -1.5, 0, 1.5, 3) for y in (-3, -1.5, 0, 1.5, 3))
    assert not any(sheet.is_taken(np.add(MIDDLE, offset)) for offset in [(4.6, 0), (-4.6, 0), (0, 4.6), (0, -4.6)])
    assert (sheet.is_taken((256, 200), size=2), sheet.is_taken((256, 200), size=8)) == (False, True)


def test_the_far_corner_of_the_map_has_cells_of_its_own(sheet):
    sheet.block((399.9, 299.9), (400, 300))
    assert not sheet.is_taken((397.5, 297.5))
    assert sheet.is_taken((400, 300))


@pytest.mark.parametrize("way", [(1, 0), (-1, 0), (0, 1), (0, -1)])
@pytest.mark.parametrize("inside", [True, False])
def test_two_labels_come_close_but_never_touch(sheet, way, inside):
    assert sheet.put("HHH", MIDDLE, inside=inside)
    assert sheet.put("EEE", *(MIDDLE + step * np.array(way) for step in np.arange(0, 50, 0.25)), inside=inside)
    assert 2 < sheet.box("HHH").distance(sheet.box("EEE")) < 7


@pytest.mark.parametrize("way", [(1, 0), (-1, 0), (0, 1), (0, -1)])
def test_a_label_comes_close_to_the_frame_but_stays_inside(sheet, way):
    assert sheet.put("HHH", *(MIDDLE + step * np.array(way) for step in np.arange(160, 0, -0.25)))
    frame = shapely.box(100, 100, 400, 300)
    assert frame.contains(sheet.box("HHH"))
    assert 2.5 < frame.boundary.distance(sheet.box("HHH")) < 4.5


def test_a_label_in_the_margin_takes_no_room_on_the_map(sheet):
    assert not sheet.put("Out", (60, 200))
    sheet.block((100, 100), (110, 150))
    assert sheet.put("Out", (60, 120), inside=False)
    assert sheet.put("Up", (60, 200), inside=False)
    assert not sheet.is_taken((100, 200))


def test_a_slanting_label_takes_only_the_room_that_it_covers(sheet):
    assert sheet.put("H" * 10, MIDDLE, angle=45)
    assert (sheet.is_taken((275, 225)), sheet.is_taken((275, 175))) == (True, False)


def test_a_bold_label_takes_more_room():
    def fits_in_a_slot(**style):
        sheet = Sheet()
        sheet.block((100, 100), (206, 300))
        sheet.block((294, 100), (400, 300))
        return sheet.put("H" * 10, MIDDLE, **style)

    assert (fits_in_a_slot(), fits_in_a_slot(weight="bold")) == (True, False)


def test_a_label_leaves_the_coast_for_one_of_its_next_three_places():
    def placed(on_the_coast):
        sheet = Sheet()
        sheet.shore((100, 200), (400, 200))
        sheet.put("Cape", *((150 + 10 * number, 200) for number in range(on_the_coast)), (250, 250))
        return tuple(sheet.middle("Cape").round()), sheet.text("Cape").get_bbox_patch() is not None

    assert placed(on_the_coast=3) == ((250, 250), False)
    assert placed(on_the_coast=4) == ((150, 200), True)


def test_a_waters_name_lies_wholly_on_the_water(sheet):
    sheet.shore((250, 100), (250, 300))
    sheet.labels.is_water = lambda place: place[0] > sheet.on_map(MIDDLE)[0]
    assert not sheet.put("Bay", (150, 200), (255, 200), afloat=True)
    assert sheet.put("Bay", (150, 200), (255, 200), (300, 200), afloat=True)
    assert sheet.middle("Bay") == approx((300, 200), abs=0.5)


def test_without_a_coast_all_is_water(sheet):
    assert sheet.put("Bay", MIDDLE, afloat=True)


@pytest.mark.parametrize("degrees", range(0, 360, 45))
def test_a_label_beside_a_place_keeps_its_gap_in_that_direction(sheet, degrees):
    label = sheet.labels.beside(sheet.on_map(MIDDLE), "HHH", 10, np.radians(degrees), gap=20)
    sheet.labels.place([[label]], "label")
    place, nearest = shapely.shortest_line(shapely.Point(MIDDLE), sheet.box("HHH")).coords
    assert 21 < np.hypot(*np.subtract(nearest, place)) < 23.5
    assert np.cos(np.radians(bearing(place, nearest) - (90 - degrees))) > 0.999


def test_labels_take_the_corners_round_a_place_in_the_cartographers_order(sheet):
    for text in "ABCD":
        assert sheet.near(text, gaps=(6,))
    sides = [tuple(np.sign(sheet.middle(text) - MIDDLE)) for text in "ABCD"]
    assert sides == [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    assert not sheet.parts("leader")


@pytest.mark.parametrize(
    ("low", "high"),
    [((250, 193), (400, 207)), ((100, 193), (250, 207)), ((243, 200), (257, 300)), ((243, 100), (257, 200))],
)
def test_a_label_finds_a_slot_to_any_side(sheet, low, high):
    sheet.block(np.subtract(low, 1), np.add(high, 1))
    sheet.labels.taken = ~sheet.labels.taken
    assert sheet.near("H", gaps=(11,))
    assert shapely.box(*low, *high).contains(sheet.box("H"))


def test_a_place_off_the_map_or_without_room_gets_no_label(sheet):
    assert not sheet.near("Off", (np.nan, np.nan))
    sheet.block((200, 150), (300, 250))
    assert not sheet.near("Shut in")
    assert not sheet.texts("label")


def test_a_label_is_not_put_nearer_to_a_rival(sheet):
    assert sheet.near("Own", rivals=sheet.on_map([MIDDLE, (285, 207)]))
    own, rival = (sheet.box("Own").distance(shapely.Point(place)) for place in (MIDDLE, (285, 207)))
    assert own < rival
    assert sheet.middle("Own")[1] < 200


def test_a_rival_that_is_farther_than_the_place_does_not_move_a_label(sheet):
    assert sheet.near("Own", rivals=sheet.on_map([(290, 207), (268, 222)]))
    assert (sheet.middle("Own") > MIDDLE).all()


def test_a_far_label_has_a_leader_from_its_place(sheet):
    assert sheet.near("Far", gaps=(30,))
    ((start, end),) = sheet.parts("leader")
    assert start == approx(MIDDLE)
    assert sheet.box("Far").distance(shapely.Point(end)) < 4
    assert sheet.is_taken((start + end) / 2, size=2)


@pytest.mark.parametrize("options", [{"gaps": (30,), "leader": False}, {"gaps": (14,)}])
def test_a_near_label_has_no_leader_nor_one_that_wants_none(sheet, options):
    assert sheet.near("Name", **options)
    assert not sheet.parts("leader")


def test_a_leader_crosses_no_other_label(sheet):
    sheet.put("X", (272, 210))
    assert sheet.near("Far", gaps=(50,))
    assert not sheet.line("leader").intersects(sheet.box("X"))


@pytest.mark.parametrize("course", [0, 30, 90, 135, 180, 250, 270, 315])
def test_a_legs_labels_lie_along_its_middle_with_the_first_above(sheet, course):
    way = np.array([np.sin(np.radians(course)), np.cos(np.radians(course))])
    assert sheet.along(*(MIDDLE + run * way for run in (-80, -70, 10, 80)))
    turned = np.radians(sheet.text("090°").get_rotation())
    reading = np.array([np.cos(turned), np.sin(turned)])
    assert abs(reading @ way) == approx(1)
    assert reading[0] > -1e-9
    up = np.array([-reading[1], reading[0]])
    above, below = (sheet.middle(text) - MIDDLE for text in ("090°", "12 NM"))
    assert (above @ reading, below @ reading) == approx((0, 0), abs=1e-6)
    assert 4 < above @ up == approx(-below @ up, abs=0.3)
    assert above @ up < 9


@pytest.mark.parametrize("side", [1, -1])
def test_both_labels_go_to_the_free_side_of_a_leg_in_the_same_order(sheet, side):
    sheet.block(*sorted([(100, 200), (400, 200 - 50 * side)], key=lambda corner: corner[0]))
    sheet.block((100, min(200, 200 - 50 * side)), (400, max(200, 200 - 50 * side)))
    assert sheet.along((150, 200), (350, 200))
    first, second = (sheet.middle(text)[1] - 200 for text in ("090°", "12 NM"))
    assert first > second
    assert 4 < side * first < 20 and 4 < side * second < 20


@pytest.mark.parametrize("free", [(180, 232), (208, 252), (248, 292), (268, 320)])
def test_labels_slide_along_their_leg_to_where_there_is_room(sheet, free):
    sheet.block((100, 100), (free[0], 300))
    sheet.block((free[1], 100), (400, 300))
    assert sheet.along((150, 200), (350, 200))
    assert free[0] < sheet.middle("090°")[0] < free[1]


def test_a_leg_shorter_than_its_label_gets_one_only_if_squeezed(sheet):
    assert not sheet.along((240, 200), (262, 200))
    assert not sheet.along(MIDDLE, MIDDLE, squeeze=True)
    assert sheet.along((240, 200), (262, 200), squeeze=True)
    assert sheet.texts("label") == ["090° 12 NM"]
    assert sheet.box("090° 12 NM").distance(shapely.Point(251, 200)) < 8


def test_a_leg_just_longer_than_its_label_gets_one_and_an_empty_text_none(sheet):
    assert sheet.along((236, 200), (264, 200), above="", below="12 NM")
    assert sheet.texts("label") == ["12 NM"]
