"""Old logbooks: reworking the navigator's reckoning, and finding where a transcription has slipped.

`navplot.formats.read_logbook` reads one from a file.
"""

from navplot.logbooks._days import Day, Reworking
from navplot.logbooks._entries import Entry, Interpretation, Logbook, Run
from navplot.logbooks._reworking import rework
from navplot.logbooks._runs import compare_runs as compare_runs

__all__ = ["Day", "Entry", "Interpretation", "Logbook", "Reworking", "Run", "rework"]
