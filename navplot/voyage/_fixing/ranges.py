"""A fix by ranges, alone or with bearings."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot import rhumb
from navplot._core.angles import DEGREE, RADIAN, short_way
from navplot._core.arrays import Floats, positive, single
from navplot._core.diagnostics import warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.voyage._fixing.bearings import Bearing, Fix, warn_of_poor_cut
from navplot.voyage._route.route import to_position

_SAME_PLACE_NM = 0.001
# A line that misses the fix by more than this share of its mark's range disagrees.
_WORST_SHARE = 0.09


@dataclass(frozen=True)
class Range:
    """The distance from the ship to a mark at (lat, lon), as by radar."""

    lat: float
    lon: float
    distance_nm: float


def fix_by_ranges(
    ranges: Iterable[Range], bearings: Iterable[Bearing] = (), *, near: Any = None, earth: str | Earth = "wgs84"
) -> tuple[Fix, ...]:
    """The positions that fit best, by least squares. Two circles meet twice, unless a position `near` one chooses.

    Each fix lists the bearings first, and then the ranges.

    >>> (found,) = fix_by_ranges([Range(0, 0, 6)], [Bearing(0, 0, 180)], earth="sphere")
    >>> round(found.lat, 6)
    0.1
    """
    earth, rings, lines = get_earth(earth), list(ranges), list(bearings)
    if not rings or len(rings) + len(lines) < 2 or any(seen.run_nm for seen in lines):
        raise InputError("this fix needs a range, and another range or a bearing, all taken at one time")
    marks = [(seen.lat, seen.lon) for seen in lines] + [(ring.lat, ring.lon) for ring in rings]
    lat, lon = np.array(
        [(single(lat, "a mark's latitude", -89, 89), single(lon, "a mark's longitude")) for lat, lon in marks]
    ).T
    miles = np.array([positive(ring.distance_nm, "a range") for ring in rings])
    ways, count = np.array([single(seen.bearing, "bearing") for seen in lines]), len(lines)

    def seen_from(place: Floats) -> tuple[Floats, Floats, Floats]:
        """How far off each line the place is, the direction in which that grows, and the ranges of the marks."""
        legs = rhumb.between(place[0], place[1], lat, lon, earth=earth)
        course = np.nan_to_num(legs.course)
        off = np.append(
            legs.distance_nm[:count] * short_way(ways, course[:count]) * DEGREE, legs.distance_nm[count:] - miles
        )
        return off, (course + np.where(np.arange(len(lat)) < count, -90, 180)) * DEGREE, legs.distance_nm

    def moved(place: Floats, step: complex) -> Floats:
        leg = rhumb.destination(place[0], place[1], cmath.phase(step) * RADIAN, abs(step), earth=earth)
        return (leg.end_lat, leg.end_lon) if leg.solved else place

    # The least misfits round the first circle are where to start.
    round_it = [moved(marks[count], cmath.rect(miles[0], turn)) for turn in np.arange(0.01, 6.28, np.pi / 90)]
    misfit = np.array([np.hypot.reduce(seen_from(place)[0]) for place in round_it])
    found: list[tuple[float, Any]] = []
    for at in np.flatnonzero((misfit <= np.roll(misfit, 1)) & (misfit <= np.roll(misfit, -1)))[:8]:
        place = round_it[at]
        for _ in range(60):
            off, grows, _ = seen_from(place)
            step = complex(*np.linalg.lstsq(np.column_stack([np.cos(grows), np.sin(grows)]), -off, rcond=1e-4)[0])
            while abs(step) > 1e-11 and np.hypot.reduce(seen_from(moved(place, step))[0]) > np.hypot.reduce(off):
                step /= 2
            place = moved(place, step)
            if abs(step) < 1e-10:
                break
        if all(rhumb.between(*place, *other, earth=earth).distance_nm > _SAME_PLACE_NM for _, other in found):
            found.append((float(np.hypot.reduce(seen_from(place)[0])), place))
    least = min(size for size, _ in found)
    if len(set(marks)) == 1 and not lines:
        raise InputError("the ranges are all of one mark; take a bearing too, or the range of another")
    if len(marks) == 2 and least > _SAME_PLACE_NM:
        raise NoAnswerError(f"the two {'lines' if lines else 'circles'} do not meet; check the ranges and the marks")
    places = [place for size, place in sorted(found) if size <= 2 * least + _SAME_PLACE_NM]
    if near is not None:
        places = [min(places, key=lambda place: rhumb.between(*to_position(near), *place, earth=earth).distance_nm)]

    fixes = []
    for place in places:
        off, grows, ranges_nm = seen_from(place)
        normals, error_nm = np.column_stack([np.cos(grows), np.sin(grows)]), None
        if len(marks) > 2:
            error_nm = math.sqrt(off @ off / (len(marks) - 2) * np.trace(np.linalg.pinv(normals.T @ normals)))
        angle = float(np.arcsin(abs(np.sin(grows[:, None] - grows)).max()) * RADIAN)
        fixes.append(
            Fix(
                float(place[0]),
                float(place[1]),
                error_nm,
                angle,
                tuple(abs(off).tolist()),
                tuple(ranges_nm.tolist()),
                earth,
            )
        )
    warn_of_poor_cut(fixes[0].angle)
    if any(off > _WORST_SHARE * far for off, far in zip(fixes[0].residuals_nm, fixes[0].ranges_nm, strict=True)):
        warn(f"the observations disagree: one misses the fix by {max(fixes[0].residuals_nm):.2f} NM; check them")
    return tuple(fixes)
