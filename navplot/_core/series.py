"""Series of the form Σ cₖ sin 2kx, which turn one kind of latitude into another."""

from collections.abc import Callable

import numpy as np

from navplot._core.arrays import Floats

# Twelve terms reach full precision at any flattening that navplot takes. They are fitted at these nodes in a quadrant.
_SAMPLES = 32
_ORDERS = np.arange(1, 13)
NODES = (np.arange(_SAMPLES) + 0.5) * (np.pi / 2 / _SAMPLES)
# A term below this, in radians, moves a position by less than a tenth of a nanometre.
_NEGLIGIBLE = 1e-17


class SineSeries:
    """A small correction with period π, odd in x. All angles are radians."""

    def __init__(self, coefficients: Floats) -> None:
        kept = np.flatnonzero(abs(coefficients) > _NEGLIGIBLE)
        self.coefficients: list[float] = coefficients[: kept[-1] + 1 if kept.size else 1].tolist()

    @classmethod
    def through(cls, values: Floats) -> "SineSeries":
        """Return the series that takes these values at NODES."""
        return cls((np.sin(2 * np.outer(_ORDERS, NODES)) * values).sum(axis=1) * (2 / _SAMPLES))

    @classmethod
    def integrating(cls, slopes: Floats) -> "SineSeries":
        """Return the series whose derivative takes these values at NODES, apart from a constant."""
        return cls((np.cos(2 * np.outer(_ORDERS, NODES)) * slopes).sum(axis=1) / (_SAMPLES * _ORDERS))

    @classmethod
    def undoing(cls, correction: Callable[[Floats], Floats]) -> "SineSeries":
        """Return the series s with x = y + s(y), where y = x + correction(x)."""
        values = np.zeros(_SAMPLES)
        for _ in range(14):  # Each pass gains a factor of e², at least 25.
            values = -correction(NODES + values)
        return cls.through(values)

    def __call__(self, angle: Floats) -> Floats:
        """Return the sum at an angle, by Clenshaw's recurrence."""
        tangent = np.tan(angle)
        twice_cos_squared = 2 / (1 + tangent * tangent)
        step = 2 * twice_cos_squared - 2
        current: Floats = self.coefficients[-1]
        previous: Floats = 0.0
        for coefficient in self.coefficients[-2::-1]:
            current, previous = step * current - previous + coefficient, current
        return current * tangent * twice_cos_squared

    def mean_slope(self, cos_sum: Floats, cos_gap: Floats, sinc_gap: Floats) -> Floats:
        """Return the divided difference between x and y, from cos(x + y), cos(y − x) and sin(y − x)/(y − x).

        sin 2ky − sin 2kx = 2 cos k(x + y) sin k(y − x), and both factors obey Chebyshev's
        recurrence. Nothing nearly equal is subtracted, so the gap may be as small as it likes.
        """
        sum_step = cos_sum + cos_sum
        gap_step = cos_gap + cos_gap
        cosine = cos_sum
        last_cosine = 1.0
        sine_ratio: Floats = 1.0
        last_sine_ratio: Floats = 0.0
        total = self.coefficients[0] * cosine
        for coefficient in self.coefficients[1:]:
            # Working in place spares numpy a new array for each operation.
            next_cosine = sum_step * cosine
            next_sine_ratio = gap_step * sine_ratio
            next_cosine -= last_cosine
            next_sine_ratio -= last_sine_ratio
            cosine, last_cosine = next_cosine, cosine
            sine_ratio, last_sine_ratio = next_sine_ratio, sine_ratio
            term = cosine * sine_ratio
            term *= coefficient
            total += term
        total *= sinc_gap
        return total + total
