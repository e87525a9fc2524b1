"""All that checking a route has found."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from navplot.voyage._hazards.hazard import Hazard
from navplot.voyage._route.land import LandCrossing

if TYPE_CHECKING:
    from navplot.waters import SeaChart


@dataclass(frozen=True)
class LegDepth:
    """The water on one leg: the `needed_m` that it was checked for, and the `least_m` that the charts show, if any.

    Unless it `is_complete`, a part of the leg has no known depth, and there may be less.
    """

    needed_m: float
    least_m: float | None
    is_complete: bool


@dataclass(frozen=True)
class RouteCheck:
    """The `hazards` of a route, and the first landfall of each leg as its `land_crossings`.

    If it was checked on charts, `depths` has an entry for each leg, and `charts` are those that it touches. `notices`
    are what is no danger but should be known, like a bridge that she passes under. `air_draught_m` is as it was given.
    """

    hazards: tuple[Hazard, ...]
    land_crossings: tuple[LandCrossing, ...]
    notices: tuple[Hazard, ...] = ()
    depths: tuple[LegDepth, ...] = ()
    charts: "tuple[SeaChart, ...]" = ()
    air_draught_m: float | None = None

    def needs_text(self) -> str:
        """Return what the charts were searched for, like "3.3 m of water at chart datum, and 15 m aloft"."""
        needed = sorted({depth.needed_m for depth in self.depths})
        if not needed:
            return ""
        if not any(chart.is_official for chart in self.charts):
            return "mapped seamarks only, and not the depth of the water" if self.charts else "nothing on the charts"
        figures = " to ".join(f"{depth_m:.3g}" for depth_m in sorted({needed[0], needed[-1]}))
        aloft = "" if self.air_draught_m is None else f", and {self.air_draught_m:.3g} m aloft"
        return f"{figures} m of water at chart datum{aloft}"
