"""Sights from a pandas DataFrame whose columns are named as the fields of a `Sight`."""

import datetime
from dataclasses import fields
from typing import Any

from navplot._core.diagnostics import warn
from navplot._core.frames import Frame
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.notation import parse_angle, parse_time
from navplot.sky._sights import Sight, body_and_limb

_FIELDS = tuple(field.name for field in fields(Sight))
_NEEDED = ("time", "body", "hs")


def _sight(cells: dict[str, Any]) -> Sight:
    """Return the sight of one row, from its filled cells by their fields. A time or an angle may be text."""
    for name in _NEEDED:
        if name not in cells:
            raise InputError(f"it has no {name}; fill that in, or drop the row")
    cells["body"], limb = body_and_limb(str(cells["body"]))
    cells["limb"] = str(cells["limb"]) if "limb" in cells else limb
    if isinstance(cells["time"], str):
        cells["time"] = parse_time(cells["time"])
    if not isinstance(cells["time"], datetime.date):
        raise InputError(f"the time is {quote(cells['time'])}; give a datetime, as pandas.to_datetime makes one")
    if isinstance(cells["hs"], str):
        cells["hs"] = parse_angle(cells["hs"])
    return Sight(**cells)


def sights_in(frame: Frame) -> list[Sight]:
    """Return a sight for each row. The times may be the index. It warns of columns that it does not use."""
    columns = {str(name).strip().lower(): frame[name] for name in frame.columns}
    if "time" not in columns and frame.index.dtype.kind == "M":
        columns["time"] = frame.index.to_series()
    missing = [name for name in _NEEDED if name not in columns]
    if missing:
        raise InputError(
            f"the frame lacks {' and '.join(missing)}; sights need the columns time, body and hs, "
            f"and it has {', '.join(map(str, frame.columns))}"
        )
    unused = [name for name in columns if name not in _FIELDS]
    if unused:
        warn(f"these columns of the sights are not used: {', '.join(unused)}; a sight has {', '.join(_FIELDS)}")

    rows: list[dict[str, Any]] = [{} for _ in range(len(frame))]
    for name in columns.keys() & _FIELDS:
        for row, value, is_filled in zip(rows, columns[name].tolist(), columns[name].notna(), strict=True):
            if is_filled and value != "":
                row[name] = value
    sights = []
    for number, row in enumerate(rows, 1):
        with located(f"sight {number}"):
            sights.append(_sight(row))
    return sights
