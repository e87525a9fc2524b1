"""A table of the distances by sea between many places."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from navplot import geodata, voyage
from navplot._core.arrays import Bools, Floats
from navplot._core.diagnostics import warn
from navplot._core.frames import Frame, optional
from navplot._core.messages import counted
from navplot._core.sphere import arc_nm
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.geodata import Place
from navplot.routing._calls import Call, Stop, calls_at, listed
from navplot.routing._estimates import Estimator
from navplot.routing._harbours.gateway import Gateway
from navplot.routing._legs import legs_along
from navplot.routing._network.costs import network_for
from navplot.routing._rules import USUAL_OFFING_NM, Rules, ToAvoid, rules_of, with_limit
from navplot.routing._way import rough_way, with_small_passages
from navplot.voyage import Shaping, Waypoint

# An estimate may be some miles out, which matters on a way shorter than this. Such a way is worked in full.
_SHORTEST_ESTIMATE_NM = 250
# The estimates' share of the work, for the progress that is reported.
_SHARE_OF_ESTIMATES = 0.8


@dataclass(frozen=True, eq=False)
class DistanceTable:
    """The distances by sea on an `earth`. `distance_nm` has a row for each of the `origins`, and a column for each of
    the `destinations`, which are names. It is NaN where there is no way.
    """

    origins: tuple[str, ...]
    destinations: tuple[str, ...]
    distance_nm: Floats
    earth: Earth

    def to_frame(self) -> Frame:
        """Return a pandas DataFrame of the distances, with the origins as its index and the destinations as columns."""
        return optional("pandas").DataFrame(self.distance_nm, index=self.origins, columns=self.destinations, copy=True)


def _gateways(calls: Sequence[Call], rules: Rules) -> dict[int, Gateway]:
    """Return the gateways of the calls by their indices. One that lies too far inland has none, and is named."""
    gateways = {}
    for index, call in enumerate(calls):
        try:
            gateways[index] = call.gateway(network_for(rules))
        except NoAnswerError as error:
            warn(str(error))
    return gateways


def _estimate(
    table_nm: Floats,
    origins: Sequence[Call],
    destinations: Sequence[Call],
    rules: Rules,
    earth: Earth,
    on_row: Callable[[int], None],
) -> Bools:
    """Fill in estimates wherever the table has NaN, and return which pairs both lie by navigable water."""
    starts = _gateways(origins, rules)
    ends = _gateways(destinations, rules)
    is_navigable = np.zeros(table_nm.shape, bool)
    is_navigable[np.ix_(list(starts), list(ends))] = True
    is_wanted = is_navigable & np.isnan(table_nm)
    rows = np.flatnonzero(is_wanted.any(axis=1)).tolist()
    columns = np.flatnonzero(is_wanted.any(axis=0)).tolist()
    estimator = Estimator(network_for(rules), [ends[column] for column in columns], earth)
    for row, row_nm in zip(rows, estimator.rows_from([starts[row] for row in rows]), strict=True):
        table_nm[row, columns] = np.where(is_wanted[row, columns], row_nm, table_nm[row, columns])
        on_row(row)
    return is_navigable


def _worked_in_full_nm(start: Call, end: Call, rules: Rules, earth: Earth) -> float:
    """Return the length of the route between two calls, or NaN if there is none."""
    try:
        way = rough_way(start, end, rules, [passage for passage in rules.through if not passage.is_ice])
    except NoAnswerError:
        return np.nan
    return sum(float(voyage.measure(legs.route, earth).distance_nm.sum()) for legs in legs_along(way, Shaping(), earth))


def _can_be_estimated(rules: Rules) -> bool:
    """Return whether the rules ask for nothing that an estimate is blind to."""
    return (
        rules.offing_nm <= USUAL_OFFING_NM
        and rules.limit_lat is None
        and not rules.waters.own_areas
        and all(passage.is_ice for passage in rules.through)
    )


def _table_nm(
    origins: Sequence[Call],
    destinations: Sequence[Call],
    rules: Rules,
    earth: Earth,
    on_progress: Callable[[float], None],
) -> Floats:
    """Return the distances: estimated where that is good enough, and otherwise worked in full."""
    table_nm = np.full((len(origins), len(destinations)), np.nan)
    in_full = np.ones(table_nm.shape, bool)
    done = 0.0
    if _can_be_estimated(rules):
        done = _SHARE_OF_ESTIMATES
        is_navigable = _estimate(
            table_nm, origins, destinations, rules, earth, lambda row: on_progress(done * (row + 1) / len(origins))
        )
        if np.isnan(table_nm[is_navigable]).any():
            _estimate(table_nm, origins, destinations, with_small_passages(rules), earth, lambda _: None)
        in_full = is_navigable & ~(table_nm > _SHORTEST_ESTIMATE_NM)
    pairs = np.argwhere(in_full).tolist()
    for count, (row, column) in enumerate(pairs, 1):
        table_nm[row, column] = _worked_in_full_nm(origins[row], destinations[column], rules, earth)
        on_progress(done + (1 - done) * count / len(pairs))
    on_progress(1.0)
    return table_nm


def distances(
    places: Iterable[str | Place | Waypoint | tuple[float, float]],
    to: Iterable[str | Place | Waypoint | tuple[float, float]] | None = None,
    *,
    avoid: ToAvoid = (),
    through: str | Iterable[str] = (),
    offing_nm: float | None = None,
    draught_m: float | None = None,
    air_draught_m: float | None = None,
    limit_lat: float | str | None = None,
    earth: str | Earth = "wgs84",
    on_progress: Callable[[float], None] | None = None,
) -> DistanceTable:
    """Return the distances by sea from each of the `places` to each of them, or to each of those that `to` gives.

    `avoid`, `through`, `offing_nm`, `draught_m`, `air_draught_m` and `earth` are as in `sea_route`, and `limit_lat` is
    as in its `shaping`. A long distance is an estimate of that route's, mostly within 1 %; a short one is worked in
    full. The way back may differ, because of the traffic schemes. `on_progress` is called with the share that is done.

    >>> table = distances(["Lisbon", "Naples"], to=["New York"])
    >>> table.distance_nm.round(-2).tolist()
    [[3000.0], [4200.0]]
    """
    earth = get_earth(earth)
    rules = rules_of(
        avoid=avoid, through=through, offing_nm=offing_nm, draught_m=draught_m, air_draught_m=air_draught_m
    )
    origins: list[Stop] = listed(places)
    others = [] if to is None else listed(to)
    if not origins or (len(origins) < 2 if to is None else not others):
        raise InputError("a table of distances needs at least two places")
    stops = geodata.places_along(origins + others, in_order=False)
    rules = with_limit(rules, limit_lat, [voyage.waypoint_at(stop).lat for stop in stops])
    calls = calls_at(stops, rules)
    starts = calls[: len(origins)]
    ends = calls[len(origins) :] or starts

    table_nm = _table_nm(starts, ends, rules, earth, on_progress or (lambda _: None))
    is_one_place = (
        arc_nm(np.array([call.point for call in starts])[:, None], np.array([call.point for call in ends])) == 0
    )
    table_nm[is_one_place] = 0
    no_way = np.argwhere(np.isnan(table_nm))
    if no_way.size:
        row, column = no_way[0]
        first_pair = f"from {starts[row].in_a_message} to {ends[column].in_a_message}"
        warn(f"there is no way by sea {counted(first_pair, len(no_way))}")
    table_nm.flags.writeable = False
    return DistanceTable(tuple(call.label for call in starts), tuple(call.label for call in ends), table_nm, earth)
