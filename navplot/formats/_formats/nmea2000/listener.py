"""The NMEA 2000 frames in a log. Only those with a position or a time are decoded, and a column at a time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Ints
from navplot.formats._formats.nmea2000.dialects import DIALECTS, Dialect, Rows
from navplot.formats._formats.nmea2000.fast_packets import FastPackets
from navplot.formats._formats.nmea2000.messages import AIS_POSITIONS, GNSS_POSITION, MESSAGES, RAPID_POSITION
from navplot.formats._recordings.lines import Lines
from navplot.formats._recordings.logger_clock import FIRST_DATE_S
from navplot.formats._recordings.readings import Readings, State
from navplot.formats._recordings.recording import Recording
from navplot.formats._recordings.stamps import as_milliseconds

_NO_FRAME = -1
_NO_READINGS = Readings.of([])
# Kinds of NMEA 0183 are numbered from 0, and these after them.
_FIRST_KIND = 8


class _Frames(NamedTuple):
    """Some lines in one `dialect`: their `numbers`, their parts, and the `pgn` and sender's `address` of each."""

    dialect: Dialect
    numbers: Ints
    rows: Rows
    pgn: Ints
    address: Ints


def _frames(lines: Lines, dialect: Dialect) -> _Frames:
    """Return the frames in some lines. A line of any other kind has the PGN `_NO_FRAME`."""
    rows = dialect.rows(lines.text, len(lines.numbers))
    # A bus has few senders and PGNs, so each pair is read only once.
    texts = list(set(rows.senders))
    pairs = np.array([dialect.pgn_and_address(text) if text else (_NO_FRAME, 0) for text in texts])
    pair_of_text = {text: index for index, text in enumerate(texts)}
    pair = np.fromiter(map(pair_of_text.__getitem__, rows.senders), int, len(rows.senders))
    return _Frames(dialect, lines.numbers, rows, pairs[pair, 0], pairs[pair, 1])


def _picked(texts: Sequence[str], chosen: Ints) -> Sequence[str]:
    if len(chosen) == len(texts):
        return texts
    return list(map(texts.__getitem__, chosen.tolist()))


class Listener:
    """Passes the positions and the times in a log's frames to its recording."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._dialects = list(DIALECTS)
        self._fast_packets = FastPackets()
        # What each sender last said of its fix.
        self._states: dict[int, int] = {}

    def _whole_messages(self, frames: _Frames, chosen: Ints, payloads: list[bytes]) -> tuple[Ints, list[bytes]]:
        """Return those of the chosen frames that complete a fast packet, and the messages."""
        messages = map(self._fast_packets.whole_message, frames.address[chosen].tolist(), payloads)
        completed = {index: message for index, message in zip(chosen.tolist(), messages, strict=True) if message}
        return np.array(list(completed), int), list(completed.values())

    def _times_beside(self, frames: _Frames, chosen: Ints) -> dict[str, np.ndarray]:
        """Return the columns of the chosen frames' stamps. The gateway's is the logger's, unless there is another."""
        texts = _picked(frames.rows.stamps, chosen)
        gateway = frames.dialect.read_stamps(texts)
        self._recording.count_unread_stamps(frames.numbers[chosen], texts, gateway.seconds)
        loggers_texts = _picked(frames.rows.loggers_stamps, chosen)
        if not any(loggers_texts):
            return {"logged_s": gateway.seconds, "lacks_zone": gateway.lacks_zone}
        loggers_texts = [text and as_milliseconds(text) for text in loggers_texts]
        logger = self._recording.stamps(frames.numbers[chosen], loggers_texts)
        # Beside a date, a gateway's timer or time of day adds nothing.
        sent_s = np.where(gateway.seconds >= FIRST_DATE_S, gateway.seconds, np.nan)
        return {"sent_s": sent_s, "logged_s": logger.seconds, "lacks_zone": logger.lacks_zone}

    def _readings(self, frames: _Frames, pgn: int, is_cut_off: Bools) -> Readings:
        """Return what the frames of one PGN say, and count the damaged ones."""
        layout, columns_of = MESSAGES[pgn]
        chosen = np.flatnonzero(frames.pgn == pgn)
        if not chosen.size:
            return _NO_READINGS
        payloads = frames.dialect.payloads(_picked(frames.rows.data, chosen))
        if pgn == GNSS_POSITION:
            chosen, payloads = self._whole_messages(frames, chosen, payloads)
        is_whole = np.fromiter(map(len, payloads), int, len(payloads)) >= layout.itemsize
        for index in chosen[~is_whole].tolist():
            template = "# damaged or cut-off frame(s) was|were skipped"
            self._recording.of_own_ship.count(template, frames.numbers[index], quiet=is_cut_off[index])
        chosen = chosen[is_whole]
        if not chosen.size:
            return _NO_READINGS
        # An array of this width keeps the first bytes of each payload, which are all that is read.
        fields = np.array(payloads, f"S{layout.itemsize}")[is_whole].view(layout)
        return Readings.of(
            frames.numbers[chosen],
            receiver=frames.address[chosen],
            kind=_FIRST_KIND + list(MESSAGES).index(pgn),
            **columns_of(fields),
            **self._times_beside(frames, chosen),
        )

    def _with_states(self, rapid: Readings, gnss: Readings) -> Readings:
        """Return rapid positions, which do not say how good they are, in the state of their sender's last full one."""
        if not self._states and not len(gnss):
            return rapid
        state = rapid.state.copy()
        for address in {*self._states, *gnss.receiver.tolist()}:
            reports = gnss.only(gnss.receiver == address)
            states = np.append(self._states.get(address, State.FIX), reports.state)
            self._states[address] = states[-1]
            own = np.flatnonzero(rapid.receiver == address)
            state[own] = np.maximum(state[own], states[np.searchsorted(reports.line, rapid.line[own])])
        return replace(rapid, state=state)

    def _count_the_rest(self, frames: _Frames) -> None:
        is_ais = np.isin(frames.pgn, AIS_POSITIONS)
        is_other = ~np.isin(frames.pgn, [_NO_FRAME, *MESSAGES]) & ~is_ais
        for template, which in (
            ("# frame(s) is|are of other kinds, such as wind and depth", is_other),
            ("# frame(s) is|are AIS reports of other ships, which are not read from NMEA 2000", is_ais),
        ):
            self._recording.diagnostics.count_lines(template, frames.numbers[which], quiet=True)

    def _hear_dialect(self, lines: Lines, dialect: Dialect) -> Bools:
        """Read the lines of one dialect, and return which those are."""
        frames = _frames(lines, dialect)
        is_cut_off = lines.none_taken()
        is_cut_off[-1] = not lines.text.endswith("\n")
        readings = {pgn: self._readings(frames, pgn, is_cut_off) for pgn in MESSAGES}
        readings[RAPID_POSITION] = self._with_states(readings[RAPID_POSITION], readings[GNSS_POSITION])
        self._recording.add(Readings.joined(list(readings.values())))
        self._count_the_rest(frames)
        return frames.pgn != _NO_FRAME

    def hear(self, lines: Lines) -> Bools:
        """Read the lines that hold frames, and return which those are."""
        left = lines
        for dialect in list(self._dialects):
            if left.numbers.size and dialect.is_in(left.text):
                left = left.without(self._hear_dialect(left, dialect))
                # The next piece is most likely in the same dialect.
                self._dialects.remove(dialect)
                self._dialects.insert(0, dialect)
        return ~np.isin(lines.numbers, left.numbers)
