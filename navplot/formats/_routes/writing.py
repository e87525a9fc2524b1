"""Choosing a writer, and writing safely."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO

import numpy as np

from navplot._core.messages import choose, quote, warn
from navplot._core.text import printable
from navplot._core.writing import replacing
from navplot.compass import Compass
from navplot.errors import InputError
from navplot.formats._io.xml_writer import storable
from navplot.formats._routes import geojson, gpx_writer, kml, nmea_routes, rtz_writer, spreadsheet
from navplot.formats._routes.holdings import HOLDINGS, losses
from navplot.voyage import PassagePlan, Route, columns_of, plan

# From the route, the stream and the file's name without its suffix, to any values that did not fit.
_Writer = Callable[[Route, IO[bytes], str], list[str] | None]


def _nameless(write: Callable[[Route, IO[bytes]], list[str] | None]) -> _Writer:
    return lambda route, stream, _: write(route, stream)


_TABLES = {"csv": spreadsheet.write_csv, "xlsx": spreadsheet.write_xlsx}
_WRITERS: dict[str, _Writer] = {
    "gpx": _nameless(gpx_writer.write),
    "rtz": rtz_writer.write,
    "rtz-1.0": partial(rtz_writer.write, version="1.0"),
    "kml": _nameless(kml.write),
    "geojson": _nameless(geojson.write),
    **{name: _nameless(write) for name, write in _TABLES.items()},
    "nmea": _nameless(nmea_routes.write),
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


def write_route(
    route: Route | PassagePlan,
    target: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    compass: Compass | None = None,
) -> None:
    """Write to a path or a binary stream, in one of `WRITTEN_FORMATS`; by default the one that the suffix names.

    A file is replaced only once the new one is complete. One warning names all that the format cannot hold.
    As CSV or xlsx a passage plan has its worked columns too, with the courses by a `compass`.
    """
    if not isinstance(route, Route | PassagePlan):
        raise InputError(f"{quote(route)} is not a Route or a PassagePlan; for a reckoning give its .route")
    write = _WRITERS[format := format_for(target, format)]
    if isinstance(route, PassagePlan):
        if format in _TABLES and not route.route.is_track:
            write = _nameless(partial(_TABLES[format], worked=spreadsheet.worked_columns(route, compass)))
        route = route.route
    if len(route) > 1 and not np.isnan(columns_of(route).leave_s).all():
        route = plan(route).route  # Every format can hold the stay that such a departure comes to.
    texts = (route.name, route.note, *columns_of(route).names.values(), *columns_of(route).notes.values())
    if format not in ("csv", "geojson", "nmea") and any(storable(text) != text for text in texts):
        warn(f"{format.upper()} cannot hold the control characters in a name or note, so they were replaced")
    if not columns_of(route).dated and not np.isnan(columns_of(route).time_s).all():
        warn("the log has no date, so its times cannot be written")
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            misfits = write(route, stream, Path(target).stem)
    else:
        misfits = write(route, target, "")
    if lost := list(dict.fromkeys(filter(None, [*losses(route, format), *(misfits or ())]))):
        names = ", ".join(name[:40] for name in lost[:30]) + f" and {len(lost) - 30} more" * (len(lost) > 30)
        warn(f"{HOLDINGS[format].title} has no place for these, which are left out: {printable(names)}")
