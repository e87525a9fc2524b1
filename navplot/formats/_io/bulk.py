"""Whole columns of numbers and times, to and from text. A cell that is not plain is NaN, and left to the parsers."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_moment
from navplot.errors import InputError
from navplot.notation import iso_time

PADDING = bytes(16)
# So many characters make an integer that a float holds exactly, and so divides into the nearest float.
WIDEST = 15
_POWERS = 10 ** np.arange(17)
_ZEROS = np.uint64(0x3030303030303030)
_LAST_BYTES = (255 * (np.arange(16) >= 16 - np.arange(17)[:, None])).astype(np.uint8).view("<u8")
_LONG = re.compile(r"-?(?!0[0-9]{3})[0-9]{1,3}\.[0-9]+(?:[eE][-+]?[0-9]{1,2})?")
# These match a time's shape, in which every digit is 0.
_CLOCK = r"[T ](?P<H>00):(?P<M>00)(?::(?P<S>00)(?:\.(?P<f>0{1,6})0*)?)?"
_ZONE = r"(?P<zone>Z| ?UTC| ?(?P<sign>[-+])(?P<zh>00):?(?P<zm>00))?"
_DATES = {
    None: r"(?P<y>0000)[-/](?P<m>00)[-/](?P<d>00)",
    "dmy": r"(?P<d>00)[-/.](?P<m>00)[-/.](?P<y>0000)",
    "mdy": r"(?P<m>00)[-/](?P<d>00)[-/](?P<y>0000)",
}
_MOST_SHAPES = 8
_LONGEST_TIME = 40


def _windows(data: Any, width: int) -> Any:
    """A view with the bytes that begin at each index, so that one indexing fetches them for many cells."""
    return np.ndarray(len(data) - width + 1, f"S{width}", data, strides=(1,))


class Figures(NamedTuple):
    """Each is `digits` / 10^`places`, with so many `wholes` before its point, if it is `sound`."""

    digits: Any
    places: Any
    wholes: Any
    sound: Any


def figures(data: Any, start: Any, end: Any) -> Figures:
    """The unsigned decimals at these spans of bytes, before the first of which `PADDING` must stand."""
    length = end - start
    # Each as two words of eight bytes, set to the right, with zeros for what stands before it.
    words = _windows(data, 16)[end - 16].view("<u8")
    words = (words ^ _ZEROS) & _LAST_BYTES.take(np.minimum(length, 16), axis=0).ravel()
    characters = words.view(np.uint8)
    points = characters == ord(".") ^ ord("0")
    characters *= ~points
    faults = (characters > 9).view("<u8")
    marks = points.view("<u8")
    count = np.bitwise_count(marks[::2]) + np.bitwise_count(marks[1::2])
    after = np.bitwise_count(-marks) >> 3  # The bytes of a word from its point on.
    places = np.where(marks[::2] > 0, after[::2] + 7, np.maximum(after[1::2], 1) - 1).astype(int)
    for factor, shift, mask in ((10, 8, 0x00FF00FF00FF00FF), (100, 16, 0x0000FFFF0000FFFF), (10_000, 32, 0xFFFFFFFF)):
        words = (words * factor + (words >> shift)) & mask
    value = (words[::2] * 10**8 + words[1::2]).astype(int)
    unit = _POWERS.take(places)
    # The point was read as a 0.
    digits = np.where(count > 0, value - value // (10 * unit) * 9 * unit, value)
    sound = ((faults[::2] | faults[1::2]) == 0) & (count < 2) & (length > count) & (length <= WIDEST)
    return Figures(digits, places, length - places - count, sound)


def numbers(texts: Sequence[str], *, comma: bool = False) -> Floats:
    joined = "\n".join(texts)
    data = np.frombuffer(
        PADDING + (joined.replace(",", ".") if comma else joined).encode("ascii", "replace") + b"\n", np.uint8
    )
    end = np.flatnonzero(data == ord("\n"))
    if len(end) != len(texts):
        if texts:
            return numbers([text.replace("\n", "?") for text in texts], comma=comma)
        return np.zeros(0)
    start = np.append(len(PADDING), end[:-1] + 1)
    start += (negative := data[start] == ord("-"))
    found = figures(data, start, end)
    # With four digits and a leading zero, an angle may be degrees and minutes run together.
    plain = (
        found.sound
        & (found.wholes > 0)
        & ((found.wholes < 4) | (data[start] != ord("0")))
        & (data[end - 1] != ord("."))
    )
    values = np.where(plain, found.digits / np.where(negative, -1.0, 1.0) / _POWERS.take(found.places), np.nan)
    long = np.flatnonzero(end - start > WIDEST)
    if long.size:
        cells = [texts[at].replace(",", ".") if comma else texts[at] for at in long.tolist()]
        values[long] = [float(cell) if _LONG.fullmatch(cell) else np.nan for cell in cells]
    return values


def month_bounds(year: Any, month: Any) -> tuple[Any, Any]:
    """The first days of these months and of the months after them, counted from 1970-01-01."""
    months = ((year - 1970) * 12 + month - 1).astype(int)
    first, after = ((months + step).astype("datetime64[M]").astype("datetime64[D]").astype(int) for step in (0, 1))
    return first, after


def _of_shape(characters: Any, shape: str, date_order: str | None) -> tuple[Floats, bool] | None:
    """POSIX seconds, and whether the shape tells its zone."""
    if shape in ("0" * 10, "0" * 13):
        value = (characters - 48) @ 10 ** np.arange(len(shape))[::-1]
        return np.where(value > 1e11, value / 1000, value), True
    match = next(filter(None, (re.fullmatch(_DATES[key] + _CLOCK + _ZONE, shape) for key in (None, date_order))), None)
    if not match:
        return None

    digits = characters.T - 48

    def part(name: str) -> Any:
        start, end = match.span(name)
        return reduce(lambda total, digit: total * 10 + digit, digits[start:end], np.zeros(len(characters), int))

    year, month, day, hour, minute, second, zone_h, zone_m = map(part, ("y", "m", "d", "H", "M", "S", "zh", "zm"))
    first, after = month_bounds(year, month)
    sound = (year > 1) & (year < 9999) & (month > 0) & (month < 13) & (day > 0) & (day <= after - first)
    sound &= (hour < 24) & (minute < 60) & (second < 60) & (zone_h < 14) & (zone_m < 60)
    east_min = (zone_h * 60 + zone_m) * (-1 if match["sign"] == "-" else 1)
    whole = (((first + day - 1) * 24 + hour) * 60 + minute - east_min) * 60 + second
    exact = (whole * 10**6 + part("f") * 10 ** (6 - len(match["f"] or ""))) / 1e6 if match["f"] else whole
    return np.where(sound, exact, np.nan), bool(match["zone"])


def times(
    texts: Sequence[str], parse: Callable[[int], float], *, date_order: str | None = None, need_zone: bool = False
) -> Floats:
    """POSIX seconds. `parse` reads the cell of an index with care; it must agree on the first of each shape."""
    found = np.full(len(texts), np.nan)
    data = np.frombuffer("\n".join(texts).encode("ascii", "replace") + b"\n" + bytes(_LONGEST_TIME), np.uint8)
    end = np.flatnonzero(data == ord("\n"))
    if len(end) != len(texts):
        return found
    start = np.append(0, end[:-1] + 1)
    shapes = np.where(data - 48 < 10, 48, data)
    left = (end > start) & (end - start < _LONGEST_TIME)
    for _ in range(_MOST_SHAPES):
        if not left.any():
            break
        first = int(left.argmax())
        shape = shapes[start[first] : end[first] + 1].tobytes()
        left &= ~(alike := _windows(shapes, len(shape))[start] == shape)
        characters = _windows(data, len(shape) - 1)[start[alike]].view(np.uint8).reshape(-1, len(shape) - 1)
        read = _of_shape(characters, shape[:-1].decode(), date_order)
        with suppress(InputError):
            if read and (read[1] or not need_zone) and parse(first) == read[0][0]:
                found[alike] = read[0]
    return found


def iso_times(time_s: Floats) -> list[str]:
    """As `iso_time` writes them in UTC, and nothing for NaN."""
    whole = time_s == np.floor(time_s)
    texts = np.datetime_as_string(np.where(whole, time_s, 0).astype(int).astype("datetime64[s]"), timezone="UTC")
    found: list[str] = np.where(whole, texts, "").tolist()
    for at in np.flatnonzero(~whole & ~np.isnan(time_s)).tolist():
        found[at] = iso_time(to_moment(time_s[at]))  # type: ignore[arg-type]
    return found
