"""The coefficients of gufm1 and IGRF-14 at every fifth year, from 1600 until the World Magnetic Model takes over."""

import ast

import numpy as np

from navplot._core.magnetism import COEFFICIENTS, DEGREE_LIMIT, FIRST_YEARS
from tools.data.sources import source_file


def _gufm1() -> np.ndarray:
    """pmagpy has them as lists in a function, a list for each epoch: g10, g11, h11, g20 and so on."""
    tree = ast.parse(source_file("pmagpy", "gufm.py"))
    branches = (node for node in ast.walk(tree) if isinstance(node, ast.If))
    lists = {
        ast.literal_eval(node.test.comparators[0]) - 5: ast.literal_eval(node.body[0].value)  # type: ignore[attr-defined]
        for node in branches
        if isinstance(node.body[0], ast.Return)
    }
    years = range(FIRST_YEARS["gufm1"], FIRST_YEARS["IGRF-14"] + 1, 5)
    terms = [(part, n, m) for n in range(1, DEGREE_LIMIT + 1) for m in range(n + 1) for part in range(1 + bool(m))]
    found = np.zeros((len(years), 2, DEGREE_LIMIT + 1, DEGREE_LIMIT + 1))
    for epoch, year in zip(found, years, strict=True):
        for term, value in zip(terms, lists[year], strict=True):
            epoch[term] = value
    return found


def _igrf() -> np.ndarray:
    """In the SHC format a row is n, m and a value for each epoch; a negative m marks h."""
    rows = [line.split() for line in source_file("ppigrf", "IGRF14.shc").decode().splitlines() if line[:1] != "#"]
    assert float(rows[1][0]) == FIRST_YEARS["IGRF-14"]
    count = (FIRST_YEARS["WMM"] - FIRST_YEARS["IGRF-14"]) // 5 + 1
    found = np.zeros((count, 2, DEGREE_LIMIT + 1, DEGREE_LIMIT + 1))
    for n, m, *values in filter(None, rows[2:]):
        found[:, int(int(m) < 0), int(n), abs(int(m))] = values[:count]
    return found


def build() -> None:
    COEFFICIENTS.parent.mkdir(exist_ok=True)
    np.savez_compressed(COEFFICIENTS, **{"gufm1": _gufm1().astype("f4"), "IGRF-14": _igrf().astype("f4")})
    print(f"{COEFFICIENTS.name}: {COEFFICIENTS.stat().st_size:,} bytes")
