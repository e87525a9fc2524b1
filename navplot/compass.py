"""True, magnetic, compass and gyro directions. Every error is in degrees, east positive.

compass + deviation = magnetic        magnetic + variation = true        gyro + gyro error = true
"""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from navplot._core.angles import short_way, wrap_course
from navplot._core.arrays import Floats, Times, blockwise, checked, latitudes, single
from navplot._core.diagnostics import record_choice, record_use, spelled, warn
from navplot._core.frames import Tabular, labelled_result
from navplot._core.magnetism import END_YEAR, FIRST_YEARS, horizontal_field, model_of
from navplot._core.messages import choose, counted, quote
from navplot.errors import InputError
from navplot.notation import format_course, format_position, parse_heading

__all__ = [
    "Compass",
    "CompassCheck",
    "DeviationCard",
    "Directions",
    "Headings",
    "check",
    "check_gyro",
    "directions",
    "true_bearing",
    "true_course",
    "variation",
    "variation_model",
]

# A greater error than these is more likely a slip in the observation than a fault of the instrument.
_GREATEST_DEVIATION = 30
_GREATEST_GYRO_ERROR = 10
# The zones round a magnetic pole, as the World Magnetic Model defines them, the worse first:
# the horizontal force in nanotesla below which each begins, its name, and what a compass is worth there.
_POLAR_ZONES = ((2000, "blackout", "unusable"), (6000, "caution", "unreliable"))
_NORTHS = ("true", "magnetic", "compass", "gyro")


def outside_the_model(date: datetime.date) -> str:
    """Return why there is no variation for a date, or "" if there is one."""
    if FIRST_YEARS["gufm1"] <= date.year < END_YEAR:
        return ""
    return f"{date.isoformat()[:10]} is outside the models of the Earth's field, which cover 1600 to {END_YEAR - 1}"


def variation_model(date: datetime.date) -> str:
    """Return the model that `variation` takes for a `date`: "gufm1" from 1600, "IGRF-14" from 1900, then the WMM.

    >>> variation_model(datetime.date(1785, 8, 1))
    'gufm1'
    """
    cause = outside_the_model(date)
    if cause:
        raise InputError(f"{cause}; give the variation from the chart, like 4W")
    return model_of(date.year)


def _as_days(dates: Times) -> Times:
    """Return dates, datetimes or numpy's times as an array of numpy's days."""
    given = np.asarray(dates)
    if given.dtype.kind == "M":
        return given.astype("M8[D]")
    if not all(isinstance(date, datetime.date) for date in given.flat):
        raise InputError(f"the date is {quote(dates)}; give a datetime.date, or an array of dates")
    return np.array([date.isoformat()[:10] for date in given.flat], "M8[D]").reshape(given.shape)


def _decimal_years(dates: Times) -> Floats:
    """Return each date as a year with its fraction, and record which models those years need."""
    days = _as_days(dates)
    years = days.astype("M8[Y]")
    for year in np.unique(years[~np.isnat(years)]):
        first_day = days[years == year].flat[0].item()
        record_choice("variation_model", variation_model(first_day))
    next_years = years + np.timedelta64(1, "Y")
    year_length = next_years.astype("M8[D]") - years.astype("M8[D]")
    # numpy counts years from 1970.
    return years.astype(float) + 1970 + (days - years) / year_length


def field_at(lat: Floats, lon: Floats, date: Times) -> tuple[Floats, Floats]:
    """Return the variation, and the horizontal force in nanotesla. Unlike `variation`, it does not warn."""
    return blockwise(horizontal_field, latitudes(lat), checked(lon, "lon"), _decimal_years(date))


def _warn_of_weak_field(lat: Floats, lon: Floats, force: Floats) -> None:
    """Warn of the positions that lie in the worst zone round a magnetic pole that any of them reaches."""
    for limit, zone, worth in _POLAR_ZONES:
        weak = np.flatnonzero(force < limit)
        if not weak.size:
            continue
        first_lat = np.broadcast_to(lat, np.shape(force)).flat[weak[0]]
        first_lon = np.broadcast_to(lon, np.shape(force)).flat[weak[0]]
        positions = counted(format_position(first_lat, first_lon), weak.size)
        verb = "is" if weak.size == 1 else "are"
        warn(f"{positions} {verb} in the {zone} zone round a magnetic pole, where a compass is {worth}")
        return


@labelled_result
def variation(lat: Floats, lon: Floats, date: Times) -> Floats:
    """Return the variation at sea level at `lat` and `lon` on a `date`, by the model that `variation_model` names.

    All three may be arrays. A date outside 1600 to 2029 raises `InputError`. Near the magnetic poles it warns.

    >>> round(variation(51.5, -0.1, datetime.date(1818, 1, 1)))
    -24
    """
    angle, force = field_at(lat, lon, date)
    _warn_of_weak_field(lat, lon, force)
    return angle


