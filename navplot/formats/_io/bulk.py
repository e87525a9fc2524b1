"""Whole columns of numbers and times, to and from text. A cell that is not plain is NaN, and left to the parsers."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.instants import known_moment
from navplot.errors import InputError
from navplot.formats._io.literals import MILLISECOND_FIGURES
from navplot.notation import iso_time

# A number is read from the 16 bytes that end with it, so that many must stand before the first.
PADDING = bytes(16)
# So many characters make an integer that a float holds exactly, and so divides into the nearest float.
WIDEST = 15
_POWERS = 10 ** np.arange(17)
# Eight times the character 0.
_ZEROS = np.uint64(0x3030303030303030)
# For each length up to 16, two words that keep so many last bytes.
_LAST_BYTES = (255 * (np.arange(16) >= 16 - np.arange(17)[:, None])).astype(np.uint8).view("<u8")
_ZERO = ord("0")
# A plain number that is too long for the quick way.
_LONG = re.compile(r"-?(?!0[0-9]{3})[0-9]{1,3}\.[0-9]+(?:[eE][-+]?[0-9]{1,2})?")
# These match a time's shape, in which every digit is 0.
_CLOCK = r"[-T ](?P<H>00):(?P<M>00)(?::(?P<S>00)(?:\.(?P<f>0{1,6})0*)?)?"
_ZONE = r"(?P<zone>Z| ?UTC| ?(?P<sign>[-+])(?P<zh>00):?(?P<zm>00))?"
_DATES = {
    None: r"(?P<y>0000)[-/](?P<m>00)[-/](?P<d>00)",
    "dmy": r"(?P<d>00)[-/.](?P<m>00)[-/.](?P<y>0000)",
    "mdy": r"(?P<m>00)[-/](?P<d>00)[-/](?P<y>0000)",
}
_RUN_TOGETHER = r"(?P<y>0000)(?P<m>00)(?P<d>00)[-T_ ]?(?P<H>00)(?P<M>00)(?P<S>00)(?:\.(?P<f>0{1,6})0*)?"
_TIME_OF_DAY = re.compile(r"00:00:00(?:\.(0{1,6}))?")
_UNIX = re.compile(r"0{13}|0{10}(?:\.(0{1,6}))?")
# A column with more shapes of time than this is not a program's, and its other cells are left to the parser.
_MOST_SHAPES = 8
_LONGEST_TIME = 40


def _windows(data: Ints, width: int) -> np.ndarray:
    """Return a view with the bytes that begin at each index, so that one indexing fetches them for many cells."""
    return np.ndarray(len(data) - width + 1, f"S{width}", data, strides=(1,))


def filled(texts: list[str]) -> list[str]:
    """Return the texts of a regular expression's group, with an empty one wherever it did not match."""
    if all(texts):
        return texts
    if any(texts):
        return [text or "" for text in texts]
    return [""] * len(texts)


class Figures(NamedTuple):
    """Decimal numbers. Each is `digits` / 10^`places`, with so many `wholes` before its point, if it is `sound`."""

    digits: Ints
    places: Ints
    wholes: Ints
    sound: Bools


def _value_of_digits(words: Ints) -> Ints:
    """Return the integer in each pair of words, whose 16 bytes are its digits.

    Neighbouring digits are joined into pairs, the pairs into fours, and those into eights, all within one word.
    """
    for factor, shift, mask in ((10, 8, 0x00FF00FF00FF00FF), (100, 16, 0x0000FFFF0000FFFF), (10_000, 32, 0xFFFFFFFF)):
        words = (words * factor + (words >> shift)) & mask
    return (words[::2] * 10**8 + words[1::2]).astype(int)


