"""A great circle or a composite track worked as the textbooks do, by spherical trigonometry.

L1 and L2 are the latitudes of the ends and Lv that of the vertex. D is the distance, and C the course angle.
"""

import math
from collections.abc import Iterator, Sequence

from navplot import great_circle
from navplot._core.angles import short_way
from navplot.great_circle import Composite, GreatCircle, Vertex
from navplot.notation import format_course, format_dlon, format_latitude, format_longitude


def _sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def _cos(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


def composite_courses(composite: Composite) -> tuple[float, float]:
    """Return the initial and the final course. Where an end lies on the limit, its course is that of the parallel."""
    initial = composite.first.initial_course
    if math.isnan(initial):
        initial = composite.parallel.course
    final = composite.last.final_course
    if math.isnan(final):
        final = composite.parallel.course
    return initial, final


def _course_angle(course: float) -> float:
    """Return a course as an angle from north, to the east or the west."""
    return min(course, 360 - course)


def _distance_and_course(circle: GreatCircle) -> Iterator[str]:
    """Yield the working of the distance and the initial course, by the cosine formula on the sphere."""
    start = circle.start_lat
    end = circle.end_lat
    dlon = float(short_way(circle.start_lon, circle.end_lon))
    arc = circle.distance_nm / 60
    course = circle.initial_course
    side = "W" if course > 180 else "E"
    yield f"L1 {format_latitude(start)}, L2 {format_latitude(end)}, d.long {format_dlon(dlon)}"
    yield "cos D = sin L1 sin L2 + cos L1 cos L2 cos d.long"
    yield (
        f"      = {_sin(start):.5f} × {_sin(end):.5f} + {_cos(start):.5f} × {_cos(end):.5f} × {_cos(dlon):.5f} = "
        f"{_cos(arc):.5f}"
    )
    yield f"D = {arc:.4f}° = {circle.distance_nm:.1f} NM"
    yield "cos C = (sin L2 − sin L1 cos D) / (cos L1 sin D)"
    yield (
        f"      = {_sin(end) - _sin(start) * _cos(arc):.5f} / {_cos(start) * _sin(arc):.5f}, "
        f"so C = N{_course_angle(course):.1f}°{side} = {format_course(course)}"
    )


def _vertex_and_meridians(circle: GreatCircle, vertex: Vertex, meridians: Sequence[float]) -> Iterator[str]:
    """Yield the working of the vertex, and from that of the latitude at each meridian."""
    start = circle.start_lat
    yield (
        f"cos Lv = cos L1 sin C = {_cos(start):.5f} × {_sin(_course_angle(circle.initial_course)):.5f}, "
        f"so the vertex is in {format_latitude(vertex.lat)}"
    )
    yield (
        f"cos d.long to the vertex = tan L1 / tan Lv = {_tan(start):.5f} / {_tan(vertex.lat):.5f}, "
        f"so {format_dlon(short_way(circle.start_lon, vertex.lon))}, in {format_longitude(vertex.lon)}"
    )
    for lon in meridians:
        cos_dlon = _cos(lon - vertex.lon)
        lat = math.degrees(math.atan(_tan(vertex.lat) * cos_dlon))
        yield (
            f"At {format_longitude(lon)}: tan L = tan Lv cos d.long from the vertex = "
            f"{_tan(vertex.lat):.5f} × {cos_dlon:.5f}, so {format_latitude(lat)}"
        )


def _composite_working(composite: Composite) -> Iterator[str]:
    """Yield the working of a composite track: a right-angled triangle at each end, and the parallel between."""
    parallel = composite.parallel
    limit = parallel.start_lat
    initial_course, final_course = composite_courses(composite)
    yield (
        f"Each great circle has its vertex on the limit, Lv {format_latitude(limit)}, which makes a right angle there."
    )
    for name, lat, circle, which, course in (
        ("L1", composite.first.start_lat, composite.first, "initial", initial_course),
        ("L2", composite.last.end_lat, composite.last, "final", final_course),
    ):
        dlon = short_way(circle.start_lon, circle.end_lon)
        yield f"cos d.long = tan {name} / tan Lv = {_tan(lat):.5f} / {_tan(limit):.5f}, so {format_dlon(dlon)}"
        yield f"cos D = sin {name} / sin Lv = {_sin(lat):.5f} / {_sin(limit):.5f}, so {circle.distance_nm:.1f} NM"
        yield (
            f"sin C = cos Lv / cos {name} = {_cos(limit):.5f} / {_cos(lat):.5f}, "
            f"so the {which} course is {format_course(course)}"
        )
    minutes = abs(parallel.dlon) * 60
    yield f"Along the parallel: d.long × cos Lv = {minutes:.1f} × {_cos(limit):.5f} = {parallel.distance_nm:.1f} NM"
    parts = " + ".join(f"{part.distance_nm:.1f}" for part in (composite.first, parallel, composite.last))
    yield f"In all: {parts} = {composite.distance_nm:.1f} NM"


def great_circle_working(circle: GreatCircle, limit_lat: float | None, meridians: Sequence[float]) -> list[str]:
    """Return the lines of the working. The books work on the sphere, whatever the Earth of the answer."""
    ends = (circle.start_lat, circle.start_lon, circle.end_lat, circle.end_lon)
    on_sphere = great_circle.between(*ends, earth="sphere")
    if math.isnan(on_sphere.initial_course) or 90 in (abs(circle.start_lat), abs(circle.end_lat)):
        return ["There is no spherical triangle to work: the ends coincide, or one is a pole."]
    composite = None
    if limit_lat is not None:
        composite = great_circle.composite(*ends, limit_lat, earth="sphere")

    if composite:
        lines = list(_composite_working(composite))
    else:
        lines = list(_distance_and_course(on_sphere))
        vertex = great_circle.vertex(*ends, earth="sphere")
        # Along the equator there is no vertex, and along a meridian it is the pole.
        if vertex is not None and abs(vertex.lat) <= 90 - 1e-9:
            lines += _vertex_and_meridians(on_sphere, vertex, meridians)
    if circle.earth != on_sphere.earth:
        lines.append(f"This working is on the sphere, so it differs a little from the answer on {circle.earth}.")
    return lines