@dataclass(frozen=True, init=False)
class DeviationCard:
    """A compass's deviation on each heading, interpolated linearly round the circle.

    `entries` are pairs of a compass heading and the deviation on it, in order of heading.
    """

    entries: tuple[tuple[float, float], ...]

    def __init__(self, entries: Iterable[tuple[float, float]]) -> None:
        """Make the card from `entries`, which are pairs of a compass heading and its deviation, in any order."""
        card: dict[float, float] = {}
        for heading, deviation in entries:
            heading = single(heading, "heading") % 360
            deviation = single(deviation, "deviation", -90, 90)
            if card.setdefault(heading, deviation) != deviation:
                raise InputError(f"the deviation card gives heading {format_course(heading)} two values; keep one")
        if len(card) < 2:
            raise InputError("a deviation card needs at least two headings")
        object.__setattr__(self, "entries", tuple(sorted(card.items())))

        # The card can be read backward only if the magnetic heading rises with the compass heading.
        magnetic = np.sum(self.entries, axis=1)
        if (np.diff(magnetic, append=magnetic[0] + 360) <= 0).any():
            raise InputError("on this deviation card two compass headings give one magnetic heading; check its values")

    def on_compass(self, heading: float) -> float:
        """Return the deviation on a `heading` by compass."""
        headings, deviations = np.transpose(self.entries)
        return float(np.interp(single(heading, "heading"), headings, deviations, period=360))

    def on_magnetic(self, heading: float) -> float:
        """Return the deviation on a magnetic `heading`."""
        headings, deviations = np.transpose(self.entries)
        return float(np.interp(single(heading, "heading"), headings + deviations, deviations, period=360))


@dataclass(frozen=True)
class Headings(Tabular):
    """One direction as `true`, `magnetic` and by `compass`, with the `variation` and the `deviation` between them."""

    true: float
    variation: float
    magnetic: float
    deviation: float
    compass: float


def from_gyro(course: float, error: float | None) -> float:
    """Return the true course for one by gyro. If the gyro's error is not known it is taken as 0, with a warning."""
    record_use("gyro_error")
    if error is None:
        warn("a direction is by gyro, and no gyro error is given, so it is taken as true")
    return float(wrap_course(course + single(error or 0, "the gyro error", -180, 180)))


@dataclass(frozen=True)
class CompassCheck(Tabular):
    """A compass's `error`, which is the `true` bearing less the `observed` one.

    It is the sum of the `variation` and the `deviation`, which are None if the variation is not known.
    """

    true: float
    observed: float
    error: float
    variation: float | None
    deviation: float | None


def check(true: float, observed: float, *, variation: float | None = None) -> CompassCheck:
    """Return a compass's error, from the `true` bearing of an object and the bearing `observed` by that compass.

    With the `variation` it finds the deviation too, and warns if that is over 30°.

    >>> check(215, 223.5, variation=-7).deviation
    -1.5
    """
    true = float(wrap_course(single(true, "a bearing")))
    observed = float(wrap_course(single(observed, "a bearing")))
    error = float(short_way(observed, true))
    if variation is None:
        return CompassCheck(true, observed, error, None, None)
    deviation = float(short_way(single(variation, "variation"), error))
    if abs(deviation) > _GREATEST_DEVIATION:
        warn(f"that is a deviation of {abs(deviation):.0f}°; check the bearing, the time and the object")
    return CompassCheck(true, observed, error, variation, deviation)


def check_gyro(true: float, observed: float) -> CompassCheck:
    """Return a gyro's error, from the `true` bearing of an object and the one `observed`. Over 10° it warns."""
    result = check(true, observed)
    if abs(result.error) > _GREATEST_GYRO_ERROR:
        warn("a gyro is seldom so far out; check the bearing, the time and the object")
    return result


@dataclass(frozen=True)
class Compass:
    """A ship's compass. `variation` is degrees or "auto", and `deviation` is degrees or a card.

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
        """Return all three forms of a `course` that counts from `north`: "true", "magnetic", "compass" or "gyro".

        An "auto" variation needs the `position` as (lat, lon), and a `date` unless the compass has its own.
        """
        course = single(course, "course")
        north = choose(north, _NORTHS, "north")
        if north == "gyro":
            course = from_gyro(course, self.gyro_error)
            north = "true"
        variation = self._variation_at(position, date or self.date)

        if north == "compass":
            deviation = self._deviation_on(course, by_compass=True)
            magnetic = course + deviation
        else:
            magnetic = course - variation if north == "true" else course
            deviation = self._deviation_on(magnetic, by_compass=False)
        return Headings(
            true=float(wrap_course(magnetic + variation)),
            variation=variation,
            magnetic=float(wrap_course(magnetic)),
            deviation=deviation,
            compass=float(wrap_course(magnetic - deviation)),
        )

    def _variation_at(self, position: tuple[float, float] | None, date: datetime.date | None) -> float:
        if self.variation != "auto":
            return single(self.variation, "variation", -180, 180)
        if position is None or date is None:
            raise InputError("the variation is auto, which needs a position and a date; give them, or a value like 4W")
        return variation(*position, date)

    def _deviation_on(self, heading: float, *, by_compass: bool) -> float:
        """Return the deviation on a heading that is by compass, or else magnetic."""
        if not isinstance(self.deviation, DeviationCard):
            return single(self.deviation, "deviation", -180, 180)
        if by_compass:
            return self.deviation.on_compass(heading)
        return self.deviation.on_magnetic(heading)


def degrees_and_north(direction: str | float) -> tuple[float, str | None]:
    """Return a direction's degrees, and the north that it is marked with. A number has no mark."""
    if isinstance(direction, str):
        return parse_heading(direction)
    return single(direction, "a direction"), None


