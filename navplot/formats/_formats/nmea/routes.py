"""Routes in NMEA 0183: a WPL sentence for each waypoint, and RTE sentences that list their names."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import reduce
from operator import xor
from typing import IO

from navplot._core.diagnostics import Diagnostics
from navplot._core.limits import check_count
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._routes.added_points import as_rhumb, with_added
from navplot.formats._routes.builder import RouteBuilder
from navplot.voyage import Route, columns_of

# As for GPX, since a plotter holds only a few hundred points in a route.
_TOLERANCE_NM = 0.5
# The parts of one route's listing may have so many other listings between them.
_MOST_INTERLEAVED = 20
# With its $, its checksum and its line end, a sentence has at most 82 characters.
_LONGEST_BODY = 76
_LONGEST_NAME = 20
_Place = tuple[float, float]
# More warnings of broken routes would bury the rest.
_MOST_FAULTS_TOLD = 5


@dataclass
class _Listing:
    """One sending of a route: the names in each of its `parts`, which are RTE sentences, out of a `total`.

    A `working` route has only the waypoints that are still ahead.
    """

    name: str
    working: bool
    total: int
    line: int
    parts: dict[int, list[str]] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return [name for _, part in sorted(self.parts.items()) for name in part]


class Routes:
    """Gathers a log's waypoints and listings, and at the end makes routes of them."""

    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        # For each name, its positions in the order that they came, without immediate repeats.
        self._places: dict[str, list[tuple[_Place, int]]] = {}
        self._listings: list[_Listing] = []

    def hear_mark(self, name: str, place: _Place, line: int) -> None:
        """Take one WPL sentence."""
        known = self._places.setdefault(name, [])
        if not known or known[-1][0] != place:
            known.append((place, line))
        check_count(len(self._places))

    def hear_listing(self, fields: list[str], line: int) -> None:
        """Take one RTE sentence. A damaged one raises `ValueError` or `IndexError`."""
        total = int(fields[0])
        number = int(fields[1])
        working = fields[2].lower() == "w"
        name = fields[3]
        if not 0 < number <= total:
            raise ValueError
        recent = reversed(self._listings[-_MOST_INTERLEAVED:])
        listing = next((listing for listing in recent if (listing.name, listing.working) == (name, working)), None)
        if listing is None or listing.total != total or number <= max(listing.parts):
            listing = _Listing(name, working, total, line)
            self._listings.append(listing)
        listing.parts[number] = [name.strip() for name in fields[4:] if name.strip()]

    def _chosen(self) -> list[_Listing]:
        """Return one listing of each route: the last whole one, and a working route only if there is no other."""
        worst_first = sorted(
            self._listings, key=lambda listing: (len(listing.parts) == listing.total, not listing.working)
        )
        best = {listing.name: listing for listing in worst_first}
        for listing in self._listings:
            used = best[listing.name]
            if listing is not used:
                quiet = listing.working or set(listing.names) <= set(used.names)
                self._diagnostics.count("# other version(s) of a route is|are not used", listing.line, quiet=quiet)
        return sorted(best.values(), key=lambda listing: listing.line)

    def _built(self, listing: _Listing) -> RouteBuilder:
        """Return the route of a listing, or raise an error that says why it cannot be made."""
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
                sent_before = [(place, line) for place, line in known if line < listing.line]
                place, line = sent_before[-1] if sent_before else known[0]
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
        """Return the routes. The waypoints of none are a route only if the log has nothing else."""
        routes = []
        faults = []
        for listing in self._chosen():
            try:
                routes.append(self._built(listing))
            except InputError as error:
                faults.append(f"the route {quote(listing.name)} at line {listing.line} is not used: {error}")
        if faults and not routes and not has_track:
            raise InputError(f"{faults[0]}; send or record it again")
        for fault in faults[:_MOST_FAULTS_TOLD]:
            self._diagnostics.warn(fault)
        named = {name for listing in self._listings for name in listing.names}
        loose = sorted(
            (line, name, place) for name, known in self._places.items() if name not in named for place, line in known
        )
        if loose and (routes or has_track):
            self._diagnostics.count(
                "# waypoint(s) belongs|belong to no route, and is|are not used", loose[0][0], len(loose), quiet=True
            )
        elif loose:
            marks = RouteBuilder(is_track=False, is_loose=True)
            routes.append(marks)
            for line, name, place in loose:
                marks.add(*place, name, line=line)
        return [points for points in routes if points]


def _plain(name: str) -> str:
    """Return a name as a sentence can hold it: short, in ASCII, and without NMEA's own marks."""
    from anyascii import anyascii

    # The capital ligatures are two capitals, as passports and AIS write them.
    letters = anyascii(name.replace("Æ", "AE").replace("Œ", "OE"))
    words = re.sub(r"[$!*,\\^~\x00-\x1f\x7f]", " ", letters).split()
    return " ".join(words)[:_LONGEST_NAME].strip()


def _angle(degrees: float, figures: int, letters: str) -> str:
    """Return an angle as ddmm.mmmm with so many `figures` of degrees, and then one of the hemispheres' `letters`."""
    per_minute = 10_000
    whole, rest = divmod(round(abs(degrees) * (60 * per_minute)), 60 * per_minute)
    letter = letters[1] if degrees < 0 else letters[0]
    return f"{whole:0{figures}}{rest / per_minute:07.4f},{letter}"


def _unique(name: str, number: int, place: str, places: dict[str, str]) -> str:
    """Return a name, with a number after it if another position has it. A route finds its marks by name alone."""
    while places.get(name, place) != place:
        name = f"{name[: _LONGEST_NAME - len(str(number)) - 1]} {number}"
        number += 1
    return name


def _write_listing(title: str, names: list[str], stream: IO[bytes]) -> None:
    """Write a route's names in as few RTE sentences as hold them."""
    room = _LONGEST_BODY - len(f"GPRTE,{len(names)},{len(names)},c,{title}")
    parts: list[list[str]] = [[]]
    for name in names:
        if len(",".join(["", *parts[-1], name])) > room:
            parts.append([])
        parts[-1].append(name)
    for number, part in enumerate(parts, 1):
        stream.write(_sentence(f"GPRTE,{len(parts)},{number},c,{title},{','.join(part)}"))


def write(route: Route, stream: IO[bytes]) -> list[str]:
    """Write a route as WPL and RTE sentences, and return what was lost: the spelling of any name that had to change."""
    drawn = with_added(route, as_rhumb, _TOLERANCE_NM, "NMEA cannot mark a leg as a great circle")
    given = columns_of(route).names
    title = _plain(route.name)
    any_has_changed = title != route.name
    places: dict[str, str] = {}
    names = []
    for number, (lat, lon, index) in enumerate(zip(*(column.tolist() for column in drawn), strict=True), 1):
        place = f"{_angle(lat, 2, 'NS')},{_angle(lon, 3, 'EW')}"
        name = _unique(_plain(given.get(index, "")) or f"WP{number}", number, place, places)
        any_has_changed |= name != given.get(index, name)
        if name not in places:
            stream.write(_sentence(f"GPWPL,{place},{name}"))
        places[name] = place
        names.append(name)
    _write_listing(title, names, stream)
    if any_has_changed:
        return ["the spelling of some names"]
    return []


def _sentence(body: str) -> bytes:
    """Return a sentence with its $, its checksum and its line end."""
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode()
