"""Taking runs of plain track points out of GPX text, so that the XML parser need not meet each."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot.errors import InputError
from navplot.formats._io import bulk, literals
from navplot.formats._io.decoding import Text
from navplot.formats._io.xml import Node, parsed

PLACEHOLDER = "navplot-run"
# A track point. {0} and {1} are the names of its attributes, and {2} their quotation mark. The groups are the whole,
# the two attributes, the height, the time and any other children.
# `[^x]*` is what Python matches fastest; what it catches is checked afterwards.
_POINT = (
    r"(<trkpt\s+{0}={2}([^{2}]*){2}\s+{1}={2}([^{2}]*){2}\s*(?:/>|>\s*(?:<ele>([^<]*)</ele>\s*|)"
    r"(?:<time>([^<]*)</time>\s*|)((?:<(?!trkpt)[^<]*)*?)</trkpt>)\s*)"
)
# Splitting at a point gives the text before it, and its six groups.
_GROUPS = 7
# So many of the decoder's chunks are searched together, so that each call of numpy has many points to work on.
_CHUNKS_AT_ONCE = 4
# The text after a tag, if it has no entity or control character. Without it, what is left is an element's shape.
_TEXT = re.compile(r">[^<&\0\x01-\x08\x0b\x0c\x0e-\x1f]+")
# A point with any of these says something that the reader uses.
_USED = ("name", "desc", "cmt", "time", "ele", "leg", "added", "rte_properties", "rpt")


def _first_lines(texts: list[str]) -> Ints:
    """Return how many line ends come before each of some texts, and after that how many they have in all."""
    ends = np.cumsum(np.fromiter(map(len, texts), int, len(texts)))
    breaks = np.flatnonzero(np.frombuffer("".join(texts).encode("ascii", "replace"), np.uint8) == ord("\n"))
    return np.append(0, np.searchsorted(breaks, ends))


class Run(NamedTuple):
    """Neighbouring plain track points, whose `line`s count from their placeholder's.

    `rest` is the markup of each one's other children, and `kinds` has a node for each shape that those take.
    """

    lat: Floats
    lon: Floats
    height_m: Floats
    time_s: Floats
    line: Floats
    rest: Sequence[str]
    kinds: list[Node]


class Runs:
    """Takes the runs out of a file. Each placeholder that `text` leaves is the key to a run in `waiting`.

    A piece with anything odd in it is left as it is, for the XML parser.
    """

    def __init__(self, prefixes: dict[str, str]) -> None:
        self.waiting: dict[str, Run] = {}
        self._prefixes = prefixes
        self._keys = itertools.count()

    def text(self, source: Text) -> Iterator[str]:
        """Yield the text of a file with a placeholder for each run. It is taken in pieces that end with a point."""
        rest = ""
        in_cdata = False
        while True:
            more = "".join(itertools.islice(source, _CHUNKS_AT_ONCE))
            if not more:
                break
            piece = rest + more
            end = piece.rfind("</trkpt>") + len("</trkpt>") if "</trkpt>" in piece else len(piece)
            piece, rest = piece[:end], piece[end:]
            # Points that are quoted in a CDATA section are only text.
            first = 0
            if in_cdata or ("[" in piece and "<![" in piece):
                in_cdata = piece.rfind("<![") > piece.rfind("]]>") or (in_cdata and "]]>" not in piece)
                first = len(piece) if in_cdata else piece.rfind("]]>")
            yield piece[:first] + self._without_points(piece[first:])
        yield rest

    def _kinds(self, rest: Sequence[str]) -> list[Node] | None:
        """Return a node for each shape of the points' other children; None if any is no XML, or has a use."""
        try:
            shapes = set(_TEXT.sub(">", "\0".join(set(rest))).split("\0")) - {""}
            kinds = [parsed(f"<trkpt>{shape}</trkpt>", self._prefixes) for shape in sorted(shapes)]
        except InputError:
            return None
        if any(next(kind.descendants(*_USED), None) for kind in kinds):
            return None
        return kinds

    def _without_points(self, piece: str) -> str:
        """Return a piece with its runs taken out, or as it is if any of its points is not plain."""
        first = re.search(r"""<trkpt\s+(lat|lon)=(["'])""", piece)
        if not first:
            return piece
        first_attribute, quotation_mark = first.groups()
        order = ("lat", "lon") if first_attribute == "lat" else ("lon", "lat")
        parts = re.compile(_POINT.format(*order, quotation_mark)).split(piece)
        between, whole, lats, lons, heights, times, rest = (parts[group::_GROUPS] for group in range(_GROUPS))
        if not whole:
            return piece
        if first_attribute == "lon":
            lats, lons = lons, lats
        heights, times, rest = map(bulk.filled, (heights, times, rest))
        kinds = self._kinds(rest)
        if kinds is None:
            return piece

        lat = bulk.numbers(lats)
        lon = bulk.numbers(lons)
        height_m = bulk.numbers(heights) if any(heights) else np.full(len(whole), np.nan)
        time_s = bulk.times(times, lambda index: literals.seconds(times[index]))
        any_is_unread = np.isnan(height_m).sum() + np.isnan(time_s).sum() > heights.count("") + times.count("")
        if any_is_unread or not ((abs(lat) <= 90) & (abs(lon) <= 360)).all():
            return piece

        # A run ends wherever anything stands between two points. Its placeholder takes as many lines as it did.
        line = _first_lines(whole)
        starts = [0, *itertools.compress(range(1, len(whole)), between[1:]), len(whole)]
        left = []
        for start, end in itertools.pairwise(starts):
            run = slice(start, end)
            key = str(next(self._keys))
            self.waiting[key] = Run(
                lat[run], lon[run], height_m[run], time_s[run], line[run] - line[start], rest[run], kinds
            )
            left += [between[start], f'<{PLACEHOLDER} key="{key}"', "\n" * (line[end] - line[start]), "/>"]
        return "".join(left) + between[-1]
