"""The classical map projections, their distortion, and any that PROJ knows.

`navplot.projections.gauss` makes conformal maps of one's own, and `.globes` the nets of paper globes.
"""

from navplot.projections._area import WORLD as WORLD, AnyArea as AnyArea, Area, to_area as to_area
from navplot.projections._choosing import Advice, advise
from navplot.projections._conic import EquatorialConeError as EquatorialConeError
from navplot.projections._distortion import Distortion, miles_on_map as miles_on_map
from navplot.projections._drawing import NetLine, net_lines
from navplot.projections._frame import frame_of as frame_of
from navplot.projections._projection import Projection
from navplot.projections._ranking import Rating, rank
from navplot.projections._registry import NETS, get_projection

__all__ = [
    "NETS",
    "Advice",
    "Area",
    "Distortion",
    "NetLine",
    "Projection",
    "Rating",
    "advise",
    "get_projection",
    "net_lines",
    "rank",
]
