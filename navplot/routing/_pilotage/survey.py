"""All that is known of a window of the sea, laid on a plane: the charts, and navplot's own data where they end."""

import contextlib
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely

from navplot import geodata, waters
from navplot._core.angles import course_of
from navplot._core.sphere import degrees_of, unit_vectors
from navplot.earth import METRES_PER_NM
from navplot.routing._pilotage.orders import Orders
from navplot.waters import Feature, Kind, Plane

# The window's edge is cut into steps of this share of its length, so that it keeps its shape in degrees.
_EDGE_STEP = 1 / 200
# navplot's own shoreline is thinned by this much, and kept farther off than that, since it is no better known.
_SHORE_THINNING_M = 10
_OFF_THE_SHORE_M = 20
_BY_THE_GUIDE_M = 1.5 * METRES_PER_NM
# What two charts leave between them is a seam if it is narrower than twice this.
_SEAM_M = 0.5


def _rough_land(region: shapely.Geometry) -> Iterator[shapely.Polygon]:
    """Yield the polygons of navplot's own shoreline that may touch a region."""
    halves = (shapely.clip_by_rect(region, west, -90, west + 180, 90) for west in (-180, 0))
    for half in halves:
        if half.is_empty:
            continue
        west, south, east, north = half.bounds
        # Each outer ring is followed by its holes.
        polygons: list[list[np.ndarray]] = []
        for ring in geodata.shoreline_rings("f", (south, west, north, east)):
            if not ring.is_hole:
                polygons.append([])
            if polygons and len(ring.points) > 3:
                polygons[-1].append(ring.points)
        yield from (shapely.Polygon(shell, holes) for shell, *holes in filter(None, polygons))


def _rough_lanes(region: shapely.Geometry, sea: waters.Waters) -> Iterator[Feature]:
    """Yield the reaches of navplot's own lanes in a region, unless OpenStreetMap's take their place."""
    for scheme in waters.schemes(region):
        for start, end in (reach for lane in scheme.lanes for reach in itertools.pairwise(lane)):
            strip = scheme.strip_along(np.array([start, end]))
            within = waters.parts_of(strip.intersection(region), 2)
            if not within.is_empty and not sea.has_mapped_lanes_by(strip):
                north, east = (end - start) * [1, np.cos(np.radians(start[0]))]
                yield Feature(Kind.LANE, within, scheme.name, direction=float(course_of(east, north)))


def _united_skin(areas: Sequence[shapely.Geometry]) -> shapely.Geometry:
    """Return some areas of one chart as one. In a sound chart they only share edges, and a quick way will do."""
    with contextlib.suppress(shapely.errors.GEOSException):
        whole = shapely.coverage_union_all(areas)
        if whole.is_valid:
            return whole
    return waters.united(areas)


