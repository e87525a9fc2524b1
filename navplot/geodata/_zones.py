"""The time that is kept at a position."""

from datetime import timedelta, timezone, tzinfo

from navplot._core.angles import wrap_longitude
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.geodata._places import near
from navplot.notation import is_local, parse_timezone

_IN_PORT_NM = 3
_KEEP_THEIR_OWN_TIME = ("port", "town", "island")


def zone_at(lat: float, lon: float) -> tzinfo:
    """Return the time zone at `lat`, `lon`. In port, or at a named island, it is the place's own.

    At sea it is the nautical zone: 15° wide about a multiple of 15°, and halved at the date line.
    """
    here = unit_vectors(lat, lon)
    for place in near(lat, lon, limit=4):
        if place.kind in _KEEP_THEIR_OWN_TIME and arc_nm(here, unit_vectors(place.lat, place.lon)) < _IN_PORT_NM:
            from tzfpy import get_tz

            name = get_tz(place.lon, place.lat)
            if name:
                return parse_timezone(name)
    # At sea each zone is 15° wide, and centred on its meridian.
    return timezone(timedelta(hours=(float(wrap_longitude(lon)) + 7.5) // 15))


def zone_for(zone: str | tzinfo | None, lat: float, lon: float) -> str | tzinfo | None:
    """Return the zone that was named; or for "local", that of the position."""
    return zone_at(lat, lon) if is_local(zone) else zone
