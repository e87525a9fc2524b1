"""The one pipeline from positions to the map: cut at the map's edge, clip to the region, resample, project.

It works in (dlon, lat), with longitudes counted from the map's centre, so that a projection is never
asked for a point that it cannot show.
"""

from collections.abc import Callable

import numpy as np
import shapely

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Bools, Floats, Ints
from navplot.chart._scene.region import region_of
from navplot.projections import Area, Projection, frame_of

_GAP = np.full((1, 2), np.nan)
# In degrees. A point this near the map's edge is on the map.
_HAIR = 1e-9
# So many halvings find where a line leaves the region, to a millionth of its step.
_BISECTIONS = 20
_LONGEST_STEP = 0.5
# A curve is drawn in about this many pieces across the map.
PIECES = 300
# As shares of the whole: the widest seam in a map's outline, and what a region may lack of its box and still be one.
_SEAM = 1e-6
_ROUNDING = 1e-12
# The points of a closed line, and whether it is a hole.
Ring = tuple[Floats, bool]
# West, south, east and north; or on the map, left, bottom, right and top.
Bounds = tuple[float, float, float, float]


def joined(lines: list[Floats]) -> Floats:
    """Return several lines as one array, with a row of NaN between each and the next."""
    if not lines:
        return np.empty((0, 2))
    parts = [part for line in lines for part in (_GAP, line)]
    return np.concatenate(parts[1:])


def step_lengths(line: Floats) -> Floats:
    """Return the length of each step of a line of (x, y). A step across a break has none."""
    return np.nan_to_num(np.hypot(*np.diff(line, axis=0).T))


def as_points(places: Floats) -> Floats:
    """Return complex numbers x + iy as rows of (x, y)."""
    return np.column_stack([places.real, places.imag])


def as_complex(points: Floats) -> Floats:
    """Return rows of (x, y) as complex numbers x + iy, which are easier to turn."""
    return points @ np.array([1, 1j])


def mesh_of(x: Floats, y: Floats) -> Floats:
    """Return every pair of these coordinates, as rows of (x, y)."""
    return np.dstack(np.meshgrid(x, y)).reshape(-1, 2)


def _polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    # Twice, since a collection may hold multipolygons.
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def rings_of(
    shape: shapely.Geometry, resampled: Callable[[shapely.Geometry], shapely.Geometry] | None = None
) -> list[Ring]:
    """Return the edges of every polygon in a shape, each passed through `resampled` if that is given."""
    rings = []
    for polygon in _polygons(shape):
        for number, edge in enumerate(shapely.get_rings(polygon)):
            if resampled:
                edge = resampled(edge)
            rings.append((shapely.get_coordinates(edge), number > 0))
    return rings


def _healed(drawn: shapely.Geometry) -> shapely.Geometry:
    """Return a map's outline without the seam where it meets itself round the back, by swelling and shrinking it."""
    slack = _SEAM * float(np.ptp(shapely.get_coordinates(drawn), axis=0).max())
    whole = shapely.union_all(_polygons(shapely.make_valid(drawn, method="structure")))
    return whole.buffer(slack, join_style="mitre").buffer(-slack, join_style="mitre")


def _split_at(line: Floats, steps: Ints, ends: Floats) -> list[Floats]:
    """Return a line cut within these steps. `ends` has two rows for each: the end of one part, and the next's start."""
    longer = np.insert(line, np.repeat(steps + 1, 2), ends, axis=0)
    return np.split(longer, steps + 2 + 2 * np.arange(steps.size))


def _wrapped(line: Floats) -> list[Floats]:
    """Return a line wrapped into ±180°, with a new part wherever it goes round the back."""
    turns = np.rint(line[:, 0] / 360)
    steps = np.flatnonzero(np.diff(turns))
    before = line[steps]
    after = line[steps + 1]
    eastward = np.sign(turns[steps + 1] - turns[steps])
    edge = 360 * turns[steps] + 180 * eastward
    lat = before[:, 1] + (after[:, 1] - before[:, 1]) * (edge - before[:, 0]) / (after[:, 0] - before[:, 0])
    ends = np.column_stack([180 * eastward, lat, -180 * eastward, lat]).reshape(-1, 2)
    return _split_at(line - np.outer(turns, [360, 0]), steps, ends)


