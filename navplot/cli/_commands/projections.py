"""navplot projections"""

from typing import Annotated, Any

from navplot._core.ledger import no_effect
from navplot.cli import _options as shared
from navplot.cli._declaring import Text, option
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import aligned


def _rated(net: dict[str, Any]) -> tuple[str, ...]:
    if net["reason"]:
        return net["name"], "", "", "", "", "", net["reason"]
    shares = (f"{100 * net[key]:.3f} %" for key in ("distance_error", "mean_distance_error", "area_error"))
    return net["name"], *shares, f"{net['angle_error']:.3f}°", net["earth"].name, ""


def projections(
    area: shared.AreaText = None,
    by: Annotated[
        Text, option("--by", "MEASURE", "Rank by the worst error of distance (default), area or angle.")
    ] = None,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """List the projections, or rank them for an area.

    \b
    Examples:
      navplot projections
      navplot projections --area 36N,80W,70N,0E --by angle
    """
    from navplot.projections import NETS, Area, rank

    nets: dict[str, dict[str, Any]] = {
        name: {"name": name, "keeps": net.keeps, "ellipsoidal": net.ellipsoidal, "source": net.source}
        for name, net in NETS.items()
    }
    if area is None:
        if by:
            raise InputError("--by ranks the projections for an area; give --area")
        no_effect("--earth", "it is for ranking the projections over an --area")
        listed = list(nets.values())
        figures = {True: "any", False: "sphere only"}
        rows = [(net["name"], net["keeps"], figures[net["ellipsoidal"]], net["source"]) for net in listed]
        header = ("Name", "Keeps", "Earth", "Source")
        foot = "The stereographic takes an ellipsoid in its polar aspect. Any PROJ string or EPSG code works too."
        report(format, {"projections": listed}, listed, [*aligned(header, rows, header), "", foot])
        return
    parsed, by = Area.parse(area), by or "distance"
    listed = [nets[rating.name] | vars(rating) for rating in rank(parsed, by=by, earth=earth)]
    table = aligned(
        ("Name", "Distance", "Mean", "Area", "Angle", "Earth", ""), map(_rated, listed), ("Name", "Earth", "")
    )
    title = f"The worst errors over {parsed}, least in {by} first."
    report(format, {"area": vars(parsed), "by": by, "projections": listed}, listed, [title, "", *table])
