"""Great-circle sailing. On an ellipsoid "great circle" means the geodesic, which pyproj supplies."""

import math
from dataclasses import dataclass

import numpy as np

from navplot import rhumb
from navplot._core import geodesics
from navplot._core.angles import cos_latitude, short_way, sin_cos, sine, wrap_longitude
from navplot._core.arrays import Floats, broadcast, checked, latitudes, plain, single
from navplot._core.diagnostics import spelled
from navplot._core.frames import Tabular, labelled_result
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_latitude, format_position

__all__ = [
    "Composite",
    "GreatCircle",
    "Vertex",
    "at_meridian",
    "between",
    "by_course_and_distance",
    "composite",
    "limit_points",
    "meridians_crossed",
    "vertex",
]

# In degrees or in miles, a difference below this is only rounding.
_ROUNDING = 1e-9
# Each pass of the search for a vertex leaves about the flattening of its error, which is at most 1/50.
_VERTEX_PASSES = 14
# A float has 52 binary places, and each halving settles one.
_HALVINGS = 52
_MOST_MERIDIANS = 10_000
# In degrees: courses, and longitudes, that differ by less than these are the same but for rounding.
_SAME_COURSE = 1e-7
_SAME_LONGITUDE = 1e-12


@dataclass(frozen=True)
class GreatCircle(Tabular):
    """The shortest way on the `earth` from `start_lat`, `start_lon` to `end_lat`, `end_lon`, or an array of them.

    It is `distance_nm` long. `initial_course` and `final_course` are NaN between coincident points, and between
    antipodes, which no single great circle joins.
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
        """Return (lat, lon) at `distance_nm` from the start."""
        along = checked(distance_nm, "distance_nm")
        lat, lon, _ = geodesics.direct(self.start_lat, self.start_lon, self.initial_course, along, self.earth)
        return lat, lon


@dataclass(frozen=True)
class Vertex(Tabular):
    """The `lat` and `lon` at which a great circle comes nearest a pole.

    `distance_nm` counts from the start, and is negative astern. `on_leg` says whether it lies between the ends.
    """

    lat: float
    lon: float
    distance_nm: float
    on_leg: bool


@labelled_result
def between(lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats, *, earth: str | Earth = "wgs84") -> GreatCircle:
    """Return the great circle on the `earth` from `lat`, `lon` to `end_lat`, `end_lon`. The positions broadcast.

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
    lopsided = abs(wrap_longitude(initial - final)) > _SAME_COURSE
    opposite = (abs(wrap_longitude(end_lon - lon)) > 180 - _SAME_LONGITUDE) | (abs(lat) == 90)
    no_course = (distance_nm == 0) | ((lat == -end_lat) & (lopsided | opposite))
    return GreatCircle(
        # Adding 0 makes a copy, which the caller's later changes do not reach.
        start_lat=plain(lat + 0.0),
        start_lon=plain(wrap_longitude(lon)),
        end_lat=plain(end_lat + 0.0),
        end_lon=plain(wrap_longitude(end_lon)),
        initial_course=plain(np.where(no_course, np.nan, initial)),
        final_course=plain(np.where(no_course, np.nan, final)),
        distance_nm=plain(distance_nm),
        earth=earth,
    )


def single_circle(lat: float, lon: float, end_lat: float, end_lon: float, earth: str | Earth) -> GreatCircle:
    """Return the great circle between one pair of positions. Antipodes raise `NoAnswerError`."""
    ends = (single(lat, "lat"), single(lon, "lon"), single(end_lat, "end_lat"), single(end_lon, "end_lon"))
    circle = between(*ends, earth=earth)
    if math.isnan(circle.initial_course) and circle.distance_nm > 0:
        raise NoAnswerError(
            f"no single great circle joins {format_position(lat, lon)} and {format_position(end_lat, end_lon)}: "
            "they are antipodes, or nearly; add a waypoint on the side that you want to pass"
        )
    return circle


