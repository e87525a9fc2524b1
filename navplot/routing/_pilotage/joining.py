"""Laying anew, on the charts, those parts of navplot's own route that come near a charted danger or lane."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Bools, Floats
from navplot._core.sphere import unit_vectors
from navplot.earth import METRES_PER_NM, Earth
from navplot.routing._legs import Legs
from navplot.routing._pilotage.orders import Orders
from navplot.routing._pilotage.pilot import Piloted, Position, pilot
from navplot.routing._stretch import ON_CHARTS
from navplot.voyage import Route, Waypoint, divide, measure, positions_on
from navplot.waters import Kind

# The route is looked at in steps of this length. A longer route than so many steps has longer ones.
_STEP_NM = 0.2
_MOST_STEPS = 150_000
# A charted thing matters if the route comes this near to it, beyond the margin.
_NEAR_NM = 0.3
# A part that is laid anew begins and ends this share of its length farther out, within these bounds in miles, so that
# it joins the rest at a small angle. It runs on as far again if it then ends at a waypoint.
_LEAD_SHARE = 0.5
_LEAD_NM = (4, 15)
# A long part is laid in pieces of about this length. Each next one starts a little before the end of the last, whose
# last miles lead to a point that is of no account.
_PIECE_NM = 110
_GIVEN_UP_SHARE = 0.25
# Distances along the route that differ by less than this are the same.
_SAME_NM = 1e-6


class _Span(NamedTuple):
    """A part of a route, between two distances from its start."""

    start_nm: float
    end_nm: float


class _Course:
    """A stage's legs as one route, along which a place is told by its distance from the start."""

    def __init__(self, stage: Sequence[Legs], earth: Earth) -> None:
        self._owners = [legs for legs in stage for _ in range(len(legs.route) - 1)]
        self.route = Route([stage[0].route[0], *(point for legs in stage for point in list(legs.route)[1:])])
        self._earth = earth
        self._legs = measure(self.route, earth)
        self.waypoints_nm = np.append(0, np.cumsum(self._legs.distance_nm))
        self.length_nm = float(self.waypoints_nm[-1])

        self.step_nm = max(_STEP_NM, self.length_nm / _MOST_STEPS)
        leg, fraction = divide(self._legs.distance_nm / self.step_nm)
        self.samples_nm = np.append(self.waypoints_nm[leg] + fraction * self._legs.distance_nm[leg], self.length_nm)
        self.lat, self.lon = self.positions(self.samples_nm)
        self.is_at_sea = np.array([legs.kind == "sea" for legs in self._owners])[np.append(leg, leg[-1])]

    def positions(self, along_nm: Floats) -> tuple[Floats, Floats]:
        leg = np.clip(np.searchsorted(self.waypoints_nm, along_nm, side="right") - 1, 0, len(self._owners) - 1)
        fraction = (along_nm - self.waypoints_nm[leg]) / np.maximum(self._legs.distance_nm[leg], _SAME_NM)
        return positions_on(self.route, self._legs, leg, fraction, self._earth)

    def position(self, along_nm: float) -> Position:
        lat, lon = self.positions(np.array([along_nm]))
        return float(lat[0]), float(lon[0])

    def line(self, is_wanted: Bools) -> shapely.Geometry:
        """Return the lines through some of the samples, in degrees, broken between their runs and at 180°."""
        wanted = np.flatnonzero(is_wanted)
        breaks = np.flatnonzero((np.diff(wanted) > 1) | (abs(np.diff(self.lon[wanted])) > 180)) + 1
        runs = np.split(np.column_stack([self.lon, self.lat])[wanted], breaks)
        return shapely.MultiLineString([np.vstack([run, run[-1]]) for run in runs if len(run)])

    def legs_in(self, span: _Span) -> list[Legs]:
        """Return the legs of a part as they are, each by itself."""
        kept = []
        for leg, owner in enumerate(self._owners):
            start_nm = max(self.waypoints_nm[leg], span.start_nm)
            end_nm = min(self.waypoints_nm[leg + 1], span.end_nm)
            if end_nm - start_nm > _SAME_NM:
                end = self.route[leg + 1]
                if end_nm < self.waypoints_nm[leg + 1] - _SAME_NM:
                    end = Waypoint(*self.position(end_nm), sailing=end.sailing)
                kept.append(owner._replace(route=Route([self.position(start_nm), end])))
        return kept


