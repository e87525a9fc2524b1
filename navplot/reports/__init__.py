"""A plan or a reckoning as text, rows and JSON, just as the command line prints it."""

from navplot.reports._contents import contents_report
from navplot.reports._plan import plan_report
from navplot.reports._reckoning import reckoning_report
from navplot.reports._report import Report, chosen_format as chosen_format
from navplot.reports._text import aligned as aligned, knots as knots, labelled as labelled

__all__ = ["Report", "contents_report", "plan_report", "reckoning_report"]
