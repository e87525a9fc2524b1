"""The working of a traverse, a current triangle and a fix, as a student would set it out."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from navplot import rhumb
from navplot._core.angles import short_way, sin_cos
from navplot.notation import format_course, format_position
from navplot.reports._report import Report
from navplot.reports._text import aligned

if TYPE_CHECKING:
    from navplot.current import Triangle
    from navplot.voyage import Bearing, Fix, Range, Reckoning

_Side = tuple[str, float, float]


def _traverse(sides: Sequence[_Side], unit: str) -> Iterator[str]:
    """Each side resolved north and east, and their sum."""

    def resolved(north: float, east: float) -> list[str]:
        return [f"{part:.2f}" if part > 0.005 else "" for part in (north, -north, east, -east)]

    parts = [[size * float(share) for share in sin_cos(course)[::-1]] if size else [0, 0] for _, course, size in sides]
    north, east = (sum(column) for column in zip(*parts, strict=True))
    size, course = math.hypot(north, east), math.degrees(math.atan2(east, north)) % 360
    rows = [
        (name, format_course(way), f"{length:.2f}", *resolved(*part))
        for (name, way, length), part in zip(sides, parts, strict=True)
    ]
    yield from aligned(
        ("", "Course", unit, "N", "S", "E", "W"), [*rows, ("Sum", "", "", *resolved(north, east))], ("",)
    )
    if size > 1e-9:
        yield f"tan course = {abs(east):.2f} / {abs(north):.2f}, so {format_course(course)}"
        yield f"√({abs(north):.2f}² + {abs(east):.2f}²) = {size:.2f} {unit}"


def traverse_report(reckoning: "Reckoning") -> Report:
    """The traverse table of a reckoning: each run's d.lat and departure, from the start or from each fix."""
    lines, sides, start = list[str](), list[_Side](), reckoning.legs[0].start if reckoning.legs else None
    for number, leg in enumerate(reckoning.legs, 1):
        sides.append(
            (f"Run {number}" + ", with leeway" * bool(leg.leeway), (leg.course + leg.leeway) % 360, leg.distance_nm)
        )
        if leg.drift_kn and leg.duration_h and leg.set is not None:
            sides.append(("Current", leg.set, leg.drift_kn * leg.duration_h))
        following = reckoning.positions[reckoning.legs[number].start_index] if number < len(reckoning.legs) else None
        if start and (following is None or following.kind == "fix"):
            end = leg.end.ep_lat, leg.end.ep_lon
            lines += ["", f"Traverse from {format_position(start.lat, start.lon)}", *_traverse(sides, "NM")]
            dlon = abs(short_way(start.lon, end[1])) * 60
            east = abs(sum(size * sin_cos(course)[0] for _, course, size in sides if size))
            share = math.cos(math.radians((start.lat + end[0]) / 2))
            if east > 0.005:
                lines.append(f"d.long = departure / cos mid-latitude = {east:.2f} / {share:.5f} = {east / share:.1f}′")
                if abs(east / share - dlon) >= 0.05:
                    lines.append(f"The answer, by the {reckoning.method} method on {reckoning.earth}, has {dlon:.1f}′.")
            lines.append(f"That leads to {format_position(*end)}.")
            sides, start = [], following
    return Report(lambda: {"working": "\n".join(lines[1:])}, list, lambda: lines[1:])


