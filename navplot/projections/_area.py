"""The part of the Earth that a chart shows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, single
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.notation import format_latitude, format_position, parse_latitude, parse_meridian

# In degrees, about ten centimetres. A smaller area has no size that can be drawn.
_SMALLEST = 1e-6


@dataclass(frozen=True)
class Area:
    """The part of the Earth between two parallels and two meridians, in degrees.

    It runs eastward from `west`, so one that crosses 180° ends with `east` above 180.
    """

    south: float
    west: float
    north: float
    east: float

    def __post_init__(self) -> None:
        south = single(self.south, "south", -90, 90)
        north = single(self.north, "north", -90, 90)
        west = single(self.west, "west", -720, 720)
        east = single(self.east, "east", -720, 1080)
        if north - south < _SMALLEST:
            raise InputError(
                f"the area's north, {north:g}°, is not north of its south, {south:g}°; the order is S,W,N,E"
            )
        width = east - west
        if east < west:
            width = width % 360 or 360
        if not _SMALLEST <= width <= 720:
            raise InputError(f"the area is {width:g}° wide; it must have some width, and at most 720°")
        shift = float(wrap_longitude(west)) - west
        east = east + shift if east > west else west + shift + width
        vars(self).update(south=south, west=west + shift, north=north, east=east)

    def __str__(self) -> str:
        if self.width >= 360:
            return f"{format_latitude(self.south)} to {format_latitude(self.north)}, all the way round"
        return f"{format_position(self.south, self.west)} to {format_position(self.north, self.east)}"

    @classmethod
    def parse(cls, text: str) -> "Area":
        """Return the area in a `text` of south, west, north and east, like `36,-80,70,0` or `36N,80W,70N,0E`."""
        if ";" in text:
            parts = text.split(";")
        elif "," in text:
            parts = text.split(",")
        else:
            parts = text.split()
        if len(parts) != 4:
            raise InputError(f"{quote(text)} is not an area; give south, west, north and east, like 36N,80W,70N,0E")
        with located("the area"):
            if any(re.fullmatch(r"[^°]*[0-9] ?'\s*[EWew]?", part) and " " not in part.strip() for part in parts):
                raise InputError(f"{quote(text)} has an edge without degrees")
            south, west, north, east = parts
            return cls(parse_latitude(south), parse_meridian(west), parse_latitude(north), parse_meridian(east))

    @classmethod
    def around(cls, lat: Floats, lon: Floats, margin: float = 1.0) -> "Area":
        """Return the narrowest area that holds the positions `lat`, `lon`, with a `margin` in degrees."""
        ordered = np.sort(wrap_longitude(np.ravel(lon)))
        # The area leaves out the widest gap between two longitudes.
        gaps = np.diff(ordered, append=ordered[0] + 360)
        west = ordered[(gaps.argmax() + 1) % ordered.size]
        width = 360 - gaps.max()
        beside = min(margin, (360 - width) / 2)
        south = max(np.min(lat) - margin, -90)
        north = min(np.max(lat) + margin, 90)
        return cls(south, west - beside, north, west + width + beside)

    @property
    def width(self) -> float:
        """Degrees of longitude."""
        return self.east - self.west

    @property
    def centre_lat(self) -> float:
        """The latitude half way between south and north."""
        return (self.south + self.north) / 2

    @property
    def centre_lon(self) -> float:
        """The longitude half way between west and east, in [−180, 180]."""
        return float(wrap_longitude((self.west + self.east) / 2))


# An area, its text, or (south, west, north, east).
AnyArea = Area | str | Sequence[float]

WORLD = Area(-90, -180, 90, 180)


def to_area(area: AnyArea) -> Area:
    """Return an `Area` from any way of giving one."""
    if isinstance(area, Area):
        return area
    if isinstance(area, str):
        return Area.parse(area)
    try:
        return Area(*area)
    except TypeError:
        raise InputError(f"{quote(area)} is not an area; give (south, west, north, east)") from None
