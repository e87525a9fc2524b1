"""What an S-57 file says of itself in its first records, and what an exchange set's catalogue says of its files."""

import datetime
import re
import struct
import zlib
from typing import NamedTuple

from navplot._core.messages import quote
from navplot._core.text import printable
from navplot.errors import InputError
from navplot.formats._charts import iso8211

# The records that describe a cell lie within so many bytes of its start.
HEADER_BYTES = 1 << 14
DAMAGED = "the cell is damaged or cut off; download it again"
# The fields as S-57, part 3, lays them out. `x` skips a byte that is not needed.
_BEFORE_THE_NAME = 7
_COUNTS = struct.Struct("<3x8I")
_PARAMETERS = struct.Struct("<5xB2xIBBxBI")
_DATE_SIZE = 8
_WGS84 = 2
_METRES = 1
_DEGREES = 1
# The codes of the kinds of records: features, lone points, the ends of lines, and lines.
_RECORD_KINDS = (100, 110, 120, 130)
# What is encrypted cannot be packed to less than this share of its size.
_LEAST_SHARE_IF_ENCRYPTED = 0.98
# In a catalogue's entry: the characters before the file's name, and after the volume's, the three that tell its coding.
_BEFORE_THE_FILE = 12
_CODING_SIZE = 3

# South, west, north and east.
Bounds = tuple[float, float, float, float]


class Issue(NamedTuple):
    """Which `edition` of a cell a file belongs to, the number of its `update`, and its `date`."""

    edition: int
    update: int
    date: datetime.date | None


class Header(NamedTuple):
    """What a cell says of itself. `counts` are those of its records, by `_RECORD_KINDS`."""

    name: str
    issue: Issue
    scale: int
    units_per_degree: int
    counts: tuple[int, ...]


def _refuse_unless_s57(start: bytes) -> None:
    """Raise an `InputError` that tells what a file is instead, if it does not begin as one of S-57 does."""
    if not iso8211.is_iso8211(start):
        if len(zlib.compress(start)) > _LEAST_SHARE_IF_ENCRYPTED * len(start) > HEADER_BYTES / 64:
            raise InputError(
                "the cell is encrypted, as those that are sold under S-63 are, and navplot has no key to it; "
                "give an open S-57 cell"
            )
        raise InputError("it does not begin as an S-57 cell does, so it is damaged, encrypted or no chart")
    # ENSP, the name of the encoding's specification, is in the header of S-100 alone. Only S-57's has DSPM or FSPT.
    if re.search(b"S-10[01]|ENSP", start) and not re.search(b"DSPM|FSPT", start):
        raise InputError("it is an S-101 cell, which navplot does not read; give the S-57 cell of the same waters")


def _first_fields(start: bytes, last_tag: str) -> dict[str, bytes]:
    """Return the fields of a file's first records, up to the one with that tag."""
    _refuse_unless_s57(start)
    fields: dict[str, bytes] = {}
    for record in iso8211.records(start):
        fields = record | fields
        if last_tag in fields:
            break
    return fields


def _date(digits: bytes) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(digits.decode("latin-1"))
    except ValueError:
        return None


def _issue(identification: bytes) -> Issue:
    _name, edition, update, dates, *_ = identification[_BEFORE_THE_NAME:].split(iso8211.END_OF_TEXT)
    return Issue(int(edition or 1), int(update or 0), _date(dates[_DATE_SIZE : 2 * _DATE_SIZE]))


def issue_of_update(data: bytes) -> Issue | None:
    """Return which issue a whole update file is, or None if it is damaged."""
    try:
        iso8211.Skim(data)
        return _issue(_first_fields(data, "DSID")["DSID"])
    except (iso8211.DamageError, KeyError, ValueError):
        return None


def header_of(start: bytes) -> Header:
    """Return what a cell says of itself, from its first bytes. Raise an `InputError` if it cannot be used."""
    try:
        fields = _first_fields(start, "DSPM")
        issue = _issue(fields["DSID"])
        *features, points, ends, lines, _faces = _COUNTS.unpack_from(fields["DSSI"])
        datum, scale, depth_unit, height_unit, position_unit, per_degree = _PARAMETERS.unpack_from(fields["DSPM"])
    except InputError:
        raise
    except (iso8211.DamageError, KeyError, ValueError, struct.error):
        raise InputError(DAMAGED) from None
    if not scale or not per_degree:
        raise InputError(DAMAGED)
    if datum != _WGS84 or position_unit != _DEGREES:
        raise InputError("its positions are not in degrees on WGS84, as those of a chart for navigation are")
    if depth_unit != _METRES or height_unit != _METRES:
        raise InputError("its depths or heights are not in metres, as those of a chart for navigation are")
    name, _, _ = fields["DSID"][_BEFORE_THE_NAME:].partition(iso8211.END_OF_TEXT)
    return Header(
        printable(name.decode("latin-1")).removesuffix(".000"),
        issue,
        scale,
        per_degree,
        (sum(features), points, ends, lines),
    )


def checked_bounds(data: bytes, header: Header) -> Bounds:
    """Return the bounds of a whole cell, or raise an `InputError` if any of it is missing."""
    try:
        skim = iso8211.Skim(data)
        lat, lon = skim.positions()
    except iso8211.DamageError:
        raise InputError(DAMAGED) from None
    is_cut_off = any(skim.count_of(kind) < count for kind, count in zip(_RECORD_KINDS, header.counts, strict=True))
    if is_cut_off or not lat.size:
        raise InputError(DAMAGED)
    south, west, north, east = (
        int(edge) / header.units_per_degree for edge in (lat.min(), lon.min(), lat.max(), lon.max())
    )
    if max(-south, north) > 90 or max(-west, east) > 360:
        raise InputError(DAMAGED)
    return south, west, north, east


def catalogue_of(data: bytes) -> dict[str, Bounds | None]:
    """Return the names of the files that a CATALOG.031 lists, in capitals, each with its bounds if it has any."""
    listed: dict[str, Bounds | None] = {}
    try:
        for record in iso8211.records(data):
            path, _long_name, _volume, *texts = record["CATD"][_BEFORE_THE_FILE:].split(iso8211.END_OF_TEXT)
            name = path.decode("latin-1").replace("\\", "/").rpartition("/")[2].upper()
            listed[name] = None
            south, west, north, east = texts[0][_CODING_SIZE:], *texts[1:4]
            if south.strip() and float(west) < float(east):
                listed[name] = float(south), float(west), float(north), float(east)
    except (iso8211.DamageError, KeyError, ValueError, IndexError):
        raise InputError(f"the catalogue is damaged after {quote(next(reversed(listed), 'its start'))}") from None
    return listed
