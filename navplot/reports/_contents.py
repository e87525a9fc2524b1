"""What a file holds, as text, JSON and CSV."""

import datetime
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from navplot import notation
from navplot._core.instants import to_duration, to_moment
from navplot.earth import Earth, get_earth
from navplot.reports._report import Report
from navplot.reports._text import aligned, hours, knots, when

if TYPE_CHECKING:
    from navplot.formats import Contents
    from navplot.voyage import Route

_TITLES = {
    "csv": "A list in text",
    "xlsx": "An xlsx workbook",
    "geojson": "GeoJSON",
    "nmea": "An NMEA 0183 log",
    "rt3": "A Transas route",
    "rou": "A chart system route",
    "eglobe": "An eGlobe route",
    "ozi": "An OziExplorer file",
    "expedition": "An Expedition log",
}
_HEADER = ("No", "Name", "Kind", "Positions", "NM", "Start", "End", "Time", "Knots")


def _summary(route: "Route", earth: Earth) -> dict[str, Any]:
    from navplot.voyage import columns_of, measure, own_plan

    distance_nm = float(measure(route, earth).distance_nm.sum())
    passage = None if route.is_track else own_plan(route, earth)
    columns = columns_of(passage.route if passage else route)
    first, last = np.fmin.reduce(columns.time_s), np.fmax.reduce(columns.time_s)
    start, end = (to_moment(time_s) if columns.dated else None for time_s in (first, last))
    duration = to_duration(last - first)
    timed = np.flatnonzero(~np.isnan(columns.time_s))
    whole = timed.size > 1 and timed[0] == 0 and timed[-1] == len(route) - 1
    speed_kn = distance_nm * 3600 / float(last - first) if whole and last > first else None
    if passage:
        start, end, duration, speed_kn = passage.departure, passage.arrival, passage.duration, passage.speed_kn
    sizes = {"positions": len(route), "distance_nm": distance_nm, "start": start, "end": end}
    return {
        "name": route.name,
        "is_track": route.is_track,
        **sizes,
        "duration_h": hours(duration),
        "speed_kn": speed_kn,
    }


def contents_report(
    contents: "Contents", *, earth: str | Earth = "wgs84", timezone: str | datetime.tzinfo | None = None
) -> Report:
    """A file's format, a row for each of its routes and tracks, and what was passed over."""
    from navplot.geodata import zone_for

    earth = get_earth(earth)
    routes = [_summary(route, earth) for route in contents.routes]
    zones = [
        {key: zone_for(timezone, route.lat[at], route.lon[at]) for key, at in (("start", 0), ("end", -1))}
        for route in contents.routes
    ]
    passed_over = [*contents.warnings, *contents.passed_over]

    def rows() -> list[dict[str, Any]]:
        return [
            row | {key: row[key] and notation.iso_time(row[key], zone) for key, zone in own.items()}
            for row, own in zip(routes, zones, strict=True)
        ]

    def table() -> Iterator[tuple[str, ...]]:
        for number, row in enumerate(routes, 1):
            times = (when(row[key], zone) for key, zone in zones[number - 1].items())
            lasts = notation.format_duration(datetime.timedelta(hours=row["duration_h"])) if row["duration_h"] else ""
            sizes = str(row["positions"]), f"{row['distance_nm']:.1f}"
            yield (
                str(number),
                row["name"][:40],
                "track" if row["is_track"] else "route",
                *sizes,
                *times,
                lasts,
                knots(row["speed_kn"])[:-3],
            )

    def lines() -> Iterator[str]:
        tracks = sum(route.is_track for route in contents.routes)
        counts = ((len(routes) - tracks, "route"), (tracks, "track"))
        held = " and ".join(f"{count} {word}{'s' * (count > 1)}" for count, word in counts if count)
        yield from (f"{_TITLES.get(contents.format, contents.format.upper())}, with {held}. Earth {earth}.", "")
        yield from aligned(_HEADER, table(), ("Name", "Kind", "Start", "End"))
        yield from ("", "Passed over or doubted:" if passed_over else "Nothing was passed over.")
        yield from (f"  {message}" for message in passed_over)

    return Report(
        lambda: {"format": contents.format, "earth": earth, "routes": rows(), "passed_over": passed_over}, rows, lines
    )
