"""Planning from a million NMEA 2000 frames, in each dialect, beside a million NMEA 0183 sentences.

Every line is a new fix, which is the most work that a line can be.
"""

import base64
import struct
import tempfile
from datetime import UTC, datetime, timedelta
from functools import partial, reduce
from operator import xor
from pathlib import Path

from tools.benchmarks.measuring import children_time, process, seconds, show, slower
from tools.benchmarks.processes import NAVPLOT, compile_navplot, peak_mb

COUNT = 1_000_000
START = datetime(2026, 6, 1, tzinfo=UTC)


def rmc(time, lat, lon):
    place = f"{lat // 1:02.0f}{lat % 1 * 60:07.4f},N,{-lon // 1:03.0f}{-lon % 1 * 60:07.4f},W"
    body = f"GPRMC,{time:%H%M%S},A,{place},6.0,240.0,{time:%d%m%y},,,A"
    return f"${body}*{reduce(xor, body.encode()):02X}"


def frame(lat, lon):
    return struct.pack("<ii", round(lat * 1e7), round(lon * 1e7))


DIALECTS = {
    "canboat": lambda time, *place: f"{time:%Y-%m-%dT%H:%M:%S}.000Z,2,129025,1,255,8,{frame(*place).hex(',')}",
    "Yacht Devices": lambda time, *place: f"{time:%H:%M:%S}.000 R 09F80101 {frame(*place).hex(' ').upper()}",
    "candump": lambda time, *place: f"({time.timestamp():.6f}) can0 09F80101#{frame(*place).hex().upper()}",
    "iKonvert": lambda time, *place: (
        f"!PDGY,129025,2,1,255,{time.timestamp() % 1000:.3f},{base64.b64encode(frame(*place)).decode()}"
    ),
}


def write_log(path, line_of):
    """A fix a second, at about six knots."""
    with open(path, "w") as file:
        for second in range(COUNT):
            share = second / COUNT
            print(line_of(START + timedelta(seconds=second), 48 - 13 * share, -8 - 32 * share), file=file)


def run():
    compile_navplot()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sentences = (*NAVPLOT, "plan", folder / "sentences.log")
        frames = (*NAVPLOT, "plan", folder / "frames.log")
        write_log(sentences[-1], rmc)
        sentences_mb = peak_mb(folder, *sentences)
        show("plan, NMEA 0183, memory", sentences_mb, "MB")
        for dialect, line_of in DIALECTS.items():
            write_log(frames[-1], line_of)
            times = seconds(partial(process, *frames), partial(process, *sentences), clock=children_time)
            slower(f"plan, {dialect}, as long as NMEA 0183", *times, most=1)
            show(f"plan, {dialect}, memory", peak_mb(folder, *frames), "MB", most=round(1.1 * sentences_mb))
