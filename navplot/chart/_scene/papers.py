"""Paper sizes, and the scale at which a map fits on one."""

import math
from collections.abc import Mapping
from types import MappingProxyType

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


def pages(paper: str | None) -> list[tuple[str, float, float]]:
    """Name, width and height in points, on its side and upright: of that paper, or of A4 to A0 in turn."""
    names = [choose(paper, PAPERS, "paper")] if paper else [name for name in PAPERS if name[0] == "A"]
    return [(name, *(side * POINTS_PER_MM for side in PAPERS[name][::turn])) for name in names for turn in (-1, 1)]  # type: ignore[misc]


def rounded_up(scale: float, digits: int) -> float:
    unit = 10 ** (math.floor(math.log10(scale)) + 1 - digits)
    return math.ceil(scale / unit) * unit


def scale_text(scale: float, exact: bool) -> str:
    number = scale if exact else float(f"{scale:.3g}")
    return "1:" + (f"{number:,.0f}" if number % 1 == 0 else f"{number:,.10g}").replace(",", " ")
