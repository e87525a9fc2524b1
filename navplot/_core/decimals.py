"""Many floats as text that reads back exactly, several times as fast as `repr`."""

import numpy as np

from navplot._core.arrays import Floats

_POWERS = 10 ** np.arange(19)
_TRIPLES = np.array([f"{number:03}" for number in range(1000)], "S3")
_WHOLE, _FRACTION = 6, 18


def _halves(value: Floats) -> tuple[Floats, Floats]:
    spread = value * (2**27 + 1)
    high = spread - (spread - value)
    return high, value - high


def _digits(size: Floats, scale: Floats) -> Floats:
    """size × scale as an integer of 17 digits, ending in zeros where 15 or 16 already read back."""
    product, (a, b), (c, d) = size * scale, _halves(size), _halves(scale)
    # Dekker's exact product recovers the digits that a float cannot hold.
    exact = product.astype(np.int64) + np.rint(((a * c - product) + a * d + b * c) + b * d).astype(np.int64)
    digits = exact
    for dropped in (10, 100):
        shorter = (exact + dropped // 2) // dropped
        digits = np.where((shorter < 2**53) & (shorter / (scale / dropped) == size), shorter * dropped, digits)
    return digits


def _characters(numbers: Floats, count: int) -> Floats:
    triples = np.empty((len(numbers), count // 3), np.intp)
    for at in reversed(range(count // 3)):
        rest = numbers // 1000
        triples[:, at], numbers = numbers - 1000 * rest, rest
    return _TRIPLES[triples].view(np.uint8)


def as_texts(values: Floats, missing: str) -> list[str]:
    """Each as `repr` would write it, or now and then with one digit more. NaN becomes `missing`."""
    usual = (abs(values) >= 0.011) & (abs(values) < 999_999)
    size = np.where(usual, abs(values), 1.0)
    places = 16 - np.floor(np.log10(size * (1 - 1e-14))).astype(int)
    whole, fraction = np.divmod(_digits(size, _POWERS[places].astype(float)), _POWERS[places])

    rows = np.empty((len(values), _WHOLE + _FRACTION + 3), np.uint8)
    rows[:, [0, _WHOLE + 1, -1]] = list(b"-.,")
    rows[:, 1 : _WHOLE + 1] = _characters(whole, _WHOLE)
    rows[:, _WHOLE + 2 : -1] = _characters(fraction * _POWERS[_FRACTION - places], _FRACTION)
    first = _WHOLE - np.searchsorted(_POWERS[1:], whole, "right")
    zeros = np.minimum((rows[:, -2::-1] != ord("0")).argmax(axis=1), _FRACTION - 1)
    column = np.arange(rows.shape[1], dtype=np.int8)
    bounds = np.array([first, rows.shape[1] - 1 - zeros], np.int8)[:, :, None]
    kept = (column >= bounds[0]) & (column < bounds[1])
    kept[:, 0], kept[:, -1] = values < 0, True

    texts = rows[kept].tobytes().decode().split(",")[:-1]
    for at, value in zip(np.flatnonzero(~usual).tolist(), values[~usual].tolist(), strict=True):
        texts[at] = repr(value) if value == value else missing
    return texts
