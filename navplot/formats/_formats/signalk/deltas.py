"""Signal K deltas, one to a line, and perhaps after the stamp of the server's raw log:

1780308000000;I;{"context": "vessels.self", "updates": [{"$source": "gps.1", "timestamp": "2026-06-01T10:00:00Z",
"values": [{"path": "navigation.position", "value": {"latitude": 49.5, "longitude": -6.0}}]}]}
"""

import itertools
import json
import math
import re
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools
from navplot._core.instants import DAY_S
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text
from navplot.formats._io.json_text import Json, loaded
from navplot.formats._recordings.lines import Lines
from navplot.formats._recordings.readings import OWN_SHIP, Readings, State
from navplot.formats._recordings.recording import Recording, Ship
from navplot.formats._recordings.stamps import stamp_in

_DELTA = re.compile(r'^[^{\r\n]{0,60}\{.*"updates" ?: ?\[', re.M)
_RAW_LOG = re.compile(r"^[0-9]{1,13};[AI];", re.M)
# Only the ship that a server is on has instruments under these paths.
_OWN_PATHS = ("environment.", "electrical.", "propulsion.", "steering.", "navigation.gnss.", "navigation.datetime")
# Receivers of NMEA have lower numbers. No boat has so many sources of position, and any more count as one.
_FIRST_RECEIVER = 1 << 16
_MOST_RECEIVERS = 100
_LINES_AT_ONCE = 1000
# Kinds of NMEA are numbered below these.
_POSITION_KIND = 16
_TIME_KIND = 17


def is_log(start: str) -> bool:
    """Return whether the start of a file has a delta on a line, or is a server's raw log of more than NMEA 0183."""
    return bool(_DELTA.search(start) or _RAW_LOG.search(start))


def is_document(start: str) -> bool:
    """Return whether a file is one value of JSON that holds deltas: a list of them, or one spread over many lines."""
    return bool(re.match(r"\s*(\[\s*\{|\{[ \t]*[\r\n])", start) and re.search(r'"updates"\s*:\s*\[\s*\{', start))


def as_log(text: Text) -> Text:
    """Yield the deltas of a document as a log has them, one to a line."""
    data = loaded(text)
    deltas = iter(data if isinstance(data, list) else [data])
    while lines := [f"{json.dumps(delta)}\n" for delta in itertools.islice(deltas, _LINES_AT_ONCE)]:
        yield "".join(lines)


def _objects(value: Json) -> list[dict[str, Json]]:
    """Return the objects in a list; or none, if the value is no list."""
    if not isinstance(value, list):
        return []
    return [item for item in value if isinstance(item, dict)]


def _text(value: Json) -> str:
    return value if isinstance(value, str) else ""


class _Value(NamedTuple):
    """A position or a time in a delta, with the three times that it may have, as they are written."""

    line: int
    ship: int
    receiver: int
    kind: int
    state: State
    lat: float
    lon: float
    satellites: str
    sent: str
    logged: str


