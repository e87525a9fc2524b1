"""navplot steer"""

import datetime
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

from navplot import current, notation, rhumb
from navplot._core.ledger import heed, no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, position_of, true_course
from navplot.cli._declaring import Text, option
from navplot.cli._groups import CompassErrors, Geography, Reading, Tides, with_gyro
from navplot.cli._options import read
from navplot.cli._results import draw, explains, report, show
from navplot.errors import InputError, NoAnswerError
from navplot.reports import crossing_report, knots, labelled, triangle_working

if TYPE_CHECKING:
    from navplot.voyage import TidalCrossing


def _text(solutions: list[dict[str, Any]]) -> Iterator[str]:
    for number, found in enumerate(solutions, 1):
        if len(solutions) > 1:
            yield from [""] * (number > 1) + [f"Answer {number} of {len(solutions)}"]
        course = {key: notation.format_course(found[key]) for key in ("heading", "set", "track")}
        others = [
            f"{notation.format_course(found[f'{north}_heading'])} {north}"
            for north in ("magnetic", "compass")
            if f"{north}_heading" in found
        ]
        duration = found.get("duration_h") and notation.format_duration(datetime.timedelta(hours=found["duration_h"]))
        yield from labelled(
            [
                ("Heading", ", ".join([course["heading"] + " true", *others])),
                ("Speed", knots(found["speed_kn"])),
                (
                    "Leeway",
                    f"{abs(found['leeway']):g}° to {'port' if found['leeway'] < 0 else 'starboard'}"
                    * bool(found["leeway"]),
                ),
                ("Set", course["set"]),
                ("Drift", knots(found["drift_kn"])),
                ("Track", course["track"]),
                ("Speed made good", knots(found["speed_made_good_kn"])),
                ("Distance", notation.format_distance(found["distance_nm"]) if "distance_nm" in found else ""),
                ("Time", duration or ""),
            ]
        )
        yield from ["", *found["working"].splitlines()] if "working" in found else ()


def _crossing(
    origin: Any,
    end: Any,
    leaves: datetime.datetime | datetime.time,
    tides: Tides,
    reading: Reading,
    given: dict[str, Any],
) -> "TidalCrossing":
    from navplot.voyage import steer_through

    day = notation.in_zone(leaves, reading.timezone).date() if isinstance(leaves, datetime.datetime) else None
    streams = tides.read(reading, day)
    assert streams
    return steer_through(origin, end, streams, depart=leaves, **given)


