"""Choosing a writer, and writing safely."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO

import numpy as np

from navplot._core.messages import choose, quote, warn
from navplot._core.writing import replacing
from navplot.errors import InputError
from navplot.formats._io.xml_writer import storable
from navplot.formats._routes import geojson, gpx, kml, rtz, spreadsheet
from navplot.voyage import Route, columns_of, plan

_WRITERS: dict[str, Callable[[Route, IO[bytes]], None]] = {
    "gpx": gpx.write,
    "rtz": rtz.write,
    "rtz-1.0": partial(rtz.write, version="1.0"),
    "kml": kml.write,
    "geojson": geojson.write,
    "csv": spreadsheet.write_csv,
    "xlsx": spreadsheet.write_xlsx,
}
WRITTEN_FORMATS: tuple[str, ...] = tuple(_WRITERS)
_ALIASES = {"json": "geojson", "rtz-1.2": "rtz", "rtz1.2": "rtz", "rtz1.0": "rtz-1.0"}


def format_for(target: object, format: str | None) -> str:
    """The one of `WRITTEN_FORMATS` that is named, or else that the target's suffix names."""
    if format is None:
        format = Path(target).suffix[1:].lower() if isinstance(target, str | os.PathLike) else ""
        if _ALIASES.get(format, format) not in _WRITERS:
            suffixes = ", ".join(f".{name}" for name in _WRITERS if name.isalpha())
            raise InputError(f"the name {quote(target)} does not tell the format; end it in one of {suffixes}")
    return choose(_ALIASES.get(format.lower(), format), _WRITERS, "route format")


def write_route(route: Route, target: str | os.PathLike[str] | IO[bytes], *, format: str | None = None) -> None:
    """Write to a path or a binary stream, in one of `WRITTEN_FORMATS`; by default the one that the suffix names.

    A file is replaced only once the new one is complete.
    """
    if not isinstance(route, Route):
        raise InputError(f"{quote(route)} is not a Route; for a passage plan give its .route")
    format = format_for(target, format)
    if len(route) > 1 and not np.isnan(columns_of(route).leave_s).all():
        route = plan(route).route  # Every format can hold the stay that such a departure comes to.
    texts = (route.name, route.note, *columns_of(route).names.values(), *columns_of(route).notes.values())
    if format not in ("csv", "geojson") and any(storable(text) != text for text in texts):
        warn(f"{format.upper()} cannot hold the control characters in a name or note, so they were replaced")
    if not columns_of(route).dated and not np.isnan(columns_of(route).time_s).all():
        warn("the log has no date, so its times cannot be written")
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            _WRITERS[format](route, stream)
    else:
        _WRITERS[format](route, target)
