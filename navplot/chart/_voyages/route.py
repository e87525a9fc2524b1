"""A route or a track: its line, waypoints, labels, and where it crosses land. Sizes are in points."""

from collections.abc import Sequence

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import record_use
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import shortened
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.tracing import trace
from navplot.chart._scene.view import View, joined
from navplot.chart._voyages.corridor import draw_corridor, draw_turns
from navplot.chart._voyages.findings import draw_findings, finding_keys
from navplot.chart._voyages.layer import MOST_LABELS, TRACING_STEP, Layer, Setting
from navplot.chart._voyages.marks import draw_arrows, draw_times
from navplot.earth import Earth
from navplot.geodata import zone_for
from navplot.notation import format_course, format_distance
from navplot.voyage import (
    Finding,
    HasRoute,
    LandCrossing,
    Route,
    as_route,
    columns_of,
    findings_of,
    label_of,
    measure,
    warn_of_crossings,
    warn_of_dangers,
    warn_of_land,
    with_columns,
)

# With more voyages, two would have the same colour and dashes. They are then a crowd, drawn without a legend.
_MOST_IN_LEGEND = len(palette.VOYAGES) * len(palette.DASHES)
_ROUTE_WIDTH = 1.5
_TRACK_WIDTH = 1.1
_COMPARED_WIDTH = 1.0
_CROWD_WIDTH = 0.6
# The circle of a waypoint. It is smaller where there are many, so that the line still shows between them.
_WAYPOINT_SIZE = 5.0
_SMALL_WAYPOINT_SIZE = 3.2
_CROWD_DOT_SIZE = 2.2
_MANY_WAYPOINTS = 40
# The cross that marks a landfall, and how far it keeps from a waypoint.
_CROSS_SIZE = 10
_CROSS_ROOM = 9.5
# The letters of the first and the last name, and of the others. A longer name than this is cut.
_END_NAME_SIZE = 8
_NAME_SIZE = 7.5
_LONGEST_NAME = 170
# The distances from its waypoint at which room is sought for a name. In a long route, a far one would be lost.
_NAME_GAPS = (6, 11, 18, 28, 40)
_CLOSE_NAME_GAPS = (5,)
_LONG_ROUTE = 30
# The turns of a route that was found have their names beside their numbers only if the chart shows no more waypoints.
_MOST_TURNS_NAMED = 14
# In a route of up to so many legs each one matters, and its label is squeezed in if need be.
_FEW_LEGS = 12
# Between two segments of a track, a leg is left open if it is this many times the usual one, and this long.
_OPEN_LEG_FACTOR = 20
_OPEN_LEG_NM = 2


def thinned(line: Floats, point: float) -> Floats:
    """Return a line without the points that fall where the one before did, to a tenth of a printer's `point`."""
    tenth_of_a_point = 0.1 * point
    cells = np.rint(line / tenth_of_a_point)
    keep = np.ones(len(line), bool)
    keep[1:-1] = (cells[1:-1] != cells[:-2]).any(axis=1)
    return line[keep]


def _spaced(places: Floats, gap: float) -> Ints:
    """Return the indices of places on the map, at most one in each square of that size, and the two ends first."""
    order = np.concatenate([[0, len(places) - 1], np.arange(1, len(places) - 1)])
    order = order[~np.isnan(places[order, 0])]
    squares = np.floor(places[order] / gap) @ [1, 1j]  # One complex number for each, so that they can be compared.
    _, first_in_square = np.unique(squares, return_index=True)
    return order[np.sort(first_in_square)]


def _other_sailing(route: Route) -> Route:
    """Return the route with great circles for its rhumb lines, and the reverse. Of a track, only the ends count."""
    if route.is_track:
        route = Route.from_arrays(route.lat[[0, -1]], route.lon[[0, -1]])
    return with_columns(route, great_circle=~columns_of(route).great_circle)