def steer(
    *,
    track: Annotated[Text, option("--track", "COURSE", "The course over the ground, true.")] = None,
    speed: Annotated[Text, option("--speed", "SPEED", "Through the water.")] = None,
    set_: shared.Set = None,
    drift: shared.Drift = None,
    heading: Annotated[
        Text, option("--heading", "COURSE", "As steered: true, or by compass if an error is given.")
    ] = None,
    made_good: Annotated[Text, option("--speed-made-good", "SPEED", "Over the ground.")] = None,
    start: Annotated[Text, option("--from", "POS", "With --to, gives the track and the distance.")] = None,
    to: Annotated[Text, option("--to", "POS", "The destination.")] = None,
    distance: Annotated[Text, option("--distance", "DISTANCE", "Over the ground.")] = None,
    time: Annotated[Text, option("--time", "DURATION", "With a distance, gives the speed made good.")] = None,
    leeway: shared.Leeway = None,
    tides: Tides,
    depart: shared.Depart = None,
    errors: CompassErrors,
    gyro_error: shared.GyroError = None,
    explain: shared.Explain = False,
    earth: shared.EarthName = "wgs84",
    plot: shared.PlotFile = None,
    format: shared.Format = "text",
    geography: Geography,
    reading: Reading,
) -> None:
    """Solve the current triangle, whichever part is missing.

    \b
    The heading for a track:
      navplot steer --track 095 --speed 12 --set 170 --drift 2.5
    The track made good:
      navplot steer --heading 080 --speed 10 --set 140 --drift 2
    Heading and speed to arrive on time:
      navplot steer --track 265 --distance 30 --time 2h --set 185 --drift 3
    The current:
      navplot steer --heading 080 --speed 10 --track 089 --speed-made-good 11.1
    One heading through changing streams:
      navplot steer --from Needles --to Cherbourg --speed 5 --depart 0600 --streams tides.csv
    """
    origin, end = read("--from", position_of, start), read("--to", position_of, to)
    leeway_degrees = read("--leeway", notation.parse_leeway, leeway) or 0.0
    if tides.streams:
        if not (origin and end and speed and depart):
            raise InputError("--streams needs --from, --to, --speed and --depart")
        no_effect("--track --set --drift --heading --speed-made-good --distance --time", "the streams settle it")
        no_effect("--gyro-error --explain", "it is for one triangle, without --streams")
        reading, day = reading.at(*origin), day_of(errors.date, reading.date_order)
        leaves = read("--depart", lambda text: reading.when(text, day), depart)
        given = {"speed_kn": read("--speed", notation.parse_speed, speed), "leeway": leeway_degrees, "earth": earth}
        refuse_overwriting(plot or "", [tides.streams, errors.deviation])
        crossing = _crossing(origin, end, leaves, tides, reading, given)
        compass = errors.compass(dated=isinstance(leaves, datetime.datetime), date_order=reading.date_order)
        day = leaves.date() if isinstance(leaves, datetime.datetime) else None
        by_compass = compass.convert(crossing.heading, position=origin, date=day) if compass else None
        draw(plot, lambda chart: chart.plot(crossing, timezone=reading.timezone, **geography.layers()))
        show(crossing_report(crossing, timezone=reading.timezone, headings=by_compass), format)
        return
    no_effect("--depart", "it goes with --streams")
    course, distance_nm = (
        read("--track", notation.parse_course, track),
        read("--distance", notation.parse_long_distance, distance),
    )
    result: dict[str, Any] = {}
    if end:
        if not origin or track or distance:
            raise InputError("--to needs --from, and takes the place of --track and --distance")
        leg = rhumb.between(*origin, *end, earth=earth)
        if not leg.distance_nm:
            raise NoAnswerError("--from and --to are the same position, so there is no track")
        course, distance_nm, result = leg.course, leg.distance_nm, {"earth": leg.earth}
    else:
        no_effect("--earth", "there is no leg to measure without --from and --to")
        no_effect("--from", "it goes with --to, or with --variation auto")
        heed("--from", when=errors.is_auto)
    over_ground = read("--speed-made-good", notation.parse_speed, made_good)
    if (duration := read("--time", notation.parse_duration, time)) is not None:
        if distance_nm is None or made_good or not duration:
            raise InputError("--time must be more than 0, needs a distance, and takes the place of --speed-made-good")
        over_ground = distance_nm / (duration / datetime.timedelta(hours=1))

    compass = errors.compass()
    no_effect("--gyro-error", "there is no --heading by gyro")
    steered = read(
        "--heading", lambda text: true_course(text, with_gyro(compass, gyro_error), "compass", origin), heading
    )
    triangles = current.solve(
        heading=steered,
        speed_kn=read("--speed", notation.parse_speed, speed),
        set=read("--set", notation.parse_course, set_),
        drift_kn=read("--drift", notation.parse_speed, drift),
        track=course,
        speed_made_good_kn=over_ground,
        leeway=leeway_degrees,
    )

    draw(plot, lambda chart: chart.triangle(triangles))
    solutions = [dict(vars(triangle)) for triangle in triangles]
    for found in solutions:
        if compass and not math.isnan(found["heading"]):
            headings = compass.convert(found["heading"], position=origin)
            found |= {"magnetic_heading": headings.magnetic, "compass_heading": headings.compass}
        if distance_nm is not None:
            way = found["speed_made_good_kn"]
            found |= {"distance_nm": distance_nm, "duration_h": distance_nm / way if distance_nm < 1e7 * way else None}
    if explains(explain, format):
        sought = "set" if not set_ else "track" if heading else "heading" if speed else "water"
        for found, triangle in zip(solutions, triangles, strict=True):
            found["working"] = triangle_working(triangle, sought)
    report(format, result | solutions[0] | {"solutions": solutions}, solutions, _text(solutions))
