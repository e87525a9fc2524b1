"""navplot project"""

import math
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from navplot import notation
from navplot._core.ledger import no_effect, stated
from navplot._core.messages import quote, warn
from navplot.cli import _options as shared
from navplot.cli._arguments import parameters_of, parse_scale, position_of
from navplot.cli._declaring import Text, Texts, argument, flag, option
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.earth import METRES_PER_NM, get_earth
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
    by_rule = "projection_rule" in stated() and earth == "wgs84"  # Then neither was the user's choice.
    if net.earth != get_earth(earth) and net.source != "PROJ" and not by_rule:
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


def _report_net(net: "Projection", step: float, scale: float | None, format: str) -> None:
    from navplot.projections import net_lines

    unit, size = ("mm", METRES_PER_NM * 1000 / scale) if scale else ("nm", 1.0)

    def pair(place: Any) -> str:
        return f"{place[0]:z.2f}, {place[1]:z.2f}"

    lines: list[dict[str, Any]] = [
        {"kind": line.kind, "degrees": line.degrees, "shape": line.shape}
        | {f"centre_{axis}_{unit}": line.centre and line.centre[at] * size for at, axis in enumerate("xy")}
        | {f"radius_{unit}": line.radius_nm and line.radius_nm * size}
        | {f"points_{unit}": [(x * size, y * size) for x, y in line.points]}
        for line in net_lines(net, step)
    ]
    rows = []
    for kind, degrees, shape, x, y, radius, points in map(dict.values, lines):
        name = notation.format_latitude(degrees) if kind == "parallel" else notation.format_longitude(degrees)
        shown = points if shape == "curve" else points[:1] if shape == "point" else [points[0], points[-1]]
        rows.append(
            (
                name,
                shape,
                pair((x, y)) if radius else "",
                f"{radius:.2f}" if radius else "",
                "; ".join(map(pair, shown)),
            )
        )
    title = f"Projection {net.name}. Earth {net.earth}. x is east and y north, in {'mm' if scale else 'NM'}."
    table = aligned(("Line", "Shape", "Centre", "Radius", "Through"), rows, ("Line", "Shape", "Through"))
    report(format, {"projection": net.name, "earth": net.earth, "lines": lines}, lines, [title, "", *table])


def project(
    positions: Annotated[Texts, argument("POS", "Positions, or with --inverse x,y in NM.")] = None,
    projection: shared.ProjectionName = "mercator",
    area: shared.AreaText = None,
    parameters: shared.Parameters = None,
    inverse: Annotated[bool, flag("--inverse", "From map coordinates back to positions.")] = False,
    step: Annotated[
        Text, option("--net", "DEGREES", "In place of positions: centres and radii to draw the net by.")
    ] = None,
    scale: shared.Scale = None,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Give map coordinates and distortion, or go back to positions.

    The projection is fitted to --area, or else to the world.

    \b
    Examples:
      navplot project 54N,20E --projection euler --area 40N,0E,70N,40E
      navplot project -120.5,300 --inverse --projection bonne --area 40N,0E,70N,40E
      navplot project --net 10 --projection delisle --area 40N,0E,70N,40E --scale 20M
    """
    from navplot.projections import Area, EquatorialConeError, get_projection

    if bool(step) == bool(positions):
        raise InputError("give positions, or --net for the lines of the net")
    if step or not positions:
        no_effect("--inverse", "there are no positions")
        net = get_projection(projection, area, earth=earth, **parameters_of(parameters))
        warn_if_spherical(net, earth)
        _report_net(net, read("--net", notation.parse_angle, step or ""), read("--scale", parse_scale, scale), format)
        return
    no_effect("--scale", "it gives a --net in millimetres")
    parse = _map_point if inverse else position_of
    first, second = np.transpose([read(f"position {at}", parse, text) for at, text in enumerate(positions, 1)])
    given = parameters_of(parameters)
    try:
        by_rule = not area and not inverse and projection.strip().lower() == "auto"
        net = get_projection(projection, Area.around(first, second) if by_rule else area, earth=earth, **given)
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
