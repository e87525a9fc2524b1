"""navplot fix"""

import datetime
import math
from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np

from navplot import current, lines, notation, rhumb
from navplot._core.limits import MOST_TABLE_ROWS
from navplot.cli import _options as shared
from navplot.cli._arguments import compass_of, variation_day
from navplot.cli._options import Text, Texts, option, read
from navplot.cli._results import report
from navplot.errors import InputError, NoAnswerError
from navplot.reports import aligned, labelled

Place = tuple[float, float]
Result = tuple[dict[str, Any], list[dict[str, Any]], Iterable[str]]


def _all(name: str, parse: Any, texts: Texts) -> list[Any]:
    return [read(name, parse, text) for text in texts or []]


def _signed(distance_nm: float, words: tuple[str, str]) -> str:
    return f"{notation.format_distance(abs(distance_nm))} {words[distance_nm < 0]}"


def _runs(
    count: int, course: list[float], run: Texts, speed: Text, time: Texts, stream: tuple[Text, Text]
) -> tuple[float, list[float]]:
    """The course made good, and the miles between each bearing and the next."""
    runs, speed_kn = _all("--run", notation.parse_distance, run), read("--speed", notation.parse_speed, speed)
    if not (course or runs or speed or time or any(stream)):
        return 0.0, [0.0] * (count - 1)
    if (
        len(course) != 1
        or len(runs or time or []) != count - 1
        or bool(runs) == bool(speed and time)
        or (runs and any(stream))
    ):
        raise InputError(
            "a running fix needs one --course and, between each bearing and the next, a --run; "
            "or --speed and a --time, which may go with --set and --drift"
        )
    if speed_kn is None or runs:
        return course[0], runs
    set_, drift_kn = read("--set", notation.parse_course, stream[0]), read("--drift", notation.parse_speed, stream[1])
    (way,) = current.solve(
        heading=course[0], speed_kn=speed_kn, set=set_ if any(stream) else 0, drift_kn=drift_kn if any(stream) else 0
    )
    hours = [duration / datetime.timedelta(hours=1) for duration in _all("--time", notation.parse_duration, time)]
    return float(np.nan_to_num(way.track)), [way.speed_made_good_kn * taken for taken in hours]


def _by_bearings(marks: list[Place], bearings: list[float], course: float, runs: list[float], earth: str) -> Result:
    from navplot import voyage

    taken = zip(marks, bearings, strict=True)
    found = voyage.fix(
        (voyage.Bearing(*mark, bearing, course, sum(runs[at:])) for at, (mark, bearing) in enumerate(taken)),
        earth=earth,
    )
    error = "" if found.error_nm is None else notation.format_distance(found.error_nm)
    place = notation.format_position(found.lat, found.lon, decimals=2)
    rows = [
        (
            notation.format_position(*mark),
            notation.format_course(bearing),
            f"{range_nm:.2f}",
            f"{off:.2f}" * bool(error),
        )
        for mark, bearing, range_nm, off in zip(marks, bearings, found.ranges_nm, found.residuals_nm, strict=True)
    ]
    text = [
        *labelled(
            [("Running fix" if any(runs) else "Fix", place), ("Error", error), ("Angle of cut", f"{found.angle:.1f}°")]
        ),
        "",
        *aligned(("Mark", "Bearing", "Range NM", "Off line NM"), rows, ("Mark",)),
    ]
    return vars(found), [{key: vars(found)[key] for key in ("lat", "lon", "error_nm", "angle")}], text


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
    mark: Annotated[Texts, option("--mark", "POS", "A known mark; one for each bearing, or one for all.")] = None,
    bearing: Annotated[Texts, option("--bearing", "COURSE", "From the ship to the mark, in the order taken.")] = None,
    course: Annotated[Texts, option("--course", "COURSE", "True: of a running fix, or of each crossing line.")] = None,
    run: Annotated[Texts, option("--run", "DISTANCE", "Made good between one bearing and the next.")] = None,
    speed: Annotated[Text, option("--speed", "SPEED", "With --time, in place of --run.")] = None,
    time: Annotated[Texts, option("--time", "DURATION", "Between one bearing and the next.")] = None,
    set_: shared.Set = None,
    drift: shared.Drift = None,
    variation: Annotated[Text, option("--variation", "ERROR", "Makes the bearings magnetic: like 4W, or auto.")] = None,
    date: shared.Date = None,
    start: Annotated[Texts, option("--from", "POS", "The start of a leg, or a point of each crossing line.")] = None,
    to: Annotated[Text, option("--to", "POS", "The end of the leg.")] = None,
    position: Annotated[Text, option("--position", "POS", "Find how far off the leg and along it this is.")] = None,
    along: Annotated[Texts, option("--along", "DISTANCE", "Find the point this far along the leg.")] = None,
    points: Annotated[int | None, option("--points", "N", "Find so many evenly spaced points, ends included.")] = None,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Find a fix, a crossing, or a place on or off a leg.

    \b
    A fix, and a running fix:
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 320 --mark "50 13.3N 3 38.5W" --bearing 065
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 315 --bearing 020 --course 260 --run 6
    Where two rhumb lines cross:
      navplot fix --from 10N,56W --course 035 --from 0N,10W --course 310
    Cross-track distance, and points along a leg:
      navplot fix --from 50N,5W --to 48N,10W --position "49 10N 7 30W"
      navplot fix --from 50N,5W --to 48N,10W --points 5
    """
    starts, courses = _all("--from", notation.parse_position, start), _all("--course", notation.parse_course, course)
    on_leg = [bool(position), bool(along or points is not None)]
    of_bearings = any((mark, bearing, run, speed, time, set_, drift, variation))
    if of_bearings and not (starts or to or any(on_leg)):
        marks, taken = _all("--mark", notation.parse_position, mark), _all("--bearing", notation.parse_heading, bearing)
        if len(taken) < 2 or len(marks) not in (1, len(taken)):
            raise InputError(
                f"there are {len(marks)} marks and {len(taken)} bearings; give two or more, each with its mark"
            )
        marks, compass, bearings = marks * (len(taken) // len(marks)), compass_of(variation, None), []
        for place, (degrees, north) in zip(marks, taken, strict=True):
            if compass:
                day = variation_day(date, compass)
                degrees = compass.convert(degrees, north or "magnetic", position=place, date=day).true
            elif north not in (None, "true"):
                raise InputError(f"--bearing is a {north} one; give --variation")
            bearings.append(degrees)
        result = _by_bearings(marks, bearings, *_runs(len(taken), courses, run, speed, time, (set_, drift)), earth)
    elif len(starts) == len(courses) == 2 and not (of_bearings or to or any(on_leg)):
        result = _crossing(starts, courses, earth)
    elif len(starts) == 1 and to and sum(on_leg) == 1 and not (of_bearings or courses):
        (lat, lon), end = starts[0], read("--to", notation.parse_position, to)
        leg = rhumb.between(lat, lon, *end, earth=earth)
        if position:
            result = _offset(leg, read("--position", notation.parse_position, position))
        else:
            result = _points(leg, _all("--along", notation.parse_distance, along), points)
    else:
        raise InputError(
            "give marks and bearings; or --from and --course twice; or --from and --to with --position, "
            "--along or --points. See navplot fix --help"
        )
    report(format, result[0], result[1], [*result[2], "", f"Earth {result[0]['earth']}."])
