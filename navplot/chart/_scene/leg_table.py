"""The passage plan as a table under the chart."""

import datetime
import itertools

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.messages import warn
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas, shortened, text_width
from navplot.notation import format_course, format_position, format_time
from navplot.voyage import GREAT_CIRCLE, PassagePlan, label_of

_SIZE, _ROW, _GAP = 7.0, 10.5, 11.0
_MOST_ROWS = 60
_HEADER = ("Waypoint", "Position", "Course", "NM", "Run", "ETA")
_RIGHT = (2, 3, 4)


class LegTable:
    def __init__(
        self, plans: list[PassagePlan], timezone: str | datetime.tzinfo | None, prime_lon: float = 0.0
    ) -> None:
        """Its longitudes count from the chart's prime meridian, as those of the border do."""
        rows: list[tuple[str, ...]] = []
        for plan in plans:
            route = plan.route
            start = format_time(plan.departure, timezone=timezone) if plan.departure else ""
            rows.append(
                (
                    label_of(route, 0),
                    format_position(route.lat[0], wrap_longitude(route.lon[0] - prime_lon)),
                    "",
                    "",
                    "",
                    start,
                )
            )
            for index, leg in enumerate(itertools.islice(plan.iter_legs(), _MOST_ROWS), 1):
                place = (
                    label_of(route, index),
                    format_position(route.lat[index], wrap_longitude(route.lon[index] - prime_lon)),
                )
                course = "GC " * (leg.sailing == GREAT_CIRCLE) + format_course(leg.course)
                eta = format_time(leg.eta, timezone=timezone) if leg.eta else ""
                rows.append((*place, course, f"{leg.distance_nm:.1f}", f"{leg.run_nm:.1f}", eta))
        if (left_out := sum(len(plan.route) for plan in plans) - _MOST_ROWS) > 0:
            warn(f"the leg table shows {_MOST_ROWS} waypoints and leaves out {left_out}; navplot plan prints them all")
            rows[_MOST_ROWS:] = [(f"and {left_out} more", "", "", "", "", "")]
        count = 6 if any(row[5] for row in rows) else 5
        self.header, self.rows = _HEADER[:count], [(shortened(row[0], _SIZE, 95), *row[1:count]) for row in rows]
        columns = zip(self.header, *self.rows, strict=True)
        self.widths = [
            max(text_width(cell, _SIZE, weight="bold" if at == 0 else "normal") for at, cell in enumerate(column))
            + _GAP
            for column in columns
        ]
        self.width = sum(self.widths) - _GAP

    def _blocks(self, room: float) -> list[list[tuple[str, ...]]]:
        count = min(max(int((room + 2 * _GAP) // (self.width + 2 * _GAP)), 1), -(-len(self.rows) // 5))
        length = -(-len(self.rows) // count)
        return [self.rows[first : first + length] for first in range(0, len(self.rows), length)]

    def height(self, room: float) -> float:
        return (len(self._blocks(room)[0]) + 2) * _ROW

    def draw(self, canvas: Canvas, middle: float, top: float, room: float) -> None:
        blocks, point = self._blocks(room), canvas.point
        left = middle - (len(blocks) * (self.width + 2 * _GAP) - 2 * _GAP) / 2 * point
        for block in blocks:
            rule = np.array([[left, 0], [left + self.width * point, 0]])
            for below in (1.2, len(block) + 1.4):
                canvas.line(
                    rule + np.array([0, top - below * _ROW * point]), "leg-table", palette.INK, 0.4, palette.Z_BORDER
                )
            for number, row in enumerate([self.header, *block]):
                x, y = left, top - (number + (0.8 if number else 0.6)) * _ROW * point
                for column, (cell, width) in enumerate(zip(row, self.widths, strict=True)):
                    align, weight = "right" if column in _RIGHT else "left", "normal" if number else "bold"
                    if cell:
                        place = (x + (width - _GAP) * point * (column in _RIGHT), y)
                        canvas.text(place, cell, "leg-table", _SIZE, align=align, weight=weight)
                    x += width * point
            left += (self.width + 2 * _GAP) * point
