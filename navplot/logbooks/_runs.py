"""Working a day's runs, and setting them against the positions."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from navplot import compass, rhumb
from navplot._core.angles import wrap_longitude
from navplot.earth import Earth
from navplot.logbooks._entries import Entry

Place = tuple[float, float]


def offset(start: Place, end: Place) -> complex:
    """Miles north as the real part, and east as the imaginary. By the middle latitude, which is enough to judge by."""
    across = math.cos(math.radians((start[0] + end[0]) / 2))
    return 60 * complex(end[0] - start[0], math.remainder(end[1] - start[1], 360) * across)


def place_of(entry: Entry) -> Place | None:
    lat, lon = entry.best("lat"), entry.best("lon")
    return None if lat is None or lon is None else (lat, lon)


def days_between(first: Entry, second: Entry) -> float:
    return (second.time - first.time).total_seconds() / 86400


def true_runs(entry: Entry, near: Place) -> list[tuple[float, float]]:
    """(course, miles) through the water. None at all if one of them has no course."""
    if any(run.course is None and run.distance_nm for run in entry.runs):
        return []
    model = 0.0
    if any(run.magnetic and run.variation is None for run in entry.runs):
        model = compass.field_at(*near, entry.time.date())[0]
    errors = ((model if run.variation is None else run.variation) * run.magnetic + run.leeway for run in entry.runs)
    return [(((run.course or 0) + error) % 360, run.distance_nm) for run, error in zip(entry.runs, errors, strict=True)]


def made_good(entry: Entry, near: Place) -> complex | None:
    """The runs' sum, as `offset` gives a distance."""
    runs = true_runs(entry, near)
    return sum(cmath.rect(miles, math.radians(course)) for course, miles in runs) if runs else None


def sailed(entry: Entry, start: Place, earth: Earth) -> Place | None:
    """Where the runs end."""
    runs, (lat, lon) = true_runs(entry, start), start
    for course, miles in runs:
        leg = rhumb.destination(lat, lon, [course], miles, earth=earth)
        lat, lon = leg.end_lat.item(), leg.end_lon.item()
    return (lat, float(wrap_longitude(lon))) if runs and not math.isnan(lat + lon) else None


def compare_runs(entries: Sequence[Entry]) -> Iterator[tuple[complex, complex]]:
    """For each run between two positions: it, and the way between them. Both are miles north plus i times miles
    east."""
    for before, entry in pairwise(entries):
        start, end = place_of(before), place_of(entry)
        if start and end and days_between(before, entry) < 1.5 and (run := made_good(entry, start)):
            yield run, offset(start, end)
