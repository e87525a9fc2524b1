"""The likely cause of a sight, or a whole round, that does not fit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import DAY_S, HOUR_S
from navplot._core.sphere import arc_nm, degrees_of, unit_vectors
from navplot.sky._almanac import SkyPlace, place_at
from navplot.sky._bodies import PLANETS, STARS

_LATER_AND_EARLIER = ((1, "later"), (-1, "earlier"))
# The zones reach from 12 hours behind Greenwich to 14 ahead.
_WIDEST_ZONE_H = 14
# A sextant is misread by a division of its drum or of its arc: so many minutes, and how that is written.
_MISREADINGS = ((10, "10′"), (60, "1°"), (300, "5°"), (600, "10°"))
# A slip explains a miss only if it leaves less than this share of it.
_SHARE_LEFT = 1 / 3
# Slips that fit within about a sight's own error of the best are as likely, and up to so many are named.
_AS_GOOD_NM = 1.5
_MOST_CAUSES = 2
# So many sights are enough to tell a slip of a whole round, and each costs a look-up for every slip.
_SIGHTS_TRIED = 6


def _slips_of_time() -> dict[int, str]:
    """Return the slips of the calendar and the zone: the seconds by which the true time is later, and the words."""
    slips = {sign * DAY_S: f"the date should be a day {word}" for sign, word in _LATER_AND_EARLIER}
    for hours in range(1, _WIDEST_ZONE_H + 1):
        for sign, word in _LATER_AND_EARLIER:
            slips[sign * hours * HOUR_S] = f"the time should be {hours} h {word}; check the zone"
    return slips


_SLIPS_OF_TIME = _slips_of_time()


class Observation(NamedTuple):
    """A sight as it was reduced: its body's place, its limb, its POSIX time, and its observed altitude in degrees."""

    place: SkyPlace
    limb: str | None
    time_s: float
    ho: float


def _altitudes_after_slips(sight: Observation, lat: float, lon: float) -> Iterator[tuple[float, str]]:
    """Yield the altitude that would have been observed after each slip, and what to call it; the likeliest first."""
    place = sight.place

    def altitude(body: str = place.name, later_s: float = 0) -> float:
        return place_at(body, sight.time_s + later_s).seen_from(lat, lon)[0]

    right = altitude()
    diameter = 2 * place.semidiameter_min / 60
    if diameter and sight.limb == "lower":
        yield right + diameter, "it was the upper limb"
    if diameter and sight.limb == "upper":
        yield right - diameter, "it was the lower limb"
    for later_s in (DAY_S, -DAY_S, HOUR_S, -HOUR_S):
        yield altitude(later_s=later_s), _SLIPS_OF_TIME[later_s]
    if not diameter:  # Nobody mistakes the Sun or the Moon.
        for body in (*STARS, *PLANETS):
            yield altitude(body), f"the body was {body}"
    for minutes, size in _MISREADINGS:
        yield right + minutes / 60, f"the sextant was read {size} too high"
        yield right - minutes / 60, f"the sextant was read {size} too low"
    for sign, word in _LATER_AND_EARLIER:
        yield altitude(later_s=sign * 60), f"the time should be a minute {word}"


def likely_cause(sight: Observation, ship: Floats, doubt_nm: float) -> str:
    """Return the slips that explain a sight, from a ship's position that is good to `doubt_nm`; "" if none does."""
    lat, lon = map(float, degrees_of(ship))
    miss_nm = abs(sight.ho - sight.place.seen_from(lat, lon)[0]) * 60
    greatest_left_nm = min(doubt_nm, miss_nm * _SHARE_LEFT)
    left_by_cause = {
        cause: abs(sight.ho - altitude) * 60 for altitude, cause in _altitudes_after_slips(sight, lat, lon)
    }
    fitting = {cause: left_nm for cause, left_nm in left_by_cause.items() if left_nm < greatest_left_nm}
    least_nm = min(fitting.values(), default=0)
    best = [cause for cause, left_nm in fitting.items() if left_nm < least_nm + _AS_GOOD_NM]
    return ", or ".join(best[:_MOST_CAUSES])


def slip_of_the_round(sights: Sequence[Observation], ships: Floats, doubt_nm: float) -> str:
    """Return the slip of all the times that would bring every line near the DR, or "".

    After such a slip the lines still meet neatly, but in the wrong place. `ships` is the DR at each sight.
    """
    tried = sights[:_SIGHTS_TRIED]
    zenith_distances_nm = np.array([(90 - sight.ho) * 60 for sight in tried])

    def worst_intercept_nm(later_s: float) -> float:
        places = [place_at(sight.place.name, sight.time_s + later_s) for sight in tried]
        centres = unit_vectors([place.dec for place in places], [-place.gha for place in places])
        return float(np.max(abs(zenith_distances_nm - arc_nm(centres, ships[:_SIGHTS_TRIED]))))

    best = min(_SLIPS_OF_TIME, key=worst_intercept_nm)
    if worst_intercept_nm(best) < min(doubt_nm, worst_intercept_nm(0) * _SHARE_LEFT):
        return _SLIPS_OF_TIME[best]
    return ""
