"""The ships in a log's AIS sentences, which pyais decodes."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from navplot._core.arrays import Ints
from navplot.formats._formats.nmea.fixes import DAMAGED
from navplot.formats._formats.nmea.sentences import Sentences
from navplot.formats._formats.nmea.wrappers import Beside
from navplot.formats._recordings.readings import Readings
from navplot.formats._recordings.recording import Recording

NOT_AVAILABLE = "# AIS report(s) says|say that the position is not available, and is|are not used"
# The types of message that give a ship's position, and how many bits each has. A character of the payload holds six.
_BITS_OF_REPORT = {1: 168, 2: 168, 3: 168, 18: 168, 19: 312, 27: 96}
_BITS_IN_A_CHARACTER = 6
_BASE_STATION_REPORT = 4
# The count of parts, this part's number, the message's id, the channel, the payload, and the count of fill bits.
_FIELD_COUNT = 6
# One of pyais's many classes of message.
_Message: TypeAlias = Any


class _Parts(NamedTuple):
    """The `sentences` of one message so far, the `line` of the first, and the characters in their payloads."""

    sentences: tuple[str, ...]
    line: int
    length: int


class _Report(NamedTuple):
    """A ship's position, and the index of the sentence in its piece that has its time."""

    sentence: int
    ship: int
    lat: float
    lon: float


def _decoded(sentences: tuple[str, ...]) -> _Message | None:
    """Return the message in some sentences, or None if they are damaged."""
    from pyais import decode

    try:
        message = decode(*sentences)
    except Exception:  # It raises its own errors, and those of the libraries under it.
        return None
    return None if message.mmsi is None else message


class Ships:
    """Passes the position reports and the names of all the ships in a log to its recording."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._diagnostics = recording.of_other_ships
        # The first parts of longer messages, by their count of parts, their id and their channel.
        self._unfinished: dict[tuple[str, ...], _Parts] = {}

    def _whole_message(self, sentence: str, fields: list[str], line: int) -> _Parts | None:
        """Take one sentence, and return the parts of its message once they have all come."""
        if len(fields) < _FIELD_COUNT:
            self._diagnostics.count(DAMAGED, line)
            return None
        count, number, message_id, channel, payload = fields[:5]
        if not payload:
            self._diagnostics.count("# AIS sentence(s) is|are empty", line, quiet=True)
            return None
        key = (count, message_id, channel)
        if number == "1" and key in self._unfinished:
            self._count_unfinished(self._unfinished.pop(key))
        before = self._unfinished.pop(key, _Parts((), line, 0))
        parts = _Parts((*before.sentences, sentence), before.line, before.length + len(payload))
        if number != count:
            self._unfinished[key] = parts
            return None
        if str(len(parts.sentences)) != count:
            self._count_unfinished(parts)
            return None
        return parts

    def _count_unfinished(self, parts: _Parts) -> None:
        """Note a message of which a part was not heard. That is normal on the air, and costs at most a ship's name."""
        self._diagnostics.count("# AIS message(s) lacks|lack a part", parts.line, quiet=True)

    def _report(self, parts: _Parts, index: int) -> _Report | None:
        """Take a ship's name from a message, and return her position; or note why it has none."""
        message = _decoded(parts.sentences)
        if message is None:
            self._diagnostics.count(DAMAGED, parts.line)
            return None
        ship = self._recording.ship(f"{message.mmsi:09}")
        ship.name = (getattr(message, "shipname", None) or ship.name).strip()
        if message.msg_type == _BASE_STATION_REPORT:
            template = "# AIS base station report(s) gives|give a time, which is often wrong and is not used"
            self._recording.unused_times.count(template, parts.line)
        elif message.msg_type not in _BITS_OF_REPORT:
            self._diagnostics.count("# AIS message(s) is|are no ship's position", parts.line, quiet=True)
        elif parts.length * _BITS_IN_A_CHARACTER < _BITS_OF_REPORT[message.msg_type]:
            ship.diagnostics.count(DAMAGED, parts.line)
        elif abs(message.lat) > 90 or abs(message.lon) > 180:
            ship.diagnostics.count(NOT_AVAILABLE, parts.line, quiet=True)
        else:
            ship.seems_own |= parts.sentences[0][3:6] == "VDO"
            return _Report(index, ship.index, message.lat, message.lon)
        return None

    def hear(self, sentences: Sentences, chosen: Ints, beside: Beside) -> None:
        """Take the chosen sentences of a piece, which are VDM or VDO."""
        reports = []
        for index in chosen.tolist():
            whole = sentences.piece[sentences.start[index] : sentences.end[index] + len("*00")].rstrip()
            parts = self._whole_message(whole, sentences.fields(index), int(sentences.line[index]))
            if parts is None:
                continue
            # A tag block gives the time with the first part only.
            first = index
            if len(parts.sentences) > 1:
                first = int(np.searchsorted(sentences.line, parts.line))
            report = self._report(parts, first)
            if report:
                reports.append(report)
        if reports:
            timed_by, ships, lat, lon = map(np.array, zip(*reports, strict=True))
            self._recording.add(
                Readings.of(sentences.line[timed_by], ship=ships, lat=lat, lon=lon, **beside.of(timed_by))
            )

    def finish(self) -> None:
        """Note the messages whose last part never came."""
        for parts in self._unfinished.values():
            self._count_unfinished(parts)
