"""Marks along a voyage's line: arrows for its direction, and the times of a recorded track."""

import datetime

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot._core.instants import DAY_S, known_moment
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import as_complex, as_points, step_lengths
from navplot.notation import Zone, in_zone

# Lengths are in points. An arrow's head is drawn as x + iy, pointing along x.
_HEAD = np.array([3.6, -3 + 2.7j, -1.4, -3 - 2.7j, 3.6])
_ARROWS_APART = 150
_MOST_ARROWS = 25
_SHORTEST_LINE = 30
# An arrow needs a straight stretch of this length, and this much room from a waypoint or another arrow.
_STRAIGHT = 12
_CLEARANCE = 11
# How far along the line an arrow may move to find that.
_SHIFTS = (0, 12, -12, 25, -25, 40, -40)

# The round intervals between a track's times, in minutes: from one minute to a year.
_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 7200, 14400, 43200, 129600, 525960)
_MOST_TIMES = 14
_TIMES_APART = 55
_CLOSEST_TIMES = 18
# A step this long between two positions goes off one edge of the map and comes in at the other.
_LONGEST_STEP = 300


def _run(line: Floats, point: float) -> Floats:
    """Return how many points along a line each of its places lies."""
    return np.append(0, np.cumsum(step_lengths(line))) / point


def draw_arrows(labels: Labels, line: Floats, waypoints: Floats, colour: str) -> None:
    """Draw arrows evenly along a line, but only where it runs straight and no waypoint is near."""
    point = labels.canvas.point
    run = _run(line, point)
    if run[-1] < _SHORTEST_LINE:
        return
    path = as_complex(line)
    obstacles = list(as_complex(waypoints[~np.isnan(waypoints[:, 0])]))
    heads = []
    count = int(np.clip(run[-1] // _ARROWS_APART, 1, _MOST_ARROWS))
    for middle in (np.arange(count) + 0.5) / count * run[-1]:
        for shift in _SHIFTS:
            behind, here, ahead = np.interp(middle + shift + np.array([-0.5, 0, 0.5]) * _STRAIGHT, run, path)
            # The chord is shorter round a bend, and longer across a break.
            is_straight = _STRAIGHT - 0.5 < abs(ahead - behind) / point < _STRAIGHT + 0.1
            if is_straight and abs(np.array(obstacles) - here).min(initial=np.inf) > _CLEARANCE * point:
                head = here + _HEAD * (ahead - behind) / _STRAIGHT
                heads.append(as_points(head))
                obstacles.append(head[0])
                break
    if heads:
        labels.canvas.fill([(head, False) for head in heads], "arrows", colour, palette.Z_ARROWS)
        labels.avoid_symbols(np.array([head[2] for head in heads]), size=5)


def _round_times(first_s: float, last_s: float, step_s: int, offset: datetime.timedelta | None) -> list[float]:
    """Return the multiples of a step between two times, on clocks that are `offset` ahead of UTC."""
    ahead_s = offset.total_seconds() if offset else 0
    steps = np.arange((first_s + ahead_s) // step_s + 1, (last_s + ahead_s) / step_s)
    return (steps * step_s - ahead_s)[: 2 * _MOST_TIMES].tolist()


def _time_text(moment: datetime.datetime, step_s: int, dated: bool, last_day: datetime.date | None) -> str:
    """Return a time's label, with its day if that has changed, and no finer or coarser than the step needs."""
    parts = []
    if dated and moment.date() != last_day:
        parts.append(f"{moment.day} {moment:%b}")
    if step_s > 31 * DAY_S:  # Longer than a month.
        parts.append(str(moment.year))
    if step_s < DAY_S or not dated:
        parts.append(f"{moment:%H%M}")
    return " ".join(parts)


def draw_times(
    labels: Labels, places: Floats, time_s: Floats, gaps: Bools, dated: bool, zone: Zone, colour: str
) -> None:
    """Mark a track at round times of the zone. `places` are its positions on the map, and `gaps` its unsailed legs."""
    timed = np.flatnonzero(~np.isnan(time_s))
    times = time_s[timed]
    if timed.size < 2 or (np.diff(times) < 0).any():
        return
    point = labels.canvas.point
    most = float(np.clip(_run(places, point)[-1] / _TIMES_APART, 2, _MOST_TIMES))
    step_s = 60 * next((step for step in _MINUTES if (times[-1] - times[0]) / 60 / step <= most), _MINUTES[-1])

    def on_the_clocks(seconds: float) -> datetime.datetime:
        if dated:
            return in_zone(known_moment(seconds), zone, rounding=datetime.timedelta(seconds=30))
        return known_moment(seconds)

    shown = [places[0], places[-1]]
    last_day = None
    for tick in _round_times(times[0], times[-1], step_s, on_the_clocks(times[0]).utcoffset()):
        after = np.searchsorted(times, tick)
        start, end = places[timed[[after - 1, after]]]
        place = start + (end - start) * (tick - times[after - 1]) / (times[after] - times[after - 1])
        # Across a gap, or the edge of the map, the position is not known.
        if gaps[timed[after]] or np.isnan(place).any() or np.hypot(*(end - start)) > _LONGEST_STEP * point:
            continue
        if np.nanmin(np.hypot(*(np.array(shown) - place).T), initial=np.inf) < _CLOSEST_TIMES * point:
            continue
        moment = on_the_clocks(tick)
        text = _time_text(moment, step_s, dated, last_day)
        if labels.near(place, text, "time-label", size=6.3, gaps=(4, 8), colour=palette.dark(colour)):
            labels.canvas.symbols(place[None], "time-mark", colour, "o", size=2.6, face=colour)
            shown.append(place)
            last_day = moment.date()
