"""Saying what a file looks like, when it is of no format that navplot reads."""

import re

from navplot._core.diagnostics import spelled
from navplot._core.messages import first_few, quote

_LINES_LOOKED_AT = 40
_NAMES_LISTED = 8
# What most lines of a kind of file begin with, and what the kind is called.
_KINDS = {
    r"A[0-9]{6}\.[0-9]{3} [0-9A-F]{5} [0-9A-F]{5} ": "NMEA 2000 in Actisense's form, which canboat converts to its own",
    r'\{.*"pgn" ?:': "NMEA 2000 that canboat has decoded; give its plain log instead",
    r'\{"class" ?: ?"(TPV|SKY|VERSION|DEVICES?|WATCH)"': "gpsd's JSON; gpspipe -r records NMEA 0183 instead",
    r"[\w .-]{1,40}(=|: )": "a list of settings",
    r"([0-9A-Fa-f]{2}[ :]?){8}": "a dump of bytes in hexadecimal",
}


def _json_kind(start: str, lines: list[str]) -> str:
    kind = "JSON"
    if len(lines) > 1 and lines[0].endswith("}") and lines[1].startswith("{"):
        kind = "JSON with an object on each line"
    keys = list(dict.fromkeys(re.findall(r'"([^"\\\n]{1,40})"\s*:', start[:2000])))
    if keys:
        kind += f", with the members {first_few(list(map(quote, keys)), _NAMES_LISTED)}"
    return kind


def _table_kind(lines: list[str]) -> str | None:
    """Return a description of lines that mostly have the same number of cells, or None."""
    for delimiter in "\t;,|":
        counts = [line.count(delimiter) for line in lines]
        usual = max(counts, key=counts.count)
        if usual and len(lines) > 1 and 2 * counts.count(usual) > len(lines):
            cells = [quote(cell.strip(' "')) for cell in lines[counts.index(usual)].split(delimiter)]
            return (
                f"a table that begins {first_few(cells, _NAMES_LISTED)}, with no latitude and longitude; "
                f"if it has them, give {spelled('columns')}"
            )
    return None


def appearance(start: str) -> str:
    """Return what a text looks like, from its start: like "a list of settings, which begins …"."""
    lines = [line.strip() for line in start.splitlines() if line.strip()][:_LINES_LOOKED_AT]
    if not lines:
        return "nothing but blank lines"
    if re.match(r"(?i)twa ?[\\/] ?tws", lines[0]):
        return "a polar table of a boat's speeds"
    for pattern, kind in _KINDS.items():
        if 2 * sum(bool(re.match(pattern, line)) for line in lines) > len(lines):
            return f"{kind}. It begins {quote(lines[0])}"
    if re.match(r'\{|\[\s*([][{"]|$)', lines[0]):
        return _json_kind(start, lines)
    tag = re.match(r"<([A-Za-z_][\w:.-]*)", lines[0])
    if tag:
        return f"XML of the kind {quote(tag[1])}"
    return _table_kind(lines) or f"text that begins {quote(lines[0])}"
