"""How a fix follows from its true bearings and its ranges, as a student would set it out."""

import math
from collections.abc import Iterator, Sequence

from navplot import rhumb
from navplot._core.angles import short_way
from navplot.notation import format_course
from navplot.voyage import Bearing, MarkFix, Range


def _by_least_squares(bearings: Sequence[Bearing], ranges: Sequence[Range]) -> Iterator[str]:
    for number, line in enumerate(bearings, 1):
        step = f"bearing {number}: lay off {format_course((line.bearing + 180) % 360)} from its mark"
        if line.run_nm:
            step += f", and move it {line.run_nm:.2f} NM along {format_course(line.run_course)}"
        yield step
    for number, circle in enumerate(ranges, 1):
        yield f"range {number}: draw a circle of {circle.distance_nm:.2f} NM about its mark"
    yield "the fix is the point whose distances from these have the least sum of squares"


def _by_cosine_rule(base: rhumb.Leg, first_nm: float, second_nm: float) -> Iterator[str]:
    """Yield the working of two ranges, of marks at the two ends of the base."""
    base_nm = base.distance_nm
    cosine = (base_nm**2 + first_nm**2 - second_nm**2) / (2 * base_nm * first_nm)
    cosine = max(-1, min(1, cosine))  # Circles that only touch may overshoot by rounding.
    yield f"from the first mark to the second: {format_course(base.course)}, {base_nm:.2f} NM"
    yield (
        f"cos angle at the first = ({base_nm:.2f}² + {first_nm:.2f}² − {second_nm:.2f}²) "
        f"/ (2 × {base_nm:.2f} × {first_nm:.2f}) = {cosine:.5f}"
    )
    angle = math.degrees(math.acos(cosine))
    yield f"the ship is {first_nm:.2f} NM from the first mark, {angle:.1f}° to one side of that line"


def _by_range_and_bearing(line: Bearing, range_nm: float) -> Iterator[str]:
    reciprocal = (line.bearing + 180) % 360
    yield f"from the mark, the ship bears {format_course(line.bearing)} ± 180° = {format_course(reciprocal)}"
    (leg,) = rhumb.plane_sailing(course=reciprocal, distance_nm=range_nm, lat=line.lat)
    yield rhumb.explain_plane(leg)


def _by_sine_rule(
    base_name: str, base_course: float, base_nm: float, bearings: Sequence[Bearing], side_names: tuple[str, str]
) -> Iterator[str]:
    """Yield the working of the triangle on a base, whose other two sides lie along two bearings."""
    first_angle, second_angle = (abs(float(short_way(base_course, line.bearing))) for line in bearings)
    cut = abs(float(short_way(bearings[0].bearing, bearings[1].bearing)))
    yield f"{base_name}: {format_course(base_course)}, {base_nm:.2f} NM"
    yield f"the bearings make {first_angle:.1f}° and {second_angle:.1f}° with it, and cut at {cut:.1f}°"
    for name, opposite in zip(side_names, (second_angle, first_angle), strict=True):
        length_nm = base_nm * math.sin(math.radians(opposite)) / math.sin(math.radians(cut))
        yield f"{name} = {base_nm:.2f} × sin {opposite:.1f}° / sin {cut:.1f}° = {length_nm:.2f} NM"


def _position_working(result: MarkFix) -> Iterator[str]:
    """Return the working of the one triangle that the observations make; or, if there is none, the chartwork."""
    bearings = result.bearings
    ranges = result.ranges
    observed = [(line.lat, line.lon) for line in bearings] + [(circle.lat, circle.lon) for circle in ranges]
    marks = list(dict.fromkeys(observed))
    base = rhumb.between(*marks[0], *marks[-1], earth=result.fixes[0].earth)
    is_mixed_or_running = bool(bearings) and bool(ranges or bearings[0].run_nm)
    if len(observed) > 2 or (len(marks) > 1 and is_mixed_or_running):
        return _by_least_squares(bearings, ranges)
    if len(ranges) == 2:
        return _by_cosine_rule(base, ranges[0].distance_nm, ranges[1].distance_nm)
    if ranges:
        return _by_range_and_bearing(bearings[0], ranges[0].distance_nm)
    if len(marks) == 1:
        names = ("distance off at the first bearing", "distance off at the second")
        return _by_sine_rule("the run", bearings[0].run_course, bearings[0].run_nm, bearings, names)
    names = ("distance off the first mark", "distance off the second")
    return _by_sine_rule("from the first mark to the second", base.course, base.distance_nm, bearings, names)


def _abeam_working(result: MarkFix) -> list[str]:
    """Return the working of the mark abeam. In a current the triangle has no right angle, and none is given."""
    if result.abeam is None or result.heading is None or result.track != result.heading:
        return []
    range_nm = result.distance_off_nm
    on_the_bow = abs(short_way(result.heading, result.bearings[-1].bearing))
    return [
        f"distance abeam = {range_nm:.2f} × sin {on_the_bow:.1f}° on the bow = {result.abeam.distance_nm:.2f} NM",
        f"run to abeam = {range_nm:.2f} × cos {on_the_bow:.1f}° = {result.abeam.run_nm:z.2f} NM",
    ]


def fix_working(result: MarkFix) -> list[str]:
    """Return the steps from the observations to the fix, and to the mark abeam."""
    return [*_position_working(result), *_abeam_working(result)]
