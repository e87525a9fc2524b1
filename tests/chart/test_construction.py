"""Möllinger's graphical solutions: each letter, arc and measure of his figure."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from matplotlib.figure import Figure
from pytest import approx

from navplot import InputError, NoAnswerError, chart, rhumb
from tests.chart.drawn import Drawn, bearing

# One leg, as each of the six problems gives it. Its distance is 600 / cos 60°.
DLON = float(np.degrees(np.tan(np.radians(60)) * np.diff(np.arcsinh(np.tan(np.radians([44, 54]))))[0]))
PROBLEMS = {
    1: {"course": 60, "distance_nm": 1200},
    2: {"course": 60, "dlat": 10},
    3: {"distance_nm": 1200, "dlat": 10},
    4: {"dlat": 10, "dlon": DLON},
    5: {"course": 60, "dlon": DLON},
    6: {"distance_nm": 1200, "dlon": DLON},
}


def panel_of(answer, leg):
    return Drawn.of(chart.construction(replace(answer, solutions=(leg,))))


def constructed(lat=44, earth="sphere", **given):
    """Return the construction of the solution that ends farthest north."""
    answer = rhumb.solve(lat, -50, **given, earth=earth)
    return panel_of(answer, max(answer.solutions, key=lambda leg: round(leg.end_lat, 6)))


def length(line):
    return np.hypot(*(line[-1] - line[0]))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_letter_stands_at_its_point_and_the_dividers_take_what_is_given(problem):
    drawn = constructed(**PROBLEMS[problem])
    left, bottom, right, top = drawn.frame.bounds
    start, end = drawn.place([44, 54], [-50, -50 + DLON])
    minute = (end[0] - start[0]) / DLON / 60
    laid_off = start + minute * np.array([600 * 3**0.5, 600])
    places = {"P": start, "Q": end, "R": (start[0], end[1]), "q": laid_off, "r": (start[0], laid_off[1])}
    places |= {
        "A": (left, bottom),
        "B": (right, bottom),
        "D": (right, top),
        "P′": (right, start[1]),
        "R′": (right, end[1]),
    }
    guides = [(start, places["P′"]), (places["R"], places["R′"])]
    if problem >= 5:
        places |= {"S": (end[0], bottom), "T": (end[0], top)}
        guides.append((places["S"], places["T"]))
    assert {letter for letter in drawn.texts("letter") if not letter[-1].isdigit()} == {*places, "ζ"}
    for letter, place in places.items():
        assert drawn.box(letter).distance(shapely.Point(place)) < 17, letter
    assert np.array(drawn.parts("guides")) == approx(np.array(guides))
    assert drawn.points("triangle-Prq") == approx(np.array([places[letter] for letter in "PrqP"]))
    assert drawn.points("scale-BD") == approx(np.array([places["P′"], places["R′"]]))
    taken = minute * (1200 if "distance_nm" in PROBLEMS[problem] else 600)
    assert drawn.points("scale-AB") == approx(np.array([(right - taken, bottom), (right, bottom)]))

    angle, arm = drawn.parts("course-angle")
    assert (bearing(start, angle[[0, -1]]) + 1e-9) % 360 == approx([0, 60], abs=1e-6)
    assert (arm[0], arm[1, 0]) == (approx(start), approx(start[0]))
    assert arm[1, 1] > angle[0, 1] > start[1] + 10
    assert 0 < bearing(start, drawn.middle("ζ")) < 60
    assert drawn.box("ζ").distance(shapely.Point(start)) < 35
    for arc in drawn.parts("compass-arc"):
        assert np.hypot(*(arc - start).T) == approx(length([start, laid_off if problem == 3 else end]))
        assert bearing(start, arc[[0, -1]]).mean() == approx(60)
        assert 50 < length(arc) < 130

    steps, on_the_chart, from_ab, *_ = drawn.texts("legend")
    openings = (
        "Lay off ζ and Pq",
        "Lay off ζ and Pr",
        "Lay off Pr",
        "Join P and Q",
        "Lay off ζ to meet",
        "An arc about P",
    )
    assert steps.startswith(openings[problem - 1])
    assert ("10°00.0′N" in on_the_chart, from_ab) == (True, "From AB: Pq = 1200.0 NM, Pr = 600.0 NM")


@pytest.mark.parametrize(
    ("lat", "distance_nm", "dlon"), [(44, 1400, 31.5), (-44, 1400, -31.5), (10, 2000, 20), (60, 900, 25)]
)
def test_the_trials_lie_on_the_meridian_of_q_and_close_in_on_it(lat, distance_nm, dlon):
    answer = rhumb.solve(lat, -50, distance_nm=distance_nm, dlon=dlon, earth="sphere")
    assert len(answer.solutions) == 2
    for leg in answer.solutions:
        drawn = panel_of(answer, leg)
        stated = [int(miles) for miles in re.findall(r"gives (\d+)", drawn.texts("legend")[-1])]
        lines, arcs = drawn.parts("trial")[::2], drawn.parts("trial")[1::2]
        assert 1 <= len(stated) == len(lines) <= 3
        assert drawn.texts("legend")[-1].startswith("Trials: Q1 gives")
        for number, (line, arc, miles) in enumerate(zip(lines, arcs, stated, strict=True), 1):
            end_lat, end_lon = drawn.position(line[-1])
            assert end_lon == approx(-50 + dlon)
            course = np.arctan2(np.radians(dlon), np.diff(np.arcsinh(np.tan(np.radians([lat, end_lat]))))[0])
            assert miles == approx(60 * (end_lat - lat) / np.cos(course), abs=0.51)
            assert np.hypot(*(arc - line[0]).T) == approx(length(line))
            assert shapely.LineString(arc).distance(shapely.Point(line[-1])) < 0.1
            assert drawn.box(f"Q{number}").distance(shapely.Point(line[-1])) < 32
        misses = [abs(drawn.position(line[-1])[0] - leg.end_lat) for line in lines]
        assert misses == sorted(misses, reverse=True)
        assert min(abs(miles - distance_nm) for miles in stated) > 0.002 * distance_nm - 0.5


def test_the_first_trial_takes_the_distance_from_the_side_scale_abreast_of_p():
    drawn = constructed(**PROBLEMS[6])
    start, end = drawn.place([44, 54], [-50, -50 + DLON])
    minute = (end[0] - start[0]) / DLON / 60
    first, _, second, *_ = drawn.parts("trial")
    assert length(first) == approx(1200 * minute / np.cos(np.radians(44)))
    assert second[-1] == approx(first[-1] + 0.6 * (end - first[-1]))


@pytest.mark.parametrize("given", [{"distance_nm": 600, "dlon": 0}, {"lat": 0, "distance_nm": 600, "dlon": 10}])
def test_along_a_meridian_or_the_equator_there_is_nothing_to_try(given):
    assert not constructed(**given).parts("trial")


def test_on_the_ellipsoid_the_distance_is_still_laid_off_a_minute_to_the_mile():
    drawn = constructed(lat=0, earth="wgs84", course=90, distance_nm=600)
    ten_degrees = length(drawn.place([0, 0], [-50, -40]))
    assert length(drawn.points("triangle-Prq")[1:3]) == approx(ten_degrees)


def test_each_solution_has_a_panel_of_its_own_two_to_a_row():
    def panels(**given):
        figure = chart.construction(rhumb.solve(44, -50, **given, earth="sphere")).figure
        return [Drawn(axes) for axes in figure.axes]

    (one,) = panels(**PROBLEMS[1])
    first, second = panels(**PROBLEMS[3])
    assert (one.page.bounds[2:], first.page.bounds[2:]) == (approx((560, 500)), approx((1120, 500)))
    assert [drawn.texts("title")[0][-9:] for drawn in (first, second)] == [" (1 of 2)", " (2 of 2)"]
    assert one.texts("title")[0].startswith("Problem 1") and "(" not in one.texts("title")[0]
    assert first.frame.bounds == approx(np.subtract(second.frame.bounds, (560, 0, 560, 0)))


def test_three_panels_fill_two_rows_without_touching():
    panels = chart._figures.construction._new_panels(3)
    boxes = [shapely.box(*axes.get_position().extents) for axes in panels]
    assert panels[0].figure.get_size_inches() * 72 == approx((1120, 1000))
    assert [box.centroid.coords[0] for box in boxes] == [
        approx((0.25, 0.75)),
        approx((0.75, 0.75)),
        approx((0.25, 0.25)),
    ]
    assert all(0.23 < box.area < 0.25 for box in boxes)
    assert all(one.intersection(other).area == 0 for one, other in itertools.combinations(boxes, 2))


def test_the_callers_axes_must_be_one_for_each_solution():
    axes = Figure().add_subplot()
    assert chart.construction(rhumb.solve(44, -50, **PROBLEMS[1]), ax=axes).axes is axes
    with pytest.raises(InputError, match="2 solutions, and needs as many axes, not 1"):
        chart.construction(rhumb.solve(44, -50, **PROBLEMS[3]), ax=axes)


@pytest.mark.parametrize(("lat", "dlat"), [(80, 10), (-90, 10)])
def test_a_leg_that_touches_a_pole_is_refused(lat, dlat):
    with pytest.raises(NoAnswerError, match="touches the pole"):
        constructed(lat=lat, course=0, dlat=dlat)
    assert constructed(lat=lat * 0.99, course=0, dlat=dlat).parts("triangle-PRQ")
