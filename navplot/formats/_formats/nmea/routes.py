"""Routes in NMEA 0183: a WPL sentence for each waypoint, and RTE sentences that list their names."""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from operator import xor
from typing import IO

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._routes.added_points import as_rhumb, with_added
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.voyage import Route, columns_of

_TOLERANCE_NM = 0.5
# With its $, its checksum and its line end, a sentence has at most 82 characters.
_LONGEST_BODY = 76
_LONGEST_NAME = 20
_Place = tuple[float, float]


@dataclass
class _Listing:
    name: str
    working: bool
    total: int
    line: int
    parts: dict[int, list[str]] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return [name for _, part in sorted(self.parts.items()) for name in part]


class Routes:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        # For each name, its positions in the order that they came, without immediate repeats.
        self._places: dict[str, list[tuple[_Place, int]]] = {}
        self._listings: list[_Listing] = []

    def hear_mark(self, name: str, place: _Place, line: int) -> None:
        known = self._places.setdefault(name, [])
        if not known or known[-1][0] != place:
            known.append((place, line))
        check_count(len(self._places))

    def hear_listing(self, fields: list[str], line: int) -> None:
        total = int(fields[0])
        number = int(fields[1])
        working = fields[2].lower() == "w"
        name = fields[3]
        if not 0 < number <= total:
            raise ValueError
        last = next(
            (found for found in reversed(self._listings[-20:]) if (found.name, found.working) == (name, working)), None
        )
        if last is None or last.total != total or number <= max(last.parts):
            self._listings.append(last := _Listing(name, working, total, line))
        last.parts[number] = [name.strip() for name in fields[4:] if name.strip()]

    def _chosen(self) -> Iterator[_Listing]:
        """Plotters send a route again and again. The last whole one counts, and a working route only if alone."""
        best: dict[str, _Listing] = {}
        for listing in sorted(self._listings, key=lambda found: (len(found.parts) == found.total, not found.working)):
            best[listing.name] = listing
        for listing in self._listings:
            if listing is not (used := best[listing.name]):
                quiet = listing.working or set(listing.names) <= set(used.names)
                self._diagnostics.count("# other version(s) of a route is|are not used", listing.line, quiet=quiet)
        return iter(sorted(best.values(), key=lambda found: found.line))

    def _built(self, listing: _Listing) -> RouteBuilder:
        points = RouteBuilder(is_track=False)
        names = listing.names
        if len(listing.parts) < listing.total:
            lacking = min(set(range(1, len(listing.parts) + 2)) - listing.parts.keys())
            raise InputError(f"it lacks sentence {lacking} of {listing.total}")
        uses = Counter(names)
        seen = Counter[str]()
        for name in names:
            known = self._places.get(name)
            if not known:
                raise InputError(f"it names waypoint {quote(name)}, but no WPL sentence gives its position")
            if len(known) == 1 or uses[name] == 1:
                # A mark that was moved counts as it stood when the route was sent.
                place, line = ([found for found in known if found[1] < listing.line] or known[:1])[-1]
            elif len(known) % uses[name] == 0:  # Short names make two marks alike.
                place, line = known[seen[name] - uses[name]]
            else:
                raise InputError(f"{quote(name)} is the name of several positions, and it is not clear which is meant")
            if len(known) > 1 and not seen[name]:
                reason = (
                    "# name(s) stands|stand for several positions, which are taken in the order that they were sent"
                )
                points.diagnostics.count(reason, line, detail=f"({quote(name)})")
            seen[name] += 1
            points.add(*place, name, line=line)
        points.name = listing.name
        return points

    def finish(self, has_track: bool) -> list[RouteBuilder]:
        routes = []
        faults = []
        for listing in self._chosen():
            try:
                routes.append(self._built(listing))
            except InputError as error:
                faults.append(f"the route {quote(listing.name)} at line {listing.line} is not used: {error}")
        if faults and not routes and not has_track:
            raise InputError(f"{faults[0]}; send or record it again")
        for fault in faults[:5]:
            self._diagnostics.warn(fault)
        named = {name for listing in self._listings for name in listing.names}
        loose = sorted(
            (line, name, place) for name, known in self._places.items() if name not in named for place, line in known
        )
        if loose and (routes or has_track):
            self._diagnostics.count(
                "# waypoint(s) belongs|belong to no route, and is|are not used", loose[0][0], len(loose)
            )
        elif loose:
            routes.append(marks := RouteBuilder(is_track=False, is_loose=True))
            for line, name, place in loose:
                marks.add(*place, name, line=line)
        return [points for points in routes if points]


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return " ".join("".join(" " if char in "$!*,\\^~" or not char.isprintable() else char for char in letters).split())[
        :_LONGEST_NAME
    ].strip()


def _angle(degrees: float, figures: int, letters: str) -> str:
    whole, parts = divmod(round(abs(degrees) * 600_000), 600_000)
    return f"{whole:0{figures}}{parts / 10_000:07.4f},{letters[degrees < 0]}"


def _sentence(body: str) -> bytes:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode()


def write(route: Route, stream: IO[bytes]) -> list[str]:
    """It returns a word on the names that had to be changed."""
    drawn = with_added(route, as_rhumb, _TOLERANCE_NM, "NMEA cannot mark a leg as a great circle")
    given = columns_of(route).names
    title = _plain(route.name)
    changed = title != route.name
    places = dict[str, str]()
    parts = [list[str]()]
    room = _LONGEST_BODY - len(f"GPRTE,{len(drawn.lat)},{len(drawn.lat)},c,{title}")
    for number, (lat, lon, index) in enumerate(zip(*(column.tolist() for column in drawn), strict=True), 1):
        place = f"{_angle(lat, 2, 'NS')},{_angle(lon, 3, 'EW')}"
        name = _plain(given.get(index, "")) or f"WP{number}"
        while places.get(name, place) != place:  # A route finds its marks by name alone.
            name = f"{name[: _LONGEST_NAME - len(str(number)) - 1]} {number}"
            number += 1
        changed |= name != given.get(index, name)
        if name not in places:
            stream.write(_sentence(f"GPWPL,{place},{name}"))
        places[name] = place
        if len(",".join(["", *parts[-1], name])) > room:
            parts.append([])
        parts[-1].append(name)
    for number, names in enumerate(parts, 1):
        stream.write(_sentence(f"GPRTE,{len(parts)},{number},c,{title},{','.join(names)}"))
    return ["the spelling of some names"] * changed
