"""Whole columns of numbers and times, to and from text. A cell that is not plain is NaN, and left to the parsers."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_moment
from navplot.errors import InputError
from navplot.notation import iso_time

# With four digits and a leading zero, an angle may be degrees and minutes run together.
_PLAIN = re.compile(r"-?(?!0[0-9]{3})[0-9]+(?:\.[0-9]+)?")
_DOUBTFUL = re.compile(rb"\n-?(?:\.|0[0-9]{3})")
# These match a time's shape, in which every digit is 0.
_CLOCK = r"[T ](?P<H>00):(?P<M>00)(?::(?P<S>00)(?:\.(?P<f>0{1,6})0*)?)?"
_ZONE = r"(?P<zone>Z| ?UTC| ?(?P<sign>[-+])(?P<zh>00):?(?P<zm>00))?"
_DATES = {
    None: r"(?P<y>0000)[-/](?P<m>00)[-/](?P<d>00)",
    "dmy": r"(?P<d>00)[-/.](?P<m>00)[-/.](?P<y>0000)",
    "mdy": r"(?P<m>00)[-/](?P<d>00)[-/](?P<y>0000)",
}
_MOST_SHAPES = 8


def numbers(texts: Sequence[str], *, comma: bool = False) -> Floats:
    joined = "\n".join(("", *texts, ""))
    if comma and "," in joined and joined.count("\n") == len(texts) + 1:
        texts = (joined := joined.replace(",", ".")).split("\n")[1:-1]
    raw = joined.encode("ascii", "replace")
    if not raw.translate(None, b"0123456789-.\n") and b".\n" not in raw and not _DOUBTFUL.search(raw):
        try:
            return np.array([text or "nan" for text in texts] if b"\n\n" in raw else texts, float)
        except ValueError:
            pass
    return np.array([text if _PLAIN.fullmatch(text) else "nan" for text in texts], float)


def _of_shape(characters: Any, shape: str, date_order: str | None) -> tuple[Floats, bool] | None:
    """POSIX seconds, and whether the shape tells its zone."""
    if shape in ("0" * 10, "0" * 13):
        value = (characters[:, : len(shape)] - 48) @ 10 ** np.arange(len(shape))[::-1]
        return np.where(value > 1e11, value / 1000, value), True
    match = next(filter(None, (re.fullmatch(_DATES[key] + _CLOCK + _ZONE, shape) for key in (None, date_order))), None)
    if not match:
        return None

    def part(name: str) -> Any:
        start, end = match.span(name)
        return (characters[:, start:end] - 48) @ 10 ** np.arange(end - start)[::-1]

    year, month, day, hour, minute, second, zone_h, zone_m = map(part, ("y", "m", "d", "H", "M", "S", "zh", "zm"))
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    first, after = (value.astype("datetime64[D]").astype(int) for value in (months, months + 1))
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
    try:
        cells = np.array(texts, "S40")
    except UnicodeError:
        return found
    characters = cells.view(np.uint8).reshape(len(texts), 40)
    shapes = np.where(characters - 48 < 10, 48, characters).view("S40").ravel()
    left = cells != b""
    for _ in range(_MOST_SHAPES):
        if not left.any():
            break
        left &= ~(alike := shapes == (shape := shapes[left.argmax()]))
        read = _of_shape(characters[alike], shape.decode(), date_order) if len(shape) < 40 else None
        try:
            if read and (read[1] or not need_zone) and parse(int(alike.argmax())) == read[0][0]:
                found[alike] = read[0]
        except InputError:
            continue
    return found


def iso_times(time_s: Floats) -> list[str]:
    """As `iso_time` writes them in UTC, and nothing for NaN."""
    whole = time_s == np.floor(time_s)
    texts = np.datetime_as_string(np.where(whole, time_s, 0).astype(int).astype("datetime64[s]"), timezone="UTC")
    found: list[str] = np.where(whole, texts, "").tolist()
    for at in np.flatnonzero(~whole & ~np.isnan(time_s)).tolist():
        found[at] = iso_time(to_moment(time_s[at]))  # type: ignore[arg-type]
    return found
