"""Checking a route against charts, and against navplot's own data wherever no official one covers it."""

from collections.abc import Sequence
from dataclasses import replace

from navplot import waters
from navplot._core.diagnostics import spelled, warn
from navplot._core.messages import first_few
from navplot.earth import Earth
from navplot.voyage._hazards.arcs import hazards_in_turns
from navplot.voyage._hazards.hazard import Hazard, worst_first
from navplot.voyage._hazards.lanes import lane_hazards
from navplot.voyage._hazards.meetings import features_of, meetings_by_leg
from navplot.voyage._hazards.needs import safety_depths
from navplot.voyage._hazards.pieces import Pieces
from navplot.voyage._hazards.result import LegDepth, RouteCheck
from navplot.voyage._hazards.rough import in_order, rough_hazards
from navplot.voyage._hazards.swaths import PIECE_NM, Swaths
from navplot.voyage._hazards.uncharted import Uncharted
from navplot.voyage._route.land import LandCrossing, land_crossings
from navplot.voyage._route.route import Route

_MOST_CHARTS_NAMED = 3


def _off_the_charts(uncharted: Uncharted, earth: Earth, sea: waters.Waters) -> tuple[list[Hazard], list[LandCrossing]]:
    """Return the hazards and the landfalls that navplot's own data shows outside the charts, each once for a leg."""
    remainder = uncharted.remainder()
    if remainder is None:
        return [], []
    route, old_leg = remainder
    hazards: dict[tuple[int, str, str], Hazard] = {}
    for hazard in rough_hazards(route, earth, Pieces(route, earth), replace(sea, own_areas=())):
        hazard = replace(hazard, leg=int(old_leg[hazard.leg]))
        hazards.setdefault((hazard.leg, hazard.kind, hazard.name), hazard)
    crossings = [replace(one, leg=int(old_leg[one.leg])) for one in land_crossings(route, earth=earth)]
    return list(hazards.values()), crossings


def _one_for_each_leg(crossings: Sequence[LandCrossing]) -> tuple[LandCrossing, ...]:
    """Return one landfall for each leg that has any, with all its miles on land."""
    by_leg: dict[int, LandCrossing] = {}
    for crossing in sorted(crossings, key=lambda crossing: (crossing.leg, crossing.in_corridor)):
        first = by_leg.setdefault(crossing.leg, replace(crossing, overland_nm=0.0))
        by_leg[crossing.leg] = replace(first, overland_nm=first.overland_nm + crossing.overland_nm)
    return tuple(by_leg.values())


def _with_hazard(depth: LegDepth, hazard: Hazard) -> LegDepth:
    """Return a leg's depth with that of one more hazard allowed for."""
    known = [depth_m for depth_m in (depth.least_m, hazard.depth_m) if depth_m is not None]
    has_no_depth = hazard.depth_m is None and hazard.kind not in ("overhead", waters.OWN_KIND)
    return LegDepth(depth.needed_m, min(known, default=None), depth.is_complete and not has_no_depth)


def _warn_of_assumptions(check: RouteCheck, route: Route, vessel: waters.Vessel, sea: waters.Waters) -> None:
    """Say what had to be assumed of the vessel, where that mattered; or that the charts were of no use."""
    if not check.charts:
        names = first_few([chart.name for chart in sea.charts], _MOST_CHARTS_NAMED)
        warn(f"the route touches nothing on the charts that are given: {names}")
    legs = zip(check.depths, safety_depths(route, vessel), strict=True)
    if vessel.draught_m is None and any(depth.least_m is not None and not own for depth, own in legs):
        assumed = f"a draught of {waters.ASSUMED_DRAUGHT_M:g} m"
        warn(f"{spelled('draught_m')} is not given, so the charts are read for {assumed}")
    overheads = [notice for notice in check.notices if notice.kind == "overhead"]
    if vessel.air_draught_m is None and overheads:
        lowest = min(overheads, key=lambda notice: notice.clearance_m or 0)
        warn(
            f"{spelled('air_draught_m')} is not given, and leg {lowest.leg + 1} passes under something with "
            f"{lowest.clearance_m:g} m of clearance"
        )


def check_on_charts(
    route: Route,
    earth: Earth,
    sea: waters.Waters,
    vessel: waters.Vessel,
    clearance_m: float | None,
    avoided: list[waters.Passage],
) -> RouteCheck:
    """Return the check of a route on the charts of the `sea`."""
    pieces = Pieces(route, earth, PIECE_NM)
    swaths = Swaths(route, pieces, sea.charts)
    mosaic = waters.Mosaic(sea.charts, swaths.window)
    features = features_of(mosaic)
    uncharted = Uncharted(route, earth, pieces, swaths, mosaic)
    needs = [waters.needs_of(vessel, clearance_m, depth_m) for depth_m in safety_depths(route, vessel)]

    hazards, crossings = _off_the_charts(uncharted, earth, sea)
    bare = list(uncharted.hazards())
    bare_legs = {hazard.leg for hazard in bare}
    hazards += [*bare, *lane_hazards(swaths, features), *pieces.in_given_areas(sea.own_areas)]
    # A chart knows a canal's depths and bridges better than its rough limits do.
    hazards += [
        hazard
        for hazard in pieces.at_gates(vessel, avoided)
        if hazard.kind == waters.OWN_KIND or not uncharted.covers(hazard.lat, hazard.lon)
    ]
    notices = []
    depths = [LegDepth(own.depth_m, None, False) for own in needs]
    for leg, met in meetings_by_leg(swaths, features, needs):
        hazards += met.hazards()
        notices += met.notices()
        crossings += filter(None, [met.land_crossing()])
        depths[leg] = LegDepth(needs[leg].depth_m, met.least_depth_m(), met.is_all_sounded() and leg not in bare_legs)
    for hazard in list(hazards_in_turns(route, earth, sea.charts, needs, hazards)):
        hazards.append(hazard)
        depths[hazard.leg] = _with_hazard(depths[hazard.leg], hazard)

    check = RouteCheck(
        worst_first(in_order(route, hazards)),
        _one_for_each_leg(crossings),
        in_order(route, notices),
        tuple(depths),
        tuple(mosaic.charts),
        vessel.air_draught_m,
    )
    _warn_of_assumptions(check, route, vessel, sea)
    return check