def triangle_working(found: "Triangle", sought: str) -> str:
    """`sought` is "heading" for a track at a given speed; or else the side that is sought: "track", "water", "set"."""
    way = (found.heading + found.leeway) % 360
    water, stream = ("Through the water", way, found.speed_kn), ("Current", found.set, found.drift_kn)
    ground = ("Over the ground", found.track, found.speed_made_good_kn)
    leeway = [
        f"heading {format_course(found.heading)} with {found.leeway:+g}° of leeway is {format_course(way)} "
        "through the water"
    ]
    leeway *= bool(found.leeway)

    def reverse(side: _Side) -> _Side:
        return f"{side[0]}, reversed", (side[1] + 180) % 360, side[2]

    if sought != "heading":
        sides = {"track": (water, stream), "water": (ground, reverse(stream)), "set": (ground, reverse(water))}[sought]
        return "\n".join([*leeway * (sought != "water"), *_traverse(sides, "kn"), *leeway * (sought == "water")])
    angle = float(short_way(found.track, found.set))
    across, along = (found.drift_kn * float(share) for share in sin_cos(abs(angle)))
    offset = float(short_way(found.track, way))
    return "\n".join(
        [
            f"the current sets {abs(angle):.1f}° to {'port' if angle < 0 else 'starboard'} of the track",
            (
                f"across the track = drift × sin {abs(angle):.1f}° = {across:.2f} kn; along it = drift × cos = "
                f"{along:+.2f} kn"
            ),
            (
                f"sin correction = across / speed = {across:.2f} / {found.speed_kn:g}, so {abs(offset):.1f}° into "
                "the current"
            ),
            f"{format_course(found.track)} {'−' if offset < 0 else '+'} {abs(offset):.1f}° = {format_course(way)}",
            *leeway,
            f"speed made good = speed × cos correction + along = {found.speed_made_good_kn - along:.2f} {along:+.2f} "
            f"= {found.speed_made_good_kn:.2f} kn",
        ]
    )


def _by_sine_rule(
    base: str, course: float, miles: float, bearings: Sequence[float], names: Sequence[str]
) -> Iterator[str]:
    """The triangle on a base, whose other sides lie along two bearings."""
    first, second = (abs(float(short_way(course, bearing))) for bearing in bearings)
    cut = abs(float(short_way(*bearings)))
    yield f"{base}: {format_course(course)}, {miles:.2f} NM"
    yield f"the bearings make {first:.1f}° and {second:.1f}° with it, and cut at {cut:.1f}°"
    for name, opposite in zip(names, (second, first), strict=True):
        length = miles * math.sin(math.radians(opposite)) / math.sin(math.radians(cut))
        yield f"{name} = {miles:.2f} × sin {opposite:.1f}° / sin {cut:.1f}° = {length:.2f} NM"


def fix_working(found: "Fix", bearings: Sequence["Bearing"], ranges: Sequence["Range"] = ()) -> Iterator[str]:
    """How a fix follows from its true bearings and its ranges."""
    marks = list(dict.fromkeys((seen.lat, seen.lon) for seen in [*bearings, *ranges]))  # type: ignore[attr-defined]
    ways, base = [seen.bearing for seen in bearings], rhumb.between(*marks[0], *marks[-1], earth=found.earth)
    if len(bearings) + len(ranges) > 2 or (len(marks) > 1 and bearings and (ranges or bearings[0].run_nm)):
        for number, seen in enumerate(bearings, 1):
            carried = f", and move it {seen.run_nm:.2f} NM along {format_course(seen.run_course)}" * bool(seen.run_nm)
            yield f"bearing {number}: lay off {format_course((seen.bearing + 180) % 360)} from its mark{carried}"
        for number, ring in enumerate(ranges, 1):
            yield f"range {number}: draw a circle of {ring.distance_nm:.2f} NM about its mark"
        yield "the fix is the point whose distances from these have the least sum of squares"
    elif len(ranges) == 2:
        (near, far), miles = (ring.distance_nm for ring in ranges), base.distance_nm
        cosine = max(-1, min(1, (miles**2 + near**2 - far**2) / (2 * miles * near)))
        yield f"from the first mark to the second: {format_course(base.course)}, {miles:.2f} NM"
        yield (
            f"cos angle at the first = ({miles:.2f}² + {near:.2f}² − {far:.2f}²) / (2 × {miles:.2f} × {near:.2f}) = "
            f"{cosine:.5f}"
        )
        yield (
            f"the ship is {near:.2f} NM from the first mark, {math.degrees(math.acos(cosine)):.1f}° to one side of "
            "that line"
        )
    elif ranges:
        back = (ways[0] + 180) % 360
        yield f"from the mark, the ship bears {format_course(ways[0])} ± 180° = {format_course(back)}"
        yield rhumb.explain_plane(
            rhumb.plane_sailing(course=back, distance_nm=ranges[0].distance_nm, lat=marks[0][0])[0]
        )
    elif len(marks) == 1:
        names = ("distance off at the first bearing", "distance off at the second")
        yield from _by_sine_rule("the run", bearings[0].run_course, bearings[0].run_nm, ways, names)
    else:
        names = ("distance off the first mark", "distance off the second")
        yield from _by_sine_rule("from the first mark to the second", base.course, base.distance_nm, ways, names)
