"""The NMEA 0183 sentences in a log: its routes, the own ship's fixes, and the ships that her AIS heard."""

import math
import re

from navplot._core.arrays import Bools
from navplot._core.diagnostics import Diagnostics
from navplot.formats._formats.nmea.ais import Ships
from navplot.formats._formats.nmea.fixes import DAMAGED, KINDS, hear_fixes
from navplot.formats._formats.nmea.routes import Routes
from navplot.formats._formats.nmea.sentences import Sentences, among, code
from navplot.formats._formats.nmea.wrappers import Wrappers
from navplot.formats._recordings.lines import Lines
from navplot.formats._recordings.recording import Recording
from navplot.formats._routes.plausibility import check_datum

_AIS_KINDS = ("VDM", "VDO")
# Waypoints, routes and the datum.
_OTHER_KINDS = ("WPL", "RTE", "DTM")
_WITH_CHECKSUM = r"[$!][A-Z]{5},[^\r\n]*\*[0-9A-Fa-f]"
_WITH_POSITION = r"(?:^|[\s;,\]>\\])\$[A-Z]{2}(?:RMC|GGA|GNS|GLL|WPL),"


def is_log(start: str) -> bool:
    """Return whether the start of a file has a sentence with a checksum, or one that gives a position.

    Of JSON, only that with a list of sentences counts, as AIS-catcher writes it.
    """
    if start.lstrip().startswith(("{", "[{", "[\n", "[\r")):
        return bool(re.search(rf'"nmea" ?: ?\[? ?"{_WITH_CHECKSUM}', start))
    return bool(re.search(f"{_WITH_CHECKSUM}|{_WITH_POSITION}", start))


def _is_of(sentences: Sentences, kinds: tuple[str, ...]) -> Bools:
    return among(sentences.kind, map(code, kinds))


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


class Listener:
    """Reads the sentences of a log. Fixes and ships go into its recording, and `routes` gathers the routes."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._wrappers = Wrappers(recording)
        self._ships = Ships(recording)
        self._has_had_checksums = False
        self.routes = Routes(recording.diagnostics)

    def _count_the_rest(self, sentences: Sentences, announces: Bools) -> None:
        """Note the damaged sentences, each where it matters, and those of kinds that are not read."""
        recording = self._recording
        is_fix = _is_of(sentences, KINDS)
        is_ais = _is_of(sentences, _AIS_KINDS)
        is_other = _is_of(sentences, _OTHER_KINDS)
        # A logger is switched off in the middle of a sentence more often than not.
        is_the_end = ~sentences.sound & (sentences.end >= len(sentences.piece) - len("*0")) & (is_fix | is_ais)
        is_the_end &= not sentences.piece.endswith("\n")
        is_damaged = ~sentences.sound & ~is_the_end
        recording.of_own_ship.count_lines(DAMAGED, sentences.line[is_damaged & is_fix])
        recording.of_other_ships.count_lines(DAMAGED, sentences.line[is_damaged & is_ais])
        recording.diagnostics.count_lines(DAMAGED, sentences.line[is_damaged & is_other])
        recording.diagnostics.count_lines("the log ends within a sentence", sentences.line[is_the_end], quiet=True)
        is_unread = ~(is_fix | is_ais | is_other | announces[sentences.row])
        template = "# sentence(s) is|are of other kinds, such as wind and depth"
        recording.diagnostics.count_lines(template, sentences.line[is_unread], quiet=True)

    def hear(self, lines: Lines) -> Bools:
        """Read the lines that hold sentences, and return which those are."""
        sentences = Sentences(lines, self._has_had_checksums)
        self._has_had_checksums = sentences.summed
        diagnostics = self._recording.diagnostics
        beside, announces = self._wrappers.hear(sentences, _is_of(sentences, (*KINDS, *_AIS_KINDS)) & sentences.sound)
        self._count_the_rest(sentences, announces)
        hear_fixes(sentences, beside, self._recording)
        self._ships.hear(sentences, sentences.of_kind(*_AIS_KINDS), beside)
        _hear_routes(sentences, self.routes, diagnostics)
        for datum in {sentences.fields(index)[0] for index in sentences.of_kind("DTM").tolist()}:
            check_datum(datum, diagnostics)
        return sentences.has_sentence | announces

    def finish(self) -> None:
        """Note what is left unfinished at the end of the log."""
        self._ships.finish()
