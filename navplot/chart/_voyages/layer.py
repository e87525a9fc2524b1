"""What every layer that draws a voyage can do, and what it is told of the chart that it goes on."""

import datetime
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.earth import Earth
from navplot.notation import Zone
from navplot.voyage import Route, RouteCheck

# More labels of one kind would not be read, and trying to place them takes time.
MOST_LABELS = 250
# A line is traced in straight steps of this many points, which is too short to be seen.
TRACING_STEP = 2.5


class Setting(NamedTuple):
    """What a layer needs to know of its chart."""

    earth: Earth
    timezone: Zone = None
    # Its place among the chart's voyages, from 0, and how many those are.
    number: int = 0
    voyage_count: int = 1
    # Whether a route is drawn with its other sailing, is checked against the land, and has its waypoints numbered.
    compare: bool = False
    land_check: bool = False
    number_waypoints: bool = False
    # Checks a route on the user's charts, if there are any.
    check_on_charts: Callable[[Route], RouteCheck] | None = None
    # Whether it is drawn over such charts, whose marks its labels must not bury.
    is_on_charts: bool = False


class Layer(ABC):
    """One voyage on a chart. The `lines` of every layer are drawn before any `labels`, so that those can avoid them."""

    # What the legend and the warnings call it.
    name: str
    # The day on which it begins, which dates the compass rose.
    date: datetime.date | None
    # All that the chart must have room for.
    routes: Sequence[Route]
    # The name and the longitude of the meridian that it counts from, if that is its own.
    own_meridian: tuple[str, float] | None = None

    @property
    def title(self) -> str:
        """The title of a chart that has only this layer."""
        return self.name

    @abstractmethod
    def keys(self, several: bool) -> list[Key]:
        """Return its lines of the legend. `several` says that the chart has other layers too."""

    @abstractmethod
    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        """Draw its lines and symbols on the projection's Earth, and return whether all of them are on the map."""

    @abstractmethod
    def labels(self, labels: Labels) -> None:
        """Label what `lines` drew."""
