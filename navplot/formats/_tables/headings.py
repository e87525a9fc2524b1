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

_UNITS = (
    r"nm|nmi|km|m|gm|kn|kt|kts|knots|kmh|km h|km/h|m/s|mph|deg|degs|degrees|dd|decimal|decimal degrees|wgs ?84|rad|"
    r"utc|gmt|z|local|lt|h|hours|min|minutes|sec|seconds|t|true|mag|magnetic|c|compass|n|s|e|w|mi|miles|hh ?mm"
)
_NEUTRAL = {"deg", "degs", "degrees", "dd", "decimal", "decimaldegrees", "wgs84", "ddm", "dms", "dm", "hhmm"}


def heading_of(text: str, known: dict[str, str]) -> Heading:
    plain = unicodedata.normalize("NFKD", text[:100].replace("′", " min").replace("º", "°")).casefold()
    plain = "".join(char for char in plain if not unicodedata.combining(char))
    bracket = re.search(r"[(\[]([^)\]]*)[)\]]", plain)
    unit = bracket[1] if bracket else ""
    words = " ".join(re.findall(r"[^\W_]+(?:/[hs]\b)?", plain.replace(bracket[0], " ") if bracket else plain))
    field = known.get(re.sub(r"[ /]", "", words))
    if not field and not bracket and (match := re.fullmatch(rf"(.+?) (?:in )?({_UNITS})", words)):
        field, unit = known.get(match[1].replace(" ", "")), match[2]
    unit = re.sub(r"[ °.:]|^in ", "", unit).replace("'", "min")
    return Heading(field or "", "" if unit in _NEUTRAL else unit)


def is_units_row(cells: list[str]) -> bool:
    """Whether a row under the header holds nothing but the columns' units."""
    units = [cell.strip().lower() for cell in cells if cell.strip()]
    return all(re.fullmatch(rf"[(\[][^0-9]*[)\]]|°|-|hh:mm|°? ?(?:{_UNITS})", unit) for unit in units) and any(
        len(unit) > 1 or unit == "°" for unit in units
    )
