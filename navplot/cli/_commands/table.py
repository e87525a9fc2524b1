"""navplot table"""

import itertools
import math
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from navplot import notation, tables
from navplot._core.ledger import no_effect
from navplot._core.messages import choose
from navplot.cli import _options as shared
from navplot.cli._declaring import Text, argument, flag, option
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import aligned, chosen_format

_TITLES = {"parts": "Meridional parts", "degrees": "Length of a degree", "traverse": "Traverse table"}
_UNITS = {"minutes": "minutes of the equator", "geographic-miles": "geographic miles", "nm": "NM"}
_HEADINGS = {
    "lat": "Latitude",
    "secant_difference": "Secant rule",
    "delambre_parts": "Delambre",
    "distance_nm": "Distance",
    "dlat_nm": "d.lat",
    "departure_nm": "Departure",
}
_DEGREES_ACROSS = 10


def _number(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else "infinite" if math.isinf(value) else f"{value:z.{decimals}f}"


def _as_list(found: tables.Table, decimals: int, step: float) -> Iterator[str]:
    places = next((count for count in range(1, 5) if abs(round(step * 60, count) - step * 60) < 1e-9), 4)

    def cell(name: str, value: float) -> str:
        if name == "course":
            return notation.format_course(value, decimals=places + (step < 0.1)) if value < 360 else "360.0°"
        return (
            notation.format_latitude(value, decimals=places)
            if name == "lat"
            else _number(value, decimals + 3 * (name == "delambre_error"))
        )

    header = [_HEADINGS.get(name, name.replace("_", " ").capitalize()) for name in found.columns]
    return aligned(header, (list(itertools.starmap(cell, row.items())) for row in found.rows()))


def _pages(found: tables.Table) -> Iterator[list[dict[str, Any]]]:
    """Blocks of ten degrees across, with the minutes down."""
    cells: dict[tuple[str, int], dict[float, float]] = {}
    for row in found.rows():
        degree, minute = divmod(round(abs(row["lat"]) * 60, 6), 60)
        cells.setdefault(("S" if row["lat"] < 0 else "", int(degree)), {})[minute] = row["meridional_parts"]
    for _, block in itertools.groupby(sorted(cells), key=lambda key: (key[0], key[1] // _DEGREES_ACROSS)):
        keys = list(block)
        yield [
            {"minutes": minute} | {f"{key[1]}°{key[0]}": cells[key].get(minute, math.nan) for key in keys}
            for minute in sorted({minute for key in keys for minute in cells[key]})
        ]


def _as_pages(found: tables.Table, decimals: int) -> Iterator[str]:
    for number, page in enumerate(_pages(found)):
        rows = ([f"{row.pop('minutes'):g}′", *(_number(value, decimals) for value in row.values())] for row in page)
        yield from [""] * bool(number)
        yield from aligned(["", *list(page[0])[1:]], rows)


def _one_page(found: tables.Table) -> Iterator[dict[str, Any]]:
    """For a spreadsheet, all the degrees across."""
    merged: dict[float, dict[str, Any]] = {}
    for row in itertools.chain.from_iterable(_pages(found)):
        merged.setdefault(row["minutes"], {}).update(row)
    names = dict.fromkeys(name for row in merged.values() for name in row)
    yield from (names | merged[minute] for minute in sorted(merged))


def table(
    kind: Annotated[str, argument("parts|degrees|traverse", "By default meridional parts.")] = "parts",
    start: Annotated[str, option("--start", "ANGLE", "The first latitude or course.")] = "0",
    stop: Annotated[Text, option("--stop", "ANGLE", "The last; by default 89 for parts, else 90.")] = None,
    step: Annotated[
        Text, option("--step", "ANGLE", "Degrees, or minutes with '; by default 1, or 1' on a page.")
    ] = None,
    earth: shared.EarthName = "wgs84",
    unit: Annotated[Text, option("--unit", "UNIT", "gm for geographic miles; for degrees also km or m.")] = None,
    page: Annotated[bool, flag("--page", "Degrees across and minutes down, as in printed tables.")] = False,
    secant: Annotated[bool, flag("--secant", "Add Möllinger's secant rule and its error.")] = False,
    delambre: Annotated[bool, flag("--delambre", "Add Delambre's series and its error.")] = False,
    distance: Annotated[
        Text, option("--distance", "DISTANCE", "The traverse table's distance; by default 100.")
    ] = None,
    decimals: Annotated[
        int | None, typer.Option("--decimals", min=0, max=12, metavar="N", help="Decimals in text.")
    ] = None,
    format: shared.Format = "text",
) -> None:
    """Print meridional parts and other nautical tables.

    \b
    Examples:
      navplot table --earth sphere --secant
      navplot table --start 50 --stop "59 59" --page
      navplot table degrees --step 5 --unit km
      navplot table traverse --distance 37.5
    """
    kind = choose(kind, _TITLES, "table")
    allowed = {"--page": (page, "parts"), "--secant": (secant, "parts"), "--delambre": (delambre, "parts")}
    for name, (given, kinds) in (
        allowed | {"--distance": (distance, "traverse"), "--unit": (unit, "parts degrees")}
    ).items():
        if given and kind not in kinds:
            raise InputError(f"{name} does not go with the table of {kind}; leave it out")
    if page and (secant or delambre):
        raise InputError("a page holds only the parts; leave out --page, or --secant and --delambre")
    first = read("--start", notation.parse_dlat, start)
    last = read("--stop", notation.parse_dlat, stop or ("89 59" if page else "89" if kind == "parts" else "90"))
    interval = read("--step", notation.parse_angle, step or ("1'" if page else "1"))
    if kind == "parts":
        found = tables.parts(
            first, last, interval, earth=earth, unit=unit or "minutes", secant=secant, delambre=delambre
        )
    elif kind == "degrees":
        found = tables.degrees(first, last, interval, earth=earth, unit=unit or "nm")
    else:
        distance_nm = read("--distance", notation.parse_distance, distance or "100")
        found = tables.traverse(first, last, interval, distance_nm=distance_nm, earth=earth)

    if chosen_format(format) != "text":
        no_effect("--decimals", "JSON and CSV are not rounded")
    if chosen_format(format) == "json" and stop and step:
        no_effect("--page", "JSON lists the rows")
    if decimals is None:
        decimals = 1 if page or kind == "traverse" else 3
    title = f"{_TITLES[kind]} in {_UNITS.get(found.unit, found.unit)}. Earth {found.earth}."
    body = _as_pages(found, decimals) if page else _as_list(found, decimals, interval)
    result = {"table": kind, "earth": found.earth, "unit": found.unit, "rows": found.rows()}
    report(format, result, _one_page(found) if page else found.rows(), itertools.chain([title, ""], body))
