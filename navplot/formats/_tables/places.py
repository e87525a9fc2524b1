"""A position in a table: in one cell, in two, or with degrees, minutes and hemisphere apart."""

import math
import re
from collections.abc import Callable
from contextlib import suppress

from navplot._core.diagnostics import record_use, spelled, warn
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._tables.table import Table
from navplot.geodata import Place, place_or_position
from navplot.notation import format_position, parse_latitude, parse_longitude, parse_position

PARTS = {
    "lat_minutes": "latm latmin latminutes latitudeminutes latitudemin",
    "lat_seconds": "latsec latseconds latitudeseconds latitudesec",
    "lat_letter": "ns lathem lathemisphere latns latdir latituderef latitudens latitudehemisphere",
    "lon_minutes": "lonm lonmin longmin lonminutes longitudeminutes longitudemin",
    "lon_seconds": "lonsec longsec lonseconds longitudeseconds longitudesec",
    "lon_letter": "ew lonhem longhem lonhemisphere lonew londir longituderef longitudeew longitudehemisphere",
}
DECIMAL = re.compile(r"(?i)[-+NSEW]? ?[0-9]{1,3}[.,][0-9]+°? ?[NSEW]?")
_PLAIN = re.compile(r"-?[0-9]{1,3}(?:[.,][0-9]+(?:[eE][-+]?[0-9]{1,3})?)?")


def coordinate(text: str, field: str, unit: str = "") -> float:
    """Return one cell as the `field` "lat" or "lon". A heading such as "Lon (W)" gives a bare number its hemisphere."""
    if unit in ("s", "w") and not re.search(r"[-+NSEWnsew]", text):
        text += unit
    elif unit in ("rad", "radians", "min", "minutes", "sec", "seconds", "m", "km"):
        raise InputError(f"the column of {field} is in {quote(unit)}; give it in degrees")
    # Longitudes of 0° to 360° are common in ocean data.
    limit = 90 if field == "lat" else 360
    if _PLAIN.fullmatch(text):
        value = float(text.replace(",", "."))
        if abs(value) <= limit:
            return value
    if field == "lat":
        return parse_latitude(text)
    return parse_longitude(text)


def _columns_of(table: Table, field: str) -> list[int]:
    """Return the indices of the columns that together hold "lat" or "lon"."""
    first = table.columns[field]
    named = [table.columns[part] for part in PARTS if part.startswith(field) and part in table.columns]
    if named:
        return [first, *named]
    letters = "NS" if field == "lat" else "EW"
    # Under one heading there may be several cells, up to the hemisphere.
    for last in range(first + 1, first + 4):
        if last < len(table.headings) and table.headings[last].field:
            break
        cells = {row[last].strip().upper() for _, row in table.sample if len(row) > last} - {""}
        if cells and cells <= set(letters):
            return list(range(first, last + 1))
    return [first]


def has_short_minutes(table: Table) -> bool:
    """Return whether 9.4 stands beside the likes of 9.40 or 9.7. As degrees and minutes it is then 9°04′, not 9°40′."""
    texts = " ".join(
        cells[column] for _, cells in table.sample for column in place_columns(table) if column < len(cells)
    )
    return all(re.search(rf"[0-9][.,]{digits}(?![0-9])", texts) for digits in ("[1-9]", "([0-9]0|[6-9])"))


def _as_meant(table: Table, text: str, degrees: float, short_minutes: bool) -> float:
    """Return an angle that was read as decimal `degrees`; or as degrees and minutes, if the user says that it is."""
    if not (table.options.angles and DECIMAL.fullmatch(text)):
        return degrees
    record_use("angles")
    if table.options.angles != "minutes":
        return degrees
    whole, minutes = divmod(round(abs(degrees) * 100, 9), 100)  # Rounded, so that .30 is not 29.999… minutes.
    if short_minutes and re.search(r"[.,][0-9](?![0-9])", text):
        minutes /= 10
    if minutes >= 60:
        raise InputError(f"{quote(text)} would have {minutes:g} minutes; correct it, or leave out {spelled('angles')}")
    return math.copysign(whole + minutes / 60, degrees)


def position_in_cell(text: str) -> tuple[float, float]:
    """Return the position in a cell. If the cell names a place, a warning says which was taken."""
    place = place_or_position(text)
    if isinstance(place, Place):
        warn(f"{quote(text)} is read as {place}: {format_position(place.lat, place.lon)}")
        return place.lat, place.lon
    return place


def _in_one_cell(table: Table, text: str, short_minutes: bool) -> tuple[float, float] | None:
    if not text:
        return None
    lat, lon = position_in_cell(text)
    halves = re.findall(r"[0-9]+\.[0-9]+", text)
    if len(halves) == len(re.findall(r"[0-9.]+", text)) == 2:
        return _as_meant(table, halves[0], lat, short_minutes), _as_meant(table, halves[1], lon, short_minutes)
    return lat, lon


def has_plain_places(table: Table) -> bool:
    """Return whether a plain number in the column of latitude or longitude is simply that many degrees."""
    return table.options.angles != "minutes" and all(
        field in table.columns and table.unit(field) in ("", "n", "e") and len(_columns_of(table, field)) == 1
        for field in ("lat", "lon")
    )


def place_columns(table: Table) -> set[int]:
    """Return the indices of all the columns that hold the position."""
    if "lat" in table.columns and "lon" in table.columns:
        return {*_columns_of(table, "lat"), *_columns_of(table, "lon")}
    return {table.columns.get("position", 0)}


def place_reader(table: Table) -> Callable[[list[str]], tuple[float, float] | None]:
    """Return a function from a row's cells to its position, or to None if those cells are empty."""
    table.refuse_twice("lat", "lon", "position")
    short_minutes = table.options.angles == "minutes" and has_short_minutes(table)
    if short_minutes:
        warn("a single figure after the point, as in 9.4, is read as that many minutes: 9°04′")
    if "lat" not in table.columns or "lon" not in table.columns:
        return lambda cells: _in_one_cell(table, table.value(cells, "position"), short_minutes)
    spans = {field: _columns_of(table, field) for field in ("lat", "lon")}

    def text_of(cells: list[str], field: str) -> str:
        if len(spans[field]) == 1:
            return table.value(cells, field)
        parts = [cells[column].strip() if column < len(cells) else "" for column in spans[field]]
        if any(parts) and not all(parts):
            raise InputError(f"a part of the {field} is missing: {quote(' '.join(parts))}")
        return " ".join(parts).strip()

    def angle(text: str, field: str) -> float:
        return _as_meant(table, text, coordinate(text, field, table.unit(field)), short_minutes)

    def read(cells: list[str]) -> tuple[float, float] | None:
        lat = text_of(cells, "lat")
        lon = text_of(cells, "lon")
        if not lat and not lon:
            return None
        # Whether 33d52m10s is south shows in how the longitude ends.
        if lat[-1:] in "sS" and re.search("[MDmd]", lat) and not (table.unit("lat") or table.unit("lon")):
            with suppress(InputError):
                return parse_position(f"{lat};{lon}")
        return angle(lat, "lat"), angle(lon, "lon")

    return read
