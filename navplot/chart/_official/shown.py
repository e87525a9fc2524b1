"""What a picture shows of the user's charts, in map coordinates."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import shapely

from navplot import waters
from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats
from navplot._core.messages import first_few
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.palette import Dashes
from navplot.chart._scene.papers import POINTS_PER_NM
from navplot.chart._scene.view import joined, rings_of
from navplot.waters import Feature, Kind

# A chart that would be smaller than this on the paper is not read. Nor are more than so many, the largest first.
_SMALLEST_CHART = 30
_MOST_CHARTS = 60
# With more miles to the point than this, OpenStreetMap's seamarks would be mere specks.
_SEAMARKS_SHOW_NM = 1.5
# Lines are thinned by this much, which does not show. A side that lies so near a chart's edge is only a cut.
_UNSEEN = 0.12
_ON_THE_EDGE = 0.2
_MOST_NAMED = 4
# A chart that is enlarged so many times looks more exact than it is, and the picture says so.
_OVERSCALE = 2


def _legible(charts: Sequence[waters.SeaChart], window: shapely.Geometry, nm_per_point: float) -> list[waters.SeaChart]:
    """Return those charts in a window that are large enough on the paper to be drawn."""
    near = waters.charts_near(charts, window)

    def size(chart: waters.SeaChart) -> float:
        south, west, north, east = chart.bounds
        return 60 * max(north - south, (east - west) * np.cos(np.radians(south))) / nm_per_point

    official = sorted((one for one in near if one.is_official and size(one) >= _SMALLEST_CHART), key=size, reverse=True)
    seamarks = [one for one in near if not one.is_official and nm_per_point < _SEAMARKS_SHOW_NM]
    return [*official[:_MOST_CHARTS], *seamarks]


class Shown:
    """The features of some `charts` on a `canvas`, for a vessel with these `needs`.

    `charted` is what the official ones cover, and `charts` are those that are drawn.
    """

    def __init__(
        self, canvas: Canvas, nm_per_point: float, charts: Sequence[waters.SeaChart], needs: waters.Needs
    ) -> None:
        self.canvas = canvas
        self.needs = needs
        view = canvas.view
        window = waters.on_the_map(shapely.affinity.translate(view.region, view.centre_lon))
        mosaic = waters.Mosaic(_legible(charts, window, nm_per_point), window)
        self.charts = mosaic.charts
        self._reductions = {chart.name: nm_per_point * POINTS_PER_NM / (chart.scale or np.inf) for chart in self.charts}

        regions = waters.made_valid(self.placed(np.array([part.region for part in mosaic.official_parts], object)))
        self.charted = waters.united(regions)
        self._cuts = shapely.union_all([view.outline.boundary, *shapely.boundary(regions)]).buffer(
            _ON_THE_EDGE * canvas.point, quad_segs=1
        )
        shapely.prepare([self.charted, self._cuts])

        self.in_degrees = mosaic.features()
        self._by_kind: dict[Kind, list[Feature]] = defaultdict(list)
        for feature, shape in zip(self.in_degrees, self.placed(waters.shapes_of(self.in_degrees)), strict=True):
            self._by_kind[feature.kind].append(feature._replace(shape=shape))

    def placed(self, shapes: np.ndarray) -> np.ndarray:
        """Return shapes in longitude and latitude as shapes on the map. Soundings keep their depths."""
        view = self.canvas.view
        middle = (view.west + view.east) / 2

        def place(points: Floats) -> Floats:
            dlon = middle + wrap_longitude(points[:, 0] - view.centre_lon - middle)
            return np.column_stack([view.project(np.column_stack([dlon, points[:, 1]])), points[:, 2:]])

        return shapely.transform(shapes, place, include_z=None)

    @cached_property
    def limit(self) -> shapely.Geometry:
        """The lines within the map at which the official charts end."""
        return self.charted.boundary.intersection(self.canvas.view.outline.buffer(-self.canvas.point))

    def of_kind(self, *kinds: Kind) -> list[Feature]:
        return [feature for kind in kinds for feature in self._by_kind[kind]]

    def reduction_of(self, feature: Feature) -> float:
        """Return how many times smaller a feature is drawn than its chart was meant to be."""
        return self._reductions[feature.source]

    def source_note(self) -> list[str]:
        """Return the parts of the line that tells which charts are drawn, and how to read them."""
        official = [chart.dated_name for chart in self.charts if chart.is_official]
        parts = [first_few(official, _MOST_NAMED), "Depths in metres below chart datum"] if official else []
        enlargement = 1 / min((self._reductions[chart.name] for chart in self.charts if chart.is_official), default=1)
        if enlargement >= _OVERSCALE:
            parts.append(f"Overscale, up to {enlargement:.0f} times")
        if len(official) < len(self.charts):
            parts.append("Seamarks © OpenStreetMap contributors")
        return parts

    def _thinned(self, shapes: Iterable[shapely.Geometry]) -> np.ndarray:
        parts = shapely.get_parts(shapely.get_parts(np.array([shapely.Point(), *shapes], object)))  # Collections nest.
        return shapely.simplify(parts, _UNSEEN * self.canvas.point, preserve_topology=False)

    def fill(self, shapes: Iterable[shapely.Geometry], gid: str, colour: str, z: float) -> None:
        """Fill those of some shapes that are areas."""
        rings = [ring for shape in self._thinned(shapes) if shape.area for ring in rings_of(shape)]
        if rings:
            self.canvas.fill(rings, gid, colour, z)

    def outlines(self, shapes: Iterable[shapely.Geometry]) -> Floats:
        """Return the lines and the edges of some shapes as one broken line, without the sides where they were cut."""
        parts = self._thinned(shapes)
        dimensions = shapely.get_dimensions(parts)
        lines = shapely.get_parts(np.append(parts[dimensions == 1], shapely.boundary(parts[dimensions == 2])))
        is_cut = shapely.intersects(self._cuts, lines)
        lines = np.append(lines[~is_cut], shapely.get_parts(shapely.difference(lines[is_cut], self._cuts)))
        points, line = shapely.get_coordinates(lines, return_index=True)
        return joined(np.split(points, np.flatnonzero(np.diff(line)) + 1)) if len(points) else points

    def stroke(
        self,
        shapes: Iterable[shapely.Geometry],
        gid: str,
        colour: str,
        width: float,
        z: float,
        dashes: Dashes = "solid",
    ) -> Floats:
        """Draw the lines and the edges of some shapes, and return what was drawn."""
        line = self.outlines(shapes)
        if len(line):
            self.canvas.line(line, gid, colour, width, z, dashes)
        return line
