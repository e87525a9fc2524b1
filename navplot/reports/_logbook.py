"""An old logbook reworked: how it was read, each day, and what does not fit."""

from collections.abc import Iterator, Sequence

import numpy as np

from navplot.logbooks import Day, Reworking
from navplot.notation import format_course, format_distance, format_latitude, format_longitude
from navplot.reports._report import Record, Report
from navplot.reports._text import aligned_by_heading, iso, labelled, tenths

# The column without a heading marks a day as suspect or mended.
_HEADER = ("Date", "Time", "Position", "By", "Course", "Run NM", "Reckoned", "Miss NM", "Set", "Good NM", "")
_SET_LEFT = ("Date", "Position", "By", "Reckoned", "")
_SHORT_WAYS = {"observed": "obs", "chronometer": "chron", "lunars": "lunar", "account": "acct", "logged": "log"}
# A miss below this is shown as 0.0, and has no direction worth giving.
_LEAST_MISS_NM = 0.05
# The hour and minute of an entry that gives none.
_NOON = (12, 0)


def _day_row(day: Day, ship: str) -> Record:
    row = {name: value for name, value in vars(day).items() if name != "entry"}
    row["date"] = day.date.isoformat()
    row["time"] = iso(day.time, None)
    row["ship"] = ship
    row["line"] = day.entry.line or None
    row["remarks"] = "; ".join(f"{name}: {text}" for name, text in day.entry.remarks.items())
    return row


def _day_record(day: Day, ship: str) -> Record:
    """Return a day for JSON, which also has room for each position as it was written."""
    entry = day.entry
    written = {"lat": dict(entry.lat), "lon": dict(entry.lon), "meridian": entry.meridian}
    return {**_day_row(day, ship), "written": written}


def _position_text(lat: float | None, lon: float | None) -> str:
    """Return a position of which either half may be missing, with the longitude still in its column."""
    latitude = "" if lat is None else format_latitude(lat)
    longitude = "" if lon is None else format_longitude(lon)
    return f"{latitude:9} {longitude}".rstrip()


def _cells(day: Day, with_time: bool) -> dict[str, str]:
    """Return a day's row of the table, by its headings."""
    cells = {
        "Date": day.date.isoformat(),
        "Position": _position_text(day.lat, day.lon),
        "Run NM": tenths(day.run_nm),
        "Reckoned": _position_text(day.reckoned_lat, day.reckoned_lon),
        "Miss NM": tenths(day.miss_nm),
        "Good NM": tenths(day.distance_nm),
    }
    if with_time:
        cells["Time"] = f"{day.entry.time:%H:%M}"
    ways = list(dict.fromkeys(_SHORT_WAYS.get(way, way) for way in (day.lat_by, day.lon_by) if way))
    if ways != ["log"]:  # That says only that the log does not tell how the position was found.
        cells["By"] = "/".join(ways)
    if day.course is not None:
        cells["Course"] = format_course(day.course)
    if day.set is not None and (day.miss_nm or 0) >= _LEAST_MISS_NM:
        cells["Set"] = format_course(day.set, decimals=0)
    if day.suspect:
        cells[""] = "suspect"
    elif day.mended:
        cells[""] = "mended"
    return cells


def _lasting_cause(day: Day) -> str:
    """Return the one cause of a day's slip, if it is of those that go on from day to day; or nothing."""
    causes = ("(the wrong hemisphere)", "(the wrong month)", "(the wrong year)")
    if day.slip.count("(") != 1:
        return ""
    return next((cause for cause in causes if day.slip.endswith(cause)), "")


def _slip_stretches(days: Sequence[Day]) -> list[list[Day]]:
    """Return each day with a slip in a list of its own; but days in a row with one lasting cause share one."""
    stretches: list[list[Day]] = []
    cause_before = ""
    for day in days:
        if not day.slip and (day.lat is None or day.lon is None):  # Such a day does not break a stretch.
            continue
        if cause_before and _lasting_cause(day) == cause_before:
            stretches[-1].append(day)
        elif day.slip:
            stretches.append([day])
        cause_before = _lasting_cause(day)
    return stretches


def _slip_line(stretch: Sequence[Day]) -> str:
    first = stretch[0]
    line = str(first.date)
    if first.entry.line:
        line += f", line {first.entry.line}"
    line += f": {first.slip}"
    if len(stretch) > 1:
        line += f"; and so for {len(stretch) - 1} more, to {stretch[-1].date}"
    return line + "."


def _total_line(reworking: Reworking) -> str:
    line = f"{format_distance(reworking.distance_nm)} in all, from Greenwich, on {reworking.earth}."
    misses_nm = [day.miss_nm for day in reworking.days if day.miss_nm is not None]
    if misses_nm:
        line += f" The median miss is {np.median(misses_nm):.1f} NM."
    return line


def _ship_lines(reworking: Reworking) -> Iterator[str]:
    """Yield the text of one ship: how her log was read, her days, the total, and the slips."""
    logbook = reworking.logbook
    readings = [("Ship", logbook.ship)]
    for subject, reading, assumed in logbook.interpretation:
        readings.append((subject, f"{reading} (assumed)" if assumed else reading))
    if logbook.ship or logbook.interpretation:
        yield from labelled(readings)
        yield ""

    with_times = any((day.entry.time.hour, day.entry.time.minute) != _NOON for day in reworking.days)
    yield from aligned_by_heading(_HEADER, (_cells(day, with_times) for day in reworking.days), _SET_LEFT)
    yield ""
    yield _total_line(reworking)
    stretches = _slip_stretches(reworking.days)
    if stretches:
        yield ""
        yield from map(_slip_line, stretches)


def _ship_record(reworking: Reworking) -> Record:
    return {
        "ship": reworking.logbook.ship,
        "days": len(reworking.days),
        "distance_nm": reworking.distance_nm,
        "interpretation": [reading._asdict() for reading in reworking.logbook.interpretation],
    }


def logbook_report(*reworked: Reworking) -> Report:
    """Return the days of one `reworked` logbook, or those of several ships one after another."""

    def result() -> Record:
        return {
            "distance_nm": sum(reworking.distance_nm for reworking in reworked),
            "earth": reworked[0].earth,
            "ships": [_ship_record(reworking) for reworking in reworked],
            "days": [_day_record(day, reworking.logbook.ship) for reworking in reworked for day in reworking.days],
        }

    def rows() -> Iterator[Record]:
        for reworking in reworked:
            for day in reworking.days:
                yield _day_row(day, reworking.logbook.ship)

    def lines() -> Iterator[str]:
        for number, reworking in enumerate(reworked):
            if number > 0:
                yield ""
            yield from _ship_lines(reworking)

    return Report(result, rows, lines)
