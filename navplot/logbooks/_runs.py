"""Working a day's runs, and setting them against the positions."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from navplot import compass, rhumb
from navplot._core.angles import wrap_longitude
from navplot._core.instants import DAY_S
from navplot.earth import Earth
from navplot.logbooks._entries import Entry

Position = tuple[float, float]
# Entries that are fewer days apart than this follow one another, so that the second's runs join them.
NEXT_DAY = 1.5


def offset(start: Position, end: Position) -> complex:
    """Return miles north + i · miles east between two positions, by the middle latitude, which is near enough."""
    across = math.cos(math.radians((start[0] + end[0]) / 2))
    return 60 * complex(end[0] - start[0], math.remainder(end[1] - start[1], 360) * across)


def position_of(entry: Entry) -> Position | None:
    """Return an entry's most trusted position, or None unless it has both a latitude and a longitude."""
    lat = entry.best("lat")
    lon = entry.best("lon")
    if lat is None or lon is None:
        return None
    return lat, lon


def days_between(first: Entry, second: Entry) -> float:
    return (second.time - first.time).total_seconds() / DAY_S


def true_runs(entry: Entry, near: Position) -> list[tuple[float, float]]:
    """Return the true course through the water and the miles of each run; or none, if any lacks its course.

    Where the log gives no variation, the model's is taken at the position `near`.
    """
    if any(run.course is None and run.distance_nm for run in entry.runs):
        return []
    model_variation = 0.0
    if any(run.magnetic and run.variation is None for run in entry.runs):
        model_variation, _ = compass.field_at(*near, entry.time.date())
    runs = []
    for run in entry.runs:
        correction = run.leeway
        if run.magnetic:
            correction += model_variation if run.variation is None else run.variation
        runs.append((((run.course or 0) + correction) % 360, run.distance_nm))
    return runs


def made_good(entry: Entry, near: Position) -> complex | None:
    """Return the sum of an entry's runs as miles north + i · miles east, or None if they cannot be worked."""
    runs = true_runs(entry, near)
    if not runs:
        return None
    return sum(cmath.rect(miles, math.radians(course)) for course, miles in runs)


def sailed(entry: Entry, start: Position, earth: Earth) -> Position | None:
    """Return where an entry's runs end, or None if they cannot be worked or pass a pole."""
    runs = true_runs(entry, start)
    lat, lon = start
    for course, miles in runs:
        leg = rhumb.destination(lat, lon, [course], miles, earth=earth)
        lat = leg.end_lat.item()
        lon = leg.end_lon.item()
    if not runs or math.isnan(lat + lon):
        return None
    return lat, float(wrap_longitude(lon))


def compare_runs(entries: Sequence[Entry]) -> Iterator[tuple[complex, complex]]:
    """Yield each day's run beside the way between its two positions. Both are miles north + i · miles east."""
    for before, entry in pairwise(entries):
        start = position_of(before)
        end = position_of(entry)
        if start and end and days_between(before, entry) < NEXT_DAY:
            run = made_good(entry, start)
            if run:
                yield run, offset(start, end)
