"""The library's speed and memory."""

import tracemalloc
from functools import partial

import geofun
from pymap3d import lox
from pyproj import Proj

import navplot
from navplot import rhumb
from tools.benchmarks.measuring import faster, random_legs, seconds, show, slower


def loop(function, *columns):
    lists = [column.tolist() for column in columns]
    return lambda: list(map(function, *lists))


def extra_mb(legs):
    tracemalloc.start()
    found = rhumb.between(*legs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - found.course.nbytes - found.distance_nm.nbytes) / 1e6


def run():
    legs = lat, lon, end_lat, _ = random_legs(1_000_000)
    known = rhumb.between(*legs)
    course, miles, metres, dlon = known.course, known.distance_nm, known.distance_nm * 1852, known.dlon
    between = partial(rhumb.between, *legs)

    ours, numpy, cpp = seconds(between, partial(lox.loxodrome_inverse, *legs), loop(geofun.rhumb_inverse, *legs))
    faster("between, 1 million, as fast as pymap3d", ours, numpy, 3)
    faster("between, as fast as pygeofun", ours, cpp, 10)
    ours, numpy, cpp = seconds(
        partial(rhumb.destination, lat, lon, course, miles),
        partial(lox.loxodrome_direct, lat, lon, metres, course),
        loop(geofun.rhumb_direct, lat, lon, course, metres),
    )
    faster("destination, 1 million, as fast as pymap3d", ours, numpy, 2)
    faster("destination, as fast as pygeofun", ours, cpp, 10)
    for number, function, given, most in (
        (2, rhumb.by_course_and_latitude, (course, end_lat), 3),
        (3, rhumb.by_distance_and_latitude, (miles, end_lat), 3),
        (5, rhumb.by_course_and_longitude, (course, dlon), 3),
        (6, rhumb.by_distance_and_longitude, (miles, dlon), 100),
    ):
        slower(
            f"problem {number}, the time of between",
            *seconds(partial(function, lat, lon, *given), between, repeat=3),
            most,
        )
    faster(
        "meridional_parts, as fast as pyproj",
        *seconds(partial(navplot.meridional_parts, lat), partial(Proj("+proj=merc"), lon, lat)),
        3,
    )

    first = [column[:2000] for column in (*legs, course, miles, metres)]
    for name, ours, theirs in (
        ("between", loop(rhumb.between, *first[:4]), loop(lox.loxodrome_inverse, *first[:4])),
        (
            "destination",
            loop(rhumb.destination, *first[:2], *first[4:6]),
            loop(lox.loxodrome_direct, *first[:2], first[6], first[4]),
        ),
    ):
        slower(f"one scalar {name}, the time of pymap3d", *seconds(ours, theirs) / 2000, 2)

    many = random_legs(10_000_000)
    slower("10 million legs, the time of 1 million", *seconds(partial(rhumb.between, *many), between), 12)
    show("10 million legs, memory beyond inputs and outputs", extra_mb(many), "MB", detail="a copy of the inputs")
    for column in many:
        column.flags.writeable = False
    show("the same from read-only arrays", extra_mb(many), "MB", most=100)
