"""A route or a track: its line, waypoints, labels, and where it crosses land."""

import datetime
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.ledger import heed
from navplot.chart._layers.corridor import draw_corridor, draw_turns
from navplot.chart._layers.marks import draw_arrows, draw_times
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import shortened
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.tracing import trace
from navplot.chart._scene.view import joined
from navplot.earth import Earth
from navplot.geodata import zone_for
from navplot.notation import format_course, format_distance
from navplot.voyage import LandCrossing, Route, columns_of, measure, with_columns

# More than this would not be read, and trying to place them takes time.
_MOST_LABELS = 250
_CROSS_ROOM = 9.5
# With more, two would have the same colour and dashes.
MOST_IN_LEGEND = len(palette.VOYAGES) * len(palette.DASHES)


def thinned(line: Floats, point: float) -> Floats:
    """Without the points that fall where the one before did, to a tenth of a printer's point."""
    cells = np.rint(line / (0.1 * point))
    keep = np.ones(len(line), bool)
    keep[1:-1] = (cells[1:-1] != cells[:-2]).any(axis=1)
    return line[keep]


def _spaced(places: Floats, gap: float) -> Floats:
    """The indices of the places on the map, at most one in each square of that size, the ends first."""
    order = np.concatenate([[0, len(places) - 1], np.arange(1, len(places) - 1)])
    order = order[~np.isnan(places[order, 0])]
    return order[np.sort(np.unique(np.floor(places[order] / gap) @ [1, 1j], return_index=True)[1])]


