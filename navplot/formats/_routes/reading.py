"""Telling a route file's format from its content, and choosing among its routes."""

import zipfile
from typing import IO

from navplot._core.messages import quote, warn
from navplot.errors import InputError
from navplot.formats._io.decoding import decoded, preview
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import Source, member_of, name_of, open_archive, opened
from navplot.formats._io.xml import root_of
from navplot.formats._routes import geojson, gpx, kml, nmea, rt3, rtz, waypoint_list
from navplot.formats._routes.builder import check_count
from navplot.voyage import Route

_XML_READERS = {"gpx": gpx.read, "route": rtz.read, "kml": kml.read, "tsh_route": rt3.read}
_PACKED = (".rtz", ".kml", ".gpx", ".rt3", ".geojson")
_KNOWN = "GPX, RTZ, KML, GeoJSON, NMEA 0183, Transas rt3 and waypoint lists"


def _from_archive(archive: zipfile.ZipFile, options: ReadOptions) -> list[Route]:
    names = [name for name in archive.namelist() if not name.startswith("__MACOSX") and not name.endswith("/")]
    # Beside routes, other members are attachments. A single file may be of any kind.
    names = names if len(names) == 1 else [name for name in names if name.lower().endswith(_PACKED)]
    routes: list[Route] = []
    count = 0
    for name in dict.fromkeys(names):
        with member_of(archive, name) as stream:
            if open_archive(stream):
                raise InputError("this is an archive within an archive; unpack the outer one")
            found = _from_stream(stream, options)
        routes += found
        check_count(count := count + sum(map(len, found)))
    return routes


def _from_stream(stream: IO[bytes], options: ReadOptions) -> list[Route]:
    if archive := open_archive(stream):
        if "xl/workbook.xml" in archive.namelist():
            return waypoint_list.read(stream, options)
        return _from_archive(archive, options)
    start = preview(stream)
    root, first = root_of(start), "".join(start[:4096].split())[:2]
    if root in _XML_READERS:
        reader = _XML_READERS[root]
    elif root is not None and start.lstrip().startswith(("<?", "<!", "<html")):
        raise InputError(f"this is XML of the kind {quote(root)}, not a route; navplot reads {_KNOWN}")
    elif first[:1] == "{" or first in ("[{", "[[", "[]"):
        reader = geojson.read
    elif nmea.is_nmea(start):
        reader = nmea.read
    else:
        return waypoint_list.read(stream, options)
    with decoded(stream, options.encoding, noisy=reader is nmea.read) as text:
        return reader(text)


def read_routes(source: Source, options: ReadOptions | None = None) -> tuple[Route, ...]:
    """Every route and track in a file, of which there is at least one."""
    with opened(source) as stream:
        routes = _from_stream(stream, options or ReadOptions())
        if not routes:
            raise InputError(f"it holds no positions; navplot reads {_KNOWN}")
        check_count(sum(map(len, routes)))
    return tuple(routes)


def _listing(routes: tuple[Route, ...], first: int) -> str:
    names = [f"{number} {quote(route.name or 'unnamed')}" for number, route in enumerate(routes, 1)][first:]
    return ", ".join(names[:20]) + (f" and {len(names) - 20} more" if len(names) > 20 else "")


def read_route(source: Source, options: ReadOptions | None = None, *, route: str | int | None = None) -> Route:
    """One route of a file, by its name or its number from 1. By default the first, with a warning if there are more."""
    routes = read_routes(source, options)
    if route is None:
        if len(routes) > 1:
            used = f"{name_of(source)} holds {len(routes)} routes, and the first, {quote(routes[0].name or 'unnamed')}"
            warn(f"{used}, is used; --route chooses another: {_listing(routes, 1)}")
        return routes[0]
    named = [found for found in routes if isinstance(route, str) and found.name.casefold() == route.strip().casefold()]
    numbered = [found for number, found in enumerate(routes, 1) if str(number) == str(route).strip()]
    if len(chosen := named or numbered) != 1:
        cause = "several routes" if chosen else "no route"
        raise InputError(f"{name_of(source)} has {cause} {quote(route)}; choose by number from {_listing(routes, 0)}")
    return chosen[0]
