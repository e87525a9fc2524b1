"""A route by sea between places."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from navplot import geodata, voyage, waters
from navplot._core.diagnostics import no_effect, spelled, warn
from navplot._core.frames import Frame
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.geodata import Place
from navplot.routing._calls import Call, calls_at, listed
from navplot.routing._legs import Legs
from navplot.routing._naming import names_of
from navplot.routing._network.graph import WATERWAY
from navplot.routing._rules import Rules, ToAvoid, rules_of, with_charts, with_limit
from navplot.routing._stages import stages_along
from navplot.routing._stretch import ON_CHARTS, OPEN_WATER
from navplot.voyage import LEG_KINDS, Route, Shaping, Waypoint, with_columns
from navplot.waters import Passage, SeaChart

# About 20 m, which is finer than the shoreline.
_TRIFLE_NM = 0.01


@dataclass(frozen=True)
class SeaRoute:
    """A `route` that was found. `kinds` has "sea", "canal" or "approach" for each of its legs.

    `passages` are the keys of the canals and straits that it uses, in order. `places` are those of its stops that were
    given by name.
    """

    route: Route
    kinds: tuple[str, ...]
    passages: tuple[str, ...]
    places: tuple[Place, ...]

    @cached_property
    def schemes(self) -> tuple[str, ...]:
        """The names of the traffic separation schemes that it passes, in order."""
        return voyage.schemes_passed(self.route)

    def to_frame(self) -> Frame:
        """Return a pandas DataFrame with a row for each waypoint, and the `kind` of the leg that arrives there."""
        frame = self.route.to_frame()
        frame["kind"] = [None, *self.kinds]
        return frame


def _through_by_stage(calls: Sequence[Call], wanted: Sequence[Passage]) -> list[list[Passage]]:
    """Return the canals and straits that each stage must go through. Each goes to the stage that it lengthens least."""
    points = np.array([call.point for call in calls])
    by_stage: list[list[tuple[float, Passage]]] = [[] for _ in calls[1:]]
    for passage in wanted:
        if passage.gate is None:
            continue
        to_gate_nm = arc_nm(points, passage.gate[0])
        stage = np.argmin(to_gate_nm[:-1] + to_gate_nm[1:] - arc_nm(points[:-1], points[1:]))
        by_stage[stage].append((to_gate_nm[stage] - to_gate_nm[stage + 1], passage))
    return [[passage for _, passage in sorted(own, key=lambda pair: pair[0])] for own in by_stage]


def _waypoints_along(legs: Legs) -> list[Waypoint]:
    """Return the waypoint at which each of some legs arrives. Those of a waterway have its name as their note."""
    waypoints = list(legs.route)[1:]
    group, key = legs.track
    if group != WATERWAY:
        return waypoints
    return [replace(waypoint, note=waters.waterways()[key].name) for waypoint in waypoints]


def _without_trifles(stage: Sequence[Legs]) -> list[Legs]:
    """Return a stage's legs without a turn that lies only some metres from either of its ends."""
    stage = list(stage)
    for end, turn in ((0, 1), (-1, -2)) if stage else ():
        route = stage[end].route
        is_a_trifle = arc_nm(*unit_vectors(route.lat[[end, turn]], route.lon[[end, turn]])) < _TRIFLE_NM
        if is_a_trifle and len(route) > 2 and stage[end].track != ON_CHARTS:  # On a chart, some metres matter.
            waypoints = list(route)
            del waypoints[turn]
            stage[end] = stage[end]._replace(route=Route(waypoints))
    return stage


def _assembled(calls: Sequence[Call], stages: Sequence[Sequence[Legs]], rules: Rules) -> SeaRoute:
    """Return the route of the legs of all the stages, with each call at the end of its own, and every turn named."""
    waypoints = [calls[0].waypoint]
    kinds = ["sea"]
    tracks = [OPEN_WATER]
    stops = [0]
    for call, stage in zip(calls[1:], stages, strict=True):
        for legs in _without_trifles(stage) or [Legs(Route([waypoints[-1], call.waypoint]), "sea", OPEN_WATER)]:
            arrivals = _waypoints_along(legs)
            waypoints += arrivals
            kinds += [legs.kind] * len(arrivals)
            tracks += [legs.track] * len(arrivals)
        waypoints[-1] = replace(call.waypoint, sailing=waypoints[-1].sailing)
        if rules.waters.charts:  # The whole stage was laid to the call's limits, and is checked to them.
            limits: dict[str, Any] = dict(call.limits)
            waypoints[stops[-1] + 1 :] = [replace(point, **limits) for point in waypoints[stops[-1] + 1 :]]
        stops.append(len(waypoints) - 1)

    ends = [call.waypoint.name.removeprefix("Off ") for call in (calls[0], calls[-1])]
    route = Route(waypoints, name=" to ".join(ends) if all(ends) else "", note=waters.CAUTION)
    given = [point.name if point.name or index in stops else None for index, point in enumerate(waypoints)]
    names = names_of(route.lat, route.lon, given, list(itertools.pairwise([*tracks, OPEN_WATER])), rules)
    route = with_columns(
        route,
        names={index: name for index, name in enumerate(names) if name},
        leg_kind=list(map(LEG_KINDS.index, kinds)),
        is_call=np.isin(np.arange(len(route)), stops),
    )
    line = unit_vectors(route.lat, route.lon)
    used = [
        passage for start, end in itertools.pairwise(stops) for passage in waters.passages_on(line[start : end + 1])
    ]
    passages = tuple(dict.fromkeys(passage.key for passage in used))
    return SeaRoute(route, tuple(kinds[1:]), passages, tuple(call.place for call in calls if call.place))


