"""Convert a direction between the norths, or find a compass's error from a known bearing."""

import datetime
from dataclasses import replace
from typing import Annotated

from navplot import notation, reports
from navplot._core.diagnostics import no_effect, record_use
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, argument, options, switch
from navplot.app._late import compass, sky
from navplot.app._options.common import Format, read
from navplot.app._options.compass_errors import CompassErrors, GyroError, is_auto, read_error
from navplot.app._options.positions import Position, position_of
from navplot.app._options.times import Clocks, day_of
from navplot.errors import InputError

_DEGREES_PER_HOUR = 15


@options
class KnownBearing:
    """Where the true bearing comes from, against which a compass is checked."""

    true: Annotated[Text, Option("COURSE", "The true bearing, as of a transit; finds the error.")] = None
    body: Annotated[Text, Option("NAME", "Finds the error from this body's true bearing.")] = None
    time: Annotated[Text, Option("TIME", "When the body's bearing was taken.")] = None
    amplitude: Annotated[bool, switch("It was taken at rising or setting, on --date.")] = False
    visible_horizon: Annotated[bool, switch("With its centre on the visible horizon.")] = False

    @property
    def any_given(self) -> bool:
        return any((self.true, self.body, self.time, self.amplitude, self.visible_horizon))


@options
class Request:
    """Convert between true, magnetic and compass; or find a compass's error.

    \b
    Converting:
      navplot compass 215T --variation 7W --deviation 1.5W
      navplot compass 090C --variation auto --position "50 00N 5 00W" --date 2026-06-01
    The error, by a transit, an azimuth and an amplitude:
      navplot compass 223.5C --true 215 --variation 7W
      navplot compass 096G --body Sun --time 2026-06-01T08:00:30 --position "50 00N 5 00W"
      navplot compass 057C --amplitude --date 2026-06-01 --position "50 00N 5 00W"
    """

    course: Annotated[str, argument("COURSE", "With its north: 215T, 222M, 223.5C or 214G (gyro).")]
    errors: CompassErrors
    gyro_error: GyroError = None
    position: Annotated[Text, Option("POS", "The place, for --variation auto or a body.")] = None
    known: KnownBearing
    format: Format = "text"
    clocks: Clocks


def run(request: Request) -> Answer:
    """Return the compass's error if a true bearing can be had, and otherwise the direction from each north."""
    degrees, north = notation.parse_heading(request.course)
    position = read("--position", position_of, request.position)
    errors = request.errors
    if not errors.variation:  # A position alone asks for the model's variation.
        errors = replace(errors, variation="auto" if position and north != "gyro" else None)
    takes_a_body = request.known.any_given and not request.known.true
    if not is_auto(errors.variation) and not takes_a_body:
        no_effect("--position", because="the variation is given")

    result: compass.CompassCheck | compass.Directions
    if request.known.any_given:
        true, day = _true_bearing(request, degrees, position)
        result = _checked(degrees, north, true, errors, position, day)
    else:
        result = _converted(request, degrees, north, errors, position)
    return Answer(result, reports.compass_report(result))


def _converted(
    request: Request, degrees: float, north: str | None, errors: CompassErrors, position: Position | None
) -> "compass.Directions":
    """Return a direction from every north that the errors lead to. It is given in `degrees` from that `north`."""
    if north is None or north == "relative":
        raise InputError(
            f"say which north {request.course.strip()} counts from: add T (true), M (magnetic) or C (compass)"
        )
    gyro_error = None
    if request.gyro_error:
        record_use("--gyro-error")
        gyro_error = read_error("--gyro-error", request.gyro_error)
    instrument = errors.instrument(date_order=request.clocks.date_order)
    is_between_true_and_gyro = north == "gyro" or (north == "true" and gyro_error is not None)
    if instrument is None and not is_between_true_and_gyro:
        raise InputError("give --variation, or a --position to look it up for")
    return compass.directions(degrees, north, compass=instrument, gyro_error=gyro_error, position=position)


def _true_bearing(request: Request, observed: float, position: Position | None) -> tuple[float, datetime.date | None]:
    """Return the true bearing of what was observed, and the day on which that was."""
    known = request.known
    day = day_of(request.errors.date, request.clocks.date_order)
    if known.true:
        no_effect("--body", "--time", "--amplitude", "--visible-horizon", because="--true gives the bearing")
        return read("--true", notation.parse_course, known.true), day

    clocks = request.clocks.at(*position) if position else request.clocks
    body = known.body or "Sun"
    moment = clocks.read_moment("--time", known.time, day)
    if position and moment and not known.amplitude:
        no_effect("--visible-horizon", because="it goes with --amplitude")
        return sky.azimuth(body, moment, *position), moment.date()

    if position and moment:  # An amplitude goes by the ship's own date, not by Greenwich's.
        day = (moment + datetime.timedelta(hours=position[1] / _DEGREES_PER_HOUR)).date()
    else:
        record_use("--date")
    if not (position and known.amplitude and day):
        raise InputError("a body's bearing needs --position, and --time or else --amplitude with --date")
    event = "setting" if observed > 180 else "rising"
    horizon = "visible" if known.visible_horizon else "celestial"
    return sky.amplitude_bearing(body, day, *position, event=event, horizon=horizon), day


def _checked(
    observed: float,
    north: str | None,
    true: float,
    errors: CompassErrors,
    position: Position | None,
    day: datetime.date | None,
) -> "compass.CompassCheck":
    """Return the error of the compass or the gyro, which showed a bearing as `observed` that is really `true`."""
    no_effect("--deviation", "--gyro-error", because="the error is what is being found")
    if north == "gyro":
        no_effect("--variation", because="a gyro has none")
        return compass.check_gyro(true, observed)
    if north in ("true", "relative"):
        raise InputError("give the bearing as the compass showed it: like 250C, or 250G by gyro")
    instrument = replace(errors, deviation=None).instrument(voyage_is_dated=day is not None)
    if instrument is None:
        return compass.check(true, observed)
    if is_auto(errors.variation):
        record_use("--date")
    variation = instrument.convert(true, position=position, date=day).variation
    return compass.check(true, observed, variation=variation)
