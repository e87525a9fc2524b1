"""Which layer draws which kind of result. A new kind is a file in this folder, and a line here."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from navplot._core.messages import quote
from navplot.chart._voyages.crossing import crossing_layer
from navplot.chart._voyages.fix import mark_fix_layer
from navplot.chart._voyages.layer import Layer, Setting
from navplot.chart._voyages.logbook import logbook_layer
from navplot.chart._voyages.reckoning import ReckoningLayer
from navplot.chart._voyages.route import route_layer
from navplot.chart._voyages.sights import sights_layer
from navplot.errors import InputError
from navplot.logbooks import Reworking
from navplot.sky import SkyFix
from navplot.voyage import HasRoute, MarkFix, Reckoning, Route, TidalCrossing

Voyage: TypeAlias = Route | HasRoute | Reckoning | TidalCrossing | SkyFix | MarkFix | Reworking

# The first that a voyage is an instance of makes its layer.
_MAKERS: dict[type, Callable[[Any, Setting], Layer]] = {
    Layer: lambda layer, _setting: layer,
    Route: route_layer,
    Reckoning: ReckoningLayer,
    TidalCrossing: crossing_layer,
    SkyFix: sights_layer,
    MarkFix: mark_fix_layer,
    Reworking: logbook_layer,
    HasRoute: route_layer,
}


def _can_be_drawn(voyage: object) -> bool:
    return isinstance(voyage, tuple(_MAKERS))


def listed(voyages: object) -> list[Voyage | Layer]:
    """Return one voyage or several as a list, or raise an `InputError` for anything that cannot be drawn."""
    candidates: list[Any] = [voyages]
    if isinstance(voyages, Iterable) and not _can_be_drawn(voyages):
        candidates = list(voyages)
    for voyage in candidates:
        if not _can_be_drawn(voyage):
            raise InputError(f"{quote(voyage)} is not a Route, PassagePlan or Reckoning; make a Route of positions")
    return candidates


def layer_for(voyage: Voyage | Layer, setting: Setting) -> Layer:
    """Return the layer that draws a voyage."""
    make = next(make for kind, make in _MAKERS.items() if isinstance(voyage, kind))
    return make(voyage, setting)
