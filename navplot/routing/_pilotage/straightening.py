"""Making a path of many small steps into a few legs that cost no more."""

from collections.abc import Callable

import numpy as np

from navplot._core.arrays import Floats

# Gives what each straight leg costs, from its start and its end; infinity if it is not safe.
Costs = Callable[[Floats, Floats], Floats]

# A turn may be left out together with up to so many that follow it.
_MOST_SKIPPED = 6
# Each turn is tried at so many places round it, at these shares of its shorter leg, one after another.
_DIRECTIONS = np.exp(2j * np.pi * np.arange(6) / 6)
_NUDGES = (0.3, 0.12, 0.05, 0.02)
# Each round tries other directions than the last, which are turned by this.
_TWIST = np.exp(1j * np.pi / 6)
# Two turns are made into one only if that lies no farther from them than so many times the leg between them.
_FARTHEST_MEETING = 3
# What a step of the path is taken to cost if rounding has put it just outside the water.
_DEAR = 1e3


def _steps(line: Floats, costs: Costs) -> Floats:
    """Return what each leg of a line costs as it stands."""
    own = costs(line[:-1], line[1:])
    return np.where(np.isinf(own), _DEAR * np.hypot(*np.diff(line, axis=0).T), own)


def _farthest_from_chord(line: Floats, first: int, last: int) -> int:
    """Return the index of the point between two others that lies farthest out of the way."""
    between = line[first + 1 : last]
    return first + 1 + int(np.argmax(np.hypot(*(between - line[first]).T) + np.hypot(*(between - line[last]).T)))


def with_chords(line: Floats, costs: Costs) -> Floats:
    """Return a line with each stretch replaced by its chord if that is no dearer, or else halved and tried again."""
    so_far = np.append(0, np.cumsum(_steps(line, costs)))
    is_kept = np.zeros(len(line), bool)
    is_kept[[0, -1]] = True
    stretches = [(0, len(line) - 1)] if len(line) > 2 else []
    while stretches:
        firsts, lasts = np.transpose(stretches)
        is_dearer = costs(line[firsts], line[lasts]) > so_far[lasts] - so_far[firsts]
        stretches = []
        for first, last in zip(firsts[is_dearer].tolist(), lasts[is_dearer].tolist(), strict=True):
            middle = _farthest_from_chord(line, first, last)
            is_kept[middle] = True
            stretches += [(start, end) for start, end in ((first, middle), (middle, last)) if end - start > 1]
    return line[is_kept]


def with_fewer_turns(line: Floats, costs: Costs, turn_cost: float) -> Floats:
    """Return the cheapest line through some of the points of this one, when each turn has a cost too."""
    count = len(line)
    pairs = [(first, last) for last in range(count) for first in range(max(last - 1 - _MOST_SKIPPED, 0), last - 1)]
    if not pairs:
        return line
    firsts, lasts = np.transpose(pairs)
    legs = [*zip(lasts.tolist(), firsts.tolist(), costs(line[firsts], line[lasts]).tolist(), strict=True)]
    legs += [(first + 1, first, cost) for first, cost in enumerate(_steps(line, costs).tolist())]
    cheapest = [0.0] + [np.inf] * (count - 1)
    before = [0] * count
    for last, first, cost in sorted(legs):
        if cheapest[first] + cost + turn_cost < cheapest[last]:
            cheapest[last] = cheapest[first] + cost + turn_cost
            before[last] = first
    kept = [count - 1]
    while kept[-1]:
        kept.append(before[kept[-1]])
    return line[kept[::-1]]


def _nudged(line: Floats, costs: Costs, offsets: Floats) -> Floats:
    """Return a line with each turn moved by whichever of the `offsets` is best, in shares of its shorter leg."""
    line = line.copy()
    # Every other turn is moved at once, since those share no leg.
    for turns in (np.arange(1, len(line) - 1, 2), np.arange(2, len(line) - 1, 2)):
        lengths = np.hypot(*np.diff(line, axis=0).T)
        moves = np.minimum(lengths[turns - 1], lengths[turns])[:, None] * np.append(0, offsets)
        tried = line[turns, None] + np.stack([moves.real, moves.imag], axis=2)
        before, after = (np.repeat(line[turns + side], moves.shape[1], axis=0) for side in (-1, 1))
        places = tried.reshape(-1, 2)
        totals = costs(np.vstack([before, places]), np.vstack([places, after])).reshape(2, *moves.shape).sum(axis=0)
        line[turns] = tried[np.arange(len(turns)), totals.argmin(axis=1)]
    return line


def _with_turns_merged(line: Floats, costs: Costs, turn_cost: float) -> Floats:
    """Return a line in which two turns in a row become one, where the legs before and after them meet, if that pays."""
    if len(line) < 4:
        return line
    places = line @ (1, 1j)
    before, one, other, after = places[:-3], places[1:-2], places[2:-1], places[3:]
    arriving = one - before
    leaving = after - other
    across = (arriving.conj() * leaving).imag
    meeting = one + arriving * ((other - one).conj() * leaving).imag / np.where(across, across, np.inf)
    meeting = np.where(abs(meeting - one) < _FARTHEST_MEETING * abs(other - one), meeting, (one + other) / 2)
    merged = np.column_stack([meeting.real, meeting.imag])
    steps = _steps(line, costs)
    savings = steps[:-2] + steps[1:-1] + steps[2:] + turn_cost - costs(line[:-3], merged) - costs(merged, line[3:])

    line = line.copy()
    is_kept = np.ones(len(line), bool)
    is_touched = np.zeros(len(line), bool)
    for first in np.argsort(-savings)[: np.count_nonzero(savings > 0)]:
        if not is_touched[first : first + 4].any():
            line[first + 1] = merged[first]
            is_kept[first + 2] = False
            is_touched[first + 1 : first + 3] = True
    return line[is_kept]


def straightened(line: Floats, costs: Costs, turn_cost: float) -> Floats:
    """Return a line of chords as a few legs between the same ends. A turn is kept only if it saves `turn_cost`."""
    line = with_fewer_turns(line, costs, turn_cost / 2)
    for round_, share in enumerate(_NUDGES):
        line = _nudged(line, costs, share * _DIRECTIONS * _TWIST**round_)
        line = _with_turns_merged(line, costs, turn_cost)
        if round_ % 2:
            line = with_fewer_turns(line, costs, turn_cost)
    return line
