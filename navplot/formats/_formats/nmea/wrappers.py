"""The times that stand beside NMEA 0183 sentences: a logger's stamp, and the wrappers that AIS stations add.

2026-06-01 10:00:00 !AIVDM,…                    a logger's stamp, before or after the sentence, or on the line before
\\s:2573135,c:1780308000*0A\\!AIVDM,…             a tag block
$PGHP,1,2026,6,1,10,0,0,0,…                     Gatehouse, on the line before
!AIVDM,… ( MSG: 1, …, timestamp: 20260601100000)     AIS-catcher's plain output
{"rxtime":"20260601100000","nmea":["!AIVDM,…"]}      and its JSON
"""

import re
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot.formats._formats.nmea.sentences import Sentences
from navplot.formats._recordings.recording import Recording
from navplot.formats._recordings.stamps import STAMP, stamp_in

_TAG_BLOCK = re.compile(r"\\([a-z]:[^\\]*)\\")
_TAG_TIME = re.compile(r"(?:^|,)c:([0-9.]+)")
# The keys under which AIS-catcher gives the time, which is UTC.
_AIS_CATCHER_TIME = re.compile(r'(?:"rxtime"|"rxuxtime"|"?timestamp"?) ?: ?"?([0-9][-0-9T:.Z]{9,})')
_GATEHOUSE = re.compile(r"\$PGHP,1," + r"([0-9]{1,4})," * 7)
_SHORTEST_STAMP = len("10:00:00")


class Beside(NamedTuple):
    """The times beside some sentences, under the names that `Readings` has for them."""

    sent_s: Floats
    logged_s: Floats
    lacks_zone: Bools

    def of(self, chosen: Ints) -> dict[str, np.ndarray]:
        """Return the columns of the chosen sentences. Those that are all blank are left out, to save memory."""
        columns = {}
        if not np.isnan(self.sent_s[chosen]).all():
            columns["sent_s"] = self.sent_s[chosen]
        if not np.isnan(self.logged_s[chosen]).all():
            columns["logged_s"] = self.logged_s[chosen]
            columns["lacks_zone"] = self.lacks_zone[chosen]
        return columns


def _sent_and_logged(text: str) -> tuple[str, str]:
    """Return the wrapper's time and the logger's stamp in the text beside a sentence. Either may be empty."""
    sent = ""
    if "\\" in text:
        tags = _TAG_TIME.search(",".join(_TAG_BLOCK.findall(text)))
        sent = tags[1] if tags else ""
        text = _TAG_BLOCK.sub(" ", text)  # Its other numbers are no times.
    if "time" in text:
        keyed = _AIS_CATCHER_TIME.search(text)
        if keyed:
            sent = keyed[1]
    wrapper_start = re.search(r"\{|\( MSG", text) if "{" in text or "(" in text else None
    if wrapper_start:
        text = text[: wrapper_start.start()]
    return sent, stamp_in(text)


def _gatehouse_time(line: str) -> str:
    """Return the time in Gatehouse's sentence as an ISO time, or nothing if the line has none."""
    match = _GATEHOUSE.search(line)
    if not match:
        return ""
    return "{:0>4}-{:0>2}-{:0>2}T{:0>2}:{:0>2}:{:0>2}.{:0>3}Z".format(*match.groups())


class Wrappers:
    """Finds the times beside the sentences of a log, piece by piece."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        # By the number of a line, the wrapper's time and the logger's stamp that the line before it gives.
        self._announced: dict[int, tuple[str, str]] = {}

    def _hear_announcements(self, sentences: Sentences) -> Bools:
        """Note the lines that only give the time of the next one, and return which those are."""
        announces = np.zeros(len(sentences.numbers), bool)
        self._announced = {line: times for line, times in self._announced.items() if line >= sentences.numbers[0]}
        if "$PGHP,1," in sentences.piece:
            for row in sentences.row[sentences.sound & (sentences.kind == 0)].tolist():
                sent = _gatehouse_time(sentences.text_of_row(row))
                if sent:
                    self._announced[sentences.numbers[row] + 1] = sent, ""
                    announces[row] = True
        for row in np.flatnonzero(~sentences.has_sentence).tolist():
            text = sentences.text_of_row(row).strip(" \t[]#")
            if STAMP.fullmatch(text):
                self._announced[sentences.numbers[row] + 1] = "", text
                announces[row] = True
        return announces

    def _texts(self, sentences: Sentences, chosen: Ints) -> tuple[list[str], list[str]]:
        """Return the wrapper's time and the logger's stamp for each chosen sentence, as they are written."""
        piece = sentences.piece
        rows = sentences.row[chosen]
        # Several sentences on one line, as in AIS-catcher's JSON, share what stands before and after them all.
        first = sentences.start[np.searchsorted(sentences.row, rows)]
        last = sentences.end[np.searchsorted(sentences.row, rows, "right") - 1] + len("*00")
        bounds = (sentences.line[chosen], sentences.line_start[rows], first, last, sentences.line_end[rows])
        sent_texts = []
        logged_texts = []
        for line, line_start, start, end, line_end in zip(*(column.tolist() for column in bounds), strict=True):
            sent, logged = _sent_and_logged(f"{piece[line_start:start]} {piece[end:line_end]}")
            announced_sent, announced_logged = self._announced.get(line, ("", ""))
            sent_texts.append(sent or announced_sent)
            logged_texts.append(logged or announced_logged)
        return sent_texts, logged_texts

    def hear(self, sentences: Sentences, is_wanted: Bools) -> tuple[Beside, Bools]:
        """Return the times beside the wanted sentences of a piece, and which of its lines only announce a time."""
        announces = self._hear_announcements(sentences)
        room = sentences.line_end - sentences.line_start
        has_room = room[sentences.row] - (sentences.end - sentences.start) >= _SHORTEST_STAMP
        if self._announced:
            has_room |= np.isin(sentences.line, list(self._announced))
        chosen = np.flatnonzero(is_wanted & has_room)
        count = len(sentences.start)
        beside = Beside(np.full(count, np.nan), np.full(count, np.nan), np.zeros(count, bool))
        sent_texts, logged_texts = self._texts(sentences, chosen)
        lines = sentences.line[chosen]
        beside.sent_s[chosen] = self._recording.stamps(lines, sent_texts).seconds
        beside.logged_s[chosen], beside.lacks_zone[chosen] = self._recording.stamps(lines, logged_texts)
        return beside, announces
