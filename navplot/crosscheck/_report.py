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
        """Whether the worst error is within the tolerance. It is not if it is NaN: a missing answer is a failure."""
        return self.worst_error <= self.tolerance


@dataclass(frozen=True)
class Report:
    """The `checks` that were made on one `earth`."""

    earth: Earth
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        """Whether every check passed."""
        return all(check.passed for check in self.checks)


def measured(name: str, errors: Floats, tolerance: float, unit: str = "m") -> Check:
    """Return a check from the error of each of its cases."""
    return Check(name, float(np.max(np.abs(errors))), tolerance, unit, int(np.size(errors)))


def seeded(cases: int, seed: int) -> np.random.Generator:
    """Return a generator of random numbers, once the count of cases and the seed are known to be usable."""
    if not 1 <= cases <= 100_000 or seed < 0:
        raise InputError(f"{cases} cases with seed {seed} cannot be run; give 1 to 100,000 cases and a seed from 0")
    return np.random.default_rng(seed)
