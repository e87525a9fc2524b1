"""The likely cause of a sight, or a whole round, that does not fit."""

from collections.abc import Iterator

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.sphere import arc_nm, degrees_of, unit_vectors
from navplot.sky._almanac import SkyPlace, place_at
from navplot.sky._bodies import PLANETS, STARS

_DAY_S = 86400
# Slips of the clock and the calendar, in seconds by which the true time is later, and what to call each.
SLIPS_OF_TIME = {way * _DAY_S: f"the date should be a day {word}" for way, word in ((1, "later"), (-1, "earlier"))}
SLIPS_OF_TIME |= {
    way * hours * 3600: f"the time should be {hours} h {word}; check the zone"
    for hours in range(1, 15)
    for way, word in ((1, "later"), (-1, "earlier"))
}


def _candidates(
    place: SkyPlace, limb: str | None, time_s: float, lat: float, lon: float
) -> Iterator[tuple[float, str]]:
    """The altitude that would have been observed after each slip, and what to call it; the likeliest first."""

    def altitude(body: str = place.name, later_s: float = 0) -> float:
        return place_at(body, time_s + later_s).seen_from(lat, lon)[0]

    own = altitude()
    if place.semidiameter_min and limb in ("lower", "upper"):
        other = "upper" if limb == "lower" else "lower"
        yield own + (1 if other == "upper" else -1) * place.semidiameter_min / 30, f"it was the {other} limb"
    for later_s in (_DAY_S, -_DAY_S, 3600, -3600):
        yield altitude(later_s=later_s), SLIPS_OF_TIME[later_s]
    for body in (*STARS, *PLANETS) if not place.semidiameter_min else ():
        yield altitude(body), f"the body was {body}"
    for minutes, size in ((10, "10′"), (60, "1°"), (300, "5°"), (600, "10°")):
        yield from (
            (own + way * minutes / 60, f"the sextant was read {size} too {word}")
            for way, word in ((1, "high"), (-1, "low"))
        )
    yield from (
        (altitude(later_s=way * 60), f"the time should be a minute {word}")
        for way, word in ((1, "later"), (-1, "earlier"))
    )


def likely_cause(place: SkyPlace, limb: str | None, time_s: float, ho: float, ship: Floats, doubt_nm: float) -> str:
    """Nothing, if no slip explains the altitude from a position that is good to `doubt_nm`."""
    lat, lon = degrees_of(ship)
    misses = [
        (abs(ho - altitude) * 60, cause) for altitude, cause in _candidates(place, limb, time_s, float(lat), float(lon))
    ]
    own = abs(ho - place.seen_from(lat, lon)[0]) * 60
    fitting = [(miss, cause) for miss, cause in misses if miss < min(doubt_nm, own / 3)]
    least = min((miss for miss, _ in fitting), default=0)
    return ", or ".join([cause for miss, cause in fitting if miss < least + 1.5][:2])


def slip_of_the_round(bodies: list[str], time_s: Floats, ho: Floats, ships: Floats, doubt_nm: float) -> str:
    """A slip of all the times that would bring every line near the DR. Such a fix is neat, and in the wrong place."""

    def worst(later_s: float) -> float:
        places = [place_at(body, moment + later_s) for body, moment in zip(bodies[:6], time_s, strict=False)]
        centres = unit_vectors([place.dec for place in places], [-place.gha for place in places])
        return float(np.max(abs((90 - ho[:6]) * 60 - arc_nm(centres, ships[:6]))))

    best = min(SLIPS_OF_TIME, key=worst)
    return SLIPS_OF_TIME[best] if worst(best) < min(doubt_nm, worst(0) / 3) else ""
