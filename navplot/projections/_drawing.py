"""A net for ruler and compasses: the centre and radius of each meridian and parallel."""

import math
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, positive
from navplot.errors import InputError
from navplot.projections._projection import Projection

_MOST_LINES = 2000
_SAMPLES = 25
# As a share of a line's length.
_TRUE_TO = 1e-7
# In miles, a line that is shorter than this is a point. In steps, one that misses the edge by this much is on it.
_POINT_NM = 1e-6
_ROUNDING = 1e-9


@dataclass(frozen=True)
class NetLine:
    """A "parallel" or a "meridian" at so many `degrees`, whose `shape` is "circle", "straight", "point" or "curve".

    `points` are (x, y) in NM, where it meets the lines of the other kind and the edges of the area. A curve that
    is no circle is drawn through them by hand.
    """

    kind: str
    degrees: float
    shape: str
    centre: tuple[float, float] | None
    radius_nm: float | None
    points: tuple[tuple[float, float], ...]


def _shape(places: Floats) -> tuple[str, tuple[float, float] | None, float | None]:
    """Return the shape of a line through some places x + iy, and its centre and radius if it is a circle."""
    first, second, third = places[[0, len(places) // 3, 2 * len(places) // 3]]
    size = abs(places - first).max()
    if size < _POINT_NM:
        return "point", None, None
    if abs(((places - first) / (third - first)).imag).max() < _TRUE_TO:
        return "straight", None, None
    # The circle through three of the places.
    ratio = (third - first) / (second - first)
    centre = first + (second - first) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    if not np.ptp(abs(places - centre)) < _TRUE_TO * size:
        return "curve", None, None
    centre_x = round(float(centre.real), 6) + 0.0  # A centre on the middle meridian is at 0, not at −0 or 1e-12.
    return "circle", (centre_x, float(centre.imag)), float(abs(first - centre))


def net_lines(projection: Projection, step: float = 10) -> tuple[NetLine, ...]:
    """Return the parallels and meridians of a `projection`'s area, every `step` degrees.

    >>> from navplot.projections import get_projection
    >>> line = net_lines(get_projection("tangent-conic", (40, -10, 60, 10), earth="sphere"))[1]
    >>> line.degrees, line.shape, round(line.radius_nm / 60, 2)
    (50.0, 'circle', 48.08)
    """
    area = projection.area
    step = positive(step, "the step")
    if (area.north - area.south + area.width) / step > _MOST_LINES:
        raise InputError(f"a step of {step:g}° gives more than {_MOST_LINES:,} lines; take a longer one")
    # Just inside, since the edge of a world map is both its west and its east.
    spans = {"parallel": (area.south, area.north), "meridian": (area.west + 1e-11, area.east - 1e-11)}
    values = {
        kind: step * np.arange(math.ceil(low / step - _ROUNDING), math.floor(high / step + _ROUNDING) + 1.0)
        for kind, (low, high) in spans.items()
    }

    def placed(kind: str, value: float, along: Floats) -> Floats:
        """Return x + iy at some degrees along a line, as far as the map shows it."""
        if kind == "parallel":
            x, y = projection.forward(value, np.clip(along, *spans["meridian"]))
        else:
            x, y = projection.forward(along, np.clip(value, *spans["meridian"]))
        return (x + 1j * y)[~np.isnan(x)]

    lines = []
    for kind, other in (("parallel", "meridian"), ("meridian", "parallel")):
        crossings = np.unique(np.round([*values[other], *spans[other]], 9))
        for value in values[kind].tolist():
            samples = placed(kind, value, np.linspace(*spans[other], _SAMPLES))
            if len(samples) > 3:
                points = tuple((place.real, place.imag) for place in placed(kind, value, crossings).tolist())
                with np.errstate(all="ignore"):
                    lines.append(NetLine(kind, float(wrap_longitude(value)), *_shape(samples), points))
    return tuple(lines)
