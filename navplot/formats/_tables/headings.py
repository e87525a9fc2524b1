"""The names that people give to columns, and the units they put beside them."""

import re
import unicodedata
from typing import NamedTuple


class Heading(NamedTuple):
    """`field` is empty for a column that navplot does not know."""

    field: str
    unit: str


def vocabulary(**fields: str) -> dict[str, str]:
    """From each field's spellings, to the field of each spelling."""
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

_UNITS = (
    r"nm|nmi|km|m|gm|kn|kt|kts|knots|kmh|km h|km/h|m/s|mph|deg|degs|degrees|dd|decimal|decimal degrees|wgs ?84|rad|"
    r"utc|gmt|z|local|lt|h|hours|min|minutes|sec|seconds|t|true|mag|magnetic|c|compass|n|s|e|w|mi|miles|hh ?mm"
)
_NEUTRAL = {"deg", "degs", "degrees", "dd", "decimal", "decimaldegrees", "wgs84", "ddm", "dms", "dm", "hhmm"}
_PART_OF_UNIT = dict.fromkeys(("min", "mins", "minutes", "m"), "minutes")
_PART_OF_UNIT |= dict.fromkeys(("sec", "secs", "seconds", '"', "minmin"), "seconds")
_PART_OF_UNIT |= dict.fromkeys(("n/s", "e/w", "ns", "ew", "hemisphere", "hem", "direction"), "letter")
_NEXT_PART = {
    "month": ("date", "dd dy d tag"),
    "hour": ("minute", "minute minutes min mm mn mi"),
    "minute": ("second", "second seconds sec ss"),
}


def heading_of(text: str, known: dict[str, str]) -> Heading:
    plain = unicodedata.normalize("NFKD", text[:100].replace("′", " min").replace("º", "°")).casefold()
    plain = "".join(char for char in plain if not unicodedata.combining(char))
    bracket = re.search(r"[(\[]([^)\]]*)[)\]]", plain)
    unit = bracket[1] if bracket else ""
    words = " ".join(re.findall(r"[^\W_]+(?:/[hs]\b)?", plain.replace(bracket[0], " ") if bracket else plain))
    field = known.get(re.sub(r"[ /]", "", words))
    if not field and not bracket and (match := re.fullmatch(rf"(.+?) (?:in )?({_UNITS})", words)):
        field = known.get(match[1].replace(" ", ""))
        unit = match[2]
    unit = re.sub(r"[ °.:]|^in ", "", unit).replace("'", "min")
    return Heading(field or "", "" if unit in _NEUTRAL else unit)


def is_units_row(cells: list[str]) -> bool:
    """Whether a row under the header holds nothing but the columns' units."""
    units = [cell.strip().lower() for cell in cells if cell.strip()]
    return all(re.fullmatch(rf"[(\[][^0-9]*[)\]]|°|-|hh:mm|°? ?(?:{_UNITS})", unit) for unit in units) and any(
        len(unit) > 1 or unit == "°" for unit in units
    )


def headings_of(cells: list[str], known: dict[str, str]) -> list[Heading]:
    """Of a whole header, in which a heading may take its meaning from the others."""
    found = [heading_of(cell, known) for cell in cells]
    for axis in ("lat", "lon"):
        whole = [at for at, heading in enumerate(found) if heading.field == axis]
        for at in whole[1:]:  # Latitude (degrees), Latitude (minutes), Latitude (N/S)
            part = _PART_OF_UNIT.get(found[at].unit)
            if part:
                found[at] = Heading(f"{axis}_{part}", "")
        if not whole and (at := next((at for at, one in enumerate(found) if one.field == f"{axis}_letter"), -1)) >= 0:
            if cells[at].strip().lower().startswith(axis):
                found[at] = Heading(axis, "")
    words = ["".join(re.findall("[a-z]", cell[:20].lower())) for cell in cells]
    for at in range(1, len(found)):
        after = _NEXT_PART.get(found[at - 1].field)
        if after:
            if words[at] in after[1].split():
                found[at] = Heading(after[0], "")
    return found
