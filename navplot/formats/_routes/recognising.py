"""Telling a route file's format from its content, and handing it to the right reader."""

import re
import zipfile
from collections.abc import Callable
from typing import IO, NamedTuple

import numpy as np

from navplot._core import limits
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._io.decoding import Text, decoded, preview
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.signatures import refuse_known_markup, refuse_known_members
from navplot.formats._io.source import member_of, open_archive, size_of
from navplot.formats._io.tally import Tally
from navplot.formats._io.xml import root_of
from navplot.formats._logbooks.imma import is_imma
from navplot.formats._routes import eglobe, expedition, geojson, gpx, kml, nmea, ozi, rou, rt3, rtz, waypoint_list
from navplot.formats._routes.builder import RouteBuilder, check_count

KNOWN = "GPX, RTZ, KML, GeoJSON, NMEA 0183, AIS, lists, and the files of Transas, eGlobe, OziExplorer and Expedition"


class _Reader(NamedTuple):
    """A file has one of the `marks` for each position. A `noisy` format has no one encoding."""

    read: Callable[[Text, Tally], list[RouteBuilder]]
    marks: tuple[bytes, ...] = ()
    noisy: bool = False


_READERS = {
    "gpx": _Reader(gpx.read, (b"<trkpt", b"<rtept", b"<wpt")),
    "rtz": _Reader(rtz.read, (b"<position",)),
    "kml": _Reader(kml.read, (b"<gx:coord>", b"<Point>")),
    "rt3": _Reader(rt3.read, (b"<WayPoint ",)),
    "eglobe": _Reader(eglobe.read, (b"<position",)),
    "geojson": _Reader(geojson.read, (b"],", b"]}")),
    "nmea": _Reader(nmea.read, (b"RMC,",), noisy=True),
    "rou": _Reader(rou.read, noisy=True),
    "ozi": _Reader(ozi.read, (b"\n",), noisy=True),
    "expedition": _Reader(expedition.read, (b"\n",), noisy=True),
}
_ROOTS = {"gpx": "gpx", "route": "rtz", "kml": "kml", "tsh_route": "rt3"}
_FIRST_LINES = {
    r".*Chart\ssystem\sroute\sfile|ROUTE\sHEADER": "rou",
    r".{0,9}OziExplorer\s(Route|Track\sPoint|Waypoint)\sFile": "ozi",
    r"(?s).{0,4000}!Boat.{0,9000}!boat": "expedition",
    r"\{|\[\s*[][{]": "geojson",
}
_PACKED = (".rtz", ".kml", ".gpx", ".rt3", ".geojson", ".rte", ".rou", ".plt")


def _format_of(start: str) -> str:
    if (root := root_of(start)) == "route" and re.search(r"<route[^>]*sevencs|<position[^>]* latitude=", start):
        return "eglobe"
    if root in _ROOTS:
        return _ROOTS[root]
    if root is not None:
        refuse_known_markup(start)
        if start.lstrip().startswith(("<?", "<!", "<html")):
            raise InputError(f"this is XML of the kind {quote(root)}, not a route; navplot reads {KNOWN}")
    if is_imma(start):
        raise InputError("these are IMMA1 records of ships' logs; navplot logbook reads them, and -o writes a track")
    named = (format for pattern, format in _FIRST_LINES.items() if re.match(pattern, start.lstrip(), re.I))
    return next(named, "nmea" if nmea.is_nmea(start) else "csv")


def _count_ahead(stream: IO[bytes], marks: tuple[bytes, ...] | None) -> None:
    """So that too long a file is refused at once, not after minutes. Without marks, filled lines are counted."""
    count, chunks = -1000, size_of(stream) >> 20  # The 1000 allows for headers and the like.
    for read in range(1, chunks + 2) if chunks else ():
        data = np.frombuffer(chunk := stream.read(1 << 20).replace(b"\0", b""), np.uint8)
        ends = marks is None and np.count_nonzero(((data[1:] == 10) | (data[1:] == 13)) & (data[:-1] > 32))
        check_count(count := count + int(ends) + sum(map(chunk.count, marks or ())))
        if read > 3 and count / read * chunks < limits.MOST_POSITIONS / 2:  # It is going to be well within the limit.
            break
    stream.seek(0)


def _from_archive(archive: zipfile.ZipFile, options: ReadOptions, tally: Tally) -> tuple[str, list[RouteBuilder]]:
    members = [name for name in archive.namelist() if not name.startswith("__MACOSX") and not name.endswith("/")]
    # Beside routes, other members are attachments. A single file may be of any kind.
    names = members if len(members) == 1 else [name for name in members if name.lower().endswith(_PACKED)]
    if not names:
        refuse_known_members(members)
        raise InputError(f"the archive holds {len(members)} files, and none is named as a route; unpack it")
    format, routes, count = "", [], 0
    for name in dict.fromkeys(names):
        with member_of(archive, name) as stream:
            if open_archive(stream):
                raise InputError("this is an archive within an archive; unpack the outer one")
            format, found = read_any(stream, options, tally)
        routes += found
        check_count(count := count + sum(map(len, found)))
    if others := sorted(set(members) - set(names)):
        tally.count(
            "# other file(s) in the archive is|are not read", 0, len(others), detail=quote(others[0]), quiet=True
        )
        for points in routes:
            if points.kept:
                points.kept.lose(["attachments"])
    return format, routes


def read_any(stream: IO[bytes], options: ReadOptions, tally: Tally) -> tuple[str, list[RouteBuilder]]:
    """The format's name, and what the file holds."""
    if archive := open_archive(stream):
        if "xl/workbook.xml" in archive.namelist():
            return "xlsx", waypoint_list.read(stream, options, tally)
        return _from_archive(archive, options, tally)
    reader = _READERS.get(format := _format_of(preview(stream)))
    _count_ahead(stream, reader.marks if reader else None)
    if reader is None:
        return format, waypoint_list.read(stream, options, tally)
    with decoded(stream, options.encoding, noisy=reader.noisy) as text:
        return format, reader.read(text, tally)
