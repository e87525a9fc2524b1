"""NMEA 0183 logs: their routes, the vessel's own track, and the ships that its AIS heard."""

import math
import re
from contextlib import suppress

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot.errors import InputError
from navplot.formats._formats.nmea.ais import Ships
from navplot.formats._formats.nmea.fixes import DAMAGED, KINDS, Fixes
from navplot.formats._formats.nmea.routes import Routes
from navplot.formats._formats.nmea.sentences import Sentences, among, code
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text, whole_lines
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.kept import Kept
from navplot.formats._routes.plausibility import check_datum

_READ = [code(kind) for kind in (*KINDS, "WPL", "RTE", "DTM", "VDM", "VDO")]
# A tag block's time, or one that a logger wrote before or after the sentence.
_STAMP = re.compile(
    r"(?<![0-9.])(?<!s:)(?:1[0-9]{12}|[12][0-9]{9}(?:\.[0-9]+)?)(?![0-9])"
    r"|[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[-+][0-9]{2}:[0-9]{2})?"
)


def is_nmea(start: str) -> bool:
    return bool(re.search(r"[$!][A-Z]{2}[A-Z]{3},[^\r\n]*\*[0-9A-Fa-f]|^\$[A-Z]{2}(RMC|GGA|GLL|WPL),", start, re.M))


def _stamps(found: Sentences) -> Floats:
    stamps = np.full(len(found.start), np.nan)
    first = found.line_start[found.row]
    last = found.line_end[found.row]
    alone = np.bincount(found.row)[found.row] == 1
    for at in np.flatnonzero(
        ((found.start - first > 9) | (last - found.end > 9)) & alone & among(found.kind, _READ)
    ).tolist():
        match = _STAMP.search(f"{found.piece[first[at] : found.start[at]]} {found.piece[found.end[at] + 3 : last[at]]}")
        if match:
            with suppress(InputError):
                stamps[at] = literals.seconds(match[0])
    return stamps


def _count_the_rest(found: Sentences, first_line: int, diagnostics: Diagnostics) -> bool:
    """Whether there are sentences of kinds that are not read."""
    read = among(found.kind, _READ)
    damaged = found.line[read & ~found.sound]
    if damaged.size:
        diagnostics.count(DAMAGED, damaged[0], damaged.size)
    others = found.line[~read]
    if others.size:
        diagnostics.count(
            "# sentence(s) is|are of other kinds, such as wind and depth", others[0], others.size, quiet=True
        )
    heard = np.bincount(found.row, minlength=len(found.line_end))
    bare = np.flatnonzero((found.line_end > found.line_start) & (heard == 0))
    for row in bare.tolist():
        line = found.piece[found.line_start[row] : found.line_end[row]].strip(" \t\r\x1a")
        if line:
            diagnostics.count("# line(s) holds|hold no sentence", first_line + row, quiet=line.startswith(("#", "//")))
    return bool(others.size)


def _hear_routes(found: Sentences, routes: Routes, diagnostics: Diagnostics) -> None:
    marks = found.of_kind("WPL")
    places = zip(found.angle(marks, 0, "NS").tolist(), found.angle(marks, 2, "EW").tolist(), strict=True)
    for at, place in zip(marks.tolist(), places, strict=True):
        fields = found.fields(at)
        if len(fields) < 5 or math.isnan(sum(place)):
            diagnostics.count(DAMAGED, found.line[at], quiet=not any(fields))
        else:
            routes.hear_mark(fields[4].strip(), place, int(found.line[at]))
    for at in found.of_kind("RTE").tolist():
        try:
            routes.hear_listing(found.fields(at), int(found.line[at]))
        except (ValueError, IndexError):
            diagnostics.count(DAMAGED, found.line[at])


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    fixes = Fixes(diagnostics)
    routes = Routes(diagnostics)
    ships = Ships(diagnostics)
    kept = Kept("nmea")
    line = 1
    summed = False
    for piece in whole_lines(text):
        found = Sentences(piece, line, summed)
        kept.lose(["instrument readings"] * _count_the_rest(found, line, diagnostics))
        fixes.hear(found, stamps := _stamps(found))
        _hear_routes(found, routes, diagnostics)
        for datum in {found.fields(at)[0] for at in found.of_kind("DTM").tolist()}:
            check_datum(datum, diagnostics)
        for at in found.of_kind("VDM", "VDO").tolist():
            ships.hear(piece[found.start[at] : found.end[at] + 3], found.fields(at), int(found.line[at]), stamps[at])
        line = line + found.line_count
        summed = found.summed
    track, *clock = fixes.finish()
    tracks = [track] * bool(track) + ships.finish(*clock)
    found_routes = routes.finish(bool(tracks)) + tracks
    for points in found_routes:
        points.kept = kept
    return found_routes
