"""Keeping things apart on the map, first come first served."""

import itertools
import math
from collections import defaultdict

from navplot._core.arrays import Floats


class Spacing:
    """The places that are taken. None asks for more room than `most`."""

    def __init__(self, most: float) -> None:
        self._most = most
        self._by_square: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)

    def _square(self, x: float, y: float) -> tuple[int, int]:
        return math.floor(x / self._most), math.floor(y / self._most)

    def is_free(self, place: Floats, room: float) -> bool:
        """Return whether no place that is taken lies within that distance."""
        x, y = map(float, place)
        column, row = self._square(x, y)
        squares = itertools.product(range(column - 1, column + 2), range(row - 1, row + 2))
        return all(math.dist((x, y), other) >= room for square in squares for other in self._by_square.get(square, ()))

    def take(self, place: Floats) -> None:
        x, y = map(float, place)
        self._by_square[self._square(x, y)].append((x, y))

    def claim(self, place: Floats, room: float) -> bool:
        """Take a place if it is free, and return whether it was."""
        is_free = self.is_free(place, room)
        if is_free:
            self.take(place)
        return is_free