def by_course_and_distance(
    lat: float, lon: float, course: float, distance_nm: float, *, earth: str | Earth = "wgs84"
) -> GreatCircle:
    """Return the great circle on the `earth` that leaves `lat`, `lon` on a `course` and is `distance_nm` long.

    One that goes past the antipode is not the shortest way to its end, and raises `NoAnswerError`.

    >>> round(by_course_and_distance(0, 0, 45, 5400, earth="sphere").end_lat, 6)
    45.0
    """
    earth = get_earth(earth)
    distance_nm = single(distance_nm, "distance_nm", 0)
    start = single(lat, "lat", -90, 90), single(lon, "lon")
    end_lat, end_lon, _ = geodesics.direct(*start, single(course, "course"), distance_nm, earth)
    circle = single_circle(*start, end_lat, end_lon, earth)
    if circle.distance_nm < distance_nm - 1e-6:  # Shorter by more than rounding explains.
        raise NoAnswerError(
            f"that is past the antipode; it ends at {format_position(end_lat, end_lon)}, which is nearer another way"
        )
    return circle


def _reduced_latitude(lat: float, earth: Earth) -> tuple[float, float]:
    """Return the sine and cosine of the reduced latitude, at which a geodesic behaves as on a sphere."""
    north = (1 - earth.flattening) * sine(lat)
    outward = cos_latitude(lat)
    length = math.hypot(north, outward)
    return north / length, outward / length


def _run_to_vertex(
    lat: float, lon: float, course: float, pole: float, earth: Earth, guess_nm: float
) -> tuple[float, float, float]:
    """Return the latitude, longitude and distance of the vertex toward `pole` (±1) that is nearest the guess."""
    distance_nm = guess_nm
    for _ in range(_VERTEX_PASSES):
        here_lat, here_lon, here_course = geodesics.direct(lat, lon, course, distance_nm, earth)
        sin_lat, cos_lat = _reduced_latitude(here_lat, earth)
        # On a sphere, tan(arc to the vertex) = cos(course) / tan(latitude).
        arc = math.atan2(pole * sin_cos(here_course)[1] * cos_lat, pole * sin_lat)
        distance_nm += earth.equatorial_radius_nm * arc
    return here_lat, here_lon, distance_nm


def vertex(lat: float, lon: float, end_lat: float, end_lon: float, *, earth: str | Earth = "wgs84") -> Vertex | None:
    """Return the vertex of the great circle on the `earth` from `lat`, `lon` to `end_lat`, `end_lon`.

    It is the one on the leg, or else the nearer one beyond its ends. There is none along the equator, or between
    coincident points. Antipodes raise `NoAnswerError`.

    >>> round(vertex(35, 141, 37, -123).lat, 2)
    47.43
    """
    circle = single_circle(lat, lon, end_lat, end_lon, earth)
    if circle.distance_nm == 0 or lat == end_lat == 0:
        return None
    # The nearer vertex is in the hemisphere of the leg's middle.
    middle_nm = circle.distance_nm / 2
    middle_lat, _ = circle.position_at(middle_nm)
    pole = math.copysign(1, middle_lat if abs(middle_lat) > _ROUNDING else end_lat)
    top_lat, top_lon, along_nm = _run_to_vertex(lat, lon, circle.initial_course, pole, circle.earth, middle_nm)
    on_leg = -_ROUNDING <= along_nm <= circle.distance_nm + _ROUNDING
    return Vertex(top_lat, top_lon, along_nm, on_leg)


def _touching_point(lat: float, lon: float, eastward: int, limit_lat: float, earth: Earth) -> tuple[float, float]:
    """Return where the great circle that leaves a position to the east (1) or west (−1) just touches a parallel."""
    if lat == limit_lat:
        return limit_lat, float(wrap_longitude(lon))
    # Clairaut: cos(reduced latitude) · sin(course) is constant, and the course at the limit is 090.
    sin_course = _reduced_latitude(limit_lat, earth)[1] / _reduced_latitude(lat, earth)[1]
    course = math.degrees(math.asin(min(1, sin_course)))
    if limit_lat < 0:
        course = 180 - course
    pole = math.copysign(1, limit_lat)
    _, top_lon, _ = _run_to_vertex(lat, lon, eastward * course, pole, earth, earth.equatorial_radius_nm)
    return limit_lat, top_lon


