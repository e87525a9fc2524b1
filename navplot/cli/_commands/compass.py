"""navplot compass"""

from typing import Annotated

from navplot import notation
from navplot._core.ledger import no_effect
from navplot.cli import _options as shared
from navplot.cli._arguments import position_of
from navplot.cli._declaring import Text, argument, option
from navplot.cli._groups import CompassErrors
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import labelled

_ERRORS = ("variation", "deviation")


def compass(
    *,
    course: Annotated[str, argument("COURSE", "With its north: 215T, 222M or 223.5C.")],
    errors: CompassErrors,
    position: Annotated[Text, option("--position", "POS", "The place, for --variation auto.")] = None,
    format: shared.Format = "text",
) -> None:
    """Turn a true, magnetic or compass course into the other two.

    \b
    Examples:
      navplot compass 215T --variation 7W --deviation 1.5W
      navplot compass 090C --variation auto --position "50 00N 5 00W" --date 2026-06-01
    """
    degrees, north = notation.parse_heading(course)
    errors.variation = errors.variation or ("auto" if position else None)
    instrument = errors.compass()
    if not errors.is_auto:
        no_effect("--position", "the variation is given")
    if north is None:
        raise InputError(f"say which north {course.strip()} counts from: add T (true), M (magnetic) or C (compass)")
    if instrument is None:
        raise InputError("give --variation, or a --position to look it up for")
    found = vars(instrument.convert(degrees, north, position=read("--position", position_of, position)))
    text = labelled(
        (name.capitalize(), notation.format_variation(value) if name in _ERRORS else notation.format_course(value))
        for name, value in found.items()
    )
    report(format, found, [found], text)
