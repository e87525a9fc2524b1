"""What stands round the map: the title block, the legend, the leg table and the notes. Sizes are points."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import Canvas, shortened, text_width
from navplot.chart._scene.leg_table import LegTable

# Room for the border and its labels.
SIDE, END = 62.0, 28.0
_TITLE, _LINE = 26.0, 13.0
_KEY_SIZE, _KEY_SAMPLE = 8.0, 30.0
_MOST_KEYS = 24


class Key(NamedTuple):
    text: str
    colour: str
    dashes: Any = "solid"
    marker: Any = None


@dataclass
class Margins:
    """`notes` stand at the foot. The facts under the title are known only once the scale is."""

    title: str = ""
    states_facts: bool = False
    notes: list[str] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    table: LegTable | None = None

    @property
    def least_width(self) -> float:
        return max(self.table.width if self.table else 0, 430 if self.states_facts else 0)

    def _key_rows(self, room: float) -> list[list[tuple[Key, float]]]:
        keys = list({(key.text, key.colour): key for key in self.keys}.values())
        if len(keys) > _MOST_KEYS:
            keys[_MOST_KEYS:] = [Key(f"and {len(keys) - _MOST_KEYS} more", palette.INK, "none")]
        rows: list[list[tuple[Key, float]]] = []
        for key in keys:
            key = key._replace(text=shortened(key.text, _KEY_SIZE, min(room - 50, 430)))
            width = text_width(key.text, _KEY_SIZE) + _KEY_SAMPLE + 18
            if not rows or sum(taken for _, taken in rows[-1]) + width > room:
                rows.append([])
            rows[-1].append((key, width))
        return rows

    def above(self) -> float:
        return END + _TITLE * bool(self.title) + _LINE * self.states_facts

    def below(self, room: float) -> float:
        table = self.table.height(room) if self.table else 0
        return END + _LINE * (len(self._key_rows(room)) + bool(self.notes)) + table

    def _draw_keys(self, canvas: Canvas, row: list[tuple[Key, float]], middle: float, y: float) -> None:
        x = middle - (sum(width for _, width in row) - 18) / 2 * canvas.point
        for key, width in row:
            sample = np.array([[x + offset * canvas.point, y] for offset in (0, 12, 24)])
            canvas.line(sample, "legend", key.colour, 1.4, palette.Z_LINES, key.dashes)
            if key.marker is not None:
                face = key.colour if isinstance(key.marker, str) and key.marker in "X>" else "white"
                canvas.symbols(sample[1:2], "legend", key.colour, key.marker, 6.5, face)
            canvas.text((x + _KEY_SAMPLE * canvas.point, y), key.text, "legend", _KEY_SIZE, align="left")
            x += width * canvas.point

    def draw(self, canvas: Canvas, room: float, facts: list[str]) -> None:
        left, bottom, right, top = canvas.view.bounds
        middle, point = (left + right) / 2, canvas.point

        def line(y: float, parts: list[str], gid: str, size: float, **style: Any) -> None:
            text = "  ·  ".join(parts)
            size *= min(1, (room - 8) / text_width(text, size, fonts.SERIF))
            canvas.text((middle, y), text, gid, size, family=fonts.SERIF, **style)

        if self.title:
            title = shortened(self.title, 11, room - 8, fonts.SERIF)
            line(top + (self.above() - _TITLE / 2) * point, [title], "title", 17)
        if self.states_facts:
            line(top + (END + _LINE / 2) * point, facts, "title", 8.5)
        y = bottom - END * point
        for row in self._key_rows(room):
            self._draw_keys(canvas, row, middle, y - _LINE / 2 * point)
            y -= _LINE * point
        if self.table:
            self.table.draw(canvas, middle, y, room)
            y -= self.table.height(room) * point
        if self.notes:
            line(y - _LINE / 2 * point, self.notes, "notes", 7, colour=palette.FAINT_INK)
