"""Great-circle sailing. On an ellipsoid "great circle" means the geodesic, which pyproj supplies."""

import math
from dataclasses import dataclass

import numpy as np

from navplot import rhumb
from navplot._core import geodesics
from navplot._core.angles import cos_latitude, short_way, sin_cos, sine, wrap_longitude
from navplot._core.arrays import Floats, broadcast, checked, latitudes, plain, single
from navplot._core.frames import Tabular, labelled_result
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_latitude, format_position

__all__ = ["Composite", "GreatCircle", "Vertex", "at_meridian", "between", "composite", "limit_points", "vertex"]


@dataclass(frozen=True)
class GreatCircle(Tabular):
    """The shortest way between two positions, or an array of them.

    The courses are NaN between coincident points, and between antipodes, which no single one joins.
    """

    start_lat: Floats
    start_lon: Floats
    end_lat: Floats
    end_lon: Floats
    initial_course: Floats
    final_course: Floats
    distance_nm: Floats
    earth: Earth

    def position_at(self, distance_nm: Floats) -> tuple[Floats, Floats]:
        """(lat, lon) at that distance from the start."""
        along = checked(distance_nm, "distance_nm")
        return geodesics.direct(self.start_lat, self.start_lon, self.initial_course, along, self.earth)[:2]


@dataclass(frozen=True)
class Vertex(Tabular):
    """Where a great circle comes nearest a pole. `distance_nm` counts from the start, negative astern."""

    lat: float
    lon: float
    distance_nm: float
    on_leg: bool


@labelled_result
def between(lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats, *, earth: str | Earth = "wgs84") -> GreatCircle:
    """The great circle from one position to another. Broadcasts.

    >>> circle = between(35, 141, 37, -123)
    >>> round(circle.distance_nm, 1)
    4448.8
    """
    earth = get_earth(earth)
    lat, lon, end_lat, end_lon = broadcast(
        latitudes(lat), checked(lon, "lon"), latitudes(end_lat, "end_lat"), checked(end_lon, "end_lon")
    )
    initial, final, distance_nm = geodesics.inverse(lat, lon, end_lat, end_lon, earth)
    # Between mirrored latitudes a unique geodesic is symmetric. Near the antipode of an ellipsoid it
    # is not, and its mirror image is just as short.
    lopsided = abs(wrap_longitude(initial - final)) > 1e-7
    opposite = (abs(wrap_longitude(end_lon - lon)) > 180 - 1e-12) | (abs(lat) == 90)
    no_course = (distance_nm == 0) | ((lat == -end_lat) & (lopsided | opposite))
    fields = (lat + 0.0, wrap_longitude(lon), end_lat + 0.0, wrap_longitude(end_lon))
    courses = (np.where(no_course, np.nan, initial), np.where(no_course, np.nan, final))
    return GreatCircle(*map(plain, (*fields, *courses, distance_nm)), earth=earth)  # type: ignore[misc]


def single_circle(lat: float, lon: float, end_lat: float, end_lon: float, earth: str | Earth) -> GreatCircle:
    """As `between` for one pair of positions; antipodes raise `NoAnswerError`."""
    ends = (single(lat, "lat"), single(lon, "lon"), single(end_lat, "end_lat"), single(end_lon, "end_lon"))
    circle = between(*ends, earth=earth)
    if math.isnan(circle.initial_course) and circle.distance_nm > 0:
        raise NoAnswerError(
            f"no single great circle joins {format_position(lat, lon)} and {format_position(end_lat, end_lon)}: "
            "they are antipodes, or nearly; add a waypoint on the side that you want to pass"
        )
    return circle


def _reduced(lat: float, earth: Earth) -> tuple[float, float]:
    """The sine and cosine of the reduced latitude, at which a geodesic behaves as on a sphere."""
    north, out = (1 - earth.flattening) * sine(lat), cos_latitude(lat)
    return north / math.hypot(north, out), out / math.hypot(north, out)


def _run_to_vertex(
    lat: float, lon: float, course: float, pole: float, earth: Earth, guess_nm: float
) -> tuple[float, ...]:
    """lat, lon and distance of the vertex towards `pole` (±1) that is nearest the guess."""
    distance_nm = guess_nm
    for _ in range(14):  # Each pass leaves about the flattening of the error.
        here = geodesics.direct(lat, lon, course, distance_nm, earth)
        north, out = _reduced(here[0], earth)
        distance_nm += earth.equatorial_radius_nm * math.atan2(pole * sin_cos(here[2])[1] * out, pole * north)
    return here[0], here[1], distance_nm


