"""The day at a place: rising, setting, twilight and noon, and the bodies to shoot."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from navplot import notation, sky
from navplot.errors import InputError
from navplot.notation import Zone
from navplot.reports._report import Report, report_of
from navplot.reports._text import aligned, aligned_by_heading, iso, time_text


class _Twilight(NamedTuple):
    """The time for star sights in the "morning" or the "evening", and the bodies that can be shot then."""

    name: str
    time: datetime.datetime
    targets: tuple[sky.Target, ...]


def _time_for_stars(day: sky.Day, name: str) -> datetime.datetime | None:
    """Return the middle between civil and nautical twilight, while both the stars and the horizon can be seen."""
    times = {event.name: event.time for event in day.events}
    if name == "morning":
        first = times.get("nautical_dawn")
        last = civil = times.get("civil_dawn")
    else:
        first = civil = times.get("civil_dusk")
        last = times.get("nautical_dusk")
    if first and last and first < last:
        return first + (last - first) / 2
    # In high latitudes the darker end may not come.
    return civil


def _twilights(day: sky.Day, lat: float, lon: float) -> Iterator[_Twilight]:
    for name in ("morning", "evening"):
        time = _time_for_stars(day, name)
        if time:
            time = time.replace(second=0, microsecond=0)
            yield _Twilight(name, time, sky.targets(time, lat, lon))


def _event_cells(event: sky.Event, timezone: Zone) -> dict[str, str]:
    cells = {"Event": event.name.replace("_", " ").capitalize(), "Time": time_text(event.time, timezone)}
    is_a_twilight = event.name.endswith(("_dawn", "_dusk"))
    if not is_a_twilight:
        cells["Bearing"] = notation.format_course(event.azimuth)
    if event.name == "noon":
        cells["Altitude"] = notation.format_arc(event.altitude)
    return cells


def _targets_lines(twilight: _Twilight, timezone: Zone) -> list[str]:
    """Return the table of the bodies that can be shot in one twilight."""
    rows = [
        (
            f"{target.name} *" if target.best else target.name,
            f"{target.altitude:.0f}°",
            notation.format_course(target.azimuth, decimals=0),
            f"{target.magnitude:z.1f}",
        )
        for target in twilight.targets
    ]
    return [
        f"To shoot in the {twilight.name}, at {time_text(twilight.time, timezone)}; * marks the best-spread three",
        *aligned(("Body", "Altitude", "Bearing", "Magnitude"), rows, left=("Body",)),
    ]


def day_report(date: datetime.date, lat: float, lon: float, *, timezone: Zone = None) -> Report:
    """Return the events of a `date` at `lat`, `lon`, in a `timezone`, and the bodies to shoot at each twilight."""
    if not sky.FIRST_YEAR <= date.year <= sky.LAST_YEAR:
        raise InputError(f"the almanac covers {sky.FIRST_YEAR} to {sky.LAST_YEAR}; check the year")
    day = sky.events(date, lat, lon, timezone=timezone)
    events = [{**vars(event), "time": iso(event.time, timezone)} for event in day.events]
    event_rows = [_event_cells(event, timezone) for event in day.events]
    lines = [
        f"{date:%A %Y-%m-%d} at {notation.format_position(lat, lon)}",
        *day.remarks,
        "",
        *aligned_by_heading(("Event", "Time", "Bearing", "Altitude"), event_rows, left=("Event", "Time")),
    ]
    targets = []
    for twilight in _twilights(day, lat, lon):
        lines += ["", *_targets_lines(twilight, timezone)]
        for target in twilight.targets:
            targets.append({"twilight": twilight.name, "time": iso(twilight.time, timezone), **vars(target)})
    result = {
        "date": f"{date:%Y-%m-%d}",
        "lat": lat,
        "lon": lon,
        "events": events,
        "remarks": day.remarks,
        "targets": targets,
    }
    return report_of(result, events, lines)
