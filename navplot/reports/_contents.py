"""What a file holds, as text, JSON and CSV."""

import datetime
from typing import NamedTuple

import numpy as np

from navplot._core.instants import HOUR_S, to_duration, to_moment
from navplot._core.messages import plural
from navplot.earth import Earth, get_earth
from navplot.formats import Contents, title_of
from navplot.geodata import zone_for
from navplot.notation import Zone
from navplot.reports._report import Report, report_of
from navplot.reports._text import aligned, duration_text, hours, iso, tenths, time_text
from navplot.voyage import Route, columns_of, measure, own_plan

_HEADER = ("No", "Name", "Kind", "Positions", "NM", "Start", "End", "Time", "Knots")
# A longer name would push the rest of its row off the screen.
_LONGEST_NAME = 40


class _Times(NamedTuple):
    """When a route begins and ends, and its mean speed. What is not known is None."""

    start: datetime.datetime | None
    end: datetime.datetime | None
    duration: datetime.timedelta | None
    speed_kn: float | None


def _recorded_times(route: Route, distance_nm: float) -> _Times:
    """Return the earliest and the latest time of a track. It has a mean speed only if both its ends are timed."""
    columns = columns_of(route)
    first_s = np.fmin.reduce(columns.time_s)
    last_s = np.fmax.reduce(columns.time_s)
    speed_kn = None
    if not np.isnan(columns.time_s[[0, -1]]).any() and last_s > first_s:
        speed_kn = distance_nm * HOUR_S / float(last_s - first_s)
    duration = to_duration(last_s - first_s)
    if not columns.dated:
        return _Times(None, None, duration, speed_kn)
    return _Times(to_moment(first_s), to_moment(last_s), duration, speed_kn)


def _times(route: Route, distance_nm: float, earth: Earth) -> _Times:
    plan = None if route.is_track else own_plan(route, earth)
    if plan is None:
        return _recorded_times(route, distance_nm)
    return _Times(plan.departure, plan.arrival, plan.duration, plan.speed_kn)


def _first_line(contents: Contents, earth: Earth) -> str:
    tracks = sum(route.is_track for route in contents.routes)
    counts = {"route": len(contents.routes) - tracks, "track": tracks}
    held = " and ".join(plural(count, noun) for noun, count in counts.items() if count)
    return f"{title_of(contents.format)}, with {held}. Earth {earth}."


def contents_report(contents: Contents, *, earth: str | Earth = "wgs84", timezone: Zone = None) -> Report:
    """Return a file's format, a row for each route and track of its `contents`, and what was passed over.

    Distances are on that `earth`, and times in that `timezone`, which may be "local".
    """
    earth = get_earth(earth)
    records = []
    rows = []
    for number, route in enumerate(contents.routes, 1):
        distance_nm = float(measure(route, earth).distance_nm.sum())
        times = _times(route, distance_nm, earth)
        start_zone = zone_for(timezone, route.lat[0], route.lon[0])
        end_zone = zone_for(timezone, route.lat[-1], route.lon[-1])
        records.append(
            {
                "name": route.name,
                "is_track": route.is_track,
                "positions": len(route),
                "distance_nm": distance_nm,
                "start": iso(times.start, start_zone),
                "end": iso(times.end, end_zone),
                "duration_h": hours(times.duration),
                "speed_kn": times.speed_kn,
            }
        )
        rows.append(
            (
                str(number),
                route.name[:_LONGEST_NAME],
                "track" if route.is_track else "route",
                str(len(route)),
                tenths(distance_nm),
                time_text(times.start, start_zone),
                time_text(times.end, end_zone),
                duration_text(times.duration or None),
                tenths(times.speed_kn),
            )
        )

    passed_over = [*contents.warnings, *contents.passed_over]
    lines = [
        _first_line(contents, earth),
        "",
        *aligned(_HEADER, rows, left=("Name", "Kind", "Start", "End")),
        "",
        "Passed over or doubted:" if passed_over else "Nothing was passed over.",
        *(f"  {message}" for message in passed_over),
    ]
    result = {"format": contents.format, "earth": earth, "routes": records, "passed_over": passed_over}
    return report_of(result, records, lines)
