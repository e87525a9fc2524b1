"""NMEA 0183 logs: a track from RMC, GGA, GNS and GLL, and routes from WPL and RTE."""

import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import reduce
from operator import xor
from typing import TextIO

from navplot._core.messages import quote, warn
from navplot.errors import InputError
from navplot.formats._io.decoding import lines_of
from navplot.formats._routes.builder import RouteBuilder
from navplot.voyage import Route

_SENTENCE = re.compile(r"\$([A-OQ-Z][A-Z0-9])(RMC|GGA|GNS|GLL|ZDA|WPL|RTE),([^*$\r\n]*)(\*[0-9A-Fa-f]{0,2})?")
_DAY = 86400
# Receivers disagree by metres, which would add up to miles. Another takes over only after this silence.
_SILENCE_S = 60


def is_nmea(start: str) -> bool:
    return bool(re.search(r"[$!][A-Z]{2}[A-Z]{3},[^\r\n]*\*[0-9A-Fa-f]|^\$[A-Z]{2}(RMC|GGA|GLL|WPL),", start, re.M))


def _angle(value: str, letter: str, letters: str) -> float:
    match = re.fullmatch(r"([0-9]{0,3})([0-5][0-9](?:\.[0-9]*)?)", value)
    if not match or len(letter) != 1 or letter not in letters:
        raise ValueError
    size = int(match[1] or 0) + float(match[2]) / 60
    if size > (90 if letters == "NS" else 180):
        raise ValueError
    return size if letter == letters[0] else -size


def _position(fields: list[str]) -> tuple[float, float]:
    return _angle(fields[0], fields[1], "NS"), _angle(fields[2], fields[3], "EW")


def _time_of_day(text: str) -> float:
    if not text:
        return math.nan
    if not re.fullmatch(r"([01][0-9]|2[0-3])[0-5][0-9][0-6][0-9](\.[0-9]*)?", text):
        raise ValueError
    return int(text[:2]) * 3600 + int(text[2:4]) * 60 + float(text[4:])


class _Log:
    def __init__(self) -> None:
        self.track = RouteBuilder()
        self.marks: list[tuple[str, tuple[float, float]]] = []
        self.routes: dict[str, list[str]] = {}
        self.damaged: list[int] = []
        self.void = 0
        # Seconds since the midnight before the log began, and that midnight as a date once one is heard.
        self.clock, self.midnight = math.nan, math.nan
        self.talker, self.kind, self.last_fix = "", "", math.nan

    def _tick(self, time_of_day: float) -> float:
        if not math.isnan(time_of_day):
            days = 0 if math.isnan(self.clock) else math.ceil((self.clock - time_of_day) / _DAY - 1 / 24)
            self.clock = time_of_day + days * _DAY
            return self.clock
        return math.nan

    def _date(self, year: int, month: str, day: str, time_of_day: float) -> None:
        if math.isnan(time_of_day):
            return
        midnight = datetime(year, int(month), int(day), tzinfo=UTC).timestamp() + time_of_day - self._tick(time_of_day)
        if math.isnan(self.midnight):
            for index in range(len(self.track)):
                self.track.time_s[index] += round(midnight)
        self.midnight = round(midnight)

    def _fix(self, talker: str, kind: str, place: tuple[float, float], time_of_day: float) -> None:
        now = self._tick(time_of_day)
        if self.track:
            if talker != self.talker and not now - self.last_fix > _SILENCE_S:
                return
            if now == self.last_fix or (kind != self.kind and not now - self.last_fix >= 0.995):
                return
        self.talker, self.kind, self.last_fix = talker, kind, now
        self.track.add(*place, time=now + (0 if math.isnan(self.midnight) else self.midnight))

    def hear(self, talker: str, kind: str, fields: list[str]) -> None:
        if kind == "WPL":
            self.marks.append((fields[4].strip(), _position(fields)))
        elif kind == "RTE":
            earlier = [] if int(fields[1]) == 1 else self.routes.get(fields[3], [])
            self.routes[fields[3]] = earlier + [name.strip() for name in fields[4:] if name.strip()]
        elif kind == "ZDA":
            if all(fields[1:4]):
                year = int(fields[3])
                self._date(year + 2000 * (year < 100), fields[2], fields[1], _time_of_day(fields[0]))
        else:
            fields = fields + [""] * 12
            first, time, void = {
                "RMC": (2, fields[0], fields[1] != "A" or fields[11] == "N"),
                "GGA": (1, fields[0], fields[5] in ("", "0")),
                "GNS": (1, fields[0], not fields[5].strip("N")),
                "GLL": (0, fields[4], fields[5] == "V" or fields[6] == "N"),
            }[kind]
            if void or not fields[first]:
                self.void += 1
                return
            place = _position(fields[first:])
            if kind == "RMC" and len(date := fields[8]) == 6:
                self._date(int(date[4:]) + (2000 if date[4:] < "80" else 1900), date[2:4], date[:2], _time_of_day(time))
            self._fix(talker, kind, place, _time_of_day(time))

    def planned(self) -> Iterator[Route]:
        places = dict(self.marks)
        routes = self.routes or ({"": list(places)} if places and not self.track else {})
        for route_name, names in routes.items():
            points = RouteBuilder()
            for name in names:
                if name not in places:
                    raise InputError(f"the route names waypoint {quote(name)}, but no WPL sentence gives its position")
                points.add(*places[name], name)
            if points:
                yield points.build(route_name, is_track=False)


def read(text: TextIO) -> list[Route]:
    log, summed = _Log(), False
    for number, line in enumerate(lines_of(text), 1):
        for sentence in _SENTENCE.finditer(line):
            talker, kind, body, checksum = sentence.groups()
            try:
                if checksum:
                    sound = int(checksum[1:], 16) == reduce(xor, f"{talker}{kind},{body}".encode())
                else:  # Among sentences with checksums, one without was cut off.
                    sound = not summed and line[-1] in "\r\n"
                summed = summed or bool(checksum)
                if not sound:
                    raise ValueError
                log.hear(talker, kind, body.split(","))
            except InputError:
                raise
            except (ValueError, IndexError, OverflowError):
                log.damaged.append(number)
    if log.damaged:
        warn(f"{len(log.damaged)} damaged or cut-off sentences were skipped, the first at line {log.damaged[0]}")
    if log.void:
        warn(f"{log.void} void fixes were skipped")
    track = [log.track.build(is_track=True, dated=not math.isnan(log.midnight))] if log.track else []
    return [*log.planned(), *track]
