"""The rhumb line beside the great circle."""

from dataclasses import dataclass

from navplot import great_circle, rhumb
from navplot.earth import Earth
from navplot.great_circle import GreatCircle, Vertex
from navplot.rhumb import Leg


@dataclass(frozen=True)
class Comparison:
    """The two sailings between the same positions."""

    rhumb: Leg
    great_circle: GreatCircle
    saving_nm: float
    vertex: Vertex | None


def compare(lat: float, lon: float, end_lat: float, end_lon: float, *, earth: str | Earth = "wgs84") -> Comparison:
    """Return the rhumb line and the great circle from `lat`, `lon` to `end_lat`, `end_lon` on that `earth`.

    Antipodes raise `NoAnswerError`.

    >>> round(compare(35, 141, 37, -123).saving_nm)
    226
    """
    ends = (lat, lon, end_lat, end_lon)
    vertex = great_circle.vertex(*ends, earth=earth)
    line = rhumb.between(*ends, earth=earth)
    circle = great_circle.between(*ends, earth=earth)
    return Comparison(line, circle, max(line.distance_nm - circle.distance_nm, 0.0), vertex)
