"""navplot compass"""

import datetime
from dataclasses import dataclass
from typing import Annotated, Any

from navplot import notation
from navplot._core.angles import short_way, wrap_course
from navplot._core.ledger import heed, no_effect
from navplot._core.messages import warn
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, position_of
from navplot.cli._declaring import Text, argument, flag, option
from navplot.cli._groups import Clocks, CompassErrors, compass_error
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import labelled

_ERRORS = ("variation", "deviation", "error", "gyro_error")
_GREATEST_GYRO_ERROR = 10
Position = tuple[float, float] | None


@dataclass(eq=False, repr=False)
class Reference:
    true: Annotated[Text, option("--true", "COURSE", "The true bearing, as of a transit; finds the error.")] = None
    body: Annotated[Text, option("--body", "NAME", "Finds the error from this body's true bearing.")] = None
    time: Annotated[Text, option("--time", "TIME", "When the body's bearing was taken.")] = None
    amplitude: Annotated[bool, flag("--amplitude", "It was taken at rising or setting, on --date.")] = False
    visible_horizon: Annotated[bool, flag("--visible-horizon", "With its centre on the visible horizon.")] = False

    def bearing(self, observed: float, place: Position, day: Any, clocks: Clocks) -> tuple[float, datetime.date | None]:
        """The true bearing, and its day."""
        if not self.amplitude:
            no_effect("--visible-horizon", "it goes with --amplitude")
        if self.true:
            no_effect("--body --time --amplitude --visible-horizon", "--true gives the bearing")
            return read("--true", notation.parse_course, self.true), day
        from navplot import sky

        clocks, body = clocks.at(*place) if place else clocks, self.body or "Sun"
        moment = clocks.moment("--time", self.time, day)
        if place and moment and not self.amplitude:
            return sky.azimuth(body, moment, *place), moment.date()
        if not (place and self.amplitude and (day or moment)):
            raise InputError("a body's bearing needs --position, and --time or else --amplitude with --date")
        heed("--date", when=not moment)
        day = (moment + datetime.timedelta(hours=place[1] / 15)).date() if moment else day
        event, horizon = ("rising", "setting")[observed > 180], ("celestial", "visible")[self.visible_horizon]
        return sky.amplitude_bearing(body, day, *place, event=event, horizon=horizon), day


def _checked(observed: float, north: Text, true: float, day: Any, errors: CompassErrors, place: Position) -> Any:
    from navplot.compass import check

    no_effect("--deviation --gyro-error", "the error is what is being found")
    if north == "gyro":
        no_effect("--variation", "a gyro has none")
        if abs(short_way(observed, true)) > _GREATEST_GYRO_ERROR:
            warn("a gyro is seldom so far out; check the bearing, the time and the object")
        return vars(check(true, observed))
    if north in ("true", "relative"):
        raise InputError("give the bearing as the compass showed it: like 250C, or 250G by gyro")
    errors.deviation = None
    variation = None
    if instrument := errors.compass(dated=day is not None):
        heed("--date", when=errors.is_auto)
        variation = instrument.convert(true, position=place, date=day).variation
    return vars(check(true, observed, variation=variation))


def compass(
    *,
    course: Annotated[str, argument("COURSE", "With its north: 215T, 222M, 223.5C or 214G (gyro).")],
    errors: CompassErrors,
    gyro_error: shared.GyroError = None,
    position: Annotated[Text, option("--position", "POS", "The place, for --variation auto or a body.")] = None,
    reference: Reference,
    format: shared.Format = "text",
    clocks: Clocks,
) -> None:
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
    (degrees, north), place = notation.parse_heading(course), read("--position", position_of, position)
    errors.variation = errors.variation or ("auto" if position and north != "gyro" else None)
    if not errors.is_auto and (reference.true or not any(vars(reference).values())):
        no_effect("--position", "the variation is given")
    if any(vars(reference).values()):
        true, day = reference.bearing(degrees, place, day_of(errors.date, clocks.date_order), clocks)
        found = _checked(degrees, north, true, day, errors, place)
    elif north is None or north == "relative":
        raise InputError(f"say which north {course.strip()} counts from: add T (true), M (magnetic) or C (compass)")
    else:
        found = {}
        if gyro_error or north == "gyro":
            from navplot.compass import from_gyro

            error = compass_error("--gyro-error", gyro_error)
            if north == "gyro":
                degrees, north = from_gyro(degrees, error if gyro_error else None), "true"
            found = {"true": degrees, "gyro_error": error}
        if instrument := errors.compass(date_order=clocks.date_order):
            found = vars(instrument.convert(degrees, north, position=place)) | {
                key: found[key] for key in list(found)[1:]
            }
        elif not found or north != "true":
            raise InputError("give --variation, or a --position to look it up for")
        found |= {"gyro": float(wrap_course(found["true"] - found["gyro_error"]))} if "gyro_error" in found else {}
    text = labelled(
        (
            name.replace("_", " ").capitalize(),
            (notation.format_variation if name in _ERRORS else notation.format_course)(value),
        )
        for name, value in found.items()
        if value is not None
    )
    report(format, found, [found], text)
