"""The worst errors against 50-digit arithmetic, on legs chosen to be hard."""

from types import SimpleNamespace

import geofun
import numpy as np
from pymap3d import lox

from navplot import rhumb
from tests.reference import NM, Reference, hard_legs, mp, worst_errors_nm
from tools.benchmarks.measuring import show


def pygeofun_between(*legs, earth):
    course, metres, _ = np.transpose([geofun.rhumb_inverse(*leg) for leg in zip(*legs, strict=True)])
    return SimpleNamespace(course=course, distance_nm=metres / NM)


def pygeofun_destination(lat, lon, course, distance_nm, earth):
    ends = np.transpose([geofun.rhumb_direct(*leg) for leg in zip(lat, lon, course, distance_nm * NM, strict=True)])
    return SimpleNamespace(end_lat=ends[0], end_lon=ends[1])


def run():
    reference, legs = Reference(), hard_legs(1500, 7)
    pygeofun = SimpleNamespace(between=pygeofun_between, destination=pygeofun_destination)
    for name, library, cases in (
        ("navplot", rhumb, legs),
        ("navplot to 89.999999°", rhumb, hard_legs(1500, 7, 89.999999)),
        ("pygeofun", pygeofun, legs),
    ):
        worst = worst_errors_nm(library, reference, cases)
        show(f"{name}: distance", worst["distance"], "nm", most=25 if library is rhumb else None)
        show(f"{name}: position", worst["position"], "nm", most=50 if library is rhumb else None)
    with np.errstate(all="ignore"):
        # It does not always take the short way over 180°, so it is shown the way.
        metres = lox.loxodrome_inverse(*legs[:3], legs[1] + (legs[3] - legs[1] + 180) % 360 - 180)[0]
    errors = [float(abs(mp.mpf(found) - reference.between(*leg)[1])) for found, *leg in zip(metres, *legs, strict=True)]
    show("pymap3d: distance", np.nanmax(errors), "m")
