"""Charts, drawn with matplotlib. No display is needed, and no global setting is changed."""

from navplot.chart._figures.booklet import write_booklet as write_booklet
from navplot.chart._figures.construction import construction
from navplot.chart._figures.diagram import triangle
from navplot.chart._figures.fix import fix
from navplot.chart._figures.globe import globe
from navplot.chart._figures.voyage import plot, sheet
from navplot.chart._scene.chart import Chart, picture_format as picture_format
from navplot.chart._scene.pages import PageTable as PageTable
from navplot.chart._scene.papers import PAPERS

__all__ = ["PAPERS", "Chart", "construction", "fix", "globe", "plot", "sheet", "triangle"]
