"""The working of a problem, laid out as a navigator writes it down."""

import math

from navplot._core.angles import sin_cos
from navplot.notation import format_course, format_dlat, format_dlon, format_latitude, format_longitude
from navplot.rhumb._leg import Leg
from navplot.rhumb._parts import meridional_parts
from navplot.rhumb._plane import PlaneLeg
from navplot.rhumb._solve import Answer


def _named(value: float, letters: str, mark: str = "") -> str:
    if not math.isfinite(value):
        return "infinite"
    return f"{abs(value):.1f}{mark}{letters[value < 0] if round(value, 1) else ''}"


def _form(leg: Leg, parts: list[float]) -> list[str]:
    rows = [
        ("", "Latitude", "Meridional parts", "Longitude"),
        ("From", format_latitude(leg.start_lat), _named(parts[0], "NS"), format_longitude(leg.start_lon)),
        ("To", format_latitude(leg.end_lat), _named(parts[1], "NS"), format_longitude(leg.end_lon)),
        ("Difference", format_dlat(leg.dlat), "", format_dlon(leg.dlon)),
        (
            "",
            "d.lat " + _named(leg.dlat * 60, "NS", "′"),
            "DMP " + _named(parts[1] - parts[0], "NS"),
            "d.long " + _named(leg.dlon * 60, "EW", "′"),
        ),
    ]
    # Only Mercator sailing uses the meridional parts, and not along a parallel or a meridian.
    shown = leg.method in ("exact", "mercator") and bool(leg.dlat) and leg.dlon != 0
    return [f"{name:10}  {lat:>15}  {f'{part:>16}  ' * shown}{lon:>17}" for name, lat, part, lon in rows]


def _along_parallel(leg: Leg, problem: int) -> list[str]:
    minutes, miles = abs(leg.dlon) * 60, leg.distance_nm
    rule = "cos lat" if leg.method != "exact" or not leg.earth.flattening else "length of 1′ on the parallel"
    if problem in (4, 5):
        step = f"distance = d.long × {rule} = {minutes:.1f} × {miles / minutes:.5f} = {miles:.1f} NM"
    else:
        step = f"d.long = distance / {rule} = {miles:.1f} / {miles / minutes:.5f} = {minutes:.1f}′"
    return [f"Parallel sailing, course {format_course(leg.course)}:", step]


def _steps(leg: Leg, problem: int, parts: float) -> list[str]:
    if leg.distance_nm == 0:
        return ["The two positions coincide: distance 0, and no course."]
    if leg.dlat == 0 and leg.dlon:
        return _along_parallel(leg, problem)
    sine, cosine = (float(value) for value in sin_cos(leg.course))
    north, miles, dlon = leg.distance_nm * abs(cosine), leg.distance_nm, abs(leg.dlon) * 60
    angle = math.degrees(math.atan2(abs(sine), abs(cosine)))
    course = f"course {'NS'[cosine < 0]}{angle:.1f}°{'EW'[sine < 0]} = {format_course(leg.course)}"
    # On the ellipsoid a minute of latitude is not quite a mile.
    arc = "meridian arc" if leg.method == "exact" and leg.earth.flattening else "d.lat"
    miles_of_dlat = [f"meridian arc of d.lat {abs(leg.dlat) * 60:.1f}′ = {north:.1f} NM"] * (arc != "d.lat")
    to_north = f"{arc} = distance × cos course = {miles:.1f} × {abs(cosine):.5f} = {north:.1f}"
    to_miles = f"distance = {arc} / cos course = {north:.1f} / {abs(cosine):.5f} = {miles:.1f} NM"
    by_cosine = f"cos course = {arc} / distance = {north:.1f} / {miles:.1f}, so {course}"
    if not sine or not math.isfinite(parts + dlon):
        return [*miles_of_dlat, by_cosine if sine else f"Along the meridian, {course}", to_miles]
    tangent, east = abs(sine / cosine) if cosine else math.inf, abs(leg.departure_nm)
    if leg.method in ("exact", "mercator"):
        to_dlon = [f"d.long = DMP × tan course = {parts:.1f} × {tangent:.5f} = {dlon:.1f}′"]
        by_tangent = [f"tan course = d.long / DMP = {dlon:.1f} / {parts:.1f}, so {course}"]
        to_parts = [f"DMP = d.long / tan course = {dlon:.1f} / {tangent:.5f} = {parts:.1f}, which gives the latitude"]
    else:
        middle = f"mid-latitude {format_latitude(leg.start_lat + leg.dlat / 2)}"
        if leg.method == "mid-latitude" and leg.start_lat * leg.end_lat < 0:
            middle = "mid-latitude, on each side of the equator in turn"
        departure = f"departure = d.long × cos {middle} = {dlon:.1f} × {east / dlon:.5f} = {east:.1f} NM"
        to_dlon = [
            f"departure = distance × sin course = {miles:.1f} × {abs(sine):.5f} = {east:.1f} NM",
            f"d.long = departure / cos {middle} = {east:.1f} / {east / dlon:.5f} = {dlon:.1f}′",
        ]
        by_tangent = [departure, f"tan course = departure / d.lat = {east:.1f} / {north:.1f}, so {course}"]
        to_parts = [departure, f"d.lat = departure / tan course = {east:.1f} / {tangent:.5f} = {north:.1f}′, by trial"]
    from_ends = [*by_tangent, *miles_of_dlat, to_miles]
    return {
        1: [to_north, *miles_of_dlat, *to_dlon],
        2: [*miles_of_dlat, to_miles, *to_dlon],
        3: [*miles_of_dlat, by_cosine, *to_dlon],
        4: from_ends,
        5: [*to_parts, *miles_of_dlat, to_miles],
        6: ["The latitude is found by trial. The proof:", *from_ends],
    }[problem]


