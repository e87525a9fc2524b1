"""A way on charts between two positions.

It is sought within an ellipse that has the two for its foci. A way that leaves the ellipse is longer than its major
axis, so the ellipse grows only if the way that is found is longer than that, or if there is none.
"""

from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.angles import short_way, wrap_longitude
from navplot._core.arrays import Floats
from navplot.earth import METRES_PER_NM
from navplot.routing._pilotage.blocks import Block, blocks_between, blocks_text
from navplot.routing._pilotage.ends import Berth, berth_for
from navplot.routing._pilotage.orders import Orders
from navplot.routing._pilotage.searching import Search, length_of
from navplot.routing._pilotage.survey import Survey
from navplot.routing._pilotage.tolls import Tolls
from navplot.routing._pilotage.water import SafeWater
from navplot.waters import OVERHEADS, Plane

# The first ellipse allows a detour of this share and so many metres, and each next one so many times the last's. The
# largest allows this share and so many miles.
_FIRST_DETOUR = 0.5
_FIRST_DETOUR_M = 2000
_GROWTH = 3
_LAST_DETOUR = 2.0
_LAST_DETOUR_M = 60 * METRES_PER_NM
# A way that is no more than so many times the major axis cannot be bettered by much outside the ellipse.
_NEAR_ENOUGH = 1.02
_ELLIPSE_CORNERS = 48
# An end is moved no farther than this. One that is moved less than the second is put back, if its leg is then clear.
_FARTHEST_MOVE_NM = 5
_TRIFLING_MOVE_M = 40

# A latitude and a longitude.
Position = tuple[float, float]


class NoSafeWayError(Exception):
    """There is no way, for the cause that the message gives."""


class NotJoinedError(NoSafeWayError):
    """No water at all joins the ends, as far as it was looked for."""


class Piloted(NamedTuple):
    """The `lat` and `lon` of a way's waypoints, and how many metres its start and its end were `moved`."""

    lat: Floats
    lon: Floats
    moved: tuple[float, float]


def _ellipse(ends: Floats, detour: float) -> shapely.Polygon:
    """Return all the places by way of which it is no more than a detour farther from one end to the other."""
    start, end = ends @ (1, 1j)
    distance = abs(end - start)
    major = (distance + detour) / 2
    minor = np.sqrt(major**2 - (distance / 2) ** 2)
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_CORNERS, endpoint=False)
    turn = np.exp(1j * np.angle(end - start))
    corners = (start + end) / 2 + turn * (major * np.cos(angles) + 1j * minor * np.sin(angles))
    return shapely.Polygon(np.column_stack([corners.real, corners.imag]))


class _Attempt:
    """The search within one ellipse, which allows a `detour`."""

    def __init__(self, survey: Survey, orders: Orders, ends: Floats, detour: float) -> None:
        self._survey = survey
        self._orders = orders
        self._ends = ends
        self._detour = detour
        self._water = SafeWater(survey, orders.needs.is_denied_by, orders.margin_m)

    def _berth(self, end: int, only_in: int | None = None) -> Berth | None:
        """Return the safe place for the start (0) or the end (1), if one is near enough."""
        berth = berth_for(self._survey, self._water, self._ends[end], only_in)
        farthest = min(self._detour / 2, _FARTHEST_MOVE_NM * METRES_PER_NM)
        return berth if berth and berth.moved <= farthest else None

    @property
    def allows_the_farthest_move(self) -> bool:
        """Whether the ellipse holds every place that an end may be moved to."""
        return self._detour / 2 >= _FARTHEST_MOVE_NM * METRES_PER_NM

    def berths(self) -> tuple[Berth | None, Berth | None]:
        return self._berth(0), self._berth(1)

    def in_one_pool(self, start: Berth, end: Berth, may_move: tuple[bool, bool]) -> tuple[Berth, Berth] | None:
        """Return two berths in one pool, by moving whichever end may move and need go less far; or None."""
        options = []
        moved_start = self._berth(0, end.pool) if may_move[0] else None
        if moved_start:
            options.append((moved_start, end))
        moved_end = self._berth(1, start.pool) if may_move[1] else None
        if moved_end:
            options.append((start, moved_end))
        return min(options, key=lambda berths: berths[0].moved + berths[1].moved, default=None)

    def is_shut_in(self, berth: Berth) -> bool:
        """Return whether a berth's pool lies wholly within the ellipse, so that a larger would not let it out."""
        margin = 2 * self._orders.margin_m * self._survey.stretch
        return not shapely.dwithin(self._water.pools[berth.pool], self._survey.window.boundary, margin)

    def blocks(self, start: Berth, end: Berth) -> list[Block] | None:
        return blocks_between(self._survey, self._orders, np.array([start.place, end.place]))

    def refusal(self, blocks: list[Block], berths: tuple[Berth, Berth]) -> NoSafeWayError:
        """Return the error that names what blocks the way, and any remedy."""
        text = blocks_text(blocks, self._survey, self._orders)
        margin = 2 * self._orders.margin_m * self._survey.stretch
        edge = self._survey.charted.boundary.intersection(self._survey.window.buffer(-margin))
        pools = self._water.pools[[berth.pool for berth in berths]]
        if any(block.feature.look.form == "opening bridge" for block in blocks):
            text += ". No route is laid through a bridge that must be opened, so plan one to it and one from it"
        elif self._survey.uncharted_water.is_empty and shapely.dwithin(pools, edge, margin).all():
            text += ". A way round may lie off the charts, so give their neighbours too"
        return NoSafeWayError(text)

    def search(self, start: Berth, end: Berth) -> Search:
        """Return the search between two berths in one pool."""
        places = np.array([start.place, end.place])
        return Search(Tolls(self._survey, self._water.pools[start.pool], self._orders, places), places)

    def piloted(self, line: Floats, start: Berth, end: Berth) -> Piloted:
        """Return a way in degrees. An end that was moved only for the sake of the margin is put back."""
        line = line.copy()
        moved = [start.moved, end.moved]
        for own, neighbour in ((0, 1), (-1, -2)):
            is_a_trifle = 0 < moved[own] < _TRIFLING_MOVE_M and not self._orders.xtd_m
            if is_a_trifle and self._water.is_clear_without_margin(self._ends[own], line[neighbour]):
                line[own] = self._ends[own]
                moved[own] = 0.0
        lon, lat = self._survey.plane.degrees(line).T
        return Piloted(lat, wrap_longitude(lon), (moved[0], moved[1]))


