"""Raupach's closing advice (after § 38): which net to draw for an area of a given size and place."""

from typing import NamedTuple

from navplot.projections._area import AnyArea, to_area

# The most degrees of latitude and longitude for which each is good enough.
_BY_SIZE = (
    (12, "trapezoidal", "straight parallels and meridians suffice"),
    (20, "tangent-conic", "a tangent cone serves"),
    (40, "delisle", "De Lisle's cone serves"),
)


class Advice(NamedTuple):
    """One of `NETS`, and why."""

    name: str
    reason: str


def advise(area: AnyArea) -> Advice:
    """Return the projection that Raupach would take for an `area`. This is the projection "auto".

    He gives no figures for "about the pole" and "a hemisphere"; those here are ours.

    >>> advise((40, 0, 70, 35)).name
    'delisle'
    """
    area = to_area(area)
    south = area.south
    north = area.north
    width = area.width
    height = north - south
    size = max(height, width)
    # The edges' distances from the equator.
    nearest, farthest = sorted((abs(south), abs(north)))
    if south * north > 0 and nearest >= 45 and (farthest >= 85 or width >= 180):
        return Advice("stereographic", "the area lies about a pole")
    if south <= 0 <= north and farthest <= 30:
        return Advice("lambert-cylindrical", "the area lies about the equator, within 30° of it")
    is_east_or_west_half = height >= 150 and 150 <= width <= 200
    is_north_or_south_half = width >= 360 and farthest == 90 and height <= 100
    if is_east_or_west_half or is_north_or_south_half:
        return Advice("lambert-azimuthal", "the area is about a hemisphere")
    if south < 0 < north:
        if abs(south + north) <= height / 10:
            return Advice("sinusoidal", "the area reaches beyond 30°, and the equator is its middle parallel")
        return Advice("bonne", "the area crosses the equator, and reaches beyond 30°")
    for most, name, why in _BY_SIZE:
        if size <= most:
            return Advice(name, f"the area spans {size:.3g}°, and up to {most}° {why}")
    return Advice("bonne", f"the area spans {size:.3g}°, and beyond 40° only Bonne's net will do")
