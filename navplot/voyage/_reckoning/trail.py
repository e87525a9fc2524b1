"""A position that is moved run by run from a fix."""

import math
from dataclasses import dataclass, replace

from navplot import rhumb
from navplot._core.angles import course_of, sin_cos, wrap_longitude
from navplot.earth import Earth


def vector(course: float, distance_nm: float) -> complex:
    """Return a run as a complex number: miles east + i · miles north."""
    if not distance_nm:
        return 0j  # A ship that lies still may have no course.
    return distance_nm * complex(*sin_cos(course))


@dataclass(frozen=True)
class Trail:
    """A position at `lat` and `lon`, which was reached from the `fix` by that `method` of sailing."""

    lat: float
    lon: float
    fix: tuple[float, float]
    earth: Earth
    method: str
    # The sum of the runs, and the change of longitude, since the fix.
    traverse: complex = 0j
    dlon: float = 0.0

    @classmethod
    def at(cls, lat: float, lon: float, earth: Earth, method: str) -> "Trail":
        """Return a trail that begins at a fix."""
        lon = float(wrap_longitude(lon))
        return cls(lat, lon, (lat, lon), earth, method)

    def moved(self, move: complex) -> "Trail":
        """Return the trail after one more run, which is a `vector`."""
        if not move:
            return self
        traverse = self.traverse + move
        if self.method == "plane":
            # Plane sailing adds up the runs, and turns departure into longitude only once.
            leg = self._leg(*self.fix, traverse)
            dlon = 0.0
        else:
            leg = self._leg(self.lat, self.lon, move)
            dlon = self.dlon
        if not math.isnan(leg.dlon):  # It is NaN at a pole.
            dlon += leg.dlon
        return replace(self, lat=leg.end_lat, lon=leg.end_lon, traverse=traverse, dlon=dlon)

    def _leg(self, lat: float, lon: float, run: complex) -> rhumb.Leg:
        course = float(course_of(run.real, run.imag)) if run else 0.0
        answer = rhumb.solve(lat, lon, course=course, distance_nm=abs(run), earth=self.earth, method=self.method)
        return answer.solutions[0]
