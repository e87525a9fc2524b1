"""The times of a bare distance, of a window of departures, and of a tidal crossing."""

import datetime
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from navplot import notation
from navplot.reports._report import Report
from navplot.reports._text import Zone, aligned, duration, hours, iso, knots, labelled, when

if TYPE_CHECKING:
    from navplot.compass import Headings
    from navplot.voyage import TidalCrossing, Timing


def timing_row(found: "Timing", timezone: Zone, arrival_timezone: Zone) -> dict[str, Any]:
    return {
        "distance_nm": found.distance_nm,
        "speed_kn": found.speed_kn,
        "duration_h": hours(found.duration),
        "departure": iso(found.departure, timezone),
        "arrival": iso(found.arrival, arrival_timezone),
    }


def timing_report(found: "Timing", *, timezone: Zone = None, arrival_timezone: Zone = None) -> Report:
    """Distance, speed and times. The arrival is given in its own zone, if it has one."""
    arrival_timezone = arrival_timezone or timezone
    row = timing_row(found, timezone, arrival_timezone)
    pairs = [
        ("Distance", notation.format_distance(found.distance_nm or 0)),
        ("Speed", f"{found.speed_kn:.2f} kn"),
        ("Time", duration(found.duration)),
        ("Departure", when(found.departure, timezone)),
        ("Arrival", when(found.arrival, arrival_timezone)),
    ]
    return Report(lambda: row, lambda: [row], lambda: labelled(pairs))


def window_lines(window: Sequence["Timing"], timezone: Zone, arrival_timezone: Zone) -> Iterator[str]:
    least = min((found.duration for found in window if found.duration is not None), default=None)
    rows = (
        (
            when(found.departure, timezone),
            duration(found.duration),
            when(found.arrival, arrival_timezone),
            found.reason or "the quickest" * (found.duration == least),
        )
        for found in window
    )
    return aligned(("Departure", "Time", "Arrival", ""), rows, ("Departure", "Arrival", ""))


def crossing_report(found: "TidalCrossing", *, timezone: Zone = None, headings: "Headings | None" = None) -> Report:
    """The one heading through the streams, and in JSON the `positions` over the ground at each change of stream."""
    names = "heading speed_kn leeway track distance_nm water_distance_nm duration_h greatest_offset_nm offset_side"
    row = {name: getattr(found, name) for name in (*names.split(), "up_tide_h")}
    row |= {"departure": iso(found.departure, timezone), "eta": iso(found.eta, timezone)}
    steer = f"{notation.format_course(found.heading)} true"
    if headings:
        row |= {"magnetic_heading": headings.magnetic, "compass_heading": headings.compass}
        steer += f", {notation.format_course(headings.magnetic)} magnetic"
        steer += f", {notation.format_course(headings.compass)} compass" * bool(headings.deviation)
    positions = [
        {"time": iso(time, timezone), "lat": float(lat), "lon": float(lon)}
        for time, lat, lon in zip(found.times, found.lat, found.lon, strict=True)
    ]
    up_tide = f"cannot be done: {found.why_not_up_tide}"
    if found.up_tide_h is not None:
        taken, more = (datetime.timedelta(hours=size) for size in (found.up_tide_h, found.up_tide_h - found.duration_h))
        up_tide = f"would take {duration(taken)}, which is {duration(abs(more))} {'less' if more.days < 0 else 'more'}"
    offset = f"{notation.format_distance(found.greatest_offset_nm)} to {found.offset_side} at most"
    pairs = [
        ("Heading", steer),
        ("Speed", knots(found.speed_kn)),
        ("Leeway", f"{abs(found.leeway):g}° to {'port' if found.leeway < 0 else 'starboard'}" * bool(found.leeway)),
        ("Rhumb line", f"{notation.format_course(found.track)}, {notation.format_distance(found.distance_nm)}"),
        ("Through the water", notation.format_distance(found.water_distance_nm)),
        ("Time", duration(datetime.timedelta(hours=found.duration_h))),
        ("Arrival", when(found.eta, timezone)),
        ("Off the line", offset if found.greatest_offset_nm >= 0.005 else "never"),
        ("Up-tide each hour", up_tide),
    ]
    return Report(lambda: {"earth": found.earth, **row, "positions": positions}, lambda: [row], lambda: labelled(pairs))
