"""Where a route crosses the shoreline."""

from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from navplot import geodata
from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.earth import Earth, get_earth
from navplot.notation import format_distance, format_position
from navplot.voyage._route.columns import LEG_KINDS, Columns
from navplot.voyage._route.geometry import beside, divide, measure, positions_on
from navplot.voyage._route.legs import Legs
from navplot.voyage._route.route import HasRoute, Route, as_route, columns_of, label_of

# A leg is taken as straight in latitude and longitude over this length, from which it strays by a few metres.
_PIECE_NM = 5.0
# Its parts on land, and its corridor, are sampled this often.
_SPACING_NM = 0.1
# Bounds the work on a route of great length; the spacing widens instead.
_MOST_SAMPLES = 500_000
_MOST_WARNINGS = 10
_LONGEST_NAME = 40
# A dock or a creek that the shoreline lacks may lie this far inside it.
_ASHORE_NM = 0.4
# So near a waypoint that is ashore, a leg may be in such a place. Any leg may cut a quay's corner this near its berth.
_PILOTAGE_NM = 2.0
_BERTH_NM = 0.3


@dataclass(frozen=True)
class LandCrossing:
    """The leg from `route[leg]` to `route[leg + 1]` runs ashore at (lat, lon), and is `overland_nm` on land.

    If it is only `in_corridor`, the leg is clear, but that land lies within its cross-track limits.
    """

    leg: int
    lat: float
    lon: float
    overland_nm: float
    in_corridor: bool = False


# A route cannot change, so a plan and its chart share one search, for as long as the route lives.
_known: WeakKeyDictionary[Columns, dict[Earth, tuple[LandCrossing, ...]]] = WeakKeyDictionary()


def land_crossings(route: Route | HasRoute, *, earth: str | Earth = "wgs84") -> tuple[LandCrossing, ...]:
    """Return the first landfall of each leg of the `route` that crosses land, as it is sailed on that `earth`.

    Lakes and the known canals and rivers count as water. A leg may be in harbour within 2 NM of a waypoint that is
    ashore, or 0.3 NM of any other, and must there go 0.4 NM inland to count.
    """
    route = as_route(route)
    earth = get_earth(earth)
    if len(route) == 1:
        return ()
    known = _known.setdefault(columns_of(route), {})
    if earth not in known:
        known[earth] = _crossings(route, earth)
    return known[earth]


def _off_any_waterway(lat: Floats, lon: Floats) -> Bools:
    """Return which positions are on land, and not on a canal or a river that the shoreline lacks."""
    from navplot import waters

    ashore = geodata.is_land(lat, lon)
    if ashore.any():
        ashore[ashore] = ~waters.on_a_waterway(lat[ashore], lon[ashore])
    return ashore


def _surely_ashore(lat: Floats, lon: Floats, may_be_in_harbour: Bools) -> Bools:
    """Return which positions are on land. One that may be in a harbour must be well inland to count."""
    ashore = _off_any_waterway(lat, lon)
    doubtful = np.flatnonzero(ashore & may_be_in_harbour)
    ashore[doubtful] = np.isinf(geodata.shore_distance_nm(lat[doubtful], lon[doubtful], _ASHORE_NM))
    return ashore


def _samples(legs: Legs, wanted: Bools, spacing_nm: float) -> tuple[Ints, Floats]:
    """Return points along the wanted legs: the leg of each, and the fraction of it that lies astern."""
    leg, fraction = divide(legs.distance_nm * wanted / spacing_nm)
    return leg[wanted[leg]], fraction[wanted[leg]]


def _from_waypoint_nm(legs: Legs, leg: Ints, fraction: Floats) -> Floats:
    return np.minimum(fraction, 1 - fraction) * legs.distance_nm[leg]


def _in_corridors(route: Route, legs: Legs, wanted: Bools, earth: Earth) -> list[LandCrossing]:
    """Return the first land within the cross-track limits of each wanted leg.

    A corridor is sampled in lanes from one limit to the other, as close together as the samples along them.
    """
    columns = columns_of(route)
    port_nm = np.nan_to_num(columns.xtd_port_nm[1:])
    starboard_nm = np.nan_to_num(columns.xtd_starboard_nm[1:])
    width_nm = (port_nm + starboard_nm) * wanted
    if not width_nm.any():
        return []
    area = width_nm @ legs.distance_nm
    # Even the narrowest corridor has two lanes.
    spacing_nm = max(_SPACING_NM, float(np.sqrt(area / _MOST_SAMPLES)), 2 * legs.distance_nm.sum() / _MOST_SAMPLES)
    leg, fraction = _samples(legs, width_nm > 0, spacing_nm)

    lanes = np.ceil(width_nm[leg] / spacing_nm) + 1
    sample, across = divide(lanes)
    across = across * (lanes / (lanes - 1))[sample]  # So that the last lane lies on the starboard limit.
    leg = leg[sample]
    fraction = fraction[sample]
    lat, lon = beside(route, legs, leg, fraction, across * width_nm[leg] - port_nm[leg], earth)

    on_land = np.flatnonzero(_surely_ashore(lat, lon, _from_waypoint_nm(legs, leg, fraction) <= _PILOTAGE_NM))
    _, first_of_each_leg = np.unique(leg[on_land], return_index=True)
    return [
        LandCrossing(int(leg[point]), float(lat[point]), float(lon[point]), 0.0, in_corridor=True)
        for point in on_land[first_of_each_leg]
    ]


class _Spans(NamedTuple):
    """Parts of legs, in order: the `leg` of each, and the fractions of it at which the part begins and ends."""

    leg: Ints
    start: Floats
    end: Floats


