"""The legs from one call to the next: by navplot's own graph, on the user's charts, or by both."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from navplot import waters
from navplot._core.diagnostics import spelled, warn
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.earth import METRES_PER_NM, Earth
from navplot.errors import NoAnswerError
from navplot.notation import format_position
from navplot.routing._calls import Call
from navplot.routing._detours import tell_of_detours
from navplot.routing._geometry.arcs import is_afloat
from navplot.routing._legs import Legs, legs_along
from navplot.routing._pilotage.joining import joined
from navplot.routing._pilotage.orders import Orders, orders_for
from navplot.routing._pilotage.pilot import NoSafeWayError, NotJoinedError, pilot
from navplot.routing._rules import Rules
from navplot.routing._stretch import ON_CHARTS
from navplot.routing._way import rough_way
from navplot.voyage import Route, Shaping
from navplot.waters import Passage

# The charts alone are searched between calls that are both on them and no farther apart than the first of these; or
# of which one lies in the water just off them, and no farther than the second.
_ON_THE_CHARTS_NM = 120
_JUST_OFF_THEM_NM = 15
# In degrees, about ten metres. A call is on a chart that comes so near.
_AT_A_CALL = 1e-4
# If moving its calls leaves a stage less than this share of their distance, it is not the one that was asked for.
_LEAST_SHARE_LEFT = 0.1


class _Stage(NamedTuple):
    """The `legs` of a stage, and its `start` and `end` as they now lie."""

    legs: list[Legs]
    start: Call
    end: Call


def _by_the_graph(
    start: Call, end: Call, rules: Rules, through: Sequence[Passage], shaping: Shaping, earth: Earth
) -> list[Legs]:
    way = rough_way(start, end, rules, through)
    tell_of_detours(start, end, way, rules)
    return legs_along(way, shaping, earth)


def _is_charted(call: Call, rules: Rules) -> bool:
    near = shapely.Point(call.waypoint.lon, call.waypoint.lat).buffer(_AT_A_CALL)
    return bool(waters.Mosaic(rules.waters.charts, near).official_parts)


def _on_the_charts(
    start: Call, end: Call, orders: Orders, *, may_leave: bool
) -> tuple[list[Legs], tuple[float, float]]:
    way = pilot(
        (start.waypoint.lat, start.waypoint.lon), (end.waypoint.lat, end.waypoint.lon), orders, may_leave=may_leave
    )
    return [Legs(Route.from_arrays(way.lat, way.lon), "sea", ON_CHARTS)], way.moved


def _with_charts(
    start: Call, end: Call, orders: Orders, through: Sequence[Passage], shaping: Shaping, earth: Earth
) -> tuple[list[Legs], tuple[float, float]]:
    """Return the legs of a stage, and how many metres its start and its end were moved."""
    rules = orders.rules
    distance_nm = float(arc_nm(start.point, end.point))
    off_the_charts = [call for call in (start, end) if not _is_charted(call, rules)]
    is_short = not off_the_charts and distance_nm <= _ON_THE_CHARTS_NM
    if len(off_the_charts) == 1 and distance_nm <= _JUST_OFF_THEM_NM:
        is_short = bool(is_afloat(off_the_charts[0].point))
    if is_short and not through:
        try:
            return _on_the_charts(start, end, orders, may_leave=bool(off_the_charts))
        except NotJoinedError:
            pass  # The water between them lies off the charts.
    try:
        legs = _by_the_graph(start, end, rules, through, shaping, earth)
    except NoAnswerError:
        if is_short or off_the_charts or through:
            raise
        return _on_the_charts(start, end, orders, may_leave=False)  # It may be a river that navplot does not know.
    return joined(legs, orders, through, earth) if legs else (legs, (0.0, 0.0))


def _moved(call: Call, route: Route, index: int, moved_m: float, orders: Orders) -> Call:
    """Return a call at the waypoint that stands for it, with a warning if that is elsewhere."""
    if not moved_m:
        return call
    lat = route.lat[index]
    lon = route.lon[index]
    distance = f"{moved_m:.0f} m" if moved_m < METRES_PER_NM / 2 else f"{moved_m / METRES_PER_NM:.1f} NM"
    warn(
        f"{call.in_a_message} is not in safe water of {orders.needs.depth_m:g} m on the charts, "
        f"so it is moved {distance}, to {format_position(lat, lon, decimals=2)}"
    )
    return call.moved_to(unit_vectors(lat, lon))


def _refusal(start: Call, end: Call, orders: Orders, cause: str) -> NoAnswerError:
    vessel = orders.rules.vessel
    needs = f"{orders.needs.depth_m:g} m of water"
    if vessel.air_draught_m:
        needs += f" and {orders.needs.height_m:g} m aloft"
    if not vessel.draught_m:
        needs += f" ({spelled('draught_m')} is not given)"
    return NoAnswerError(f"there is no safe way from {start.in_a_message} to {end.in_a_message} for {needs}; {cause}")


def _stage_between(
    start: Call, end: Call, rules: Rules, through: Sequence[Passage], shaping: Shaping, earth: Earth
) -> _Stage:
    """Return the stage from one call to the next, or raise `NoAnswerError`."""
    if not rules.waters.charts:
        return _Stage(_by_the_graph(start, end, rules, through, shaping, earth), start, end)
    distance_nm = float(arc_nm(start.point, end.point))
    orders = orders_for(rules, dict(end.limits), distance_nm)
    try:
        legs, (start_moved_m, end_moved_m) = _with_charts(start, end, orders, through, shaping, earth)
    except NoSafeWayError as error:
        raise _refusal(start, end, orders, str(error)) from None
    if not legs:
        return _Stage(legs, start, end)
    first = legs[0].route
    last = legs[-1].route
    left_nm = arc_nm(unit_vectors(first.lat[0], first.lon[0]), unit_vectors(last.lat[-1], last.lon[-1]))
    if left_nm < _LEAST_SHARE_LEFT * distance_nm:
        place = format_position(last.lat[-1], last.lon[-1], decimals=2)
        raise _refusal(
            start, end, orders, f"shoal water lies between them, and the nearest safe place to both is {place}"
        )
    return _Stage(legs, _moved(start, first, 0, start_moved_m, orders), _moved(end, last, -1, end_moved_m, orders))


def stages_along(
    calls: Sequence[Call], rules: Rules, through: Sequence[Sequence[Passage]], shaping: Shaping, earth: Earth
) -> tuple[list[Call], list[list[Legs]]]:
    """Return the calls as they come to lie, and the legs of each stage, which goes `through` its own passages."""
    calls = list(calls)
    stages: list[list[Legs]] = []
    for number, own_through in enumerate(through):
        stage = _stage_between(calls[number], calls[number + 1], rules, own_through, shaping, earth)
        if number and stage.start is not calls[number]:
            # This stage needs more water than the last, which must now lead to where the call has been moved.
            stages[-1] = _stage_between(calls[number - 1], stage.start, rules, through[number - 1], shaping, earth).legs
        calls[number : number + 2] = stage.start, stage.end
        stages.append(stage.legs)
    return calls, stages
