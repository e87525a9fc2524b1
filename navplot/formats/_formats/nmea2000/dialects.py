"""The ways in which gateways write NMEA 2000 as text. Here is one position from the device at address 1, in each:

canboat         2026-06-01T10:00:00.000Z,2,129025,1,255,8,c0,19,81,1d,00,79,6c,fc
Yacht Devices   10:00:00.000 R 09F80101 C0 19 81 1D 00 79 6C FC
candump -l      (1780308000.000000) can0 09F80101#C019811D00796CFC
candump -ta     (1780308000.000000)  can0  09F80101   [8]  C0 19 81 1D 00 79 6C FC
iKonvert        !PDGY,129025,2,1,255,481.706,wBmBHQB5bPw=

A logger may put its own stamp before any of them, as a Signal K server does with `1780308000000;A;`.
"""

import binascii
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from navplot.formats._formats.nmea2000.fast_packets import FRAME_BYTES
from navplot.formats._io import bulk
from navplot.formats._recordings.stamps import Stamps, read_stamps

# What stands before a frame: a logger's stamp, with the letter of Signal K's raw log; or nothing.
_LOGGERS_STAMP = r"([0-9]{1,13}(?=;)|[0-9-]{10}[T ][0-9:.]{8,18}(?:Z|[-+][0-9:]{4,5})?)[; \t]+(?:[\w-]{1,20};)?"
_NO_STAMP = "()"
_SINCE_START = re.compile(r"0*[0-9]{1,8}\.[0-9]+")
# Splitting at a line gives the line end before it, and its four groups.
_STRIDE = 5
_CAN_ID = r"([01][0-9A-Fa-f]{7})"


def _from_can_id(text: str) -> tuple[int, int]:
    """Return the PGN and the sender's address in a CAN identifier: 3 bits of priority, 18 of PGN and 8 of address."""
    identifier = int(text, 16)
    return identifier >> 8 & 0x3FFFF, identifier & 0xFF


def _from_decimals(text: str) -> tuple[int, int]:
    """Return the PGN and the sender's address, which are the first and the last of some numbers between commas."""
    numbers = text.split(",")
    return int(numbers[0]), int(numbers[-1])


def _from_hexadecimal(texts: Sequence[str]) -> list[bytes]:
    return list(map(bytes.fromhex, "|".join(texts).replace(",", " ").split("|")))


def _from_base64(texts: Sequence[str]) -> list[bytes]:
    return list(map(binascii.a2b_base64, texts))


def _timer_stamps(texts: Sequence[str]) -> Stamps:
    """Return the seconds of an iKonvert's timer. It drops the zeros after the point, so 482.36 is 482 s and 36 ms."""
    parts = bulk.numbers(".".join(texts).split("."))
    return Stamps(parts[::2] + parts[1::2] / 1000, np.zeros(len(texts), bool))


def _candump_stamps(texts: Sequence[str]) -> Stamps:
    """Return candump's times, which are dates, Unix seconds, or the seconds since it was started."""
    if not _SINCE_START.fullmatch(texts[0]):
        return read_stamps(texts)
    seconds = [float(text) if _SINCE_START.fullmatch(text) else np.nan for text in texts]
    return Stamps(np.array(seconds), np.zeros(len(texts), bool))


class Rows(NamedTuple):
    """The parts of each line of a text. All are empty for a line that is not of the dialect."""

    loggers_stamps: Sequence[str]
    stamps: Sequence[str]
    senders: Sequence[str]
    data: Sequence[str]


class Dialect:
    """One way of writing frames.

    Its `pattern` has a group for the logger's stamp, one for the gateway's, one that `pgn_and_address` reads, and one
    that `decode` reads. `stamp_comes_second` says that the gateway's stamp follows the sender.
    """

    def __init__(
        self,
        pattern: str,
        pgn_and_address: Callable[[str], tuple[int, int]],
        decode: Callable[[Sequence[str]], list[bytes]] = _from_hexadecimal,
        read_stamps: Callable[[Sequence[str]], Stamps] = read_stamps,
        *,
        stamp_comes_second: bool = False,
    ) -> None:
        self._pattern = rf"{pattern}[ \t]*$"
        self._stamp_comes_second = stamp_comes_second
        self.pgn_and_address = pgn_and_address
        self._decode = decode
        self.read_stamps = read_stamps

    @cached_property
    def _every_line(self) -> re.Pattern[str]:
        return re.compile(f"^(?:{self._pattern}|.*)", re.M)

    def is_in(self, text: str) -> bool:
        """Return whether any line of a text is of this dialect."""
        return bool(re.search(f"^{self._pattern}", text, re.M))

    def payloads(self, texts: Sequence[str]) -> list[bytes]:
        """Return the bytes of some frames, and none for one that is damaged."""
        try:
            return self._decode(texts)
        except ValueError:
            if len(texts) == 1:
                return [b""]
            return [payload for text in texts for payload in self.payloads([text])]

    def rows(self, text: str, count: int) -> Rows:
        """Return the parts of the `count` lines of a text."""
        parts = self._every_line.split(text)
        loggers_stamps, stamps, senders, data = (
            bulk.filled(parts[group::_STRIDE][:count]) for group in range(1, _STRIDE)
        )
        if self._stamp_comes_second:
            stamps, senders = senders, stamps
        return Rows(loggers_stamps, stamps, senders, data)


def _dialects(before: str) -> list[Dialect]:
    """Return the four dialects, for lines that begin with the pattern `before`."""
    canboat = r"([0-9][-+0-9T:. Z]{4,}+),[0-7],([0-9]{5,6}+,[0-9]{1,3}+),[0-9]{1,3}+,[0-9]{1,4}+,([0-9a-fA-F,]*+)"
    yacht_devices = rf"([0-9]{{2}}:[0-9:.]++) [RT] {_CAN_ID}([0-9A-Fa-f ]*+)"
    candump = rf"(?:\( *+([-0-9.: ]++)\) ++)?[a-z]\w*+ ++{_CAN_ID}(?:#| ++\[[0-9]+\])([0-9A-Fa-f ]*+)(?:'.*'|[RT])?"
    ikonvert = r"!PDGY,([0-9]{1,6}+,[0-7],[0-9]{1,3}+),[0-9]{1,3}+,([0-9]{1,9}+\.[0-9]{1,3}+),([A-Za-z0-9+/=]*+)"
    return [
        Dialect(f"{before} *+{canboat}", _from_decimals),
        Dialect(f"{before} *+{yacht_devices}", _from_can_id),
        Dialect(f"{before} *+{candump}", _from_can_id, read_stamps=_candump_stamps),
        Dialect(f"{before} *+{ikonvert}", _from_decimals, _from_base64, _timer_stamps, stamp_comes_second=True),
    ]


# One pattern for lines with and without a logger's stamp would be slower on both.
DIALECTS = (*_dialects(_NO_STAMP), *_dialects(_LOGGERS_STAMP))
# In a log, at least one of so many first lines is whole.
_LINES_TRIED = 200


def is_log(start: str) -> bool:
    """Return whether the start of a file has a whole frame in any of the dialects. A row of numbers has none."""
    lines = [line for line in start.splitlines() if not line.startswith("#")][:_LINES_TRIED]
    if not lines:
        return False
    text = "\n".join(lines)
    frames = (
        payload
        for dialect in DIALECTS
        if dialect.is_in(text)
        for payload in dialect.payloads(dialect.rows(text, len(lines)).data)
    )
    return any(len(frame) >= FRAME_BYTES for frame in frames)
