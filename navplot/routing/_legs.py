"""Turning the great circles of a stretch of sea into the legs that will be sailed, and seeing that they are clear."""

from dataclasses import replace

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.sphere import along, degrees_of, unit_vectors
from navplot.earth import Earth
from navplot.routing._obstacles import MARGIN, Obstacles
from navplot.voyage import Route, Shaping, columns_of, measure, positions_on, route_of

_MOST_HALVINGS = 9


def _blocked(route: Route, legs: Floats, obstacles: Obstacles, earth: Earth) -> list[int]:
    sizes, found = measure(route, earth), []
    for leg in legs.tolist():
        shares = np.linspace(0, 1, int(sizes.distance_nm[leg] / 30) + 2 + 2 * (sizes.distance_nm[leg] > 4))
        line = unit_vectors(*positions_on(route, sizes, np.full(len(shares), leg), shares, earth))
        found += [leg] * (not obstacles.line_is_clear(line, 1 / MARGIN))
    return found


def sailed(line: Floats, obstacles: Obstacles, shaping: Shaping, earth: Earth) -> Route:
    """The line was tested on the sphere. A leg that strays too far from it, as it is really sailed, is halved."""
    circles = Route.from_arrays(*degrees_of(line)).with_sailing("great-circle")
    limited = (
        shaping.limit_lat is not None
        and not obstacles.rules.beyond_limit(line).any()
        and _passes_limit(line, obstacles)
    )
    route = replace(shaping, limit_lat=shaping.limit_lat if limited else None).applied_to(circles, earth="sphere")
    doubtful = np.arange(len(route) - 1)
    for _ in range(_MOST_HALVINGS):
        if not (blocked := np.array(_blocked(route, doubtful, obstacles, earth), int)).size:
            break
        points = unit_vectors(route.lat, route.lon)
        lat, lon = degrees_of(along(points[blocked], points[blocked + 1], 0.5))
        columns, own = columns_of(route).cut(blocked, lat, lon, ["GC"] * len(blocked))
        route, doubtful = route_of(columns), np.sort(np.append(own[blocked], own[blocked] + 1))
    return route


def _passes_limit(line: Floats, obstacles: Obstacles) -> bool:
    return bool(obstacles.rules.beyond_limit(along(line[:-1, None], line[1:, None], np.linspace(0, 1, 200))).any())
