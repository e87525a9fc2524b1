"""The one pipeline from positions to the map: cut at the map's edge, clip to the region, resample, project.

It works in (dlon, lat), with longitudes counted from the map's centre, so that a projection is never
asked for a point that it cannot show.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats
from navplot.chart._scene.region import region_of
from navplot.projections import Area, Projection, frame_of

_GAP = np.full((1, 2), np.nan)
_HAIR = 1e-9
# A curve is drawn in about this many pieces across the map.
PIECES = 300


def joined(lines: list[Floats]) -> Floats:
    """As one array, with NaN between the lines."""
    return np.concatenate([part for line in lines for part in (_GAP, line)][1:] or [np.empty((0, 2))])


def _polygons(shape: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def _healed(drawn: Any) -> Any:
    """Swelling and shrinking closes the seam where a map that goes all the way round meets itself."""
    slack = 1e-6 * float(np.ptp(shapely.get_coordinates(drawn), axis=0).max())
    whole = shapely.union_all(_polygons(shapely.make_valid(drawn, method="structure")))
    return whole.buffer(slack, join_style="mitre").buffer(-slack, join_style="mitre")


def _cut(line: Floats) -> list[Floats]:
    """Wrapped into ±180°, with a new line wherever it goes round the back."""
    turns = np.rint(line[:, 0] / 360)
    at = np.flatnonzero(np.diff(turns))
    before, after, way = line[at], line[at + 1], np.sign(turns[at + 1] - turns[at])
    edge = 360 * turns[at] + 180 * way
    lat = before[:, 1] + (after[:, 1] - before[:, 1]) * (edge - before[:, 0]) / (after[:, 0] - before[:, 0])
    ends = np.column_stack([180 * way, lat, -180 * way, lat]).reshape(-1, 2)
    wrapped = np.insert(line - np.outer(turns, [360, 0]), np.repeat(at + 1, 2), ends, axis=0)
    return np.split(wrapped, at + 2 + 2 * np.arange(at.size))


class View:
    """`outline` is the map's edge in map coordinates. In a `straight` view the graticule needs no resampling."""

    def __init__(
        self, placed: Callable[[Floats, Floats], Floats], centre_lon: float, region: Any, *, straight: bool = False
    ) -> None:
        self._placed, self.centre_lon, self.region, self.straight = placed, centre_lon, region, straight
        self.west, self.south, self.east, self.north = region.bounds
        self._boxed = region.area >= region.envelope.area * (1 - 1e-12)
        self._step = min(max(self.east - self.west, self.north - self.south) / PIECES, 0.5)
        self._padded = region.buffer(_HAIR, join_style="mitre")
        shapely.prepare(self._padded)
        drawn = shapely.transform(self._resampled(region), self.project)
        self.outline = drawn if straight else _healed(drawn)
        self.bounds: tuple[float, float, float, float] = self.outline.bounds

    @classmethod
    def of(cls, projection: Projection, area: Area) -> "View":
        frame = frame_of(projection)
        return cls(frame.placed, frame.centre_lon, region_of(projection, area), straight=frame.repeats)

    def box(self, margin: float = 0.0) -> tuple[float, float, float, float]:
        """South, west, north and east, from Greenwich."""
        return (
            self.south - margin,
            self.centre_lon + self.west - margin,
            self.north + margin,
            self.centre_lon + self.east + margin,
        )

    def _resampled(self, shape: Any) -> Any:
        if self.straight:
            return shape
        # GEOS refuses to cut a ring that has no length.
        is_short = isinstance(shape, shapely.Geometry) and shape.length < self._step
        return shape if is_short else shapely.segmentize(shape, self._step)

    def project(self, points: Floats) -> Floats:
        """From rows of (dlon, lat) to rows of (x, y)."""
        return np.column_stack(self._placed(np.clip(points[:, 1], -90, 90), points[:, 0]))

    def holds(self, points: Floats) -> Any:
        return shapely.intersects_xy(self._padded, points[:, 0], points[:, 1])

    def centred(self, lat: Floats, lon: Floats) -> Floats:
        """A line of unwrapped longitudes as rows of (dlon, lat), moved by whole turns to the middle of the map."""
        dlon = lon - self.centre_lon
        turns = np.rint((dlon.min() + dlon.max() - self.west - self.east) / 720)
        return np.column_stack([dlon - 360 * turns, lat])

    def _fits(self, line: Floats) -> bool:
        return bool(line[:, 0].min() >= self.west - _HAIR and line[:, 0].max() <= self.east + _HAIR)

    def points(self, points: Floats) -> Floats:
        """On the map, or NaN."""
        middle = (self.west + self.east) / 2 * self.straight
        beyond = (points[:, 0] < self.west - _HAIR) | (points[:, 0] > self.east + _HAIR)
        points = np.where(beyond[:, None] * [True, False], middle + wrap_longitude(points - middle), points)
        return np.where(self.holds(points)[:, None], self.project(points), np.nan)

    def _within_region(self, line: Floats) -> Iterator[Floats]:
        """Overlay by shapely would split a track wherever it crosses itself; bisection keeps this linear."""
        inside = self.holds(line)
        at = np.flatnonzero(np.diff(inside))
        near, far = line[at + ~inside[at]], line[at + inside[at]]
        for _ in range(20 * bool(at.size)):
            middle = (near + far) / 2
            held = self.holds(middle)[:, None]
            near, far = np.where(held, middle, near), np.where(held, far, middle)
        parts = np.split(
            np.insert(line, np.repeat(at + 1, 2), np.repeat(near, 2, axis=0), axis=0), at + 2 + 2 * np.arange(at.size)
        )
        yield from parts[not inside[0] :: 2]

    def clipped(self, lines: list[Floats], *, resample: bool = True) -> list[Floats]:
        """The parts of lines of (dlon, lat) that lie in the region."""
        lines = [line for line in lines if len(line) > 1]
        if not lines:
            return []
        shapes = shapely.linestrings(np.concatenate(lines), indices=np.repeat(range(len(lines)), list(map(len, lines))))
        shapes = shapely.get_parts(shapely.clip_by_rect(shapes, *self._padded.bounds))
        points, index = shapely.get_coordinates(self._resampled(shapes) if resample else shapes, return_index=True)
        points[:, 0] = np.clip(points[:, 0], self.west, self.east)
        parts = np.split(points, np.flatnonzero(np.diff(index)) + 1) if len(points) else []
        return parts if self._boxed else [part for line in parts for part in self._within_region(line)]

    def track(self, line: Floats) -> Floats:
        """A line that is already finely divided, on the map, with NaN where it is broken."""
        shift = np.array([(self.west + self.east) / 2 * self.straight, 0])
        parts = [line] if self._fits(line) else [part + shift for part in _cut(line - shift)]
        return self.project(joined(self.clipped(parts, resample=False)))

    def cut(self, ring: Floats) -> Floats:
        """A ring cut to the bounds by Sutherland and Hodgman's method, which lets it cross itself outside them."""
        bounds = self.region.bounds
        for axis, side, edge in zip((0, 1, 0, 1), (1, 1, -1, -1), bounds, strict=True):
            depth = side * (ring[:, axis] - edge)
            if (depth >= 0).all():
                continue
            at = np.flatnonzero((depth[:-1] >= 0) != (depth[1:] >= 0))
            meetings = ring[at] + (ring[at + 1] - ring[at]) * (depth[at] / (depth[at] - depth[at + 1]))[:, None]
            meetings[:, axis] = edge
            ring = np.insert(ring, at + 1, meetings, axis=0)[np.insert(depth >= 0, at + 1, True)]
            ring = np.vstack([ring, ring[:1]])
        return np.clip(ring, bounds[:2], bounds[2:])

    def filled(self, rings: list[tuple[Floats, bool]]) -> list[tuple[Floats, bool]]:
        """Rings of (dlon, lat), each with whether it is a hole: the same on the map, cut to the region."""
        parts = [(part, inner != hole) for ring, hole in rings for part, inner in self._inside(ring)]
        if not parts:
            return []
        # All in one call, for most rings are islets of a few points.
        edges, holes = zip(*parts, strict=True)
        ends = np.cumsum([len(edge) for edge in edges])
        return list(zip(np.split(self.project(np.concatenate(edges)), ends[:-1]), holes, strict=True))

    def _inside(self, ring: Floats) -> list[tuple[Floats, bool]]:
        """The edges of the part of a ring's inside that lies in the region, and whether each is a hole."""
        (west, south), (east, north) = ring.min(axis=0), ring.max(axis=0)
        within = self.west <= west and east <= self.east and self.south <= south and north <= self.north
        if within and self._boxed and (self.straight or max(east - west, north - south) < 4 * self._step):
            return [(ring, False)]
        shape = shapely.Polygon(ring)
        if not within:
            try:
                shape = shapely.clip_by_rect(shape, *self.region.bounds)
            except shapely.errors.GEOSException:  # The quick way needs a ring that does not cross itself.
                shape = shapely.make_valid(shape).intersection(self.region.envelope)
        if not self._boxed and not self._padded.contains(shape.envelope):
            shape = shapely.make_valid(shape, method="structure").intersection(self.region)
        return [
            (shapely.get_coordinates(self._resampled(edge)), number > 0)
            for polygon in _polygons(shape)
            for number, edge in enumerate(shapely.get_rings(polygon))
        ]
