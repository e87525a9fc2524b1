"""Nautical tables: meridional parts, the length of a degree, and the traverse table."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import cos_latitude, sin_cos, sine
from navplot._core.arrays import Floats, blockwise, positive, single
from navplot._core.limits import MOST_TABLE_ROWS
from navplot._core.meridian import MINUTES_PER_RADIAN, meridian_of
from navplot._core.messages import choose
from navplot.earth import METRES_PER_NM, NM_PER_GEOGRAPHIC_MILE, Earth, get_earth
from navplot.errors import InputError
from navplot.notation import Tabulated
from navplot.rhumb import meridional_parts

__all__ = ["Table", "degrees", "delambre_coefficients", "parts", "traverse"]

_GEOGRAPHIC = "geographic-miles"
_UNIT_SPELLINGS = dict.fromkeys(("gm", "geographic", "geographic-mile", "geographic miles"), _GEOGRAPHIC)


@dataclass(frozen=True)
class Table(Tabulated):
    """Columns of equal length, by name. Lengths and meridional parts are in `unit`."""

    earth: Earth
    unit: str
    columns: dict[str, Floats]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def _table(self) -> dict[str, Floats]:
        return self.columns

    def _caption(self) -> str:
        return f"In {self.unit}, on {self.earth}"

    def rows(self) -> Iterator[dict[str, float]]:
        """Yield each row as a dictionary."""
        for values in zip(*(column.tolist() for column in self.columns.values()), strict=True):
            yield dict(zip(self.columns, values, strict=True))


def _steps(start: float, stop: float, step: float, low: float, high: float) -> Floats:
    """Return the values from start to stop inclusive, in either direction. Both must lie between low and high."""
    start = single(start, "start", low, high)
    stop = single(stop, "stop", low, high)
    # The small addition keeps rounding from losing the last row.
    intervals = abs(stop - start) / positive(step, "step") + 1e-7
    if intervals >= MOST_TABLE_ROWS:
        raise InputError(
            f"a step of {step:g}° from {start:g}° to {stop:g}° gives more than {MOST_TABLE_ROWS:,} rows; "
            "take a longer step or a shorter range"
        )
    values = start + math.copysign(step, stop - start) * np.arange(int(intervals) + 1)
    # Thirty steps of 0.1 should make 3, not 3.0000000000000004.
    rounded = np.round(values, 9)
    return np.clip(np.where(abs(rounded - values) < 1e-13, rounded, values), low, high) + 0.0


def _unit(unit: str, choices: tuple[str, ...]) -> str:
    """Return the unit that is named: one of the choices, or geographic miles."""
    return choose(_UNIT_SPELLINGS.get(str(unit).lower(), unit), (*choices, _GEOGRAPHIC), "unit")


def delambre_coefficients(*, earth: str | Earth = "wgs84") -> tuple[float, float]:
    """Return the minutes that Delambre's series takes from the sphere's parts on that `earth`.

    They are two factors, of sin φ and of sin³ φ.
    """
    squared = get_earth(earth).eccentricity ** 2
    return MINUTES_PER_RADIAN * squared, MINUTES_PER_RADIAN * squared**2 / 3


def parts(
    start: float = 0,
    stop: float = 89,
    step: float = 1,
    *,
    earth: str | Earth = "wgs84",
    unit: str = "minutes",
    secant: bool = False,
    delambre: bool = False,
) -> Table:
    """Return the meridional parts of that `earth`, for latitudes from `start` to `stop` by `step`, in degrees.

    The columns are `lat`, `meridional_parts`, and their `difference` from the row before. `secant` adds Möllinger's
    rule XLIII for each difference, and `delambre` Delambre's series (XLVIa) for the parts, each with its error. `unit`
    is "minutes" or "geographic-miles".
    """
    unit = _unit(unit, ("minutes",))
    lat = _steps(start, stop, step, -90, 90)
    exact = meridional_parts(lat, earth=earth)
    with np.errstate(all="ignore"):
        columns = {"meridional_parts": exact, "difference": np.diff(exact, prepend=np.nan)}
        if secant:
            nearer_equator = np.minimum(abs(lat), abs(np.roll(lat, 1)))
            rule = np.diff(lat, prepend=np.nan) * 60 / cos_latitude(nearer_equator)
            columns |= {"secant_difference": rule, "secant_error": rule - columns["difference"]}
        if delambre:
            first, third = delambre_coefficients(earth=earth)
            series = meridional_parts(lat, earth="sphere") - first * sine(lat) - third * sine(lat) ** 3
            columns |= {"delambre_parts": series, "delambre_error": series - exact}
    size = NM_PER_GEOGRAPHIC_MILE if unit == _GEOGRAPHIC else 1
    return Table(get_earth(earth), unit, {"lat": lat} | {name: value / size for name, value in columns.items()})


def degrees(
    start: float = 0, stop: float = 90, step: float = 1, *, earth: str | Earth = "wgs84", unit: str = "nm"
) -> Table:
    """Return the length of a degree on that `earth`, at latitudes from `start` to `stop` by `step`.

    The columns are `lat`, `degree_of_latitude` and `degree_of_longitude`, at the rate that holds there. `unit` is "nm",
    "km", "m" or "geographic-miles".
    """
    unit = _unit(unit, ("nm", "km", "m"))
    size = {"nm": 1, "km": 1000 / METRES_PER_NM, "m": 1 / METRES_PER_NM, _GEOGRAPHIC: NM_PER_GEOGRAPHIC_MILE}[unit]
    lat = _steps(start, stop, step, -90, 90)
    north, east = blockwise(meridian_of(get_earth(earth)).mean_degrees, lat, lat)
    columns = {"lat": lat, "degree_of_latitude": north / size, "degree_of_longitude": east / size}
    return Table(get_earth(earth), unit, columns)


def traverse(
    start: float = 0,
    stop: float = 90,
    step: float = 1,
    *,
    distance_nm: float = 100,
    earth: str | Earth = "wgs84",
) -> Table:
    """Return a traverse table for courses from `start` to `stop` by `step`, in degrees.

    For each `course` it has the miles that `distance_nm` makes north (`dlat_nm`) and east (`departure_nm`). They are
    the same on every `earth`; the textbooks read `dlat_nm` as minutes of latitude.
    """
    course = _steps(start, stop, step, 0, 360)
    distance = np.full(course.shape, single(distance_nm, "distance_nm", 0))
    east, north = sin_cos(course)
    columns = {"dlat_nm": distance * north + 0.0, "departure_nm": distance * east + 0.0}
    return Table(get_earth(earth), "nm", {"course": course, "distance_nm": distance} | columns)
