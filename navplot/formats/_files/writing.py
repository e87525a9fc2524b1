"""Choosing a writer, writing safely, and naming what the format cannot hold."""

from pathlib import Path

from navplot._core.diagnostics import warn
from navplot._core.messages import choose, first_few, quote
from navplot._core.text import printable
from navplot._core.writing import Target, file_name_of, writing_to
from navplot.compass import Compass
from navplot.errors import InputError
from navplot.formats._formats import FORMATS
from navplot.formats._io.xml_writer import storable
from navplot.formats._routes.format import WriteJob, Writer
from navplot.voyage import HasRoute, PassagePlan, Route, as_route, columns_of, plan

WRITERS = {writer.name: writer for format in FORMATS for writer in format.writers}
WRITTEN_FORMATS: tuple[str, ...] = tuple(WRITERS)
_ALIASES = {alias: writer.name for writer in WRITERS.values() for alias in writer.aliases}
# A file may have hundreds of unknown fields with long names, and the warning must stay readable.
_MOST_LOSSES_NAMED = 30
_LONGEST_NAME = 48


def format_for(target: Target | None, format: str | None) -> str:
    """Return the one of `WRITTEN_FORMATS` that is named, or else the one that the target's suffix names."""
    if format is not None:
        return choose(_ALIASES.get(format.lower(), format), WRITERS, "route format")
    name = None if target is None else file_name_of(target)
    suffix = Path(name or "").suffix[1:].lower()
    format = _ALIASES.get(suffix, suffix)
    if format not in WRITERS:
        suffixes = ", ".join(f".{name}" for name in WRITERS if name.isalpha())
        raise InputError(f"the name {quote(name or target)} does not tell the format; end it in one of {suffixes}")
    return format


def _warn_of_changes(route: Route, writer: Writer) -> None:
    """Warn of what the route has in a form that cannot be written as it is."""
    columns = columns_of(route)
    texts = (route.name, route.note, *columns.names.values(), *columns.notes.values())
    if writer.is_xml and any(storable(text) != text for text in texts):
        warn(f"{writer.name.upper()} cannot hold the control characters in a name or note, so they were replaced")
    if not columns.dated and columns.has("time_s"):
        warn("the log has no date, so its times cannot be written")


def write_route(
    route: Route | HasRoute, target: Target, *, format: str | None = None, compass: Compass | None = None
) -> None:
    """Write a `route`, a plan or a way by sea to a `target`, which is a path or a binary stream.

    `format` is one of `WRITTEN_FORMATS`; by default the one that the suffix names. A file is replaced only once the
    new one is complete. One warning names all that the format cannot hold. As CSV or xlsx a passage plan has its worked
    columns too, with the courses by a `compass`.
    """
    if not isinstance(route, Route | HasRoute):
        raise InputError(f"{quote(route)} is not a Route or a PassagePlan; make a Route of its positions")
    writer = WRITERS[format_for(target, format)]
    passage = route if isinstance(route, PassagePlan) else None
    route = as_route(route)
    if len(route) > 1 and columns_of(route).has("leave_s"):
        route = plan(route).route  # Every format can hold the stay that such a departure comes to.
    _warn_of_changes(route, writer)

    file_stem = Path(file_name_of(target) or "").stem
    with writing_to(target) as stream:
        misfits = writer.write(WriteJob(route, stream, file_stem, passage, compass))
    lost = [name[:_LONGEST_NAME] for name in dict.fromkeys([*writer.losses(route), *(misfits or ())]) if name]
    if lost:
        names = printable(first_few(lost, _MOST_LOSSES_NAMED))
        warn(f"{writer.title} has no place for these, which are left out: {names}")
