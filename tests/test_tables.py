"""Against printed tables. Where a book and the mathematics disagree, the misprint is listed."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from navplot import InputError, meridional_parts, tables


def misprints(name, ours, within):
    lat, printed = np.loadtxt(Path(__file__).parent / "printed" / name, unpack=True, encoding="utf-8")
    assert len(lat) == len(ours)
    return {at: value for at, value, book in zip(lat, ours, printed, strict=True) if abs(value - book) > within}


def test_moellingers_meridional_parts():
    ours = tables.parts(1, 89, earth="sphere").columns["meridional_parts"]
    right = {36: 2317.988, 50: 3474.473, 52: 3665.194, 80: 8375.197, 83: 9605.818, 84: 10136.885}
    assert misprints("moellinger-parts.tsv", ours, 0.0021) == approx(right, abs=0.0005)


def test_raupachs_meridional_parts():
    ours = tables.parts(0, 89, earth="sphere", unit="gm").columns["meridional_parts"]
    assert list(misprints("raupach-parts.tsv", ours, 0.1)) == [15, 21, 39, 77]


def test_raupachs_degrees_of_longitude():
    ours = tables.degrees(0, 90, 0.5, earth="sphere", unit="gm").columns["degree_of_longitude"]
    assert list(misprints("raupach-degrees.tsv", ours, 0.002)) == [25, 34, 37, 37.5, 43, 54.5, 72.5]


def test_figures_from_navlist_marinegyaan_and_bowditch():
    assert meridional_parts(45) == approx(3013.648, abs=0.0005)
    assert meridional_parts(59 + 55 / 60, earth="clarke1880") == approx(4497.11, abs=0.005)
    # Bowditch interpolates in a table of one decimal.
    assert meridional_parts([32.245, 36 + 58.7 / 60]) == approx([2033.4, 2377.1], abs=0.1)
    (row,) = tables.degrees(45, 45).rows()
    assert (row["degree_of_latitude"], row["degree_of_longitude"]) == approx((60.01, 42.57), abs=0.005)


def test_moellingers_secant_rule():
    _, row = tables.parts(60, 61, earth="sphere", secant=True).rows()
    assert (row["secant_difference"], row["difference"], row["secant_error"]) == approx(
        (120, 121.857, -1.857), abs=0.001
    )


def test_delambres_series():
    first, third = tables.delambre_coefficients(earth="bessel")
    assert (round(first, 4), round(third, 3)) == (22.9448, 0.051)
    # The first term that it leaves out is e⁶/5 · sin⁵ φ.
    (row,) = tables.parts(89, 89, delambre=True).rows()
    assert row["delambre_error"] == approx(3437.75 * 0.00669438**3 / 5, rel=0.01)


def test_traverse_table():
    (row,) = tables.traverse(30, 30, distance_nm=10).rows()
    assert (row["dlat_nm"], row["departure_nm"]) == approx((75**0.5, 5))


def test_steps_reach_the_stop_and_are_limited():
    assert tables.parts(0, 90, 1 / 60).columns["lat"][[60, -1]].tolist() == [1, 90]
    with pytest.raises(InputError, match="1,000,000 rows"):
        tables.parts(0, 89, 1e-6)
