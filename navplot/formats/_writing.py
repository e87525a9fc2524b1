"""Choosing a writer, and writing safely."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO

import numpy as np

from navplot._output import replacing
from navplot.errors import InputError, _choose, _quote, _warn
from navplot.formats import _geojson, _gpx, _kml, _rtz, _spreadsheet
from navplot.formats._xml_writer import storable
from navplot.voyage._route import Route

_WRITERS: dict[str, Callable[[Route, IO[bytes]], None]] = {
    "gpx": _gpx.write,
    "rtz": _rtz.write,
    "rtz-1.0": partial(_rtz.write, version="1.0"),
    "kml": _kml.write,
    "geojson": _geojson.write,
    "csv": _spreadsheet.write_csv,
    "xlsx": _spreadsheet.write_xlsx,
}
WRITTEN_FORMATS: tuple[str, ...] = tuple(_WRITERS)
_ALIASES = {"json": "geojson", "rtz-1.2": "rtz", "rtz1.2": "rtz", "rtz1.0": "rtz-1.0"}


def format_for(target: object, format: str | None) -> str:
    if format is None:
        format = Path(target).suffix[1:].lower() if isinstance(target, str | os.PathLike) else ""
        if _ALIASES.get(format, format) not in _WRITERS:
            suffixes = ", ".join(f".{name}" for name in _WRITERS if name.isalpha())
            raise InputError(f"the name {_quote(target)} does not tell the format; end it in one of {suffixes}")
    return _choose(_ALIASES.get(format.lower(), format), _WRITERS, "route format")


def write_route(route: Route, target: str | os.PathLike[str] | IO[bytes], *, format: str | None = None) -> None:
    """Write to a path or a binary stream, in one of `WRITTEN_FORMATS`; by default the one that the suffix names.

    A file is replaced only once the new one is complete.
    """
    if not isinstance(route, Route):
        raise InputError(f"{_quote(route)} is not a Route; for a passage plan give its .route")
    format = format_for(target, format)
    texts = (route.name, route.note, *route._columns.names.values(), *route._columns.notes.values())
    if format not in ("csv", "geojson") and any(storable(text) != text for text in texts):
        _warn(f"{format.upper()} cannot hold the control characters in a name or note, so they were replaced")
    if not route._dated and not np.isnan(route._columns.time_s).all():
        _warn("the log has no date, so its times cannot be written")
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            _WRITERS[format](route, stream)
    else:
        _WRITERS[format](route, target)
