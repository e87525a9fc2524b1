"""Pages of text: a table that runs on over as many as it takes. Sizes are points."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, cast

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from navplot.chart._scene import fonts
from navplot.chart._scene.canvas import text_width

# Between a cell's text and its rules.
_PAD = 3.0
# A row is high enough, and the blank column wide enough, to be written in by hand.
_LEAST_ROW = 17.0
_TO_WRITE_IN = 46.0
# A table takes the first size of letters at which it fits with `_LEAST_SPARE` over, or else the last.
_SIZES = (8.5, 8, 7.5, 7, 6.5, 6, 5)
_LEAST_SPARE = 60
_LINE_SPACING = 1.2
_THIN_RULE = 0.25
_THICK_RULE = 0.8
# Above and below the lines of a row, together.
_ROW_AIR = 5
# The legend's room, how far its baseline lies below the table, and its size.
_LEGEND_HEIGHT = 14
_LEGEND_DROP = 11
_LEGEND_SIZE = 7
# In ems. A column need be no wider for a longer word, which is broken; and asks no more for a longer cell.
_LONGEST_WORD = 10
_LONGEST_CELL = 30
# So many characters are well over that, and more need not be measured.
_CHARACTERS_MEASURED = 300
# A cell that just fills its column must not be broken by rounding.
_ROUNDING = 0.01
_LONGEST_TEXT = 3000
# Longer notes are cut, so that one row always fits a page.
_MOST_LINES = 30


class PageTable(NamedTuple):
    """A table to print. Columns that no row fills are left out, except the `blank` one, which is to be written in."""

    title: str
    header: Sequence[str]
    rows: Sequence[Mapping[str, str]]
    blank: str
    legend: str


class _Font(NamedTuple):
    families: tuple[str, ...]
    size: float
    weight: str


class Print(Artist):
    """Many texts and rules as one artist. matplotlib's own Text is too slow for thousands of cells."""

    def __init__(self) -> None:
        super().__init__()
        self._texts: list[tuple[float, float, str, _Font]] = []
        self._rules: list[tuple[Path, float]] = []

    def text(
        self, x: float, y: float, text: str, size: float, weight: str = "normal", family: str = fonts.SANS
    ) -> None:
        """Add a text whose baseline starts at (x, y) from the page's lower left corner."""
        text, families = fonts.drawable(text, family)
        if text:
            self._texts.append((x, y, text, _Font(families, size, weight)))

    def rule(self, start: tuple[float, float], end: tuple[float, float], width: float = _THIN_RULE) -> None:
        self._rules.append((Path([start, end]), width))

    def draw(self, renderer: RendererBase) -> None:
        context = renderer.new_gc()
        context.set_foreground("black")
        scale = cast(float, renderer.points_to_pixels(1))
        properties = {
            font: FontProperties(family=list(font.families), size=font.size, weight=font.weight)
            for font in {font for *_, font in self._texts}
        }
        for x, y, text, font in self._texts:
            renderer.draw_text(context, x * scale, y * scale, text, properties[font], 0)
        for path, width in self._rules:
            context.set_linewidth(width)
            renderer.draw_path(context, path, Affine2D().scale(scale))
        context.restore()


def inked(text: str, size: float, weight: str = "normal") -> float:
    """Return the width of a text's letters, with nothing to spare."""
    return text_width(text, size, weight=weight) / fonts.ALLOWANCE


def wrapped(text: str, size: float, room: float, weight: str = "normal", most_lines: int = _MOST_LINES) -> list[str]:
    """Return a text in lines that fit the room. It is broken inside a word only if that alone is too long.

    After `most_lines`, one more line with "…" stands for the rest.
    """

    def fits(line: str) -> bool:
        return inked(line, size, weight) <= room + _ROUNDING

    lines: list[str] = []
    for word in filter(None, text[:_LONGEST_TEXT].replace("\n", " ").split(" ")):
        if lines and fits(f"{lines[-1]} {word}"):
            lines[-1] += f" {word}"
            continue
        while not fits(word) and len(word) > 1:
            cut = next(length for length in range(1, len(word)) if not fits(word[: length + 1]))
            lines.append(word[:cut])
            word = word[cut:]
        lines.append(word)
    if len(lines) > most_lines:
        return [*lines[:most_lines], "…"]
    return lines


