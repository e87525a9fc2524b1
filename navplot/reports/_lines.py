"""Where two rhumb lines cross, how far a position is off a leg, and points along one."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from navplot import lines, rhumb
from navplot.errors import NoAnswerError
from navplot.notation import format_distance, format_position
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned, labelled


def _with_direction(distance_nm: float, if_positive: str, if_negative: str) -> str:
    direction = if_negative if distance_nm < 0 else if_positive
    return f"{format_distance(abs(distance_nm))} {direction}"


def _with_earth(result: Record, rows: list[Record], text: Iterable[str]) -> Report:
    return report_of(result, rows, [*text, "", f"Earth {result['earth']}."])


def line_crossing_report(crossing: lines.Crossing) -> Report:
    """Return the report of one `crossing` of two rhumb lines, from `lines.crossing`."""
    pairs = [
        ("Crossing", format_position(crossing.lat, crossing.lon)),
        ("On the first line", _with_direction(crossing.distance_nm, "ahead", "astern")),
        ("On the second", _with_direction(crossing.other_distance_nm, "ahead", "astern")),
        ("Angle of cut", f"{crossing.angle:.1f}°"),
    ]
    return _with_earth(vars(crossing), [vars(crossing)], labelled(pairs))


def track_offset_report(leg: rhumb.Leg, offset: lines.TrackOffset) -> Report:
    """Return the report of one position's `offset` from a `leg`. If there is none, `NoAnswerError` says why."""
    if math.isnan(offset.cross_track_nm):
        raise NoAnswerError("the leg has no length, or it or the position is at a pole, so there is no perpendicular")
    pairs = [
        ("Cross-track", _with_direction(offset.cross_track_nm, "to starboard", "to port")),
        ("Along-track", _with_direction(offset.along_track_nm, "from the start", "short of the start")),
        ("To go", format_distance(leg.distance_nm - offset.along_track_nm)),
        ("Abeam of", format_position(offset.foot_lat, offset.foot_lon)),
    ]
    return _with_earth(vars(offset), [vars(offset)], labelled(pairs))


def leg_points_report(leg: rhumb.Leg, distances_nm: Sequence[float]) -> Report:
    """Return the positions at `distances_nm` along one `leg`. If one does not exist, `NoAnswerError` says why."""
    along_nm = np.asarray(distances_nm, float)
    lats, lons = lines.position_along(leg, along_nm)
    if np.isnan(lats).any():
        cause = "the line ends at the pole before" if leg.distance_nm else "a leg of no length has no point at"
        raise NoAnswerError(f"{cause} {format_distance(along_nm[np.isnan(lats)][0])}")
    points = [
        {"distance_nm": distance_nm, "lat": lat, "lon": lon}
        for distance_nm, lat, lon in zip(along_nm, lats, lons, strict=True)
    ]
    rows = [(f"{point['distance_nm']:.1f}", format_position(point["lat"], point["lon"])) for point in points]
    table = aligned(("NM", "Position"), rows, left=("Position",))
    return _with_earth({"earth": leg.earth, "points": points}, points, table)
