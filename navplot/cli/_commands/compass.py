"""navplot compass"""

from typing import Annotated

import typer

from navplot import notation
from navplot.cli import _options as shared
from navplot.cli._arguments import compass_of, variation_day
from navplot.cli._options import Text, option, read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import labelled


def compass(
    course: Annotated[str, typer.Argument(metavar="COURSE", help="With its north: 215T, 222M or 223.5C.")],
    variation: shared.Variation = None,
    deviation: shared.Deviation = None,
    position: Annotated[Text, option("--position", "POS", "The place, for --variation auto.")] = None,
    date: shared.Date = None,
    format: shared.Format = "text",
) -> None:
    """Turn a true, magnetic or compass course into the other two.

    \b
    Examples:
      navplot compass 215T --variation 7W --deviation 1.5W
      navplot compass 090C --variation auto --position "50 00N 5 00W" --date 2026-06-01
    """
    degrees, north = notation.parse_heading(course)
    instrument = compass_of(variation or ("auto" if position else None), deviation)
    if north is None:
        raise InputError(f"say which north {course.strip()} counts from: add T (true), M (magnetic) or C (compass)")
    if instrument is None:
        raise InputError("give --variation, or a --position to look it up for")
    day = variation_day(date, instrument)
    found = vars(
        instrument.convert(degrees, north, position=read("--position", notation.parse_position, position), date=day)
    )
    errors = ("variation", "deviation")
    text = labelled(
        (name.capitalize(), notation.format_variation(value) if name in errors else notation.format_course(value))
        for name, value in found.items()
    )
    report(format, found, [found], text)
