"""A plan or a reckoning as text, rows and JSON, just as the command line prints it."""

from navplot.reports._almanac import almanac_page, almanac_report, day_report
from navplot.reports._contents import contents_report
from navplot.reports._great_circle import great_circle_report
from navplot.reports._logbook import logbook_report
from navplot.reports._plan import plan_report
from navplot.reports._printed import write_plan
from navplot.reports._reckoning import reckoning_report
from navplot.reports._report import Report, chosen_format as chosen_format
from navplot.reports._sights import sights_report
from navplot.reports._text import aligned as aligned, knots as knots, labelled as labelled
from navplot.reports._timing import crossing_report, timing_report
from navplot.reports._workings import fix_working as fix_working, traverse_report, triangle_working as triangle_working

__all__ = [
    "Report",
    "almanac_page",
    "almanac_report",
    "contents_report",
    "crossing_report",
    "day_report",
    "great_circle_report",
    "logbook_report",
    "plan_report",
    "reckoning_report",
    "sights_report",
    "timing_report",
    "traverse_report",
    "write_plan",
]
