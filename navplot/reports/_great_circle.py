"""A great circle or a composite track: its courses, its vertex, and where it cuts meridians."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import NamedTuple

from navplot import great_circle, rhumb
from navplot._core.angles import short_way
from navplot._core.diagnostics import warn
from navplot._core.messages import counted
from navplot.great_circle import Composite, GreatCircle, Vertex
from navplot.notation import format_course, format_distance, format_latitude, format_longitude, format_position
from navplot.reports._great_circle_working import composite_courses, great_circle_working
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned, labelled


class _Cut(NamedTuple):
    """Where the track cuts a meridian, with the course there and the run from the start. NaN if it does not."""

    lon: float
    lat: float
    course: float
    distance_nm: float


def _cut_of_composite(composite: Composite, lon: float) -> _Cut:
    """Return where a meridian cuts a composite track: on its first circle, its parallel or its last circle."""
    lat, course, along_nm = great_circle.at_meridian(composite.first, lon)
    if not math.isnan(lat):
        return _Cut(lon, lat, course, along_nm)
    parallel = composite.parallel
    if parallel.dlon:
        share = short_way(parallel.start_lon, lon) / parallel.dlon
        if 0 <= share <= 1:
            run_nm = composite.first.distance_nm + share * parallel.distance_nm
            return _Cut(lon, parallel.start_lat, parallel.course, run_nm)
    lat, course, along_nm = great_circle.at_meridian(composite.last, lon)
    return _Cut(lon, lat, course, along_nm + (composite.first.distance_nm + parallel.distance_nm))


def _cuts(circle: GreatCircle, composite: Composite | None, meridians: Sequence[float]) -> list[_Cut]:
    """Return the cuts in the order in which they are reached, with a warning of any meridian that is not."""
    if composite:
        cuts = [_cut_of_composite(composite, lon) for lon in meridians]
    else:
        cuts = [_Cut(lon, *great_circle.at_meridian(circle, lon)) for lon in meridians]
    missed = [cut.lon for cut in cuts if math.isnan(cut.lat)]
    if missed:
        warn(f"the leg does not cross {counted(format_longitude(missed[0]), len(missed))}")
    return sorted((cut for cut in cuts if not math.isnan(cut.lat)), key=lambda cut: cut.distance_nm)


def _cuts_table(cuts: Sequence[_Cut]) -> Iterator[str]:
    rows = [
        (format_longitude(cut.lon), format_latitude(cut.lat), format_course(cut.course), f"{cut.distance_nm:.1f}")
        for cut in cuts
    ]
    return aligned(("Meridian", "Latitude", "Course", "Run NM"), rows)


def _vertex_text(vertex: Vertex | None) -> str:
    """Return the vertex's position, and where it lies along the way; or "" if the circle has none."""
    if vertex is None:
        return ""
    if vertex.on_leg:
        where = "on the way"
    elif vertex.distance_nm < 0:
        where = "astern"
    else:
        where = "beyond the end"
    return f"{format_position(vertex.lat, vertex.lon)}, {abs(vertex.distance_nm):.1f} NM from the start, {where}"


def _limit_pairs(composite: Composite) -> list[tuple[str, str]]:
    parallel = composite.parallel
    joins = format_position(parallel.start_lat, parallel.start_lon)
    leaves = format_position(parallel.end_lat, parallel.end_lon)
    return [
        ("Joins the limit", f"{joins}, after {composite.first.distance_nm:.1f} NM"),
        ("Leaves it", f"{leaves}, after {parallel.distance_nm:.1f} NM more"),
    ]


def _track_record(circle: GreatCircle, composite: Composite | None, line: rhumb.Leg) -> Record:
    """Return the ends, courses and length of the track that is sailed, beside those of the rhumb line."""
    record = {field.name: getattr(circle, field.name) for field in fields(circle)}
    record.update(sailing="great-circle", rhumb_course=line.course, rhumb_distance_nm=line.distance_nm)
    if composite:
        record["initial_course"], record["final_course"] = composite_courses(composite)
        record.update(sailing="composite", distance_nm=composite.distance_nm)
    return record


def great_circle_report(
    circle: GreatCircle, *, meridians: Sequence[float] = (), limit_lat: float | None = None, explain: bool = False
) -> Report:
    """Return one great `circle` with its vertex, or with a `limit_lat` the composite track.

    It lists where the track cuts the `meridians`, and these are the rows of the CSV. `explain` adds the working.
    """
    ends = (circle.start_lat, circle.start_lon, circle.end_lat, circle.end_lon)
    vertex = great_circle.vertex(*ends, earth=circle.earth)
    line = rhumb.between(*ends, earth=circle.earth)
    composite = None
    if limit_lat is not None:
        composite = great_circle.composite(*ends, limit_lat, earth=circle.earth)
    cuts = _cuts(circle, composite, meridians)

    track = _track_record(circle, composite, line)
    result = {**track, "vertex": vertex and vars(vertex), "meridians": [cut._asdict() for cut in cuts]}
    pairs = [
        ("From", format_position(circle.start_lat, circle.start_lon)),
        ("To", format_position(circle.end_lat, circle.end_lon)),
        ("Initial course", format_course(track["initial_course"])),
        ("Final course", format_course(track["final_course"])),
        ("Distance", format_distance(track["distance_nm"])),
    ]
    if composite:
        result["composite"] = {
            "first_nm": composite.first.distance_nm,
            "parallel": composite.parallel.as_dict(),
            "last_nm": composite.last.distance_nm,
        }
        pairs += [*_limit_pairs(composite), ("Great circle", format_distance(circle.distance_nm))]
    else:
        pairs.append(("Vertex", _vertex_text(vertex)))
        if limit_lat is not None:
            pairs.append(("Limit", f"the great circle keeps within {format_latitude(limit_lat)}"))
    pairs.append(("Rhumb line", f"{format_course(line.course)}, {format_distance(line.distance_nm)}"))

    lines = [f"{track['sailing'].capitalize()} sailing. Earth {circle.earth}.", "", *labelled(pairs)]
    if cuts:
        lines += ["", *_cuts_table(cuts)]
    if explain:
        working = great_circle_working(circle, limit_lat, [cut.lon for cut in cuts])
        result["working"] = "\n".join(working)
        lines += ["", *working]
    return report_of(result, result["meridians"] or [track], lines)
