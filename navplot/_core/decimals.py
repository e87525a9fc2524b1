"""Many floats as text that reads back exactly, several times as fast as `repr`.

Each number is spelled as seven words of four bytes, which are looked up in tables. A byte that is not needed is NUL,
and is dropped at the end. For −1234.5 they are:

    thousands  units  first  middle  middle  middle  last
    -··1       234.   5···   ····    ····    ····    ···,
"""

import math
from functools import cache

import numpy as np

from navplot._core.arrays import Floats, Ints

_POWERS = 10 ** np.arange(19)
_DECIMALS = 18
_WORDS = 7
# Outside this range the 17 digits do not fit the words, and `repr` writes the number.
_SMALLEST = 0.011
_LARGEST = 999_999


def _table(width: int, trim: str, before: bytes = b"", after: bytes = b"", kept: int | None = None) -> Ints:
    """Return a word for every number of `width` digits, with the bytes `before` and `after` it.

    They come twice: in full, and then with NUL for the zeros at the end that `trim` names, "start" or "end". The digit
    at the index `kept` is written even so.
    """
    digits = np.arange(10**width)[:, None] // _POWERS[:width][::-1] % 10
    way = -1 if trim == "end" else 1
    needed = np.cumsum(digits[:, ::way], axis=1)[:, ::way] > 0
    if kept is not None:
        needed[:, kept] = True
    characters = digits + ord("0")
    words = np.zeros((2, 10**width, 4), np.uint8)
    words[:, :, : len(before)] = list(before)
    words[:, :, len(before) : len(before) + width] = characters, characters * needed
    words[:, :, 4 - len(after) :] = list(after)
    return words.view(np.uint32).ravel()


@cache
def _tables() -> dict[str, Ints]:
    return {
        # Always trimmed: first the positive ones, and then the negative.
        "thousands": np.concatenate([_table(3, "start", sign)[1000:] for sign in (b"\0", b"-")]),
        "units": _table(3, "start", after=b".", kept=-1),
        "first": _table(4, "end", kept=0),
        "middle": _table(4, "end"),
        "last": _table(2, "end", after=b",")[100:],
    }


def _halves(value: Floats) -> tuple[Floats, Floats]:
    """Return a float as the sum of two with half its bits each, whose products are exact (Veltkamp)."""
    spread = value * (2**27 + 1)
    high = spread - (spread - value)
    return high, value - high


def _digits(size: Floats, scale: Floats) -> Ints:
    """Return size × scale as an integer of 17 digits, ending in zeros where 15 or 16 already read back."""
    product = size * scale
    size_high, size_low = _halves(size)
    scale_high, scale_low = _halves(scale)
    # Dekker's exact product recovers the digits that a float cannot hold.
    lost = ((size_high * scale_high - product) + size_high * scale_low + size_low * scale_high) + size_low * scale_low
    exact = product.astype(np.int64) + np.rint(lost).astype(np.int64)
    digits = exact
    for dropped in (10, 100):
        shorter = (exact + dropped // 2) // dropped
        reads_back = (shorter < 2**53) & (shorter / (scale / dropped) == size)
        digits = np.where(reads_back, shorter * dropped, digits)
    return digits


def _spell(values: Floats, missing: str, words: Ints) -> None:
    """Fill the seven rows of `words` with each value's characters and a comma."""
    tables = _tables()
    usual = (abs(values) >= _SMALLEST) & (abs(values) < _LARGEST)
    size = np.where(usual, abs(values), 1.0)
    places = 16 - np.floor(np.log10(size * (1 - 1e-14))).astype(int)
    whole, fraction = np.divmod(_digits(size, _POWERS[places].astype(float)), _POWERS[places])

    thousands = whole // 1000
    words[0] = tables["thousands"].take(thousands + 1000 * (values < 0))
    # The units are trimmed if there are no thousands, and a group of decimals if only zeros follow it.
    words[1] = tables["units"].take(whole - 1000 * (thousands - (thousands == 0)))
    rest = fraction * _POWERS[_DECIMALS - places]
    for row, name, power in ((2, "first", 10**14), (3, "middle", 10**10), (4, "middle", 10**6), (5, "middle", 10**2)):
        group = rest // power
        rest = rest - group * power
        words[row] = tables[name].take(group + 10_000 * (rest == 0))
    words[6] = tables["last"].take(rest)

    others = np.flatnonzero(~usual)
    if others.size:
        texts = [f"{missing}," if math.isnan(value) else f"{value!r}," for value in values[others].tolist()]
        words[:, others] = np.array(texts, f"S{4 * _WORDS}").view(np.uint32).reshape(-1, _WORDS).T


def as_lines(columns: list[Floats], missing: str) -> list[str]:
    """Return the rows of these columns, with commas between the values.

    Each value is as `repr` would write it, or now and then with one digit more. NaN becomes `missing`.
    """
    # One word more ends the line.
    words = np.full((_WORDS * len(columns) + 1, len(columns[0])), ord("\n"), np.uint32)
    for index, values in enumerate(columns):
        _spell(values, missing, words[_WORDS * index : _WORDS * (index + 1)])
    last_column = words[-_WORDS - 1 : -1].view(np.uint8)
    last_column *= last_column != ord(",")
    return words.T.tobytes().translate(None, b"\0").decode().split("\n")[:-1]


def as_texts(values: Floats, missing: str) -> list[str]:
    """Return each value as text, as `as_lines` writes it."""
    return as_lines([values], missing)
