"""Rising, setting, twilight and noon at a place, and whether it is day or night."""

import datetime
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot._core.arrays import Floats, Times
from navplot._core.frames import TableColumns
from navplot.notation import Tabulated, Zone
from navplot.sky._almanac import place_at, seconds_of
from navplot.sky._paths import BodyPath, Event, Observer, path_on

# In degrees, for a body on a sea horizon.
_REFRACTION = 34 / 60
# The altitude of the Sun's centre at each pair of events. At sunrise its upper limb, 16′ up, is on the horizon.
_SUNRISE = -50 / 60
_CIVIL = -6.0
_NAUTICAL = -12.0
_SUN_EVENTS = {
    _SUNRISE: ("sunrise", "sunset"),
    _CIVIL: ("civil_dawn", "civil_dusk"),
    _NAUTICAL: ("nautical_dawn", "nautical_dusk"),
}


@dataclass(frozen=True)
class Day(Tabulated):
    """A day's `events` in order. `remarks` say what does not happen, as in the polar day and night."""

    events: tuple[Event, ...]
    remarks: tuple[str, ...]

    def _table(self) -> TableColumns:
        names = ("name", "time", "azimuth", "altitude")
        return {name: [getattr(event, name) for event in self.events] for name in names}

    def _caption(self) -> str:
        return " ".join(self.remarks)


def _sun_remarks(sun: BodyPath) -> list[str]:
    """Return the sentence that explains a missing sunrise, sunset or twilight; none on an ordinary day."""
    lowest = sun.altitudes.min()
    highest = sun.altitudes.max()
    if lowest > _SUNRISE:
        return ["The Sun does not set: it is polar day."]
    if highest < _NAUTICAL:
        return ["The Sun does not rise: it is polar night, without twilight."]
    if highest < _SUNRISE:
        return ["The Sun does not rise: it is polar night."]
    if lowest > _CIVIL:
        return ["Civil twilight lasts all night."]
    if lowest > _NAUTICAL:
        return ["Nautical twilight lasts all night."]
    return []


def _moonrise_altitude(moon: BodyPath) -> float:
    """Return the altitude of the Moon's centre, seen from the Earth's, when her upper limb is on the horizon."""
    return float(np.mean(moon.hourly.parallax_min - moon.hourly.semidiameter_min)) / 60 - _REFRACTION


def events(date: datetime.date, lat: float, lon: float, *, timezone: Zone = None) -> Day:
    """Return the Sun's and the Moon's day at `lat`, `lon`: that `date` in the `timezone`, or else in local mean time.

    The events are nautical_dawn, civil_dawn, sunrise, noon, sunset, civil_dusk, nautical_dusk, moonrise and moonset,
    for an eye at sea level.
    """
    sun = path_on("Sun", date, lat, lon, timezone)
    sun_events = [event for altitude, names in _SUN_EVENTS.items() for event in sun.crossings(altitude, *names)]
    sun_events += sun.transits("noon")
    remarks = _sun_remarks(sun)

    moon = path_on("Moon", date, lat, lon, timezone)
    rising_altitude = _moonrise_altitude(moon)
    moon_events = moon.crossings(rising_altitude, "moonrise", "moonset")
    if not moon_events:
        side = "above" if moon.altitudes[0] > rising_altitude else "below"
        remarks.append(f"The Moon stays {side} the horizon.")
    return Day(tuple(sorted(sun_events + moon_events, key=lambda event: event.time)), tuple(remarks))


def sunrises_along(ship: Observer, start_s: float, end_s: float) -> list[Event]:
    """Return the sunrises and sunsets between two POSIX times, for a moving ship."""
    return BodyPath("Sun", ship, start_s, end_s).crossings(_SUNRISE, "sunrise", "sunset")


def light(time: Times, lat: Floats, lon: Floats) -> Any:
    """Return whether it is "day", "twilight" or "night" at a `time` at `lat`, `lon`; "" for no time.

    Twilight lasts to the end of the nautical. Arrays give an array of those words.
    """
    altitude, _ = place_at("Sun", seconds_of(time)).seen_from(lat, lon)
    conditions = [altitude > _SUNRISE, altitude > _NAUTICAL, altitude <= _NAUTICAL]
    words = np.select(conditions, ["day", "twilight", "night"], default="")
    if words.ndim:
        return words
    return str(words)
