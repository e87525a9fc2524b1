"""The nets by name. A new one is a file in `_nets` and a line here."""

import re
from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType

from navplot._core.diagnostics import record_choice
from navplot._core.messages import choose, located
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.projections._area import WORLD, AnyArea, to_area
from navplot.projections._choosing import advise
from navplot.projections._projection import Projection

_NAMES = (
    "mercator",
    "plate",
    "stereographic",
    "orthographic",
    "gnomonic",
    "la-hire",
    "lambert-azimuthal",
    "trapezoidal",
    "delisle",
    "tangent-conic",
    "bonne",
    "sinusoidal",
    "murdoch",
    "albers",
    "euler",
    "lambert-cylindrical",
    "lambert-equal-area-conic",
    "conformal-conic",
)


def _net(name: str) -> type[Projection]:
    """Return the class of a projection: la-hire is `LaHire` in `_nets/la_hire.py`."""
    module = import_module(f"navplot.projections._nets.{name.replace('-', '_')}")
    return getattr(module, name.title().replace("-", ""))


NETS: Mapping[str, type[Projection]] = MappingProxyType({name: _net(name) for name in _NAMES})


def is_proj_definition(name: str) -> bool:
    """Return whether a name is for PROJ: a PROJ string, a code like EPSG:3413 or 3413, or well-known text."""
    return bool(re.match(r"\s*(\+|proj=|[A-Za-z_0-9]+:|[0-9]{4,6}\s*$|PROJC)", name))


def get_projection(
    name: str, area: AnyArea | None = None, *, earth: str | Earth = "wgs84", **parameters: float
) -> Projection:
    """Return the projection of that `name` on that `earth`, fitted to an `area` by its author's rule.

    The name is one of `NETS`, or "auto", or a PROJ string or EPSG code. The area is an `Area` or (south, west, north,
    east), and by default the world. `parameters` override the rule.
    """
    area = WORLD if area is None else to_area(area)
    earth = get_earth(earth)
    name = str(name)
    if name.strip().lower() == "auto":
        name, reason = advise(area)
        record_choice("projection_rule", f"after Raupach: {name}, since {reason}")
    if is_proj_definition(name):
        from navplot.projections._proj import ProjProjection

        if parameters:
            raise InputError("a PROJ definition takes no separate parameters; write them into it")
        with located("the projection"):
            return ProjProjection(name, area, earth)
    return NETS[choose(name, NETS, "projection")](area, earth, parameters)
