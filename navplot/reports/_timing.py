"""The times of a bare distance, and of a window of departures."""

from collections.abc import Iterator, Sequence

from navplot.notation import Zone, format_distance
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned, duration_text, hours, iso, labelled, time_text
from navplot.voyage import Timing


def timing_record(timing: Timing, timezone: Zone, arrival_timezone: Zone) -> Record:
    """Return a timing for JSON and CSV."""
    return {
        "distance_nm": timing.distance_nm,
        "speed_kn": timing.speed_kn,
        "duration_h": hours(timing.duration),
        "departure": iso(timing.departure, timezone),
        "arrival": iso(timing.arrival, arrival_timezone),
    }


def timing_report(found: Timing, *, timezone: Zone = None, arrival_timezone: Zone = None) -> Report:
    """Return the distance, speed and times that were `found`, in a `timezone` and perhaps an `arrival_timezone`."""
    arrival_timezone = arrival_timezone or timezone
    record = timing_record(found, timezone, arrival_timezone)
    if found.reason:  # A departure of a window, whose passage cannot be made.
        record["reason"] = found.reason
        pairs = [("Departure", time_text(found.departure, timezone)), ("No passage", found.reason)]
        return report_of(record, [record], labelled(pairs))
    pairs = [
        ("Distance", format_distance(found.distance_nm or 0)),
        ("Speed", "" if found.speed_kn is None else f"{found.speed_kn:.2f} kn"),
        ("Time", duration_text(found.duration)),
        ("Departure", time_text(found.departure, timezone)),
        ("Arrival", time_text(found.arrival, arrival_timezone)),
    ]
    return report_of(record, [record], labelled(pairs))


def window_lines(window: Sequence[Timing], timezone: Zone, arrival_timezone: Zone) -> Iterator[str]:
    """Return a table of departures, which marks the quickest and says why any cannot be made."""
    shortest = min((passage.duration for passage in window if passage.duration is not None), default=None)
    rows = []
    for passage in window:
        remark = passage.reason
        if not remark and passage.duration == shortest:
            remark = "the quickest"
        departure = time_text(passage.departure, timezone)
        arrival = time_text(passage.arrival, arrival_timezone)
        rows.append((departure, duration_text(passage.duration), arrival, remark))
    return aligned(("Departure", "Time", "Arrival", ""), rows, left=("Departure", "Arrival", ""))
