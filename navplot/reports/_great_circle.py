"""A great circle or a composite track: its courses, its vertex, where it cuts meridians, and the working."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from navplot import great_circle, rhumb
from navplot._core.angles import short_way
from navplot._core.messages import counted, warn
from navplot.great_circle import Composite, GreatCircle
from navplot.notation import (
    format_course,
    format_distance,
    format_dlon,
    format_latitude,
    format_longitude,
    format_position,
)
from navplot.reports._report import Report
from navplot.reports._text import aligned, labelled


def _cut(circle: GreatCircle, limited: Composite | None, lon: float) -> dict[str, float]:
    lat, course, along = great_circle.at_meridian(limited.first if limited else circle, lon)
    if limited and math.isnan(lat):
        parallel, (lat, course, along) = limited.parallel, great_circle.at_meridian(limited.last, lon)
        along += limited.first.distance_nm + parallel.distance_nm
        if parallel.dlon and 0 <= (share := short_way(parallel.start_lon, lon) / parallel.dlon) <= 1:
            lat, course = parallel.start_lat, parallel.course
            along = limited.first.distance_nm + share * parallel.distance_nm
    return {"lon": lon, "lat": lat, "course": course, "distance_nm": along}


def _ratios(lat: float) -> tuple[float, float]:
    return math.sin(math.radians(lat)), math.cos(math.radians(lat))


def _circle_working(circle: GreatCircle, meridians: Sequence[float]) -> Iterator[str]:
    (sin_start, cos_start), (sin_end, cos_end) = _ratios(circle.start_lat), _ratios(circle.end_lat)
    dlon = float(short_way(circle.start_lon, circle.end_lon))
    cos_arc, course = math.cos(math.radians(circle.distance_nm / 60)), circle.initial_course
    sin_arc, angle = math.sin(math.radians(circle.distance_nm / 60)), min(course, 360 - course)
    yield f"L1 {format_latitude(circle.start_lat)}, L2 {format_latitude(circle.end_lat)}, d.long {format_dlon(dlon)}"
    yield "cos D = sin L1 sin L2 + cos L1 cos L2 cos d.long"
    yield (
        f"      = {sin_start:.5f} × {sin_end:.5f} + {cos_start:.5f} × {cos_end:.5f} × {_ratios(dlon)[1]:.5f} = "
        f"{cos_arc:.5f}"
    )
    yield f"D = {circle.distance_nm / 60:.4f}° = {circle.distance_nm:.1f} NM"
    yield "cos C = (sin L2 − sin L1 cos D) / (cos L1 sin D)"
    yield (
        f"      = {sin_end - sin_start * cos_arc:.5f} / {cos_start * sin_arc:.5f}, so C = "
        f"N{angle:.1f}°{'EW'[course > 180]} = {format_course(course)}"
    )
    ends = circle.start_lat, circle.start_lon, circle.end_lat, circle.end_lon
    if (top := great_circle.vertex(*ends, earth=circle.earth)) is None or abs(top.lat) > 90 - 1e-9:
        return
    yield (
        f"cos Lv = cos L1 sin C = {cos_start:.5f} × {_ratios(angle)[0]:.5f}, so the vertex is in "
        f"{format_latitude(top.lat)}"
    )
    tan_top = math.tan(math.radians(top.lat))
    yield (
        f"cos d.long to the vertex = tan L1 / tan Lv = {sin_start / cos_start:.5f} / {tan_top:.5f}, "
        f"so {format_dlon(short_way(circle.start_lon, top.lon))}, in {format_longitude(top.lon)}"
    )
    for lon in meridians:
        share = _ratios(lon - top.lon)[1]
        lat = format_latitude(math.degrees(math.atan(tan_top * share)))
        yield (
            f"At {format_longitude(lon)}: tan L = tan Lv cos d.long from the vertex = {tan_top:.5f} × {share:.5f}, "
            f"so {lat}"
        )


def _composite_working(found: Composite) -> Iterator[str]:
    limit, (sin_limit, cos_limit) = found.parallel.start_lat, _ratios(found.parallel.start_lat)
    yield (
        f"Each great circle has its vertex on the limit, Lv {format_latitude(limit)}, which makes a right angle there."
    )
    for name, lat, circle in (("L1", found.first.start_lat, found.first), ("L2", found.last.end_lat, found.last)):
        (sine, cosine), dlon = _ratios(lat), format_dlon(short_way(circle.start_lon, circle.end_lon))
        yield f"cos d.long = tan {name} / tan Lv = {sine / cosine:.5f} / {sin_limit / cos_limit:.5f}, so {dlon}"
        yield f"cos D = sin {name} / sin Lv = {sine:.5f} / {sin_limit:.5f}, so {circle.distance_nm:.1f} NM"
        which, course = ("initial", circle.initial_course) if name == "L1" else ("final", circle.final_course)
        course = found.parallel.course if math.isnan(course) else course
        yield (
            f"sin C = cos Lv / cos {name} = {cos_limit:.5f} / {cosine:.5f}, so the {which} course is "
            f"{format_course(course)}"
        )
    minutes, parts = abs(found.parallel.dlon) * 60, (found.first, found.parallel, found.last)
    yield f"Along the parallel: d.long × cos Lv = {minutes:.1f} × {cos_limit:.5f} = {found.parallel.distance_nm:.1f} NM"
    yield f"In all: {' + '.join(f'{part.distance_nm:.1f}' for part in parts)} = {found.distance_nm:.1f} NM"


def _working(circle: GreatCircle, limit_lat: float | None, meridians: Sequence[float]) -> str:
    """The books work on the sphere, whatever the Earth of the answer."""
    ends = circle.start_lat, circle.start_lon, circle.end_lat, circle.end_lon
    on_sphere = great_circle.between(*ends, earth="sphere")
    if math.isnan(on_sphere.initial_course) or 90 in (abs(circle.start_lat), abs(circle.end_lat)):
        return "There is no spherical triangle to work: the ends coincide, or one is a pole."
    limited = None if limit_lat is None else great_circle.composite(*ends, limit_lat, earth="sphere")
    lines = list(_composite_working(limited) if limited else _circle_working(on_sphere, meridians))
    if circle.earth != on_sphere.earth:
        lines.append(f"This working is on the sphere, so it differs a little from the answer on {circle.earth}.")
    return "\n".join(lines)


def great_circle_report(
    circle: GreatCircle, *, meridians: Sequence[float] = (), limit_lat: float | None = None, explain: bool = False
) -> Report:
    """One great circle with its vertex, or with `limit_lat` the composite track. CSV has the `meridians`, if any."""
    ends, earth = (circle.start_lat, circle.start_lon, circle.end_lat, circle.end_lon), circle.earth
    top, line = great_circle.vertex(*ends, earth=earth), rhumb.between(*ends, earth=earth)
    limited = None if limit_lat is None else great_circle.composite(*ends, limit_lat, earth=earth)
    cuts = [_cut(circle, limited, lon) for lon in meridians]
    if missed := [cut["lon"] for cut in cuts if math.isnan(cut["lat"])]:
        warn(f"the leg does not cross {counted(format_longitude(missed[0]), len(missed))}")
    cuts = sorted((cut for cut in cuts if not math.isnan(cut["lat"])), key=lambda cut: cut["distance_nm"])
    own: dict[str, Any] = {name: getattr(circle, name) for name in circle.__dataclass_fields__}
    own |= {"sailing": "great-circle", "rhumb_course": line.course, "rhumb_distance_nm": line.distance_nm}
    more: dict[str, Any] = {"vertex": top and vars(top), "meridians": cuts}
    where = "on the way" if top and top.on_leg else "astern" if top and top.distance_nm < 0 else "beyond the end"
    pairs = [
        (
            "Vertex",
            f"{format_position(top.lat, top.lon)}, {abs(top.distance_nm):.1f} NM from the start, {where}"
            if top
            else "",
        )
    ]
    if limited:
        run = limited.parallel
        first, last = (
            run.course if math.isnan(way) else way for way in (limited.first.initial_course, limited.last.final_course)
        )
        own |= {
            "sailing": "composite",
            "initial_course": first,
            "final_course": last,
            "distance_nm": limited.distance_nm,
        }
        more["composite"] = {
            "first_nm": limited.first.distance_nm,
            "parallel": run.as_dict(),
            "last_nm": limited.last.distance_nm,
        }
        pairs = [
            (
                "Joins the limit",
                f"{format_position(run.start_lat, run.start_lon)}, after {limited.first.distance_nm:.1f} NM",
            ),
            ("Leaves it", f"{format_position(run.end_lat, run.end_lon)}, after {run.distance_nm:.1f} NM more"),
            ("Great circle", format_distance(circle.distance_nm)),
        ]
    elif limit_lat is not None:
        pairs.append(("Limit", f"the great circle keeps within {format_latitude(limit_lat)}"))
    pairs[:0] = [
        ("From", format_position(*ends[:2])),
        ("To", format_position(*ends[2:])),
        ("Initial course", format_course(own["initial_course"])),
        ("Final course", format_course(own["final_course"])),
        ("Distance", format_distance(own["distance_nm"])),
    ]
    pairs.append(("Rhumb line", f"{format_course(line.course)}, {format_distance(line.distance_nm)}"))
    lines = [f"{'Composite' if limited else 'Great-circle'} sailing. Earth {earth}.", "", *labelled(pairs)]
    if cuts:
        rows = (
            (
                format_longitude(c["lon"]),
                format_latitude(c["lat"]),
                format_course(c["course"]),
                f"{c['distance_nm']:.1f}",
            )
            for c in cuts
        )
        lines += ["", *aligned(("Meridian", "Latitude", "Course", "Run NM"), rows)]
    if explain:
        more["working"] = _working(circle, limit_lat, [cut["lon"] for cut in cuts])
        lines += ["", *more["working"].splitlines()]
    return Report(lambda: own | more, lambda: cuts or [own], lambda: lines)
