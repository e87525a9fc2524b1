"""Where to put waypoints on a great circle, so that rhumb legs between them lose the least distance."""

import heapq
import math
from functools import cached_property

import numpy as np

from navplot import great_circle, rhumb
from navplot._core import geodesics
from navplot._core.angles import DEGREE, short_way
from navplot._core.arrays import Floats
from navplot._core.roots import find_roots
from navplot.errors import InputError

MOST_LEGS = 2000
# With more legs than this, spacing by curvature is as good as the best to a fraction of a leg.
_MOST_POLISHED = 24
# The polish tries nine places for a waypoint, up to nine tenths of the way to either neighbour. Each sweep looks
# less far, so that the last moves it by about a two-hundredth of that.
_TRIAL_MOVES = np.linspace(-0.9, 0.9, 9)[:, None]
_SWEEPS = 24
_NARROWING = 0.8
_CURVATURE_SAMPLES = 1001
# Cuts closer than these, in NM and in degrees, are the same.
_SAME_CUT_NM = 1e-6
_SAME_ANGLE = 1e-9
# A cut on a meridian is found to this many miles.
_ROOT_TOLERANCE_NM = 1e-12
# Meridians closer than this, in degrees, are too many to list round the world.
_FINEST_LISTED = 1e-3


def _too_many(remedy: str) -> InputError:
    return InputError(f"that would cut one great circle into more than {MOST_LEGS} legs; {remedy}")


class Arc:
    """One great-circle leg. A set of cuts is the distances along it, from 0 to its length."""

    def __init__(self, circle: great_circle.GreatCircle) -> None:
        self.circle = circle
        self.length_nm = circle.distance_nm
        self.dlon = float(short_way(circle.start_lon, circle.end_lon))
        self._best: dict[int, tuple[float, Floats]] = {}

    def positions(self, cuts: Floats) -> tuple[Floats, Floats]:
        """Return the latitudes and longitudes of some cuts. One that is within rounding of a pole is on it."""
        lat, lon = self.circle.position_at(cuts)
        return np.where(abs(lat) > 90 - _SAME_ANGLE, np.copysign(90, lat), lat), lon

    def _rhumb_lengths(self, cuts: Floats) -> Floats:
        lat, lon = self.positions(cuts)
        return rhumb.between(lat[:-1], lon[:-1], lat[1:], lon[1:], earth=self.circle.earth).distance_nm

    def _with_ends(self, inner: Floats) -> Floats:
        return np.concatenate([[0], inner, [self.length_nm]])

    def _at_longitudes(self, changes: Floats) -> Floats:
        """Return the cuts at which these changes of longitude have been made."""

        def miss(along: Floats, change: Floats) -> Floats:
            return abs(short_way(self.circle.start_lon, self.circle.position_at(along)[1])) - change

        bracket = (np.zeros_like(changes), np.full_like(changes, self.length_nm))
        with np.errstate(all="ignore"):
            cuts = find_roots(miss, bracket, (-changes, abs(self.dlon) - changes), (changes,), _ROOT_TOLERANCE_NM)
        # Over a pole every meridian is crossed at once.
        cuts = cuts[(np.diff(cuts, prepend=0) > _SAME_CUT_NM) & (cuts < self.length_nm - _SAME_CUT_NM)]
        return self._with_ends(cuts)

    def at_meridians(self, every: float) -> Floats:
        """Return the cuts at each meridian that is a multiple of `every` degrees, east or west."""
        if abs(self.dlon) > every * MOST_LEGS:
            raise _too_many("take a longer interval")
        start = self.circle.start_lon
        if every > _FINEST_LISTED:
            east = np.arange(0, 180 + _SAME_ANGLE, every)
            meridians = np.concatenate([east, -east])
        else:
            # Only the meridians within reach are taken.
            meridians = every * (round(start / every) + np.arange(-MOST_LEGS - 1, MOST_LEGS + 2))
        changes = np.sort(short_way(start, meridians) * math.copysign(1, self.dlon))
        return self._at_longitudes(changes[(changes > _SAME_ANGLE) & (changes < abs(self.dlon) - _SAME_ANGLE)])

    def at_distances(self, every_nm: float) -> Floats:
        """Return the cuts at each multiple of `every_nm`."""
        if self.length_nm > every_nm * MOST_LEGS:
            raise _too_many("take a longer interval")
        return self._with_ends(np.arange(every_nm, self.length_nm - _SAME_CUT_NM, every_nm))

    @cached_property
    def _effort(self) -> tuple[Floats, Floats]:
        """The integral of κ^⅔ along the arc, where κ is its turn in a mile, and the distances at which it is taken.

        A rhumb leg of length h loses κ²h³/24, so the sum is least when each leg takes an equal share of this integral.
        """
        circle = self.circle
        along = np.linspace(0, self.length_nm, _CURVATURE_SAMPLES)
        _, _, course = geodesics.direct(circle.start_lat, circle.start_lon, circle.initial_course, along, circle.earth)
        turn = abs(short_way(course[:-1], course[1:])) * DEGREE
        # The small term keeps the integral rising where the arc does not turn.
        return np.concatenate([[0], np.cumsum(turn ** (2 / 3) + 1e-12)]), along

    def _polish(self, cuts: Floats) -> Floats:
        """Move each waypoint to the best place between its neighbours, odd and even ones in turn."""
        cuts = cuts.copy()
        for sweep in range(_SWEEPS):
            inner = np.arange(1 + sweep % 2, cuts.size - 1, 2)
            before = cuts[inner - 1]
            here = cuts[inner]
            after = cuts[inner + 1]
            room = np.where(_TRIAL_MOVES < 0, here - before, after - here)
            moved = here + _TRIAL_MOVES * _NARROWING**sweep * room
            lengths = self._rhumb_lengths(np.array(np.broadcast_arrays(before, moved, after))).sum(axis=0)
            cuts[inner] = moved[lengths.argmin(axis=0), np.arange(inner.size)]
        return cuts

    def best(self, count: int) -> tuple[float, Floats]:
        """Return the extra distance, and the cuts, of the best way found to sail the arc in `count` legs."""
        if count not in self._best:
            shares = np.linspace(0, 1, count + 1)
            # Equal lengths, equal shares of the effort, equal changes of longitude, and the best of them polished.
            options = [shares * self.length_nm]
            if count > 1:
                effort, along = self._effort
                options.append(np.interp(shares * effort[-1], effort, along))
            if 1 < count <= _MOST_POLISHED:
                options.append(self._at_longitudes(shares[1:-1] * abs(self.dlon)))
                options.append(self._polish(min(options, key=lambda cuts: self._rhumb_lengths(cuts).sum())))
            extras = [float(self._rhumb_lengths(cuts).sum()) - self.length_nm for cuts in options]
            self._best[count] = min(extras), options[int(np.argmin(extras))]
        return self._best[count]


