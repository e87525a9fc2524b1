"""The options that turn a route round, and give it the limits that it lacks."""

from typing import Annotated

import numpy as np

from navplot import notation
from navplot._core.diagnostics import no_effect
from navplot.app._declaring import Option, Text, options, switch
from navplot.app._late import voyage
from navplot.app._options.common import read


@options
class Limits:
    """Changes to a route before it is planned."""

    reverse: Annotated[bool, switch("Turn the route round.")] = False
    turn_radius: Annotated[Text, Option("DISTANCE", "For waypoints that have none.")] = None
    xtd: Annotated[Text, Option("DISTANCE", "Cross-track limits for legs that have none; or PORT/STARBOARD.")] = None
    speed_limit: Annotated[Text, Option("SPEED", "The most, for legs that have no limit.")] = None

    def _sizes(self) -> dict[str, dict[str, float]]:
        """Return, for each flag that is given, the limits that it sets, by their names in a `Waypoint`."""
        sizes = {}
        if self.xtd:
            sides = [read("--xtd", notation.parse_distance, side) for side in self.xtd.split("/", 1)]
            sizes["--xtd"] = {"xtd_port_nm": sides[0], "xtd_starboard_nm": sides[-1]}
        if self.turn_radius is not None:
            radius_nm = read("--turn-radius", notation.parse_distance, self.turn_radius)
            sizes["--turn-radius"] = {"turn_radius_nm": radius_nm}
        if self.speed_limit is not None:
            sizes["--speed-limit"] = {"speed_max_kn": read("--speed-limit", notation.parse_speed, self.speed_limit)}
        return sizes

    def widest_xtd_nm(self) -> float:
        """Return the greater of the two cross-track limits, or 0 if none is given."""
        return max(self._sizes().get("--xtd", {}).values(), default=0.0)

    def filled_in(self, route: "voyage.Route") -> "voyage.Route":
        """Return the route with these limits wherever it has none of its own."""
        for flag, limits in self._sizes().items():
            if route.is_track:
                no_effect(flag, because="a recorded track has no limits")
            elif flag == "--turn-radius" and len(route) < 3:
                no_effect(flag, because="the route has no turn")
            else:
                if not any(_lacks(route, name) for name in limits):
                    no_effect(flag, because="the route has its own everywhere")
                route = route.with_limits(**limits)
        return route


def _lacks(route: "voyage.Route", limit: str) -> bool:
    """Return whether any leg lacks that limit; or for the turn radius, any waypoint between the ends."""
    values = getattr(voyage.columns_of(route), limit)[1:]
    if limit == "turn_radius_nm":
        values = values[:-1]
    return bool(np.isnan(values).any())