class RouteLayer:
    """`lines` are drawn for every voyage before any `labels`, so that the labels can avoid them all.

    In a `crowd`, too many for a legend, a voyage is a thin line with its name at its end.
    """

    def __init__(
        self,
        route: Route,
        earth: Earth,
        number: int,
        compare: bool,
        crossings: tuple[LandCrossing, ...],
        crowd: bool,
        timezone: str | datetime.tzinfo | None,
    ) -> None:
        self.route, self.earth, self.crossings = route, earth, crossings
        self.crowd, self.timezone = crowd, timezone
        self.colour = palette.VOYAGES[number % len(palette.VOYAGES)]
        self.dashes = palette.DASHES[0 if crowd else number // len(palette.VOYAGES) % len(palette.DASHES)]
        self.name = route.name or f"Voyage {number + 1}"
        self.legs = measure(route, earth)
        # These waypoints, and the legs between them, are labelled there.
        self.in_insets: set[int] = set()
        # A long leg between two segments is left open too, even if it is too short for a warning.
        self._open = columns_of(route).gap
        if columns_of(route).has("starts_part"):
            is_long = np.append(False, self.legs.distance_nm > max(20 * np.median(self.legs.distance_nm), 2))
            self._open = self._open | (columns_of(route).starts_part & is_long)
        self.other: Route | None = None
        if compare and len(route) > 1:
            # A track's legs are too short to compare; its ends are not.
            ends = Route.from_arrays(route.lat[[0, -1]], route.lon[[0, -1]]) if route.is_track else route
            self.other = with_columns(ends, great_circle=~columns_of(ends).great_circle)

    @property
    def routes(self) -> list[Route]:
        return [self.route, *([self.other] if self.other else [])]

    @property
    def date(self) -> datetime.date | None:
        time = self.route[0].time
        return time.date() if time else None

    def keys(self, several: bool) -> list[Key]:
        def describe(route: Route, distance_nm: float, named: bool) -> str:
            curved = columns_of(route).great_circle[1:]
            sailing = "great circle" if curved.all() else "mixed sailings" if curved.any() else "rhumb line"
            words = [self.name] * several + ["track" if route.is_track else sailing] * named
            text = ", ".join([*words, format_distance(distance_nm)])
            return text if several else text[0].upper() + text[1:]

        keys = []
        if (several or self.other) and not self.crowd:
            keys.append(
                Key(describe(self.route, self.legs.distance_nm.sum(), bool(self.other)), self.colour, self.dashes)
            )
        if self.other and not self.crowd:
            distance_nm = measure(self.other, self.earth).distance_nm.sum()
            keys.append(Key(describe(self.other, distance_nm, True), self.colour, palette.COMPARED))
        ashore = "Land within the limits" if all(found.in_corridor for found in self.crossings) else "Crosses land"
        return keys + [Key(ashore, palette.DANGER, "none", "X")] * bool(self.crossings)

    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        """Whether the whole voyage is on the map. A spherical net gets its lines from the sphere."""
        canvas, view, route = labels.canvas, labels.canvas.view, self.route
        for drawn in reversed(self.routes):
            traced = trace(drawn, net_earth, step_nm)
            self._line, self._waypoints = view.centred(traced.lat, traced.lon), traced.waypoints
            gaps = np.flatnonzero(self._open if drawn is route else columns_of(drawn).gap)
            bounds = zip(traced.waypoints[[0, *gaps]], traced.waypoints[[*gaps - 1, -1]] + 1, strict=True)
            line = thinned(joined([view.track(self._line[start:end]) for start, end in bounds]), canvas.point)
            style: Any = (
                "voyage",
                self.colour,
                0.6 if self.crowd else 1.1 if route.is_track else 1.5,
                palette.Z_LINES,
                self.dashes,
            )
            canvas.line(
                line, *(style if drawn is route else ("compared", self.colour, 1.0, palette.Z_LINES, palette.COMPARED))
            )
            labels.avoid_line(line)
        if not self.crowd and not route.is_track:
            # The lines are traced in steps of two and a half points.
            draw_corridor(labels, route, self.earth, step_nm / 2.5, self.colour)
            draw_turns(labels, route, self.earth, step_nm / 2.5, self.colour)
        self.places = view.points(self._line[self._waypoints])
        marked = self.places
        if self.crowd:
            marked = marked[-1:]
        elif route.is_track:
            marked = marked[sorted({0, len(route) - 1, *columns_of(route).names, *gaps, *gaps - 1})]
        marked = self._marked = marked[_spaced(marked, 3 * canvas.point)]
        size = 2.2 if self.crowd else 5.0 if len(marked) < 40 else 3.2
        canvas.symbols(marked, "waypoints", self.colour, "o", size, self.colour if self.crowd else "white")
        if not self.crowd:
            canvas.symbols(self.places[:1], "start", self.colour, "o", size, self.colour)
        labels.avoid_symbols(marked, size)
        if not self.crowd:
            draw_arrows(labels, line, marked, self.colour)
        self._named: set[int] = set()
        if self.crossings:
            lat, lon, leg = np.transpose([(found.lat, found.lon, found.leg) for found in self.crossings])
            dlon = lon - view.centre_lon
            dlon += 360 * np.rint((self._line[self._waypoints[leg.astype(int)], 0] - dlon) / 360)
            ashore = view.points(np.column_stack([dlon, lat]))
            ashore = self._clear_of_waypoints(ashore, leg.astype(int), canvas.point)
            canvas.symbols(ashore, "land-crossing", "white", "X", 10, palette.DANGER)
            labels.avoid_symbols(ashore, 10)
        return not np.isnan(self.places).any()

    def _clear_of_waypoints(self, crosses: Floats, legs: Any, point: float) -> Floats:
        """A cross that would hide a waypoint is moved along its leg, or beside it if the leg is too short."""
        for cross, leg in zip(crosses, legs, strict=True):
            for own, other in (self.places[[leg, leg + 1]], self.places[[leg + 1, leg]]):
                if np.hypot(*(cross - own)) < _CROSS_ROOM * point and (length := np.hypot(*(other - own))) > 0:
                    way = (other - own) / length
                    cross[:] = own + _CROSS_ROOM * point * (
                        way if length > 2 * _CROSS_ROOM * point else way[::-1] * [1, -1]
                    )
        return crosses

    def label_ends(self, labels: Labels) -> None:
        for index in {0, len(self.route) - 1}:
            self._name(labels, index)

    def _name(self, labels: Labels, index: int) -> None:
        if index not in self._named and (name := columns_of(self.route).names.get(index)):
            self._named.add(index)
            is_end = index in (0, len(self.route) - 1)
            gaps = (6, 11, 18, 28, 40) if is_end or len(self.route) < 30 else (5,)
            style: Any = {"weight": "bold" if is_end else "normal", "rivals": self._marked}
            labels.near(
                self.places[index], shortened(name, 8, 170), "waypoint-label", 8 if is_end else 7.5, gaps, **style
            )

    def _leg(self, labels: Labels, leg: int, squeeze: bool) -> bool:
        line = labels.canvas.view.track(self._line[self._waypoints[leg] : self._waypoints[leg + 1] + 1])
        course = format_course(self.legs.course[leg])
        if columns_of(self.route).great_circle[leg + 1]:
            course = f"GC {course} to {format_course(self.legs.final_course[leg])}"
        distance = format_distance(self.legs.distance_nm[leg]).partition(" (")[0]
        return labels.along(line, course, distance, "leg-label", squeeze=squeeze, colour=palette.dark(self.colour))

    def labels(self, labels: Labels) -> None:
        if self.crowd:
            name, colour = shortened(self.name, 6, 90), palette.dark(self.colour)
            labels.near(self.places[-1], name, "voyage-label", 6, (3,), colour=colour)
            return
        last, names = len(self.route) - 1, columns_of(self.route).names
        self.label_ends(labels)
        if self.route.is_track and (columns := columns_of(self.route)).has("time_s"):
            heed("timezone", when=columns.dated)
            zone = zone_for(self.timezone, self.route.lat[0], self.route.lon[0])
            draw_times(labels, self.places, columns.time_s, self._open, columns.dated, zone, self.colour)
        lengths = np.diff(self._waypoints)
        legs: Any = [] if self.route.is_track else np.argsort(-self.legs.distance_nm, kind="stable")
        seen = ~np.isnan(self.places[:, 0])
        legs = [leg for leg in legs if seen[leg] or seen[leg + 1] or lengths[leg] > 1]
        legs = [
            leg for leg in legs if not columns_of(self.route).gap[leg + 1] and not {leg, leg + 1} <= self.in_insets
        ][:_MOST_LABELS]
        unlabelled = [leg for leg in legs if not self._leg(labels, leg, False)]
        inner = np.array([index for index in names if 0 < index < last and index not in self.in_insets], int)
        if inner.size:
            for index in inner[_spaced(self.places[inner], 6 * labels.canvas.point)][:_MOST_LABELS]:
                self._name(labels, int(index))
        for leg in unlabelled if len(legs) <= 12 else ():
            self._leg(labels, leg, True)


def crowd_keys(layers: list[RouteLayer]) -> list[Key]:
    """One line of the legend for them all."""
    if not layers:
        return []
    kind = "tracks" if all(layer.route.is_track for layer in layers) else "voyages"
    total = format_distance(sum(layer.legs.distance_nm.sum() for layer in layers))
    return [Key(f"{len(layers)} {kind}, {total} in all; a dot marks where each ends", palette.FAINT_INK)]
