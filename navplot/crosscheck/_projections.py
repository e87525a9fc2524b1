"""The classical nets against PROJ's, wherever PROJ has the same one."""

import numpy as np
from pyproj import Proj

from navplot.crosscheck._report import Check, Report, measured, seeded
from navplot.earth import METRES_PER_NM, Earth, get_earth
from navplot.projections import Area, Projection, get_projection

_TWO_PARALLELS = " +lat_1={true_lat_1} +lat_2={true_lat_2}"
_IN_PROJ = {
    "mercator": "merc",
    "plate": "eqc +lat_ts={true_lat}",
    "stereographic": "stere +lat_0={centre_lat}",
    "orthographic": "ortho +lat_0={centre_lat}",
    "gnomonic": "gnom +lat_0={centre_lat}",
    "lambert-azimuthal": "laea +lat_0={centre_lat}",
    "delisle": "eqdc" + _TWO_PARALLELS,
    "tangent-conic": "eqdc +lat_1={true_lat} +lat_2={true_lat}",
    "bonne": "bonne +lat_1={true_lat}",
    "sinusoidal": "sinu",
    "murdoch": "murd1 +lat_1={edge_lat_1} +lat_2={edge_lat_2}",
    "albers": "aea" + _TWO_PARALLELS,
    # PROJ's own "euler" is another variant.
    "euler": "eqdc" + _TWO_PARALLELS,
    "lambert-cylindrical": "cea",
    "lambert-equal-area-conic": "aea +lat_1={true_lat} +lat_2={pole}",
    "conformal-conic": "lcc" + _TWO_PARALLELS,
}
_AREAS = (Area(36, -80, 70, 0), Area(-55, 150, -10, -140), Area(-10, -30, 35, 40))
_POLAR_AND_EQUATORIAL = (Area(50, -180, 89, 180), Area(-89, -180, -50, 180), Area(-40, 20, 40, 100))
# A millimetre on the map, and a millionth of a scale. PROJ finds its scales by differences, and has no more digits.
_TOLERANCE_M = 1e-3
_SCALE_TOLERANCE = 1e-6


def _errors(ours: Projection, random: np.random.Generator, cases: int) -> tuple[np.ndarray, np.ndarray]:
    """Return how far a projection is from PROJ's at random points: in metres, forward or back; and in its scales."""
    area = ours.area
    earth = ours.earth
    definition = _IN_PROJ[ours.name].format(**ours.parameters, pole=np.copysign(90, area.centre_lat))
    theirs = Proj(f"+proj={definition} +lon_0={area.centre_lon} +a={earth.equatorial_radius_m} +f={earth.flattening}")
    lat = random.uniform(area.south, area.north, cases + 1)
    lon = random.uniform(area.west, area.east, cases + 1)
    mine = np.array(ours.forward(lat, lon)) * METRES_PER_NM
    other = np.array(theirs(lon, lat))
    # The two count y from different parallels, so the first point lines them up.
    other[1] += mine[1, 0] - other[1, 0]
    back_lat, back_lon = ours.inverse(*other / METRES_PER_NM)
    back = np.hypot(back_lat - lat, ((back_lon - lon + 180) % 360 - 180) * np.cos(np.radians(lat))) * 60 * METRES_PER_NM
    distortion = ours.distortion(lat, lon)
    factors = theirs.get_factors(lon, lat)
    ratios = (
        distortion.scale_meridian / factors.meridional_scale,
        distortion.scale_parallel / factors.parallel_scale,
        distortion.scale_area / factors.areal_scale,
    )
    return np.maximum(np.hypot(*(mine - other)), back)[1:], np.max(abs(np.array(ratios) - 1), axis=0)[1:]


def check_projections(*, earth: str | Earth = "wgs84", cases: int = 200, seed: int = 1882) -> Report:
    """Return a check of each projection that PROJ also has: forward and back to a millimetre, in every aspect.

    It is made on that `earth`, at so many random `cases` in each area, drawn from the `seed`.
    """
    earth = get_earth(earth)
    random = seeded(cases, seed)
    checks: list[Check] = []
    scales = []
    for name, definition in _IN_PROJ.items():
        areas = list(_AREAS)
        if "centre_lat" in definition:
            areas += _POLAR_AND_EQUATORIAL
        errors = [_errors(get_projection(name, area, earth=earth), random, cases) for area in areas]
        checks.append(measured(f"projection {name}", [position for position, _ in errors], _TOLERANCE_M))
        scales += [scale for _, scale in errors]
    return Report(earth, (*checks, measured("scales of the projections", scales, _SCALE_TOLERANCE, "")))
