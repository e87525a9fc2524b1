"""Find the course to steer, or another part of the current triangle; or one heading through changing streams."""

import datetime
from typing import Annotated, NamedTuple

from navplot import current, notation, reports, rhumb
from navplot._core.diagnostics import no_effect
from navplot._core.instants import HOUR
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, options
from navplot.app._late import chart, compass, voyage
from navplot.app._options.charting import Geography
from navplot.app._options.common import (
    Depart,
    Drift,
    EarthName,
    Explain,
    Format,
    Leeway,
    PlotFile,
    Set,
    read,
    shows_working,
)
from navplot.app._options.compass_errors import CompassErrors, GyroError, is_auto, with_gyro
from navplot.app._options.positions import Position, position_of
from navplot.app._options.reading import Reading
from navplot.app._options.tides import Tides
from navplot.app._options.times import day_of
from navplot.app._steps.files import picture
from navplot.earth import Earth
from navplot.errors import InputError, NoAnswerError

_OF_ONE_TRIANGLE = ("--track", "--set", "--drift", "--heading", "--speed-made-good", "--distance", "--time")


@options
class Request:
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

    track: Annotated[Text, Option("COURSE", "The course over the ground, true.")] = None
    speed: Annotated[Text, Option("SPEED", "Through the water.")] = None
    set: Set = None
    drift: Drift = None
    heading: Annotated[Text, Option("COURSE", "As steered: true, or by compass if an error is given.")] = None
    speed_made_good: Annotated[Text, Option("SPEED", "Over the ground.")] = None
    start: Annotated[Text, Option("POS", "With --to, gives the track and the distance.", "--from")] = None
    to: Annotated[Text, Option("POS", "The destination.")] = None
    distance: Annotated[Text, Option("DISTANCE", "Over the ground.")] = None
    time: Annotated[Text, Option("DURATION", "With a distance, gives the speed made good.")] = None
    leeway: Leeway = None
    tides: Tides
    depart: Depart = None
    errors: CompassErrors
    gyro_error: GyroError = None
    explain: Explain = False
    earth: EarthName = "wgs84"
    plot: PlotFile = None
    format: Format = "text"
    geography: Geography
    reading: Reading


class _OverGround(NamedTuple):
    """What is given of the way over the ground. `earth` is that on which it was measured, if it was."""

    track: float | None
    distance_nm: float | None
    earth: Earth | None


def run(request: Request) -> Answer:
    """Return the crossing if streams are given, and otherwise each triangle that fits."""
    start = read("--from", position_of, request.start)
    end = read("--to", position_of, request.to)
    leeway = read("--leeway", notation.parse_leeway, request.leeway) or 0.0
    if request.tides.streams:
        return _through_streams(request, start, end, leeway)
    return _triangles(request, start, end, leeway)


def _through_streams(request: Request, start: Position | None, end: Position | None, leeway: float) -> Answer:
    """Answer with the one heading that sails a leg through a table of changing streams."""
    if not (start and end and request.speed and request.depart):
        raise InputError("--streams needs --from, --to, --speed and --depart")
    no_effect(*_OF_ONE_TRIANGLE, because="the streams settle it")
    no_effect("--gyro-error", "--explain", because="it is for one triangle, without --streams")
    reading = request.reading.at(*start)
    day = day_of(request.errors.date, reading.date_order)
    depart = read("--depart", lambda text: reading.when(text, day), request.depart)
    speed_kn = read("--speed", notation.parse_speed, request.speed)
    streams = request.tides.read_streams(reading, reading.day_on_these_clocks(depart))
    assert streams is not None
    crossing = voyage.steer_through(
        start, end, streams, depart=depart, speed_kn=speed_kn, leeway=leeway, earth=request.earth
    )

    sailing_day = depart.date() if isinstance(depart, datetime.datetime) else None
    instrument = request.errors.instrument(voyage_is_dated=sailing_day is not None, date_order=reading.date_order)
    headings = None
    if instrument:
        headings = instrument.convert(crossing.heading, position=start, date=sailing_day)
    files = picture(request.plot, lambda: chart.plot(crossing, timezone=reading.timezone, **request.geography.layers()))
    return Answer(crossing, reports.crossing_report(crossing, timezone=reading.timezone, headings=headings), files)


def _over_ground(request: Request, start: Position | None, end: Position | None) -> _OverGround:
    """Return the track and the distance to be made good: as they are given, or measured from `start` to `end`."""
    track = read("--track", notation.parse_course, request.track)
    distance_nm = read("--distance", notation.parse_long_distance, request.distance)
    if end is None:
        no_effect("--earth", because="there is no leg to measure without --from and --to")
        if not is_auto(request.errors.variation):
            no_effect("--from", because="it goes with --to, or with --variation auto")
        return _OverGround(track, distance_nm, None)
    if start is None or request.track or request.distance:
        raise InputError("--to needs --from, and takes the place of --track and --distance")
    leg = rhumb.between(*start, *end, earth=request.earth)
    if not leg.distance_nm:
        raise NoAnswerError("--from and --to are the same position, so there is no track")
    return _OverGround(leg.course, leg.distance_nm, leg.earth)


def _speed_made_good_kn(request: Request, distance_nm: float | None) -> float | None:
    """Return the speed over the ground that is given, or that covers the distance in the time."""
    speed_kn = read("--speed-made-good", notation.parse_speed, request.speed_made_good)
    duration = read("--time", notation.parse_duration, request.time)
    if duration is None:
        return speed_kn
    if distance_nm is None or request.speed_made_good or not duration:
        raise InputError("--time must be more than 0, needs a distance, and takes the place of --speed-made-good")
    return distance_nm / (duration / HOUR)


def _true_heading(request: Request, instrument: "compass.Compass | None", position: Position | None) -> float | None:
    if request.heading is None:
        no_effect("--gyro-error", because="there is no --heading by gyro")
        return None
    instrument = with_gyro(instrument, request.gyro_error)
    return read("--heading", lambda text: compass.true_course(text, instrument, position=position), request.heading)


def _sought(request: Request) -> str:
    """Return the part of the triangle that was not given, as `triangle_report` names it."""
    if not request.set:
        return "set"
    if request.heading:
        return "track"
    if request.speed:
        return "heading"
    return "water"


def _triangles(request: Request, start: Position | None, end: Position | None, leeway: float) -> Answer:
    """Answer with the parts of the current triangle that were not given."""
    no_effect("--depart", because="it goes with --streams")
    no_effect("--high-water", "--springs", because="there are no --streams")
    ground = _over_ground(request, start, end)
    speed_made_good_kn = _speed_made_good_kn(request, ground.distance_nm)
    instrument = request.errors.instrument()
    triangles = current.solve(
        heading=_true_heading(request, instrument, start),
        speed_kn=read("--speed", notation.parse_speed, request.speed),
        set=read("--set", notation.parse_course, request.set),
        drift_kn=read("--drift", notation.parse_speed, request.drift),
        track=ground.track,
        speed_made_good_kn=speed_made_good_kn,
        leeway=leeway,
    )
    report = reports.triangle_report(
        triangles,
        distance_nm=ground.distance_nm,
        compass=instrument,
        position=start,
        explain=_sought(request) if shows_working(request.explain, request.format) else None,
        earth=ground.earth,
    )
    return Answer(triangles, report, picture(request.plot, lambda: chart.triangle(triangles)))
