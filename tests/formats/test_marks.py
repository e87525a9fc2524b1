"""Whether marks are a route, and whether their times are a schedule."""

import io
import random
from datetime import timedelta

import pytest

from navplot import voyage
from navplot.formats import read_contents, read_route, write_route
from tests.formats.passage import at


def gpx(tag, places, minutes=None):
    times = [f"<time>{at(minute).isoformat()}</time>" for minute in minutes or ()] or [""] * len(places)
    points = "".join(
        f'<{tag} lat="{lat}" lon="{lon}">{time}</{tag}>' for (lat, lon), time in zip(places, times, strict=True)
    )
    return (f"<gpx><rte>{points}</rte></gpx>" if tag == "rtept" else f"<gpx>{points}</gpx>").encode()


# Six miles apart.
PLACES = [(49.5, -6), (49.4, -6), (49.3, -6)]


@pytest.mark.parametrize(
    ("minutes", "is_schedule"),
    [
        ([0, 60, 150], True),
        ([0, 7, 14], True),
        ([0, 4, 120], False),
        ([0, 0, 0], False),
        ([0, 120, 60], False),
        ([0, 1000, 2000], False),
    ],
)
def test_the_times_of_route_points(minutes, is_schedule):
    route = read_route(gpx("rtept", PLACES, minutes))
    assert [point.time for point in route] == [at(minute) if is_schedule else None for minute in minutes]


@pytest.mark.parametrize(("minutes", "written"), [([0, 60, 120], "T13:00"), ([0, 0, 0], "T10:00")])
def test_a_schedule_follows_the_plan_and_times_of_making_stay(warned, minutes, written):
    plan, _ = warned(voyage.plan, read_route(gpx("rtept", PLACES, minutes)), depart=at(180), speed_kn=6)
    stream = io.BytesIO()
    write_route(plan, stream, format="gpx")
    assert stream.getvalue().decode().split("<time>")[1].startswith(f"2026-06-01{written}")


def kml(minutes, line=True):
    marks = "".join(
        f"<Placemark><name>M</name><TimeStamp><when>{at(minute).isoformat()}</when></TimeStamp>"
        f"<Point><coordinates>{lon},{lat}</coordinates></Point></Placemark>"
        for (lat, lon), minute in zip(PLACES, minutes, strict=True)
    )
    coordinates = " ".join(f"{lon},{lat}" for lat, lon in PLACES)
    joined = f"<Placemark><LineString><coordinates>{coordinates}</coordinates></LineString></Placemark>"
    return f"<kml>{marks}{joined if line else ''}</kml>".encode()


@pytest.mark.parametrize("line", [True, False])
def test_marks_that_were_saved_one_after_another(line):
    saved = read_contents(kml([0, 1, 3], line))
    assert (voyage.plan(saved.routes[0]).duration, len(saved.warnings)) == (None, 0 if line else 1)
    assert "the times at which the marks were saved" in saved.passed_over[0]
    assert voyage.plan(read_route(kml([0, 60, 120], line))).duration == timedelta(hours=2)


@pytest.mark.parametrize("seed", range(20))
def test_a_coasts_marks_in_the_order_of_their_names_are_doubted(seed):
    places = [(50 + step / 7, -6 + step % 3 / 9) for step in range(18)]
    assert read_contents(gpx("wpt", places)).warnings == ()
    random.Random(seed).shuffle(places)
    assert "loose marks" in read_contents(gpx("wpt", places)).warnings[0]


def test_marks_that_go_round_and_round_are_doubted():
    corners = [(50, -6), (50, -5), (51, -5), (51, -6)]
    places = [(lat + lap / 90, lon) for lap in range(4) for lat, lon in corners]
    assert "loose marks" in read_contents(gpx("wpt", places)).warnings[0]


def test_a_way_out_and_home_is_not_doubted():
    out = [(50 + step / 7, -6) for step in range(9)]
    assert read_contents(gpx("wpt", out + [(lat, -5.99) for lat, _ in out[::-1]])).warnings == ()
