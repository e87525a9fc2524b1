"""Rhumb lines against PROJ. It has none, but its Mercator and its geodesics pin them down."""

import numpy as np
from pyproj import Proj

from navplot import rhumb
from navplot._core.arrays import Floats
from navplot._core.geodesics import geod_of
from navplot._core.meridian import MINUTES_PER_RADIAN
from navplot.crosscheck._report import Check, Report, measured, seeded
from navplot.earth import METRES_PER_NM, Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.rhumb import latitude_from_meridional_parts, meridional_parts

_MILLIMETRE = 1e-3
# Where rhumb-line code usually fails: half way round, along or nearly along a parallel, across 180°, near the poles,
# along a meridian, very short, across the equator by a hair, and of no length.
_EDGE_LEGS = (
    (0, 0, 0, 180),
    (35, 140, 35, 140.5),
    (35, 140, 35.000000001, -100),
    (10, 170, 20, -170),
    (-85, -90, 85, 89.9),
    (85, 10, 85, -171),
    (-30, 20, 60, 20),
    (44.391418, 8.917934, 44.391417, 8.917934),
    (-1e-9, 0, 1e-9, -120),
    (12, 34, 12, 34),
)
# More geodesics than this would take too long for one leg.
_MOST_PIECES = 2_000_000
# A tenth of a micrometre is some dozens of roundings of a number as large as the Earth.
_PARTS_TOLERANCE_M = 1e-7
# Parallels on which formulas tend to fail: the equator, just beside it, and near the poles.
_EDGE_PARALLELS = (0, 1e-12, -45, 89.9, -89.9999)
# An end within about ten centimetres of a pole is on it.
_POLE = 90 - 1e-6


class _ProjLines:
    """Straight lines on PROJ's Mercator."""

    def __init__(self, earth: Earth) -> None:
        self.geod = geod_of(earth)
        self.radius = earth.equatorial_radius_m
        self.mercator = Proj(proj="merc", a=self.radius, f=earth.flattening)

    def northing(self, lat: Floats) -> Floats:
        """Return metres north of the equator on the chart."""
        return self.mercator(np.zeros_like(lat), lat)[1]

    def course(self, lat: Floats, end_lat: Floats, dlon: Floats) -> Floats:
        """Return the course of the straight line on the chart, in radians."""
        return np.arctan2(self.radius * np.radians(dlon), self.northing(end_lat) - self.northing(lat))

    def length(self, lat: float, end_lat: float, dlon: float) -> float:
        """Return a line's metres: the sum of short geodesics, at two spacings, extrapolated to none (Richardson)."""
        ends = self.northing(np.array([lat, end_lat]))
        # An even number, so that every second point gives the wider spacing.
        pieces = 2 * int(16 + 64 * np.hypot(np.radians(dlon), (ends[1] - ends[0]) / self.radius))
        if pieces > _MOST_PIECES:
            raise NoAnswerError("this leg winds round the Earth too often to be cross-checked")
        northings = np.linspace(ends[0], ends[1], pieces + 1)
        lats = self.mercator(np.zeros_like(northings), northings, inverse=True)[1]
        lats[[0, -1]] = lat, end_lat
        lons = np.linspace(0, dlon, pieces + 1)
        return (4 * self.geod.line_length(lons, lats) - self.geod.line_length(lons[::2], lats[::2])) / 3

    def gap(self, leg: rhumb.Leg, lat: Floats, lon: Floats) -> Floats:
        """Return the metres from the end of a leg to a position."""
        return self.geod.inv(leg.end_lon, leg.end_lat, lon, lat)[2]


def _parts(proj: _ProjLines, earth: Earth, lat: Floats) -> list[Check]:
    """Return checks of the meridional parts. Errors are scaled to the ground, so one tolerance serves for all."""
    theirs = proj.northing(lat) / proj.radius * MINUTES_PER_RADIAN
    forward = (meridional_parts(lat, earth=earth) - theirs) / MINUTES_PER_RADIAN * np.cos(np.radians(lat))
    inverse = np.radians(latitude_from_meridional_parts(theirs, earth=earth) - lat)
    return [
        measured("meridional parts", forward * proj.radius, _PARTS_TOLERANCE_M),
        measured("latitude from meridional parts", inverse * proj.radius, _PARTS_TOLERANCE_M),
    ]


def _line(proj: _ProjLines, lat: Floats, end_lat: Floats, dlon: Floats, course: Floats, metres: Floats) -> list[Check]:
    """Return checks of the course and the length of some legs."""
    turn = np.radians(np.where(metres == 0, 0, course)) - proj.course(lat, end_lat, dlon)
    lengths = np.array([proj.length(*leg) for leg in zip(lat, end_lat, dlon, strict=True)])
    return [
        measured("course, as the miss at the far end", 2 * np.sin(turn / 2) * metres, _MILLIMETRE),
        measured("distance", metres - lengths, _MILLIMETRE),
    ]


def check_rhumb_lines(*, earth: str | Earth = "wgs84", cases: int = 200, seed: int = 1882) -> Report:
    """Return a check of meridional parts, courses, distances and destinations on that `earth`.

    It takes so many random `cases`, drawn from the `seed`, and the edge cases.
    """
    earth = get_earth(earth)
    random = seeded(cases, seed)
    proj = _ProjLines(earth)
    parallels = np.concatenate([random.uniform(-90, 90, cases), _EDGE_PARALLELS])
    ends = random.uniform(-1, 1, (cases, 4)) * [85, 180, 85, 180]
    lat, lon, end_lat, end_lon = np.concatenate([ends, _EDGE_LEGS]).T
    dlon = 180 - (180 - (end_lon - lon)) % 360
    leg = rhumb.between(lat, lon, end_lat, end_lon, earth=earth)
    their_course = np.degrees(proj.course(lat, end_lat, dlon))
    arrival = rhumb.destination(lat, lon, their_course, leg.distance_nm, earth=earth)
    checks = (
        *_parts(proj, earth, parallels),
        *_line(proj, lat, end_lat, dlon, leg.course, leg.distance_nm * METRES_PER_NM),
        measured("destination", proj.gap(arrival, end_lat, end_lon), _MILLIMETRE),
    )
    return Report(earth, checks)


def check_leg(leg: rhumb.Leg) -> Report:
    """Return a check that one `leg`'s course and distance lead from its start to its end, to a millimetre."""
    if np.ndim(leg.solved) or not leg.solved:
        raise InputError("check_leg takes one leg that has an answer")
    proj = _ProjLines(leg.earth)
    ends = np.array([leg.start_lat, leg.end_lat])
    metres = leg.distance_nm * METRES_PER_NM
    if abs(ends).max() > _POLE:
        # The pole is off PROJ's chart, but the northing is still the geodesic along the meridian.
        northing = np.copysign(proj.geod.inv(0, ends[0], 0, ends[1])[2], ends[1] - ends[0])
        error = metres * np.cos(np.radians(np.nan_to_num(leg.course))) - northing
        return Report(leg.earth, (measured("northing, since the leg touches a pole", error, _MILLIMETRE),))
    line = (np.array([value]) for value in (*ends, leg.dlon, leg.course, metres))
    return Report(leg.earth, (*_parts(proj, leg.earth, ends), *_line(proj, *line)))
