"""The text logs of a boat's instruments: NMEA 0183 with AIS, NMEA 2000 and Signal K.

One file may mix them, as a Signal K server's raw log does, so one reader serves all three. It offers the lines to a
listener for each, and those fill one `Recording`.
"""

import re
from functools import partial
from typing import IO

from navplot._core.diagnostics import Diagnostics
from navplot.formats._formats import nmea, nmea2000, signalk
from navplot.formats._io.decoding import Text, decoded, preview
from navplot.formats._io.options import ReadOptions
from navplot.formats._recordings.lines import Lines, Listener, pieces_of
from navplot.formats._recordings.recording import Recording
from navplot.formats._recordings.stamps import stamp_in
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, Writer

# What is left of a fix whose start was lost.
_PART_OF_A_POSITION = re.compile(r"[0-9]\.[0-9]+,[NSEW]\b")


def _count_other_lines(lines: Lines, recording: Recording) -> None:
    """Note the lines that no listener took. Loggers write remarks, and a log begins in the middle of a line."""
    for number, line in zip(lines.numbers.tolist(), lines.split(), strict=True):
        if not line.strip(" \t\x1a"):
            continue
        if number > 1 and _PART_OF_A_POSITION.search(line):
            recording.of_own_ship.count(nmea.DAMAGED, number)
        elif stamp_in(line):
            recording.unused_times.count("# line(s) holds|hold a time and no message, and is|are not used", number)
        else:
            recording.diagnostics.count("# line(s) holds|hold no message", number, quiet=True)


def _routes_in(text: Text, options: ReadOptions, diagnostics: Diagnostics, *, frames_first: bool) -> list[RouteBuilder]:
    """Return a log's routes, then the own ship's track, and then those of the other ships.

    It is quicker with `frames_first` if most of its lines are NMEA 2000.
    """
    recording = Recording(options, diagnostics)
    sentences = nmea.Listener(recording)
    frames = nmea2000.Listener(recording)
    # Deltas go first, since any text may stand within one.
    listeners: list[Listener] = [signalk.Listener(recording), sentences, frames]
    if frames_first:
        listeners[1:] = frames, sentences
    for lines in pieces_of(text):
        for listener in listeners:
            if lines.numbers.size:
                lines = lines.without(listener.hear(lines))
        _count_other_lines(lines, recording)
    sentences.finish()
    tracks = recording.tracks()
    return sentences.routes.finish(has_track=bool(tracks)) + tracks


def _read(
    stream: IO[bytes], options: ReadOptions, diagnostics: Diagnostics, *, frames_first: bool = False
) -> list[RouteBuilder]:
    with decoded(stream, options.encoding, noisy=True) as text:
        return _routes_in(text, options, diagnostics, frames_first=frames_first)


def _read_signal_k(stream: IO[bytes], options: ReadOptions, diagnostics: Diagnostics) -> list[RouteBuilder]:
    if not signalk.is_document(preview(stream)):
        return _read(stream, options, diagnostics)
    with decoded(stream, options.encoding) as text:
        return _routes_in(signalk.as_log(text), options, diagnostics, frames_first=False)


SIGNAL_K_FORMAT = Format(
    name="signalk",
    title="A Signal K log",
    listed_as="Signal K",
    has_signature=lambda start: signalk.is_log(start) or signalk.is_document(start),
    read=_read_signal_k,
)
NMEA_2000_FORMAT = Format(
    name="nmea2000",
    title="An NMEA 2000 log",
    listed_as="NMEA 2000",
    has_signature=nmea2000.is_log,
    read=partial(_read, frames_first=True),
)
NMEA_0183_FORMAT = Format(
    name="nmea",
    title="An NMEA 0183 log",
    listed_as="NMEA 0183, AIS",
    has_signature=nmea.is_log,
    read=_read,
    position_marks=(b"RMC,",),
    # A route in NMEA has only names and positions.
    writers=(Writer("nmea", "NMEA", "", frozenset(), lambda job: nmea.write(job.route, job.stream)),),
)