def _what_matters(course: _Course, orders: Orders) -> tuple[Bools, Bools]:
    """Return which samples lie near a charted thing that matters, and which may be laid anew at all.

    A canal or a river that no official chart shows must stay as it is.
    """
    charts = orders.rules.waters.charts
    reach_nm = _NEAR_NM + course.step_nm + orders.margin_m / METRES_PER_NM
    reach = reach_nm / 60 / np.cos(np.radians(course.lat))
    points = shapely.points(course.lon, course.lat)
    is_by_a_chart = np.zeros(len(points), bool)
    is_by_a_chart[shapely.STRtree(waters.boxes_of(charts)).query(points, "dwithin", reach)[0]] = True
    if not is_by_a_chart.any():
        return is_by_a_chart, course.is_at_sea

    widest = reach[is_by_a_chart].max()
    mosaic = waters.Mosaic(charts, course.line(is_by_a_chart).simplify(widest / 100).buffer(widest, quad_segs=2))
    features = [
        feature
        for feature in mosaic.features(waters.STEERING)
        if orders.needs.is_denied_by(feature)
        or feature.kind in (*waters.TRAFFIC, Kind.RESTRICTED, Kind.BESIDE_THE_SPAN)
    ]
    is_near = np.zeros(len(points), bool)
    is_near[shapely.STRtree(points).query(waters.shapes_of(features), "dwithin", widest)[1]] = True
    covered = waters.united(part.region for part in mosaic.official_parts)
    shapely.prepare(covered)
    is_free = course.is_at_sea | shapely.dwithin(covered, points, 2 * course.step_nm / 60)
    return is_near & is_free, is_free


def _runs_of(is_set: Bools) -> list[tuple[int, int]]:
    """Return the first and the last index of each run of true values."""
    edges = np.flatnonzero(np.diff(is_set, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))


def _with_lead(course: _Course, span: _Span, within: _Span) -> _Span:
    """Return a span that is made longer at both ends, if possible to a waypoint, but stays within another."""
    lead_nm = float(np.clip(_LEAD_SHARE * (span.end_nm - span.start_nm), *_LEAD_NM))
    turns_nm = course.waypoints_nm
    before = turns_nm[(turns_nm <= span.start_nm - lead_nm) & (turns_nm >= span.start_nm - 2 * lead_nm)]
    after = turns_nm[(turns_nm >= span.end_nm + lead_nm) & (turns_nm <= span.end_nm + 2 * lead_nm)]
    start_nm = before[-1] if before.size else span.start_nm - lead_nm
    end_nm = after[0] if after.size else span.end_nm + lead_nm
    return _Span(max(start_nm, within.start_nm), min(end_nm, within.end_nm))


def _spans_to_lay(course: _Course, orders: Orders) -> list[_Span]:
    """Return the parts of a route that must be laid anew, in order and apart."""
    matters, is_free = _what_matters(course, orders)
    along_nm = course.samples_nm
    spans = []
    for first_free, last_free in _runs_of(is_free):
        within = _Span(along_nm[first_free], along_nm[min(last_free + 1, len(along_nm) - 1)])
        for first, last in _runs_of(matters[first_free : last_free + 1]):
            spans.append(_with_lead(course, _Span(along_nm[first_free + first], along_nm[first_free + last]), within))
    merged: list[_Span] = []
    for span in sorted(spans):
        if merged and span.start_nm <= merged[-1].end_nm:
            merged[-1] = _Span(merged[-1].start_nm, max(span.end_nm, merged[-1].end_nm))
        else:
            merged.append(span)
    return merged


