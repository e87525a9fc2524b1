"""True, magnetic and compass courses. Variation and deviation are degrees, east positive."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot._core.angles import short_way, wrap_course
from navplot._core.arrays import Floats, blockwise, checked, latitudes, single
from navplot._core.frames import Tabular, labelled_result
from navplot._core.ledger import heed, state
from navplot._core.magnetism import END_YEAR, FIRST_YEARS, horizontal_field, model_of
from navplot._core.messages import choose, counted, quote, warn
from navplot.errors import InputError
from navplot.notation import format_course, format_position

__all__ = ["Compass", "CompassCheck", "DeviationCard", "Headings", "check", "variation", "variation_model"]

_GREATEST_DEVIATION = 30
# The horizontal force, in nanotesla, below which a compass is in each zone.
_ZONES = ((2000, "blackout", "unusable"), (6000, "caution", "unreliable"))


def outside_the_model(date: datetime.date) -> str:
    """Why there is no variation for that date; nothing if there is one."""
    if FIRST_YEARS["gufm1"] <= date.year < END_YEAR:
        return ""
    return f"{date.isoformat()[:10]} is outside the models of the Earth's field, which cover 1600 to {END_YEAR - 1}"


def variation_model(date: datetime.date) -> str:
    """The model that `variation` takes for a date: "gufm1" from 1600, "IGRF-14" from 1900, "WMM2010" and its heirs.

    >>> variation_model(datetime.date(1785, 8, 1))
    'gufm1'
    """
    if cause := outside_the_model(date):
        raise InputError(f"{cause}; give the variation from the chart, like 4W")
    return model_of(date.year)


def _years(dates: Any) -> Floats:
    """With their fractions, to the day."""
    given = np.asarray(dates)
    if given.dtype.kind != "M":
        if not all(isinstance(date, datetime.date) for date in given.flat):
            raise InputError(f"the date is {quote(dates)}; give a datetime.date, or an array of dates")
        given = np.array([date.isoformat()[:10] for date in given.flat], "M8[D]").reshape(given.shape)
    days = given.astype("M8[D]")
    years = days.astype("M8[Y]")
    for year in np.unique(years[~np.isnat(years)]):
        state("variation_model", variation_model(days[years == year].flat[0].item()))
    share = (days - years) / ((years + np.timedelta64(1, "Y")).astype("M8[D]") - years.astype("M8[D]"))
    return years.astype(float) + 1970 + share


def field_at(lat: Floats, lon: Floats, date: Any) -> tuple[Floats, Floats]:
    """The variation, and the horizontal force in nanotesla, without a warning."""
    return blockwise(horizontal_field, latitudes(lat), checked(lon, "lon"), _years(date))


@labelled_result
def variation(lat: Floats, lon: Floats, date: Any) -> Floats:
    """The variation at sea level, from 1600 to 2029, by the model that `variation_model` names.

    It takes arrays, of dates too. A date outside the models raises `InputError`. Near the magnetic poles it warns.

    >>> round(variation(51.5, -0.1, datetime.date(1818, 1, 1)))
    -24
    """
    angle, force = field_at(lat, lon, date)
    for limit, zone, effect in _ZONES:
        if (weak := np.flatnonzero(force < limit)).size:
            first = format_position(*(np.broadcast_to(part, np.shape(force)).flat[weak[0]] for part in (lat, lon)))
            where = f"{counted(first, weak.size)} {'is' if weak.size == 1 else 'are'}"
            warn(f"{where} in the {zone} zone round a magnetic pole, where a compass is {effect}")
            break
    return angle


@dataclass(frozen=True, init=False)
class DeviationCard:
    """Deviation by compass heading, interpolated linearly round the circle."""

    entries: tuple[tuple[float, float], ...]

    def __init__(self, entries: Iterable[tuple[float, float]]) -> None:
        """From (compass heading, deviation) pairs."""
        card: dict[float, float] = {}
        for heading, deviation in entries:
            heading, deviation = single(heading, "heading") % 360, single(deviation, "deviation", -90, 90)
            if card.setdefault(heading, deviation) != deviation:
                raise InputError(f"the deviation card gives heading {format_course(heading)} two values; keep one")
        if len(card) < 2:
            raise InputError("a deviation card needs at least two headings")
        object.__setattr__(self, "entries", tuple(sorted(card.items())))
        magnetic = np.sum(self.entries, axis=1)
        if (np.diff(magnetic, append=magnetic[0] + 360) <= 0).any():
            raise InputError("on this deviation card two compass headings give one magnetic heading; check its values")

    def _interpolate(self, heading: float, magnetic: bool) -> float:
        headings, deviations = np.transpose(self.entries)
        return float(np.interp(heading, headings + deviations * magnetic, deviations, period=360))

    def on_compass(self, heading: float) -> float:
        return self._interpolate(single(heading, "heading"), magnetic=False)

    def on_magnetic(self, heading: float) -> float:
        return self._interpolate(single(heading, "heading"), magnetic=True)


@dataclass(frozen=True)
class Headings(Tabular):
    """One direction from the three norths, and the errors between them."""

    true: float
    variation: float
    magnetic: float
    deviation: float
    compass: float


def from_gyro(course: float, error: float | None) -> float:
    """The true course. Without an error it is the same, with a warning."""
    heed("gyro_error")
    if error is None:
        warn("a direction is by gyro, and no gyro error is given, so it is taken as true")
    return float(wrap_course(course + single(error or 0, "the gyro error", -180, 180)))


@dataclass(frozen=True)
class CompassCheck:
    """`error` is true − observed, east positive. It is the sum of the other two, which are None if not known."""

    true: float
    observed: float
    error: float
    variation: float | None
    deviation: float | None


def check(true: float, observed: float, *, variation: float | None = None) -> CompassCheck:
    """The error of a compass or a gyro, from a bearing by it and the true bearing of the same object."""
    true, observed = (float(wrap_course(single(value, "a bearing"))) for value in (true, observed))
    error = float(short_way(observed, true))
    deviation = None if variation is None else float(short_way(single(variation, "variation"), error))
    if abs(deviation or 0) > _GREATEST_DEVIATION:
        warn(f"that is a deviation of {abs(deviation or 0):.0f}°; check the bearing, the time and the object")
    return CompassCheck(true, observed, error, variation, deviation)


@dataclass(frozen=True)
class Compass:
    """A ship's compass. `variation` is degrees or "auto"; `deviation` is degrees or a card.

    `date` is the day of an "auto" variation, for a voyage that has no dates of its own. `gyro_error` is east positive:
    a gyro that reads low has an easterly error.
    """

    variation: float | str = 0.0
    deviation: float | DeviationCard = 0.0
    date: datetime.date | None = None
    gyro_error: float | None = None

    def convert(
        self,
        course: float,
        north: str = "true",
        *,
        position: tuple[float, float] | None = None,
        date: datetime.date | None = None,
    ) -> Headings:
        """All three forms of a course that counts from `north`: "true", "magnetic", "compass" or "gyro".

        An "auto" variation needs the position and the date.
        """
        course, north = single(course, "course"), choose(north, ("true", "magnetic", "compass", "gyro"), "north")
        if north == "gyro":
            course, north = from_gyro(course, self.gyro_error), "true"
        if self.variation != "auto":
            error = single(self.variation, "variation", -180, 180)
        elif position is None or (date := date or self.date) is None:
            raise InputError("the variation is auto, which needs a position and a date; give them, or a value like 4W")
        else:
            error = variation(*position, date)
        magnetic = course - error if north == "true" else course
        if not isinstance(self.deviation, DeviationCard):
            deviation = single(self.deviation, "deviation", -180, 180)
        elif north == "compass":
            deviation = self.deviation.on_compass(course)
        else:
            deviation = self.deviation.on_magnetic(magnetic)
        magnetic += deviation * (north == "compass")
        true, magnetic, compass = (float(wrap_course(magnetic + turn)) for turn in (error, 0, -deviation))
        return Headings(true, error, magnetic, deviation, compass)
