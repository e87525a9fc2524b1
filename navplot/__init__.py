"""Navigation on the Mercator chart.

Angles are degrees, north and east positive; distances are nautical miles; speeds are knots.
`navplot.voyage`, `.formats`, `.chart` and `.projections` are imported on their own, so that
a program that only needs rhumb lines loads nothing but numpy.
"""

from navplot import rhumb
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NavplotError, NavplotWarning, NoAnswerError
from navplot.rhumb import latitude_from_meridional_parts, meridional_parts

__version__ = "0.1.0"

__all__ = [
    "Earth",
    "InputError",
    "NavplotError",
    "NavplotWarning",
    "NoAnswerError",
    "get_earth",
    "latitude_from_meridional_parts",
    "meridional_parts",
    "rhumb",
]