def explain(answer: Answer) -> tuple[str, ...]:
    """For each solution from `solve`, its working as text. DMP is the difference of meridional parts."""
    workings = []
    for leg in answer.solutions:
        parts = [meridional_parts(lat, earth=leg.earth) for lat in (leg.start_lat, leg.end_lat)]
        workings.append("\n".join([*_form(leg, parts), "", *_steps(leg, answer.problem, abs(parts[1] - parts[0]))]))
    return tuple(workings)


def explain_plane(leg: PlaneLeg) -> str:
    """The working of a leg from `plane_sailing`."""
    given, north, east, miles = set(leg.given), abs(leg.dlat) * 60, abs(leg.departure_nm), leg.distance_nm
    if not miles:
        return "The leg has no length."
    sine, cosine, minutes = east / miles, north / miles, abs(leg.dlon or 0) * 60
    angle = math.degrees(math.atan2(east, north))
    course = f"course {'NS'[leg.dlat < 0]}{angle:.1f}°{'EW'[leg.departure_nm < 0]} = {format_course(leg.course)}"
    lat = f"{'mid-' * bool(north)}latitude {format_latitude(leg.mid_lat or 0)}"
    share, steps = math.cos(math.radians(leg.mid_lat or 0)), []
    if "dlon" in given and given & {"departure_nm", "distance_nm"}:
        return f"cos latitude = departure / d.long = {east:.1f} / {minutes:.1f}, so {lat[:-1]} north or south"
    if "dlon" in given:
        steps.append(f"departure = d.long × cos {lat} = {minutes:.1f} × {share:.5f} = {east:.1f} NM")
        given.add("departure_nm")
    if len(leg.given) > 1:
        if given >= {"dlat", "departure_nm"}:
            steps.append(f"tan course = departure / d.lat = {east:.1f} / {north:.1f}, so {course}")
        elif "course" in given:
            steps.append(course)
        elif "dlat" in given:
            steps.append(f"cos course = d.lat / distance = {north:.1f} / {miles:.1f}, so {course}")
        else:
            steps.append(f"sin course = departure / distance = {east:.1f} / {miles:.1f}, so {course}")
        if "distance_nm" not in given and "dlat" in given and north:
            steps.append(f"distance = d.lat / cos course = {north:.1f} / {cosine:.5f} = {miles:.1f} NM")
        elif "distance_nm" not in given:
            steps.append(f"distance = departure / sin course = {east:.1f} / {sine:.5f} = {miles:.1f} NM")
        if "dlat" not in given:
            steps.append(f"d.lat = distance × cos course = {miles:.1f} × {cosine:.5f} = {north:.1f}′")
        if "departure_nm" not in given:
            steps.append(f"departure = distance × sin course = {miles:.1f} × {sine:.5f} = {east:.1f} NM")
    if leg.dlon is not None and "dlon" not in given:
        steps.append(f"d.long = departure / cos {lat} = {east:.1f} / {share:.5f} = {minutes:.1f}′")
    return "\n".join(steps)
