"""Garmin's FIT, in which watches and handhelds keep what they recorded, and the courses that are sent to them.

fitdecode reads the messages. A recording is a log like any other, whose one clock is the satellites'.
"""

import math
from collections.abc import Iterator
from typing import IO, Any, TypeAlias

import numpy as np

from navplot._core.diagnostics import Diagnostics
from navplot._core.instants import DAY_S
from navplot.formats._io import progress
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import size_of
from navplot.formats._recordings.readings import Readings
from navplot.formats._recordings.recording import Recording
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format
from navplot.formats._routes.kept import Kept
from navplot.formats._routes.shapes import Line, assemble

# One of fitdecode's data messages.
_Message: TypeAlias = Any
_DEGREES_IN_A_SEMICIRCLE = 180 / 2**31
# FIT counts seconds from the last midnight but one of 1989. A time below this limit counts from switching on.
_EPOCH_S = 631_065_600
_FIRST_DATED = 0x10000000


def _messages(stream: IO[bytes], diagnostics: Diagnostics) -> Iterator[_Message]:
    """Yield a file's data messages, as far as it is whole. A recorder whose battery ran out leaves it cut off."""
    import fitdecode

    size = size_of(stream)
    frames = fitdecode.FitReader(
        stream, processor=None, check_crc=fitdecode.CrcCheck.READONLY, error_handling=fitdecode.ErrorHandling.IGNORE
    )
    try:
        for frame in frames:
            progress.report(stream.tell() / size)
            if frame.frame_type == fitdecode.FIT_FRAME_DATA:
                yield frame
            elif frame.frame_type == fitdecode.FIT_FRAME_CRC and not frame.matched:
                diagnostics.warn("the FIT file's checksum is wrong, so some of it may be damaged; check the track")
    except Exception:  # A damaged file makes it raise Python's own errors too.
        diagnostics.warn("the FIT file is damaged or cut off, and is read only as far as that")


def _number(message: _Message, field: str) -> float:
    """Return a field's number as it is stored, or NaN."""
    value = message.get_value(field, fallback=None, raw_value=True)
    return float(value) if isinstance(value, int | float) else math.nan


def _name(message: _Message) -> str:
    return str(message.get_value("name", fallback=None) or "")


def _add(points: RouteBuilder, message: _Message, diagnostics: Diagnostics) -> None:
    """Add the position of a record or a course point, with its time as FIT counts it."""
    lat = _number(message, "position_lat") * _DEGREES_IN_A_SEMICIRCLE
    lon = _number(message, "position_long") * _DEGREES_IN_A_SEMICIRCLE
    if math.isnan(lat + lon):
        diagnostics.count("# record(s) has|have no position", quiet=True)
    elif abs(lat) > 90 or abs(lon) > 180:
        diagnostics.count("# damaged record(s) was|were skipped")
    else:
        index = points.add(lat, lon, _name(message))
        points.put(index, fit_time=_number(message, "timestamp"))


def _recorded(records: RouteBuilder, options: ReadOptions, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the own ship's track in an activity."""
    fit_time = records.column("fit_time")
    is_dated = fit_time >= _FIRST_DATED
    day, clock_s = np.divmod(np.where(is_dated, fit_time + _EPOCH_S, np.nan), DAY_S)
    recording = Recording(options, diagnostics)
    recording.add(
        Readings.of(
            np.zeros(len(records)),  # A binary file has no lines.
            lat=records.column("lat"),
            lon=records.column("lon"),
            day=day,
            clock_s=clock_s,
            logged_s=np.where(is_dated, np.nan, fit_time),
        )
    )
    return recording.tracks()


def read(stream: IO[bytes], options: ReadOptions, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the track of an activity, or the route of a course with its points' names."""
    records = RouteBuilder()
    course_points = RouteBuilder()
    course_name = None
    for message in _messages(stream, diagnostics):
        if message.name == "record":
            _add(records, message, diagnostics)
        elif message.name == "course_point":
            _add(course_points, message, diagnostics)
        elif message.name == "course":
            course_name = _name(message)
        else:
            diagnostics.count("# message(s) is|are of other kinds, such as laps and devices", quiet=True)
    if course_name is None:
        return _recorded(records, options, diagnostics)
    diagnostics.pass_over("not used: the times of the course, which only set a pace to race against")
    records.is_track = False
    return assemble([Line(records, None)], course_points, course_name, Kept("fit", document=[]), diagnostics)


FORMAT = Format(
    name="fit",
    title="A Garmin FIT file",
    listed_as="FIT",
    first_bytes=rb"[\x0c\x0e].{7}\.FIT",
    read=read,
)
