"""A logbook as it was written."""

import datetime
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import NamedTuple

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import single
from navplot._core.messages import choose

# The most trusted first. "logged" is a position of which the log does not say how it was found.
KINDS = ("chronometer", "lunars", "observed", "logged", "account")
AXES = ("lat", "lon")


class Run(NamedTuple):
    """A `course` and a `distance_nm`. Without a course a run has only its length.

    The `variation` of a `magnetic` course is the model's, unless it is given. `leeway` is in degrees to starboard.
    """

    course: float | None
    distance_nm: float
    magnetic: bool = False
    variation: float | None = None
    leeway: float = 0.0


class Interpretation(NamedTuple):
    """One thing that a reader had to know, such as the unit; what it took that to be; and whether it had to assume."""

    subject: str
    reading: str
    assumed: bool = False


@dataclass(frozen=True)
class Entry:
    """A position in a log, with the runs that ended there. `time` is the ship's local mean time, unless it has a zone.

    `lat` and `lon` are keyed by how they were found: "observed", "chronometer", "lunars", "account", or "logged"
    if the log does not say. Longitudes count from the `meridian`, in degrees east of Greenwich; None is an unknown one.
    `remarks` holds whatever else the row says, by its heading.
    """

    time: datetime.datetime
    lat: Mapping[str, float] = field(default_factory=dict)
    lon: Mapping[str, float] = field(default_factory=dict)
    runs: tuple[Run, ...] = ()
    _: KW_ONLY
    meridian: float | None = 0.0
    remarks: Mapping[str, str] = field(default_factory=dict)
    line: int = 0

    def __post_init__(self) -> None:
        for axis, limit in zip(AXES, (90, 360), strict=True):
            checked = {
                choose(kind, KINDS, "kind of position"): single(value, axis, -limit, limit)
                for kind, value in getattr(self, axis).items()
            }
            object.__setattr__(self, axis, checked)

    def from_greenwich(self, axis: str) -> dict[str, float]:
        """Return the values of an `axis`, "lat" or "lon", by their kinds and the most trusted first."""
        values = getattr(self, axis)
        if axis == "lat":
            return {kind: values[kind] for kind in KINDS if kind in values}
        if self.meridian is None:
            return {}
        return {kind: float(wrap_longitude(values[kind] + self.meridian)) for kind in KINDS if kind in values}

    def best(self, axis: str) -> float | None:
        """Return the most trusted value of an `axis`, "lat" or "lon", from Greenwich; or None if there is none."""
        return next(iter(self.from_greenwich(axis).values()), None)


def with_values(entry: Entry, axis: str, values: Mapping[str, float]) -> Entry:
    """Return an entry with other values for "lat" or "lon"."""
    if axis == "lat":
        return replace(entry, lat=values)
    return replace(entry, lon=values)


@dataclass(frozen=True)
class Logbook:
    """One ship's entries, in the order of the log, and how they were read."""

    entries: tuple[Entry, ...]
    ship: str = ""
    interpretation: tuple[Interpretation, ...] = ()