def limit_points(
    lat: float, lon: float, end_lat: float, end_lon: float, limit_lat: float, *, earth: str | Earth = "wgs84"
) -> tuple[tuple[float, float], tuple[float, float]] | None:
    """Return where a composite track from `lat`, `lon` to `end_lat`, `end_lon` joins and leaves `limit_lat`.

    It is None if the great circle on that `earth` stays within the limit. An end beyond it raises `InputError`.
    """
    limit_lat = single(limit_lat, "limit_lat", -90, 90)
    earth = get_earth(earth)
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

    # Over the pole itself either way round is as short, and the eastward one is taken.
    over_the_pole = abs(top.lat) > 90 - _ROUNDING
    sets_out_east = between(lat, lon, end_lat, end_lon, earth=earth).initial_course <= 180
    eastward = 1 if sets_out_east or over_the_pole else -1
    joins = _touching_point(lat, lon, eastward, limit_lat, earth)
    leaves = _touching_point(end_lat, end_lon, -eastward, limit_lat, earth)
    return joins, leaves


def at_meridian(circle: GreatCircle, lon: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the latitude, the course and the distance from the start where the `circle` cuts the meridian `lon`.

    They are NaN if it does not cut it between its ends.

    >>> lat, course, distance_nm = at_meridian(between(45, -60, 45, 0, earth="sphere"), -30)
    >>> round(lat, 3), round(course, 6)
    (49.107, 90.0)
    """
    lon, length_nm = broadcast(checked(lon, "lon"), circle.distance_nm)
    whole_dlon = short_way(circle.start_lon, circle.end_lon)
    # The longitude to be made, counted the way that the leg goes.
    wanted = (short_way(circle.start_lon, lon) * np.sign(whole_dlon) + _ROUNDING) % 360 - _ROUNDING

    # The longitude only grows along the way, so halving finds it.
    before_nm = np.zeros(lon.shape)
    after_nm = length_nm + 0.0
    for _ in range(_HALVINGS):
        middle_nm = (before_nm + after_nm) / 2
        falls_short = abs(short_way(circle.start_lon, circle.position_at(middle_nm)[1])) < wanted
        before_nm = np.where(falls_short, middle_nm, before_nm)
        after_nm = np.where(falls_short, after_nm, middle_nm)

    # A leg along a meridian cuts no other, except at the pole.
    is_cut = (wanted <= abs(whole_dlon) + _ROUNDING) & (whole_dlon % 180 != 0)
    along_nm = np.where(is_cut, after_nm, np.nan)
    lat, _, course = geodesics.direct(circle.start_lat, circle.start_lon, circle.initial_course, along_nm, circle.earth)
    return plain(lat), plain(course), plain(along_nm)


def meridians_crossed(circle: GreatCircle, every_lon: float) -> list[float]:
    """Return each multiple of `every_lon` degrees that one `circle` crosses between its ends, from west to east.

    >>> meridians_crossed(between(35, 155, 37, -165), 10)
    [160.0, 170.0, 180.0, -170.0]
    """
    end_lon = circle.start_lon + float(short_way(circle.start_lon, circle.end_lon))
    west, east = sorted((circle.start_lon, end_lon))
    if single(every_lon, "every_lon") <= 0 or (east - west) / every_lon > _MOST_MERIDIANS:
        raise InputError(f"{spelled('every_lon')} must be more than 0, and give at most {_MOST_MERIDIANS:,} meridians")
    multiples = range(math.floor(west / every_lon) + 1, math.ceil(east / every_lon))
    return [float(wrap_longitude(every_lon * multiple)) for multiple in multiples]


@dataclass(frozen=True)
class Composite:
    """A `first` great circle to the limiting latitude, a run along that `parallel`, and a `last` one to the end."""

    first: GreatCircle
    parallel: rhumb.Leg
    last: GreatCircle

    @property
    def distance_nm(self) -> float:
        """The length of the three parts together."""
        return self.first.distance_nm + self.parallel.distance_nm + self.last.distance_nm


def composite(
    lat: float, lon: float, end_lat: float, end_lon: float, limit_lat: float, *, earth: str | Earth = "wgs84"
) -> Composite | None:
    """Return the shortest way on the `earth` from `lat`, `lon` to `end_lat`, `end_lon` that keeps within `limit_lat`.

    It is None if the great circle itself does.
    """
    points = limit_points(lat, lon, end_lat, end_lon, limit_lat, earth=earth)
    if points is None:
        return None
    joins, leaves = points
    return Composite(
        first=between(lat, lon, *joins, earth=earth),
        parallel=rhumb.between(*joins, *leaves, earth=earth),
        last=between(*leaves, end_lat, end_lon, earth=earth),
    )