def _spans_ashore(route: Route, legs: Legs, wanted: Bools, earth: Earth) -> _Spans:
    """Return the parts of the wanted legs that lie on land, each from one crossing of the shore to the next."""
    piece_nm = max(_PIECE_NM, legs.distance_nm[wanted].sum() / _MOST_SAMPLES)
    leg, fraction = _samples(legs, wanted, piece_nm)
    step = 1 / np.bincount(leg)[leg]
    start_lat, start_lon = positions_on(route, legs, leg, fraction, earth)
    end_lat, end_lon = positions_on(route, legs, leg, fraction + step, earth)
    piece, share = geodata.shore_crossings(np.column_stack([start_lon, start_lat]), np.column_stack([end_lon, end_lat]))

    # Between two crossings, or a crossing and a waypoint, a leg is all ashore or all afloat.
    whole_legs = np.flatnonzero(wanted)
    cut_leg = np.concatenate([whole_legs, leg[piece], whole_legs])
    cut = np.concatenate([np.zeros(len(whole_legs)), fraction[piece] + share * step[piece], np.ones(len(whole_legs))])
    order = np.lexsort((cut, cut_leg))
    is_a_span = np.diff(cut_leg[order]) == 0
    spans = _Spans(cut_leg[order[:-1]][is_a_span], cut[order[:-1]][is_a_span], cut[order[1:]][is_a_span])
    is_ashore = geodata.is_land(*positions_on(route, legs, spans.leg, (spans.start + spans.end) / 2, earth))
    return _Spans(*(column[is_ashore] for column in spans))


def overland(
    route: Route, legs: Legs, wanted: Bools, earth: Earth, *, in_harbour_too: bool = False
) -> list[LandCrossing]:
    """Return the first landfall of each wanted leg that has one. Land by a waypoint counts only `in_harbour_too`."""
    spans = _spans_ashore(route, legs, wanted, earth)
    span_nm = (spans.end - spans.start) * legs.distance_nm[spans.leg]
    pieces = np.ceil(span_nm / max(_SPACING_NM, span_nm.sum() / _MOST_SAMPLES)) + (span_nm == 0)
    span, share = divide(pieces)
    leg = spans.leg[span]
    fraction = spans.start[span] + (share + 0.5 / pieces[span]) * (spans.end - spans.start)[span]
    lat, lon = positions_on(route, legs, leg, fraction, earth)

    # A waypoint that lies ashore may be in a dock or a creek. A leg that crosses land between two waters is not.
    holds_a_waypoint = ((spans.start == 0) | (spans.end == 1))[span]
    may_be_in_harbour = _from_waypoint_nm(legs, leg, fraction) <= np.where(holds_a_waypoint, _PILOTAGE_NM, _BERTH_NM)
    counted = np.unique(span[_surely_ashore(lat, lon, may_be_in_harbour & (not in_harbour_too))])
    _, first_of_each_leg = np.unique(spans.leg[counted], return_index=True)
    landfalls = counted[first_of_each_leg]
    overland_nm = np.bincount(leg, (span_nm / pieces)[span] * _off_any_waterway(lat, lon))
    lat, lon = positions_on(route, legs, spans.leg[landfalls], spans.start[landfalls], earth)
    return [
        LandCrossing(int(index), float(at_lat), float(at_lon), float(overland_nm[index]))
        for index, at_lat, at_lon in zip(spans.leg[landfalls], lat, lon, strict=True)
    ]


def _crossings(route: Route, earth: Earth) -> tuple[LandCrossing, ...]:
    """Return where the legs at sea cross land, and where those that are clear have land in their corridors."""
    legs = measure(route, earth)
    columns = columns_of(route)
    wanted = ~columns.gap[1:] & (columns.leg_kind[1:] == LEG_KINDS.index("sea"))
    crossings = overland(route, legs, wanted, earth)
    wanted[[crossing.leg for crossing in crossings]] = False
    crossings += _in_corridors(route, legs, wanted, earth)
    return tuple(sorted(crossings, key=lambda crossing: crossing.leg))


def warn_of_land(route: Route, earth: Earth, *, named: bool = False) -> tuple[LandCrossing, ...]:
    """Warn of each crossing, and return them all. With `named` the warnings say which route it is.

    A recorded track is where a vessel really went, and is not checked.
    """
    if route.is_track:
        return ()
    crossings = land_crossings(route, earth=earth)
    warn_of_crossings(route, crossings, named=named)
    return crossings


def warn_of_crossings(route: Route, crossings: tuple[LandCrossing, ...], *, named: bool = False) -> None:
    """Warn of each of a route's crossings of land. With `named` the warnings say which route it is."""
    owner = ""
    if named and route.name:
        owner = f" of {quote(route.name)}"
    for crossing in crossings[:_MOST_WARNINGS]:
        start = label_of(route, crossing.leg)[:_LONGEST_NAME]
        end = label_of(route, crossing.leg + 1)[:_LONGEST_NAME]
        leg = f"leg {crossing.leg + 1}{owner} ({start} to {end})"
        position = format_position(crossing.lat, crossing.lon)
        if crossing.in_corridor:
            warn(f"{leg} has land within its cross-track limits, at {position}")
            continue
        message = f"{leg} crosses land at {position}, and runs {format_distance(crossing.overland_nm)} over it"
        if crossing is crossings[0]:
            message += "; navplot route finds a way round"
        warn(message)
    if len(crossings) > _MOST_WARNINGS:
        warn(f"{len(crossings) - _MOST_WARNINGS} more legs{owner} cross land or have it within their limits")
