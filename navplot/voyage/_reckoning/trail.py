"""A position that is moved run by run from a fix."""

import math
from dataclasses import dataclass, replace

from navplot import rhumb
from navplot._core.angles import course_of, sin_cos, wrap_longitude
from navplot.earth import Earth


def vector(course: float, distance_nm: float) -> complex:
    """Miles east + i · miles north."""
    return distance_nm * complex(*sin_cos(course)) if distance_nm else 0j


@dataclass(frozen=True)
class Trail:
    lat: float
    lon: float
    fix: tuple[float, float]
    earth: Earth
    method: str
    # Both since the fix.
    traverse: complex = 0j
    dlon: float = 0.0

    @classmethod
    def at(cls, lat: float, lon: float, earth: Earth, method: str) -> "Trail":
        lon = float(wrap_longitude(lon))
        return cls(lat, lon, (lat, lon), earth, method)

    def moved(self, move: complex) -> "Trail":
        if not move:
            return self
        traverse = self.traverse + move
        # Plane sailing adds up the runs and turns departure into longitude once.
        start, run, dlon = (
            (self.fix, traverse, 0.0) if self.method == "plane" else ((self.lat, self.lon), move, self.dlon)
        )
        course = float(course_of(run.real, run.imag)) if run else 0.0
        leg = rhumb.solve(*start, course=course, distance_nm=abs(run), earth=self.earth, method=self.method).solutions[
            0
        ]
        dlon += 0.0 if math.isnan(leg.dlon) else leg.dlon
        return replace(self, lat=leg.end_lat, lon=leg.end_lon, traverse=traverse, dlon=dlon)
