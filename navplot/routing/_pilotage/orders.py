"""What is asked of a way on charts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from navplot import waters
from navplot._core.sphere import degrees_of
from navplot.earth import METRES_PER_NM
from navplot.routing._rules import Rules
from navplot.waters import Feature, Kind, Needs

# A route never comes nearer to a danger than half the vessel's beam, which is about this many times her draught. The
# least figure also allows for the thinning of the charts' lines.
_HALF_BEAM_IN_DRAUGHTS = 1.5
_LEAST_MARGIN_M = 4.0
# Where it can, it keeps this many times her depth from dangers; or on a longer passage, this share of its length.
_ROOM_IN_DEPTHS = 30
_ROOM_SHARE = 0.03
_LIMIT_STEP_DEGREES = 1


@dataclass(frozen=True)
class Orders:
    """The `rules` and the vessel's `needs`, with the `margin_m` that she must keep and the `room_m` that she should.

    The margin includes her cross-track limits, `xtd_m`.
    """

    rules: Rules
    needs: Needs
    margin_m: float
    room_m: float
    xtd_m: float

    @cached_property
    def closed_by_the_user(self) -> list[Feature]:
        """The user's own areas, the gates of the passages to avoid, and all that lies beyond the limit."""
        rules = self.rules
        shapes = [(area.outline, area.name) for area in rules.waters.own_areas]
        for passage in rules.avoided:
            if passage.gate is not None:
                shapes.append((shapely.LineString(np.column_stack(degrees_of(passage.gate)[::-1])), passage.name))
        if rules.limit_lat is not None:
            beyond = shapely.box(-180, rules.limit_lat, 180, np.copysign(90, rules.limit_lat))
            shapes.append((shapely.segmentize(beyond, _LIMIT_STEP_DEGREES), "the limit of latitude"))
        return [Feature(Kind.PROHIBITED, shape, "What is to be avoided", name) for shape, name in shapes]


def orders_for(rules: Rules, limits: Mapping[str, float], distance_nm: float) -> Orders:
    """Return the orders for a stage of that length. It may have `limits` of its own, named as in a `Waypoint`."""
    needs = waters.needs_of(rules.vessel, rules.clearance_m, limits.get("safety_depth_m"))
    xtd_m = max(rules.xtd_nm, limits.get("xtd_port_nm", 0), limits.get("xtd_starboard_nm", 0)) * METRES_PER_NM
    half_beam_m = _HALF_BEAM_IN_DRAUGHTS * (rules.vessel.draught_m or 0)
    margin_m = max(half_beam_m, xtd_m + _LEAST_MARGIN_M)
    room_m = rules.offing_nm * METRES_PER_NM
    if not rules.offing_was_given:
        room_m = min(room_m, max(_ROOM_IN_DEPTHS * needs.depth_m, _ROOM_SHARE * distance_nm * METRES_PER_NM))
    return Orders(rules, needs, margin_m, max(room_m, margin_m), xtd_m)
