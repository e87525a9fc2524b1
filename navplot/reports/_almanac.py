"""The almanac: bodies at one time, a day's hourly page, and the day at a place."""

import datetime
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from navplot import notation
from navplot.errors import InputError
from navplot.reports._report import Report
from navplot.reports._text import Zone, aligned, iso, to_the_second, when

if TYPE_CHECKING:
    from navplot.sky import Day, SkyPlace, Target

_BODIES_ACROSS = 4
# Stars are shot between civil and nautical twilight, while both they and the horizon can be seen.
_TWILIGHTS = {"morning": ("nautical_dawn", "civil_dawn"), "evening": ("civil_dusk", "nautical_dusk")}


def _angle(degrees: float) -> str:
    return notation.format_arc(degrees, width=3)


def _cells(place: "SkyPlace") -> tuple[str, ...]:
    """Aries has only an hour angle, and a star no size."""
    others = (notation.format_latitude(place.dec), _angle(place.sha)) if place.name != "Aries" else ("", "")
    sizes = (f"{size:.1f}′" * (size >= 0.05) for size in (place.semidiameter_min, place.parallax_min))
    return place.name, _angle(place.gha), *others, *sizes


def almanac_report(
    time: datetime.datetime,
    bodies: Sequence[str] = (),
    *,
    position: tuple[float, float] | None = None,
    dut1_s: float = 0.0,
    timezone: Zone = None,
) -> Report:
    """The places of these bodies, by default all, at one time; from a `position`, with altitude and azimuth."""
    from navplot import sky

    places = [sky.almanac(body, time, dut1_s=dut1_s) for body in bodies or sky.BODIES]
    rows, table = [], []
    for place in places:
        row, cells = {"time": iso(time, timezone), **vars(place)}, ("", "", "")
        if position:
            lha, (hc, zn) = (place.gha + position[1]) % 360, place.seen_from(*position)
            row |= {"lha": lha, "hc": hc, "zn": zn}
            seen = place.name != "Aries"
            cells = _angle(lha), notation.format_arc(hc) * seen, notation.format_course(zn) * seen
        rows.append(row)
        table.append((*_cells(place), *cells))
    title = to_the_second(time, timezone) + (f", from {notation.format_position(*position)}" if position else "")
    lines = [title, "", *aligned(("Body", "GHA", "Dec", "SHA", "SD", "HP", "LHA", "Hc", "Zn"), table, ("Body",))]
    return Report(lambda: {"time": iso(time, timezone), "bodies": rows}, lambda: rows, lambda: lines)


def almanac_page(date: datetime.date, bodies: Sequence[str] = (), *, dut1_s: float = 0.0) -> Report:
    """Each hour of a day in UT. By default it has Aries, the Sun, the Moon and the planets, and the stars at noon."""
    from navplot import sky

    hours = [datetime.datetime(date.year, date.month, date.day, hour, tzinfo=datetime.UTC) for hour in range(24)]
    names = [sky.body_named(body) for body in bodies] or ["Aries", "Sun", "Moon", *sky.PLANETS]
    hourly = {name: [sky.almanac(name, hour, dut1_s=dut1_s) for hour in hours] for name in names}
    stars = [] if bodies else [sky.almanac(star, hours[12], dut1_s=dut1_s) for star in sorted(sky.STARS)]
    rows = [{"time": iso(hour, None), **vars(own[at])} for at, hour in enumerate(hours) for own in hourly.values()]
    rows += [{"time": iso(hours[12], None), **vars(star)} for star in stars]

    def lines() -> Iterator[str]:
        yield f"{date:%A %Y-%m-%d}"
        groups = list(hourly) if bodies else ["Aries", "Sun", "Moon", "", *sky.PLANETS]
        for first in range(0, len(groups), _BODIES_ACROSS):
            group = list(filter(None, groups[first : first + _BODIES_ACROSS]))
            header = ["UT", *(title for name in group for title in (f"{name} GHA", "Dec", "HP"))]
            table = [[f"{hour:02d}"] for hour in range(24)]
            for name in group:
                for cells, place in zip(table, hourly[name], strict=True):
                    cells += [*_cells(place)[1:3], _cells(place)[5] * (name == "Moon")]
            yield from ("", *aligned(header, table))
        noon = [_cells(own[12]) for own in hourly.values() if own[12].name != "Aries"] + list(map(_cells, stars))
        if noon:
            yield from ("", "At 12 UT", *aligned(("Body", "GHA", "Dec", "SHA", "SD", "HP"), noon, ("Body",)))

    return Report(lambda: {"date": f"{date:%Y-%m-%d}", "bodies": rows}, lambda: rows, lines)


def _twilights(day: "Day", lat: float, lon: float) -> Iterator[tuple[str, datetime.datetime, tuple["Target", ...]]]:
    from navplot import sky

    times = {event.name: event.time for event in day.events}
    for name, ends in _TWILIGHTS.items():
        first, last = (times.get(end) for end in ends)
        # In high latitudes the darker end may not come.
        if (
            time := first + (last - first) / 2
            if first and last and first < last
            else times.get(ends[name == "morning"])
        ):
            time = time.replace(second=0, microsecond=0)
            yield name, time, sky.targets(time, lat, lon)


def day_report(date: datetime.date, lat: float, lon: float, *, timezone: Zone = None) -> Report:
    """Rising, setting, twilight and noon at a place, and the bodies to shoot at each twilight."""
    from navplot import sky

    if not sky.FIRST_YEAR <= date.year <= sky.LAST_YEAR:
        raise InputError(f"the almanac covers {sky.FIRST_YEAR} to {sky.LAST_YEAR}; check the year")
    day = sky.events(date, lat, lon, timezone=timezone)
    twilights = list(_twilights(day, lat, lon))
    events = [vars(event) | {"time": iso(event.time, timezone)} for event in day.events]
    result: dict[str, Any] = {"date": f"{date:%Y-%m-%d}", "lat": lat, "lon": lon, "events": events}
    result["remarks"] = day.remarks
    result["targets"] = [
        {"twilight": name, "time": iso(time, timezone), **vars(target)}
        for name, time, own in twilights
        for target in own
    ]

    def lines() -> Iterator[str]:
        yield from (f"{date:%A %Y-%m-%d} at {notation.format_position(lat, lon)}", *day.remarks, "")
        table = (
            (
                event.name.replace("_", " ").capitalize(),
                when(event.time, timezone),
                notation.format_course(event.azimuth) * ("_" not in event.name),
                notation.format_arc(event.altitude) * (event.name == "noon"),
            )
            for event in day.events
        )
        yield from aligned(("Event", "Time", "Bearing", "Altitude"), table, ("Event", "Time"))
        for name, time, own in twilights:
            yield from ("", f"To shoot in the {name}, at {when(time, timezone)}; * marks the best-spread three")
            shown = (
                (
                    one.name + " *" * one.best,
                    f"{one.altitude:.0f}°",
                    notation.format_course(one.azimuth, decimals=0),
                    f"{one.magnitude:z.1f}",
                )
                for one in own
            )
            yield from aligned(("Body", "Altitude", "Bearing", "Magnitude"), shown, ("Body",))

    return Report(lambda: result, lambda: events, lines)
