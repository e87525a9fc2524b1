"""Names for the waypoints of a route that was found."""

import itertools
import re
from dataclasses import replace

import numpy as np

from navplot import geodata
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.voyage import Waypoint

# Beyond the offing, a turn may be so many miles from what it is named after.
_REACH_NM = {"cape": 3, "rock": 3, "island": 4, "strait": 8}
_LARGEST_ISLAND = 5.8


def with_names(points: list[Waypoint], kinds: list[str], offing_nm: float) -> list[Waypoint]:
    """The points on great circles are counted, and a turn is named after the headland or strait that it is at."""
    rows = geodata.table_rows("features.txt")
    marks = [row for row in rows if row[0] in _REACH_NM and (row[0] != "island" or float(row[4]) < _LARGEST_ISLAND)]
    places = unit_vectors(*np.vstack([geodata.listed_points(mark[3]) for mark in marks]).T)
    apart_nm = arc_nm(unit_vectors(*np.transpose([(point.lat, point.lon) for point in points]))[:, None], places)
    count, named = itertools.count(1), list(points)
    for at, point in list(enumerate(points))[1:-1]:
        kind, names, *_ = marks[mark := apart_nm[at].argmin()]
        name = "Off " * (kind != "strait") + names.split(";")[0]
        is_at_it = apart_nm[at, mark] < 1.5 * offing_nm + _REACH_NM[kind] and apart_nm[:, mark].argmin() == at
        if re.fullmatch("GC[0-9]*", point.name):
            named[at] = replace(point, name=f"GC{next(count)}")
        elif is_at_it and kinds[at] == "sea" and not point.name and all(other.name != name for other in points):
            named[at] = replace(point, name=name)
    return named
