"""Telling a route file's format from its content, and handing it to that format's reader."""

import re
import zipfile
from typing import IO

import numpy as np

from navplot._core import limits
from navplot._core.diagnostics import Diagnostics
from navplot._core.limits import check_count
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._files.unknown import appearance
from navplot.formats._formats import FALLBACK, FORMATS
from navplot.formats._io.decoding import preview
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.signatures import UnknownFormatError, refuse_known_markup, refuse_known_members
from navplot.formats._io.source import head, member_of, open_archive, size_of
from navplot.formats._io.xml import root_of
from navplot.formats._logbooks.imma import is_imma
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format

# In an archive of several files, these are the routes, and the others are attachments.
_ROUTE_SUFFIXES = (".rtz", ".kml", ".gpx", ".rt3", ".geojson", ".rte", ".rou", ".plt", ".s421", ".fit")
_MEGABYTE = 1 << 20
# So many of a file's marks or lines may belong to its header and the like, and not to positions.
_MARKS_FORGIVEN = 1000
# After so many megabytes, the rate of positions so far is trusted for the rest of the file.
_MEGABYTES_SAMPLED = 3


def what_navplot_reads() -> str:
    """Return the list of the formats, for a message."""
    names = [format.listed_as for format in FORMATS if format.listed_as and format is not FALLBACK]
    *makers, last_maker = (format.maker for format in FORMATS if format.maker)
    return f"{', '.join(names)}, {FALLBACK.listed_as}, and the files of {', '.join(makers)} and {last_maker}"


def title_of(name: str) -> str:
    """Return what a file in the format of that name is called, like "A Transas route"."""
    return next((format.title for format in FORMATS if format.name == name), name.upper())


def _xml_format(root: str, start: str) -> Format | None:
    """Return the format of XML with that root. It is None for a text that only begins with a `<`."""
    for format in FORMATS:
        if format.xml_root == root and (format.has_signature is None or format.has_signature(start)):
            return format
    refuse_known_markup(start)
    if start.lstrip().startswith(("<?", "<!", "<html")):
        raise InputError(f"this is XML of the kind {quote(root)}, not a route; navplot reads {what_navplot_reads()}")
    return None


def _format_of(start: str) -> Format:
    """Return the format of a file, from the start of its text."""
    root = root_of(start)
    xml_format = None if root is None else _xml_format(root, start)
    if xml_format:
        return xml_format
    if is_imma(start):
        raise InputError("these are IMMA1 records of ships' logs; navplot logbook reads them, and -o writes a track")
    for format in FORMATS:
        if format.xml_root is None and format.has_signature and format.has_signature(start):
            return format
    return FALLBACK


def _filled_lines(chunk: bytes) -> int:
    """Return how many lines of a chunk end in something other than white space."""
    codes = np.frombuffer(chunk, np.uint8)
    is_line_end = (codes[1:] == ord("\n")) | (codes[1:] == ord("\r"))
    return int(np.count_nonzero(is_line_end & (codes[:-1] > ord(" "))))


def _refuse_too_many_positions(stream: IO[bytes], marks: tuple[bytes, ...] | None) -> None:
    """Estimate the number of positions by their marks, and raise `InputError` at once if it is over the limit."""
    megabytes = size_of(stream) // _MEGABYTE
    if not megabytes or marks == ():
        return
    count = -_MARKS_FORGIVEN
    for megabytes_read in range(1, megabytes + 2):
        chunk = stream.read(_MEGABYTE).replace(b"\0", b"")  # Without the zeros, UTF-16 looks like ASCII.
        count += _filled_lines(chunk) if marks is None else sum(map(chunk.count, marks))
        check_count(count)
        expected = count / megabytes_read * megabytes
        if megabytes_read > _MEGABYTES_SAMPLED and expected < limits.MOST_POSITIONS / 2:
            break
    stream.seek(0)


def _note_attachments(names: list[str], routes: list[RouteBuilder], diagnostics: Diagnostics) -> None:
    if not names:
        return
    template = "# other file(s) in the archive is|are not read"
    diagnostics.count(template, count=len(names), detail=quote(names[0]), quiet=True)
    for route in routes:
        if route.kept:
            route.kept.lose(["attachments"])


def _from_archive(
    archive: zipfile.ZipFile, options: ReadOptions, diagnostics: Diagnostics
) -> tuple[str, list[RouteBuilder]]:
    """Return the routes of every route file in an archive, and the format of the last."""
    members = [name for name in archive.namelist() if not name.startswith("__MACOSX") and not name.endswith("/")]
    route_files = members
    if len(members) != 1:  # A single file may have any name.
        route_files = [name for name in members if name.lower().endswith(_ROUTE_SUFFIXES)]
    if not route_files:
        refuse_known_members(members)
        raise InputError(f"the archive holds {len(members)} files, and none is named as a route; unpack it")

    format = ""
    routes: list[RouteBuilder] = []
    positions = 0
    for name in dict.fromkeys(route_files):
        with member_of(archive, name) as stream:
            if open_archive(stream):
                raise InputError("this is an archive within an archive; unpack the outer one")
            format, in_member = read_any(stream, options, diagnostics)
        routes += in_member
        positions += sum(map(len, in_member))
        check_count(positions)
    _note_attachments(sorted(set(members) - set(route_files)), routes, diagnostics)
    return format, routes


def read_any(stream: IO[bytes], options: ReadOptions, diagnostics: Diagnostics) -> tuple[str, list[RouteBuilder]]:
    """Return the name of a file's format, and the routes and tracks that it holds."""
    archive = open_archive(stream)
    if archive:
        for format in FORMATS:
            if format.archive_member in archive.namelist():
                return format.name, format.read(stream, options, diagnostics)
        return _from_archive(archive, options, diagnostics)
    for format in FORMATS:
        if format.first_bytes and re.match(format.first_bytes, head(stream), re.S):
            return format.name, format.read(stream, options, diagnostics)
    start = preview(stream)
    format = _format_of(start)
    _refuse_too_many_positions(stream, format.position_marks)
    try:
        return format.name, format.read(stream, options, diagnostics)
    except UnknownFormatError:
        raise InputError(
            f"its format is not known: it looks like {appearance(start)}. navplot reads {what_navplot_reads()}"
        ) from None
