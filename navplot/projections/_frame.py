"""What a chart needs to know of a projection, beyond `forward` and `inverse`."""

from typing import NamedTuple

from navplot.projections._azimuthal import Azimuthal
from navplot.projections._distortion import Placing
from navplot.projections._projection import Projection


class Frame(NamedTuple):
    """How to draw on a projection.

    `placed` maps a latitude and a longitude east of `centre_lon` to NM, unchecked and unwrapped.

    A map that `repeats` may run on past 180° from its centre. `latitudes` are those worth drawing, and
    `horizon` is how many degrees from its centre an azimuthal map is drawn.
    """

    placed: Placing
    centre_lon: float
    repeats: bool
    latitudes: tuple[float, float]
    horizon: float | None


def frame_of(projection: Projection) -> Frame:
    """Return how to draw on a projection."""
    horizon = projection._drawn_horizon if isinstance(projection, Azimuthal) else None
    return Frame(projection._placed, projection._centre_lon, projection._repeats, projection._drawn_latitudes, horizon)
