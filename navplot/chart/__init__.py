"""Charts, drawn with matplotlib. No display is needed, and no global setting is changed."""

from navplot.chart._chart import Chart
from navplot.chart._construction import construction
from navplot.chart._globe import globe
from navplot.chart._paper import PAPERS
from navplot.chart._plot import plot, sheet

__all__ = ["PAPERS", "Chart", "construction", "globe", "plot", "sheet"]
