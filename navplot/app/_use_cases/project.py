"""Turn positions into map coordinates and back, or give the construction of a projection's net."""

import re
from typing import Annotated

import numpy as np

from navplot import notation, reports
from navplot._core.arrays import Floats
from navplot._core.diagnostics import Kind, current_diagnostics, no_effect, warn
from navplot._core.messages import quote
from navplot.app._answer import DONE, NO_ANSWER, Answer
from navplot.app._declaring import Option, Text, Texts, argument, options, switch
from navplot.app._late import projections
from navplot.app._options import charting
from navplot.app._options.charting import parameters_of, parse_scale
from navplot.app._options.common import EarthName, Format, read
from navplot.app._options.positions import position_of
from navplot.app._steps.charts import warn_if_spherical
from navplot.earth import get_earth
from navplot.errors import InputError

_MOST_POINTS_NAMED = 10


@options
class Request:
    """Give map coordinates and distortion, or go back to positions.

    The projection is fitted to --area, or else to the world.

    \b
    Examples:
      navplot project 54N,20E --projection euler --area 40N,0E,70N,40E
      navplot project -120.5,300 --inverse --projection bonne --area 40N,0E,70N,40E
      navplot project --net 10 --projection delisle --area 40N,0E,70N,40E --scale 20M
    """

    positions: Annotated[Texts, argument("POS", "Positions, or with --inverse x,y in NM.")] = ()
    projection: charting.ProjectionName = "mercator"
    area: charting.AreaText = None
    parameters: charting.Parameters = ()
    inverse: Annotated[bool, switch("From map coordinates back to positions.")] = False
    net: Annotated[Text, Option("DEGREES", "In place of positions: centres and radii to draw the net by.")] = None
    scale: charting.Scale = None
    earth: EarthName = "wgs84"
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the projection, with a report of the points on it or of its net."""
    if bool(request.net) == bool(request.positions):
        raise InputError("give positions, or --net for the lines of the net")
    if request.net:
        return _net(request, request.net)
    return _points(request)


def _fitted_to(request: Request, area: "projections.Area | Text") -> "projections.Projection":
    parameters = parameters_of(request.parameters)
    return projections.get_projection(request.projection, area, earth=request.earth, **parameters)


def _net(request: Request, step: str) -> Answer:
    no_effect("--inverse", because="there are no positions")
    projection = _fitted_to(request, request.area)
    warn_if_spherical(projection, request.earth)
    degrees = read("--net", notation.parse_angle, step)
    scale = read("--scale", parse_scale, request.scale)
    return Answer(projection, reports.net_report(projection, degrees, scale=scale))


def _map_point(text: str) -> tuple[float, float]:
    # With decimal commas, the two numbers are parted by a semicolon.
    separator = r"\s*;\s*" if ";" in text else r"\s*,\s*|\s+"
    parts = re.split(separator, text)
    if len(parts) != 2:
        raise InputError(f"cannot read {quote(text)} as x and y in NM; write it like -120.5,300")
    return notation.parse_number(parts[0]), notation.parse_number(parts[1])


def _for_positions(request: Request, lat: Floats, lon: Floats) -> "projections.Projection":
    """Return the projection fitted to --area. Without one it is fitted to the world, or if need be to the positions."""
    if request.area:
        return _fitted_to(request, request.area)
    if request.projection.strip().lower() == "auto":
        return _fitted_to(request, projections.Area.around(lat, lon))
    try:
        return _fitted_to(request, request.area)
    except projections.EquatorialConeError:  # No cone fits the whole world.
        projection = _fitted_to(request, projections.Area.around(lat, lon))
    warn(f"no --area is given, so {projection.name} is fitted to {projection.area}")
    return projection


def _for_map_points(request: Request) -> "projections.Projection":
    try:
        return _fitted_to(request, request.area)
    except projections.EquatorialConeError:
        if request.area:
            raise
        raise InputError(f"{request.projection} has to be fitted to an area; give --area") from None


def _points(request: Request) -> Answer:
    """Answer with the map coordinates of the positions, or with `--inverse` the positions of the map points."""
    no_effect("--scale", because="it gives a --net in millimetres")
    parse = _map_point if request.inverse else position_of
    points = [read(f"position {number}", parse, text) for number, text in enumerate(request.positions, 1)]
    if request.inverse:
        x, y = np.transpose(points)
        projection = _for_map_points(request)
        lat, lon = projection.inverse(x, y)
    else:
        lat, lon = np.transpose(points)
        projection = _for_positions(request, lat, lon)
        x, y = projection.forward(lat, lon)
    warn_if_spherical(projection, request.earth)
    if projection.source == "PROJ":
        no_effect("--area", because="a PROJ definition is not fitted to one")
        if projection.earth != get_earth(request.earth):
            no_effect("--earth", because="the PROJ definition has its own")

    report = reports.projection_report(projection, lat, lon, map_points=(x, y))
    off_the_map = [text.strip() for text, is_off in zip(request.positions, np.isnan(lat + x), strict=True) if is_off]
    if not off_the_map:
        return Answer(projection, report, status=DONE)
    current_diagnostics().add(
        Kind.PROBLEM, f"not on this map: {', '.join(map(quote, off_the_map[:_MOST_POINTS_NAMED]))}"
    )
    return Answer(projection, report, status=NO_ANSWER)
