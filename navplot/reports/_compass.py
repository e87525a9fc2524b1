"""One direction by each instrument, or a compass's error."""

from navplot.compass import CompassCheck, Directions, Headings
from navplot.notation import format_course, format_variation
from navplot.reports._report import Report, report_of
from navplot.reports._text import labelled

# These fields are east or west. The others are directions.
_ERRORS = ("variation", "deviation", "error", "gyro_error")


def compass_report(result: Directions | Headings | CompassCheck) -> Report:
    """Return the report of a `result` of `navplot.compass`: of `directions`, of `Compass.convert`, or of a check."""
    known = {name: value for name, value in vars(result).items() if value is not None}
    pairs = []
    for name, degrees in known.items():
        text = format_variation(degrees) if name in _ERRORS else format_course(degrees)
        pairs.append((name.replace("_", " ").capitalize(), text))
    # A check always has the same keys. A conversion has only those of the instruments that it involved.
    record = dict(vars(result)) if isinstance(result, CompassCheck) else known
    return report_of(record, [record], labelled(pairs))
