"""Small charts that between them have everything that navplot draws. Each function returns its figures."""

import contextlib
import io
import warnings
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from unittest import mock

import numpy as np
import shapely
from matplotlib.figure import Figure

from navplot import chart, current, formats, logbooks, reports, rhumb, sky, voyage
from navplot.chart._figures import booklet, globe
from navplot.voyage import LogEntry, Route, Streams, Waypoint
from navplot.waters import SeaArea
from tests import cells
from tests.sky.observing import NOON, SEA, sight

VOYAGES = Path(__file__).parents[2] / "charts" / "voyages"
DAY = date(2026, 6, 1)
START = datetime(2026, 6, 1, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)
# The shoreline takes most of a chart's time.
WITHOUT_LAND = {"coast": False, "land_check": False}


def ocean():
    route = Route([Waypoint(49.5, -6, "Scilly"), Waypoint(42, -50, sailing="great-circle"), Waypoint(40.4, -72, "Off")])
    plan = voyage.plan(route, speed_kn=14, depart=START, stays={1: HOUR})
    return [chart.plot(plan, compare=True, leg_table=True, land_check=False).figure]


def coast():
    route = Route([Waypoint(50.4, -2.5, "Portland"), Waypoint(50.7, -0.8, "Selsey"), Waypoint(49.8, -1.6, "Cherbourg")])
    return [chart.plot(route, date=DAY).figure]


def harbour():
    places = [(50.79, -1.29), (50.815, -1.295), (50.85, -1.335), (50.851, -1.337), (50.885, -1.395)]
    route = Route(places).with_limits(xtd_port_nm=0.1, xtd_starboard_nm=0.2, turn_radius_nm=1)
    return [chart.plot(route, paper="A4", scale=100_000, date=DAY, title="Southampton Water").figure]


def canal():
    return [chart.plot(area=(53.7, 8.6, 54.7, 10.9), date=DAY).figure]


def dangers():
    firing_range = SeaArea("Range", shapely.box(1.2, 50.75, 1.4, 50.85))
    return [chart.plot(area=(50.6, 0.8, 51.5, 2.2), avoided=[firing_range], date=DAY).figure]


def insets():
    out = [(50.1, -5.03), (49.95, -5.0), (49.88, -5.2), (49.85, -5.6)]
    home = [(33.4, -16.6), (32.9, -16.5), (32.7, -16.6), (32.6, -16.75), (32.6, -16.9)]
    route = Route([Waypoint(*place, f"P{number}") for number, place in enumerate([*out, (43, -11), *home])])
    return [chart.plot(route, depths=False).figure, chart.plot(route, rose=False, **WITHOUT_LAND).figure]


def magnetic():
    areas = (None, (-40, 150, -30, 175), (50, -4, 50.5, -2))
    return [chart.plot(area=area, isogonics=True, date=DAY, rose=False, coast=False).figure for area in areas]


def nets():
    route = Route([(50, -6), Waypoint(40, -70, sailing="great-circle")])
    options = [
        {"projection": "orthographic", "parameters": {"centre_lat": -40}, "tissot": True},
        {"projection": "lambert-azimuthal", "area": (-90, -180, 90, 180)},
        {"projection": "lambert-equal-area-conic", "voyages": route, "earth": "sphere"},
        {"projection": "+proj=moll +lon_0=150", "title": "From PROJ"},
        {"projection": "auto", "area": (40, 0, 70, 35)},
        {"projection": "stereographic", "voyages": Route([(-60, -60), (-65, 60), (-70, 170)])},
        {"projection": "stereographic", "voyages": Route([(80, 10), (88, 100)])},
    ]
    return [chart.plot(**WITHOUT_LAND | one).figure for one in options]


def sheets():
    return [
        chart.sheet((48, -8, 50, -4), date=DAY).figure,
        chart.sheet((-0.02, 179.97, 0.02, 180.03), paper="A4", prime_meridian="paris", title="").figure,
        chart.plot(Route([(-40, 10), (-30, 13)]), paper="Letter", **WITHOUT_LAND).figure,
    ]


def small_axes():
    figure = Figure(figsize=(8, 3))
    wide, tall = figure.subplots(1, 2, width_ratios=(2, 1))
    chart.plot(Route([(10, -40), (20, -10)], name="Wide"), ax=wide, **WITHOUT_LAND)
    chart.plot(Route([(10, -40), (20, -40)]), ax=tall, title_block=False, **WITHOUT_LAND)
    return [figure]


def tracks():
    def track(hours, step):
        points = [
            Waypoint(-30 + np.sin(at / 6), 176 + at / 5, time=START + at * hours * HOUR) for at in range(0, 40, step)
        ]
        return Route(points, is_track=True)

    with_a_gap = voyage.with_columns(track(1, 1), gap=np.arange(40) == 20, names={10: "Turn"})
    crowd = [Route([(number, 0), (number + 5, 40)], name=f"Ship {number}", is_track=True) for number in range(22)]
    options = {"rose": False, "tropics": False} | WITHOUT_LAND
    return [
        chart.plot(with_a_gap, timezone="+12:00", compare=True, **options).figure,
        chart.plot(track(30, 3), **options).figure,
        chart.plot([Route([(number, 0), (number, 9)]) for number in range(9)], **options).figure,
        chart.plot(crowd, **options).figure,
    ]


def zigzag():
    points = [Waypoint(at % 2 / 3, at / 4, f"Mark {at}") for at in range(45)]
    close = [Waypoint(0, 0, "One"), Waypoint(0.01, 0.02, "Two"), Waypoint(0.03, 0, "Three"), Waypoint(1, 1, "W" * 40)]
    return [chart.plot(Route(route), rose=False, **WITHOUT_LAND).figure for route in (points, close)]


