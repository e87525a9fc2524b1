"""Marks along a voyage's line: arrows for its direction, and the times of a recorded track."""

import datetime

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_moment
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.notation import in_zone

_ARROWS_APART = 150
_HEAD = np.array([3.6, -3 + 2.7j, -1.4, -3 - 2.7j, 3.6])
_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 7200, 14400, 43200, 129600, 525960)
_MOST_TIMES = 14


def _run(line: Floats, point: float) -> Floats:
    return np.append(0, np.cumsum(np.nan_to_num(np.hypot(*np.diff(line, axis=0).T)))) / point


def draw_arrows(labels: Labels, line: Floats, waypoints: Floats, colour: str) -> None:
    """Evenly along it, but only where it runs straight and no waypoint is near."""
    point, heads = labels.canvas.point, list[Floats]()
    if len(line) < 2 or (run := _run(line, point))[-1] < 30:
        return
    path = line @ [1, 1j]
    count = int(np.clip(run[-1] // _ARROWS_APART, 1, 25))
    for middle in (np.arange(count) + 0.5) / count * run[-1]:
        for shift in (0, 12, -12, 25, -25, 40, -40):
            behind, here, ahead = np.interp(middle + shift + np.array([-6, 0, 6]), run, path)
            others = [*(waypoints[~np.isnan(waypoints[:, 0])] @ [1, 1j]), *(head[0] for head in heads)]
            if (
                11.5 * point < abs(ahead - behind) < 12.1 * point
                and abs(np.array(others) - here).min(initial=np.inf) > 11 * point
            ):
                heads.append(here + _HEAD * (ahead - behind) / 12)
                break
    if heads:
        rings = [np.column_stack([head.real, head.imag]) for head in heads]
        labels.canvas.fill([(ring, False) for ring in rings], "arrows", colour, palette.Z_SYMBOLS - 0.5)
        labels.avoid_symbols(np.array([ring[2] for ring in rings]), 5)


def draw_times(
    labels: Labels,
    places: Floats,
    time_s: Floats,
    gaps: Floats,
    dated: bool,
    zone: str | datetime.tzinfo | None,
    colour: str,
) -> None:
    """At round times of the zone. `places` are the track's positions on the map."""
    timed = np.flatnonzero(~np.isnan(time_s))
    if timed.size < 2 or (np.diff(times := time_s[timed]) < 0).any():
        return
    most = float(np.clip(_run(places, labels.canvas.point)[-1] / 55, 2, _MOST_TIMES))
    step_s = 60 * next((step for step in _MINUTES if (times[-1] - times[0]) / 60 / step <= most), _MINUTES[-1])

    def local(seconds: float) -> datetime.datetime:
        moment = to_moment(seconds)
        assert moment
        return in_zone(moment, zone, datetime.timedelta(seconds=30)) if dated else moment

    east_s = (local(times[0]).utcoffset() or datetime.timedelta()).total_seconds()
    ticks = (np.arange((times[0] + east_s) // step_s + 1, (times[-1] + east_s) / step_s) * step_s - east_s)[
        : 2 * _MOST_TIMES
    ]
    shown, day = [places[0], places[-1]], None
    for tick in ticks.tolist():
        after = np.searchsorted(times, tick)
        ends = places[timed[[after - 1, after]]]
        place = ends[0] + (ends[1] - ends[0]) * (tick - times[after - 1]) / (times[after] - times[after - 1])
        # Across a gap, or the edge of the map, the position is not known.
        if gaps[timed[after]] or np.isnan(place).any() or np.hypot(*(ends[1] - ends[0])) > 300 * labels.canvas.point:
            continue
        if np.nanmin(np.hypot(*(np.array(shown) - place).T), initial=np.inf) < 18 * labels.canvas.point:
            continue
        moment = local(tick)
        date = f"{moment.day} {moment:%b}" * (dated and moment.date() != day) + f" {moment.year}" * (step_s > 3e6)
        text = f"{date} {f'{moment:%H%M}' * (step_s < 86400 or not dated)}".strip()
        if labels.near(place, text, "time-label", 6.3, (4, 8), colour=palette.dark(colour)):
            labels.canvas.symbols(place[None], "time-mark", colour, "o", 2.6, colour)
            shown.append(place)
            day = moment.date()
