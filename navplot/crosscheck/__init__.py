"""navplot's results beside those of pyproj, which shares no code with it."""

from navplot.crosscheck._projections import check_projections
from navplot.crosscheck._report import Check, Report
from navplot.crosscheck._rhumb import check_leg, check_rhumb_lines

__all__ = ["Check", "Report", "check_leg", "check_projections", "check_rhumb_lines"]
