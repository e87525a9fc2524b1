"""Which bodies can be shot, and which three are best."""

import datetime
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from navplot._core.instants import to_seconds
from navplot.sky._almanac import magnitude, place_at
from navplot.sky._bodies import PLANETS, STARS

# Lower, refraction is uncertain; higher, it is hard to find the vertical.
_LOWEST = 15
_HIGHEST = 70
# What a poorer body is worth in degrees of a worse spread. A faint star is seen only when the horizon has gone,
# and the Moon needs more corrections, and lights a false horizon.
_COST_OF_A_MAGNITUDE = 5
_COST_OF_THE_MOON = 30


@dataclass(frozen=True)
class Target:
    """A body that can be shot: its `name`, `altitude`, `azimuth` and `magnitude`.

    The three that are `best` are bright and well spread round the horizon.
    """

    name: str
    altitude: float
    azimuth: float
    magnitude: float
    best: bool


def _cost(three: Sequence[Target]) -> float:
    """Return how poor three bodies are, which are in the order of their bearings, in degrees from a perfect spread."""
    gaps = np.diff([target.azimuth for target in three], append=three[0].azimuth + 360)
    perfect_gap = 360 / len(three)
    cost = float(abs(gaps - perfect_gap).max())
    for target in three:
        cost += _COST_OF_A_MAGNITUDE * max(target.magnitude, 0)
        if target.name == "Moon":
            cost += _COST_OF_THE_MOON
    return cost


def targets(time: datetime.datetime, lat: float, lon: float) -> tuple[Target, ...]:
    """Return the stars, the planets and the Moon that stand 15° to 70° high at a `time` at `lat`, `lon`, by bearing."""
    time_s = to_seconds(time)
    in_reach = []
    for name in ("Moon", *PLANETS, *STARS):
        altitude, azimuth = place_at(name, time_s).seen_from(lat, lon)
        if _LOWEST <= altitude <= _HIGHEST:
            in_reach.append(Target(name, altitude, azimuth, magnitude(name, time_s), best=False))
    in_reach.sort(key=lambda target: target.azimuth)
    best = min(itertools.combinations(in_reach, 3), key=_cost, default=())
    return tuple(replace(target, best=target in best) for target in in_reach)
