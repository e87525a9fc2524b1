"""Examination questions in the sailings, typed as they were set, and questions of our own that are like them.

Two are from the US Coast Guard's examinations for deck officers: the mid-latitude sailing from 20°N 107°30′W, and the
Mercator sailing of 2022 miles on 241°T. The other questions with a printed answer are published ones too, but their
source was not recorded. Every question that is checked against pyproj or a formula is our own.
"""

import cmath
import json
import math
import random

import pyproj
import pytest
from pytest import approx

from navplot import NoAnswerError, great_circle, lookout, notation, rhumb, voyage
from navplot.cli import main

GEOD = pyproj.Geod(ellps="WGS84")


@pytest.fixture
def solved(capsys):
    def run(**options):
        words = [word for name, value in options.items() for word in (f"--{name.strip('_').replace('_', '-')}", value)]
        assert main(["solve", *words, "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)["solutions"]

    return run


def test_the_sailings(solved):
    (leg,) = solved(from_="LAT 20°00'N, LONG 107°30'W", to="LAT 24°40'N, LONG 112°30 W", method="mid-latitude")
    assert (round(leg["course"], 1), round(leg["distance_nm"])) == (315.3, 394)
    (leg,) = solved(from_="LAT 37°36'N, LONG 123°00'W", course="241°T", distance="2022 miles", method="mercator")
    assert leg["end_lon"] * 60 == approx(-156 * 60 - 51.7, abs=0.15)
    (leg,) = solved(from_="10˚ 20.0’ N 060˚ 20.0’E", course="155˚", distance="300 M", method="mercator")
    assert notation.format_latitude(leg["end_lat"]) == "05°48.1′N"
    (leg,) = solved(dlat="289.4' N", departure="203.2 W")
    assert (leg["course"], leg["distance_nm"]) == approx((324.9, 353.6), abs=0.05)
    (leg,) = solved(course="248 T", distance="1,936 nm")
    assert (leg["dlat"] * 60, leg["departure_nm"]) == approx((-725.2, -1795.1), abs=0.1)


@pytest.mark.parametrize(
    ("given", "answers"),
    [
        ({"distance": "5", "departure": "3W"}, [(323.1301, 5), (216.8699, 5)]),
        ({"distance": "5", "dlat": "4'S"}, [(143.1301, 5), (216.8699, 5)]),
        ({"course": "210", "departure": "3"}, [(210, 6)]),
        ({"course": "300", "dlat": "3'N"}, [(300, 6)]),
        ({"from_": "60S", "dlon": "2W"}, [(270, 60)]),
    ],
)
def test_the_plane_triangle(solved, given, answers):
    assert [(leg["course"], leg["distance_nm"]) for leg in solved(**given)] == [approx(answer) for answer in answers]


def test_parallel_sailing_and_a_departure_from_a_position(solved):
    assert solved(departure="60E", dlon="2E")[0]["mid_lat"] == approx(60)
    assert solved(from_="60N", departure="60W")[0]["dlon"] == approx(-2)
    assert solved(from_="60N,10E", departure="60W", earth="sphere")[0]["end_lon"] == approx(8)
    (leg,) = solved(from_="40N,10W", departure="120W", to_lat="39N")
    assert (leg["end_lat"], leg["departure_nm"]) == approx((39, -120))
    for given in ({"course": 45, "departure_nm": -3}, {"distance_nm": 2, "dlat": 1}, {"departure_nm": 61, "dlon": 1}):
        with pytest.raises(NoAnswerError):
            rhumb.plane_sailing(**given)


@pytest.mark.parametrize("ends", [(35, 140, 37, -123), (-34, 18, -35, -56), (10, -170, -40, 150)])
def test_a_great_circle_cuts_its_meridians_where_pyproj_has_it(ends):
    circle = great_circle.between(*ends)
    course, _, metres = GEOD.inv(ends[1], ends[0], ends[3], ends[2])
    for share in (0, 0.3, 0.9, 1):
        lon, lat, back = GEOD.fwd(ends[1], ends[0], course, share * metres)
        assert great_circle.at_meridian(circle, lon) == approx(
            (lat, (back + 180) % 360, share * metres / 1852), abs=1e-6
        )
    assert math.isnan(great_circle.at_meridian(circle, lon + 180)[0])


def test_composite_sailing_by_napiers_rules(navplot):
    found = navplot(
        "solve --from 30N,140E --to 30N,100W --limit-lat 45 --meridian 160W --earth sphere --format json"
    ).json
    arc, dlon = math.acos(0.5 / math.sqrt(0.5)), math.acos(math.tan(math.radians(30)))
    assert found["distance_nm"] == approx(60 * math.degrees(2 * arc + (math.radians(120) - 2 * dlon) * math.sqrt(0.5)))
    assert (found["meridians"][0]["lat"], found["meridians"][0]["distance_nm"]) == approx(
        (45, found["distance_nm"] / 2)
    )


@pytest.mark.parametrize(
    ("line", "shown", "absent"),
    [
        ("solve --from 20,10 --to 24,15 --method mid-latitude", "cos mid-latitude 22°00.0′N", "Meridional"),
        ("solve --from 20,10 --to 24,15", "DMP", "mid-latitude"),
        ("solve --from 0,0 --to 45,90 --great-circle", "D = 90.0000° = 5400.0 NM", "DMP"),
        ("solve --from 30N,140E --to 30N,100W --limit-lat 45", "so 2700.0 NM", "DMP"),
        ("steer --track 0 --speed 6 --set 90 --drift 3", "000.0° − 30.0° = 330.0°", "Sum"),
        ("steer --heading 0 --speed 4 --track 90 --speed-made-good 3", "so 143.1°", "correction"),
        ("dr --from 0,0 --course 0 --speed 4 --time 1h --set 270 --drift 3", "so 323.1°", "DMP"),
        ("fix --bearing 030R --bearing 060R --run 2", "2.00 × sin 30.0° / sin 30.0° = 2.00 NM", "circle"),
    ],
)
def test_a_working_shows_what_its_method_uses(navplot, line, shown, absent):
    out = navplot(f"{line} --explain").out
    assert shown in out
    assert absent not in out


def test_a_traverse_starts_again_at_a_fix(navplot, tmp_path):
    (tmp_path / "log.csv").write_text("time,course,speed,lat,lon\n0800,0,6,0,0\n0900,90,6,0.1,0.01\n1000,,,,\n")
    out = navplot(f"dr {tmp_path}/log.csv --explain").out
    assert "Traverse from 00°06.0′N 000°00.6′E" in out


def test_distance_off_and_abeam(navplot):
    found = navplot("fix --course 168 --speed 18 --bearing 144 --bearing 116 --time 9min --format json").json
    assert (found["distance_off_nm"], found["abeam"]["distance_nm"]) == approx((2.3, 1.8), abs=0.05)
    assert (found["abeam"]["side"], found["lat"]) == ("port", None)
    assert found["abeam"]["time_h"] == approx(found["distance_off_nm"] * math.cos(math.radians(52)) / 18)
    found = navplot("fix --bearing 045R --bearing 090R --run 3.4 --format json").json
    assert (found["distance_off_nm"], found["abeam"]["run_nm"]) == approx((3.4, 0), abs=1e-4)
    # Set towards the mark, the ship passes nearer.
    assert lookout.abeam(45, math.sqrt(32), 0, track=math.degrees(math.atan(0.25))).distance_nm == approx(3)


@pytest.mark.parametrize(
    ("text", "angle"),
    [
        ("045R", 45), ("red 30", 330), ("Green 100", 100), ("2 points on the port bow", 337.5),
        ("broad on the starboard quarter", 135), ("1 point abaft the port beam", 258.75), ("abeam to port", 270),
    ],
)  # fmt: skip
def test_relative_bearings(text, angle):
    assert notation.parse_heading(text) == (angle, "relative")


def test_bearings_by_compass_and_by_gyro(navplot, tmp_path):
    def place(line):
        found = navplot(f"fix --mark 0,0 --range 6 {line} --earth sphere --format json").json
        return found["lat"], found["lon"]

    (tmp_path / "card.csv").write_text("heading,deviation\n0,0\n90,4E\n180,0\n270,4W\n")
    for line in (
        "--bearing '183 psc' --variation 5W --deviation 2E",
        "--bearing '181 pgc' --gyro-error 1W",
        f"--bearing 181C --variation 5W --deviation {tmp_path}/card.csv --course 090C",
        "--bearing 090R --course 090",
    ):
        assert place(line) == approx((0.1, 0), abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.filterwarnings("ignore:the lines cut")
def test_a_fix_by_ranges(seed):
    chance = random.Random(seed)
    ship = chance.uniform(-70, 70), chance.choice([179.99, -20])
    miles = [chance.uniform(1, 12) for _ in range(3)]
    marks = [
        GEOD.fwd(ship[1], ship[0], 70 * at + chance.uniform(0, 30), 1852 * far)[1::-1] for at, far in enumerate(miles)
    ]
    rings = [voyage.Range(*mark, far) for mark, far in zip(marks, miles, strict=True)]
    assert len(voyage.fix_by_ranges(rings[:2])) == 2
    for (found,) in (voyage.fix_by_ranges(rings), voyage.fix_by_ranges(rings[:2], near=ship)):
        assert (found.lat, found.lon) == approx(ship, abs=1e-5)


def test_circles_that_do_not_meet():
    with pytest.raises(NoAnswerError, match="do not meet"):
        voyage.fix_by_ranges([voyage.Range(0, 0, 2), voyage.Range(0, 0.1, 2)])


def test_the_range_of_a_light(navplot):
    """The US Light List's table has 2.6 NM for 5 feet, and 15.3 for 170."""
    found = navplot("horizon --eye 5ft --height 170ft --nominal-range 24 --format json").json
    assert (found["horizon_nm"], found["object_horizon_nm"], found["range_nm"]) == approx((2.6, 15.3, 17.9), abs=0.05)
    assert found["luminous_range_nm"] == approx(24)
    miles = lookout.luminous_range_nm(20, 4)
    assert 0.05 ** (miles / 4) / miles**2 == approx(0.05**2 / 400)


def least_distance(course, speed, place, way):
    """By looking every few seconds."""
    own = cmath.rect(speed, math.radians(course))
    return min((abs(place + (way - own) * step / 2000), step / 2000) for step in range(6000))


@pytest.mark.parametrize("seed", range(8))
def test_the_closest_approach_and_the_courses_that_open_it(seed):
    chance = random.Random(seed)
    course, theirs, speed = chance.uniform(0, 360), chance.uniform(60, 300), chance.uniform(5, 11)
    way, own = cmath.rect(speed, math.radians(course + theirs)), cmath.rect(14, math.radians(course))
    place = (own - way) * 0.5 + cmath.rect(0.6, seed)
    before = place - (way - own) * 0.1
    bearings = [math.degrees(cmath.phase(where)) for where in (place, before)]
    found = lookout.encounter(course, 14, bearings[0], abs(place), earlier=(bearings[1], abs(before), 0.1))
    assert (found.target_course, found.target_speed_kn) == approx(((course + theirs) % 360, speed))
    assert (found.cpa_nm, found.time_to_cpa_h) == approx(least_distance(course, 14, place, way), abs=0.006)
    starboard, port = found.opening_courses(2)
    assert 0 < (starboard - course) % 360 < 180 < (port - course) % 360
    for altered in (starboard, port):
        assert least_distance(altered, 14, place, way)[0] == approx(2, abs=1e-3)
    hours = next(step / 1e4 for step in range(9000) if abs(place + (way - own) * step / 1e4) < 4)
    later = found.opening_courses(2, at_range_nm=4)[0]
    assert least_distance(later, 14, place + (way - own) * hours, way)[0] == approx(2, abs=5e-3)


def test_who_crosses_ahead():
    assert lookout.encounter(0, 10, 45, math.sqrt(50), target=(270, 20)).bow_crossing_nm == approx(2.5)
    assert lookout.encounter(0, 10, 45, math.sqrt(50), target=(90, 20)).bow_crossing_nm is None


def test_help_is_by_task_and_a_shell_can_complete(navplot, monkeypatch):
    assert navplot("--help").out.index("Plan a passage:\n  route ") > 0
    for name, value in {
        "_NAVPLOT_COMPLETE": "complete_bash",
        "COMP_WORDS": "navplot logbook --cal",
        "COMP_CWORD": "2",
    }.items():
        monkeypatch.setenv(name, value)
    assert navplot("").out.split() == ["--calendar"]
