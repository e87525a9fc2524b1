"""Adding runs or velocities as a student does, in a traverse table of northings and eastings."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from navplot._core.angles import short_way, sin_cos
from navplot.notation import format_course, format_position
from navplot.reports._report import Report, report_of
from navplot.reports._text import ROUNDS_TO_NOTHING, aligned

if TYPE_CHECKING:
    from navplot.voyage import ReckonedLeg, ReckonedPosition, Reckoning

# A d.long is shown to a tenth of a minute, so a difference of half that would show.
_VISIBLE_MINUTES = 0.05


class Side(NamedTuple):
    """One line of a traverse: a run in miles, or a velocity in knots."""

    name: str
    course: float
    length: float

    def north_and_east(self) -> tuple[float, float]:
        if not self.length:  # Its course may then be NaN.
            return 0.0, 0.0
        sine, cosine = sin_cos(self.course)
        return self.length * float(cosine), self.length * float(sine)


def _n_s_e_w(north: float, east: float) -> list[str]:
    """Return the four cells N, S, E and W, of which at most two are filled."""
    return [f"{part:.2f}" if part > ROUNDS_TO_NOTHING else "" for part in (north, -north, east, -east)]


def _sum(sides: Sequence[Side]) -> tuple[float, float]:
    parts = [side.north_and_east() for side in sides]
    return sum(north for north, _ in parts), sum(east for _, east in parts)


def traverse_lines(sides: Sequence[Side], unit: str) -> list[str]:
    """Return a table of each side resolved north and east, and the course and length of their sum."""
    rows = [
        (side.name, format_course(side.course), f"{side.length:.2f}", *_n_s_e_w(*side.north_and_east()))
        for side in sides
    ]
    north, east = _sum(sides)
    rows.append(("Sum", "", "", *_n_s_e_w(north, east)))
    lines = list(aligned(("", "Course", unit, "N", "S", "E", "W"), rows, left=("",)))
    length = math.hypot(north, east)
    if length > 1e-9:  # A traverse that closes leaves only rounding, which has no course.
        course = math.degrees(math.atan2(east, north)) % 360
        lines.append(f"tan course = {abs(east):.2f} / {abs(north):.2f}, so {format_course(course)}")
        lines.append(f"√({abs(north):.2f}² + {abs(east):.2f}²) = {length:.2f} {unit}")
    return lines


def _sides_of(leg: "ReckonedLeg", number: int) -> list[Side]:
    """Return a leg's run through the water, and what the current added to it."""
    name = f"Run {number}"
    if leg.leeway:
        name += ", with leeway"
    sides = [Side(name, (leg.course + leg.leeway) % 360, leg.distance_nm)]
    if leg.drift_kn and leg.duration_h and leg.set is not None:
        sides.append(Side("Current", leg.set, leg.drift_kn * leg.duration_h))
    return sides


def _between_fixes(reckoning: "Reckoning") -> Iterator[tuple["ReckonedPosition", list[Side], "ReckonedPosition"]]:
    """Yield the start, the sides and the end of each stretch from the start or a fix to the next fix or the end."""
    if not reckoning.legs:
        return
    start = reckoning.legs[0].start
    sides: list[Side] = []
    for index, leg in enumerate(reckoning.legs):
        sets_out_from = reckoning.positions[leg.start_index]
        if sides and sets_out_from.kind == "fix":
            yield start, sides, reckoning.legs[index - 1].end
            start = sets_out_from
            sides = []
        sides += _sides_of(leg, index + 1)
    yield start, sides, reckoning.legs[-1].end


def _longitude_lines(
    start: "ReckonedPosition", departure_nm: float, end: "ReckonedPosition", reckoning: "Reckoning"
) -> list[str]:
    """Return how the departure becomes a d.long by the mid-latitude, and the answer's own if that differs."""
    if departure_nm <= ROUNDS_TO_NOTHING:
        return []
    cos_middle = math.cos(math.radians((start.lat + end.ep_lat) / 2))
    worked_minutes = departure_nm / cos_middle
    lines = [f"d.long = departure / cos mid-latitude = {departure_nm:.2f} / {cos_middle:.5f} = {worked_minutes:.1f}′"]
    answer_minutes = abs(short_way(start.lon, end.ep_lon)) * 60
    if abs(worked_minutes - answer_minutes) >= _VISIBLE_MINUTES:
        lines.append(f"The answer, by the {reckoning.method} method on {reckoning.earth}, has {answer_minutes:.1f}′.")
    return lines


def traverse_report(reckoning: "Reckoning") -> Report:
    """Return the traverse table of a `reckoning`: each run's d.lat and departure, from the start or from each fix."""
    lines: list[str] = []
    for start, sides, end in _between_fixes(reckoning):
        if lines:
            lines.append("")
        lines.append(f"Traverse from {format_position(start.lat, start.lon)}")
        lines += traverse_lines(sides, "NM")
        _, east_nm = _sum(sides)
        lines += _longitude_lines(start, abs(east_nm), end, reckoning)
        lines.append(f"That leads to {format_position(end.ep_lat, end.ep_lon)}.")
    return report_of({"working": "\n".join(lines)}, [], lines)
