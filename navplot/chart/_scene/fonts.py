"""Fonts for labels, and how wide a text is in them."""

from functools import lru_cache

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot._core.text import printable

# These come with matplotlib, so a chart looks the same on every machine.
SANS = "DejaVu Sans"
SERIF = "DejaVu Serif"
# Hinting makes small letters up to this much wider than their outlines.
ALLOWANCE = 1.06
# The two ways in which a font says that it is neither bold nor light.
_REGULAR = (400, "normal")


@lru_cache
def _characters(path: str) -> frozenset[int]:
    """Return the characters that the font in a file can draw."""
    try:
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


def _missing(text: str, family: str) -> set[int]:
    """Return the characters of a text that a font cannot draw."""
    return set(map(ord, text)) - _characters(font_manager.findfont(FontProperties(family=[family])))


def drawable(text: str, family: str) -> tuple[str, tuple[str, ...]]:
    """Return a text on one line, and the fonts that draw it.

    For a script that DejaVu lacks, any installed font is used.
    """
    text = printable(text)
    if text.isascii() or not _missing(text, family):
        return text, (family,)
    missing = _missing(text, SANS)
    if not missing:
        return text, (SANS,)
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if font.weight in _REGULAR and "Last Resort" not in font.name and missing <= _characters(font.fname):
            return text, (SANS, font.name)
    warn(f"no installed font can draw {quote(text)}; install one for that script, such as Noto Sans")
    return text.translate(dict.fromkeys(missing, "□")), (SANS,)


@lru_cache(maxsize=4096)
def _between_bars(char: str, families: tuple[str, ...], weight: str) -> float:
    """Return the width of a character between two bars, at size 1. The bars make a space count too."""
    font = FontProperties(family=list(families), weight=weight, size=100)
    return text_to_path.get_text_width_height_descent(f"|{char}|", font, False)[0] / 100


@lru_cache(maxsize=4096)
def width(text: str, families: tuple[str, ...], size: float, weight: str = "normal") -> float:
    """Return the width of a text in points, made generous by `ALLOWANCE`."""
    bars = _between_bars("", families, weight)
    return ALLOWANCE * size * sum(_between_bars(char, families, weight) - bars for char in text)
