"""Dead reckoning in the usual symbols: a half circle for DR, a square for an estimated position, a circle for a fix."""

import datetime

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats
from navplot.chart._layers.sketch import HALF_CIRCLE, arrowheads
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.tracing import trace
from navplot.chart._scene.view import joined
from navplot.earth import Earth
from navplot.notation import format_course, format_distance, format_duration, in_zone
from navplot.voyage import ReckonedLeg, ReckonedPosition, Reckoning, Route

_STEERED, _ESTIMATED, _CURRENT = palette.INK, palette.VOYAGES[0], palette.VOYAGES[1]
_MOST_LABELS = 250
_SYMBOLS_APART = 9.5
Place = tuple[float, float]


def _dr(position: ReckonedPosition) -> Place:
    return position.dr_lat, position.dr_lon


def _ep(position: ReckonedPosition) -> Place:
    return position.ep_lat, position.ep_lon


def _differs(position: ReckonedPosition) -> bool:
    return not np.allclose(_dr(position), _ep(position), rtol=0, atol=1e-9)


class ReckoningLayer:
    def __init__(self, reckoning: Reckoning, timezone: str | datetime.tzinfo | None) -> None:
        self.reckoning, self.timezone, self.name = reckoning, timezone, "Dead reckoning"
        positions, legs = reckoning.positions, reckoning.legs
        self.steered = [Route([_dr(leg.start), _dr(leg.end)]) for leg in legs]
        self.estimated = [Route([_ep(leg.start), _ep(leg.end)]) for leg in legs if _differs(leg.end)]
        self.currents = [route for leg in legs if (route := self._current(leg))]
        self.fixes = [position for position in positions if position.kind in ("start", "fix")]
        self.jumps = [Route([_ep(fix), (fix.lat, fix.lon)]) for fix in self.fixes[1:]]
        self.routes = [*self.steered, *self.estimated, *self.currents, *self.jumps]
        start = positions[0].time
        self.date = start.date() if isinstance(start, datetime.datetime) else None

    def _current(self, leg: ReckonedLeg) -> Route | None:
        """The stream's share of the run, ending at the estimated position."""
        if leg.set is None or not leg.drift_kn or not leg.duration_h:
            return None
        back = rhumb.destination(
            *_ep(leg.end), leg.set + 180, leg.drift_kn * leg.duration_h, earth=self.reckoning.earth
        )
        return Route([(back.end_lat, back.end_lon), _ep(leg.end)]) if back.solved else None

    def keys(self, several: bool) -> list[Key]:
        keys = [Key("Fix", _STEERED, "none", "o"), Key("DR, as steered", _STEERED, "solid", HALF_CIRCLE)]
        keys += [Key("Estimated position", _ESTIMATED, palette.COMPARED, "s")] * bool(self.estimated)
        return keys + [Key("Current", _CURRENT, "solid", ">")] * bool(self.currents)

    def _places(self, labels: Labels, places: list[Place]) -> Floats:
        view = labels.canvas.view
        return view.points(np.reshape(places, (-1, 2))[:, ::-1] - [view.centre_lon, 0])

    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        canvas, view, positions = labels.canvas, labels.canvas.view, self.reckoning.positions[1:]

        def drawn(routes: list[Route]) -> list[Floats]:
            return [view.track(view.centred(*trace(route, net_earth, step_nm)[:2])) for route in routes]

        self._steered, currents = drawn(self.steered), drawn(self.currents)
        heads = [head for line in currents for head in arrowheads(line, canvas.point, 3)]
        for lines, gid, colour, width, dashes in (
            (self._steered, "dr-track", _STEERED, 1.1, "solid"),
            (drawn(self.estimated), "ep-track", _ESTIMATED, 1.2, palette.COMPARED),
            (currents + heads, "current", _CURRENT, 0.8, "solid"),
            (drawn(self.jumps), "to-fix", palette.FAINT_INK, 0.7, (0, (1, 1.6))),
        ):
            canvas.line(joined(lines), gid, colour, width, palette.Z_LINES, dashes)
            labels.avoid_line(joined(lines))
        on_map = True
        self._symbols = np.empty((0, 2))
        # Where two would collide, the better position keeps its symbol, and of two alike the later.
        for places, gid, colour, marker, size in (
            ([(fix.lat, fix.lon) for fix in self.fixes], "fix", _STEERED, "o", 9),
            ([_ep(position) for position in positions if _differs(position)], "ep", _ESTIMATED, "s", 7.5),
            ([_dr(position) for position in positions], "dr", _STEERED, HALF_CIRCLE, 10),
        ):
            everything, roomy = self._places(labels, places), []
            for place in everything[~np.isnan(everything[:, 0])][::-1][: 4 * _MOST_LABELS]:
                if np.hypot(*(self._symbols - place).T).min(initial=np.inf) > _SYMBOLS_APART * canvas.point:
                    roomy.append(place)
                    self._symbols = np.vstack([self._symbols, place])
            points = np.reshape(roomy[::-1], (-1, 2))
            canvas.symbols(points, gid, colour, marker, size)
            canvas.symbols(everything, "dot", colour, "o", 1.5, colour)
            labels.avoid_symbols(points, size)
            on_map = on_map and not np.isnan(everything).any()
        return on_map

    def _time(self, position: ReckonedPosition) -> str:
        time = position.time
        if isinstance(time, datetime.datetime):
            time = in_zone(time, self.timezone, datetime.timedelta(seconds=30)).time()
        if time is None and position.elapsed_h is not None:
            return "+" + format_duration(datetime.timedelta(hours=position.elapsed_h))
        return "" if time is None else f"{time:%H%M}"

    def labels(self, labels: Labels) -> None:
        def label(position: ReckonedPosition, place: Place, colour: str, weight: str = "normal") -> None:
            at, text = self._places(labels, [place])[0], self._time(position)
            if text and (own := (self._symbols == at).all(axis=1) & unlabelled).any():
                unlabelled[own] = False
                labels.near(at, text, "time-label", 7.5, (8, 13), rivals=self._symbols, colour=colour, weight=weight)

        unlabelled = np.ones(len(self._symbols), bool)
        for fix in self.fixes[:_MOST_LABELS]:
            label(fix, (fix.lat, fix.lon), _STEERED, "bold")
        for leg, line in list(zip(self.reckoning.legs, self._steered, strict=True))[:_MOST_LABELS]:
            way = f"S {leg.speed_kn:.1f}" if leg.speed_kn else format_distance(leg.distance_nm)
            labels.along(line, f"C {format_course(leg.course)}", way, "leg-label")
        for position in self.reckoning.positions[:0:-1][:_MOST_LABELS]:
            label(position, _dr(position), _STEERED)
            if _differs(position):
                label(position, _ep(position), palette.dark(_ESTIMATED))