class Survey:
    """The `features` in a `window` on a `plane`, with their shapes on that plane.

    Unless a way `may_leave` the official charts, what lies outside them is left out. A `guide` is a line, in degrees,
    that is known to be a way there, even where the shoreline has land, as in a canal.
    """

    def __init__(
        self, plane: Plane, window: shapely.Geometry, orders: Orders, may_leave: bool, guide: shapely.Geometry | None
    ) -> None:
        self.plane = plane
        self.window = window
        self._orders = orders
        self._guide = guide
        in_degrees = plane.in_degrees(shapely.segmentize(window, _EDGE_STEP * window.length))
        _, south, _, north = in_degrees.bounds
        # Margins are widened to suit the latitude at which the plane enlarges most.
        self.stretch = float(plane.stretch_at(np.array([south, north])).max(initial=1))
        in_degrees = waters.on_the_map(in_degrees)

        mosaic = waters.Mosaic(orders.rules.waters.charts, in_degrees)
        parts = mosaic.parts if may_leave else mosaic.official_parts
        self._regions = plane.placed(np.array([part.region for part in mosaic.official_parts], object))
        self._uncovered = mosaic.uncovered if may_leave else shapely.Polygon()
        features = [feature for part in parts for feature in part.features(waters.STEERING)]
        for closed in orders.closed_by_the_user:
            features.append(closed._replace(shape=closed.shape.intersection(in_degrees)))
        if not self._uncovered.is_empty:
            features += _rough_lanes(self._uncovered, orders.rules.waters)
        self.features = self._placed([feature for feature in features if not feature.shape.is_empty])

    def _placed(self, features: Sequence[Feature]) -> list[Feature]:
        shapes = waters.made_valid(self.plane.placed(waters.shapes_of(features)))
        return [feature._replace(shape=shape) for feature, shape in zip(features, shapes, strict=True)]

    def of_kind(self, *kinds: Kind) -> list[Feature]:
        return [feature for feature in self.features if feature.kind in kinds]

    @cached_property
    def charted(self) -> shapely.Geometry:
        """What the official charts cover."""
        return waters.united(waters.made_valid(self._regions))

    def _closed_gates(self) -> np.ndarray:
        """Return a line across each canal, and each strait that the vessel may not use, in degrees."""
        middle = unit_vectors(*self.plane.position(np.zeros(2)))
        reach_nm = self.window.length / METRES_PER_NM
        lat, lon = degrees_of(self._orders.rules.gates_near(middle[None], reach_nm))
        return shapely.linestrings(np.stack([lon, lat], axis=-1))

    @cached_property
    def astray(self) -> shapely.Geometry:
        """The water outside the official charts that lies far from the guide, and of which least is known."""
        if self._guide is None:
            return shapely.Polygon()
        by_the_guide = self.plane.placed(self._guide).simplify(_OFF_THE_SHORE_M).buffer(_BY_THE_GUIDE_M, quad_segs=3)
        return self.window.difference(self.charted).difference(by_the_guide)

    @cached_property
    def uncharted_water(self) -> shapely.Geometry:
        """The water outside the official charts that is clear of navplot's own shoreline and dangers."""
        if self._uncovered.is_empty:
            return shapely.Polygon()
        sea = waters.Waters().areas_meeting(self._uncovered)
        dangers = [area.outline for area in sea if area.kind != "ice" and area.source != waters.FROM_DEPTHS]
        shapes = np.array([*_rough_land(self._uncovered), *dangers, *self._closed_gates()], object)
        shapes = self.plane.placed(shapes[shapely.intersects(self._uncovered, shapes)])
        shapes = waters.made_valid(shapely.simplify(shapes, _SHORE_THINNING_M))
        in_the_way = waters.united(shapely.buffer(shapes, _OFF_THE_SHORE_M, quad_segs=1))
        if self._guide is not None:
            width = self._orders.margin_m * self.stretch + _OFF_THE_SHORE_M
            in_the_way = in_the_way.difference(self.plane.placed(self._guide).buffer(width))
        uncovered = shapely.union_all(waters.made_valid(shapely.get_parts(self.plane.placed(self._uncovered))))
        return waters.parts_of(uncovered.difference(in_the_way), 2)

    def joined(self, areas: Sequence[Feature]) -> shapely.Geometry:
        """Return some areas of the charts and the uncharted water as one, without seams where two charts meet."""
        by_chart: dict[str, list[shapely.Geometry]] = defaultdict(list)
        for area in areas:
            by_chart[area.source].append(area.shape)
        parts = [part for part in (self.uncharted_water, *map(_united_skin, by_chart.values())) if not part.is_empty]
        if len(parts) < 2:
            return waters.united(parts)
        edges = shapely.union_all(shapely.boundary(self._regions)).intersection(self.window.buffer(-2 * _SEAM_M))
        seams = shapely.intersection(parts, edges.buffer(_SEAM_M, quad_segs=1))
        return waters.united([*parts, waters.united(shapely.buffer(seams, _SEAM_M, quad_segs=1))])
