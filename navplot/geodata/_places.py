"""Ports, coastal towns, capes, straits, islands and seas, by name or by nearness."""

import difflib
import gzip
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from navplot._core.angles import short_way
from navplot._core.arrays import Floats
from navplot._core.messages import quote
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.errors import InputError
from navplot.geodata._files import DATA
from navplot.notation import parse_position

_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h"})
_SHORT = {
    "saint": "st",
    "sankt": "st",
    "sint": "st",
    "sainte": "ste",
    "mount": "mt",
    "straits": "strait",
    "harbor": "harbour",
}
# A rank is about the logarithm of how many people know the place by that name.
_LIKE_RANK = 0.75
_ONLY_ANOTHER_NAME = 1.5
_SAME_PLACE_NM = 12


@dataclass(frozen=True)
class Place:
    """`kind` is port, town, cape, island, rock, strait, canal, bay or sea. A sea may have no `country`.

    `region` is a state or province, where one is known. `locode` is the UN/LOCODE, like NLRTM, or None.
    """

    name: str
    country: str
    kind: str
    locode: str | None
    lat: float
    lon: float
    region: str = ""

    def __str__(self) -> str:
        return ", ".join(dict.fromkeys(filter(None, (self.name, self.region, self.country))))


class UnknownPlaceError(InputError):
    """No place has that name."""


class _Gazetteer(NamedTuple):
    """`names` and `others` have a line for each row, with its folded names between bars."""

    rows: list[str]
    names: str
    others: str
    # From each country's or region's name to all that it is called.
    lands: dict[str, list[str]]


def folded(text: str) -> str:
    """A name as it is compared: without case, accents, stops or spaces."""
    plain = unicodedata.normalize("NFKD", text.casefold()).translate(_LETTERS)
    words = re.findall(r"[^\W_]+", "".join(char for char in plain if not unicodedata.combining(char)))
    return "".join(_SHORT.get(word, word) for word in words[words[:1] == ["the"] :])


@lru_cache
def _gazetteer() -> _Gazetteer:
    rows, names, others, lands = gzip.decompress((DATA / "places.txt.gz").read_bytes()).decode().split("\f")
    return _Gazetteer(
        rows.split("\n"), names, others, {line.split("|")[0]: line.split("|")[1:] for line in lands.split("\n")}
    )


def _entry(row: int) -> tuple[Place, float, int]:
    """With its rank, and its size as a harbour from 0 to 4."""
    name, region, country, kind, locode, lat, lon, rank, size = _gazetteer().rows[row].split("|")
    return Place(name, country, kind, locode or None, float(lat), float(lon), region), float(rank), int(size)


@lru_cache
def _columns() -> Floats:
    return np.loadtxt(_gazetteer().rows, delimiter="|", usecols=(5, 6, 7), comments=None).T


@lru_cache
def _vectors() -> Floats:
    return unit_vectors(*_columns()[:2])


def _rows_with(lines: str, text: str) -> Iterator[int]:
    row = at = 0
    for match in re.finditer(re.escape(text), lines):
        row, at = row + lines.count("\n", at, match.start()), match.start()
        yield row


def _lies_in(place: Place, land: str) -> bool:
    return any(folded(land) in _gazetteer().lands.get(name, ()) for name in (place.country, place.region))


class _Match(NamedTuple):
    place: Place
    rank: float
    size: int


def _matches(name: str, lands: list[str], pattern: str = "|{}|") -> list[_Match]:
    found: dict[int, _Match] = {}
    for lines, handicap in ((_gazetteer().others, _ONLY_ANOTHER_NAME), (_gazetteer().names, 0)):
        for row in _rows_with(lines, pattern.format(key)) if (key := folded(name)) else ():
            place, rank, size = _entry(row)
            if all(_lies_in(place, land) for land in lands):
                found[row] = _Match(place, rank - handicap, 0 if handicap else size)
    return sorted(found.values(), key=lambda match: -match.rank)


def _readings(text: str) -> Iterator[tuple[str, list[str]]]:
    """The ways to take it as a name, and lands that the place lies in."""
    yield text, []
    name, *lands = filter(folded, re.split(r"[,;()]", text)) if folded(text) else [text]
    if lands:
        yield name, lands
    words = name.split()
    yield from ((" ".join(words[:cut]), [" ".join(words[cut:]), *lands]) for cut in range(len(words) - 1, 0, -1))
    yield re.sub(r"(?i)^(port|city|island) of |\s(port|harbou?r|island)$", "", name.strip()), lands


