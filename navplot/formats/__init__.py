"""Navigators' files: routes and tracks, sea charts, logs, deviation cards, and tables of questions.

A source is a path, "-" for standard input, bytes, or a binary stream. What a reader assumed or
skipped is reported as a `NavplotWarning`.
"""

from typing import TYPE_CHECKING

from navplot._core.lazy import lazy_names
from navplot.formats._files.areas import read_areas
from navplot.formats._files.names import read_place_names as read_place_names
from navplot.formats._files.reading import Contents, read_area as read_area, read_contents, read_route, read_routes
from navplot.formats._files.recognising import title_of as title_of
from navplot.formats._files.writing import WRITTEN_FORMATS, format_for as format_for, write_route
from navplot.formats._io.options import ReadOptions
from navplot.formats._logs.log import read_deviation_card, read_log
from navplot.formats._logs.streams import read_streams
from navplot.formats._questions.streaming import TableSummary, solve_table
from navplot.formats._routes.builder import Ring as Ring

if TYPE_CHECKING:
    from navplot.formats._charts.finding import holds_charts as holds_charts, read_charts, seamarks_in as seamarks_in
    from navplot.formats._logbooks.reading import only_logbook as only_logbook, read_logbook, read_logbooks
    from navplot.formats._logs.sights import body_and_limb as body_and_limb, read_sights
else:
    # The readers of charts, logbooks and sights are loaded on first use, so that a route need not wait for them.
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "_charts.finding": ["holds_charts", "read_charts", "seamarks_in"],
            "_logbooks.reading": ["only_logbook", "read_logbook", "read_logbooks"],
            "_logs.sights": ["body_and_limb", "read_sights"],
        },
    )


__all__ = [
    "WRITTEN_FORMATS",
    "Contents",
    "ReadOptions",
    "TableSummary",
    "read_areas",
    "read_charts",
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
