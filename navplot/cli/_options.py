"""The options that several commands share, and reading an option's value."""

from collections.abc import Callable
from typing import Annotated, TypeVar, overload

from navplot._core.messages import located
from navplot.cli._declaring import Text, Texts, flag, option

_Value = TypeVar("_Value")


EarthName = Annotated[str, option("--earth", "NAME", "wgs84, sphere, bessel, clarke1880, or any ellipsoid of pyproj.")]
Format = Annotated[str, option("--format", "KIND", "text, json or csv.")]
Method = Annotated[str, option("--method", "NAME", "exact, or a textbook's: mercator, mid-latitude, plane.")]
Set = Annotated[Text, option("--set", "COURSE", "Where the current goes to, true.")]
Drift = Annotated[Text, option("--drift", "SPEED", "The current's speed.")]
Leeway = Annotated[Text, option("--leeway", "ANGLE", "Like 5S to starboard, or 5P to port.")]
Date = Annotated[Text, option("--date", "DATE", "The day, like 2026-06-01.")]
RouteChoice = Annotated[Text, option("--route", "NAME|N", "Which of the file's routes, by name or number.")]
PlotFile = Annotated[Text, option("--plot", "FILE", "Draw it too, as PNG, SVG or PDF.")]
NoLandCheck = Annotated[bool, flag("--no-land-check", "Do not test the legs against the shoreline.")]
AreaText = Annotated[Text, option("--area", "S,W,N,E", "The area, like 36N,80W,70N,0E.")]
ProjectionName = Annotated[
    str, option("--projection", "NAME", "See navplot projections; auto; or a PROJ string or EPSG code.")
]
Parameters = Annotated[Texts, option("--param", "NAME=VALUE", "Set a projection's parameter, like centre_lat=90.")]
Paper = Annotated[Text, option("--paper", "SIZE", "A4, A3, A2, A1, A0 or Letter.")]
Scale = Annotated[Text, option("--scale", "N", "The scale 1:N, like 250000.")]
ScaleLat = Annotated[Text, option("--scale-lat", "LAT", "Where the scale holds; by default about the middle.")]
Title = Annotated[Text, option("--title", "TEXT", "The chart's title.")]
PrimeMeridian = Annotated[
    str, option("--prime-meridian", "NAME", "A name like paris, or a longitude; for labels and --area.")
]
Language = Annotated[Text, option("--language", "NAME", "Of the points: english, dutch, german, french or spanish.")]
Angles = Annotated[Text, option("--angles", "degrees|minutes", "Whether a table's 20.57 is decimal, or 20°57′.")]
DateOrder = Annotated[Text, option("--date-order", "dmy|mdy", "How to read 03/04/2026.")]
Explain = Annotated[bool, flag("--explain", "Show the working.")]
Depart = Annotated[Text, option("--depart", "TIME", "Like 2026-06-01T08:00, or 0800 with --date.")]
ArrivalZone = Annotated[Text, option("--arrival-timezone", "ZONE", "The zone of the arrival, if it is another.")]
Dut1 = Annotated[Text, option("--dut1", "SECONDS", "UT1 − UTC, worth up to 0.2′ of hour angle.")]
GyroError = Annotated[Text, option("--gyro-error", "ERROR", "For directions by gyro, like 1.5E.")]
Dpi = Annotated[float, option("--dpi", "N", "Dots per inch of a PNG.")]


@overload
def read(name: str, parse: Callable[[str], _Value], text: str) -> _Value: ...
@overload
def read(name: str, parse: Callable[[str], _Value], text: Text) -> _Value | None: ...
def read(name: str, parse: Callable[[str], _Value], text: Text) -> _Value | None:
    """Parse an option, if it was given. An error names it."""
    if text is None:
        return None
    with located(name):
        return parse(text.strip())


def read_all(name: str, parse: Callable[[str], _Value], texts: Texts) -> list[_Value]:
    """Parse an option that may be given many times."""
    return [read(name, parse, text) for text in texts or []]