def _exact(text: str) -> list[_Match]:
    return next(filter(None, (_matches(*reading) for reading in _readings(text[:200]))), [])


def _near_misses(text: str) -> list[Place]:
    """Those with that name in another land, or with a name that is spelled nearly so."""
    name = text[:200].split(",")[0]
    if found := _matches(name, []):
        return [match.place for match in found]
    key = folded(name)
    keys = {own for own in _gazetteer().names.split("|") if abs(len(own) - len(key)) < 3}
    scored = (
        (difflib.SequenceMatcher(None, key, close).ratio() + match.rank / 50, match.place)
        for close in difflib.get_close_matches(key, keys, 8, 0.78)
        for match in _matches(close, [])[:2]
    )
    return list(dict.fromkeys(place for _, place in sorted(scored, key=lambda pair: (-pair[0], str(pair[1])))))


def search(text: str, *, limit: int = 10) -> tuple[Place, ...]:
    """The places of that name, best first; then those whose name holds it; or else those that are spelled nearly so."""
    name, *lands = text[:200].split(",")
    parts = (
        _matches(name, lands, "|{}") + _matches(name, lands, "{}") * (len(folded(name)) > 3)
        if len(folded(name)) > 1
        else []
    )
    found = [match.place for match in _exact(text) + parts] or _near_misses(text)
    return tuple(dict.fromkeys(found))[: max(limit, 0)]


def _miles(lat: Any, lon: Any, other_lat: float, other_lon: float) -> Any:
    return arc_nm(unit_vectors(lat, lon), unit_vectors(other_lat, other_lon))


def _is_rival(best: _Match, other: _Match) -> bool:
    if _miles(best.place.lat, best.place.lon, other.place.lat, other.place.lon) < _SAME_PLACE_NM:
        return False
    # To a navigator two big harbours are alike, unless one town is very much the greater.
    return best.rank - other.rank < (1.5 if min(best.size, other.size) > 2 else _LIKE_RANK)


@lru_cache(maxsize=4096)
def find(text: str) -> Place:
    """The one place that is meant by a name, another name for it, a UN/LOCODE, or the likes of "Portland, Maine".

    Places of like rank are listed in an `InputError`, and so are near misses.

    >>> place = find("Genova")
    >>> place.name, place.country, place.locode
    ('Genoa', 'Italy', 'ITGOA')
    """
    if not (found := _exact(text)):
        close = " or ".join(quote(place) for place in _near_misses(text)[:3])
        hint = f"did you mean {close}?" if close else "navplot places searches by part of a name"
        raise UnknownPlaceError(f"no place is called {quote(text)}; {hint}")
    if rivals := [match.place for match in found[1:] if _is_rival(found[0], match)]:
        places = [found[0].place, *rivals[:7]]
        alike = len(set(map(str, places))) < len(places)
        names = "; ".join(
            f"{place} ({place.locode or f'{place.lat:.2f},{place.lon:.2f}' if alike else place.kind})"
            for place in places
        )
        raise InputError(f"{quote(text)} may be {names}. Add the country or region after a comma, or give a position")
    return found[0].place


def near(lat: float, lon: float, *, limit: int = 10) -> tuple[Place, ...]:
    """The nearest places, nearest first."""
    if not (abs(lat) <= 90 and np.isfinite(lon)):
        raise InputError(f"{lat}, {lon} is not a position")
    closeness, count = _vectors() @ unit_vectors(lat, lon), min(max(limit, 0), len(_vectors()) - 1)
    nearest = np.sort(np.argpartition(-closeness, count)[:count])
    return tuple(_entry(row)[0] for row in nearest[np.argsort(-closeness[nearest], kind="stable")])


def places_within(south: float, west: float, north: float, east: float, most: int) -> list[tuple[Place, float]]:
    """Those of highest rank in an area, with their ranks."""
    lat, lon, rank = _columns()
    inside = np.flatnonzero(
        (lat >= south) & (lat <= north) & (abs(short_way((west + east) / 2, lon)) <= (east - west) / 2)
    )
    return [_entry(row)[:2] for row in inside[np.argsort(-rank[inside], kind="stable")[:most]]]


def place_or_position(text: str) -> Place | tuple[float, float]:
    """A position comes first. Only a text with a word in it is looked up, so a plain one costs nothing."""
    try:
        return parse_position(text)
    except InputError:
        is_code = re.fullmatch(r"(?i)[A-Z]{2} ?[A-Z][A-Z2-9]{2}", str(text).strip())
        if not isinstance(text, str) or (not is_code and (re.search("[0-9]", text) or not folded(text))):
            raise
    return find(text)
