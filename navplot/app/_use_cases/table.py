"""Make a nautical table."""

from typing import Annotated

from navplot import notation, reports, tables
from navplot._core.diagnostics import no_effect
from navplot._core.messages import choose
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, argument, options, switch
from navplot.app._options.common import EarthName, Format, read
from navplot.errors import InputError

_KINDS = ("parts", "degrees", "traverse")


@options
class Request:
    """Print meridional parts and other nautical tables.

    \b
    Examples:
      navplot table --earth sphere --secant
      navplot table --start 50 --stop "59 59" --page
      navplot table degrees --step 5 --unit km
      navplot table traverse --distance 37.5
    """

    kind: Annotated[str, argument("parts|degrees|traverse", "By default meridional parts.")] = "parts"
    start: Annotated[str, Option("ANGLE", "The first latitude or course.")] = "0"
    stop: Annotated[Text, Option("ANGLE", "The last; by default 89 for parts, else 90.")] = None
    step: Annotated[Text, Option("ANGLE", "Degrees, or minutes with '; by default 1, or 1' on a page.")] = None
    earth: EarthName = "wgs84"
    unit: Annotated[Text, Option("UNIT", "gm for geographic miles; for degrees also km or m.")] = None
    page: Annotated[bool, switch("Degrees across and minutes down, as in printed tables.")] = False
    secant: Annotated[bool, switch("Add Möllinger's secant rule and its error.")] = False
    delambre: Annotated[bool, switch("Add Delambre's series and its error.")] = False
    distance: Annotated[Text, Option("DISTANCE", "The traverse table's distance; by default 100.")] = None
    decimals: Annotated[int | None, Option("N", "Decimals in text.", bounds=(0, 12))] = None
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the table of that kind."""
    kind = choose(request.kind, _KINDS, "table")
    _refuse_options_of_other_kinds(request, kind)
    first = read("--start", notation.parse_dlat, request.start)
    last = read("--stop", notation.parse_dlat, request.stop or _default_stop(kind, request.page))
    default_step = "1'" if request.page else "1"
    step = read("--step", notation.parse_angle, request.step or default_step)
    table = _table(request, kind, first, last, step)

    format = reports.chosen_format(request.format)
    if format != "text":
        no_effect("--decimals", because="JSON and CSV are not rounded")
    if format == "json" and request.stop and request.step:  # Otherwise it still changes their defaults.
        no_effect("--page", because="JSON lists the rows")
    return Answer(table, reports.table_report(table, page=request.page, decimals=request.decimals, step=step))


def _refuse_options_of_other_kinds(request: Request, kind: str) -> None:
    for flag, is_given, kinds in (
        ("--page", request.page, ("parts",)),
        ("--secant", request.secant, ("parts",)),
        ("--delambre", request.delambre, ("parts",)),
        ("--distance", request.distance, ("traverse",)),
        ("--unit", request.unit, ("parts", "degrees")),
    ):
        if is_given and kind not in kinds:
            raise InputError(f"{flag} does not go with the table of {kind}; leave it out")
    if request.page and (request.secant or request.delambre):
        raise InputError("a page holds only the parts; leave out --page, or --secant and --delambre")


def _default_stop(kind: str, page: bool) -> str:
    """Return the last row of a table. The meridional parts of the pole are infinite, so theirs stops short."""
    if page:
        return "89 59"
    if kind == "parts":
        return "89"
    return "90"


def _table(request: Request, kind: str, first: float, last: float, step: float) -> tables.Table:
    earth = request.earth
    if kind == "parts":
        unit = request.unit or "minutes"
        return tables.parts(first, last, step, earth=earth, unit=unit, secant=request.secant, delambre=request.delambre)
    if kind == "degrees":
        return tables.degrees(first, last, step, earth=earth, unit=request.unit or "nm")
    distance_nm = read("--distance", notation.parse_distance, request.distance or "100")
    return tables.traverse(first, last, step, distance_nm=distance_nm, earth=earth)
