"""Find the distance of the horizon, and the range of a light."""

from typing import Annotated

from navplot import lookout, notation, reports
from navplot._core.diagnostics import no_effect
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, options
from navplot.app._options.common import Format, read


@options
class Request:
    """Give the distance of the horizon, and the range of a light.

    \b
    Examples:
      navplot horizon --eye 8ft
      navplot horizon --eye 3m --height 41m --nominal-range 17M --visibility 5
    """

    eye: Annotated[Text, Option("HEIGHT", "The height of eye, like 2.5m or 8ft.")] = None
    height: Annotated[Text, Option("HEIGHT", "Of the light or the land, above the water.")] = None
    nominal_range: Annotated[Text, Option("DISTANCE", "The light's, as charted: like 18M.")] = None
    visibility: Annotated[Text, Option("DISTANCE", "By default the nominal 10 NM.")] = None
    factor: Annotated[Text, Option("N", "NM for the root of a metre; by default Bowditch's 2.12.")] = None
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the ranges that follow from the heights and the light."""
    factor = read("--factor", notation.parse_number, request.factor)
    if not (request.eye or request.height):
        no_effect("--factor", because="no height is given")
    sighting = lookout.sighting(
        eye_m=read("--eye", notation.parse_height, request.eye or None),
        height_m=read("--height", notation.parse_height, request.height or None),
        nominal_range_nm=read("--nominal-range", notation.parse_distance, request.nominal_range or None),
        visibility_nm=read("--visibility", notation.parse_distance, request.visibility or None),
        factor=lookout.HORIZON_FACTOR if factor is None else factor,
    )
    return Answer(sighting, reports.sighting_report(sighting))
