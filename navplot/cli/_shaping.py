"""The options of `plan` and `plot` that choose the sailing."""

from typing import TYPE_CHECKING, Annotated

from navplot import notation
from navplot.cli._options import Text, flag, option, read

if TYPE_CHECKING:
    from navplot.voyage import Route

Sailing = Annotated[Text, option("--sailing", "rhumb|great-circle", "Make every leg this, uncut.")]
GreatCircle = Annotated[bool, flag("--great-circle", "Follow the great circle in rhumb legs that can be steered.")]
Tolerance = Annotated[Text, option("--tolerance", "DISTANCE", "The most that those legs may add; by default 1 NM.")]
EveryLon = Annotated[
    Text, option("--every-lon", "ANGLE", "Cut the great circle at every so many degrees of longitude.")
]
EveryNm = Annotated[Text, option("--every-nm", "DISTANCE", "Cut the great circle at every so many miles.")]
LimitLat = Annotated[Text, option("--limit-lat", "LAT", "Composite sailing: go no nearer the pole than this.")]


def shaped(
    route: "Route",
    earth: str,
    sailing: Text,
    great_circle: bool,
    limit_lat: Text,
    tolerance: Text,
    every_lon: Text,
    every_nm: Text,
) -> "Route":
    """If the route marks some legs as great circles, only those are cut or limited; otherwise all are."""
    from navplot import voyage

    cut = great_circle or any((tolerance, every_lon, every_nm))
    if sailing:
        route = route.with_sailing(sailing)
    elif (cut or limit_lat) and not voyage.columns_of(route).great_circle.any():
        route = route.with_sailing("great-circle")
    if limit_lat:
        route = voyage.limit_latitude(route, read("--limit-lat", notation.parse_latitude, limit_lat), earth=earth)
    if not cut:
        return route
    return voyage.steerable(
        route,
        tolerance_nm=read("--tolerance", notation.parse_distance, tolerance),
        every_lon=read("--every-lon", notation.parse_angle, every_lon),
        every_nm=read("--every-nm", notation.parse_distance, every_nm),
        earth=earth,
    )
