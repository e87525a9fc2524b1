"""Files that navplot knows but does not read, and how to convert each."""

import re
from collections.abc import Iterable

from navplot._core.diagnostics import spelled
from navplot.errors import InputError

# The root element stands within so many characters, even after a long comment.
_MARKUP_SEARCHED = 8192


def _babel(name: str) -> str:
    return f"convert it with GPSBabel: gpsbabel -i {name} -f FILE -o gpx -F out.gpx"


_BY_GDAL = "convert it with QGIS, or with GDAL: ogr2ogr -t_srs EPSG:4326 out.geojson FILE"
_BY_OPENCPN = "export GPX from OpenCPN's Route & Mark Manager"
_CHART_CELL = rb"[0-9]{5}3LE1 09"
_SHAPEFILE = "a shapefile", _BY_GDAL
# For each pattern of a file's first bytes, or of its markup: what it is, and the remedy.
_BY_START = {
    rb"MsRc[fd]": ("a Garmin GDB or MPS file", _babel("gdb")),
    rb".{16}DSKIMG": ("a Garmin ADM or IMG file", "export it as GPX from Garmin's HomePort or BaseCamp"),
    rb"RL90 FLASH FILE": ("a Raymarine FSH archive", "export it as GPX from the plotter or from Voyage Planner"),
    rb"\x00\x00\x27\x0a.{24}\xe8\x03": _SHAPEFILE,
    rb"SQLite format 3\x00.{52}GP": ("a GeoPackage", _BY_GDAL),
    rb"SQLite format 3\x00.*CREATE TABLE[ \w\"]* (routepoints|trk_points|tracks_html)": (
        "OpenCPN's own database of routes and tracks",
        _BY_OPENCPN,
    ),
    rb"SQLite format 3\x00": ("an SQLite database", "export the route as GPX from the program that made it"),
    rb"GRIB...[\x01\x02]": ("a GRIB file of weather", "give a route or a track"),
    rb"\xd4\xc3\xb2\xa1|\x0a\x0d\x0d\x0a.{4}\x4d\x3c": ("a capture of network packets", "record a text log instead"),
    rb"[\x02-\x06]\x00\x00\x00": ("a Lowrance, Simrad or B&G USR file", _babel("lowranceusr")),
    rb"\xd0\xcf\x11\xe0": ("an xls workbook, or another old or locked Office file", "save it as xlsx or CSV"),
    rb"%PDF": ("a PDF", "copy its table into a CSV file"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", "export the route itself, as GPX or RTZ"),
    rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh[1-9]1AY|\x28\xb5\x2f\xfd": ("an archive", "unpack it, or pack it as ZIP"),
}
_BY_MARKUP = {
    r"<(\w+:)?TrainingCenterDatabase\b": ("a Garmin TCX file", _babel("gtrnctr")),
    r"<opencpn:action>": ("OpenCPN's journal of unsaved changes, navobj.xml.changes", _BY_OPENCPN),
    r"<(\w+:)?Workbook\b[^>]*office:spreadsheet": ("an xls workbook in XML", "save it as xlsx or CSV"),
}


class UnknownFormatError(InputError):
    """A reader has found that a file is not of its format after all, and nothing tells which it is."""


def _refusal(kind: str, remedy: str) -> InputError:
    return InputError(f"it is {kind}, which navplot does not read; {remedy}")


def refuse_known_bytes(start: bytes) -> None:
    """Raise an error if a file starts as one of a binary format does."""
    if re.match(_CHART_CELL, start):
        raise InputError(f"it is an S-57 chart cell, and no route; give it by its path to {spelled('charts')}")
    for pattern, known in _BY_START.items():
        if re.match(pattern, start, re.S):
            raise _refusal(*known)


def refuse_known_markup(start: str) -> None:
    """Raise an error if a text starts as XML of a format that is not read."""
    for pattern, known in _BY_MARKUP.items():
        if re.search(pattern, start[:_MARKUP_SEARCHED], re.I):
            raise _refusal(*known)


def refuse_known_members(names: Iterable[str]) -> None:
    """Raise an error if an archive's members show it to be of a format that is not read."""
    for name in names:
        if name.lower().endswith(".shp"):
            raise _refusal(*_SHAPEFILE)
        if name in ("content.xml", "xl/workbook.bin", "Index/Document.iwa"):
            raise _refusal("a spreadsheet of another kind than xlsx", "save it as xlsx or CSV")
