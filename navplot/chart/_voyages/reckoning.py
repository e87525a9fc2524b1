"""Dead reckoning in the usual symbols: a half circle for DR, a square for an estimated position, a circle for a fix."""

import datetime
from collections.abc import Sequence

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Bools, Floats
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.tracing import trace
from navplot.chart._scene.view import joined
from navplot.chart._voyages.chartwork import BLUE, RED, clock_text
from navplot.chart._voyages.layer import MOST_LABELS, Layer, Setting
from navplot.chart._voyages.sketch import DOT_SIZE, HALF_CIRCLE, Pen, arrowheads
from navplot.earth import Earth
from navplot.notation import format_course, format_distance, format_duration
from navplot.voyage import ReckonedLeg, ReckonedPosition, Reckoning, Route

_Position = tuple[float, float]

_STEERED = Pen("dr-track", "DR, as steered", width=1.1)
_ESTIMATED = Pen("ep-track", "Estimated position", RED, width=1.2, dashes=palette.COMPARED)
_CURRENT = Pen("current", "Current", BLUE, width=0.8, arrows=3)
_TO_FIX = Pen("to-fix", "", palette.FAINT_INK, width=0.7, dashes=palette.DOTTED)
_FIX = Pen("fix", "Fix", marker="o", size=9)
_EP = Pen("ep", "", RED, marker="s", size=7.5)
_DR = Pen("dr", "", marker=HALF_CIRCLE, size=10)
# In points. Symbols nearer than this would overlap.
_SYMBOLS_APART = 9.5
# Only so many of a kind are tried for room, since each is tested against all before it.
_MOST_SYMBOLS = 4 * MOST_LABELS
_TIME_SIZE = 7.5
_TIME_GAPS = (8, 13)


def _dr(position: ReckonedPosition) -> _Position:
    return position.dr_lat, position.dr_lon


def _ep(position: ReckonedPosition) -> _Position:
    return position.ep_lat, position.ep_lon


def _has_own_ep(position: ReckonedPosition) -> bool:
    """Return whether leeway or current has set the estimated position apart from the DR, by more than rounding."""
    return not np.allclose(_dr(position), _ep(position), rtol=0, atol=1e-9)


def _current_of(leg: ReckonedLeg, earth: Earth) -> Route | None:
    """Return the stream's share of a run, ending at the estimated position; None if it has none."""
    if leg.set is None or not leg.drift_kn or not leg.duration_h:
        return None
    back = rhumb.destination(*_ep(leg.end), leg.set + 180, leg.drift_kn * leg.duration_h, earth=earth)
    if not back.solved:
        return None
    return Route([(back.end_lat, back.end_lon), _ep(leg.end)])


def _on_map(labels: Labels, positions: Sequence[_Position]) -> Floats:
    """Return (x, y) for each position, and NaN for one that is off the map."""
    view = labels.canvas.view
    lon_and_lat = np.reshape(positions, (-1, 2))[:, ::-1]
    return view.points(lon_and_lat - [view.centre_lon, 0])