def _sailing_text(route: Route) -> str:
    is_curved = columns_of(route).great_circle[1:]
    if route.is_track:
        return "track"
    if is_curved.all():
        return "great circle"
    if is_curved.any():
        return "mixed sailings"
    return "rhumb line"


def _clear_of_waypoint(cross: Floats, own: Floats, other: Floats, room: float) -> Floats:
    """Return where a cross goes so as not to hide the waypoint `own`: along its leg, or beside a short one."""
    length = np.hypot(*(other - own))
    if not (np.hypot(*(cross - own)) < room and length > 0):
        return cross
    direction = (other - own) / length
    if length <= 2 * room:
        direction = np.array([direction[1], -direction[0]])
    return own + room * direction


class RouteLayer(Layer):
    """One route, with the `crossings` of land and the `findings` on charts that are to be marked on it.

    In a crowd, too many for a legend, it is a thin line with its name at its end. If it is `numbered`, each waypoint
    has its number in the plan's table.
    """

    def __init__(
        self,
        route: Route,
        setting: Setting,
        crossings: tuple[LandCrossing, ...] = (),
        *,
        numbered: bool = False,
        findings: Sequence[Finding] = (),
    ) -> None:
        self.findings = findings
        self._is_on_charts = setting.is_on_charts
        self._is_numbered = numbered
        self.route = route
        self.earth = setting.earth
        self.timezone = setting.timezone
        self.crossings = crossings
        self.is_in_crowd = setting.voyage_count > _MOST_IN_LEGEND
        self.name = route.name or f"Voyage {setting.number + 1}"
        self.legs = measure(route, setting.earth)
        departure = route[0].time
        self.date = departure.date() if departure else None

        # The colours come round first, and each round has other dashes.
        round_, colour = divmod(setting.number, len(palette.VOYAGES))
        self.colour = palette.VOYAGES[colour]
        self.dashes = palette.DASHES[0 if self.is_in_crowd else round_ % len(palette.DASHES)]

        self.other_sailing: Route | None = None
        self.routes = [route]
        if setting.compare and len(route) > 1:
            self.other_sailing = _other_sailing(route)
            self.routes = [route, self.other_sailing]
        self._is_open = self._open_legs()
        # The waypoints that an inset shows. They and the legs between them are labelled there.
        self.in_insets: set[int] = set()

    def _open_legs(self) -> Bools:
        """Return, for each waypoint, whether the leg to it is left undrawn, because nobody sailed it."""
        columns = columns_of(self.route)
        if not columns.has("starts_part"):
            return columns.gap
        longest_drawn_nm = max(_OPEN_LEG_FACTOR * np.median(self.legs.distance_nm), _OPEN_LEG_NM)
        is_long = np.append(False, self.legs.distance_nm > longest_drawn_nm)
        return columns.gap | (columns.starts_part & is_long)

    @property
    def title(self) -> str:
        if self.route.name:
            return self.route.name
        first = self.route[0].name
        last = self.route[-1].name
        if first not in ("", "WP1") and last and first != last:
            return f"{first} to {last}"
        return "Track" if self.route.is_track else "Passage"

    def _key_text(self, route: Route, distance_nm: float, several: bool) -> str:
        """Return a line of the legend: the name if it is one of `several`, any compared sailing, and the length."""
        words = []
        if several:
            words.append(self.name)
        if self.other_sailing:
            words.append(_sailing_text(route))
        text = ", ".join([*words, format_distance(distance_nm)])
        if several:
            return text
        return text[0].upper() + text[1:]

    def keys(self, several: bool, *, has_a_table_of_hazards: bool = False) -> list[Key]:
        keys = []
        if (several or self.other_sailing) and not self.is_in_crowd:
            keys.append(Key(self._key_text(self.route, self.legs.distance_nm.sum(), several), self.colour, self.dashes))
        if self.other_sailing and not self.is_in_crowd:
            distance_nm = measure(self.other_sailing, self.earth).distance_nm.sum()
            keys.append(Key(self._key_text(self.other_sailing, distance_nm, several), self.colour, palette.COMPARED))
        if any(not crossing.in_corridor for crossing in self.crossings):
            keys.append(Key("Crosses land", palette.DANGER, "none", "X"))
        elif self.crossings:
            keys.append(Key("Land within the limits", palette.DANGER, "none", "X"))
        return keys + finding_keys(self.findings, has_a_table=has_a_table_of_hazards)

    def _line_width(self) -> float:
        if self.is_in_crowd:
            return _CROWD_WIDTH
        if self.route.is_track:
            return _TRACK_WIDTH
        return _ROUTE_WIDTH

    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        canvas = labels.canvas
        if self.other_sailing:
            other = _TracedRoute(self.other_sailing, canvas.view, net_earth, step_nm)
            line = other.on_map(columns_of(self.other_sailing).gap, canvas.point)
            canvas.line(line, "compared", self.colour, _COMPARED_WIDTH, palette.Z_LINES, palette.COMPARED)
            labels.avoid_line(line)
        self._traced = _TracedRoute(self.route, canvas.view, net_earth, step_nm)
        line = self._traced.on_map(self._is_open, canvas.point)
        canvas.line(line, "voyage", self.colour, self._line_width(), palette.Z_LINES, self.dashes)
        labels.avoid_line(line)
        if not self.is_in_crowd and not self.route.is_track:
            nm_per_point = step_nm / TRACING_STEP
            draw_corridor(labels, self.route, self.earth, nm_per_point, self.colour)
            draw_turns(labels, self.route, self.earth, nm_per_point, self.colour)

        # Every waypoint in map coordinates, with NaN for one that is off the map.
        self.places = canvas.view.points(self._traced.points[self._traced.waypoints])
        self._marked = self._marked_places(canvas.point)
        self._named: set[int] = set()
        self._draw_waypoints(labels)
        if not self.is_in_crowd:
            draw_arrows(labels, line, self._marked, self.colour)
        if self.crossings:
            self._draw_crossings(labels)
        draw_findings(labels, self.findings)
        return not np.isnan(self.places).any()

    def _marked_places(self, point: float) -> Floats:
        """Return the waypoints that get a circle. A track has one at its ends, its names and each side of a gap."""
        places = self.places
        if self.is_in_crowd:
            places = places[-1:]
        elif self.route.is_track:
            gaps = np.flatnonzero(self._is_open)
            places = places[sorted({0, len(self.route) - 1, *columns_of(self.route).names, *gaps, *(gaps - 1)})]
        return places[_spaced(places, 3 * point)]  # Nearer ones would only blot each other.

    def _draw_waypoints(self, labels: Labels) -> None:
        """Draw a circle at each marked waypoint, filled at the start; or in a crowd, a dot at the end."""
        canvas = labels.canvas
        if self.is_in_crowd:
            size = _CROWD_DOT_SIZE
            canvas.symbols(self._marked, "waypoints", self.colour, "o", size, self.colour)
        else:
            size = _WAYPOINT_SIZE if len(self._marked) < _MANY_WAYPOINTS else _SMALL_WAYPOINT_SIZE
            canvas.symbols(self._marked, "waypoints", self.colour, "o", size, "white")
            canvas.symbols(self.places[:1], "start", self.colour, "o", size, self.colour)
        labels.avoid_symbols(self._marked, size)

    def _draw_crossings(self, labels: Labels) -> None:
        """Draw a cross where each leg meets land, moved aside if it would hide a waypoint."""
        canvas = labels.canvas
        legs = np.array([crossing.leg for crossing in self.crossings])
        lat = np.array([crossing.lat for crossing in self.crossings])
        dlon = np.array([crossing.lon for crossing in self.crossings]) - canvas.view.centre_lon
        # On a chart wider than the world, a cross goes on the same copy as its leg.
        leg_dlon = self._traced.points[self._traced.waypoints[legs], 0]
        dlon += 360 * np.rint((leg_dlon - dlon) / 360)
        crosses = canvas.view.points(np.column_stack([dlon, lat]))
        room = _CROSS_ROOM * canvas.point
        for index, leg in enumerate(legs):
            start = self.places[leg]
            end = self.places[leg + 1]
            crosses[index] = _clear_of_waypoint(crosses[index], start, end, room)
            crosses[index] = _clear_of_waypoint(crosses[index], end, start, room)
        canvas.symbols(crosses, "land-crossing", "white", "X", _CROSS_SIZE, palette.DANGER)
        labels.avoid_symbols(crosses, _CROSS_SIZE)

    def label_ends(self, labels: Labels) -> None:
        """Name the first and the last waypoint, which come before all other labels."""
        for index in {0, len(self.route) - 1}:
            self._label_waypoint(labels, index)

    def _texts_for(self, index: int) -> list[str]:
        """Return what may stand beside a waypoint, the fullest first. Among many, a mere turn has only its number."""
        columns = columns_of(self.route)
        name = columns.names.get(index, "")
        if not self._is_numbered:
            return [name] if name else []
        number = str(index + 1)
        is_a_turn = columns.has("is_call") and not columns.is_call[index]
        if name in ("", f"WP{number}") or (is_a_turn and (self._is_on_charts or len(self._marked) > _MOST_TURNS_NAMED)):
            return [number]
        return [f"{number} {name}", number]

    def _label_waypoint(self, labels: Labels, index: int) -> None:
        """Write a waypoint's name beside it, unless it has none or is named already."""
        if index in self._named:
            return
        self._named.add(index)
        is_an_end = index in (0, len(self.route) - 1)
        for text in self._texts_for(index):
            has_room = labels.near(
                self.places[index],
                shortened(text, _END_NAME_SIZE, _LONGEST_NAME),
                "waypoint-label",
                _END_NAME_SIZE if is_an_end else _NAME_SIZE,
                _NAME_GAPS if is_an_end or len(self.route) < _LONG_ROUTE else _CLOSE_NAME_GAPS,
                weight="bold" if is_an_end else "normal",
                rivals=self._marked,
            )
            if has_room:
                return

    def _label_leg(self, labels: Labels, leg: int, *, squeeze: bool) -> bool:
        """Write a leg's course above it and its length below, and return whether there was room."""
        course = format_course(self.legs.course[leg])
        if columns_of(self.route).great_circle[leg + 1]:
            course = f"GC {course} to {format_course(self.legs.final_course[leg])}"
        distance, _, _in_metres = format_distance(self.legs.distance_nm[leg]).partition(" (")
        line = self._traced.between(leg, leg + 1)
        return labels.along(line, course, distance, "leg-label", squeeze=squeeze, colour=palette.dark(self.colour))

    def _legs_to_label(self) -> list[int]:
        """Return the legs that may show on the map and are not labelled in an inset, the longest first."""
        if self.route.is_track:
            return []
        is_on_map = ~np.isnan(self.places[:, 0])
        steps_traced = np.diff(self._traced.waypoints)
        is_gap = columns_of(self.route).gap
        legs = []
        for leg in np.argsort(-self.legs.distance_nm, kind="stable").tolist():
            may_show = is_on_map[leg] or is_on_map[leg + 1] or steps_traced[leg] > 1
            if may_show and not is_gap[leg + 1] and not {leg, leg + 1} <= self.in_insets:
                legs.append(leg)
        return legs[:MOST_LABELS]

    def _label_inner_waypoints(self, labels: Labels) -> None:
        last = len(self.route) - 1
        named = range(len(self.route)) if self._is_numbered else columns_of(self.route).names
        inner = np.array([index for index in named if 0 < index < last and index not in self.in_insets], int)
        if not inner.size:
            return
        apart = inner[_spaced(self.places[inner], 6 * labels.canvas.point)]  # Nearer, a name could be of either.
        for index in apart[:MOST_LABELS].tolist():
            self._label_waypoint(labels, index)

    def labels(self, labels: Labels) -> None:
        if self.is_in_crowd:
            name = shortened(self.name, size=6, room=90)
            labels.near(self.places[-1], name, "voyage-label", size=6, gaps=(3,), colour=palette.dark(self.colour))
            return
        self.label_ends(labels)
        columns = columns_of(self.route)
        if self.route.is_track and columns.has("time_s"):
            if columns.dated:
                record_use("timezone")
            zone = zone_for(self.timezone, self.route.lat[0], self.route.lon[0])
            draw_times(labels, self.places, columns.time_s, self._is_open, columns.dated, zone, self.colour)

        # Legs that have room to spare come before the waypoints' names, and the tight ones after.
        legs = self._legs_to_label()
        without_room = [leg for leg in legs if not self._label_leg(labels, leg, squeeze=False)]
        self._label_inner_waypoints(labels)
        if len(legs) <= _FEW_LEGS and not self._is_on_charts:
            for leg in without_room:
                self._label_leg(labels, leg, squeeze=True)


