"""A route's legs as they are sailed, in short pieces that shapely can compare with the areas of the sea."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from navplot import waters
from navplot._core.angles import short_way, wrap_longitude
from navplot._core.arrays import Floats, Ints
from navplot._core.sphere import degrees_of, unit_vectors
from navplot.earth import Earth
from navplot.voyage._hazards.hazard import Hazard
from navplot.voyage._route.geometry import divide, measure, positions_on
from navplot.voyage._route.route import Route, columns_of

# A leg is taken as straight in latitude and longitude over this length, which is fine enough for rough outlines.
_PIECE_NM = 15.0
_MOST_PIECES = 100_000
# A leg runs against one of the rough lanes only if it does so for this far.
_LEAST_AGAINST_NM = 0.5
# A route passes a scheme if it comes so near.
_PASSING_NM = 2.0


def _courses(ends: Floats) -> Floats:
    """Return about the true courses of short lines. The last two axes are a line's two ends, and (lon, lat)."""
    east, north = np.moveaxis(ends[..., 1, :] - ends[..., 0, :], -1, 0)
    return np.degrees(np.arctan2(east * np.cos(np.radians(ends[..., 0, 1])), north))


def _lengths_nm(lines: np.ndarray, lat: float) -> Floats:
    """Return about the lengths of shapely's lines near a latitude."""
    return 60 * shapely.length(shapely.transform(lines, lambda points: points * [np.cos(np.radians(lat)), 1]))


class Pieces:
    """The legs of a `route` on an `earth`, as short lines in order. One across 180° is there on each side of it.

    Each of the `lines` has its `leg`, and its two `ends` as (lon, lat).
    """

    def __init__(self, route: Route, earth: Earth, piece_nm: float = _PIECE_NM) -> None:
        legs = measure(route, earth)
        leg, fraction = divide(legs.distance_nm / max(piece_nm, legs.distance_nm.sum() / _MOST_PIECES))
        lat, lon = positions_on(route, legs, leg, fraction, earth)
        # The start of each piece, with the leg that it is on, and at last the route's end.
        self._points = np.column_stack([np.append(lon, route.lon[-1]), np.append(lat, route.lat[-1])])
        self._leg_of_point = leg

        ends = np.stack([self._points[:-1], self._points[1:]], axis=1)
        ends[:, 1, 0] = ends[:, 0, 0] + short_way(ends[:, 0, 0], ends[:, 1, 0])
        copies = np.where(columns_of(route).gap[leg + 1], 0, 1 + (abs(ends[:, 1, 0]) > 180))
        piece = np.repeat(np.arange(len(leg)), copies)
        self.ends = ends[piece]
        again = np.flatnonzero(np.diff(piece, prepend=-1) == 0)
        self.ends[again, :, 0] -= np.copysign(360, self.ends[again, 1:, 0])
        self.lines = shapely.linestrings(self.ends)
        self.leg = leg[piece]
        self._first_fraction = fraction[piece]
        self._share_of_leg = 1 / np.bincount(leg)[leg[piece]]

    def fractions_at(self, pieces: Ints, shares: Floats) -> Floats:
        """Return the fractions of their legs that lie astern at these shares of these pieces."""
        return self._first_fraction[pieces] + shares * self._share_of_leg[pieces]

    def _first_meetings(self, pieces: Ints, parts: np.ndarray) -> Iterator[tuple[int, float, float]]:
        """Yield the leg, the latitude and the longitude at which each leg first meets any of some parts of pieces."""
        order = np.argsort(pieces, kind="stable")
        legs, firsts = np.unique(self.leg[pieces[order]], return_index=True)
        for leg, first in zip(legs.tolist(), order[firsts], strict=True):
            start = self.ends[pieces[first], 0]
            lon, lat = min(shapely.get_coordinates(parts[first]), key=lambda end: abs(end - start).sum(), default=start)
            yield leg, float(lat), float(wrap_longitude(lon))

    def in_areas(self, sea: waters.Waters) -> Iterator[Hazard]:
        """Yield a hazard for each area of the sea and each leg that enters it."""
        return self.in_given_areas(sea.areas_meeting(self.lines))

    def in_given_areas(self, areas: Sequence[waters.SeaArea]) -> Iterator[Hazard]:
        """Yield a hazard for each of some areas and each leg that enters it."""
        for area in areas:
            met = np.flatnonzero(shapely.intersects(area.outline, self.lines))
            for leg, lat, lon in self._first_meetings(met, shapely.intersection(self.lines[met], area.outline)):
                yield Hazard(leg, area.kind, area.name, lat, lon, area.depth_m, None, area.source)

    def _against(self, scheme: waters.Scheme, sea: waters.Waters) -> tuple[Ints, np.ndarray]:
        """Return the pieces that run against a lane of a scheme, and the part of each that lies in that lane."""
        near = np.flatnonzero(shapely.intersects(scheme.area.outline, self.lines))
        courses = _courses(self.ends[near])
        pieces = [np.empty(0, int)]
        parts = [np.empty(0, object)]
        for lane in scheme.lanes:
            for reach in np.stack([lane[:-1], lane[1:]], axis=1):
                opposed = near[abs(short_way(courses, _courses(np.fliplr(reach)))) > waters.AGAINST_DEGREES]
                if opposed.size and not sea.has_mapped_lanes_by(scheme.strip_along(reach)):
                    within = shapely.intersection(self.lines[opposed], scheme.strip_along(reach))
                    is_long = _lengths_nm(within, reach[0, 0]) > _LEAST_AGAINST_NM
                    pieces.append(opposed[is_long])
                    parts.append(within[is_long])
        return np.concatenate(pieces), np.concatenate(parts)

    def against_the_traffic(self, sea: waters.Waters) -> Iterator[Hazard]:
        """Yield a hazard for each traffic scheme and each leg that sails the wrong way in one of its lanes."""
        for scheme in waters.schemes(self.lines):
            if scheme.lanes:
                for leg, lat, lon in self._first_meetings(*self._against(scheme, sea)):
                    yield Hazard(
                        leg, "lane", f"{scheme.name}: against the traffic", lat, lon, None, None, waters.COMPILED
                    )

    def at_gates(self, vessel: waters.Vessel, avoided: list[waters.Passage]) -> Iterator[Hazard]:
        """Yield the canals and straits on the route that the vessel does not fit, or that are to be avoided."""
        lon, lat = self._points.T
        for passage, piece, point in waters.gates_crossed(unit_vectors(lat, lon), there_and_back=True):
            leg = int(self._leg_of_point[piece])
            at_lat, at_lon = map(float, degrees_of(point))
            name = passage.title
            if vessel.is_too_deep_for(passage):
                yield Hazard(leg, "shoal", name, at_lat, at_lon, passage.most_draught_m, None, waters.COMPILED)
            if vessel.is_too_high_for(passage):
                yield Hazard(leg, "overhead", name, at_lat, at_lon, None, passage.most_air_draught_m, waters.COMPILED)
            if passage in avoided:
                yield Hazard(leg, waters.OWN_KIND, name, at_lat, at_lon, None, None, waters.COMPILED)

    def schemes_passed(self) -> tuple[str, ...]:
        """Return the names of the traffic schemes that the route goes through or close by, in order."""
        first_piece = {}
        for scheme in waters.schemes(self.lines):
            is_near = shapely.intersects(waters.widened(scheme.area.outline, _PASSING_NM), self.lines)
            if is_near.any():
                first_piece[scheme.name] = is_near.argmax()
        return tuple(sorted(first_piece, key=first_piece.__getitem__))
