"""The ships in a log's AIS sentences, which pyais decodes."""

from typing import Any, TypeAlias

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot.formats._formats.nmea.fixes import DAMAGED
from navplot.formats._routes.builder import RouteBuilder

NOT_AVAILABLE = "# AIS report(s) says|say that the position is not available, and is|are not used"
# The types of message that give a ship's position; and those of them whose payload is 28 characters long.
_POSITION_REPORTS = (1, 2, 3, 18, 19, 27)
_ONE_SLOT_REPORTS = (1, 2, 3, 18)
_ONE_SLOT_CHARACTERS = 28
# One of pyais's many classes of message.
_Message: TypeAlias = Any


def ship_name(name: str, number: str) -> str:
    """Return what a ship's track is called: her name, her number, or both."""
    if name and number and name != number:
        return f"{name} ({number})"
    return name or number


def _decoded(sentences: list[str]) -> _Message | None:
    """Return the message in some sentences, or None if they are damaged."""
    from pyais import decode

    try:
        return decode(*sentences)
    except Exception:  # It raises its own errors, and those of the libraries under it.
        return None


class Ships:
    """Gathers the position reports and the names of all the ships in a log."""

    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self._reports = RouteBuilder(is_track=True)
        self._names: dict[int, str] = {}
        # The first parts of longer messages, and their line.
        self._unfinished: dict[tuple[str, ...], tuple[int, list[str]]] = {}

    def hear(self, sentence: str, fields: list[str], line: int, time_s: float) -> None:
        """Take one VDM or VDO sentence, which may be a part of a longer message."""
        if len(fields) < 6:  # The five below, and the count of fill bits.
            self._diagnostics.count(DAMAGED, line)
            return
        count, number, message_id, channel, payload = fields[:5]
        if not payload:
            self._diagnostics.count("# AIS sentence(s) is|are empty", line)
            return
        key = (count, message_id, channel)
        if number == "1" and key in self._unfinished:
            abandoned_line, _ = self._unfinished.pop(key)
            self._diagnostics.count(DAMAGED, abandoned_line)
        first_line, parts = self._unfinished.pop(key, (line, []))
        parts = [*parts, sentence]
        if number != count:
            self._unfinished[key] = (first_line, parts)
            return
        message = _decoded(parts)
        if message is None:
            self._diagnostics.count(DAMAGED, first_line)
        else:
            self._use(message, len(payload), first_line, time_s)

    def _use(self, message: _Message, length: int, line: int, time_s: float) -> None:
        """Take a ship's name and position from a message whose payload has that `length`, or note why it has none."""
        name = getattr(message, "shipname", None)
        if name:
            self._names[message.mmsi] = name.strip()
        is_cut_short = message.msg_type in _ONE_SLOT_REPORTS and length < _ONE_SLOT_CHARACTERS
        if message.msg_type not in _POSITION_REPORTS:
            self._diagnostics.count("# AIS message(s) is|are no ship's position", line, quiet=True)
        elif message.lat is None or message.lon is None or is_cut_short:
            self._diagnostics.count(DAMAGED, line)
        elif abs(message.lat) > 90 or abs(message.lon) > 180:
            self._diagnostics.count(NOT_AVAILABLE, line)
        else:
            index = self._reports.add(float(message.lat), float(message.lon), line=line)
            self._reports.put(index, mmsi=message.mmsi, time_s=time_s)

    def finish(self, clock_lines: Floats, clock_s: Floats) -> list[RouteBuilder]:
        """Return a track for each ship. A report without a stamp has the last time that was told before it."""
        for line, _ in self._unfinished.values():
            self._diagnostics.count(DAMAGED, line)
        reports = self._reports
        if reports and clock_s.size:
            before = np.searchsorted(clock_lines, reports.column("line"), "right") - 1
            heard_s = np.where(before < 0, np.nan, clock_s[before])
            stamps = reports.column("time_s")
            reports.replace("time_s", np.where(np.isnan(stamps), heard_s, stamps))
        tracks = list(reports.split("mmsi"))
        for mmsi, track in tracks:
            track.name = ship_name(self._names.get(mmsi, ""), f"{mmsi:09}")
        return [track for _, track in tracks]
