"""navplot area"""

from typing import Annotated

import numpy as np

from navplot import notation, rhumb
from navplot._core.messages import warn
from navplot.cli import _options as shared
from navplot.cli._commands.plot import read_voyages
from navplot.cli._declaring import Texts, argument
from navplot.cli._groups import RouteReading
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import labelled


def area(
    *,
    corners: Annotated[Texts, argument("FILE|POS", "The corners in order, or a route file.")] = None,
    route_choice: shared.RouteChoice = None,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Give the area and perimeter of a polygon of rhumb lines.

    \b
    Examples:
      navplot area "32 18N 64 47W" "25 46N 80 08W" "18 28N 66 07W"
      navplot area zone.geojson
    """
    import shapely

    from navplot.voyage import columns_of

    routes = read_voyages(corners, "", RouteReading(), route_choice)
    if len(routes) != 1:
        raise InputError("give the corners, or one file" + "; --route chooses among its routes" * bool(routes))
    lat, lon = routes[0].lat, routes[0].lon
    found = rhumb.polygon(lat, lon, earth=earth)
    if columns_of(routes[0]).has("great_circle"):
        warn("the great-circle legs are taken as rhumb lines")
    east = np.unwrap(np.append(lon, lon[0]), period=360)
    on_chart = abs(lat).max() < 90 and abs(east[-1] - east[0]) < 180
    if on_chart and not shapely.LinearRing(np.column_stack([east[:-1], rhumb.meridional_parts(lat)])).is_simple:
        warn("the outline crosses itself, so its loops count against each other; check the order of the corners")
    pairs = [
        (
            "Area",
            (
                f"{found.area_nm2:.{2 if found.area_nm2 > 10 else 5}f} square NM, "
                f"{found.area_km2:.{2 if found.area_nm2 > 10 else 5}f} km²"
            ),
        ),
        ("Perimeter", notation.format_distance(found.perimeter_nm)),
    ]
    report(format, vars(found), [vars(found)], [*labelled(pairs), "", f"Earth {found.earth}."])
