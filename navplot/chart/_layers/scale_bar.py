"""A scale of miles, on a chart whose scale is the same all over."""

import numpy as np

from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.projections import Projection

# The scale may vary by this share over the chart.
_VARIES = 0.04
_HEIGHT = 3.0


def _units_per_nm(labels: Labels, projection: Projection) -> float | None:
    view = labels.canvas.view
    lat, dlon = np.meshgrid(np.linspace(view.south, view.north, 5), np.linspace(view.west, view.east, 5))
    found = projection.distortion(lat, dlon + view.centre_lon)
    scales = np.array([found.scale_meridian, found.scale_parallel])
    return float(scales.mean()) if np.ptp(scales) < _VARIES * scales.mean() else None


def draw_scale_bar(labels: Labels, projection: Projection, zoom: float = 1.0, longest: float = 130) -> None:
    """In a corner that has room, and up to so many points long. `zoom` is an inset's enlargement."""
    canvas, point = labels.canvas, labels.canvas.point
    left, bottom, right, top = canvas.view.bounds
    if (per_nm := _units_per_nm(labels, projection)) is None or right - left < 2 * longest * point:
        return
    most_nm = longest * point / (per_nm := per_nm * zoom)
    miles, parts = max(
        (size * 10.0**power, count)
        for power in range(-3, 4)
        for size, count in ((1, 5), (2, 4), (5, 5))
        if size * 10.0**power <= most_nm
    )
    length, margin = miles * per_nm, np.array([16, 12]) * point
    corners = [
        np.array([x, y])
        for y in (bottom + margin[1], top - 2.2 * margin[1])
        for x in (left + margin[0], right - length - 1.6 * margin[0])
    ]
    area = np.dstack(
        np.meshgrid(np.linspace(-6 * point, length + 16 * point, 60), np.linspace(-3, 15, 9) * point)
    ).reshape(-1, 2)
    free = [corner for corner in corners if not labels.taken[labels.cells_at(corner + area)].any()]
    if not free:
        return
    start = min(free, key=lambda corner: labels.coast[labels.cells_at(corner + area)].sum())
    box = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * [length, _HEIGHT * point]
    canvas.fill([(start + box, False)], "scale-bar", "white", palette.Z_BORDER)
    dark = [(start + np.add(box, [part * length, 0]) / [parts, 1], False) for part in range(0, parts, 2)]
    canvas.fill(dark, "scale-bar", palette.INK, palette.Z_BORDER + 0.1)
    canvas.line(start + box, "scale-bar-edge", palette.INK, 0.4, palette.Z_BORDER + 0.2)
    for share, text in ((0, "0"), (1, f"{miles:g} NM")):
        canvas.text(np.add(start, [share * length, 9 * point]), text, "scale-bar-label", 6.3, backed=True)
    labels.avoid_box(start + area[0], start + area[-1])
