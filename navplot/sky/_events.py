"""Rising, setting, twilight and noon at a place; and which stars to shoot."""

import datetime
import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot._core.arrays import Floats, single
from navplot._core.instants import to_moment, to_seconds
from navplot.notation import parse_timezone
from navplot.sky._almanac import SkyPlace, magnitude, place_at, seconds_of
from navplot.sky._bodies import PLANETS, STARS

# The altitude of the Sun's centre at each pair of events. At the first its upper limb is on a sea horizon.
_SUNRISE, _CIVIL, _NAUTICAL = -50 / 60, -6.0, -12.0
_LEVELS = {
    _SUNRISE: ("sunrise", "sunset"),
    _CIVIL: ("civil_dawn", "civil_dusk"),
    _NAUTICAL: ("nautical_dawn", "nautical_dusk"),
}
_REFRACTION = 34 / 60
# Lower, refraction is uncertain; higher, it is hard to find the vertical.
_LOWEST, _HIGHEST = 15, 70


@dataclass(frozen=True)
class Event:
    """`azimuth` is the body's true bearing then, and `altitude` that of its centre."""

    name: str
    time: datetime.datetime
    azimuth: float
    altitude: float


@dataclass(frozen=True)
class Day:
    """The `events` in order. `remarks` say what does not happen, as in the polar day and night."""

    events: tuple[Event, ...]
    remarks: tuple[str, ...]


class Course:
    """A body's path over an observer, interpolated between its hours."""

    def __init__(self, body: str, place: Callable[[Floats], Any], start_s: float, end_s: float) -> None:
        """`place` gives the observer's (lat, lon) at POSIX times."""
        self.body, self._place, hours = body, place, max(round((end_s - start_s) / 3600), 1)
        self._hours = np.linspace(start_s, end_s, hours + 1)
        self.hourly = place_at(body, self._hours)
        self.times = np.linspace(start_s, end_s, hours * (120 if hours < 48 else 20) + 1)
        self.altitudes = self.at(self.times).seen_from(*place(self.times))[0]

    def at(self, time_s: Any) -> SkyPlace:
        gha, dec = (
            np.interp(time_s, self._hours, values)
            for values in (np.unwrap(self.hourly.gha, period=360), self.hourly.dec)
        )
        return SkyPlace(self.body, gha, dec, 0, 0, 0)

    def _event(self, name: str, values: Floats, at: int) -> Event:
        time_s = round(self.times[at] + (self.times[1] - self.times[0]) * values[at] / (values[at] - values[at + 1]))
        altitude, azimuth = self.at(np.array([time_s])).seen_from(*self._place(np.array([time_s])))
        return Event(name, to_moment(time_s) or datetime.datetime.min, float(azimuth[0]), float(altitude[0]))

    def crossings(self, level: Floats, rising: str, setting: str) -> list[Event]:
        above = self.altitudes - level
        return [
            self._event(rising if above[at] < 0 else setting, above, at)
            for at in np.flatnonzero(np.diff(above < 0)).tolist()
        ]

    def transits(self, name: str) -> list[Event]:
        lha = (self.at(self.times).gha + self._place(self.times)[1] + 180) % 360 - 180
        return [self._event(name, lha, at) for at in np.flatnonzero((lha[:-1] < 0) & (lha[1:] >= 0)).tolist()]


def course_on(body: str, date: datetime.date, lat: float, lon: float, timezone: str | datetime.tzinfo | None) -> Course:
    """Over that day in the zone; without one, by the local mean time."""
    lat, lon = single(lat, "lat", -90, 90), (single(lon, "lon") + 180) % 360 - 180
    zone = parse_timezone(timezone) if timezone else datetime.timezone(datetime.timedelta(hours=lon / 15))
    midnight = datetime.datetime(date.year, date.month, date.day, tzinfo=zone)
    return Course(body, lambda _: (lat, lon), to_seconds(midnight), to_seconds(midnight + datetime.timedelta(days=1)))


def events(date: datetime.date, lat: float, lon: float, *, timezone: str | datetime.tzinfo | None = None) -> Day:
    """The Sun's and the Moon's day at a place: that date in the zone, or by default in the place's own mean time.

    The events are nautical_dawn, civil_dawn, sunrise, noon, sunset, civil_dusk, nautical_dusk, moonrise and moonset,
    for an eye at sea level.
    """
    sun, moon = (course_on(body, date, lat, lon, timezone) for body in ("Sun", "Moon"))
    found = [event for level, names in _LEVELS.items() for event in sun.crossings(level, *names)] + sun.transits("noon")
    moon_level = float(np.mean(moon.hourly.parallax_min - moon.hourly.semidiameter_min)) / 60 - _REFRACTION
    found += (of_moon := moon.crossings(moon_level, "moonrise", "moonset"))
    lowest, highest, remarks = sun.altitudes.min(), sun.altitudes.max(), []
    if lowest > _SUNRISE:
        remarks.append("The Sun does not set: it is polar day.")
    elif highest < _SUNRISE:
        remarks.append(
            "The Sun does not rise: it is polar night" + ", without twilight" * bool(highest < _NAUTICAL) + "."
        )
    elif lowest > _NAUTICAL:
        remarks.append(f"{'Civil' if lowest > _CIVIL else 'Nautical'} twilight lasts all night.")
    if not of_moon:
        remarks.append(f"The Moon stays {'above' if moon.altitudes[0] > moon_level else 'below'} the horizon.")
    return Day(tuple(sorted(found, key=lambda event: event.time)), tuple(remarks))


def sunrises_along(place: Callable[[Floats], Any], start_s: float, end_s: float) -> list[Event]:
    """Sunrises and sunsets between POSIX times, for a ship whose (lat, lon) at such times `place` gives."""
    return Course("Sun", place, start_s, end_s).crossings(_SUNRISE, "sunrise", "sunset")


def light(time: Any, lat: Floats, lon: Floats) -> Any:
    """Whether it is "day", "twilight" (to the end of the nautical) or "night"; "" for no time. It takes arrays."""
    altitude = place_at("Sun", seconds_of(time)).seen_from(lat, lon)[0]
    found = np.select(
        [altitude > _SUNRISE, altitude > _NAUTICAL, altitude <= _NAUTICAL], ["day", "twilight", "night"], ""
    )
    return found if found.ndim else str(found)


@dataclass(frozen=True)
class Target:
    """A body that can be shot. The three that are `best` are bright and well spread round the horizon."""

    name: str
    altitude: float
    azimuth: float
    magnitude: float
    best: bool


def targets(time: datetime.datetime, lat: float, lon: float) -> tuple[Target, ...]:
    """The stars, the planets and the Moon that stand between 15° and 70°, by their bearing."""
    time_s = to_seconds(time)
    seen = [(name, *place_at(name, time_s).seen_from(lat, lon)) for name in ("Moon", *PLANETS, *STARS)]
    rows = sorted(
        ((*row, magnitude(row[0], time_s)) for row in seen if _LOWEST <= row[1] <= _HIGHEST), key=lambda row: row[2]
    )

    def fault(three: tuple[Any, ...]) -> float:
        """In degrees from a perfect spread. A faint star is seen only when the horizon has gone."""
        gaps = np.diff([row[2] for row in three], append=three[0][2] + 360)
        return float(abs(gaps - 120).max() + sum(5 * max(row[3], 0) + 30 * (row[0] == "Moon") for row in three))

    best = min(itertools.combinations(rows, 3), key=fault, default=())
    return tuple(Target(*row, row in best) for row in rows)