def vertex(lat: float, lon: float, end_lat: float, end_lon: float, *, earth: str | Earth = "wgs84") -> Vertex | None:
    """The vertex on the leg, or else the nearer one beyond its ends.

    None along the equator and between coincident points. Antipodes raise `NoAnswerError`.

    >>> round(vertex(35, 141, 37, -123).lat, 2)
    47.43
    """
    circle = single_circle(lat, lon, end_lat, end_lon, earth)
    if circle.distance_nm == 0 or lat == end_lat == 0:
        return None
    middle_nm = circle.distance_nm / 2
    middle_lat = circle.position_at(middle_nm)[0]
    pole = math.copysign(1, middle_lat if abs(middle_lat) > 1e-9 else end_lat)
    top_lat, top_lon, along = _run_to_vertex(lat, lon, circle.initial_course, pole, circle.earth, middle_nm)
    return Vertex(top_lat, top_lon, along, -1e-9 <= along <= circle.distance_nm + 1e-9)


def limit_points(
    lat: float, lon: float, end_lat: float, end_lon: float, limit_lat: float, *, earth: str | Earth = "wgs84"
) -> tuple[tuple[float, float], tuple[float, float]] | None:
    """Composite sailing: the positions at which the track joins and leaves the limiting parallel.

    None if the great circle stays within the limit. An end beyond the limit raises `InputError`.
    """
    limit_lat, earth = single(limit_lat, "limit_lat", -90, 90), get_earth(earth)
    if limit_lat == 0:
        raise InputError("a limiting latitude of 0° bars neither hemisphere; give one north or south of the equator")
    pole = math.copysign(1, limit_lat)
    top = vertex(lat, lon, end_lat, end_lon, earth=earth)
    for end in ((lat, lon), (end_lat, end_lon)):
        if pole * end[0] > abs(limit_lat):
            raise InputError(
                f"{format_position(*end)} lies beyond the limiting latitude {format_latitude(limit_lat)}; "
                "move the limit or the waypoint"
            )
    if top is None or not top.on_leg or pole * top.lat <= abs(limit_lat):
        return None
    eastward = 1 if between(lat, lon, end_lat, end_lon, earth=earth).initial_course <= 180 else -1
    if abs(top.lat) > 90 - 1e-9:
        eastward = 1

    def touch(lat: float, lon: float, eastward: int) -> tuple[float, float]:
        if lat == limit_lat:
            return limit_lat, float(wrap_longitude(lon))
        # Clairaut: cos(reduced latitude) · sin(course) is constant, and the course at the limit is 090.
        angle = math.degrees(math.asin(min(1, _reduced(limit_lat, earth)[1] / _reduced(lat, earth)[1])))
        course = eastward * (angle if pole > 0 else 180 - angle)
        return limit_lat, _run_to_vertex(lat, lon, course, pole, earth, earth.equatorial_radius_nm)[1]

    return touch(lat, lon, eastward), touch(end_lat, end_lon, -eastward)


def at_meridian(circle: GreatCircle, lon: Floats) -> tuple[Floats, Floats, Floats]:
    """The latitude, the course and the distance from the start where the leg cuts a meridian; NaN if it does not.

    >>> lat, course, distance_nm = at_meridian(between(45, -60, 45, 0, earth="sphere"), -30)
    >>> round(lat, 3), round(course, 6)
    (49.107, 90.0)
    """
    lon, length = broadcast(checked(lon, "lon"), circle.distance_nm)
    whole = short_way(circle.start_lon, circle.end_lon)
    wanted = (short_way(circle.start_lon, lon) * np.sign(whole) + 1e-9) % 360 - 1e-9
    low, high = np.zeros(lon.shape), length + 0.0
    for _ in range(52):  # The longitude only grows along the way, so halving finds it.
        middle = (low + high) / 2
        short = abs(short_way(circle.start_lon, circle.position_at(middle)[1])) < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    along = np.where((wanted <= abs(whole) + 1e-9) & (whole % 180 != 0), high, np.nan)
    lat, _, course = geodesics.direct(circle.start_lat, circle.start_lon, circle.initial_course, along, circle.earth)
    return plain(lat), plain(course), plain(along)


@dataclass(frozen=True)
class Composite:
    """A great circle to the limiting parallel, a run along it, and a great circle on to the end."""

    first: GreatCircle
    parallel: rhumb.Leg
    last: GreatCircle

    @property
    def distance_nm(self) -> float:
        return self.first.distance_nm + self.parallel.distance_nm + self.last.distance_nm


def composite(
    lat: float, lon: float, end_lat: float, end_lon: float, limit_lat: float, *, earth: str | Earth = "wgs84"
) -> Composite | None:
    """The shortest way that keeps within a latitude. None if the great circle does."""
    if not (points := limit_points(lat, lon, end_lat, end_lon, limit_lat, earth=earth)):
        return None
    joins, leaves = points
    along = rhumb.between(*joins, *leaves, earth=earth)
    return Composite(between(lat, lon, *joins, earth=earth), along, between(*leaves, end_lat, end_lon, earth=earth))