class Listener:
    """Passes the positions, times and names in a log's deltas to its recording."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        # The contexts that mean the own ship. The server's greeting may add one.
        self._own_contexts = {"", "self", "vessels.self"}
        self._receivers: dict[str, int] = {}
        self._values: list[_Value] = []

    def _ship_of(self, context: str) -> Ship | None:
        """Return the ship of a context like vessels.urn:mrn:imo:mmsi:235000001, or None if that is the own one."""
        if context in self._own_contexts:
            return None
        ship = self._recording.ship(context.removeprefix("vessels.").rpartition(":")[2])
        # A server gives itself a UUID if it knows no MMSI, and AIS never does.
        ship.seems_own |= ":uuid:" in context
        return ship

    def _receiver_of(self, update: dict[str, Json]) -> int:
        source = update.get("source")
        name = _text(update.get("$source"))
        if not name and isinstance(source, dict):
            name = f"{source.get('label')}.{source.get('src') or source.get('talker')}"
        if name not in self._receivers:
            self._receivers[name] = _FIRST_RECEIVER + min(len(self._receivers), _MOST_RECEIVERS)
        return self._receivers[name]

    def _add_position(self, value: Json, update: dict[str, Json], blank: _Value) -> None:
        """Take the value of navigation.position. A receiver without a fix sends null."""
        place = value if isinstance(value, dict) else {}
        lat = literals.optional_number(place.get("latitude"))
        lon = literals.optional_number(place.get("longitude"))
        position = blank._replace(receiver=self._receiver_of(update), kind=_POSITION_KIND, state=State.VOID)
        if lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 180:
            position = position._replace(state=State.FIX, lat=lat, lon=lon)
        # A server stamps what it makes of an RMC sentence with that sentence's time, and all else with its own.
        source = update.get("source")
        if isinstance(source, dict) and source.get("sentence") == "RMC":
            position = position._replace(satellites=blank.sent, sent="")
        self._values.append(position)

    def _add_time(self, value: Json, update: dict[str, Json], blank: _Value) -> None:
        """Take the value of navigation.datetime, which is the satellites' time."""
        time = blank._replace(receiver=self._receiver_of(update), kind=_TIME_KIND, satellites=_text(value))
        if time.sent == time.satellites:  # Then the stamp tells nothing of the server's clock.
            time = time._replace(sent="")
        self._values.append(time)

    def _hear_update(self, update: dict[str, Json], ship: Ship | None, line: int, logged: str) -> bool:
        """Take what one update says of a ship, and return whether any of it is used."""
        index = ship.index if ship else OWN_SHIP
        blank = _Value(line, index, 0, 0, State.TIME, math.nan, math.nan, "", _text(update.get("timestamp")), logged)
        count_before = len(self._values)
        for item in _objects(update.get("values")):
            path = _text(item.get("path"))
            value = item.get("value")
            if path == "navigation.position":
                self._add_position(value, update, blank)
            elif path == "navigation.datetime":
                self._add_time(value, update, blank)
            if ship is None:
                continue
            ship.seems_own |= path.startswith(_OWN_PATHS)
            if path == "name":
                ship.name = _text(value)
            elif not path and isinstance(value, dict):
                ship.name = _text(value.get("name")) or ship.name
        return len(self._values) > count_before

    def _hear_message(self, message: Json, line: int, logged: str) -> None:
        """Take the server's greeting, or a delta."""
        own_context = _text(message.get("self"))
        if own_context:
            self._own_contexts.add("vessels." + own_context.removeprefix("vessels."))
        context = _text(message.get("context"))
        is_used = False
        if context in self._own_contexts or context.startswith("vessels."):
            ship = self._ship_of(context)
            for update in _objects(message.get("updates")):
                is_used |= self._hear_update(update, ship, line, logged)
        if not is_used:
            template = "# delta(s) is|are of other kinds, such as wind and depth"
            self._recording.diagnostics.count(template, line, quiet=True)

    def _hear_line(self, text: str, line: int, is_cut_off: bool) -> None:
        start = text.find("{")
        try:
            message = json.loads(text[start:].rstrip(" \t\x1a"))
        except (ValueError, RecursionError):
            matters = "position" in text and not is_cut_off
            self._recording.diagnostics.count("# damaged or cut-off delta(s) was|were skipped", line, quiet=not matters)
        else:
            self._hear_message(message, line, stamp_in(text[:start]))

    def _pass_on(self) -> None:
        """Give the recording the values that have been gathered."""
        if not self._values:
            return
        columns = dict(zip(_Value._fields, zip(*self._values, strict=True), strict=True))
        self._values.clear()
        lines = np.array(columns.pop("line"))
        satellites_s = self._recording.stamps(lines, columns.pop("satellites")).seconds
        day, clock_s = np.divmod(satellites_s, DAY_S)
        sent_s = self._recording.stamps(lines, columns.pop("sent")).seconds
        logged_s, lacks_zone = self._recording.stamps(lines, columns.pop("logged"))
        self._recording.add(
            Readings.of(
                lines, day=day, clock_s=clock_s, sent_s=sent_s, logged_s=logged_s, lacks_zone=lacks_zone, **columns
            )
        )

    def hear(self, lines: Lines) -> Bools:
        """Read the lines that hold deltas, and return which those are."""
        taken = lines.none_taken()
        if '"updates"' not in lines.text and '"self"' not in lines.text:
            return taken
        for row, text in enumerate(lines.split()):
            if "{" in text and ('"updates"' in text or '"self"' in text):
                is_cut_off = row == len(taken) - 1 and not lines.text.endswith(("\n", "]}"))
                self._hear_line(text, int(lines.numbers[row]), is_cut_off)
                taken[row] = True
        self._pass_on()
        return taken
