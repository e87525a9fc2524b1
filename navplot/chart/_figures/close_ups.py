"""Choosing the parts of a route that get a chart of their own in a printed plan."""

import numpy as np

from navplot import geodata
from navplot._core.arrays import Bools, Ints
from navplot.chart._scene.view import step_lengths
from navplot.earth import Earth
from navplot.voyage import Route, columns_of, divide, measure, positions_on

# A chart of a stretch must be at least this many times larger than the overview.
_LEAST_ENLARGEMENT = 2.5
# A leg of fewer points has no room for its waypoints' numbers.
_LEGIBLE = 16.0
_LEGIBLE_ON_CHARTS = 50.0
# So great a share of a chart's legs may be illegible, since a harbour's last few always are.
_ILLEGIBLE_SHARE = 0.3
_MOST_STRETCHES = 6
# If that is too few pages, the legs are let be this many times shorter, again and again.
_EASING = 1.5
# The poles are endlessly far off on a Mercator map, so a waypoint is taken no nearer than this.
_HIGHEST_LAT = 89
# A leg is in narrow water if it comes within this of the shore, which is looked for at this step, or at so many points.
_NARROW_NM = 1.5
_SAMPLE_STEP_NM = 2.0
_MOST_SAMPLES = 20_000
# There are at most so many charts of narrow water, and each shows at least this many waypoints, unless it is an end.
_MOST_NARROWS = 10
_FEWEST_WAYPOINTS = 3
# The indices of a first and a last waypoint.
Stretch = tuple[int, int]


class _OnMercator:
    """A route on Mercator maps of one size, in points. `overview` is the length of a point on that of the whole."""

    def __init__(self, route: Route, width: float, height: float) -> None:
        x = np.radians(np.unwrap(route.lon, period=360))
        y = np.arcsinh(np.tan(np.radians(np.clip(route.lat, -_HIGHEST_LAT, _HIGHEST_LAT))))
        self._places = np.column_stack([x, y])
        self._size = (width, height)
        self.lengths = step_lengths(self._places)
        self.overview = self.per_point(0, len(route) - 1)

    def per_point(self, first: int, last: int) -> float:
        """Return the length of a point on a map that just holds these waypoints."""
        return float((np.ptp(self._places[first : last + 1], axis=0) / self._size).max())

    def _is_legible(self, first: int, last: int, least_leg: float) -> bool:
        """Return whether a chart of these waypoints gives seven legs in ten `least_leg` points or more."""
        own = self.lengths[first:last]
        scale = self.per_point(first, last)
        is_worth_a_page = scale < self.overview / _LEAST_ENLARGEMENT or least_leg < 1
        return bool(np.quantile(own[own > 0], _ILLEGIBLE_SHARE) >= least_leg * scale and is_worth_a_page)

    def crowded_legs(self, legible: float = _LEGIBLE) -> Bools:
        """Return which legs are too short to be read on the overview."""
        return (self.lengths < legible * self.overview) & (self.lengths > 0)

    def stretches_of(self, legs: Ints, least_leg: float) -> list[Stretch]:
        """Return stretches that hold these legs. Neighbours share a chart while it stays legible."""
        stretches: list[Stretch] = []
        for leg in legs.tolist():
            if stretches and self._is_legible(stretches[-1][0], leg + 1, least_leg):
                stretches[-1] = (stretches[-1][0], leg + 1)
            else:
                stretches.append((leg, leg + 1))
        return stretches


def crowded_stretches(route: Route, width: float, height: float) -> list[Stretch]:
    """Return each part of a route whose legs are too short to be read on a Mercator map of that size."""
    drawn = _OnMercator(route, width, height)
    least_leg = 2 * _LEGIBLE
    while True:
        stretches = drawn.stretches_of(np.flatnonzero(drawn.crowded_legs()), least_leg)
        if len(stretches) > _MOST_STRETCHES:  # A short leg alone is no crowd.
            stretches = [(first, last) for first, last in stretches if last - first > 1] or stretches[:_MOST_STRETCHES]
        if len(stretches) <= _MOST_STRETCHES:
            return stretches
        least_leg /= _EASING


def _narrow_legs(route: Route, earth: Earth) -> Bools:
    """Return which legs are in a canal or a river, or come near the shore."""
    legs = measure(route, earth)
    leg, fraction = divide(legs.distance_nm / max(_SAMPLE_STEP_NM, legs.distance_nm.sum() / _MOST_SAMPLES))
    is_near = np.isfinite(geodata.shore_distance_nm(*positions_on(route, legs, leg, fraction, earth), _NARROW_NM))
    return (np.bincount(leg, is_near) > 0) | (columns_of(route).leg_kind[1:] > 0)


def close_ups(route: Route, earth: Earth, width: float, height: float, *, on_charts: bool = False) -> list[Stretch]:
    """Return the parts of a route to draw larger: those in narrow water that the overview cannot show.

    A route that has none such gets charts of wherever its waypoints crowd. `on_charts`, where there is more to see
    beside a leg, a longer one counts as crowded.
    """
    drawn = _OnMercator(route, width, height)
    is_wanted = drawn.crowded_legs(_LEGIBLE_ON_CHARTS if on_charts else _LEGIBLE)
    if is_wanted.any() and not route.is_track:
        is_wanted &= _narrow_legs(route, earth)
    if route.is_track or not is_wanted.any():
        return crowded_stretches(route, width, height)

    def importance(stretch: Stretch) -> tuple[bool, int]:
        first, last = stretch
        has_a_call = first == 0 or last == len(route) - 1 or columns_of(route).is_call[first : last + 1].any()
        return bool(has_a_call), last - first + 1

    stretches = sorted(drawn.stretches_of(np.flatnonzero(is_wanted), _LEGIBLE), key=importance, reverse=True)
    return sorted(stretch for stretch in stretches[:_MOST_NARROWS] if importance(stretch) >= (False, _FEWEST_WAYPOINTS))
