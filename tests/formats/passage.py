"""One passage, written as the instruments of a boat would log it.

The ship leaves 49°30′N 6°W on 2026-06-01 at 10:00Z, and makes a tenth of a minute of latitude south each minute.
"""

import struct
from datetime import UTC, datetime, timedelta
from functools import reduce
from operator import xor

import pyais

from navplot.formats import ReadOptions, read_contents

START = datetime(2026, 6, 1, 10, tzinfo=UTC)
EPOCH = timedelta(weeks=1024)
MINUTES = range(6)


def at(minute, off=timedelta()):
    """The time at that minute of the passage, by a clock that is so much `off`."""
    return START + timedelta(minutes=minute) + off


def lat_at(minute):
    return 49.5 - minute / 600


def sentence(body, start="$"):
    return f"{start}{body}*{reduce(xor, body.encode()):02X}"


def _place(minute):
    return f"{lat_at(minute) // 1:02.0f}{lat_at(minute) % 1 * 60:07.4f},N,00600.0000,W"


def rmc(minute, off=timedelta(), talker="GP", status="A"):
    return sentence(f"{talker}RMC,{at(minute, off):%H%M%S},{status},{_place(minute)},6,180,{at(minute, off):%d%m%y},,")


def gga(minute, off=timedelta(), talker="GP"):
    return sentence(f"{talker}GGA,{at(minute, off):%H%M%S},{_place(minute)},1,08,1,2,M,50,M,,")


def gll(minute, talker="GP"):
    """The old form, which has no time."""
    return sentence(f"{talker}GLL,{_place(minute)}")


def zda(minute, off=timedelta(), talker="GP"):
    return sentence(f"{talker}ZDA,{at(minute, off):%H%M%S,%d,%m,%Y},00,00")


def ais_parts(minute, mmsi=235000001, kind="VDM", **fields):
    """The sentences of a report from a ship that keeps a degree to the east."""
    sentences = pyais.encode_dict({"type": 1, "mmsi": mmsi, "lat": lat_at(minute), "lon": -5, **fields})
    return [sentence(f"AI{kind}{text[6:-3]}", "!") for text in sentences]


def ais(minute, **fields):
    (only,) = ais_parts(minute, **fields)
    return only


def unix(minute, off=timedelta()):
    return int(at(minute, off).timestamp())


def rapid_position(minute):
    """PGN 129025."""
    return struct.pack("<ii", round(lat_at(minute) * 1e7), -60_000_000)


def date_and_time(minute, off=timedelta()):
    day, seconds = divmod(unix(minute, off), 86400)
    return struct.pack("<HI", day, seconds * 10_000)


def gnss_position(minute, method=1, off=timedelta()):
    """PGN 129029, whose 43 bytes take seven frames."""
    place = struct.pack("<qqqB", round(lat_at(minute) * 1e16), -6 * 10**16, 0, method << 4)
    return (b"\1" + date_and_time(minute, off) + place).ljust(43, b"\xff")


def canboat(minute, pgn, data, address=1, off=timedelta()):
    return f"{at(minute, off):%Y-%m-%dT%H:%M:%S}.000Z,2,{pgn},{address},255,{len(data)},{data.hex(',')}"


def content_of(rounds):
    """The bytes of a log, from a line or a list of lines for each minute."""
    lines = [line for lines in rounds for line in ([lines] if isinstance(lines, str) else lines)]
    return "".join(f"{line}\r\n" for line in lines).encode()


def read(rounds, **options):
    return read_contents(content_of(rounds), ReadOptions(**options))


def fixes_of(track):
    """Each position's minute by its latitude, and its minute by its time."""
    return [
        (round((49.5 - point.lat) * 600, 1), point.time and round((point.time - START) / timedelta(minutes=1), 2))
        for point in track
    ]


def on_time(minutes=MINUTES):
    """What `fixes_of` gives for a track that is right."""
    return [(minute, minute) for minute in minutes]
