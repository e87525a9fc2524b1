"""The parts of a route that no official chart covers. Only navplot's own rough data can speak for them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, Ints
from navplot.earth import Earth
from navplot.voyage._hazards.hazard import UNCHARTED, Hazard
from navplot.voyage._hazards.pieces import Pieces
from navplot.voyage._hazards.swaths import WORLD, Swaths
from navplot.voyage._route.geometry import measure, positions_on
from navplot.voyage._route.route import Route, columns_of, route_of, with_columns

# In degrees, about a metre. Charts that lie no farther apart than twice this are taken to meet.
_SEAM = 1e-5
# A leg is not cut at a smaller share of its length than this from an end.
_LEAST_SHARE = 1e-6
_BEYOND_180 = (shapely.box(-200, -89, -180, 89), shapely.box(180, -89, 200, 89))


class Remainder(NamedTuple):
    """A `route` that is cut at the charts' edges and has gaps where they cover, and each leg's old `leg`."""

    route: Route
    leg: Ints


class Uncharted:
    """Where a `route` on an `earth` lies outside the official charts of a `mosaic`."""

    def __init__(self, route: Route, earth: Earth, pieces: Pieces, swaths: Swaths, mosaic: waters.Mosaic) -> None:
        self._route = route
        self._earth = earth
        self._pieces = pieces
        self._swaths = swaths
        regions = [part.region.buffer(_SEAM, join_style="mitre") for part in mosaic.official_parts]
        # A piece that crosses 180° is there twice, and each copy speaks only for its own side.
        self._covered = waters.united([*regions, *_BEYOND_180] if regions else [])
        self._on_the_plane = WORLD.placed(self._covered)
        shapely.prepare([self._covered, self._on_the_plane])

    def covers(self, lat: float, lon: float) -> bool:
        """Return whether an official chart shows a position on the route."""
        return bool(shapely.intersects_xy(self._covered, lon, lat))

    def _what_is_bare(self) -> list[tuple[int, shapely.Geometry | None]]:
        """Return the number of each piece that is not all covered, with the bare part of its swath if it has one."""
        swaths = self._swaths
        bare: dict[int, shapely.Geometry | None] = dict.fromkeys(range(len(self._pieces.leg)))
        is_covered = shapely.covers(self._on_the_plane, swaths.swath)
        for number, swath, covered in zip(swaths.numbers.tolist(), swaths.swath, is_covered, strict=True):
            if covered:
                del bare[number]
            else:
                bare[number] = shapely.difference(swath, self._on_the_plane)
        return list(bare.items())

    def hazards(self) -> Iterator[Hazard]:
        """Yield a hazard for each leg that leaves the charts, or whose cross-track limits do, where it first does."""
        legs_done = set()
        for number, bare in self._what_is_bare():
            leg = int(self._pieces.leg[number])
            if leg in legs_done:
                continue
            legs_done.add(leg)
            lon, lat = self._pieces.ends[number, 0]
            place = float(lat), float(wrap_longitude(lon))
            if bare is not None:
                place = self._swaths.first_place(int(np.searchsorted(self._swaths.numbers, number)), bare)
            yield Hazard(leg, UNCHARTED, "Water that no official chart covers", *place, None, None, "none")

    def _at_the_edges(self) -> tuple[Ints, Floats]:
        """Return where the route crosses the charts' edges, in order: the leg of each place, and its fraction."""
        swaths = self._swaths
        crossings = shapely.intersection(swaths.line, self._on_the_plane.boundary)
        places, piece = shapely.get_coordinates(crossings, return_index=True)
        lengths = shapely.length(swaths.line[piece])
        share = np.hypot(*(places - swaths.starts[piece]).T) / np.where(lengths > 0, lengths, np.inf)
        fraction = self._pieces.fractions_at(swaths.numbers[piece], share)
        is_within = (fraction > _LEAST_SHARE) & (fraction < 1 - _LEAST_SHARE)
        leg = swaths.leg[piece][is_within]
        order = np.lexsort((fraction[is_within], leg))
        return leg[order], fraction[is_within][order]

    def remainder(self) -> Remainder | None:
        """Return the route without its charted parts, or None if it has no others."""
        leg, fraction = self._at_the_edges()
        lat, lon = positions_on(self._route, measure(self._route, self._earth), leg, fraction, self._earth)
        columns, old = columns_of(self._route).cut(leg, lat, lon, [""] * len(leg))
        route = route_of(columns)
        legs = np.arange(len(route) - 1)
        lat, lon = positions_on(route, measure(route, self._earth), legs, np.full(len(legs), 0.5), self._earth)
        is_left_out = np.append(False, shapely.intersects_xy(self._covered, lon, lat)) | columns.gap
        if is_left_out[1:].all():
            return None
        return Remainder(with_columns(route, gap=is_left_out), np.searchsorted(old, legs, side="right") - 1)
