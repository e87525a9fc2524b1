"""A position in a table: in one cell, in two, or with degrees, minutes and hemisphere apart."""

import re
from collections.abc import Callable
from contextlib import suppress

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._tables.table import Table
from navplot.notation import parse_latitude, parse_longitude, parse_position

PARTS = {
    "lat_minutes": "latmin latminutes latitudeminutes latitudemin",
    "lat_seconds": "latsec latseconds latitudeseconds latitudesec",
    "lat_letter": "ns lathem lathemisphere latns latdir latituderef",
    "lon_minutes": "lonmin longmin lonminutes longitudeminutes longitudemin",
    "lon_seconds": "lonsec longsec lonseconds longitudeseconds longitudesec",
    "lon_letter": "ew lonhem longhem lonhemisphere lonew londir longituderef",
}
_PLAIN = re.compile(r"-?[0-9]{1,3}(?:[.,][0-9]+(?:[eE][-+]?[0-9]{1,3})?)?")


def coordinate(text: str, field: str, unit: str = "") -> float:
    """One cell as "lat" or "lon". A heading such as "Lon (W)" gives a bare number its hemisphere."""
    if unit in ("s", "w") and not re.search(r"[-+NSEWnsew]", text):
        text += unit
    elif unit in ("rad", "radians", "min", "minutes", "sec", "seconds", "m", "km"):
        raise InputError(f"the column of {field} is in {quote(unit)}; give it in degrees")
    # Longitudes of 0° to 360° are common in ocean data.
    if _PLAIN.fullmatch(text) and abs(value := float(text.replace(",", "."))) <= (90 if field == "lat" else 360):
        return value
    return parse_latitude(text) if field == "lat" else parse_longitude(text)


def _columns_of(table: Table, field: str) -> list[int]:
    first = table.columns[field]
    named = [table.columns[part] for part in PARTS if part.startswith(field) and part in table.columns]
    letters = "NS" if field == "lat" else "EW"
    # Under one heading there may be several cells, up to the hemisphere.
    for last in range(first + 1, first + 4) if not named else ():
        if last < len(table.headings) and table.headings[last].field:
            break
        cells = {row[last].strip().upper() for _, row in table.sample if len(row) > last} - {""}
        if cells and cells <= set(letters):
            return list(range(first, last + 1))
    return [first, *named]


def place_reader(table: Table) -> Callable[[list[str]], tuple[float, float] | None]:
    """A function from a row's cells to its position, or to None if those cells are empty."""
    table.refuse_twice("lat", "lon", "position")
    if "lat" not in table.columns or "lon" not in table.columns:
        return lambda cells: parse_position(text) if (text := table.value(cells, "position")) else None
    spans = {field: _columns_of(table, field) for field in ("lat", "lon")}

    def text_of(cells: list[str], field: str) -> str:
        if len(spans[field]) == 1:
            return table.value(cells, field)
        parts = [cells[at].strip() if at < len(cells) else "" for at in spans[field]]
        if any(parts) and not all(parts):
            raise InputError(f"a part of the {field} is missing: {quote(' '.join(parts))}")
        return " ".join(parts).strip()

    def read(cells: list[str]) -> tuple[float, float] | None:
        lat, lon = text_of(cells, "lat"), text_of(cells, "lon")
        if not lat and not lon:
            return None
        if (
            lat[-1:] in "sS" and re.search("[MDmd]", lat) and not (table.unit("lat") or table.unit("lon"))
        ):  # Whether 33d52m10s is south shows in how the longitude ends.
            with suppress(InputError):
                return parse_position(f"{lat};{lon}")
        return coordinate(lat, "lat", table.unit("lat")), coordinate(lon, "lon", table.unit("lon"))

    return read
