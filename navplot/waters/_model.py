"""The sea as a route, a plan's check and a chart see it."""

from dataclasses import dataclass

import numpy as np
import shapely

from navplot.waters._areas import SeaArea
from navplot.waters._charts.chart import SeaChart
from navplot.waters._charts.features import Kind
from navplot.waters._shapes import widened
from navplot.waters._stored import danger, danger_boxes

# It goes wherever a route that was found goes.
CAUTION = (
    "This route knows the coast, and roughly the main reefs, banks, wind farms, canals and traffic schemes. "
    "It knows nothing of depths, lesser dangers, buoys, most bridges, tides or local rules; check it on a chart."
)
# One of navplot's own lanes may be this far from the true one.
_LANE_ERROR_NM = 2.0


@dataclass(frozen=True)
class Waters:
    """The dangers that ship with navplot, the `own_areas` that a user wants kept clear of, and the user's `charts`."""

    own_areas: tuple[SeaArea, ...] = ()
    charts: tuple[SeaChart, ...] = ()

    def has_mapped_lanes_by(self, rough_lane: shapely.Geometry) -> bool:
        """Return whether OpenStreetMap's lanes are given for where one of navplot's own lies, and so take its place."""
        maps = [chart for chart in self.charts if not chart.is_official]
        near = widened(rough_lane, _LANE_ERROR_NM) if maps else rough_lane
        return any(feature.kind is Kind.LANE for chart in maps for feature in chart.features_in(near))

    def areas_meeting(self, shapes: np.ndarray | shapely.Geometry) -> list[SeaArea]:
        """Return the areas that any of these shapes touches. Their longitudes must lie within ±180°."""
        shapes = np.atleast_1d(shapes)
        _, numbers = danger_boxes().query(shapes)
        candidates = [*map(danger, np.unique(numbers).tolist()), *self.own_areas]
        if not candidates:
            return []
        touched, _ = shapely.STRtree(shapes).query([area.outline for area in candidates], predicate="intersects")
        return [candidates[index] for index in np.unique(touched)]
