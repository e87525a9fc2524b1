"""From a path of many points to a few long legs."""

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.sphere import arc_nm, cross, divided, normalised
from navplot.routing._obstacles import Obstacles

_PULLS = 4
_PIECES = 16
# To spare waypoints, a route may grow by this share of its length.
_FOR_FEWER = 0.005


def _length_nm(line: Floats) -> float:
    return float(arc_nm(line[:-1], line[1:]).sum())


def _farthest(line: Floats, start: int, obstacles: Obstacles) -> int:
    """A point that can be reached directly. It looks past one failure, since an islet hides only a little."""
    reached, blocked, stride, failures = start + 1, len(line), 2, 0
    while reached < len(line) - 1 and failures < 2:
        trial = min(start + stride, len(line) - 1)
        if obstacles.is_clear(line[start], line[trial]):
            reached, blocked, failures = trial, len(line), 0
        else:
            blocked, failures = min(blocked, trial), failures + 1 + (trial == len(line) - 1)
        stride *= 2
    while blocked - reached > 1:
        trial = (reached + blocked) // 2
        reached, blocked = (trial, blocked) if obstacles.is_clear(line[start], line[trial]) else (reached, trial)
    return reached


def _pulled(line: Floats, obstacles: Obstacles) -> Floats:
    kept = [0]
    while kept[-1] < len(line) - 1:
        kept.append(_farthest(line, kept[-1], obstacles))
    return line[kept]


def _one_corner(four: Floats) -> list[Floats]:
    """What might stand for the two in the middle: where the outer legs meet, or a point between."""
    meeting = normalised(cross(cross(four[0], four[1]), cross(four[2], four[3])))
    meeting *= np.sign(meeting @ four[1])
    return [four[1], four[2], normalised(four[1] + four[2]), *[meeting] * bool(meeting.any())]


def _with_fewer(line: Floats, obstacles: Obstacles) -> Floats:
    """Two waypoints become one, the cheapest first."""
    spare_nm, refused = max(_FOR_FEWER * _length_nm(line), 0.5), set()
    while True:
        options = [
            (_length_nm(np.array([four[0], corner, four[3]])) - _length_nm(four), at, corner, key)
            for at, four in enumerate(line[first : first + 4] for first in range(len(line) - 3))
            for corner in _one_corner(four)
            if (key := four[::3].tobytes() + corner.tobytes()) not in refused
        ]
        for cost_nm, at, corner, key in sorted(options, key=lambda option: option[0]):
            if cost_nm > spare_nm / 2:
                return line
            if obstacles.is_clear(line[at], corner) and obstacles.is_clear(corner, line[at + 3]):
                line, spare_nm = np.vstack([line[: at + 1], corner, line[at + 3 :]]), spare_nm - max(cost_nm, 0)
                break
            refused.add(key)
        else:
            return line


def taut(obstacles: Obstacles) -> Floats:
    """The waypoints of a short way along the obstacles' path. It is pulled from each end in turn."""
    line = obstacles.path
    if obstacles.is_clear(line[0], line[-1]):
        return line[[0, -1]]
    for turn in range(_PULLS):
        line = divided(line, arc_nm(line[:-1], line[1:]) / _PIECES + 1e-6)[0] if turn else line
        line = _pulled(line, obstacles)[::-1]
    return _with_fewer(line, obstacles)
