"""The passage plan as a table under the chart."""

import datetime
import itertools
from collections.abc import Iterator

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.messages import warn
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas, shortened, text_width
from navplot.geodata import zone_for
from navplot.notation import format_course, format_duration, format_position, format_time
from navplot.voyage import GREAT_CIRCLE, PassagePlan, label_of

_SIZE, _ROW, _GAP = 7.0, 10.5, 11.0
_MOST_ROWS = 60
_HEADER = ("Waypoint", "Position", "Course", "NM", "Run", "Knots", "Time", "ETA", "Stay")
_LEFT = ("Waypoint", "Position", "ETA")


def _rows(plan: PassagePlan, timezone: str | datetime.tzinfo | None, prime_lon: float) -> Iterator[tuple[str, ...]]:
    """Without a departure, the time is that since the start."""
    route, elapsed = plan.route, datetime.timedelta()
    for index, leg in enumerate(itertools.islice(itertools.chain([None], plan.iter_legs()), _MOST_ROWS)):
        point, moment = route[index], plan.times_at(index)[index == 0]
        place = (
            shortened(label_of(route, index), _SIZE, 95),
            format_position(point.lat, wrap_longitude(point.lon - prime_lon)),
        )
        eta = "" if moment is None else format_time(moment, timezone=zone_for(timezone, point.lat, point.lon))
        if leg is None:
            yield *place, "", "", "", "", "", eta, ""
            continue
        course = "GC " * (leg.sailing == GREAT_CIRCLE) + format_course(leg.course)
        elapsed += leg.duration or datetime.timedelta()
        time = "+" + format_duration(elapsed) if plan.duration is not None and not eta else ""
        sizes = (f"{size:.1f}" if size is not None else "" for size in (leg.distance_nm, leg.run_nm, leg.speed_kn))
        yield *place, course, *sizes, time, eta, format_duration(point.stay) if point.stay else ""
        elapsed += point.stay


class LegTable:
    def __init__(
        self, plans: list[PassagePlan], timezone: str | datetime.tzinfo | None, prime_lon: float = 0.0
    ) -> None:
        """Its longitudes count from the chart's prime meridian, as those of the border do."""
        rows = [row for plan in plans for row in _rows(plan, timezone, prime_lon)]
        if (left_out := sum(len(plan.route) for plan in plans) - _MOST_ROWS) > 0:
            warn(f"the leg table shows {_MOST_ROWS} waypoints and leaves out {left_out}; navplot plan prints them all")
            rows[_MOST_ROWS:] = [(f"and {left_out} more", *[""] * 8)]
        used = [at for at in range(len(_HEADER)) if at < 5 or any(row[at] for row in rows)]
        self.header, *self.rows = (tuple(row[at] for at in used) for row in (_HEADER, *rows))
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
                    align, weight = (
                        "right" if self.header[column] not in _LEFT else "left",
                        "normal" if number else "bold",
                    )
                    if cell:
                        place = (x + (width - _GAP) * point * (align == "right"), y)
                        canvas.text(place, cell, "leg-table", _SIZE, align=align, weight=weight)
                    x += width * point
            left += (self.width + 2 * _GAP) * point
