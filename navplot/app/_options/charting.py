"""The options of charts and projections, and reading a scale and a projection's parameters."""

import re
from collections.abc import Callable, Sequence
from typing import Annotated, TypedDict

from navplot import notation
from navplot._core.diagnostics import record_use, warn
from navplot._core.messages import quote
from navplot.app._declaring import Option, Text, Texts, options, switch
from navplot.app._late import projections, voyage
from navplot.app._options.common import read
from navplot.errors import InputError

AreaText = Annotated[Text, Option("S,W,N,E", "The area, like 36N,80W,70N,0E.")]
ProjectionName = Annotated[str, Option("NAME", "See navplot projections; auto; or a PROJ string or EPSG code.")]
Parameters = Annotated[Texts, Option("NAME=VALUE", "Set a projection's parameter, like centre_lat=90.", flag="--param")]
Paper = Annotated[Text, Option("SIZE", "A4, A3, A2, A1, A0 or Letter.")]
Scale = Annotated[Text, Option("N", "The scale 1:N, like 250000.")]
ScaleLat = Annotated[Text, Option("LAT", "Where the scale holds; by default about the middle.")]
Title = Annotated[Text, Option("TEXT", "The chart's title.", may_be_empty=True)]
PrimeMeridian = Annotated[str, Option("NAME", "A name like paris, or a longitude; for labels and --area.")]
Dpi = Annotated[float, Option("N", "Dots per inch of a PNG.")]

_NO_COAST = "no chart with a coast is drawn"
_SCALE_SUFFIXES = {"": 1, "k": 1e3, "m": 1e6}


class CoastLayers(TypedDict):
    """The arguments of `chart.plot` that say what is drawn of the land and the sea."""

    coast: bool
    names: bool
    depths: bool


@options
class Geography:
    """What to leave off a chart that has a coast."""

    no_names: Annotated[bool, switch("Leave the names of places off the chart.", if_unused=_NO_COAST)] = False
    no_depths: Annotated[bool, switch("Leave the tints of depth off the chart.", if_unused=_NO_COAST)] = False

    def layers(self, *, coast: bool = True) -> CoastLayers:
        """Return what to draw on a chart with or without a `coast`."""
        if coast:
            record_use("--no-names", "--no-depths")
        return CoastLayers(coast=coast, names=not self.no_names, depths=not self.no_depths)


def parse_scale(text: str) -> float:
    """Return the denominator of a scale that is written like 250000, 1:250,000, 1/250 000, 250k or 2.5M."""
    number = re.sub(r"^1 ?[:/] ?", "", text.strip())
    is_in_groups_of_three = re.fullmatch(r"[0-9]{1,3}(?:[,. _'][0-9]{3})+", number)
    if is_in_groups_of_three:
        return float(re.sub(r"[^0-9]", "", number))
    match = re.fullmatch(r"(?P<size>[0-9]+(?:\.[0-9]+)?(?:e[0-9]{1,2})?) ?(?P<suffix>[kKM]?)", number)
    if not match:
        raise InputError(f"cannot read {quote(text)} as a scale; write it like 250000 or 1:250000")
    return float(match["size"]) * _SCALE_SUFFIXES[match["suffix"].lower()]


def scale_latitude(text: Text, area: Text, routes: "Sequence[voyage.Route]" = ()) -> float | None:
    """Return the latitude of --scale-lat. Without N or S it is in the hemisphere of the area, or else of the routes."""
    if text and area:
        shown = projections.Area.parse(area)
        lats = [shown.south, shown.north]
    else:
        lats = [extreme for route in routes for extreme in (route.lat.min(), route.lat.max())]
    return read("--scale-lat", lambda text: notation.parse_latitude_near(text, lats), text)


def _parser_of(parameter: str) -> Callable[[str], float]:
    if "lat" in parameter:
        return notation.parse_dlat
    if "lon" in parameter:
        return notation.parse_meridian
    return notation.parse_angle


def parameters_of(texts: Texts) -> dict[str, float]:
    """Return a projection's parameters, from the NAME=VALUE of each --param."""
    parameters = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals or name in ("name", "area", "earth"):  # Those are `get_projection`'s own arguments.
            raise InputError(f"--param: {quote(text)} sets no parameter; write it like centre_lat=90")
        name = name.replace("center", "centre").replace("-", "_")
        if name in parameters:
            warn(f"--param {name} is given more than once; only the last is used")
        parameters[name] = read(f"--param {name}", _parser_of(name), value)
    return parameters