def fewest_cuts(arcs: list[Arc], tolerance_nm: float) -> list[Floats]:
    """Return the cuts for each arc, as few as keep the extra distance of them all within the tolerance."""
    counts = [1] * len(arcs)
    extra_nm = sum(arc.best(1)[0] for arc in arcs)

    def promise(index: int) -> tuple[float, int]:
        """Return what one more leg would save, negated for the heap. The extra distance falls about as 1/count²."""
        count = counts[index]
        return -arcs[index].best(count)[0] * (1 - (count / (count + 1)) ** 2), index

    # Add legs where they save the most, until the route is within the tolerance.
    queue = sorted(map(promise, range(len(arcs))))
    while extra_nm > tolerance_nm:
        index = queue[0][1]
        counts[index] += 1
        if counts[index] > MOST_LEGS:
            raise _too_many("allow a greater tolerance")
        extra_nm += arcs[index].best(counts[index])[0] - arcs[index].best(counts[index] - 1)[0]
        heapq.heapreplace(queue, promise(index))
    # Then take away any that it can do without.
    for index, arc in enumerate(arcs):
        while counts[index] > 1:
            cost_nm = arc.best(counts[index] - 1)[0] - arc.best(counts[index])[0]
            if extra_nm + cost_nm > tolerance_nm:
                break
            counts[index] -= 1
            extra_nm += cost_nm
    return [arc.best(count)[1] for arc, count in zip(arcs, counts, strict=True)]
