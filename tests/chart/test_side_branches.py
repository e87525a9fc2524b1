"""The parts of charts that only some voyages reach: the far south, the very small, and the crowded."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from navplot import InputError, NavplotWarning, NoAnswerError, chart, current, rhumb, voyage
from navplot.voyage import Route, Waypoint


def plot(voyages=(), **options):
    return chart.plot(voyages, land_check=False, coast=False, **options)


def texts(drawn, gid):
    return [artist.get_text() for artist in drawn.axes.texts if artist.get_gid() == gid]


@pytest.mark.parametrize("side", [1, -1])
def test_a_voyage_round_either_pole_gets_that_cap(side):
    area = plot(Route([(side * 70, lon) for lon in (0, 100, -160)]), projection="stereographic").area
    assert (area.width, sorted([side * area.south, side * area.north])[1]) == (360, 90)
    assert 60 < min(side * area.south, side * area.north) < 70


def test_a_chart_of_a_few_boat_lengths_is_labelled_in_hundredths_of_a_minute():
    labels = texts(plot(area=(-10.001, -20.001, -10, -20)), "graticule-label")
    assert {"10°00.02′S", "20°00.04′W"} <= set(labels)


def test_a_voyage_that_runs_off_the_chart_is_named():
    with pytest.warns(NavplotWarning, match="part of “Away” lies outside"):
        plot(Route([(0, 0), (9, 0)], name="Away"), area=(-1, -1, 1, 1))


def test_a_rose_outside_the_model_says_why_it_has_no_variation():
    with pytest.warns(NavplotWarning, match="rose shows no variation"):
        plot(Route([(0, -30), (1, -30)]), date=date(1500, 1, 1))


def test_a_long_leg_table_says_how_many_it_leaves_out():
    route = Route([(row / 10, -30) for row in range(65)])
    with pytest.warns(NavplotWarning, match="leaves out 5"):
        plot(voyage.plan(route), leg_table=True)


def test_a_track_of_years_is_marked_with_them():
    start = datetime(2020, 1, 1, tzinfo=UTC)
    points = [Waypoint(0, -40 + step / 10, time=start + timedelta(days=10 * step)) for step in range(110)]
    labels = texts(plot(Route(points, is_track=True)), "time-label")
    assert labels
    assert {label.split()[-1] for label in labels} <= {"2020", "2021", "2022"}


def test_the_arrowheads_of_a_triangle_point_along_its_sides():
    drawn = chart.triangle(current.solve(heading=0, speed_kn=5, set=270, drift_kn=2, leeway=0))
    ahead = []
    for line in drawn.axes.lines:
        points = line.get_xydata()
        parts = [part[~np.isnan(part[:, 0])] for part in np.split(points, np.flatnonzero(np.isnan(points[:, 0])))]
        if line.get_gid() in ("border", "legend") or len(parts) < 2:
            continue
        side, *heads = parts
        ahead += [(tip - barb) @ (side[-1] - side[0]) > 0 for barb, tip, _ in heads]
    assert ahead == [True] * (1 + 2 + 3)  # Through the water, over the ground, and the stream.


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: chart.plot([(1, 2)]), InputError, "make a Route"),
        (lambda: chart.triangle([]), InputError, "no triangle"),
        (lambda: chart.sheet((80, 0, 90, 10)), InputError, "infinitely far"),
        (lambda: chart.construction(rhumb.between(0, 0, 1, 1)), InputError, "rhumb.solve"),
        (lambda: chart.construction(rhumb.solve(0, 0, course=0, distance_nm=0)), NoAnswerError, "no length"),
        (lambda: chart.construction(rhumb.solve(0, 0, course=270, dlon=-700)), NoAnswerError, "twice"),
        (lambda: chart.plot(voyage.fix_by_marks(bearings=["045R", "090R"], runs_nm=[1])), InputError, "no position"),
    ],
)
def test_what_cannot_be_drawn_is_refused(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
