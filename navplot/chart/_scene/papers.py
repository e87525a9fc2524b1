"""Paper sizes, and the scale at which a map fits on one."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from navplot._core.messages import choose

POINTS_PER_MM = 72 / 25.4
POINTS_PER_NM = 1_852_000 * POINTS_PER_MM
# Printers cannot reach the edge.
MARGIN = 8 * POINTS_PER_MM

# Width and height in millimetres, upright.
PAPERS: Mapping[str, tuple[float, float]] = MappingProxyType(
    {
        "A4": (210, 297),
        "A3": (297, 420),
        "A2": (420, 594),
        "A1": (594, 841),
        "A0": (841, 1189),
        "Letter": (215.9, 279.4),
    }
)


class Sheet(NamedTuple):
    """A paper, lying one way. Its sizes are in points."""

    name: str
    width: float
    height: float


def pages(paper: str | None) -> list[Sheet]:
    """Return that paper on its side and then upright; or with no paper named, A4 to A0 in turn."""
    if paper:
        names = [choose(paper, PAPERS, "paper")]
    else:
        names = [name for name in PAPERS if name.startswith("A")]
    sheets = []
    for name in names:
        short, long = (side * POINTS_PER_MM for side in PAPERS[name])
        sheets += [Sheet(name, long, short), Sheet(name, short, long)]
    return sheets


def rounded_up(scale: float, digits: int) -> float:
    """Return a scale's denominator, rounded up to so many significant digits."""
    unit = 10 ** (math.floor(math.log10(scale)) + 1 - digits)
    return math.ceil(scale / unit) * unit


def scale_text(scale: float, exact: bool) -> str:
    """Return a scale like `1:250 000`. Unless it is `exact`, it has three significant digits."""
    if not exact:
        scale = float(f"{scale:.3g}")
    number = f"{scale:,.0f}" if scale % 1 == 0 else f"{scale:,.10g}"
    return "1:" + number.replace(",", " ")