def _gates_nm(course: _Course, through: Sequence[waters.Passage]) -> list[float]:
    """Return how far along a route it crosses the gate of each passage that it was told to go through."""
    crossed = waters.gates_crossed(unit_vectors(course.lat, course.lon))
    return [float(course.samples_nm[sample]) for passage, sample, _ in crossed if passage in through]


def _without_its_last_miles(piece: Piloted, earth: Earth) -> list[Position]:
    """Return the waypoints of the first part of a piece. That ends at a turn, if there is one not long before."""
    route = Route.from_arrays(piece.lat, piece.lon)
    legs = measure(route, earth)
    run_nm = np.append(0, np.cumsum(legs.distance_nm))
    kept_nm = (1 - _GIVEN_UP_SHARE) * run_nm[-1]
    last = int(np.searchsorted(run_nm, kept_nm, side="right")) - 1
    points = list(zip(piece.lat.tolist(), piece.lon.tolist(), strict=True))[: last + 1]
    beyond_nm = kept_nm - run_nm[last]
    if beyond_nm > _GIVEN_UP_SHARE * run_nm[-1]:
        lat, lon = positions_on(route, legs, np.array([last]), np.array([beyond_nm / legs.distance_nm[last]]), earth)
        points.append((float(lat[0]), float(lon[0])))
    return points


def _laid_anew(
    course: _Course, span: _Span, orders: Orders, gates_nm: Sequence[float], earth: Earth
) -> tuple[list[Position], tuple[float, float]]:
    """Return the waypoints of a span on the charts, and how far its start and its end were moved."""
    count = max(round((span.end_nm - span.start_nm) / _PIECE_NM), 1)
    gates_nm = [gate_nm for gate_nm in gates_nm if span.start_nm < gate_nm < span.end_nm]
    aims_nm = sorted([*np.linspace(*span, count + 1)[1:].tolist(), *gates_nm])
    guide = course.line(
        (course.samples_nm >= span.start_nm - course.step_nm) & (course.samples_nm <= span.end_nm + course.step_nm)
    )
    points = [course.position(span.start_nm)]
    moved: list[float] = []
    for aim_nm in aims_nm:
        is_loose = aim_nm != aims_nm[-1]
        piece = pilot(points[-1], course.position(aim_nm), orders, may_leave=True, guide=guide, end_is_loose=is_loose)
        own = list(zip(piece.lat.tolist(), piece.lon.tolist(), strict=True))
        points[-1:] = _without_its_last_miles(piece, earth) if is_loose and aim_nm not in gates_nm else own
        moved += piece.moved
    return points, (moved[0], moved[-1])


def joined(
    stage: Sequence[Legs], orders: Orders, through: Sequence[waters.Passage], earth: Earth
) -> tuple[list[Legs], tuple[float, float]]:
    """Return a stage of navplot's own route with its charted parts laid anew, and how far its two ends were moved."""
    course = _Course(stage, earth)
    gates_nm = _gates_nm(course, through)
    result: list[Legs] = []
    start_moved = end_moved = 0.0
    reached_nm = 0.0
    for span in _spans_to_lay(course, orders):
        points, moved = _laid_anew(course, span, orders, gates_nm, earth)
        # Within the route, a point that was moved is joined to where it lay, so that the legs beyond it stay.
        if span.start_nm == 0:
            start_moved = moved[0]
        elif moved[0]:
            points.insert(0, course.position(span.start_nm))
        if span.end_nm == course.length_nm:
            end_moved = moved[1]
        elif moved[1]:
            points.append(course.position(span.end_nm))
        result += [*course.legs_in(_Span(reached_nm, span.start_nm)), Legs(Route(points), "sea", ON_CHARTS)]
        reached_nm = span.end_nm
    if not result:
        return list(stage), (0.0, 0.0)
    return result + course.legs_in(_Span(reached_nm, course.length_nm)), (start_moved, end_moved)
