"""navplot globe"""

import re
from typing import Annotated

from navplot._core.ledger import no_effect
from navplot.cli import _options as shared
from navplot.cli._commands.plot import read_voyages
from navplot.cli._declaring import Texts, argument, flag, option
from navplot.cli._groups import RouteReading
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.notation import parse_number
from navplot.reports import chosen_format

_MILLIMETRES = {"": 1.0, "mm": 1.0, "cm": 10.0, "in": 25.4}


def _millimetres(text: str) -> float:
    unit = re.sub(r"^.*?(mm|cm|in|)$", r"\1", text.lower(), count=1)
    return parse_number(text.lower().removesuffix(unit), "diameter") * _MILLIMETRES.get(unit, 1.0)


def globe(
    kind: Annotated[str, argument("gores|cone|segner|star", "The kind of globe.")],
    voyages: Annotated[Texts, argument("FILE|POS", "Voyages to draw on it.")] = None,
    output: Annotated[str, option("-o --output", "FILE", "The PDF.")] = "navplot-globe.pdf",
    diameter: Annotated[str, option("--diameter", "SIZE", "Of the finished equator: mm, or with cm or in.")] = "100",
    paper: shared.Paper = None,
    gores: Annotated[int, option("--gores", "N", "The number of gores.")] = 12,
    conformal: Annotated[bool, flag("--conformal", "Cones that keep angles instead of areas.")] = False,
    no_tabs: Annotated[bool, flag("--no-tabs", "Leave out the tabs for glue.")] = False,
    format: shared.Format = "text",
) -> None:
    """Print the net of a paper globe, at true size.

    gores are strips to paste on a ball; cone is two cones, base to base; segner is a cylinder, two cut cones
    and two lids; star is a pair of cones with the stars inside.

    \b
    Examples:
      navplot globe gores --diameter 12cm -o gores.pdf
      navplot globe segner route.gpx -o body.pdf
    """
    from navplot import chart

    format, diameter_mm = chosen_format(format), read("--diameter", _millimetres, diameter)
    routes = read_voyages(voyages, output, RouteReading())
    pages = chart.globe(
        kind,
        output,
        diameter_mm=diameter_mm,
        voyages=routes,
        paper=paper,
        gores=gores,
        conformal=conformal,
        tabs=not no_tabs,
    )
    for name, own_kind in (("--gores", "gores"), ("--conformal", "cone")):
        if kind.strip().lower() != own_kind:
            no_effect(name, f"it is for the kind {own_kind}")
    result = {"output": output, "kind": kind, "earth": "sphere", "diameter_mm": diameter_mm, "pages": pages}
    text = f"Wrote {output}: {pages} page{'s' * (pages > 1)}. Printed at 100 %, the globe is {diameter_mm:g} mm across."
    report(format, result, [result], [text])