def _past_the_blocks(attempt: _Attempt, start: Berth, end: Berth, blocks: list[Block]) -> tuple[Berth, Berth] | None:
    """Return two berths in one pool, if an end that had to be moved was only put into a hole behind those blocks.

    It is None if a larger ellipse may allow that. Else this raises `NoSafeWayError`. No end is moved past a bridge.
    """
    is_bridged = any(block.feature.kind in OVERHEADS for block in blocks)
    may_move = (start.moved > 0, end.moved > 0)
    if is_bridged or not any(may_move):
        raise attempt.refusal(blocks, (start, end))
    berths = attempt.in_one_pool(start, end, may_move)
    if berths is None and attempt.allows_the_farthest_move:
        raise attempt.refusal(blocks, (start, end))
    return berths


def _berths_in_one_pool(attempt: _Attempt, *, end_is_loose: bool, is_last: bool) -> tuple[Berth, Berth] | None:
    """Return where a way can begin and end; or None, if a larger ellipse may tell. Else raise `NoSafeWayError`."""
    start, end = attempt.berths()
    if start is None or end is None:
        if attempt.allows_the_farthest_move:
            which = "start" if start is None else "end"
            raise NoSafeWayError(f"no safe water lies within {_FARTHEST_MOVE_NM} NM of the {which}")
        return None
    if start.pool == end.pool:
        return start, end
    berths = attempt.in_one_pool(start, end, (False, end_is_loose))
    if berths or not (is_last or attempt.is_shut_in(start) or attempt.is_shut_in(end)):
        return berths
    blocks = attempt.blocks(start, end)
    if blocks is not None:
        return _past_the_blocks(attempt, start, end, blocks)
    if is_last:
        raise NotJoinedError("the charts show no water that joins them")
    return None


def pilot(
    start: Position,
    end: Position,
    orders: Orders,
    *,
    may_leave: bool,
    guide: shapely.Geometry | None = None,
    end_is_loose: bool = False,
) -> Piloted:
    """Return a safe way between two positions, or raise `NoSafeWayError`. `may_leave` and `guide` are as in `Survey`.

    An end in shoal water is moved. So is the last, if `end_is_loose` and it cannot be reached where it lies.
    """
    plane = Plane((start[0] + end[0]) / 2, start[1] + float(short_way(start[1], end[1])) / 2)
    ends = plane.places(np.array([start[::-1], end[::-1]]))
    distance = length_of(ends)
    detour = _FIRST_DETOUR * distance + _FIRST_DETOUR_M + 2 * orders.margin_m
    last_detour = _LAST_DETOUR * distance + _LAST_DETOUR_M
    while True:
        is_last = detour >= last_detour
        attempt = _Attempt(Survey(plane, _ellipse(ends, detour), orders, may_leave, guide), orders, ends, detour)
        berths = _berths_in_one_pool(attempt, end_is_loose=end_is_loose, is_last=is_last)
        if berths is None:
            detour = min(_GROWTH * detour, last_detour)
            continue
        search = attempt.search(*berths)
        if is_last or search.shortest <= _NEAR_ENOUGH * (distance + detour):
            return attempt.piloted(search.best_way(), *berths)
        detour = min(search.shortest - distance, last_detour)
