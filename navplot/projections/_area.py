"""The part of the Earth that a chart shows."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, single
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.notation import format_latitude, format_position, parse_latitude, parse_meridian


@dataclass(frozen=True)
class Area:
    """It runs eastward from `west`, so one over 180° ends with `east` above 180."""

    south: float
    west: float
    north: float
    east: float

    def __post_init__(self) -> None:
        south, north = single(self.south, "south", -90, 90), single(self.north, "north", -90, 90)
        west, east = single(self.west, "west", -720, 720), single(self.east, "east", -720, 1080)
        if north - south < 1e-6:
            raise InputError(
                f"the area's north, {north:g}°, is not north of its south, {south:g}°; the order is S,W,N,E"
            )
        width = east - west if east > west else (east - west) % 360 or 360 * (east != west)
        if not 1e-6 <= width <= 720:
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
        """From `36,-80,70,0` or `36N,80W,70N,0E`."""
        parts = text.split(";") if ";" in text else text.split(",") if "," in text else text.split()
        if len(parts) != 4:
            raise InputError(f"{quote(text)} is not an area; give south, west, north and east, like 36N,80W,70N,0E")
        with located("the area"):
            if any(re.fullmatch(r"[^°]*[0-9] ?'\s*[EWew]?", part) and " " not in part.strip() for part in parts):
                raise InputError(f"{quote(text)} has an edge without degrees")
            return cls(
                parse_latitude(parts[0]), parse_meridian(parts[1]), parse_latitude(parts[2]), parse_meridian(parts[3])
            )

    @classmethod
    def around(cls, lat: Floats, lon: Floats, margin: float = 1.0) -> "Area":
        """The narrowest area that holds the positions, with a margin in degrees."""
        ordered = np.sort(wrap_longitude(np.ravel(lon)))
        gaps = np.diff(ordered, append=ordered[0] + 360)
        west, width = ordered[(gaps.argmax() + 1) % ordered.size], 360 - gaps.max()
        beside = min(margin, (360 - width) / 2)
        south, north = max(np.min(lat) - margin, -90), min(np.max(lat) + margin, 90)
        return cls(south, west - beside, north, west + width + beside)

    @property
    def width(self) -> float:
        return self.east - self.west

    @property
    def centre_lat(self) -> float:
        return (self.south + self.north) / 2

    @property
    def centre_lon(self) -> float:
        return float(wrap_longitude((self.west + self.east) / 2))


WORLD = Area(-90, -180, 90, 180)


def to_area(area: Any) -> Area:
    """From an Area, its text, or (south, west, north, east)."""
    if isinstance(area, Area | str):
        return area if isinstance(area, Area) else Area.parse(area)
    try:
        return Area(*area)
    except TypeError:
        raise InputError(f"{quote(area)} is not an area; give (south, west, north, east)") from None
