"""What a chart needs to know of a projection, beyond `forward` and `inverse`."""

from typing import NamedTuple

from navplot.projections._azimuthal import Azimuthal
from navplot.projections._distortion import Placing
from navplot.projections._projection import Projection


class Frame(NamedTuple):
    """`placed` maps a latitude and a longitude east of `centre_lon` to NM, unchecked and unwrapped.

    A map that `repeats` may run on past 180° from its centre. `latitudes` are those worth drawing, and
    `horizon` is how many degrees from its centre an azimuthal net is.
    """

    placed: Placing
    centre_lon: float
    repeats: bool
    latitudes: tuple[float, float]
    horizon: float | None


def frame_of(net: Projection) -> Frame:
    """How to draw on this projection."""
    horizon = net._drawn_horizon if isinstance(net, Azimuthal) else None
    return Frame(net._placed, net._centre_lon, net._repeats, net._drawn_latitudes, horizon)
