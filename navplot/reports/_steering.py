"""A course to steer: the current triangle with its working, and one heading through changing streams."""

import datetime
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from navplot._core.angles import short_way, sin_cos
from navplot._core.messages import choose
from navplot.compass import Compass, Headings
from navplot.current import Triangle
from navplot.earth import Earth
from navplot.notation import Zone, format_course, format_distance
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import (
    ROUNDS_TO_NOTHING,
    answer_heading,
    duration_text,
    iso,
    knots,
    labelled,
    side_of,
    time_text,
)
from navplot.reports._traverse import Side, traverse_lines

if TYPE_CHECKING:
    from navplot.voyage import TidalCrossing

# Over a thousand years: a boat that would take longer makes no way at all.
_LONGEST_PASSAGE_H = 1e7
_SOUGHT = ("heading", "track", "water", "set")


def _leeway_text(leeway: float) -> str:
    if not leeway:
        return ""
    return f"{abs(leeway):g}° to {side_of(leeway)}"


def _reversed(side: Side) -> Side:
    return Side(f"{side.name}, reversed", (side.course + 180) % 360, side.length)


def _heading_working(triangle: Triangle, water_course: float, leeway_lines: list[str]) -> list[str]:
    """Return the working of the heading for a track, at a given speed: the current is met by a correction."""
    current_angle = float(short_way(triangle.track, triangle.set))
    sine, cosine = sin_cos(abs(current_angle))
    across_kn = triangle.drift_kn * float(sine)
    along_kn = triangle.drift_kn * float(cosine)
    correction = float(short_way(triangle.track, water_course))
    sign = "−" if correction < 0 else "+"
    made_good_kn = triangle.speed_made_good_kn
    return [
        f"the current sets {abs(current_angle):.1f}° to {side_of(current_angle)} of the track",
        f"across the track = drift × sin {abs(current_angle):.1f}° = {across_kn:.2f} kn; "
        f"along it = drift × cos = {along_kn:+.2f} kn",
        f"sin correction = across / speed = {across_kn:.2f} / {triangle.speed_kn:g}, "
        f"so {abs(correction):.1f}° into the current",
        f"{format_course(triangle.track)} {sign} {abs(correction):.1f}° = {format_course(water_course)}",
        *leeway_lines,
        f"speed made good = speed × cos correction + along = {made_good_kn - along_kn:.2f} {along_kn:+.2f} "
        f"= {made_good_kn:.2f} kn",
    ]


def _working(triangle: Triangle, sought: str) -> list[str]:
    """Return how what was `sought` follows from the rest of the triangle."""
    water_course = (triangle.heading + triangle.leeway) % 360
    leeway_lines = []
    if triangle.leeway:
        leeway_lines.append(
            f"heading {format_course(triangle.heading)} with {triangle.leeway:+g}° of leeway "
            f"is {format_course(water_course)} through the water"
        )
    water = Side("Through the water", water_course, triangle.speed_kn)
    current = Side("Current", triangle.set, triangle.drift_kn)
    ground = Side("Over the ground", triangle.track, triangle.speed_made_good_kn)
    if sought == "track":
        return [*leeway_lines, *traverse_lines([water, current], "kn")]
    if sought == "set":
        return [*leeway_lines, *traverse_lines([ground, _reversed(water)], "kn")]
    if sought == "water":
        return [*traverse_lines([ground, _reversed(current)], "kn"), *leeway_lines]
    return _heading_working(triangle, water_course, leeway_lines)


def _triangle_pairs(triangle: Triangle, headings: Headings | None) -> list[tuple[str, str]]:
    """Return the names and values of a current triangle, with the heading by compass if that is known."""
    heading = f"{format_course(triangle.heading)} true"
    if headings:
        heading += f", {format_course(headings.magnetic)} magnetic, {format_course(headings.compass)} compass"
    return [
        ("Heading", heading),
        ("Speed", knots(triangle.speed_kn)),
        ("Leeway", _leeway_text(triangle.leeway)),
        ("Set", format_course(triangle.set)),
        ("Drift", knots(triangle.drift_kn)),
        ("Track", format_course(triangle.track)),
        ("Speed made good", knots(triangle.speed_made_good_kn)),
    ]


