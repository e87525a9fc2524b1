"""The working of a problem, laid out as a navigator writes it down."""

import math
from typing import NamedTuple

from navplot._core.angles import sin_cos
from navplot.notation import format_course, format_dlat, format_dlon, format_latitude, format_longitude
from navplot.rhumb._leg import Leg
from navplot.rhumb._parts import meridional_parts
from navplot.rhumb._plane import PlaneLeg
from navplot.rhumb._solve import Answer


def _named(value: float, letters: str, mark: str = "") -> str:
    """Return a size with its `mark` and its name, which is the second of the `letters` if it is negative."""
    if not math.isfinite(value):
        return "infinite"
    size = f"{abs(value):.1f}{mark}"
    if round(value, 1) == 0:
        return size
    return size + (letters[1] if value < 0 else letters[0])


def _course_text(course: float, north: float, east: float) -> str:
    """Return a course by its quadrant and in degrees, from its parts to the north and the east."""
    angle = math.degrees(math.atan2(abs(east), abs(north)))
    start = "S" if north < 0 else "N"
    end = "W" if east < 0 else "E"
    return f"course {start}{angle:.1f}°{end} = {format_course(course)}"


def _form(leg: Leg, start_parts: float, end_parts: float) -> list[str]:
    """Return the form at the head of a working: the two positions and their differences."""
    rows = [
        ("", "Latitude", "Meridional parts", "Longitude"),
        ("From", format_latitude(leg.start_lat), _named(start_parts, "NS"), format_longitude(leg.start_lon)),
        ("To", format_latitude(leg.end_lat), _named(end_parts, "NS"), format_longitude(leg.end_lon)),
        ("Difference", format_dlat(leg.dlat), "", format_dlon(leg.dlon)),
        (
            "",
            "d.lat " + _named(leg.dlat * 60, "NS", "′"),
            "DMP " + _named(end_parts - start_parts, "NS"),
            "d.long " + _named(leg.dlon * 60, "EW", "′"),
        ),
    ]
    # Only Mercator sailing uses the meridional parts, and not along a parallel or a meridian.
    if leg.method in ("exact", "mercator") and leg.dlat != 0 and leg.dlon != 0:
        return [f"{name:10}  {lat:>15}  {parts:>16}  {lon:>17}" for name, lat, parts, lon in rows]
    return [f"{name:10}  {lat:>15}  {lon:>17}" for name, lat, _, lon in rows]


def _is_on_the_ellipsoid(leg: Leg) -> bool:
    """Return whether a leg is worked with minutes of latitude that are not quite miles."""
    return leg.method == "exact" and leg.earth.flattening != 0


def _along_parallel(leg: Leg, problem: int) -> list[str]:
    minutes = abs(leg.dlon) * 60
    miles = leg.distance_nm
    rule = "length of 1′ on the parallel" if _is_on_the_ellipsoid(leg) else "cos lat"
    if problem in (4, 5):
        step = f"distance = d.long × {rule} = {minutes:.1f} × {miles / minutes:.5f} = {miles:.1f} NM"
    else:
        step = f"d.long = distance / {rule} = {miles:.1f} / {miles / minutes:.5f} = {minutes:.1f}′"
    return [f"Parallel sailing, course {format_course(leg.course)}:", step]


class _LongitudeSteps(NamedTuple):
    """The lines that find the d.long, that find the course from it, and that find the latitude from it."""

    to_dlon: list[str]
    to_course: list[str]
    to_latitude: list[str]


def _by_meridional_parts(leg: Leg, dmp: float, tangent: float, course: str) -> _LongitudeSteps:
    dlon = abs(leg.dlon) * 60
    return _LongitudeSteps(
        to_dlon=[f"d.long = DMP × tan course = {dmp:.1f} × {tangent:.5f} = {dlon:.1f}′"],
        to_course=[f"tan course = d.long / DMP = {dlon:.1f} / {dmp:.1f}, so {course}"],
        to_latitude=[f"DMP = d.long / tan course = {dlon:.1f} / {tangent:.5f} = {dmp:.1f}, which gives the latitude"],
    )


def _by_middle_latitude(leg: Leg, north: float, sine: float, tangent: float, course: str) -> _LongitudeSteps:
    """Return the steps between departure and d.long by the mid-latitude. `north` is the d.lat in minutes."""
    dlon = abs(leg.dlon) * 60
    east = abs(leg.departure_nm)
    middle = f"mid-latitude {format_latitude(leg.start_lat + leg.dlat / 2)}"
    if leg.method == "mid-latitude" and leg.start_lat * leg.end_lat < 0:
        middle = "mid-latitude, on each side of the equator in turn"
    departure = f"departure = d.long × cos {middle} = {dlon:.1f} × {east / dlon:.5f} = {east:.1f} NM"
    return _LongitudeSteps(
        to_dlon=[
            f"departure = distance × sin course = {leg.distance_nm:.1f} × {abs(sine):.5f} = {east:.1f} NM",
            f"d.long = departure / cos {middle} = {east:.1f} / {east / dlon:.5f} = {dlon:.1f}′",
        ],
        to_course=[departure, f"tan course = departure / d.lat = {east:.1f} / {north:.1f}, so {course}"],
        to_latitude=[
            departure,
            f"d.lat = departure / tan course = {east:.1f} / {tangent:.5f} = {north:.1f}′, by trial",
        ],
    )


