"""A body's path over an observer, and the moments at which it passes an altitude or the meridian."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from navplot._core.arrays import Floats, single
from navplot._core.instants import HOUR_S, known_moment, to_seconds
from navplot.errors import InputError
from navplot.notation import Zone, parse_timezone
from navplot.sky._almanac import SkyPlace, place_at

# Gives the observer's (lat, lon) at POSIX times.
Observer = Callable[[Floats], tuple[Floats, Floats]]

# Events are interpolated between samples. Every half minute makes them good to the second; over a whole voyage,
# where they are shown to the minute, every three minutes will do.
_SAMPLES_AN_HOUR = 120
_SAMPLES_AN_HOUR_ON_A_VOYAGE = 20
_LONGEST_FINE_PATH_H = 48
_DEGREES_PER_HOUR = 15


@dataclass(frozen=True)
class Event:
    """The `name` and `time` of an event, with the body's true `azimuth` then, and the `altitude` of its centre."""

    name: str
    time: datetime.datetime
    azimuth: float
    altitude: float


class BodyPath:
    """A body between two POSIX times. Its place is worked for each hour, and interpolated between."""

    def __init__(self, body: str, observer: Observer, start_s: float, end_s: float) -> None:
        self._body = body
        self._observer = observer
        hours = max(round((end_s - start_s) / HOUR_S), 1)
        self._hours_s = np.linspace(start_s, end_s, hours + 1)
        self.hourly = place_at(body, self._hours_s)
        samples_an_hour = _SAMPLES_AN_HOUR if hours < _LONGEST_FINE_PATH_H else _SAMPLES_AN_HOUR_ON_A_VOYAGE
        self._samples_s = np.linspace(start_s, end_s, hours * samples_an_hour + 1)
        self.altitudes, _ = self._seen_at(self._samples_s)

    def _place_at(self, time_s: Floats) -> SkyPlace:
        gha = np.interp(time_s, self._hours_s, np.unwrap(self.hourly.gha, period=360))
        dec = np.interp(time_s, self._hours_s, self.hourly.dec)
        return SkyPlace(self._body, gha, dec, sha=0, semidiameter_min=0, parallax_min=0)

    def _seen_at(self, time_s: Floats) -> tuple[Floats, Floats]:
        return self._place_at(time_s).seen_from(*self._observer(time_s))

    def _event(self, name: str, values: Floats, before: int) -> Event:
        """Return the event at which some `values`, one for each sample, pass through 0 after the sample `before`."""
        step_s = self._samples_s[1] - self._samples_s[0]
        time_s = round(self._samples_s[before] + step_s * values[before] / (values[before] - values[before + 1]))
        altitude, azimuth = self._seen_at(np.array([time_s]))
        return Event(name, known_moment(time_s), float(azimuth[0]), float(altitude[0]))

    def crossings(self, altitude: float, rising_name: str, setting_name: str) -> list[Event]:
        """Return each moment at which the body's centre passes that altitude."""
        height_above = self.altitudes - altitude
        events = []
        for before in np.flatnonzero(np.diff(height_above < 0)).tolist():
            name = rising_name if height_above[before] < 0 else setting_name
            events.append(self._event(name, height_above, before))
        return events

    def transits(self, name: str) -> list[Event]:
        """Return each moment at which the body crosses the observer's meridian, from east to west."""
        _, lon = self._observer(self._samples_s)
        lha = (self._place_at(self._samples_s).gha + lon + 180) % 360 - 180
        crosses = (lha[:-1] < 0) & (lha[1:] >= 0)
        return [self._event(name, lha, before) for before in np.flatnonzero(crosses).tolist()]


def path_on(body: str, date: datetime.date, lat: float, lon: float, timezone: Zone) -> BodyPath:
    """Return a body's path over a place on that day in the zone; without a zone, by the place's own mean time."""
    lat = single(lat, "lat", -90, 90)
    lon = (single(lon, "lon") + 180) % 360 - 180
    zone: datetime.tzinfo = datetime.timezone(datetime.timedelta(hours=lon / _DEGREES_PER_HOUR))
    if timezone:
        zone = parse_timezone(timezone)
    midnight = datetime.datetime(date.year, date.month, date.day, tzinfo=zone)
    next_midnight = midnight + datetime.timedelta(days=1)
    if to_seconds(next_midnight) <= to_seconds(midnight):
        raise InputError(f"{date} does not exist in {zone}, which skipped that day when it crossed the date line")
    return BodyPath(body, lambda _time_s: (lat, lon), to_seconds(midnight), to_seconds(next_midnight))
