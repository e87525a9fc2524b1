"""Marking on a route what its check has found. Each mark has the number of its row in the list of hazards."""

from collections.abc import Sequence

import numpy as np

from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.voyage import Finding

# In points: the ring round a hazard, which leaves its symbol in sight, and the figure beside it.
_RING_SIZE = 12
_FIGURE_SIZE = 8
_FIGURE_GAPS = (7, 12, 20, 30)
# The legend spells out only the worst few, and only so many get a mark.
_MOST_KEYS = 6
_MOST_MARKS = 60


def finding_keys(findings: Sequence[Finding], *, has_a_table: bool) -> list[Key]:
    """Return the legend's lines for some findings. A plan that `has_a_table` of them needs only one."""
    if has_a_table and findings:
        return [Key("Hazard, by its number in the table", palette.DANGER, "none", "o")]
    texts = [f"{number} {finding.hazard}" for number, finding in enumerate(findings[:_MOST_KEYS], 1)]
    if len(findings) > _MOST_KEYS:
        texts.append(f"and {len(findings) - _MOST_KEYS} more")
    return [Key(text, palette.DANGER, "none", "o") for text in texts]


def draw_findings(labels: Labels, findings: Sequence[Finding]) -> None:
    """Ring each finding's place, and number it. Those that share a place share a ring."""
    canvas = labels.canvas
    view = canvas.view
    positions = [(finding.hazard.lon - view.centre_lon, finding.hazard.lat) for finding in findings[:_MOST_MARKS]]
    rings: list[tuple[np.ndarray, list[str]]] = []
    for number, place in enumerate(view.points(np.array(positions).reshape(-1, 2)), 1):
        if np.isnan(place).any():
            continue
        near = [numbers for other, numbers in rings if np.hypot(*(other - place)) < _RING_SIZE / 2 * canvas.point]
        if near:
            near[0].append(str(number))
        else:
            rings.append((place, [str(number)]))
    if not rings:
        return
    places = np.array([place for place, _ in rings])
    canvas.symbols(places, "hazard", palette.DANGER, "o", _RING_SIZE, face="none")
    for place, numbers in rings:
        text = ", ".join(numbers)
        labels.near(place, text, "hazard-number", _FIGURE_SIZE, _FIGURE_GAPS, colour=palette.DANGER, weight="bold")
    labels.avoid_symbols(places, _RING_SIZE)