def _tell_of_dangers(dangers: Sequence[voyage.Hazard], rules: Rules) -> None:
    """Warn of what a route meets, apart from ice that was asked for; and of such ice if the route never enters it."""
    opened_ice = [passage for passage in rules.through if passage.is_ice]
    voyage.warn_of_dangers(danger for danger in dangers if not (danger.kind == "ice" and opened_ice))
    names_met = {danger.name for danger in dangers}
    for ice in opened_ice:
        if ice.name not in names_met:
            warn(f"{spelled('through')} {ice.key} opens the {ice.name}, but the shortest way does not enter it")


def _checked_on_charts(found: SeaRoute, rules: Rules, earth: Earth) -> SeaRoute:
    """Return a route with a caution that names its charts and its unchecked legs, and warn of all that it meets."""
    check = voyage.check_route(
        found.route,
        charts=rules.waters.charts,
        avoid=rules.waters.own_areas,
        draught_m=rules.vessel.draught_m,
        air_draught_m=rules.vessel.air_draught_m,
        clearance_m=rules.clearance_m,
        earth=earth,
    )
    _tell_of_dangers(check.hazards, rules)
    if not check.charts:
        return found
    route = found.route
    return replace(found, route=voyage.route_of(voyage.columns_of(route), route.name, voyage.caution_of(check)))


def sea_route(
    places: Iterable[str | Place | Waypoint | tuple[float, float]],
    *,
    avoid: ToAvoid = (),
    through: str | Iterable[str] = (),
    offing_nm: float | None = None,
    draught_m: float | None = None,
    air_draught_m: float | None = None,
    charts: SeaChart | Iterable[SeaChart] = (),
    clearance_m: float | None = None,
    xtd_nm: float = 0.0,
    shaping: Shaping | None = None,
    earth: str | Earth = "wgs84",
) -> SeaRoute:
    """Return a short way by sea through two or more `places`, in few rhumb legs on that `earth`.

    It keeps `offing_nm`, by default 3, from the land and the known dangers wherever there is room, and to the right
    lanes of the great traffic schemes. By itself it knows no depths; `voyage.hazards` lists what it does meet. A name
    that several places have is taken for the one that suits its neighbours.

    On `charts`, from `formats.read_charts`, it keeps to water that leaves `clearance_m` under the keel, as
    `voyage.check_route` has it, with `xtd_nm` to spare on either side. The default offing there suits the size of the
    vessel and of the passage. A place in shoal water is moved, with a warning.

    `avoid` has the names of `PASSAGES` and any `waters.SeaArea` to keep out of. `through` names passages that it must
    use, or the ice that it may. `draught_m` and `air_draught_m` close the canals and straits that the vessel cannot
    pass, and those for small craft are used only if her draught is given. `shaping` says how the great circles are cut,
    or gives a limiting latitude. Where there is no way by sea it raises `NoAnswerError`.

    >>> sea_route(["Piraeus", "Istanbul"]).passages
    ('dardanelles',)
    """
    earth = get_earth(earth)
    shaping = shaping or Shaping()
    rules = rules_of(
        avoid=avoid, through=through, offing_nm=offing_nm, draught_m=draught_m, air_draught_m=air_draught_m
    )
    rules = with_charts(rules, charts, clearance_m, xtd_nm)
    stops = geodata.places_along(listed(places))
    if len(stops) < 2:
        raise InputError("a route needs at least two places")
    rules = with_limit(rules, shaping.limit_lat, [voyage.waypoint_at(stop).lat for stop in stops])
    calls = calls_at(stops, rules)

    calls, stages = stages_along(calls, rules, _through_by_stage(calls, rules.through), shaping, earth)
    found = _assembled(calls, stages, rules)
    if rules.waters.charts:
        if shaping != Shaping() and all(legs.track == ON_CHARTS for stage in stages for legs in stage):
            warn("legs on charts are rhumb lines from turn to turn, and are not shaped as was asked")
        return _checked_on_charts(found, rules, earth)
    if clearance_m is not None:
        no_effect("clearance_m", because="only a chart has depths")
    _tell_of_dangers(voyage.dangers_met(found.route, earth, rules.waters), rules)
    return found
