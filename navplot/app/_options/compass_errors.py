"""Variation, deviation and gyro error as a user gives them, and the compass that they make."""

import datetime
from dataclasses import replace
from typing import Annotated

from navplot import notation
from navplot._core.diagnostics import record_use, warn
from navplot._core.input_file import InputFile
from navplot._core.instants import today
from navplot.app._declaring import FileOrText, Option, Text, options
from navplot.app._late import compass, formats
from navplot.app._options.common import DATE, read
from navplot.app._options.times import day_of

GyroError = Annotated[
    Text,
    Option(
        "ERROR",
        "For directions by gyro, like 1.5E.",
        if_unused="no direction is by gyro; mark one like 045G or 045 pgc",
    ),
]
VariationDate = Annotated[Text, DATE._replace(if_unused="nothing here needs a date; --variation auto would")]
# Any of these says on which side an error lies.
_SIDE_MARKS = set("EW+-−")


def is_auto(variation: Text) -> bool:
    """Return whether a variation is to come from the model."""
    return str(variation).strip().lower() == "auto"


def read_error(flag: str, text: Text) -> float:
    """Return an error in degrees east, or 0 if it was not given. It warns of one that names no side."""
    error = read(flag, notation.parse_variation, text) or 0.0
    if error and _SIDE_MARKS.isdisjoint(str(text).upper()):
        warn(f"{flag} {text} has no E or W, and is read as {notation.format_variation(error)}")
    return error


def with_gyro(instrument: "compass.Compass | None", gyro_error: Text) -> "compass.Compass | None":
    """Return the compass with the error of --gyro-error added, if that was given."""
    if not gyro_error:
        return instrument
    return replace(instrument or compass.Compass(), gyro_error=read_error("--gyro-error", gyro_error))


@options
class CompassErrors:
    """The errors of a magnetic compass, and the date of the request."""

    variation: Annotated[Text, Option("ERROR", "Like 4W, or auto for a model of that place and date.")] = None
    deviation: Annotated[FileOrText, Option("ERROR|FILE", "Like 1.5E, or a deviation card.")] = None
    date: VariationDate = None

    def _deviation(self) -> "float | compass.DeviationCard":
        if isinstance(self.deviation, InputFile):
            return formats.read_deviation_card(self.deviation)
        return read_error("--deviation", self.deviation)

    def instrument(self, *, voyage_is_dated: bool = False, date_order: Text = None) -> "compass.Compass | None":
        """Return the compass that has these errors, or None if neither is given.

        An auto variation follows the voyage's own dates if it has any. Otherwise it is that of --date, or today's.
        """
        day = day_of(self.date, date_order)
        if self.variation is None and self.deviation is None:
            return None
        if self.variation is None:
            warn("there is a deviation but no --variation, which is taken as 0")
        deviation = self._deviation()
        if not is_auto(self.variation):
            return compass.Compass(read_error("--variation", self.variation), deviation)
        if voyage_is_dated:
            return compass.Compass("auto", deviation)
        return compass.Compass("auto", deviation, _variation_day(day))


def _variation_day(day: datetime.date | None) -> datetime.date:
    if day is None:
        warn(f"no date is given, so the variation is today's, {today()}; --date sets another")
        return today()
    record_use("--date")
    return day
