"""The names that people give to columns, and the units they put beside them."""

import re
import unicodedata
from typing import NamedTuple


class Heading(NamedTuple):
    """What a column holds, and in which `unit`. `field` is empty for a column that navplot does not know."""

    field: str
    unit: str


def vocabulary(**fields: str) -> dict[str, str]:
    """Return the field of each spelling. Each argument is a field, with its spellings between spaces."""
    return {spelling: field for field, spellings in fields.items() for spelling in spellings.split()}


LATITUDE = "lat latitude lattitude breite breitengrad latitud latitudine breedte bredde"
LONGITUDE = "lon long lng longitude lange laenge langengrad longitud longitudine lengte lengde"
POSITION = "position pos posn coordinates coords latlon latlong latlng latitudelongitude"
COURSE = "course crs co heading hdg steered coursesteered kurs cap rumbo"
SPEED = "speed spd stw boatspeed plannedspeed legspeed knots kn kts fahrt geschwindigkeit vitesse velocidad"
DISTANCE = "distance dist distanz entfernung distancia"
TIME = "time datetime dateandtime timestamp utc gmt clock zeit uhrzeit heure hora"
DATE = "date day datum fecha"
# A date and a time of day in columns of their own. The day is under DATE; minutes and seconds follow the hour.
DATE_PARTS = {"year": "year yr yyyy jahr", "month": "month mon mo monat", "hour": "hour hr hh stunde"}

# No more of a cell is looked at, so that a row of long texts is quickly found to be no header.
_LONGEST_HEADING = 100
_UNITS = (
    r"nm|nmi|km|m|gm|kn|kt|kts|knots|kmh|km h|km/h|m/s|mph|deg|degs|degrees|dd|decimal|decimal degrees|wgs ?84|rad|"
    r"utc|gmt|z|local|lt|h|hours|min|minutes|sec|seconds|t|true|mag|magnetic|c|compass|n|s|e|w|mi|miles|hh ?mm"
)
# These say only what would be assumed anyway.
_NEUTRAL = {"deg", "degs", "degrees", "dd", "decimal", "decimaldegrees", "wgs84", "ddm", "dms", "dm", "hhmm"}
# The part of a coordinate that a column holds, by the unit in its heading.
_PART_OF_UNIT = dict.fromkeys(("min", "mins", "minutes", "m"), "minutes")
_PART_OF_UNIT |= dict.fromkeys(("sec", "secs", "seconds", '"', "minmin"), "seconds")
_PART_OF_UNIT |= dict.fromkeys(("n/s", "e/w", "ns", "ew", "hemisphere", "hem", "direction"), "letter")
# After a column of the first field, a heading of these spellings is the second. Elsewhere "mm" or "d" would be unclear.
_NEXT_PART = {
    "month": ("date", "dd dy d tag"),
    "hour": ("minute", "minute minutes min mm mn mi"),
    "minute": ("second", "second seconds sec ss"),
}


def heading_of(text: str, known: dict[str, str]) -> Heading:
    """Return what a heading like `Speed (km/h)` or `speed in kn` means. `known` is a `vocabulary`."""
    plain = unicodedata.normalize("NFKD", text[:_LONGEST_HEADING].replace("′", " min").replace("º", "°")).casefold()
    plain = "".join(char for char in plain if not unicodedata.combining(char))
    unit = ""
    bracket = re.search(r"[(\[]([^)\]]*)[)\]]", plain)
    if bracket:
        unit = bracket[1]
        plain = plain.replace(bracket[0], " ")
    words = " ".join(re.findall(r"[^\W_]+(?:/[hs]\b)?", plain))
    field = known.get(re.sub(r"[ /]", "", words), "")
    if not field and not bracket:
        name_and_unit = re.fullmatch(rf"(.+?) (?:in )?({_UNITS})", words)
        if name_and_unit:
            field = known.get(name_and_unit[1].replace(" ", ""), "")
            unit = name_and_unit[2]
    unit = re.sub(r"[ °.:]|^in ", "", unit).replace("'", "min")
    if unit in _NEUTRAL:
        unit = ""
    return Heading(field, unit)


def is_units_row(cells: list[str]) -> bool:
    """Return whether a row under the header holds nothing but the columns' units."""
    units = [cell.strip().lower() for cell in cells if cell.strip()]
    if not all(re.fullmatch(rf"[(\[][^0-9]*[)\]]|°|-|hh:mm|°? ?(?:{_UNITS})", unit) for unit in units):
        return False
    # Single letters alone may as well be data.
    return any(len(unit) > 1 or unit == "°" for unit in units)


def _settle_parts_of(axis: str, headings: list[Heading], cells: list[str]) -> None:
    """Tell apart the columns of one coordinate, as in Latitude (degrees), Latitude (minutes), Latitude (N/S)."""
    fields = [heading.field for heading in headings]
    columns = [column for column, field in enumerate(fields) if field == axis]
    for column in columns[1:]:
        part = _PART_OF_UNIT.get(headings[column].unit)
        if part:
            headings[column] = Heading(f"{axis}_{part}", "")
    # With no other, a column like "Lat N/S" is the whole coordinate.
    if not columns and f"{axis}_letter" in fields:
        column = fields.index(f"{axis}_letter")
        if cells[column].strip().lower().startswith(axis):
            headings[column] = Heading(axis, "")


def headings_of(cells: list[str], known: dict[str, str]) -> list[Heading]:
    """Return what each cell of a header means. A heading may take its meaning from the others."""
    headings = [heading_of(cell, known) for cell in cells]
    for axis in ("lat", "lon"):
        _settle_parts_of(axis, headings, cells)
    for column in range(1, len(headings)):
        field, spellings = _NEXT_PART.get(headings[column - 1].field, ("", ""))
        if field and "".join(re.findall("[a-z]", cells[column][:20].lower())) in spellings.split():
            headings[column] = Heading(field, "")
    return headings