def true_course(
    course: str | float,
    compass: Compass | None = None,
    *,
    unmarked: str = "compass",
    position: tuple[float, float] | None = None,
) -> float:
    """Return the true course for a `course` as it is written down, like 215, "222M", "223.5C" or "214G".

    Without a `compass`, a course with no mark is true. With one, it counts from the north that `unmarked` names, or
    is by gyro if the compass has only a gyro error. An "auto" variation needs the `position`.

    >>> true_course("222M", Compass(variation=-7))
    215.0
    """
    degrees, north = degrees_and_north(course)
    unmarked = choose(unmarked, _NORTHS, "north")
    if north == "relative":
        raise InputError(f"{quote(course)} is a relative bearing, and a course is needed")
    if compass is None:
        if north in ("magnetic", "compass"):
            raise InputError(f"{quote(course)} is a {north} direction; give {spelled('variation')}")
        compass = Compass()
        unmarked = "true"

    is_only_a_gyro = compass.gyro_error is not None and not (compass.variation or compass.deviation)
    if is_only_a_gyro and unmarked != "true":
        unmarked = "gyro"
    north = north or unmarked
    if north == "true":
        return float(wrap_course(degrees))
    if north == "gyro":
        return from_gyro(degrees, compass.gyro_error)
    record_use("variation")
    if north == "compass":
        record_use("deviation")
    return compass.convert(degrees, north, position=position).true


def true_bearing(
    bearing: str | float,
    compass: Compass | None = None,
    *,
    heading: float | None = None,
    position: tuple[float, float] | None = None,
) -> float:
    """Return the true bearing for a `bearing` as it is written down, like "320M", "045R" or "red 30".

    One with no mark is true without a `compass`, by compass if that has a deviation, and otherwise magnetic.
    A relative bearing counts from the ship's true `heading`. A deviation card needs that too, since the deviation
    is that of the ship's head and not of the bearing. An "auto" variation needs the `position`.

    >>> true_bearing("red 30", heading=10)
    340.0
    """
    degrees, north = degrees_and_north(bearing)
    if north == "relative":
        if heading is None:
            raise InputError(f"{quote(bearing)} counts from the bow; give the {spelled('heading')}")
        return float(wrap_course(heading + degrees))
    if not (compass and compass.deviation and north in (None, "compass")):
        return true_course(bearing, compass, unmarked="magnetic", position=position)

    record_use("deviation")
    if isinstance(compass.deviation, DeviationCard):
        if heading is None:
            raise InputError(f"a deviation card goes by the ship's heading; give the {spelled('heading')}")
        compass = replace(compass, deviation=compass.convert(heading, position=position).deviation)
    return true_course(bearing, compass, unmarked="compass", position=position)


@dataclass(frozen=True)
class Directions(Tabular):
    """One direction by every instrument whose error is known.

    `variation`, `magnetic`, `deviation` and `compass` are None without a magnetic compass, and `gyro_error` and
    `gyro` are None without a gyro. `true` is always known.
    """

    true: float
    variation: float | None = None
    magnetic: float | None = None
    deviation: float | None = None
    compass: float | None = None
    gyro_error: float | None = None
    gyro: float | None = None


def directions(
    course: float,
    north: str,
    *,
    compass: Compass | None = None,
    gyro_error: float | None = None,
    position: tuple[float, float] | None = None,
) -> Directions:
    """Return the whole chain from gyro to compass, for a `course` that counts from `north`.

    `north` is "true", "magnetic", "compass" or "gyro". The magnetic half of the chain needs a `compass`, with the
    `position` if its variation is "auto". The gyro's half needs a `gyro_error`, here or in the compass.

    >>> chain = directions(214, "gyro", compass=Compass(variation=-7, deviation=2), gyro_error=1)
    >>> chain.true, chain.magnetic, chain.compass
    (215.0, 222.0, 220.0)
    """
    north = choose(north, _NORTHS, "north")
    if gyro_error is None and compass:
        gyro_error = compass.gyro_error
    if north == "gyro":
        course = from_gyro(course, gyro_error)
        north = "true"
        gyro_error = gyro_error or 0.0

    if compass:
        chain = Directions(**vars(compass.convert(course, north, position=position)))
    elif north == "true":
        chain = Directions(float(wrap_course(single(course, "course"))))
    else:
        raise InputError(f"a {north} course needs a compass with its variation")
    if gyro_error is None:
        return chain
    return replace(chain, gyro_error=gyro_error, gyro=float(wrap_course(chain.true - gyro_error)))
