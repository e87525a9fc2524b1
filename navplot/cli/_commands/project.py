"""navplot project"""

import math
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from navplot import notation
from navplot._core.ledger import no_effect
from navplot._core.messages import quote, warn
from navplot.cli import _options as shared
from navplot.cli._arguments import parameters_of, position_of
from navplot.cli._declaring import argument, flag
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.earth import get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import parse_number
from navplot.reports import aligned, labelled

if TYPE_CHECKING:
    from navplot.projections import Projection

_COLUMNS = {
    "x_nm": ("x NM", 3),
    "y_nm": ("y NM", 3),
    "scale_meridian": ("Meridian", 6),
    "scale_parallel": ("Parallel", 6),
    "scale_area": ("Area", 6),
    "angular_distortion": ("Angle °", 3),
}


def warn_if_spherical(net: "Projection", earth: str) -> None:
    if net.earth != get_earth(earth) and net.source != "PROJ":
        warn(f"{net.name} is spherical only{' in this aspect' * net.ellipsoidal}, so its Earth is the sphere")


def _map_point(text: str) -> tuple[float, float]:
    parts = re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*|\s+", text)
    if len(parts) != 2:
        raise InputError(f"cannot read {quote(text)} as x and y in NM; write it like -120.5,300")
    return parse_number(parts[0]), parse_number(parts[1])


def _text(net: "Projection", points: list[dict[str, Any]]) -> Iterator[str]:
    yield from (f"Projection {net.name}. Earth {net.earth}.", "")
    yield from labelled(
        (name, value if isinstance(value, str) else f"{value:.9g}") for name, value in net.parameters.items()
    )
    rows = (
        [
            notation.format_position(point["lat"], point["lon"]),
            *(
                "—" if math.isnan(point[key]) else f"{point[key]:z.{decimals}f}"
                for key, (_, decimals) in _COLUMNS.items()
            ),
        ]
        for point in points
    )
    yield ""
    yield from aligned(["Position", *(heading for heading, _ in _COLUMNS.values())], rows, ("Position",))


def project(
    positions: Annotated[list[str], argument("POS", "Positions, or with --inverse x,y in NM.")],
    projection: shared.ProjectionName = "mercator",
    area: shared.AreaText = None,
    parameters: shared.Parameters = None,
    inverse: Annotated[bool, flag("--inverse", "From map coordinates back to positions.")] = False,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Give map coordinates and distortion, or go back to positions.

    The projection is fitted to --area, or else to the world.

    \b
    Examples:
      navplot project 54N,20E --projection euler --area 40N,0E,70N,40E
      navplot project -120.5,300 --inverse --projection bonne --area 40N,0E,70N,40E
    """
    from navplot.projections import Area, EquatorialConeError, get_projection

    parse = _map_point if inverse else position_of
    first, second = np.transpose([read(f"position {at}", parse, text) for at, text in enumerate(positions, 1)])
    given = parameters_of(parameters)
    try:
        net = get_projection(projection, area, earth=earth, **given)
    except EquatorialConeError:
        # No cone fits the whole world.
        if area:
            raise
        if inverse:
            raise InputError(f"{projection} has to be fitted to an area; give --area") from None
        net = get_projection(projection, Area.around(first, second), earth=earth, **given)
        warn(f"no --area is given, so {net.name} is fitted to {net.area}")
    warn_if_spherical(net, earth)
    if net.source == "PROJ":
        no_effect("--area", "a PROJ definition is not fitted to one")
        if net.earth != get_earth(earth):
            no_effect("--earth", "the PROJ definition has its own")
    lat, lon = net.inverse(first, second) if inverse else (first, second)
    x, y = (first, second) if inverse else net.forward(lat, lon)
    table = {"lat": lat, "lon": lon, "x_nm": x, "y_nm": y} | vars(net.distortion(lat, lon))
    points = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    result = {"projection": net.name, "earth": net.earth, "parameters": net.parameters, "points": points}
    report(format, result, points, _text(net, points))
    if off := [text.strip() for text, missing in zip(positions, np.isnan(lat + x), strict=True) if missing]:
        raise NoAnswerError(f"not on this map: {', '.join(map(quote, off[:10]))}")