def _width_range(table: PageTable, name: str, size: float) -> tuple[float, float]:
    """Return what a column needs for its longest word, and what it would need to keep every cell on one line."""
    cells = {row.get(name, "")[:_CHARACTERS_MEASURED] for row in table.rows}
    least = _TO_WRITE_IN
    if name != table.blank:
        title = max(inked(word, size, "bold") for word in name.split())
        longest_word = max(inked(word, size) for cell in cells for word in cell.split(" "))
        least = max(title, min(longest_word, _LONGEST_WORD * size))
    longest_cell = max(inked(cell, size) for cell in cells)
    return least, max(least, min(longest_cell, _LONGEST_CELL * size))


def _size_and_widths(table: PageTable, header: list[str], room: float) -> tuple[float, list[float]]:
    """Return the size of a table's letters and the widths of its columns, which share what room is spare."""
    for size in _SIZES:
        least, most = zip(*(_width_range(table, name, size) for name in header), strict=True)
        spare = room - sum(least) - 2 * _PAD * len(header)
        wanted = sum(most) - sum(least)
        if spare >= min(wanted, _LEAST_SPARE):
            break
    share = min(max(spare, 0) / (wanted or 1), 1)
    widths = [low + share * (high - low) + 2 * _PAD for low, high in zip(least, most, strict=True)]
    if table.blank:
        widths[-1] += max(room - sum(widths), 0)
    return size, widths


class _Row(NamedTuple):
    """The lines of each cell of a row, its height, and the weight of its letters."""

    cells: list[list[str]]
    height: float
    weight: str


class _Columns:
    """The columns of a table, fitted between the left and the right of a page."""

    def __init__(self, table: PageTable, left: float, right: float) -> None:
        self.names = [name for name in table.header if name == table.blank or any(row.get(name) for row in table.rows)]
        self._size, self._widths = _size_and_widths(table, self.names, right - left)
        self.edges = [left + sum(self._widths[:column]) for column in range(len(self.names) + 1)]
        self._is_numeric = [
            all(set(row.get(name, "")) <= set("0123456789.") for row in table.rows) for name in self.names
        ]

    def row(self, texts: Sequence[str], weight: str = "normal") -> _Row:
        cells = [
            wrapped(text, self._size, width - 2 * _PAD, weight) for text, width in zip(texts, self._widths, strict=True)
        ]
        height = max(map(len, cells)) * _LINE_SPACING * self._size + _ROW_AIR
        return _Row(cells, max(height, _LEAST_ROW), weight)

    def put(self, page: Print, top: float, row: _Row, rule: float = _THIN_RULE) -> float:
        """Print a row below `top`, with a rule under it, and return the height of that rule. Numbers align right."""
        for column, lines in enumerate(row.cells):
            for number, line in enumerate(lines):
                x = self.edges[column] + _PAD
                if self._is_numeric[column]:
                    x = self.edges[column + 1] - _PAD - inked(line, self._size, row.weight)
                # The lines are centred in the row, and a baseline lies 0.3 of a line below the line's middle.
                lines_down = number - (len(lines) - 1) / 2 + 0.3
                y = top - row.height / 2 - lines_down * _LINE_SPACING * self._size
                page.text(x, y, line, self._size, row.weight)
        bottom = top - row.height
        page.rule((self.edges[0], bottom), (self.edges[-1], bottom), rule)
        return bottom


def table_pages(table: PageTable, left: float, bottom: float, right: float, top: float) -> Iterator[Print]:
    """Yield the pages of a table, each within these edges and with the header and the legend."""
    columns = _Columns(table, left, right)
    rows = deque(columns.row([row.get(name, "") for name in columns.names]) for row in table.rows)
    while rows:
        page = Print()
        page.rule((left, top), (columns.edges[-1], top), _THICK_RULE)
        y = columns.put(page, top, columns.row(columns.names, "bold"), _THICK_RULE)
        y = columns.put(page, y, rows.popleft())
        while rows and y - rows[0].height > bottom + _LEGEND_HEIGHT:
            y = columns.put(page, y, rows.popleft())
        for edge in columns.edges:
            page.rule((edge, top), (edge, y))
        page.text(left, y - _LEGEND_DROP, table.legend, _LEGEND_SIZE)
        yield page
