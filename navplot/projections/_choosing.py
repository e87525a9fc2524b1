"""Raupach's closing advice (after § 38): which net to draw for an area of a given size and place."""

from typing import Any, NamedTuple

from navplot.projections._area import to_area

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


def advise(area: Any) -> Advice:
    """The net that Raupach would take for the area. This is the projection "auto".

    He gives no figures for "about the pole" and "a hemisphere"; those here are ours.

    >>> advise((40, 0, 70, 35)).name
    'delisle'
    """
    area = to_area(area)
    south, north, width = area.south, area.north, area.width
    nearest, farthest, size = sorted((abs(south), abs(north)))[0], max(-south, north), max(north - south, width)
    if south * north > 0 and nearest >= 45 and (farthest >= 85 or width >= 180):
        return Advice("stereographic", "the area lies about a pole")
    if south <= 0 <= north and farthest <= 30:
        return Advice("lambert-cylindrical", "the area lies about the equator, within 30° of it")
    if (north - south >= 150 and 150 <= width <= 200) or (width >= 360 and farthest == 90 and north - south <= 100):
        return Advice("lambert-azimuthal", "the area is about a hemisphere")
    if south < 0 < north:
        if abs(south + north) <= (north - south) / 10:
            return Advice("sinusoidal", "the area reaches beyond 30°, and the equator is its middle parallel")
        return Advice("bonne", "the area crosses the equator, and reaches beyond 30°")
    for most, name, why in _BY_SIZE:
        if size <= most:
            return Advice(name, f"the area spans {size:.3g}°, and up to {most}° {why}")
    return Advice("bonne", f"the area spans {size:.3g}°, and beyond 40° only Bonne's net will do")
