"""What a leg must keep clear of.

Every point of the shore, and every cell of a hazard, is the middle of a circle. Its radius is the offing, but less
than its distance from a path that is known to be afloat. So that path is always clear, and a shorter one comes
nearer than the offing only where that one had to.
"""

import itertools
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from navplot import great_circle, rhumb
from navplot._core.arrays import Floats
from navplot._core.sphere import NM_PER_RADIAN, arc_nm, cross, crossing, degrees_of, unit_vectors
from navplot.geodata import CELLS_PER_DEGREE
from navplot.routing._graph import graph, hazard_cells
from navplot.routing._shore import (
    PIECE_NM,
    TILE_RADIUS_NM,
    corner_of,
    off_arc,
    runs_of,
    shore_in,
    tile_middles,
    tiles_along,
    within,
)

# Great circles are kept this much farther off than the offing, so that the rhumb lines in their place keep it too.
MARGIN = 1.08
# Half a cell's diagonal, so that no leg slips between two.
_HAZARD_NM = 4.3
# Where the path has to cross a hazard, the cells so near it are no obstacle.
_CROSSED_NM = 15


class Rules(NamedTuple):
    """`gates` are the arcs that may not be crossed."""

    offing_nm: float
    gates: Sequence[tuple[Floats, Floats]] = ()
    limit_lat: float | None = None

    def beyond_limit(self, points: Floats) -> Floats:
        limit = np.sin(np.radians(self.limit_lat or 90))
        return points[..., 2] * np.sign(limit) > abs(limit) + 1e-9


class _Circles(NamedTuple):
    """`ends` are those of the pieces of shore, which come first. Radii are in radians."""

    middles: Floats
    ends: Floats
    radii: Floats


class Obstacles:
    def __init__(self, path: Floats, rules: Rules) -> None:
        self.path, self.rules = path, rules
        self._runs = [path[run.start : run.stop + 1] for run in runs_of(path[:-1])]
        self._run_ends = np.array([run[[0, -1]] for run in self._runs]).reshape(-1, 2, 3)
        self._run_nm = np.array([arc_nm(run, run[0]).max() for run in self._runs])
        self._crossed = path[graph().hazards[hazard_cells(path)] > 0]
        self._circles = cache(self._circles_in)

    def _off_path_nm(self, points: Floats, tile: int, most_nm: float) -> Floats:
        found = np.full(len(points), most_nm)
        near = arc_nm(self._run_ends[:, 0], tile_middles()[tile]) < self._run_nm + most_nm + TILE_RADIUS_NM + 10
        for run in (self._runs[at] for at in np.flatnonzero(near)) if len(points) else ():
            chosen = np.flatnonzero(within(points, run, most_nm))
            found[chosen] = np.minimum(
                found[chosen], off_arc(points[chosen], run[:-1], run[1:]).min(axis=1) * NM_PER_RADIAN
            )
        return found

    def _hazards_in(self, tile: int) -> Floats:
        cells = unit_vectors(
            *(
                np.mgrid[:CELLS_PER_DEGREE, :CELLS_PER_DEGREE].reshape(2, -1) / CELLS_PER_DEGREE
                + np.array(corner_of(tile))[:, None]
            )
        )
        cells = cells[graph().hazards[hazard_cells(cells)] > 0]
        return cells[(cells @ self._crossed.T).max(axis=1, initial=-1) < np.cos(_CROSSED_NM / NM_PER_RADIAN)]

    def _circles_in(self, tile: int) -> _Circles | None:
        (shore, ends), cells, offing_nm = shore_in(tile), self._hazards_in(tile), MARGIN * self.rules.offing_nm
        if not len(shore) + len(cells):
            return None
        share = self._off_path_nm(shore, tile, 1.15 * offing_nm) / offing_nm
        # The narrower the water, the more of its width is left to the legs.
        radii = offing_nm * np.minimum(share * (0.55 + 0.3 * share**2), 1)
        for end in self.path[[0, -1]]:
            radii = np.minimum(radii, 0.6 * arc_nm(shore, end))
        of_cells = 0.85 * self._off_path_nm(cells, tile, _HAZARD_NM / 0.85)
        return _Circles(np.vstack([shore, cells]), ends, np.append(radii, of_cells) / NM_PER_RADIAN)

    def arc_is_clear(self, one: Floats, other: Floats, slack: float = 1.0) -> bool:
        """With `slack`, the circles are only that share of their size."""
        if any(crossing(one[None], other[None], *gate)[0] for gate in self.rules.gates):
            return False
        pole = cross(one, other)
        pole /= max(np.linalg.norm(pole), 1e-300)
        for tile in tiles_along(one, other, max(MARGIN * self.rules.offing_nm, _HAZARD_NM)):
            if (found := self._circles(tile)) is None:
                continue
            near = np.flatnonzero(abs(found.middles @ pole) < found.radii + PIECE_NM / NM_PER_RADIAN)
            if not near.size:
                continue
            if (off_arc(found.middles[near], one, other) < slack * found.radii[near]).any():
                return False
            shore = near[near < len(found.ends)]
            if crossing(found.middles[shore], found.ends[shore], one, other).any():
                return False
        return True

    def line_is_clear(self, line: Floats, slack: float = 1.0) -> bool:
        return all(self.arc_is_clear(one, other, slack) for one, other in itertools.pairwise(line))

    def is_clear(self, one: Floats, other: Floats) -> bool:
        """Of the leg as it will be sailed: a great circle, but along the limiting parallel where it would pass that."""
        if (
            one @ other < -0.985 or self.rules.beyond_limit(np.array([one, other])).any()
        ):  # Antipodes have no one circle.
            return False
        if (limit := self.rules.limit_lat) is not None:
            ends = np.transpose(degrees_of(np.array([one, other]))).ravel()
            ends[::2] = np.minimum(ends[::2], limit) if limit > 0 else np.maximum(ends[::2], limit)
            if touches := great_circle.limit_points(ends[0], ends[1], ends[2], ends[3], limit, earth="sphere"):
                dlon = rhumb.between(*touches[0], *touches[1]).dlon
                parallel = unit_vectors(limit, touches[0][1] + np.linspace(0, dlon, int(abs(dlon)) + 2))
                return self.line_is_clear(np.vstack([one, parallel, other]))
        return self.arc_is_clear(one, other)
