"""What S-57 and OpenStreetMap have in common about marks: their topmarks, and how a light's character is written."""

from collections.abc import Sequence

# The topmark of a cardinal mark tells on which side of the danger it stands.
CARDINAL_TOPMARKS = {
    "north": "cones up",
    "east": "cones base to base",
    "south": "cones down",
    "west": "cones point to point",
}
_COLOUR_LETTERS = {
    "white": "W",
    "red": "R",
    "green": "G",
    "blue": "Bu",
    "yellow": "Y",
    "amber": "Y",
    "orange": "Or",
    "violet": "Vi",
}


def light_character(
    rhythm: str,
    group: str,
    colours: Sequence[str],
    period_s: float | None,
    height_m: float | None,
    range_nm: float | None,
) -> str:
    """Return a light's character as a chart prints it. A light that is only white does not say so.

    >>> light_character("Fl", "2", ["red"], 6, 4.6, 4)
    'Fl(2) R 6s 5m 4M'
    """
    group = group.strip("()").partition(")")[0]
    if group not in ("", "1"):
        first, plus, second = rhythm.partition("+")
        rhythm = f"{first}({group}){plus}{second}"
    letters = "".join(_COLOUR_LETTERS.get(colour, "") for colour in colours)
    parts = [rhythm, "" if letters == "W" else letters]
    # A quick light's period is in its name, unless it flashes in groups.
    if period_s and rhythm not in ("Q", "VQ", "UQ"):
        parts.append(f"{period_s:g}s")
    if height_m:
        parts.append(f"{height_m:.0f}m")
    if range_nm:
        parts.append(f"{range_nm:g}M")
    return " ".join(filter(None, parts))