class _TracedRoute:
    """A route as many short steps. `points` are (dlon, lat) from the view's centre, and `waypoints` index them."""

    def __init__(self, route: Route, view: View, earth: Earth, step_nm: float) -> None:
        traced = trace(route, earth, step_nm)
        self._view = view
        self.points = view.centred(traced.lat, traced.lon)
        self.waypoints = traced.waypoints

    def between(self, first: int, last: int) -> Floats:
        """Return the line from one waypoint to another, in map coordinates."""
        return self._view.track(self.points[self.waypoints[first] : self.waypoints[last] + 1])

    def on_map(self, is_open: Bools, point: float) -> Floats:
        """Return the whole line in map coordinates, broken at each leg that arrives where `is_open`."""
        after_gaps = np.flatnonzero(is_open).tolist()
        firsts = [0, *after_gaps]
        lasts = [*(index - 1 for index in after_gaps), -1]
        return thinned(joined([self.between(first, last) for first, last in zip(firsts, lasts, strict=True)]), point)


def route_layer(voyage: Route | HasRoute, setting: Setting) -> RouteLayer:
    """Return the layer of a route, or of a result that holds one. It warns of each leg that crosses land."""
    route = as_route(voyage)
    crossings: tuple[LandCrossing, ...] = ()
    findings = []
    if setting.land_check and setting.check_on_charts and not route.is_track:
        check = setting.check_on_charts(route)
        crossings = check.land_crossings
        findings = findings_of(check.hazards)
        warn_of_dangers(check.hazards)
        warn_of_crossings(route, crossings, named=setting.voyage_count > 1)
    elif setting.land_check:
        crossings = warn_of_land(route, setting.earth, named=setting.voyage_count > 1)
    if setting.number_waypoints and not route.is_track:
        route = with_columns(route, names={index: label_of(route, index) for index in range(len(route))})
    is_numbered = columns_of(route).has("is_call") and setting.voyage_count == 1
    return RouteLayer(route, setting, crossings, numbered=is_numbered, findings=findings)


def crowd_keys(layers: Sequence[RouteLayer]) -> list[Key]:
    """Return the one line of the legend that stands for all the routes of a crowd; none if there is no crowd."""
    crowd = [layer for layer in layers if layer.is_in_crowd]
    if not crowd:
        return []
    kind = "tracks" if all(layer.route.is_track for layer in crowd) else "voyages"
    total = format_distance(sum(layer.legs.distance_nm.sum() for layer in crowd))
    return [Key(f"{len(crowd)} {kind}, {total} in all; a dot marks where each ends", palette.FAINT_INK)]
