"""Möllinger's six rhumb-line problems.

Of course, distance, change of latitude and change of longitude, any two give the others. The six
array functions broadcast, return floats for floats, and give NaN where there is no answer.
`solve` takes one question, picks the function, and says why when there is no answer.

On WGS84, within ±85° and 180° of longitude, distances are good to 25 nanometres and positions to 50.
"""

from navplot.rhumb._leg import FIELDS as FIELDS, Leg
from navplot.rhumb._method_errors import MethodError, method_errors
from navplot.rhumb._methods import METHODS
from navplot.rhumb._no_answer import why_not as why_not
from navplot.rhumb._parts import (
    latitude_from_meridional_parts as latitude_from_meridional_parts,
    meridional_parts as meridional_parts,
)
from navplot.rhumb._plane import PlaneLeg, plane_sailing
from navplot.rhumb._polygon import Polygon, crosses_itself, polygon
from navplot.rhumb._posing import (
    GIVEN_IN_PROBLEM as GIVEN_IN_PROBLEM,
    GIVENS as GIVENS,
    candidates as candidates,
    distinct as distinct,
    problem_of as problem_of,
)
from navplot.rhumb._problems import (
    EastAndWest,
    between,
    by_course_and_latitude,
    by_course_and_longitude,
    by_distance_and_latitude,
    by_distance_and_longitude,
    destination,
    winding as winding,
)
from navplot.rhumb._solve import Answer, exact_solutions as exact_solutions, solve
from navplot.rhumb._working import explain, explain_plane as explain_plane

__all__ = [
    "METHODS",
    "Answer",
    "EastAndWest",
    "Leg",
    "MethodError",
    "PlaneLeg",
    "Polygon",
    "between",
    "by_course_and_latitude",
    "by_course_and_longitude",
    "by_distance_and_latitude",
    "by_distance_and_longitude",
    "crosses_itself",
    "destination",
    "explain",
    "method_errors",
    "plane_sailing",
    "polygon",
    "solve",
]
