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

# The kinds of sentence that are read: fixes and dates, waypoints, routes, the datum, and AIS.
_READ = [code(kind) for kind in (*KINDS, "WPL", "RTE", "DTM", "VDM", "VDO")]
# A tag block's time, or one that a logger wrote before or after the sentence.
_STAMP = re.compile(
    r"(?<![0-9.])(?<!s:)(?:1[0-9]{12}|[12][0-9]{9}(?:\.[0-9]+)?)(?![0-9])"
    r"|[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[-+][0-9]{2}:[0-9]{2})?"
)


def is_nmea(start: str) -> bool:
    """Return whether the start of a file has a sentence with a checksum, or a line that begins like a fix."""
    return bool(re.search(r"[$!][A-Z]{2}[A-Z]{3},[^\r\n]*\*[0-9A-Fa-f]|^\$[A-Z]{2}(RMC|GGA|GLL|WPL),", start, re.M))


def _stamps(sentences: Sentences) -> Floats:
    """Return the time that stands beside each sentence on its line, in POSIX seconds, or NaN."""
    stamps = np.full(len(sentences.start), np.nan)
    line_start = sentences.line_start[sentences.row]
    line_end = sentences.line_end[sentences.row]
    is_alone = np.bincount(sentences.row)[sentences.row] == 1
    # The shortest stamp has ten characters.
    has_room = (sentences.start - line_start > 9) | (line_end - sentences.end > 9)
    for index in np.flatnonzero(has_room & is_alone & among(sentences.kind, _READ)).tolist():
        before = sentences.piece[line_start[index] : sentences.start[index]]
        after = sentences.piece[sentences.end[index] + len("*00") : line_end[index]]
        match = _STAMP.search(f"{before} {after}")
        if match:
            with suppress(InputError):
                stamps[index] = literals.seconds(match[0])
    return stamps


def _count_the_rest(sentences: Sentences, first_line: int, diagnostics: Diagnostics) -> bool:
    """Note the damaged sentences, and the lines that have none. Return whether any are of kinds that are not read."""
    read = among(sentences.kind, _READ)
    damaged = sentences.line[read & ~sentences.sound]
    if damaged.size:
        diagnostics.count(DAMAGED, damaged[0], damaged.size)
    others = sentences.line[~read]
    if others.size:
        diagnostics.count(
            "# sentence(s) is|are of other kinds, such as wind and depth", others[0], others.size, quiet=True
        )
    heard = np.bincount(sentences.row, minlength=len(sentences.line_end))
    bare = np.flatnonzero((sentences.line_end > sentences.line_start) & (heard == 0))
    for row in bare.tolist():
        line = sentences.piece[sentences.line_start[row] : sentences.line_end[row]].strip(" \t\r\x1a")
        if line:
            diagnostics.count("# line(s) holds|hold no sentence", first_line + row, quiet=line.startswith(("#", "//")))
    return bool(others.size)


def _hear_routes(sentences: Sentences, routes: Routes, diagnostics: Diagnostics) -> None:
    """Pass the WPL and RTE sentences of a piece to the routes."""
    marks = sentences.of_kind("WPL")
    places = zip(sentences.angle(marks, 0, "NS").tolist(), sentences.angle(marks, 2, "EW").tolist(), strict=True)
    for index, place in zip(marks.tolist(), places, strict=True):
        fields = sentences.fields(index)
        has_a_name = len(fields) > 4  # It follows the position's four fields.
        if not has_a_name or math.isnan(sum(place)):
            diagnostics.count(DAMAGED, sentences.line[index], quiet=not any(fields))
        else:
            routes.hear_mark(fields[4].strip(), place, int(sentences.line[index]))
    for index in sentences.of_kind("RTE").tolist():
        try:
            routes.hear_listing(sentences.fields(index), int(sentences.line[index]))
        except (ValueError, IndexError):
            diagnostics.count(DAMAGED, sentences.line[index])


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return a log's routes, then the own ship's track, and then those of the ships that her AIS heard."""
    fixes = Fixes(diagnostics)
    routes = Routes(diagnostics)
    ships = Ships(diagnostics)
    kept = Kept("nmea")
    line = 1
    summed = False
    for piece in whole_lines(text):
        sentences = Sentences(piece, line, summed)
        if _count_the_rest(sentences, line, diagnostics):
            kept.lose(["instrument readings"])
        stamps = _stamps(sentences)
        fixes.hear(sentences, stamps)
        _hear_routes(sentences, routes, diagnostics)
        for datum in {sentences.fields(index)[0] for index in sentences.of_kind("DTM").tolist()}:
            check_datum(datum, diagnostics)
        for index in sentences.of_kind("VDM", "VDO").tolist():
            whole = piece[sentences.start[index] : sentences.end[index] + len("*00")]
            ships.hear(whole, sentences.fields(index), int(sentences.line[index]), stamps[index])
        line += sentences.line_count
        summed = sentences.summed

    own_track, clock_lines, clock_s = fixes.finish()
    tracks = ships.finish(clock_lines, clock_s)
    if own_track:
        tracks.insert(0, own_track)
    everything = routes.finish(has_track=bool(tracks)) + tracks
    for points in everything:
        points.kept = kept
    return everything
