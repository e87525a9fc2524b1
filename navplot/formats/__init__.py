"""Navigators' files: routes and tracks, logs, deviation cards, and tables of questions.

A source is a path, "-" for standard input, bytes, or a binary stream. What a reader assumed or
skipped is reported as a `NavplotWarning`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from navplot.formats._io.options import ReadOptions
from navplot.formats._logs.log import read_deviation_card, read_log
from navplot.formats._logs.streams import read_streams
from navplot.formats._questions.streaming import TableSummary, solve_table
from navplot.formats._routes.reading import Contents, read_contents, read_route, read_routes
from navplot.formats._routes.writing import WRITTEN_FORMATS, format_for as format_for, write_route

if TYPE_CHECKING:
    from navplot.formats._logbooks.reading import only_logbook as only_logbook, read_logbook, read_logbooks
    from navplot.formats._logs.sights import body_and_limb as body_and_limb, read_sights
else:

    def __getattr__(name: str) -> Any:
        """The readers of logbooks and sights are loaded on first use, so that a route need not wait for them."""
        if name in ("only_logbook", "read_logbook", "read_logbooks"):
            return getattr(import_module("navplot.formats._logbooks.reading"), name)
        if name in ("body_and_limb", "read_sights"):
            return getattr(import_module("navplot.formats._logs.sights"), name)
        raise AttributeError(f"module 'navplot.formats' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "WRITTEN_FORMATS",
    "Contents",
    "ReadOptions",
    "TableSummary",
    "read_contents",
    "read_deviation_card",
    "read_log",
    "read_logbook",
    "read_logbooks",
    "read_route",
    "read_routes",
    "read_sights",
    "read_streams",
    "solve_table",
    "write_route",
]
