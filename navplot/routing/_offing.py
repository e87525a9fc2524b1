"""Standing a path off the land: out to the offing, or to mid-channel where there is less room."""

import math

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.sphere import NM_PER_RADIAN, along, arc_nm, cross, normalised
from navplot.routing._shore import clearance_nm

# The path is taken farther out than is asked, which leaves the legs room to be few.
_SPARE = 1.45
_LEAST_STEP_NM = 0.04
# Points lie this share of their clearance apart, and move by no more than the last. Then the path stays afloat.
_SPACING, _MOVES = 0.6, np.array([-0.5, -0.2, 0.2, 0.5])


def _sounded(line: Floats, most_nm: float) -> tuple[Floats, Floats]:
    """With more points wherever the shore may come near between two; and the clearance of each."""
    room = clearance_nm(line, most_nm)
    while (
        long := np.flatnonzero(
            arc_nm(line[:-1], line[1:]) > np.maximum(np.minimum(room[:-1], room[1:]), _LEAST_STEP_NM)
        )
    ).size:
        middles = normalised(line[long] + line[long + 1])
        bound = np.minimum(np.minimum(room[long], room[long + 1]) + arc_nm(middles, line[long]), most_nm)
        line, room = np.insert(line, long + 1, middles, axis=0), np.insert(room, long + 1, clearance_nm(middles, bound))
    return line, room


def _respaced(line: Floats, room: Floats) -> tuple[Floats, Floats]:
    steps = np.maximum(_SPACING * np.minimum(room[:-1], room[1:]), _LEAST_STEP_NM)
    run = np.append(0, np.cumsum(arc_nm(line[:-1], line[1:]) / steps + 1e-9))
    at = np.interp(np.linspace(0, run[-1], math.ceil(run[-1]) + 1), run, np.arange(len(line)))
    leg = np.minimum(at.astype(int), len(line) - 2)
    return along(line[leg], line[leg + 1], at - leg), np.interp(at, np.arange(len(line)), room)


def stood_off(line: Floats, offing_nm: float) -> Floats:
    """Its ends stay. Near them the offing is gained only gradually."""
    wanted_nm = _SPARE * offing_nm
    line, room = _sounded(line, max(wanted_nm, 12))
    for _ in range(6 + int(math.log(max(offing_nm / 3, 1), 1.4))):
        line, room = _respaced(line, room)
        aim = np.minimum(wanted_nm, 0.9 * np.minimum(arc_nm(line, line[0]), arc_nm(line, line[-1])))
        if not (close := 1 + np.flatnonzero(room[1:-1] < 1.3 * aim[1:-1])).size:
            break
        room[close] = clearance_nm(line[close], 1.5 * room[close])
        if not (close := close[room[close] < 0.97 * aim[close]]).size:
            break
        abeam = normalised(cross(line[close], line[close + 1] - line[close - 1]))
        reach = np.minimum(room[close], 2.2 * (aim - room)[close])[:, None] * _MOVES / NM_PER_RADIAN
        trials = normalised(line[close, None] + abeam[:, None] * reach[:, :, None])
        found = clearance_nm(trials.reshape(-1, 3), np.repeat(1.5 * room[close], len(_MOVES))).reshape(reach.shape)
        best = np.arange(len(close)), found.argmax(axis=1)
        better = found[best] > room[close]
        line[close[better]], room[close[better]] = trials[best][better], found[best][better]
    return line
