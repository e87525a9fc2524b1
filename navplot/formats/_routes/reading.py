"""Reading a route file: all that it holds, or one of its routes."""

from dataclasses import dataclass

from navplot._core.messages import quote, warn
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.progress import Listener, reporting_to
from navplot.formats._io.source import Source, name_of, opened
from navplot.formats._io.tally import Tally
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.formats._routes.plausibility import make_plausible
from navplot.formats._routes.recognising import KNOWN, read_any
from navplot.voyage import Route


@dataclass(frozen=True)
class Contents:
    """What a file holds. `warnings` are those of reading it, and `passed_over` is what else its routes do not use."""

    format: str
    routes: tuple[Route, ...]
    warnings: tuple[str, ...]
    passed_over: tuple[str, ...]


def _listing(routes: list[RouteBuilder], but: RouteBuilder | None = None) -> str:
    names = [f"{number} {quote(route.name or 'unnamed')}" for number, route in enumerate(routes, 1) if route is not but]
    return ", ".join(names[:20]) + (f" and {len(names) - 20} more" if len(names) > 20 else "")


def _chosen(routes: list[RouteBuilder], wanted: str | int | None, file: str, tally: Tally) -> RouteBuilder:
    if wanted is None:
        # Of many ships, some were heard only once.
        first = next((found for found in routes if len(found) > 1 or not found.is_track), routes[0])
        if len(routes) > 1:
            which = "the first" if first is routes[0] else f"number {routes.index(first) + 1}"
            used = f"{file} holds {len(routes)} routes, and {which}, {quote(first.name or 'unnamed')}"
            tally.say(f"{used}, is used; --route chooses another: {_listing(routes, first)}")
        return first
    text = str(wanted).strip().casefold()
    named = [found for found in routes if isinstance(wanted, str) and found.name.casefold() == text]
    numbered = [found for number, found in enumerate(routes, 1) if str(number) == text]
    ships = [
        found for found in routes if text in found.name.casefold().removesuffix(")").rpartition(" (")[::2] and text
    ]
    if len(chosen := named or numbered or ships) != 1:
        cause = "several routes" if chosen else "no route"
        raise InputError(f"it has {cause} {quote(wanted)}; choose by number from {_listing(routes)}")
    return chosen[0]


def _read(source: Source, options: ReadOptions | None, listener: Listener, *wanted: str | int | None) -> Contents:
    options, tally, routes, unknown = options or ReadOptions(), Tally(), [], dict[str, None]()
    with opened(source) as stream, reporting_to(listener):
        format, found = read_any(stream, options, tally)
        if not found:
            causes = "; ".join(tally.messages() or tally.messages(quiet=True))
            raise InputError(f"it holds no positions{f' ({causes})' * bool(causes)}; navplot reads {KNOWN}")
        check_count(sum(map(len, found)))
        for points in [_chosen(found, wanted[0], name_of(source), tally)] if wanted else found:
            make_plausible(points, raw=options.raw)
            routes.append(points.build())
            tally.include(points.tally)
            unknown |= points.kept.carried | points.kept.lost if points.kept else {}
    notes = tally.messages(quiet=True) + [f"not used: {', '.join(unknown)}"] * bool(unknown)
    return Contents(format, tuple(routes), tuple(tally.messages()), tuple(notes))


def _warning(contents: Contents) -> tuple[Route, ...]:
    for message in contents.warnings:
        warn(message)
    return contents.routes


def read_contents(source: Source, options: ReadOptions | None = None, *, on_progress: Listener = None) -> Contents:
    """A file's format and routes, with an account of what was passed over in the place of warnings of it.

    `on_progress` hears the share of the file that has been read.
    """
    return _read(source, options, on_progress)


def read_routes(
    source: Source, options: ReadOptions | None = None, *, on_progress: Listener = None
) -> tuple[Route, ...]:
    """Every route and track in a file, of which there is at least one."""
    return _warning(_read(source, options, on_progress))


def read_route(
    source: Source, options: ReadOptions | None = None, *, route: str | int | None = None, on_progress: Listener = None
) -> Route:
    """One route of a file: by its name, its ship's name or MMSI, or its number from 1.

    By default it is the first, with a warning if there are more.

    >>> route = read_route(b"name,lat,lon\\nLizard,49 50N,5 12W\\nUshant,48 30N,5 30W")
    >>> [point.name for point in route]
    ['Lizard', 'Ushant']
    """
    return _warning(_read(source, options, on_progress, route))[0]