def reckoning():
    log = [
        LogEntry(START, 200, 6, set=85, drift_kn=1.1),
        LogEntry(START + 3 * HOUR, 255, 6.5, leeway=-4),
        LogEntry(START + 6 * HOUR, 175, 5.5, observed=(39.6, -30.5)),
        LogEntry(START + 8 * HOUR),
    ]
    untimed = [LogEntry(course=90, speed_kn=4, distance_nm=6), LogEntry(course=0, speed_kn=0, distance_nm=3)]
    by_the_clock = [LogEntry(time(23), 45, 5), LogEntry(time(1))]
    reckonings = (voyage.dead_reckoning((40, -30), rows) for rows in (log, untimed, by_the_clock))
    return [chart.plot(one, rose=False, timezone="-02:00", **WITHOUT_LAND).figure for one in reckonings]


def steering():
    streams = Streams([(START + hour * HOUR, 90 + 100 * hour, 2) for hour in range(4)])
    crossing = voyage.steer_through((40, -30), (40.25, -30), streams, speed_kn=5, depart=START)
    triangles = current.solve(track=0, speed_kn=2.5, set=30, drift_kn=4, leeway=5)
    return [chart.plot(crossing, **WITHOUT_LAND).figure, chart.triangle(triangles).figure]


def fixes():
    marks = [(40.1, -30), (40, -29.9)]
    running = voyage.fix_by_marks(marks[:1], bearings=[60, 30, 350], course=90, runs_nm=[4, 3])
    by_ranges = voyage.fix_by_marks(marks, ranges_nm=[6, 4.5])
    off = voyage.fix_by_marks(bearings=["030R", "060R"], runs_nm=[4])
    return [*(chart.fix(fix, rose=False, coast=False).figure for fix in (running, by_ranges)), chart.fix(off).figure]


def sights():
    stars = [sight(body, NOON, 20, -160) for body in ("Vega", "Arcturus", "Spica", "Dubhe", "Regulus")]
    blunder = [*stars[:4], replace(stars[4], hs=stars[4].hs + 0.2)]
    sun = [sight("Sun", NOON - HOUR, 30, -40.46, "lower"), sight("Sun", NOON + 3 * HOUR, 30, -40, "lower")]
    rounds = [
        sky.fix(blunder, (20.1, -160.1), conditions=SEA),
        sky.fix(sun, (30.1, -40.1), run=[sky.RunLeg(90, 6)], conditions=SEA),
        sky.fix(stars[:3], (21.3, -160), conditions=SEA),
        sky.fix([sight("Polaris", NOON, 55, 140)], (55.1, 140), conditions=SEA),
        sky.fix(stars[:1], (20.01, -160), conditions=SEA),
    ]
    return [chart.plot(fix, rose=False, **WITHOUT_LAND).figure for fix in rounds]


def old_logs():
    days = [date(1799, 12, 1) + timedelta(days=number) for number in range(40)]
    rows = [f"{day},N,60,{61 if number == 6 else 10 + number} 00N,30 00W" for number, day in enumerate(days)]
    long_log = "\n".join(["date,course,distance,lat,lon", *rows]).encode()
    reworked = [logbooks.rework(formats.read_logbook(log)) for log in (VOYAGES / "invented-log.csv", long_log)]
    return [chart.plot(one, rose=False, tropics=False, **WITHOUT_LAND).figure for one in reworked]


def constructions():
    problems = [
        {"course": 60, "distance_nm": 1400},
        {"course": 200, "dlat": -9},
        {"distance_nm": 900, "dlat": 9},
        {"course": 300, "dlon": -20},
        {"distance_nm": 1400, "dlon": 31.5},
    ]
    return [chart.construction(rhumb.solve(44, -50, **given, earth="sphere")).figure for given in problems]


@contextlib.contextmanager
def pages_of(module):
    """Collect the pages that a module would save."""
    pages = []
    with mock.patch.object(module, "save_pages", lambda figures, *_: pages.extend(figures)):
        yield pages


def printed_plan():
    crowd = [Waypoint(30 + at % 2 / 100, -40 + at / 50, turn_radius_nm=0.2) for at in range(6)]
    middle = [Waypoint(32, -38, "Mid", "A note that is long enough to need more than one line of its column. " * 2)]
    route = Route([Waypoint(29.99, -40.02, "Out"), *crowd, *middle, Waypoint(33, -36, "In")], note="Keep watch. " * 30)
    with pages_of(booklet) as pages:
        reports.write_plan(voyage.plan(route, speed_kn=8, depart=START), io.BytesIO())
    return pages


def globes():
    with pages_of(globe) as pages:
        chart.globe("gores", io.BytesIO(), diameter_mm=60, gores=4, voyages=Route([(50, -6), (40, -120)]))
        chart.globe("star", io.BytesIO(), diameter_mm=90)
        chart.globe("segner", io.BytesIO(), diameter_mm=80)
    return pages


def official():
    charts = cells.charts_of(*cells.HAVEN, scale=40_000)
    route = cells.route_through((500, 2500), (2500, 3200), (4500, 3800), (4700, 6500), (11_000, 6500))
    with warnings.catch_warnings(action="ignore"):
        return [chart.plot(one, charts=charts, draught_m=3, paper="A4", date=DAY).figure for one in ((), route)]


SCENES = (
    ocean, coast, harbour, canal, dangers, insets, magnetic, nets, sheets, small_axes, tracks, zigzag, reckoning,
    steering, fixes, sights, old_logs, constructions, printed_plan, globes, official,
)  # fmt: skip
