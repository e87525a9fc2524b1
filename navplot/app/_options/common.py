"""The single options that several use cases share, and reading an option's text."""

from collections.abc import Callable
from typing import Annotated, TypeVar, overload

from navplot._core.diagnostics import no_effect
from navplot._core.messages import located
from navplot.app._declaring import Option, Output, Text, Texts, switch
from navplot.reports import chosen_format

_Value = TypeVar("_Value")

EarthName = Annotated[str, Option("NAME", "wgs84, sphere, bessel, clarke1880, or any ellipsoid of pyproj.")]
Format = Annotated[str, Option("KIND", "text, json or csv.")]
Method = Annotated[str, Option("NAME", "exact, or a textbook's: mercator, mid-latitude, plane.")]
Explain = Annotated[bool, switch("Show the working.")]
PlotFile = Annotated[Output, Option("FILE", "Draw it too, as PNG, SVG or PDF.")]
NoLandCheck = Annotated[bool, switch("Do not test the legs against the shoreline.")]
RouteChoice = Annotated[Text, Option("NAME|N", "Which of the file's routes, by name or number.")]

Set = Annotated[Text, Option("COURSE", "Where the current goes to, true.")]
Drift = Annotated[Text, Option("SPEED", "The current's speed.")]
Leeway = Annotated[Text, Option("ANGLE", "Like 5S to starboard, or 5P to port.")]

DATE = Option("DATE", "The day, like 2026-06-01.")
Depart = Annotated[Text, Option("TIME", "Like 2026-06-01T08:00, or 0800 with --date.")]
ARRIVAL_ZONE = Option("ZONE", "The zone of the arrival, if it is another.")
Dut1 = Annotated[Text, Option("SECONDS", "UT1 − UTC, worth up to 0.2′ of hour angle.")]

LANGUAGE = Option(
    "NAME", "Of the points: english, dutch, german, french or spanish.", if_unused="no course is in points"
)
Language = Annotated[Text, LANGUAGE]


@overload
def read(flag: str, parse: Callable[[str], _Value], text: str) -> _Value: ...
@overload
def read(flag: str, parse: Callable[[str], _Value], text: Text) -> _Value | None: ...
def read(flag: str, parse: Callable[[str], _Value], text: Text) -> _Value | None:
    """Return what `parse` makes of an option's text, or None if it was not given. An error names the flag."""
    if text is None:
        return None
    with located(flag):
        return parse(text.strip())


def read_all(flag: str, parse: Callable[[str], _Value], texts: Texts) -> list[_Value]:
    """Return what `parse` makes of each value of an option that may be given many times."""
    return [read(flag, parse, text) for text in texts]


def shows_working(explain: bool, format: str) -> bool:
    """Return whether the working is asked for and can be shown."""
    if chosen_format(format) == "csv":
        no_effect("--explain", because="CSV has no place for the working")
        return False
    return explain
