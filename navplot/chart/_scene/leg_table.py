"""The passage plan as a table under the chart. Sizes are in points."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.diagnostics import warn
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas, shortened, text_width
from navplot.notation import Zone, format_position
from navplot.voyage import GREAT_CIRCLE, PassagePlan, PlanRow, PlanTable

_Cells = dict[str, str]

_TEXT_SIZE = 7.0
_ROW_HEIGHT = 10.5
# Between two columns. Blocks side by side are twice as far apart.
_COLUMN_GAP = 11.0
_WIDEST_NAME = 95
_RULE_WIDTH = 0.4
# More rows would leave no room for the chart, and fewer in a block are not worth a header of their own.
_MOST_ROWS = 60
_LEAST_ROWS_IN_A_BLOCK = 5
_ALWAYS_SHOWN = ("Waypoint", "Position", "Course", "NM", "Run")
_SHOWN_IF_FILLED = ("Knots", "Time", "ETA", "Stay")
_SET_LEFT = ("Waypoint", "Position", "ETA")


def _cells(row: PlanRow, prime_lon: float) -> _Cells:
    """Return a row of the plan's table as it suits a chart, where there is less room."""
    cells = row.cells()
    cells["Waypoint"] = shortened(row.label, _TEXT_SIZE, _WIDEST_NAME)
    cells["Position"] = format_position(row.waypoint.lat, wrap_longitude(row.waypoint.lon - prime_lon))
    if row.leg and row.leg.sailing == GREAT_CIRCLE:
        cells["Course"] = f"GC {cells['True']}"
    # Without a departure, the time is that since the start.
    cells["Time"] = "" if cells["ETA"] else row.elapsed_text()
    return cells


class LegTable:
    """The rows of some plans, in as many blocks side by side as there is room for.

    Its longitudes count from the chart's prime meridian, as those of the border do.
    """

    def __init__(self, plans: Sequence[PassagePlan], timezone: Zone, prime_lon: float = 0.0) -> None:
        every_row = itertools.chain.from_iterable(PlanTable(plan, timezone=timezone) for plan in plans)
        self._rows = [_cells(row, prime_lon) for row in itertools.islice(every_row, _MOST_ROWS)]
        left_out = sum(len(plan.route) for plan in plans) - _MOST_ROWS
        if left_out > 0:
            warn(f"the leg table shows {_MOST_ROWS} waypoints and leaves out {left_out}; navplot plan prints them all")
            self._rows.append({"Waypoint": f"and {left_out} more"})
        filled = [heading for heading in _SHOWN_IF_FILLED if any(row.get(heading) for row in self._rows)]
        # By heading, each with the gap that follows it.
        self._widths = {heading: self._column_width(heading) + _COLUMN_GAP for heading in (*_ALWAYS_SHOWN, *filled)}
        self.width = sum(self._widths.values()) - _COLUMN_GAP

    def _column_width(self, heading: str) -> float:
        widest_cell = max(text_width(row.get(heading, ""), _TEXT_SIZE) for row in self._rows)
        return max(text_width(heading, _TEXT_SIZE, weight="bold"), widest_cell)

    @property
    def _block_pitch(self) -> float:
        """From the left edge of one block to that of the next."""
        return self.width + 2 * _COLUMN_GAP

    def _blocks(self, room: float) -> list[list[_Cells]]:
        that_fit = max(int((room + 2 * _COLUMN_GAP) // self._block_pitch), 1)
        count = min(that_fit, math.ceil(len(self._rows) / _LEAST_ROWS_IN_A_BLOCK))
        length = math.ceil(len(self._rows) / count)
        return [self._rows[first : first + length] for first in range(0, len(self._rows), length)]

    def height(self, room: float) -> float:
        """Return the table's height in a margin of that width: its rows, its header, and one row of air."""
        return (len(self._blocks(room)[0]) + 2) * _ROW_HEIGHT

    def draw(self, canvas: Canvas, middle: float, top: float, room: float) -> None:
        """Draw the table, centred on `middle` and hanging from `top`, which are in map units."""
        blocks = self._blocks(room)
        left = middle - (len(blocks) * self._block_pitch - 2 * _COLUMN_GAP) / 2 * canvas.point
        for block in blocks:
            self._draw_block(canvas, block, left, top)
            left += self._block_pitch * canvas.point

    def _draw_block(self, canvas: Canvas, rows: list[_Cells], left: float, top: float) -> None:
        """Draw the header and some rows, from an upper left corner in map units."""

        def level(rows_down: float) -> float:
            return top - rows_down * _ROW_HEIGHT * canvas.point

        # A rule under the header and one under the last row, each with a fifth of a row of air.
        for rows_down in (1.2, len(rows) + 1.4):
            rule = np.array([[left, level(rows_down)], [left + self.width * canvas.point, level(rows_down)]])
            canvas.line(rule, "leg-table", palette.INK, _RULE_WIDTH, palette.Z_BORDER)
        # The header stands midway above its rule, and the first row as far below it.
        self._draw_row(canvas, {heading: heading for heading in self._widths}, left, level(0.6), "bold")
        for number, cells in enumerate(rows, 1):
            self._draw_row(canvas, cells, left, level(number + 0.8), "normal")

    def _draw_row(self, canvas: Canvas, cells: _Cells, left: float, y: float, weight: str) -> None:
        """Draw one row at the height `y`, with words at the left of their columns and figures at the right."""
        x = left
        for heading, width in self._widths.items():
            text = cells.get(heading)
            if text and heading in _SET_LEFT:
                canvas.text((x, y), text, "leg-table", _TEXT_SIZE, align="left", weight=weight)
            elif text:
                right = x + (width - _COLUMN_GAP) * canvas.point
                canvas.text((right, y), text, "leg-table", _TEXT_SIZE, align="right", weight=weight)
            x += width * canvas.point
