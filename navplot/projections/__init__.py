"""The classical map projections, their distortion, and any that PROJ knows.

`navplot.projections.gauss` makes conformal maps of one's own, and `.globes` the nets of paper globes.
"""

from navplot.projections._area import Area
from navplot.projections._distortion import Distortion
from navplot.projections._projection import Projection
from navplot.projections._ranking import Rating, rank
from navplot.projections._registry import NETS, get_projection

__all__ = ["NETS", "Area", "Distortion", "Projection", "Rating", "get_projection", "rank"]
