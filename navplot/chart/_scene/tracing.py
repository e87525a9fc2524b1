"""A route as a finely divided line, and the area that holds such lines."""

from typing import NamedTuple

import numpy as np

from navplot._core.angles import DEGREE, RADIAN, short_way
from navplot._core.arrays import Floats
from navplot._core.diagnostics import spelled
from navplot._core.meridian import meridian_of
from navplot.earth import Earth
from navplot.errors import InputError
from navplot.notation import format_latitude
from navplot.projections import Area
from navplot.voyage import Route, divide, measure, positions_on

_MOST_SAMPLES = 300_000
_LAST_MERCATOR_LATITUDE = 89.5


class Trace(NamedTuple):
    """Longitudes run on unwrapped. `waypoints` are the indices of the route's own positions."""

    lat: Floats
    lon: Floats
    waypoints: Floats


def trace(route: Route, earth: Earth, step_nm: float | None = None) -> Trace:
    """In steps of `step_nm`, or by default a fiftieth of the route."""
    lat, lon, waypoints = route.lat, route.lon, np.arange(len(route))
    if len(route) > 1:
        legs = measure(route, earth)
        total_nm = legs.distance_nm.sum()
        step_nm = max(step_nm or total_nm / 50, total_nm / _MOST_SAMPLES, 1e-9)
        # Near a pole a short leg can turn through much longitude.
        turn = abs(short_way(lon[:-1], lon[1:]))
        pieces = np.maximum(legs.distance_nm / step_nm, turn / max(1, turn.sum() / _MOST_SAMPLES))
        if pieces.max() > 1:
            leg, fraction = divide(pieces)
            lat, lon = (
                np.append(*pair)
                for pair in zip(positions_on(route, legs, leg, fraction, earth), (lat[-1], lon[-1]), strict=True)
            )
            waypoints = np.append(np.flatnonzero(fraction == 0), leg.size)
    return Trace(lat, np.unwrap(lon, period=360), waypoints)


def extent_of(traces: list[Trace]) -> tuple[float, float, float, float]:
    """South, west, north and east. Each line is moved by whole turns to lie beside those before it."""
    west, east = traces[0].lon.min(), traces[0].lon.max()
    for _, lon, _ in traces[1:]:
        shift = 360 * np.rint((west + east - lon.min() - lon.max()) / 720)
        west, east = min(west, lon.min() + shift), max(east, lon.max() + shift)
    shift = 360 * np.rint(west / 360)
    return min(line.lat.min() for line in traces), west - shift, max(line.lat.max() for line in traces), east - shift


def refuse_pole(south: float, north: float) -> None:
    if max(-south, north) > _LAST_MERCATOR_LATITUDE:
        raise InputError(
            f"the voyage reaches {format_latitude(north if north > -south else south)}, and the pole lies "
            f"infinitely far off on a Mercator chart; take {spelled('projection')} stereographic, "
            f"or give an {spelled('area')} that stops short of it"
        )


def mercator_area(
    extent: tuple[float, float, float, float],
    earth: Earth,
    shapes: tuple[float, float] = (0.5, 1.15),
    margin: float = 0.13,
) -> Area:
    """The extent with a margin, widened until its height over its width lies within `shapes`."""
    south, west, north, east = extent
    meridian = meridian_of(earth)
    bottom, top = meridian.isometric(np.array([south, north]))
    width, height = (east - west) * DEGREE, top - bottom
    # A single position gets some miles round it, and a very short voyage a few cables.
    spare = 2 * margin * max(width, height, (1e-4 if width + height else 2e-2) * np.cosh(bottom))
    width, height = width + min(spare, 0.5), height + min(spare, 0.5)
    width, height = max(width, min(height / shapes[1], 2 * np.pi)), max(height, width * shapes[0])
    width = min(width * RADIAN, 720 if east - west > 345 else 360)
    low, high = meridian.latitude((bottom + top) / 2 + np.array([-0.5, 0.5]) * height)
    low, high = max(low, min(-82, south - (90 + south) / 2)), min(high, max(82, north + (90 - north) / 2))
    return Area(low, (west + east - width) / 2, high, (west + east + width) / 2)


def fitted_area(extent: tuple[float, float, float, float], earth: Earth) -> Area:
    """For the other nets: a cap if the voyage goes near a pole or far round one, and never more than one turn."""
    south, west, north, east = extent
    side = 1 if north > -south else -1
    near, far = sorted((side * south, side * north))
    if near > -20 and (far > 84 or (east - west > 150 and near > 40)):
        edge = near - max(0.15 * (90 - near), 0.02)
        middle = 90 * round((west + east) / 180)
        return Area(edge, middle - 180, 90, middle + 180) if side > 0 else Area(-90, middle - 180, -edge, middle + 180)
    if far > 84:
        return Area(-90, (west + east) / 2 - 180, 90, (west + east) / 2 + 180)
    area = mercator_area(extent, earth)
    return area if area.width <= 360 else Area(area.south, area.centre_lon - 180, area.north, area.centre_lon + 180)
