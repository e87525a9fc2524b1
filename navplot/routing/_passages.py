"""The canals and straits that a route is said to use, and can be told to avoid."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from navplot import geodata
from navplot._core.arrays import Floats
from navplot._core.messages import quote
from navplot._core.sphere import crossing, unit_vectors
from navplot.errors import InputError


class Passage(NamedTuple):
    """A strait has a `gate`, an arc from shore to shore. A canal has the number of its `way` in the graph."""

    key: str
    name: str
    gate: Floats | None = None
    way: int = 0


@lru_cache
def passages() -> dict[str, Passage]:
    found = [
        Passage(way.key, way.name, way=number)
        for number, way in enumerate(geodata.waterways(), 1)
        if way.kind == "canal"
    ]
    for key, name, points in geodata.table_rows("passages.txt"):
        found.append(Passage(key, name, unit_vectors(*geodata.listed_points(points).T)))
    return {passage.key: passage for passage in found}


def _core(name: str) -> str:
    plain = geodata.folded(name)
    for word in ("straitof", "strait", "canal", "capeof", "cape", "channel", "passage"):
        plain = plain.replace(word, "")
    return {"bosphorus": "bosporus", "oresund": "sound", "drake": "horn"}.get(plain, plain)


def named(names: str | Iterable[str]) -> list[Passage]:
    """By key or by full name. A text may hold several, with commas between."""
    known = {_core(name): passage for passage in passages().values() for name in passage[:2]}
    wanted = [name.strip() for text in ([names] if isinstance(names, str) else names) for name in str(text).split(",")]
    for name in wanted:
        if _core(name) not in known:
            raise InputError(
                f"{quote(name)} is not a passage that can be avoided; choose from {', '.join(sorted(passages()))}"
            )
    return list({(passage := known[_core(name)]).key: passage for name in wanted}.values())


def straits_on(line: Floats) -> list[tuple[int, str]]:
    """The key of each that a line goes through, with the index of its leg. To cross a gate and come back is not to."""
    found = []
    for passage in passages().values():
        if passage.gate is not None and (legs := np.flatnonzero(crossing(line[:-1], line[1:], *passage.gate))).size % 2:
            found.append((int(legs[0]), float(-line[legs[0]] @ passage.gate.sum(axis=0)), passage.key))
    return [(leg, key) for leg, _, key in sorted(found)]