class ReckoningLayer(Layer):
    """The tracks steered and made good, the currents, and the jump to each fix."""

    name = "Dead reckoning"

    def __init__(self, reckoning: Reckoning, setting: Setting) -> None:
        self._reckoning = reckoning
        self._timezone = setting.timezone
        legs = reckoning.legs
        self._fixes = [position for position in reckoning.positions if position.kind in ("start", "fix")]
        self._steered = [Route([_dr(leg.start), _dr(leg.end)]) for leg in legs]
        self._estimated = [Route([_ep(leg.start), _ep(leg.end)]) for leg in legs if _has_own_ep(leg.end)]
        currents = [_current_of(leg, reckoning.earth) for leg in legs]
        self._currents = [current for current in currents if current]
        self._jumps = [Route([_ep(fix), (fix.lat, fix.lon)]) for fix in self._fixes[1:]]
        self.routes = [*self._steered, *self._estimated, *self._currents, *self._jumps]
        start = reckoning.positions[0].time
        self.date = start.date() if isinstance(start, datetime.datetime) else None
        # In map coordinates, once they are drawn.
        self._steered_lines: list[Floats] = []
        self._symbols = np.empty((0, 2))

    def keys(self, several: bool) -> list[Key]:
        keys = [Key(_FIX.name, _FIX.colour, "none", "o"), Key(_STEERED.name, _STEERED.colour, "solid", HALF_CIRCLE)]
        if self._estimated:
            keys.append(Key(_ESTIMATED.name, _ESTIMATED.colour, _ESTIMATED.dashes, _EP.marker))
        if self._currents:
            keys.append(Key(_CURRENT.name, _CURRENT.colour, "solid", ">"))
        return keys

    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        canvas = labels.canvas

        def draw(routes: Sequence[Route], pen: Pen) -> list[Floats]:
            traces = [trace(route, net_earth, step_nm) for route in routes]
            lines = [canvas.view.track(canvas.view.centred(traced.lat, traced.lon)) for traced in traces]
            heads = []
            if pen.arrows:
                heads = [head for line in lines for head in arrowheads(line, canvas.point, pen.arrows)]
            canvas.line(joined(lines + heads), pen.gid, pen.colour, pen.width, palette.Z_LINES, pen.dashes)
            labels.avoid_line(joined(lines + heads))
            return lines

        self._steered_lines = draw(self._steered, _STEERED)
        draw(self._estimated, _ESTIMATED)
        draw(self._currents, _CURRENT)
        draw(self._jumps, _TO_FIX)

        # Where two symbols would collide, the better kind of position keeps its own.
        self._symbols = np.empty((0, 2))
        after_the_start = self._reckoning.positions[1:]
        on_map = [
            self._draw_symbols(labels, [(fix.lat, fix.lon) for fix in self._fixes], _FIX),
            self._draw_symbols(labels, [_ep(position) for position in after_the_start if _has_own_ep(position)], _EP),
            self._draw_symbols(labels, [_dr(position) for position in after_the_start], _DR),
        ]
        return all(on_map)

    def _draw_symbols(self, labels: Labels, positions: Sequence[_Position], pen: Pen) -> bool:
        """Draw a dot at each position, and its symbol where there is room. Return whether all are on the map."""
        canvas = labels.canvas
        points = _on_map(labels, positions)
        latest_first = points[~np.isnan(points[:, 0])][::-1]
        with_room = []
        for point in latest_first[:_MOST_SYMBOLS]:
            nearest = np.hypot(*(self._symbols - point).T).min(initial=np.inf)
            if nearest > _SYMBOLS_APART * canvas.point:
                with_room.append(point)
                self._symbols = np.vstack([self._symbols, point])
        symbols = np.reshape(with_room[::-1], (-1, 2))
        assert pen.marker is not None
        canvas.symbols(symbols, pen.gid, pen.colour, pen.marker, pen.size)
        canvas.symbols(points, "dot", pen.colour, "o", DOT_SIZE, pen.colour)
        labels.avoid_symbols(symbols, pen.size)
        return not np.isnan(points).any()

    def _time_text(self, position: ReckonedPosition) -> str:
        if isinstance(position.time, datetime.datetime):
            return clock_text(position.time, self._timezone)
        if position.time is not None:
            return f"{position.time:%H%M}"
        if position.elapsed_h is not None:
            return "+" + format_duration(datetime.timedelta(hours=position.elapsed_h))
        return ""

    def labels(self, labels: Labels) -> None:
        is_unlabelled: Bools = np.ones(len(self._symbols), bool)

        def label_time(position: ReckonedPosition, lat_and_lon: _Position, colour: str, weight: str = "normal") -> None:
            """Write the time beside the symbol at a position, if it has one that has no time yet."""
            (point,) = _on_map(labels, [lat_and_lon])
            text = self._time_text(position)
            is_its_symbol = (self._symbols == point).all(axis=1) & is_unlabelled
            if text and is_its_symbol.any():
                is_unlabelled[is_its_symbol] = False
                labels.near(
                    point,
                    text,
                    "time-label",
                    _TIME_SIZE,
                    _TIME_GAPS,
                    rivals=self._symbols,
                    colour=colour,
                    weight=weight,
                )

        for fix in self._fixes[:MOST_LABELS]:
            label_time(fix, (fix.lat, fix.lon), _FIX.colour, "bold")
        for leg, line in zip(self._reckoning.legs[:MOST_LABELS], self._steered_lines, strict=False):
            below = f"S {leg.speed_kn:.1f}" if leg.speed_kn else format_distance(leg.distance_nm)
            labels.along(line, f"C {format_course(leg.course)}", below, "leg-label")
        latest_first = self._reckoning.positions[1:][::-1]
        for position in latest_first[:MOST_LABELS]:
            label_time(position, _dr(position), _DR.colour)
            if _has_own_ep(position):
                label_time(position, _ep(position), palette.dark(_EP.colour))
