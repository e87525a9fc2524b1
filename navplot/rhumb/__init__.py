"""Möllinger's six rhumb-line problems.

Of course, distance, change of latitude and change of longitude, any two give the others. The six
array functions broadcast, return floats for floats, and give NaN where there is no answer.
`solve` takes one question, picks the function, and says why when there is no answer.

On WGS84, within ±85° and 180° of longitude, distances are good to 25 nanometres and positions to 50.
"""

from navplot.rhumb._leg import Leg
from navplot.rhumb._methods import METHODS
from navplot.rhumb._problems import (
    EastAndWest,
    between,
    by_course_and_latitude,
    by_course_and_longitude,
    by_distance_and_latitude,
    by_distance_and_longitude,
    destination,
)
from navplot.rhumb._solve import Answer, solve
from navplot.rhumb._working import explain

__all__ = [
    "METHODS",
    "Answer",
    "EastAndWest",
    "Leg",
    "between",
    "by_course_and_latitude",
    "by_course_and_longitude",
    "by_distance_and_latitude",
    "by_distance_and_longitude",
    "destination",
    "explain",
    "solve",
]
