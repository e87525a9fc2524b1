"""The options that say how a route's legs are sailed: as rhumb lines, as great circles, or cut to be steered."""

from typing import Annotated

from navplot import notation
from navplot._core.diagnostics import no_effect, record_use
from navplot.app._declaring import Option, Text, options, switch
from navplot.app._late import voyage
from navplot.app._options.common import read

_OF_GREAT_CIRCLES = ("--great-circle", "--tolerance", "--every-lon", "--every-nm", "--limit-lat")
SHAPE_FLAGS = (*_OF_GREAT_CIRCLES, "--sailing")


@options
class Shape:
    """How to sail a route."""

    great_circle: Annotated[bool, switch("Follow the great circle in rhumb legs that can be steered.")] = False
    tolerance: Annotated[Text, Option("DISTANCE", "The most that those legs may add; by default 1 NM.")] = None
    every_lon: Annotated[Text, Option("ANGLE", "Cut the great circle at every so many degrees of longitude.")] = None
    every_nm: Annotated[Text, Option("DISTANCE", "Cut the great circle at every so many miles.")] = None
    limit_lat: Annotated[Text, Option("LAT", "Composite sailing: go no nearer the pole than this.")] = None
    sailing: Annotated[Text, Option("rhumb|great-circle", "Make every leg this, uncut.")] = None

    def shaping(self, route: "voyage.Route | None" = None) -> "voyage.Shaping":
        """Return the shaping for a route; without one, for a way by sea that is still to be found."""
        # Only checked here: which hemisphere it is in depends on the voyage, so the library reads it again.
        read("--limit-lat", notation.parse_latitude, self.limit_lat or None)
        self._name_conflicts(route)
        return voyage.Shaping(
            sailing=self.sailing or None,
            limit_lat=self.limit_lat or None,
            steerable=self.great_circle,
            tolerance_nm=read("--tolerance", notation.parse_distance, self.tolerance or None),
            every_lon=read("--every-lon", notation.parse_angle, self.every_lon or None),
            every_nm=read("--every-nm", notation.parse_distance, self.every_nm or None),
        )

    def _name_conflicts(self, route: "voyage.Route | None") -> None:
        """Report whichever of --sailing and the options for great circles the other leaves nothing to do."""
        if route is not None and str(self.sailing).strip().lower() == "rhumb":
            no_effect(*_OF_GREAT_CIRCLES, because="--sailing rhumb leaves no great circle")
            return
        is_cut = self.great_circle or any((self.tolerance, self.every_lon, self.every_nm))
        has_both_sailings = False
        if route is not None:
            is_curved = voyage.columns_of(route).great_circle[1:]
            has_both_sailings = is_curved.any() and not is_curved.all()
        # Cutting takes every leg for a great circle anyway, unless the route itself marks only some.
        if is_cut and not has_both_sailings:
            no_effect("--sailing", because="the great circles are cut into rhumb legs")
        else:
            record_use("--sailing")
