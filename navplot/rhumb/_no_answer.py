"""Explaining why a rhumb-line question has no answer, or endless ones."""

import math

from navplot._core.angles import sin_cos
from navplot.earth import Earth
from navplot.notation import format_course, format_dlon, format_latitude
from navplot.rhumb import _problems
from navplot.rhumb._methods import method_of
from navplot.rhumb._posing import completed, problem_of
from navplot.rhumb._sixth import length_range

_MOST_DECIMALS = 9


def _bound_text(bound_nm: float, asked_nm: float) -> str:
    """Return a bound with as many decimals as it takes to tell it from the distance that was asked for."""
    decimals = 1
    while decimals < _MOST_DECIMALS and round(bound_nm, decimals) == round(asked_nm, decimals):
        decimals += 1
    return f"{bound_nm:.{decimals}f} NM"


def why_not(lat: float, lon: float, given: dict[str, float], earth: str | Earth, method: str) -> str:
    """Return why a question has no single answer, in words for its user."""
    problem = problem_of(given)
    values = {name: float(value) for name, value in completed(lat, lon, given).items()}
    course = values.get("course", 0.0)
    distance_nm = values.get("distance_nm", 0.0)
    end_lat = values.get("end_lat", 0.0)
    dlon = values.get("dlon", 0.0)

    if math.isnan(end_lat):
        return f"no answer: a change of latitude of {values['dlat']:g}° from {format_latitude(lat)} passes the pole"
    if problem == 3:
        least_nm = _problems.between(lat, 0, end_lat, 0, earth=earth, method=method).distance_nm
        if least_nm > distance_nm:
            return (
                f"no answer: {format_latitude(end_lat)} is {_bound_text(least_nm, distance_nm)} away "
                f"along the meridian, farther than {distance_nm:.10g} NM"
            )
    along_a_meridian = (problem in (1, 2) and sin_cos(course)[0] == 0) or (problem == 6 and dlon == 0)
    if abs(lat) == 90 and not along_a_meridian:
        return (
            "no single answer: every longitude meets at the pole, and a leg from it runs along a meridian; "
            f"give the destination, or course {'180' if lat > 0 else '000'} and the meridian as the longitude"
        )
    if problem == 1:
        return _ends_at_the_pole(lat, course, distance_nm, earth, method)
    if problem == 2:
        return _misses_the_parallel(lat, course, end_lat)
    if problem == 5:
        return _misses_the_meridian(course, dlon, method)
    return _distance_out_of_range(lat, distance_nm, dlon, earth, method)


def _ends_at_the_pole(lat: float, course: float, distance_nm: float, earth: str | Earth, method: str) -> str:
    northward = sin_cos(course)[1] > 0
    pole_lat = 90.0 if northward else -90.0
    reach_nm = _problems.by_course_and_latitude(lat, 0, course, pole_lat, earth=earth, method=method).distance_nm
    return (
        f"no answer: on course {format_course(course)} the {'north' if northward else 'south'} pole is reached after "
        f"{_bound_text(reach_nm, distance_nm)}, and a rhumb line ends there"
    )


def _misses_the_parallel(lat: float, course: float, end_lat: float) -> str:
    """Return why a course from `lat` reaches `end_lat` nowhere, or everywhere."""
    steering = f"course {format_course(course)}"
    northing = sin_cos(course)[1]
    if northing == 0 and end_lat == lat:
        return f"endless answers: {steering} stays on this parallel; give a distance or a longitude instead"
    if northing == 0:
        goes = "stays on its parallel"
    elif northing > 0:
        goes = "leads north"
    else:
        goes = "leads south"
    return f"no answer: {steering} from {format_latitude(lat)} {goes}, and never reaches {format_latitude(end_lat)}"


def _misses_the_meridian(course: float, dlon: float, method: str) -> str:
    """Return why a course makes a change of longitude nowhere, or everywhere."""
    steering = f"course {format_course(course)}"
    easting = sin_cos(course)[0]
    if easting == 0 and dlon == 0:
        return f"endless answers: {steering} stays on this meridian; give a distance or a latitude instead"
    if easting == 0:
        return f"no answer: {steering} stays on its meridian, and never makes {format_dlon(dlon)} of longitude"
    if easting * dlon > 0:
        return f"no answer: by {method} sailing, {steering} reaches the pole before that longitude"
    long_way = dlon % math.copysign(360, easting)
    return (
        f"no answer: {steering} leads {'east' if easting > 0 else 'west'}, but the change of longitude is "
        f"{format_dlon(dlon)}; for the long way round give a dlon of {long_way:g}"
    )


def _distance_out_of_range(lat: float, distance_nm: float, dlon: float, earth: str | Earth, method: str) -> str:
    """Return the message for a distance that is too short or too long for a change of longitude, with the bound."""
    least_nm, most_nm = length_range(method_of(method, earth), lat, dlon)
    if distance_nm > least_nm:
        bound = f"greatest possible is {_bound_text(most_nm, distance_nm)}"
    else:
        bound = f"least possible is {_bound_text(least_nm, distance_nm)}"
    return (
        f"no answer: no rhumb line of {distance_nm:.10g} NM from {format_latitude(lat)} "
        f"makes {format_dlon(dlon)} of longitude; the {bound}"
    )