def _steps(leg: Leg, problem: int, dmp: float) -> list[str]:
    """Return the lines of a working, in the order that the problem needs."""
    if leg.distance_nm == 0:
        return ["The two positions coincide: distance 0, and no course."]
    if leg.dlat == 0 and leg.dlon:
        return _along_parallel(leg, problem)

    sine, cosine = map(float, sin_cos(leg.course))
    miles = leg.distance_nm
    north = miles * abs(cosine)
    course = _course_text(leg.course, cosine, sine)
    arc = "d.lat"
    miles_of_dlat = []
    if _is_on_the_ellipsoid(leg):
        arc = "meridian arc"
        miles_of_dlat = [f"meridian arc of d.lat {abs(leg.dlat) * 60:.1f}′ = {north:.1f} NM"]
    to_north = f"{arc} = distance × cos course = {miles:.1f} × {abs(cosine):.5f} = {north:.1f}"
    to_miles = f"distance = {arc} / cos course = {north:.1f} / {abs(cosine):.5f} = {miles:.1f} NM"
    by_cosine = f"cos course = {arc} / distance = {north:.1f} / {miles:.1f}, so {course}"
    if not sine:
        return [*miles_of_dlat, f"Along the meridian, {course}", to_miles]
    if not math.isfinite(dmp + leg.dlon):  # It winds into a pole.
        return [*miles_of_dlat, by_cosine, to_miles]

    tangent = abs(sine / cosine) if cosine else math.inf
    if leg.method in ("exact", "mercator"):
        longitude = _by_meridional_parts(leg, dmp, tangent, course)
    else:
        longitude = _by_middle_latitude(leg, north, sine, tangent, course)
    from_ends = [*longitude.to_course, *miles_of_dlat, to_miles]
    return {
        1: [to_north, *miles_of_dlat, *longitude.to_dlon],
        2: [*miles_of_dlat, to_miles, *longitude.to_dlon],
        3: [*miles_of_dlat, by_cosine, *longitude.to_dlon],
        4: from_ends,
        5: [*longitude.to_latitude, *miles_of_dlat, to_miles],
        6: ["The latitude is found by trial. The proof:", *from_ends],
    }[problem]


def explain(answer: Answer) -> tuple[str, ...]:
    """Return the working, as text, of each solution in an `answer` of `solve`.

    DMP is the difference of meridional parts.
    """
    workings = []
    for leg in answer.solutions:
        start_parts = meridional_parts(leg.start_lat, earth=leg.earth)
        end_parts = meridional_parts(leg.end_lat, earth=leg.earth)
        steps = _steps(leg, answer.problem, abs(end_parts - start_parts))
        workings.append("\n".join([*_form(leg, start_parts, end_parts), "", *steps]))
    return tuple(workings)


def _triangle_steps(leg: PlaneLeg, known: set[str]) -> list[str]:
    """Return the lines that find the rest of a plane triangle from the two parts that are known."""
    north = abs(leg.dlat) * 60
    east = abs(leg.departure_nm)
    miles = leg.distance_nm
    sine = east / miles
    cosine = north / miles
    course = _course_text(leg.course, leg.dlat * 60, leg.departure_nm)
    if known >= {"dlat", "departure_nm"}:
        steps = [f"tan course = departure / d.lat = {east:.1f} / {north:.1f}, so {course}"]
    elif "course" in known:
        steps = [course]
    elif "dlat" in known:
        steps = [f"cos course = d.lat / distance = {north:.1f} / {miles:.1f}, so {course}"]
    else:
        steps = [f"sin course = departure / distance = {east:.1f} / {miles:.1f}, so {course}"]

    if "distance_nm" not in known:
        if "dlat" in known and north:
            steps.append(f"distance = d.lat / cos course = {north:.1f} / {cosine:.5f} = {miles:.1f} NM")
        else:
            steps.append(f"distance = departure / sin course = {east:.1f} / {sine:.5f} = {miles:.1f} NM")
    if "dlat" not in known:
        steps.append(f"d.lat = distance × cos course = {miles:.1f} × {cosine:.5f} = {north:.1f}′")
    if "departure_nm" not in known:
        steps.append(f"departure = distance × sin course = {miles:.1f} × {sine:.5f} = {east:.1f} NM")
    return steps


def explain_plane(leg: PlaneLeg) -> str:
    """Return the working of a `leg` from `plane_sailing`, as text."""
    if not leg.distance_nm:
        return "The leg has no length."
    known = set(leg.given)
    east = abs(leg.departure_nm)
    minutes = abs(leg.dlon or 0) * 60
    cos_lat = math.cos(math.radians(leg.mid_lat or 0))
    latitude = f"latitude {format_latitude(leg.mid_lat or 0)}"
    if leg.dlat:
        latitude = f"mid-{latitude}"
    if "dlon" in known and known & {"departure_nm", "distance_nm"}:
        size = latitude.removesuffix("N")
        return f"cos latitude = departure / d.long = {east:.1f} / {minutes:.1f}, so {size} north or south"

    steps = []
    if "dlon" in known:
        steps.append(f"departure = d.long × cos {latitude} = {minutes:.1f} × {cos_lat:.5f} = {east:.1f} NM")
        known.add("departure_nm")
    if len(leg.given) > 1:
        steps += _triangle_steps(leg, known)
    if leg.dlon is not None and "dlon" not in known:
        steps.append(f"d.long = departure / cos {latitude} = {east:.1f} / {cos_lat:.5f} = {minutes:.1f}′")
    return "\n".join(steps)
