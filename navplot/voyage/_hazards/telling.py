"""The warnings that a route's check gives."""

from collections.abc import Iterable, Sequence

from navplot._core.diagnostics import warn
from navplot._core.messages import first_few
from navplot.notation import format_position
from navplot.voyage._hazards.hazard import IN_THE_TURN, UNCHARTED, Hazard, findings_of
from navplot.voyage._hazards.result import RouteCheck

# How many dangers a warning names, how many stretches of legs, and how many charts a caution does.
_MOST_NAMED = 3
_MOST_STRETCHES = 6
_MOST_CHARTS = 4
_VERBS = {"lane": "goes wrong", "area": "enters an area"}


def _what_a_leg_does(hazard: Hazard) -> str:
    """Return the words that follow "leg 3" in a warning."""
    if hazard.is_charted:
        text = str(hazard)
        return f"{_VERBS.get(hazard.kind, 'meets a danger')}: {text[0].lower()}{text[1:]}"
    if hazard.kind == "lane":
        scheme, _, _ = hazard.name.partition(":")
        return f"runs against the traffic in the scheme {scheme}"
    if hazard.clearance_m:
        return f"goes through the {hazard.name}, which allows {hazard.clearance_m:g} m of air draught"
    if hazard.depth_m:
        return f"goes through the {hazard.name}, which allows {hazard.depth_m:g} m of draught"
    if hazard.kind == "ice":
        return f"enters the {hazard.name}"
    return f"meets {hazard.name}"


def _unchecked_text(hazards: Sequence[Hazard]) -> str:
    """Return which legs leave the official charts, like "legs 4–9 leave the charts"; or nothing if none does."""
    findings = findings_of([hazard for hazard in hazards if hazard.kind == UNCHARTED])
    if not findings:
        return ""
    legs = first_few([finding.legs_text for finding in findings], _MOST_STRETCHES)
    if legs.isdigit():
        return f"leg {legs} goes where no official chart covers, and is unchecked there"
    return f"legs {legs} go where no official chart covers, and are unchecked there"


def caution_of(check: RouteCheck) -> str:
    """Return the caution for a route that was found on charts. It names them, and the legs that they lack."""
    charts = first_few([chart.dated_name for chart in check.charts], _MOST_CHARTS)
    if not any(chart.is_official for chart in check.charts):
        from navplot.waters import CAUTION

        return f"The lanes and the dangers that are mapped in {charts} are allowed for. {CAUTION}"
    sentences = [f"This route was laid on {charts}, for {check.needs_text()}."]
    unchecked = _unchecked_text(check.hazards)
    if unchecked:
        sentences.append(f"{unchecked.capitalize()}.")
    sentences.append("It knows nothing of tides, later corrections or local rules; check it on a chart.")
    return " ".join(sentences)


def warn_of_dangers(hazards: Iterable[Hazard]) -> None:
    """Warn of some hazards in one line, each by its first leg; and in another, of the legs that leave the charts.

    Land has a warning of its own, and a bank of the depth grid is too often false to be worth one.
    """
    from navplot.waters import FROM_DEPTHS

    hazards = list(hazards)
    by_name: dict[tuple[str, str], Hazard] = {}
    for hazard in hazards:
        has_its_own_warning = hazard.kind in ("land", UNCHARTED) and not hazard.name.endswith(IN_THE_TURN)
        if not has_its_own_warning and hazard.source != FROM_DEPTHS:
            by_name.setdefault((hazard.kind, hazard.name), hazard)
    clauses = []
    for hazard in list(by_name.values())[:_MOST_NAMED]:
        clauses.append(f"leg {hazard.leg + 1} {_what_a_leg_does(hazard)}, at {format_position(hazard.lat, hazard.lon)}")
    if len(by_name) > _MOST_NAMED:
        clauses.append(f"the list of hazards has {len(by_name) - _MOST_NAMED} more")
    if clauses:
        warn("; ".join(clauses))
    unchecked = _unchecked_text(hazards)
    if unchecked:
        warn(unchecked)
