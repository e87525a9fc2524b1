"""Many floats as text that reads back exactly, several times as fast as `repr`."""

from functools import cache
from typing import Any

import numpy as np

from navplot._core.arrays import Floats

_POWERS = 10 ** np.arange(19)
_FRACTION = 18


@cache
def _spellings() -> dict[str, Any]:
    """Groups of digits as four bytes each. The second half of a table has NUL for the zeros that are not written."""

    def table(width: int, trim: str, before: bytes = b"", after: bytes = b"", kept: int | None = None) -> Any:
        digits = np.arange(10**width)[:, None] // _POWERS[:width][::-1] % 10
        way = -1 if trim == "end" else 1
        needed = np.cumsum(digits[:, ::way], axis=1)[:, ::way] > 0
        needed[:, [] if kept is None else [kept]] = True
        rows = np.zeros((2, 10**width, 4), np.uint8)
        rows[:, :, len(before) : len(before) + width] = digits + 48, (digits + 48) * needed
        rows[:, :, : len(before)], rows[:, :, 4 - len(after) :] = list(before), list(after)
        return rows.view(np.uint32).ravel()

    return {
        "thousands": np.concatenate([table(3, "start", sign)[1000:] for sign in (b"\0", b"-")]),
        "units": table(3, "start", after=b".", kept=-1),
        "first": table(4, "end", kept=0),
        "middle": table(4, "end"),
        "last": table(2, "end", after=b",")[100:],
    }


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


def _spelled(values: Floats, missing: str, words: Any) -> None:
    """Fill seven rows of `words` with each value's characters and a comma, and NUL between them."""
    usual, tables = (abs(values) >= 0.011) & (abs(values) < 999_999), _spellings()
    size = np.where(usual, abs(values), 1.0)
    places = 16 - np.floor(np.log10(size * (1 - 1e-14))).astype(int)
    whole, fraction = np.divmod(_digits(size, _POWERS[places].astype(float)), _POWERS[places])
    thousands, rest = whole // 1000, fraction * _POWERS[_FRACTION - places]
    words[0] = tables["thousands"].take(thousands + 1000 * (values < 0))
    words[1] = tables["units"].take(whole - 1000 * (thousands - (thousands == 0)))
    for row, power in enumerate((10**14, 10**10, 10**6, 10**2), 2):
        group = rest // power
        rest = rest - group * power
        words[row] = tables["first" if row == 2 else "middle"].take(group + 10_000 * (rest == 0))
    words[6] = tables["last"].take(rest)
    if (others := np.flatnonzero(~usual)).size:
        texts = [f"{value!r}," if value == value else f"{missing}," for value in values[others].tolist()]
        words[:, others] = np.array(texts, "S28").view(np.uint32).reshape(-1, 7).T


def as_lines(columns: list[Floats], missing: str) -> list[str]:
    """The rows of these columns, with commas between.

    Each value is as `repr` would write it, or now and then with one digit more. NaN becomes `missing`.
    """
    words = np.full((7 * len(columns) + 1, len(columns[0])), ord("\n"), np.uint32)
    for at, values in enumerate(columns):
        _spelled(values, missing, words[7 * at : 7 * at + 7])
    final = words[-8:-1].view(np.uint8)
    final *= final != ord(",")
    return words.T.tobytes().translate(None, b"\0").decode().split("\n")[:-1]


def as_texts(values: Floats, missing: str) -> list[str]:
    """One column of `as_lines`."""
    return as_lines([values], missing)
