"""A part of a way by sea that is all of one kind."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats

# What a stretch may follow, beside the graph's groups of edges: water in which it is free to be shortened, or a
# straight line between a position and the water.
OPEN_WATER = ("open water", "")
OVERLAND = ("overland", "")
# Legs that were laid on a user's charts.
ON_CHARTS = ("on charts", "")


class Stretch(NamedTuple):
    """A `line` of unit vectors that is afloat, the `room_nm` of each of its points, and the `track` that it follows.

    If it `ends_at_a_mark`, the route must go through its last point, even between two stretches of open water.
    """

    line: Floats
    room_nm: Floats
    track: tuple[str, str]
    ends_at_a_mark: bool = False

    def reversed(self) -> "Stretch":
        return Stretch(self.line[::-1], self.room_nm[::-1], self.track)


def merged(stretches: Iterable[Stretch]) -> list[Stretch]:
    """Return stretches that follow one another, with neighbours of one track made into one."""
    kept: list[Stretch] = []
    for stretch in stretches:
        if kept and kept[-1].track == stretch.track and not kept[-1].ends_at_a_mark:
            before = kept.pop()
            line = np.vstack([before.line, stretch.line[1:]])
            kept.append(stretch._replace(line=line, room_nm=np.append(before.room_nm, stretch.room_nm[1:])))
        else:
            kept.append(stretch)
    return kept