def figures(data: Ints, start: Ints, end: Ints) -> Figures:
    """Return the unsigned decimals at these spans of bytes. `PADDING` must stand before the first."""
    length = end - start
    # Each becomes two words of eight bytes, set to the right. A digit's byte is its value, and what stands before is 0.
    words = _windows(data, 16)[end - 16].view("<u8")
    words = (words ^ _ZEROS) & _LAST_BYTES.take(np.minimum(length, 16), axis=0).ravel()
    characters = words.view(np.uint8)
    is_point = characters == ord(".") ^ _ZERO
    characters *= ~is_point
    faults = (characters > 9).view("<u8")

    points = is_point.view("<u8")
    point_count = np.bitwise_count(points[::2]) + np.bitwise_count(points[1::2])
    from_point = np.bitwise_count(-points) >> 3  # The bytes of a word from its point on.
    places = np.where(points[::2] > 0, from_point[::2] + 7, np.maximum(from_point[1::2], 1) - 1).astype(int)

    # The point is read as a 0, which is then taken out.
    value = _value_of_digits(words)
    unit = _POWERS.take(places)
    digits = np.where(point_count > 0, value - value // (10 * unit) * 9 * unit, value)
    sound = ((faults[::2] | faults[1::2]) == 0) & (point_count < 2) & (length > point_count) & (length <= WIDEST)
    return Figures(digits, places, length - places - point_count, sound)


def numbers(texts: Sequence[str], *, comma: bool = False) -> Floats:
    """Return the plain numbers among some cells, and NaN for the rest. With `comma`, that is a decimal mark too."""
    if not texts:
        return np.zeros(0)
    joined = "\n".join(texts)
    if comma:
        joined = joined.replace(",", ".")
    data = np.frombuffer(PADDING + joined.encode("ascii", "replace") + b"\n", np.uint8)
    end = np.flatnonzero(data == ord("\n"))
    if len(end) != len(texts):  # A cell has several lines.
        return numbers([text.replace("\n", "?") for text in texts], comma=comma)
    start = np.append(len(PADDING), end[:-1] + 1)
    negative = data[start] == ord("-")
    start += negative

    read = figures(data, start, end)
    # With four digits and a leading zero, an angle may be degrees and minutes run together.
    may_be_packed = (read.wholes >= 4) & (data[start] == _ZERO)
    plain = read.sound & (read.wholes > 0) & ~may_be_packed & (data[end - 1] != ord("."))
    values = np.where(plain, read.digits / np.where(negative, -1.0, 1.0) / _POWERS.take(read.places), np.nan)
    long = np.flatnonzero(end - start > WIDEST)
    if long.size:
        cells = [texts[index] for index in long.tolist()]
        if comma:
            cells = [cell.replace(",", ".") for cell in cells]
        values[long] = [float(cell) if _LONG.fullmatch(cell) else np.nan for cell in cells]
    return values


def month_bounds(year: Ints, month: Ints) -> tuple[Ints, Ints]:
    """Return the first days of these months and of the months after them, counted from 1970-01-01."""
    months = ((year - 1970) * 12 + month - 1).astype(int).astype("datetime64[M]")
    return months.astype("datetime64[D]").astype(int), (months + 1).astype("datetime64[D]").astype(int)


def _number_at(characters: Ints, start: int, end: int) -> Ints:
    """Return the number that each row of characters has between two places, or 0 if those are the same."""
    digits = characters[:, start:end].T - _ZERO
    return reduce(lambda total, digit: total * 10 + digit, digits, np.zeros(len(characters), int))


def _without_a_date(characters: Ints, shape: str) -> Floats | None:
    """Return the seconds in rows that are a Unix time or a time of day, or None if they have another shape."""
    match = _UNIX.fullmatch(shape) or _TIME_OF_DAY.fullmatch(shape)
    if not match:
        return None
    if shape == "0" * MILLISECOND_FIGURES:
        return _number_at(characters, 0, len(shape)) / 1000
    if match.re is _UNIX:
        whole = _number_at(characters, 0, len(shape.partition(".")[0]))
    else:
        hour, minute, second = (_number_at(characters, start, start + 2) for start in (0, 3, 6))
        whole = np.where((hour < 24) & (minute < 60) & (second < 60), (hour * 60 + minute) * 60 + second, np.nan)
    unit = 10 ** len(match[1] or "")
    return (whole * unit + _number_at(characters, *match.span(1))) / unit


def _of_shape(characters: Ints, shape: str, date_order: str | None) -> tuple[Floats, bool] | None:
    """Return POSIX seconds for rows of characters that have one shape, and whether it tells the zone; or None."""
    plain_seconds = _without_a_date(characters, shape)
    if plain_seconds is not None:
        return plain_seconds, True
    forms = (_DATES[None] + _CLOCK, _DATES[date_order] + _CLOCK, _RUN_TOGETHER)
    match = next(filter(None, (re.fullmatch(form + _ZONE, shape) for form in forms)), None)
    if not match:
        return None

    def part(name: str) -> Ints:
        """Return the number at the place of one of the match's groups, or 0 if the shape lacks it."""
        return _number_at(characters, *match.span(name))

    year, month, day, hour, minute, second, zone_h, zone_m = map(part, ("y", "m", "d", "H", "M", "S", "zh", "zm"))
    first, after = month_bounds(year, month)
    sound = (year > 1) & (year < 9999) & (month > 0) & (month < 13) & (day > 0) & (day <= after - first)
    sound &= (hour < 24) & (minute < 60) & (second < 60) & (zone_h < 14) & (zone_m < 60)
    ahead_min = zone_h * 60 + zone_m
    if match["sign"] == "-":
        ahead_min = -ahead_min
    seconds = (((first + day - 1) * 24 + hour) * 60 + minute - ahead_min) * 60 + second
    if match["f"]:
        seconds = (seconds * 10**6 + part("f") * 10 ** (6 - len(match["f"]))) / 1e6
    return np.where(sound, seconds, np.nan), bool(match["zone"])


def times(
    texts: Sequence[str], parse: Callable[[int], float], *, date_order: str | None = None, need_zone: bool = False
) -> Floats:
    """Return POSIX seconds for the plain times among some cells, and NaN for the rest.

    Cells of one shape are read together. `parse` reads the cell of an index with care, and must agree on the first of
    each shape. With `need_zone`, a time that does not tell its zone is not plain.
    """
    result = np.full(len(texts), np.nan)
    data = np.frombuffer("\n".join(texts).encode("ascii", "replace") + b"\n" + bytes(_LONGEST_TIME), np.uint8)
    end = np.flatnonzero(data == ord("\n"))
    if len(end) != len(texts):
        return result
    start = np.append(0, end[:-1] + 1)
    shapes = np.where(data - _ZERO < 10, _ZERO, data)
    left = (end > start) & (end - start < _LONGEST_TIME)
    for _ in range(_MOST_SHAPES):
        if not left.any():
            break
        first = int(left.argmax())
        shape = shapes[start[first] : end[first] + 1].tobytes()
        alike = _windows(shapes, len(shape))[start] == shape
        left &= ~alike
        characters = _windows(data, len(shape) - 1)[start[alike]].view(np.uint8).reshape(-1, len(shape) - 1)
        read = _of_shape(characters, shape[:-1].decode(), date_order)
        if read is None:
            continue
        seconds, has_zone = read
        with suppress(InputError):
            if (has_zone or not need_zone) and parse(first) == seconds[0]:
                result[alike] = seconds
    return result


def iso_times(time_s: Floats) -> list[str]:
    """Return times as `iso_time` writes them in UTC, and nothing for NaN."""
    whole = time_s == np.floor(time_s)
    texts = np.datetime_as_string(np.where(whole, time_s, 0).astype(int).astype("datetime64[s]"), timezone="UTC")
    result: list[str] = np.where(whole, texts, "").tolist()
    for index in np.flatnonzero(~whole & ~np.isnan(time_s)).tolist():
        result[index] = iso_time(known_moment(time_s[index]))
    return result
