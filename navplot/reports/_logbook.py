"""A logbook reworked: how it was read, each day, and what does not fit."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from navplot.notation import format_course, format_distance, format_latitude, format_longitude
from navplot.reports._report import Report
from navplot.reports._text import aligned, iso, labelled

if TYPE_CHECKING:
    from navplot.logbooks import Day, Reworking

_HEADER = ("Date", "Time", "Position", "By", "Course", "Run NM", "Reckoned", "Miss NM", "Set", "Good NM", "")
_SHORT = {"observed": "obs", "chronometer": "chron", "lunars": "lunar", "account": "acct", "logged": "log"}


def _row(day: "Day", ship: str) -> dict[str, Any]:
    own = {name: value for name, value in vars(day).items() if name != "entry"}
    remarks = "; ".join(f"{name}: {text}" for name, text in day.entry.remarks.items())
    return own | {
        "date": day.date.isoformat(),
        "time": iso(day.time, None),
        "ship": ship,
        "line": day.entry.line or None,
        "remarks": remarks,
    }


def _whole_row(day: "Day", ship: str) -> dict[str, Any]:
    entry = day.entry
    return _row(day, ship) | {"written": {"lat": dict(entry.lat), "lon": dict(entry.lon), "meridian": entry.meridian}}


def _place(lat: float | None, lon: float | None) -> str:
    return f"{'' if lat is None else format_latitude(lat):9} {'' if lon is None else format_longitude(lon)}".rstrip()


def _cells(day: "Day", hours: bool) -> tuple[str, ...]:
    def miles(value: float | None) -> str:
        return "" if value is None else f"{value:.1f}"

    ways = dict.fromkeys(_SHORT.get(way, way) for way in (day.lat_by, day.lon_by) if way)
    return (
        day.date.isoformat(),
        f"{day.entry.time:%H:%M}" * hours,
        _place(day.lat, day.lon),
        "/".join(ways) * (list(ways) != ["log"]),
        "" if day.course is None else format_course(day.course),
        miles(day.run_nm),
        _place(day.reckoned_lat, day.reckoned_lon),
        miles(day.miss_nm),
        "" if day.set is None or (day.miss_nm or 0) < 0.05 else format_course(day.set, decimals=0),
        miles(day.distance_nm),
        "suspect" if day.suspect else "mended" * day.mended,
    )


def _slips(days: Sequence["Day"]) -> Iterator[str]:
    """Days in a row that are all in the wrong hemisphere make one line."""
    stretches: list[list[Day]] = []
    mirrored = False
    for day in (day for day in days if day.slip or (day.lat is not None and day.lon is not None)):
        follows, mirrored = mirrored, day.slip.endswith("(the wrong hemisphere)") and day.slip.count("(") == 1
        if follows and mirrored:
            stretches[-1].append(day)
        elif day.slip:
            stretches.append([day])
    for first, *rest in stretches:
        more = f"; and so for {len(rest)} more, to {rest[-1].date}" if rest else ""
        yield f"{first.date}{f', line {first.entry.line}' * bool(first.entry.line)}: {first.slip}{more}."


def _lines(found: "Reworking") -> Iterator[str]:
    told = [(subject, reading + " (assumed)" * assumed) for subject, reading, assumed in found.logbook.interpretation]
    if told or found.logbook.ship:
        yield from (*labelled([("Ship", found.logbook.ship), *told]), "")
    hours = any((day.entry.time.hour, day.entry.time.minute) != (12, 0) for day in found.days)
    yield from aligned(_HEADER, (_cells(day, hours) for day in found.days), ("Date", "Position", "By", "Reckoned", ""))
    misses = [day.miss_nm for day in found.days if day.miss_nm is not None]
    median = f" The median miss is {np.median(misses):.1f} NM." if misses else ""
    yield from ("", f"{format_distance(found.distance_nm)} in all, from Greenwich, on {found.earth}.{median}")
    if slips := list(_slips(found.days)):
        yield from ("", *slips)


def logbook_report(*reworked: "Reworking") -> Report:
    """One ship's days, or those of several ships one after another."""

    def result() -> dict[str, Any]:
        ships = [
            {
                "ship": found.logbook.ship,
                "days": len(found.days),
                "distance_nm": found.distance_nm,
                "interpretation": [told._asdict() for told in found.logbook.interpretation],
            }
            for found in reworked
        ]
        days = [_whole_row(day, found.logbook.ship) for found in reworked for day in found.days]
        total = sum(found.distance_nm for found in reworked)
        return {"distance_nm": total, "earth": reworked[0].earth, "ships": ships, "days": days}

    return Report(
        result,
        lambda: (_row(day, found.logbook.ship) for found in reworked for day in found.days),
        lambda: [line for found in reworked for line in ("", *_lines(found))][1:],
    )
