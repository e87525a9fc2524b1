"""Laying charts side by side, so that each place is shown by one: that of the largest scale."""

import datetime
import itertools
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.diagnostics import warn
from navplot.waters._charts.chart import SeaChart
from navplot.waters._charts.features import SCENERY, Feature, Kind, shapes_of
from navplot.waters._shapes import on_the_map, parts_of

# In square degrees, about one square metre. Two charts' edges may leave such a crumb between them.
_CRUMB = 1e-10
# In degrees, about 6 NM. OpenStreetMap's bounds are those of its outermost marks, and a route that stands off one of
# those has still been checked against it.
_REACH_OF_SEAMARKS = 0.1
_ALL_KINDS = frozenset(Kind)


class Part(NamedTuple):
    """A `chart`, and the `region` in which it is the one that counts."""

    chart: SeaChart
    region: shapely.Geometry

    def features(self, kinds: Collection[Kind] = _ALL_KINDS) -> list[Feature]:
        """Return the chart's features of some kinds in the region, each cut to it."""
        shapely.prepare(self.region)
        features = self.chart.features_in(self.region, with_scenery=not SCENERY.isdisjoint(kinds))
        features = [feature for feature in features if feature.kind in kinds]
        shapes = shapes_of(features)
        is_cut = ~shapely.covers(self.region, shapes)
        inside = [feature for feature, cut in zip(features, is_cut, strict=True) if not cut]
        for index in np.flatnonzero(is_cut):
            parts = parts_of(shapely.intersection(shapes[index], self.region), shapely.get_dimensions(shapes[index]))
            if not parts.is_empty:
                inside.append(features[index]._replace(shape=parts))
        return inside


def boxes_of(charts: Sequence[SeaChart]) -> np.ndarray:
    """Return the box within which each chart may be of use."""
    south, west, north, east = np.array([chart.bounds for chart in charts]).reshape(-1, 4).T
    reach = np.array([0 if chart.is_official else _REACH_OF_SEAMARKS for chart in charts])
    boxes = shapely.box(west - reach, south - reach, east + reach, north + reach)
    for index in np.flatnonzero((west - reach < -180) | (east + reach > 180)):
        boxes[index] = on_the_map(boxes[index])
    return boxes


def charts_near(charts: Sequence[SeaChart], window: shapely.Geometry) -> list[SeaChart]:
    """Return those charts whose bounds reach into a window."""
    shapely.prepare(window)
    return list(itertools.compress(charts, shapely.intersects(window, boxes_of(charts))))


def _best_first(chart: SeaChart) -> tuple[bool, int, int, str]:
    """Return the key that sorts official charts first: the largest scale, and of equal scales the newest."""
    return not chart.is_official, chart.scale or 0, -(chart.date or datetime.date.min).toordinal(), chart.name


class Mosaic:
    """The `charts` that show a `window`, as `parts`, and what is left `uncovered`. A chart that is hidden is not read.

    OpenStreetMap covers nothing. Its features count only where no official chart does.
    """

    def __init__(self, charts: Sequence[SeaChart], window: shapely.Geometry) -> None:
        self.parts: list[Part] = []
        self.uncovered = window
        near = sorted(charts_near(charts, window), key=_best_first)
        for chart, box in zip(near, boxes_of(near), strict=True):
            if chart.is_official:
                self._lay(chart, box)
            elif self.uncovered.intersects(box):
                self.parts.append(Part(chart, self.uncovered))
        for chart in self.charts:
            for fault in chart.faults:
                warn(f"the chart {chart.name} is not up to date: {fault}")

    def _lay(self, chart: SeaChart, box: shapely.Geometry) -> None:
        """Let an official chart cover what it can of the window that is still bare."""
        if shapely.intersection(self.uncovered, box).area < _CRUMB:
            return
        region = parts_of(shapely.intersection(self.uncovered, chart.coverage), 2)
        if region.area >= _CRUMB:
            self.parts.append(Part(chart, region))
            self.uncovered = parts_of(shapely.difference(self.uncovered, chart.coverage), 2)

    @property
    def charts(self) -> list[SeaChart]:
        return [part.chart for part in self.parts]

    @property
    def official_parts(self) -> list[Part]:
        return [part for part in self.parts if part.chart.is_official]

    def features(self, kinds: Collection[Kind] = _ALL_KINDS) -> list[Feature]:
        """Return the features of some kinds in all the parts."""
        return [feature for part in self.parts for feature in part.features(kinds)]
