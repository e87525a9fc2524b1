"""One chart: what is known of it at a glance, and its features, which are read only when they are needed."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.waters._charts.features import Feature, shapes_of


class Content(NamedTuple):
    """The `features` of a chart that a route is checked against, and the `coverage` within which it shows them all."""

    features: Sequence[Feature]
    coverage: shapely.Geometry


class _Indexed:
    """Features, with an index of where they lie."""

    def __init__(self, features: Sequence[Feature]) -> None:
        self._features = features
        self._tree = shapely.STRtree(shapes_of(features))

    def touching(self, region: shapely.Geometry) -> list[Feature]:
        return [self._features[index] for index in np.sort(self._tree.query(region, predicate="intersects"))]


@dataclass(frozen=True, eq=False)
class SeaChart:
    """A chart with a `name`, as `formats.read_charts` gives it. Its `format` is "s57" or "osm".

    An S-57 cell has the `scale` 1 : N, an `edition`, and the number of the last `update` that is applied. `date` is
    that of its latest issue. `bounds` are its south, west, north and east. `faults` say what it lacks, such as an
    update. `read_content` and `read_scenery` read its file, each at most once, and are for navplot's own use.
    """

    name: str
    format: str
    _: KW_ONLY
    bounds: tuple[float, float, float, float]
    scale: int | None = None
    edition: int | None = None
    update: int | None = None
    date: datetime.date | None = None
    faults: tuple[str, ...] = ()
    read_content: Callable[[], Content] = field(repr=False)
    read_scenery: Callable[[], Sequence[Feature]] = field(default=tuple, repr=False)

    @cached_property
    def _content(self) -> Content:
        return self.read_content()

    @cached_property
    def _features(self) -> _Indexed:
        return _Indexed(self._content.features)

    @cached_property
    def _scenery(self) -> _Indexed:
        return _Indexed(self.read_scenery())

    @property
    def is_official(self) -> bool:
        """Whether it shows the depths and all the known dangers. OpenStreetMap has only what someone has mapped."""
        return self.format == "s57"

    @property
    def dated_name(self) -> str:
        """Its name and its date, like "US5MD1MC of 2024-03-27"."""
        return f"{self.name} of {self.date}" if self.date else self.name

    @property
    def coverage(self) -> shapely.Geometry:
        """The polygons within which it is complete, with the longitude for x. OpenStreetMap's is empty."""
        return self._content.coverage

    def limits(self, *, exactly: bool) -> tuple[float, float, float, float]:
        """Return the south, west, north and east of what it covers.

        They are its bounds unless they are asked for `exactly`, or if it crosses 180°, past which they then run on.
        """
        _, west, _, east = self.bounds
        if not (exactly and self.is_official) or west < -180 or east > 180:
            return self.bounds
        west, south, east, north = self.coverage.bounds
        return south, west, north, east

    def features_in(self, region: shapely.Geometry, *, with_scenery: bool = False) -> list[Feature]:
        """Return the features that touch a `region`; `with_scenery`, also those that are only drawn."""
        features = self._features.touching(region)
        if with_scenery:
            features += self._scenery.touching(region)
        return features

    def __str__(self) -> str:
        """Return all that tells it apart, like "US4MD81M (1:80,000, edition 31, update 3, 2025-09-23)"."""
        facts = ["OpenStreetMap"]
        if self.is_official:
            facts = [f"1:{self.scale:,}", f"edition {self.edition}"]
        if self.update:
            facts.append(f"update {self.update}")
        if self.date:
            facts.append(self.date.isoformat())
        return f"{self.name} ({'; '.join([', '.join(facts), *self.faults])})"


def listed_charts(charts: SeaChart | Iterable[SeaChart]) -> tuple[SeaChart, ...]:
    """Return a caller's chart or charts as a tuple, or raise an `InputError` for anything that is no chart."""
    given = [charts] if isinstance(charts, str | bytes) or not isinstance(charts, Iterable) else list(charts)
    for chart in given:
        if not isinstance(chart, SeaChart):
            raise InputError(f"{quote(chart)} is not a SeaChart; read the file with formats.read_charts")
    return tuple(chart for chart in given if isinstance(chart, SeaChart))