def triangle_report(
    triangles: Sequence[Triangle],
    *,
    distance_nm: float | None = None,
    compass: Compass | None = None,
    position: tuple[float, float] | None = None,
    explain: str | None = None,
    earth: Earth | None = None,
) -> Report:
    """Return the report of the `triangles` that `current.solve` gave.

    A `distance_nm` over the ground adds the time that it takes, and `earth` says on which it was measured. A `compass`
    adds its heading, and needs the `position` if its variation is "auto". `explain` adds the working of what was
    sought: the "heading" at a given speed, the "track", the way through the "water", or the current's "set".
    """
    records = []
    lines = []
    for number, triangle in enumerate(triangles, 1):
        record: Record = dict(vars(triangle))
        headings = None
        if compass and not math.isnan(triangle.heading):
            headings = compass.convert(triangle.heading, position=position)
            record.update(magnetic_heading=headings.magnetic, compass_heading=headings.compass)
        pairs = _triangle_pairs(triangle, headings)
        if distance_nm is not None:
            record.update(distance_nm=distance_nm, duration_h=None)
            pairs.append(("Distance", format_distance(distance_nm)))
            if distance_nm < _LONGEST_PASSAGE_H * triangle.speed_made_good_kn:
                record["duration_h"] = distance_nm / triangle.speed_made_good_kn
            if record["duration_h"]:
                pairs.append(("Time", duration_text(datetime.timedelta(hours=record["duration_h"]))))

        if number > 1:
            lines.append("")
        lines += answer_heading(number, len(triangles))
        lines += labelled(pairs)
        if explain:
            working = _working(triangle, choose(explain, _SOUGHT, "part of the triangle"))
            record["working"] = "\n".join(working)
            lines += ["", *working]
        records.append(record)

    result = {**records[0], "solutions": records}
    if earth:
        result = {"earth": earth, **result}
    return report_of(result, records, lines)


def _up_tide_text(crossing: "TidalCrossing") -> str:
    if crossing.up_tide_h is None:
        return f"cannot be done: {crossing.why_not_up_tide}"
    taken = datetime.timedelta(hours=crossing.up_tide_h)
    longer_by = datetime.timedelta(hours=crossing.up_tide_h - crossing.duration_h)
    comparison = "less" if longer_by < datetime.timedelta(0) else "more"
    return f"would take {duration_text(taken)}, which is {duration_text(abs(longer_by))} {comparison}"


def _offset_text(crossing: "TidalCrossing") -> str:
    if crossing.greatest_offset_nm < ROUNDS_TO_NOTHING:
        return "never"
    return f"{format_distance(crossing.greatest_offset_nm)} to {crossing.offset_side} at most"


def crossing_report(found: "TidalCrossing", *, timezone: Zone = None, headings: Headings | None = None) -> Report:
    """Return the one heading that was `found` through the streams, with times in a `timezone`.

    `headings` adds it by compass. JSON also has the `positions` over the ground at each change of stream.
    """
    record = {
        "heading": found.heading,
        "speed_kn": found.speed_kn,
        "leeway": found.leeway,
        "track": found.track,
        "distance_nm": found.distance_nm,
        "water_distance_nm": found.water_distance_nm,
        "duration_h": found.duration_h,
        "greatest_offset_nm": found.greatest_offset_nm,
        "offset_side": found.offset_side,
        "up_tide_h": found.up_tide_h,
        "departure": iso(found.departure, timezone),
        "eta": iso(found.eta, timezone),
    }
    heading = f"{format_course(found.heading)} true"
    if headings:
        record.update(magnetic_heading=headings.magnetic, compass_heading=headings.compass)
        heading += f", {format_course(headings.magnetic)} magnetic"
        if headings.deviation:
            heading += f", {format_course(headings.compass)} compass"
    positions = [
        {"time": iso(time, timezone), "lat": float(lat), "lon": float(lon)}
        for time, lat, lon in zip(found.times, found.lat, found.lon, strict=True)
    ]
    pairs = [
        ("Heading", heading),
        ("Speed", knots(found.speed_kn)),
        ("Leeway", _leeway_text(found.leeway)),
        ("Rhumb line", f"{format_course(found.track)}, {format_distance(found.distance_nm)}"),
        ("Through the water", format_distance(found.water_distance_nm)),
        ("Time", duration_text(datetime.timedelta(hours=found.duration_h))),
        ("Arrival", time_text(found.eta, timezone)),
        ("Off the line", _offset_text(found)),
        ("Up-tide each hour", _up_tide_text(found)),
    ]
    return report_of({"earth": found.earth, **record, "positions": positions}, [record], labelled(pairs))
