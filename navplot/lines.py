"""Working with a rhumb line as one does on the chart: points on it, distance off it, where two cross."""

from dataclasses import dataclass

import numpy as np

from navplot import rhumb
from navplot._core.angles import DEGREE, RADIAN, short_way, sin_cos, wrap_longitude
from navplot._core.arrays import Floats, blockwise, broadcast, checked, latitudes, plain
from navplot._core.frames import Tabular, labelled_result
from navplot._core.meridian import meridian_of
from navplot.earth import Earth, get_earth

__all__ = ["Crossing", "TrackOffset", "crossing", "position_along", "track_offset"]
# Lines whose angle of cut has a smaller sine are parallel but for rounding.
_PARALLEL = 1e-14


@dataclass(frozen=True)
class TrackOffset(Tabular):
    """A position relative to a leg, and the foot of its perpendicular.

    `cross_track_nm` is positive to starboard; `along_track_nm` counts from the start, negative astern.
    """

    cross_track_nm: Floats
    along_track_nm: Floats
    foot_lat: Floats
    foot_lon: Floats
    earth: Earth


@dataclass(frozen=True)
class Crossing(Tabular):
    """Where two rhumb lines meet, the signed distance to there along each, and the angle of cut (0° to 90°)."""

    lat: Floats
    lon: Floats
    distance_nm: Floats
    other_distance_nm: Floats
    angle: Floats
    earth: Earth


@labelled_result
def position_along(leg: rhumb.Leg, distance_nm: Floats) -> tuple[Floats, Floats]:
    """Return (lat, lon) at `distance_nm` from the start of a `leg`.

    A negative distance is astern, and the line goes on past its end.
    """
    along, course = broadcast(checked(distance_nm, "distance_nm"), leg.course)
    # A leg of no length has no course, but its start is still at distance 0.
    course = np.where(along == 0, 0.0, course + 180 * (along < 0))
    point = rhumb.destination(leg.start_lat, leg.start_lon, course, abs(along), earth=leg.earth, method=leg.method)
    return point.end_lat, point.end_lon


def _meet(earth: Earth, *lines: Floats) -> tuple[Floats, ...]:
    """Return where two straight lines on the Mercator chart meet. `lines` are the arguments of the kernel below.

    The result is the latitude there, its dlon from the first line's point, the miles along each line, and the angle of
    cut.
    """
    meridian = meridian_of(earth)

    def kernel(
        lat: Floats, course: Floats, other_lat: Floats, other_course: Floats, dlon: Floats
    ) -> tuple[Floats, ...]:
        sine, cosine = sin_cos(course)
        other_sine, other_cosine = sin_cos(other_course)
        origin = meridian.isometric(lat)
        other_origin = meridian.isometric(other_lat)
        # From the first point to the other, in radians on the chart.
        east = dlon * DEGREE
        north = other_origin - origin
        # The sine of the angle of cut. Parallel lines do not meet, and a pole is off the chart.
        cut, _ = sin_cos(course - other_course)
        cut = np.where((abs(cut) < _PARALLEL) | np.isinf(north), np.nan, cut)
        run = (east * other_cosine - north * other_sine) / cut
        other_run = (east * cosine - north * sine) / cut
        dlat, radius = meridian.latitude_change_and_mean_radius(origin, run * cosine)
        return (
            np.clip(lat + dlat, -90, 90),
            run * sine * RADIAN,
            run * radius + 0.0,
            other_run * meridian.mean_radius(other_origin, other_run * other_cosine) + 0.0,
            np.arcsin(np.minimum(abs(cut), 1)) * RADIAN,
        )

    return blockwise(kernel, *map(np.asarray, lines))


@labelled_result
def track_offset(leg: rhumb.Leg, lat: Floats, lon: Floats) -> TrackOffset:
    """Return how far the positions `lat`, `lon` lie across and along a `leg`.

    They are measured by the perpendicular on the Mercator chart.

    The arguments broadcast. The result is NaN for a leg of no length, and at the poles, which are off the chart.
    """
    lat, lon, dlon = broadcast(latitudes(lat), checked(lon, "lon"), leg.dlon)
    # Longitude counts from the leg's middle, so that a long leg's far end is not taken the other way round.
    east = dlon / 2 + short_way(leg.start_lon + dlon / 2, lon)
    foot_lat, foot_dlon, along, cross, _ = _meet(leg.earth, leg.start_lat, leg.course, lat, leg.course - 90, east)
    return TrackOffset(cross, along, foot_lat, plain(wrap_longitude(leg.start_lon + foot_dlon)), leg.earth)


@labelled_result
def crossing(
    lat: Floats,
    lon: Floats,
    course: Floats,
    other_lat: Floats,
    other_lon: Floats,
    other_course: Floats,
    *,
    earth: str | Earth = "wgs84",
) -> Crossing:
    """Return where two rhumb lines cross on that `earth`, ahead or astern; NaN if they are parallel.

    One runs through `lat`, `lon` on a `course`, and the other through `other_lat`, `other_lon` on `other_course`. All
    are in degrees, and broadcast. Two spirals meet again and again: this is the crossing on a chart that shows both
    points the short way round.
    """
    earth = get_earth(earth)
    lon, other_lon = broadcast(checked(lon, "lon"), checked(other_lon, "other_lon"))
    first = (latitudes(lat), checked(course, "course"))
    second = (latitudes(other_lat, "other_lat"), checked(other_course, "other_course"))
    met_lat, dlon, distance_nm, other_nm, angle = _meet(earth, *first, *second, short_way(lon, other_lon))
    return Crossing(met_lat, plain(wrap_longitude(lon + dlon)), distance_nm, other_nm, angle, earth)
