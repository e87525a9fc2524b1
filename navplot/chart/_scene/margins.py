"""What stands round the map: the title block, the legend, the leg table and the notes. Sizes are points."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import Canvas, shortened, text_width
from navplot.chart._scene.leg_table import LegTable

# Room for the border and its labels, at each side and at each end.
SIDE = 62.0
END = 28.0
# The heights of the title and of any other line.
_TITLE = 26.0
_LINE = 13.0
# The title shrinks from the first size to fit, but is cut short before it would fall below the second.
_TITLE_SIZE = 17
_LEAST_TITLE_SIZE = 11
_FACTS_SIZE = 8.5
_NOTES_SIZE = 7
# A centred line leaves this much of the room, half at each end.
_AIR = 8
# The line of facts under the title takes about this width, and no key of the legend takes more.
_FACTS_WIDTH = 430
# A key of the legend is a sample of its line, then its text, then a gap.
_KEY_SIZE = 8.0
_KEY_SAMPLE = 30.0
_KEY_GAP = 18
# The sample's own length, and what a key that has a row to itself keeps back from its text.
_SAMPLE_LENGTH = 24
_KEY_WITHOUT_TEXT = 50
_MOST_KEYS = 24


class Key(NamedTuple):
    """One entry of the legend."""

    text: str
    colour: str
    dashes: palette.Dashes = "solid"
    marker: palette.Marker | None = None


@dataclass
class Margins:
    """The texts round one map. `notes` stand at the foot.

    `states_facts` keeps a line free under the title for the projection and the scale, which are known only later.
    So does `states_sources` above the notes, for the `sources`: the user's charts that are drawn.
    """

    title: str = ""
    states_facts: bool = False
    notes: list[str] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    table: LegTable | None = None
    states_sources: bool = False
    sources: list[str] = field(default_factory=list)

    @property
    def least_width(self) -> float:
        """The width of the narrowest page that holds these texts."""
        width = self.table.width if self.table else 0
        if self.states_facts:
            width = max(width, _FACTS_WIDTH)
        return width

    def _key_rows(self, room: float) -> list[list[tuple[Key, float]]]:
        """Return the legend in rows that fit the room: each different key once, with the width that it takes."""
        keys = list({(key.text, key.colour): key for key in self.keys}.values())
        if len(keys) > _MOST_KEYS:
            keys[_MOST_KEYS:] = [Key(f"and {len(keys) - _MOST_KEYS} more", palette.INK, "none")]
        rows: list[list[tuple[Key, float]]] = []
        for key in keys:
            key = key._replace(text=shortened(key.text, _KEY_SIZE, min(room - _KEY_WITHOUT_TEXT, _FACTS_WIDTH)))
            width = text_width(key.text, _KEY_SIZE) + _KEY_SAMPLE + _KEY_GAP
            if not rows or sum(taken for _, taken in rows[-1]) + width > room:
                rows.append([])
            rows[-1].append((key, width))
        return rows

    def above(self) -> float:
        """Return the height of all that stands above the map."""
        height = END
        if self.title:
            height += _TITLE
        if self.states_facts:
            height += _LINE
        return height

    def below(self, room: float) -> float:
        """Return the height of all that stands below the map, on a page with that much room across."""
        height = END + _LINE * len(self._key_rows(room))
        if self.notes:
            height += _LINE
        if self.states_sources:
            height += _LINE
        if self.table:
            height += self.table.height(room)
        return height

    def _draw_keys(self, canvas: Canvas, row: list[tuple[Key, float]], middle: float, y: float) -> None:
        """Draw one row of the legend, centred on `middle` at the height `y`, which are in map units."""
        x = middle - (sum(width for _, width in row) - _KEY_GAP) / 2 * canvas.point
        for key, width in row:
            sample = np.array([[x + offset * canvas.point, y] for offset in (0, _SAMPLE_LENGTH / 2, _SAMPLE_LENGTH)])
            canvas.line(sample, "legend", key.colour, width=1.4, z=palette.Z_LINES, dashes=key.dashes)
            if key.marker is not None:
                is_solid = key.marker in ("X", ">")
                face = key.colour if is_solid else "white"
                canvas.symbols(sample[1:2], "legend", key.colour, key.marker, size=6.5, face=face)
            canvas.text((x + _KEY_SAMPLE * canvas.point, y), key.text, "legend", _KEY_SIZE, align="left")
            x += width * canvas.point

    def draw(self, canvas: Canvas, room: float, facts: list[str]) -> None:
        """Draw everything, with the `facts` under the title."""
        left, bottom, right, top = canvas.view.bounds
        middle = (left + right) / 2
        point = canvas.point

        def line(y: float, parts: list[str], gid: str, size: float, colour: str = palette.INK) -> None:
            """Draw a centred line, in smaller letters if it would not fit."""
            text = "  ·  ".join(parts)
            size *= min(1, (room - _AIR) / text_width(text, size, fonts.SERIF))
            canvas.text((middle, y), text, gid, size, family=fonts.SERIF, colour=colour)

        if self.title:
            title = shortened(self.title, _LEAST_TITLE_SIZE, room - _AIR, fonts.SERIF)
            line(top + (self.above() - _TITLE / 2) * point, [title], "title", _TITLE_SIZE)
        if self.states_facts:
            line(top + (END + _LINE / 2) * point, facts, "title", _FACTS_SIZE)
        y = bottom - END * point
        for row in self._key_rows(room):
            self._draw_keys(canvas, row, middle, y - _LINE / 2 * point)
            y -= _LINE * point
        if self.table:
            self.table.draw(canvas, middle, y, room)
            y -= self.table.height(room) * point
        if self.sources:
            line(y - _LINE / 2 * point, self.sources, "sources", _NOTES_SIZE)
            y -= _LINE * point
        if self.notes:
            line(y - _LINE / 2 * point, self.notes, "notes", _NOTES_SIZE, colour=palette.FAINT_INK)
