"""The outcome of a cross-check."""

from dataclasses import dataclass

import numpy as np

from navplot._core.arrays import Floats
from navplot.earth import Earth
from navplot.errors import InputError


@dataclass(frozen=True)
class Check:
    """The worst disagreement over a number of cases, beside what is allowed."""

    name: str
    worst_error: float
    tolerance: float
    unit: str
    cases: int

    @property
    def passed(self) -> bool:
        """False for NaN too: a missing answer is a failure."""
        return self.worst_error <= self.tolerance


@dataclass(frozen=True)
class Report:
    earth: Earth
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)


def measured(name: str, errors: Floats, tolerance: float, unit: str = "m") -> Check:
    return Check(name, float(np.max(np.abs(errors))), tolerance, unit, int(np.size(errors)))


def seeded(cases: int, seed: int) -> np.random.Generator:
    if not 1 <= cases <= 100_000 or seed < 0:
        raise InputError(f"{cases} cases with seed {seed} cannot be run; give 1 to 100,000 cases and a seed from 0")
    return np.random.default_rng(seed)