class View:
    """What a map shows: a `region` of (dlon, lat), which the function `placed` puts on the map.

    `outline` is the map's edge in map coordinates. In a `straight` view, such as Mercator's, meridians and parallels
    are straight lines and need no resampling, and the map may run on past ±180°.
    """

    def __init__(
        self,
        placed: Callable[[Floats, Floats], Floats],
        centre_lon: float,
        region: shapely.Geometry,
        *,
        straight: bool = False,
    ) -> None:
        self._placed = placed
        self.centre_lon = centre_lon
        self.region = region
        self.straight = straight
        self.west, self.south, self.east, self.north = region.bounds
        # The dlon that is farthest from where lines are cut.
        self._middle = (self.west + self.east) / 2 if straight else 0.0
        self._boxed = region.area >= region.envelope.area * (1 - _ROUNDING)
        self._step = min(max(self.east - self.west, self.north - self.south) / PIECES, _LONGEST_STEP)
        self._padded = region.buffer(_HAIR, join_style="mitre")
        shapely.prepare(self._padded)
        drawn = shapely.transform(self._resampled(region), self.project)
        self.outline = drawn if straight else _healed(drawn)
        self.bounds: Bounds = self.outline.bounds

    @classmethod
    def of(cls, projection: Projection, area: Area) -> "View":
        """Return the view of as much of an area as the projection can show."""
        frame = frame_of(projection)
        return cls(frame.placed, frame.centre_lon, region_of(projection, area), straight=frame.repeats)

    def box(self, margin: float = 0.0) -> tuple[float, float, float, float]:
        """Return south, west, north and east, from Greenwich, with a margin in degrees."""
        return (
            self.south - margin,
            self.centre_lon + self.west - margin,
            self.north + margin,
            self.centre_lon + self.east + margin,
        )

    def _resampled(self, shape: shapely.Geometry) -> shapely.Geometry:
        """Return a shape, or an array of them, in steps so short that it will look curved on the map."""
        if self.straight:
            return shape
        # GEOS refuses to cut a ring that has no length.
        if isinstance(shape, shapely.Geometry) and shape.length < self._step:
            return shape
        return shapely.segmentize(shape, self._step)

    def project(self, points: Floats) -> Floats:
        """Return rows of (dlon, lat) as rows of (x, y)."""
        return np.column_stack(self._placed(np.clip(points[:, 1], -90, 90), points[:, 0]))

    def holds(self, points: Floats) -> Bools:
        """Return which rows of (dlon, lat) lie in the region."""
        return shapely.intersects_xy(self._padded, points[:, 0], points[:, 1])

    def centred(self, lat: Floats, lon: Floats) -> Floats:
        """Return a line of unwrapped longitudes as rows of (dlon, lat), moved by whole turns on to the map."""
        dlon = lon - self.centre_lon
        turns = np.rint((dlon.min() + dlon.max() - self.west - self.east) / 720)
        return np.column_stack([dlon - 360 * turns, lat])

    def fits(self, line: Floats) -> bool:
        """Return whether a line of (dlon, lat) lies between the map's two edges, and so need not be wrapped."""
        return bool(line[:, 0].min() >= self.west - _HAIR and line[:, 0].max() <= self.east + _HAIR)

    def points(self, points: Floats) -> Floats:
        """Return rows of (dlon, lat) as rows of (x, y), with NaN for those that are off the map."""
        dlon, lat = points.T
        beyond = (dlon < self.west - _HAIR) | (dlon > self.east + _HAIR)
        dlon = np.where(beyond, self._middle + wrap_longitude(dlon - self._middle), dlon)
        points = np.column_stack([dlon, lat])
        return np.where(self.holds(points)[:, None], self.project(points), np.nan)

    def _within_region(self, line: Floats) -> list[Floats]:
        """Return the parts of a line inside a region that is not a box.

        shapely's overlay would split a track wherever it crosses itself. Bisection keeps the work linear.
        """
        inside = self.holds(line)
        steps = np.flatnonzero(np.diff(inside))
        inner = line[steps + ~inside[steps]]
        outer = line[steps + inside[steps]]
        if steps.size:
            for _ in range(_BISECTIONS):
                middle = (inner + outer) / 2
                held = self.holds(middle)[:, None]
                inner = np.where(held, middle, inner)
                outer = np.where(held, outer, middle)
        # The parts lie inside and outside in turn.
        parts = _split_at(line, steps, np.repeat(inner, 2, axis=0))
        first_inside = 0 if inside[0] else 1
        return parts[first_inside::2]

    def clipped(self, lines: list[Floats], *, resample: bool = True) -> list[Floats]:
        """Return the parts of lines of (dlon, lat) that lie in the region."""
        lines = [line for line in lines if len(line) > 1]
        if not lines:
            return []
        line_of_point = np.repeat(range(len(lines)), [len(line) for line in lines])
        shapes = shapely.linestrings(np.concatenate(lines), indices=line_of_point)
        shapes = shapely.get_parts(shapely.clip_by_rect(shapes, *self._padded.bounds))
        if resample:
            shapes = self._resampled(shapes)
        points, part_of_point = shapely.get_coordinates(shapes, return_index=True)
        if not len(points):
            return []
        points[:, 0] = np.clip(points[:, 0], self.west, self.east)
        parts = np.split(points, np.flatnonzero(np.diff(part_of_point)) + 1)
        if self._boxed:
            return parts
        return [piece for part in parts for piece in self._within_region(part)]

    def track(self, line: Floats) -> Floats:
        """Return a finely divided line of (dlon, lat) on the map, with NaN where it is broken."""
        parts = [line]
        if not self.fits(line):
            shift = np.array([self._middle, 0])
            parts = [part + shift for part in _wrapped(line - shift)]
        return self.project(joined(self.clipped(parts, resample=False)))

    def cut(self, ring: Floats) -> Floats:
        """Return a ring cut to the bounds, by Sutherland and Hodgman's method. It may cross itself outside them."""
        bounds = self.region.bounds
        for axis, inward, edge in zip((0, 1, 0, 1), (1, 1, -1, -1), bounds, strict=True):
            depth = inward * (ring[:, axis] - edge)
            inside = depth >= 0
            if inside.all():
                continue
            steps = np.flatnonzero(inside[:-1] != inside[1:])
            share = depth[steps] / (depth[steps] - depth[steps + 1])
            meetings = ring[steps] + (ring[steps + 1] - ring[steps]) * share[:, None]
            meetings[:, axis] = edge
            ring = np.insert(ring, steps + 1, meetings, axis=0)[np.insert(inside, steps + 1, True)]
            ring = np.vstack([ring, ring[:1]])
        return np.clip(ring, bounds[:2], bounds[2:])

    def filled(self, rings: list[Ring]) -> list[Ring]:
        """Return rings of (dlon, lat) as rings on the map, cut to the region."""
        parts = [(part, inner != hole) for ring, hole in rings for part, inner in self._inside(ring)]
        if not parts:
            return []
        # All in one call, for most rings are islets of a few points.
        edges, holes = zip(*parts, strict=True)
        ends = np.cumsum([len(edge) for edge in edges])
        return list(zip(np.split(self.project(np.concatenate(edges)), ends[:-1]), holes, strict=True))

    def _inside(self, ring: Floats) -> list[Ring]:
        """Return the edges of that part of a ring's inside which lies in the region."""
        west, south = ring.min(axis=0)
        east, north = ring.max(axis=0)
        within = self.west <= west and east <= self.east and self.south <= south and north <= self.north
        is_too_small_to_bend = max(east - west, north - south) < 4 * self._step
        if within and self._boxed and (self.straight or is_too_small_to_bend):
            return [(ring, False)]
        shape = shapely.Polygon(ring)
        if not within:
            try:
                shape = shapely.clip_by_rect(shape, *self.region.bounds)
            except shapely.errors.GEOSException:  # The quick way needs a ring that does not cross itself.
                shape = shapely.make_valid(shape).intersection(self.region.envelope)
        if not self._boxed and not self._padded.contains(shape.envelope):
            shape = shapely.make_valid(shape, method="structure").intersection(self.region)
        return rings_of(shape, self._resampled)
