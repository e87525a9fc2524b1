"""The meridians from which longitude has been counted."""

import math
import re

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._points import unaccented

# Degrees east of Greenwich. A key lists the names of one meridian.
_MERIDIANS = {
    "greenwich": 0.0,
    "london st-pauls": -(5 + 54 / 60) / 60,
    "paris": 2 + 20 / 60 + 14.025 / 3600,
    "ferro hierro el-hierro fer ile-de-fer": -(17 + 40 / 60),
    "tenerife teneriffe teneriffa peak-of-tenerife peak-of-teneriffe teide pico-de-teide": -16.65,
    "cadiz": -6.30,
    "lizard lizard-point": -5.20,
    "cape-of-good-hope good-hope": 18 + 28.5 / 60,
    "washington": -(77 + 3 / 60 + 2 / 3600),
    "amsterdam": 4.90,
    "pulkovo pulkowa": 30 + 19.6 / 60,
}


def meridian_named(name: str) -> float | None:
    """Return degrees east of Greenwich for the name of a known prime meridian, and otherwise None."""
    plain = re.sub(r"^the |'", "", unaccented(name).lower())
    key = "-".join(re.findall("[a-z0-9]+", plain))
    for names, lon in _MERIDIANS.items():
        if key in names.split():
            return lon
    if not key.isalpha():
        return None
    import pyproj  # Late, since it is slow to load. It knows some more, like Oslo and Madrid.

    if key not in pyproj.get_prime_meridians_map():
        return None
    meridian = pyproj.CRS.from_proj4(f"+proj=longlat +ellps=WGS84 +pm={key}").prime_meridian
    assert meridian
    return math.degrees(meridian.longitude * float(meridian.unit_conversion_factor))


def from_meridian(text: str) -> tuple[str, float] | None:
    """Return the part before the "of" in a text like `7 33 W of Paris`, and that meridian's longitude; or None."""
    if not isinstance(text, str):
        return None
    if " of " not in text.lower() and " from " not in text.lower():
        return None
    match = re.fullmatch(r"(?is)(.{0,99}?[0-9].{0,99}?) (?:of|from) (.+)", text.strip())
    if not match:
        return None
    lon = meridian_named(match[2])
    if lon is None:
        raise InputError(f"{quote(match[2])} is not a known prime meridian; name one like Paris, Ferro or Tenerife")
    return match[1], lon
