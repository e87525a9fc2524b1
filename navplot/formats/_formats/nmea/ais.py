"""The ships in a log's AIS sentences, which pyais decodes."""

from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot.formats._formats.nmea.fixes import DAMAGED
from navplot.formats._routes.builder import RouteBuilder

NOT_AVAILABLE = "# AIS report(s) says|say that the position is not available, and is|are not used"
_POSITION_REPORTS = (1, 2, 3, 18, 19, 27)


def ship_name(name: str, number: str) -> str:
    if name and number and name != number:
        return f"{name} ({number})"
    return name or number


def _decoded(sentences: list[str]) -> Any:
    from pyais import decode

    try:
        return decode(*sentences)
    except Exception:  # It raises its own errors, and those of the libraries under it.
        return None


class Ships:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self._reports = RouteBuilder(is_track=True)
        self._names: dict[int, str] = {}
        # The first parts of longer messages, and their line.
        self._unfinished: dict[tuple[str, ...], tuple[int, list[str]]] = {}

    def hear(self, sentence: str, fields: list[str], line: int, time_s: float) -> None:
        if len(fields) < 6 or not fields[4]:
            self._diagnostics.count(DAMAGED if len(fields) < 6 else "# AIS sentence(s) is|are empty", line)
            return
        key = (fields[0], fields[2], fields[3])
        if fields[1] == "1" and key in self._unfinished:
            self._diagnostics.count(DAMAGED, self._unfinished.pop(key)[0])
        first, parts = self._unfinished.pop(key, (line, []))
        if fields[1] != fields[0]:
            self._unfinished[key] = first, [*parts, sentence]
        elif (message := _decoded([*parts, sentence])) is None:
            self._diagnostics.count(DAMAGED, first)
        else:
            self._use(message, len(fields[4]), first, time_s)

    def _use(self, message: Any, length: int, line: int, time_s: float) -> None:
        name = getattr(message, "shipname", None)
        if name:
            self._names[message.mmsi] = name.strip()
        if message.msg_type not in _POSITION_REPORTS:
            self._diagnostics.count("# AIS message(s) is|are no ship's position", line, quiet=True)
        elif message.lat is None or message.lon is None or (message.msg_type in (1, 2, 3, 18) and length < 28):
            self._diagnostics.count(DAMAGED, line)
        elif abs(message.lat) > 90 or abs(message.lon) > 180:
            self._diagnostics.count(NOT_AVAILABLE, line)
        else:
            index = self._reports.add(float(message.lat), float(message.lon), line=line)
            self._reports.put(index, mmsi=message.mmsi, time_s=time_s)

    def finish(self, clock_lines: Floats, clock_s: Floats) -> list[RouteBuilder]:
        """A report without a stamp has the time of the last sentence that told one."""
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
