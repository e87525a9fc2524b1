"""The `crs` member of older GeoJSON, which may put the coordinates in another system than WGS84."""

import re
from collections.abc import Callable
from functools import lru_cache

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.json_text import Json, members_of, text_of

# The systems that are degrees on WGS84, or within two metres of it: CRS84, and by their EPSG codes WGS84, ETRS89,
# NAD83, and WGS84 with heights.
_AS_WGS84 = re.compile(r"(?i)(?<![0-9])(CRS:?84H?|WGS ?84|4326|4258|4269|4979)$")
_Conversion = Callable[[float, float], tuple[float, float]]


def system_of(members: dict[str, Json]) -> str:
    """Return the name of the system that an object's `crs` gives, or nothing."""
    properties = members_of(members_of(members.get("crs")).get("properties"))
    code = text_of(properties, "code")
    return text_of(members, "crs") or text_of(properties, "name", "href") or (code and f"EPSG:{code}")


@lru_cache(maxsize=8)
def _conversion(system: str) -> tuple[_Conversion | None, bool]:
    """Return the way from a system to longitude and latitude, or None if it is not known; and whether it is a grid."""
    import pyproj

    # Only a code is looked up, since PROJ would take other text for a path or for a program of its own.
    code = re.search(r"(?i)(EPSG|ESRI)\b.*?\b([0-9]{4,6})(?:/\D*)?$", system)
    if not code:
        return None, False
    try:
        source = pyproj.CRS.from_authority(code[1].upper(), code[2])
        return pyproj.Transformer.from_crs(source, 4326, always_xy=True).transform, source.is_projected
    except pyproj.exceptions.ProjError:
        return None, False


def _first_position(coordinates: Json) -> list[Json]:
    while isinstance(coordinates, list) and coordinates and isinstance(coordinates[0], list):
        coordinates = coordinates[0]
    return coordinates if isinstance(coordinates, list) else []


def _converted(coordinates: Json, convert: _Conversion) -> Json:
    """Return a position, or lists of them to any depth, in longitude and latitude."""
    if not isinstance(coordinates, list):
        return coordinates
    if len(coordinates) < 2 or isinstance(coordinates[0], list):
        return [_converted(part, convert) for part in coordinates]
    east, north, *height = coordinates
    return [*convert(literals.number(east, "easting"), literals.number(north, "northing")), *height]


def in_wgs84(coordinates: Json, system: str, diagnostics: Diagnostics) -> Json:
    """Return a geometry's coordinates as longitude and latitude on WGS84, with a warning if its `system` is another."""
    if not system or _AS_WGS84.search(system):
        return coordinates
    convert, is_a_grid = _conversion(system)
    could_be_degrees = all(abs(literals.number(part, "coordinate")) <= 360 for part in _first_position(coordinates)[:2])
    if convert and not (is_a_grid and could_be_degrees):
        diagnostics.warn(f"the coordinates are in {quote(system)}, and were converted to WGS84; check one position")
        return _converted(coordinates, convert)
    if not could_be_degrees:
        raise InputError(
            f"its coordinates are in {quote(system)}, which is not known; export it in WGS84 longitude and latitude"
        )
    cause = "but look like degrees" if convert else "which is not known"
    diagnostics.warn(f"the coordinates are said to be in {quote(system)}, {cause}, and are used as degrees on WGS84")
    return coordinates
