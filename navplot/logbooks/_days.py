"""A logbook reworked."""

import datetime
from dataclasses import dataclass

from navplot._core.diagnostics import warn
from navplot._core.frames import TableColumns, columns_from
from navplot.earth import Earth
from navplot.errors import NoAnswerError
from navplot.logbooks._entries import Entry, Logbook
from navplot.notation import Tabulated
from navplot.voyage import Route, Waypoint


@dataclass(frozen=True)
class Day:
    """One entry, from Greenwich. `date` is the ship's civil date, and `time` is UT. What is not known is None.

    `lat` and `lon` are the best position: a fix, or else the reckoning with its share of the error.
    `lat_by` and `lon_by` say how the log found them, and `logged_lat` and `logged_lon` are what it has.
    The reckoned position is the one before plus the run, `course` (true) and `run_nm`; without a run it is the account.
    `miss_nm` and `set` lead from there to the logged one. `distance_nm` is made good since the last best position.
    A `suspect` day does not fit its neighbours. `slip` says why, and what was probably meant.
    """

    date: datetime.date
    time: datetime.datetime
    lat: float | None
    lon: float | None
    lat_by: str | None
    lon_by: str | None
    logged_lat: float | None
    logged_lon: float | None
    reckoned_lat: float | None
    reckoned_lon: float | None
    course: float | None
    run_nm: float | None
    distance_nm: float | None
    miss_nm: float | None
    set: float | None
    suspect: bool
    slip: str
    mended: bool
    entry: Entry


def _note(day: Day) -> str:
    """Return a day's slip and its remarks, as the note of a waypoint."""
    parts = [f"{name}: {text}" for name, text in day.entry.remarks.items()]
    if day.slip:
        verdict = "Mended" if day.mended else "Suspect"
        parts.insert(0, f"{verdict}: {day.slip}")
    return "; ".join(parts)


@dataclass(frozen=True)
class Reworking(Tabulated):
    """What `rework` found: a `Day` for each entry."""

    logbook: Logbook
    days: tuple[Day, ...]
    earth: Earth

    def _table(self) -> TableColumns:
        return columns_from({name: value for name, value in vars(day).items() if name != "entry"} for day in self.days)

    @property
    def distance_nm(self) -> float:
        """The distance along the best positions, by rhumb lines."""
        return sum(day.distance_nm or 0.0 for day in self.days)

    def track(self) -> Route:
        """Return the best positions as a track, from Greenwich and in UT.

        A day without one is left out, with a warning.
        """
        points = [
            Waypoint(day.lat, day.lon, day.date.isoformat(), _note(day), time=day.time)
            for day in self.days
            if day.lat is not None and day.lon is not None
        ]
        if not points:
            raise NoAnswerError("no day has both a latitude and a longitude, so there is no track")
        lacking = len(self.days) - len(points)
        if lacking:
            warn(f"the track leaves out the days without a whole position: {lacking} of {len(self.days)}")
        return Route(points, name=self.logbook.ship, is_track=True)
