"""Against 50-digit arithmetic."""

import numpy as np
import pytest

import navplot
from navplot import Earth, rhumb
from tests.reference import NM, Reference, hard_legs, mp, worst_errors_nm

WGS84 = Reference()


@pytest.mark.parametrize("limit", [85, 89.999999])
def test_between_and_destination_hold_nanometres(limit):
    worst = worst_errors_nm(rhumb, WGS84, hard_legs(300, 1, limit))
    assert worst["distance"] < 25
    assert worst["sideways"] < 50
    assert worst["position"] < 50


def test_the_flattest_earth_allowed_is_as_accurate():
    worst = worst_errors_nm(rhumb, Reference("6378137", "50"), hard_legs(60, 2), navplot.Earth("flat", 6378137, 1 / 50))
    assert worst["distance"] < 25
    assert worst["position"] < 50


def miss_nm(leg):
    """How far the leg's own course and distance lead from its own end, by the reference."""
    lat, dlon = WGS84.destination(leg.start_lat, leg.course, mp.mpf(leg.distance_nm) * NM)
    return WGS84.gap_m(lat, leg.start_lon + dlon, leg.end_lat, leg.end_lon) * 1e9


def test_the_other_four_problems_hold_nanometres():
    for lat, lon, end_lat, end_lon in zip(*hard_legs(60, 3), strict=True):
        leg = rhumb.between(lat, lon, end_lat, end_lon)
        found = [
            rhumb.by_course_and_latitude(lat, lon, leg.course, end_lat),
            *rhumb.by_distance_and_latitude(lat, lon, leg.distance_nm, end_lat),
            rhumb.by_course_and_longitude(lat, lon, leg.course, leg.dlon),
            *rhumb.by_distance_and_longitude(lat, lon, leg.distance_nm, leg.dlon),
        ]
        in_range = [
            each for each in found if each.distance_nm > 0 and abs(each.end_lat) <= 85.001 and abs(each.dlon) <= 180
        ]
        assert in_range or leg.distance_nm == 0
        assert all(miss_nm(each) < 50 for each in in_range)


def test_meridional_parts_and_their_inverse():
    lat = np.concatenate([np.linspace(-89.9, 89.9, 61), [1e-12, 89.999999]])
    expected = [float(WGS84.isometric(mp.radians(value)) * 10800 / mp.pi) for value in lat]
    assert navplot.meridional_parts(lat) == pytest.approx(expected, rel=1e-15, abs=0)
    assert navplot.latitude_from_meridional_parts(expected) == pytest.approx(lat, rel=1e-15, abs=0)
    assert navplot.meridional_parts([-90, 90]).tolist() == [-np.inf, np.inf]


@pytest.mark.parametrize(
    ("inverse_flattening", "lat", "dlon"),
    [("298.257223563", 0, 98.907), ("298.257223563", -1e-6, -98.908), ("50", 0, 97.4), ("50", 0.002, 97.42)],
)
def test_an_ellipsoid_can_give_problem_6_six_answers(inverse_flattening, lat, dlon):
    reference, earth = Reference("6378137", inverse_flattening), Earth("test", 6378137, 1 / float(inverse_flattening))
    ends = np.linspace(-70, 70, 141) + 0.01
    lengths = np.array([float(reference.across(lat, end, dlon)[1]) for end in ends])
    turns = lengths[1:-1][np.diff(np.diff(lengths) > 0)]
    metres = (turns[::2].min() + turns[1::2].max()) / 2  # Under the three crests, and over the two dips.
    crossings = ends[:-1][np.diff(lengths > metres)]
    found = rhumb.solve(lat, 0, distance_nm=metres / NM, dlon=dlon, earth=earth).solutions
    assert len(crossings) == 6
    assert sorted(leg.end_lat for leg in found) == pytest.approx(crossings + 0.5, abs=0.5)
    assert [float(reference.across(lat, leg.end_lat, dlon)[1]) for leg in found] == pytest.approx(
        [metres] * 6, abs=1e-7
    )
    # Elsewhere in the window there are four legs as ever, and along the equator one answer, not two.
    assert len(rhumb.by_distance_and_longitude(lat, 0, 5000, dlon, earth=earth)) == 4
    along = rhumb.solve(0, 0, distance_nm=rhumb.between(0, 0, 0, dlon, earth=earth).distance_nm, dlon=dlon, earth=earth)
    assert sum(abs(leg.end_lat) < 1 for leg in along.solutions) == 1
