"""navplot fix"""

import math
from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np

from navplot import lines, notation, rhumb
from navplot._core.ledger import no_effect
from navplot._core.limits import MOST_TABLE_ROWS
from navplot.cli import _options as shared
from navplot.cli._arguments import position_of
from navplot.cli._declaring import Text, Texts, option
from navplot.cli._groups import Geography
from navplot.cli._marks import Marks
from navplot.cli._options import read, read_all
from navplot.cli._results import explains, report, show
from navplot.errors import InputError, NoAnswerError
from navplot.reports import aligned, labelled

Place = tuple[float, float]
Result = tuple[dict[str, Any], list[dict[str, Any]], Iterable[str]]


def _signed(distance_nm: float, words: tuple[str, str]) -> str:
    return f"{notation.format_distance(abs(distance_nm))} {words[distance_nm < 0]}"


def _crossing(starts: list[Place], courses: list[float], earth: str) -> Result:
    from navplot.voyage import warn_of_poor_cut

    found = lines.crossing(*starts[0], courses[0], *starts[1], courses[1], earth=earth)
    if math.isnan(found.lat):
        cause = "a line starts at a pole" if 90 in (abs(starts[0][0]), abs(starts[1][0])) else "the lines are parallel"
        raise NoAnswerError(f"no crossing: {cause}")
    warn_of_poor_cut(found.angle)
    pairs = [
        ("Crossing", notation.format_position(found.lat, found.lon)),
        ("On the first line", _signed(found.distance_nm, ("ahead", "astern"))),
        ("On the second", _signed(found.other_distance_nm, ("ahead", "astern"))),
        ("Angle of cut", f"{found.angle:.1f}°"),
    ]
    return vars(found), [vars(found)], labelled(pairs)


def _offset(leg: rhumb.Leg, position: Place) -> Result:
    found = lines.track_offset(leg, *position)
    if math.isnan(found.cross_track_nm):
        raise NoAnswerError("the leg has no length, or it or the position is at a pole, so there is no perpendicular")
    pairs = [
        ("Cross-track", _signed(found.cross_track_nm, ("to starboard", "to port"))),
        ("Along-track", _signed(found.along_track_nm, ("from the start", "short of the start"))),
        ("To go", notation.format_distance(leg.distance_nm - found.along_track_nm)),
        ("Abeam of", notation.format_position(found.foot_lat, found.foot_lon)),
    ]
    return vars(found), [vars(found)], labelled(pairs)


def _points(leg: rhumb.Leg, distances: list[float], count: int | None) -> Result:
    if count is not None and not 2 <= count <= MOST_TABLE_ROWS:
        raise InputError(f"--points is {count}; give 2 to {MOST_TABLE_ROWS:,}, counting both ends")
    along = np.concatenate([distances, np.linspace(0, leg.distance_nm, count or 0)])
    lat, lon = lines.position_along(leg, along)
    if np.isnan(lat).any():
        cause = "the line ends at the pole before" if leg.distance_nm else "a leg of no length has no point at"
        raise NoAnswerError(f"{cause} {notation.format_distance(along[np.isnan(lat)][0])}")
    points = [dict(zip(("distance_nm", "lat", "lon"), row, strict=True)) for row in zip(along, lat, lon, strict=True)]
    rows = ((f"{point['distance_nm']:.1f}", notation.format_position(point["lat"], point["lon"])) for point in points)
    return {"earth": leg.earth, "points": points}, points, aligned(("NM", "Position"), rows, ("Position",))


def fix(
    *,
    marks: Marks,
    course: Annotated[Texts, option("--course", "COURSE", "True: the ship's, or that of each crossing line.")] = None,
    start: Annotated[Texts, option("--from", "POS", "The start of a leg, or a point of each crossing line.")] = None,
    to: Annotated[Text, option("--to", "POS", "The end of the leg.")] = None,
    position: Annotated[
        Text, option("--position", "POS", "Find how far off the leg this is; or choose between two fixes.")
    ] = None,
    along: Annotated[Texts, option("--along", "DISTANCE", "Find the point this far along the leg.")] = None,
    points: Annotated[int | None, option("--points", "N", "Find so many evenly spaced points, ends included.")] = None,
    explain: shared.Explain = False,
    plot: shared.PlotFile = None,
    geography: Geography,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Find a fix, a distance off, a crossing, or a place on or off a leg.

    \b
    A fix, and a running fix:
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 320 --mark "50 13.3N 3 38.5W" --bearing 065
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 315 --bearing 020 --course 260 --run 6
    By range and bearing, and by two ranges:
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 320 --range 4.2 --plot fix.png
      navplot fix --mark "50 10.8N 4 15.9W" --range 6 --mark "50 18.0N 4 09.5W" --range 7
    The distance off and abeam, with no position:
      navplot fix --course 168 --speed 18 --bearing 144 --bearing 116 --time 9min
      navplot fix --bearing 045R --bearing 090R --run 3.4
    Where two rhumb lines cross:
      navplot fix --from 10N,56W --course 035 --from 0N,10W --course 310
    Cross-track distance, and points along a leg:
      navplot fix --from 50N,5W --to 48N,10W --position "49 10N 7 30W"
      navplot fix --from 50N,5W --to 48N,10W --points 5
    """
    starts, on_leg = read_all("--from", position_of, start), [bool(position), bool(along or points is not None)]
    if (of_bearings := marks.given) and not (starts or to or on_leg[1]):
        near = read("--position", position_of, position)
        show(marks.worked(course, near, earth, explains(explain, format), plot, geography), format)
        return
    no_effect("--explain --plot", "it is for bearings and ranges")
    if len(starts) == len(course or []) == 2 and not (of_bearings or to or any(on_leg)):
        result = _crossing(starts, read_all("--course", notation.parse_course, course), earth)
    elif len(starts) == 1 and to and sum(on_leg) == 1 and not (of_bearings or course):
        (lat, lon), end = starts[0], read("--to", position_of, to)
        leg = rhumb.between(lat, lon, *end, earth=earth)
        if position:
            result = _offset(leg, read("--position", position_of, position))
        else:
            result = _points(leg, read_all("--along", notation.parse_distance, along), points)
    else:
        raise InputError(
            "give marks and bearings; or --from and --course twice; or --from and --to with --position, "
            "--along or --points. See navplot fix --help"
        )
    report(format, result[0], result[1], [*result[2], "", f"Earth {result[0]['earth']}."])
