"""Pages of text: a table that runs on over as many as it takes. Sizes are points."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from navplot.chart._scene import fonts
from navplot.chart._scene.canvas import text_width

_PAD = 3.0
_LEAST_ROW = 17.0
_TO_WRITE_IN = 46.0
# Longer notes are cut, so that one row always fits a page.
_MOST_LINES = 30


class PageTable(NamedTuple):
    """Columns that no row fills are left out, but for the `blank` one, which is there to be written in."""

    title: str
    header: Sequence[str]
    rows: Sequence[Mapping[str, str]]
    blank: str
    legend: str


class Print(Artist):
    """Many texts and rules as one artist: matplotlib's own Text is too slow for thousands of cells."""

    def __init__(self) -> None:
        super().__init__()
        self._texts: list[tuple[float, float, str, tuple[tuple[str, ...], float, str]]] = []
        self._rules: list[tuple[Any, float]] = []

    def text(
        self, x: float, y: float, text: str, size: float, weight: str = "normal", family: str = fonts.SANS
    ) -> None:
        text, families = fonts.drawable(text, family)
        if text:
            self._texts.append((x, y, text, (families, size, weight)))

    def rule(self, start: tuple[float, float], end: tuple[float, float], width: float = 0.25) -> None:
        self._rules.append(([start, end], width))

    def draw(self, renderer: Any) -> None:
        context, scale = renderer.new_gc(), renderer.points_to_pixels(1)
        context.set_foreground("black")
        styles = {style for *_, style in self._texts}
        found = {style: FontProperties(family=list(style[0]), size=style[1], weight=style[2]) for style in styles}
        for x, y, text, style in self._texts:
            renderer.draw_text(context, x * scale, y * scale, text, found[style], 0)
        for ends, width in self._rules:
            context.set_linewidth(width)
            renderer.draw_path(context, Path(ends), Affine2D().scale(scale))
        context.restore()


def inked(text: str, size: float, weight: str = "normal") -> float:
    return text_width(text, size, weight=weight) / fonts.ALLOWANCE


def wrapped(text: str, size: float, room: float, weight: str = "normal") -> list[str]:
    """Broken at spaces, and inside a word only if that alone is too long."""
    lines: list[str] = []
    for word in filter(None, text[:3000].replace("\n", " ").split(" ")):
        if lines and inked(f"{lines[-1]} {word}", size, weight) <= room + 0.01:
            lines[-1] += f" {word}"
            continue
        while inked(word, size, weight) > room + 0.01 and len(word) > 1:
            fits = next(at for at in range(2, len(word) + 1) if inked(word[:at], size, weight) > room + 0.01) - 1
            lines.append(word[:fits])
            word = word[fits:]
        lines.append(word)
    return [*lines[:_MOST_LINES], "…"] if len(lines) > _MOST_LINES else lines


def _widths(table: PageTable, header: list[str], size: float, room: float) -> list[float] | None:
    """Each column gets its longest word, and a share of what it would need to keep every cell on one line."""
    least, most = [], []
    for name in header:
        cells = {row.get(name, "")[:300] for row in table.rows}
        title = max(inked(word, size, "bold") for word in name.split())
        words = (inked(word, size) for cell in cells for word in cell.split(" "))
        least.append(_TO_WRITE_IN if name == table.blank else max(title, min(max(words), 10 * size)))
        most.append(max(least[-1], min(max(inked(cell, size) for cell in cells), 30 * size)))
    spare, wanted = room - sum(least) - 2 * _PAD * len(header), sum(most) - sum(least)
    if spare < min(wanted, 60) and size > 5:
        return None
    share = min(max(spare, 0) / (wanted or 1), 1)
    widths = [low + share * (high - low) + 2 * _PAD for low, high in zip(least, most, strict=True)]
    if table.blank:
        widths[-1] += max(room - sum(widths), 0)
    return widths


def table_pages(table: PageTable, left: float, bottom: float, right: float, top: float) -> Iterator[Print]:
    header = [name for name in table.header if name == table.blank or any(row.get(name) for row in table.rows)]
    size, widths = next(
        (size, widths) for size in (8.5, 8, 7.5, 7, 6.5, 6, 5) if (widths := _widths(table, header, size, right - left))
    )
    edges = [left + sum(widths[:at]) for at in range(len(widths) + 1)]
    numeric = [
        all(row.get(name, "").replace(".", "").strip("0123456789") == "" for row in table.rows) for name in header
    ]

    def lines_of(cells: Sequence[str], weight: str) -> tuple[list[list[str]], float]:
        lines = [wrapped(cell, size, width - 2 * _PAD, weight) for cell, width in zip(cells, widths, strict=True)]
        return lines, max(max(map(len, lines)) * 1.2 * size + 5, _LEAST_ROW)

    def put(page: Print, y: float, lines: list[list[str]], height: float, weight: str) -> float:
        for at, cell in enumerate(lines):
            for number, line in enumerate(cell):
                x = edges[at + 1] - _PAD - inked(line, size, weight) if numeric[at] else edges[at] + _PAD
                page.text(x, y - height / 2 - (number - (len(cell) - 1) / 2 + 0.3) * 1.2 * size, line, size, weight)
        page.rule((left, y - height), (edges[-1], y - height), 0.8 if weight == "bold" else 0.25)
        return y - height

    rows = [lines_of([row.get(name, "") for name in header], "normal") for row in reversed(table.rows)]
    while rows:
        page = Print()
        page.rule((left, top), (edges[-1], top), 0.8)
        y = put(page, top, *lines_of(header, "bold"), "bold")
        y = put(page, y, *rows.pop(), "normal")
        while rows and y - rows[-1][1] > bottom + 14:
            y = put(page, y, *rows.pop(), "normal")
        for edge in edges:
            page.rule((edge, top), (edge, y))
        page.text(left, y - 11, table.legend, 7)
        yield page
