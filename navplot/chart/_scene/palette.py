"""Colours and stacking order."""

INK = "#1d232a"
FAINT_INK = "#59636e"
WATER = "#e6f1f6"
# Down to 50, 200, 1000 and 3000 m, and beyond.
DEPTHS, DEEP_WATER = ("#cde3ee", "#d9eaf2", "#e4f0f6", "#edf5f9"), "#f5fafc"
WATER_NAME, LAND_NAME = "#3f6f8f", "#5a4f38"
LAND = "#f2e3b4"
COAST = "#6f6346"
GRATICULE = "#7f93a1"
ROSE = "#a04a8f"
DANGER = "#c1121f"
# Okabe and Ito's colours, which colour-blind readers can tell apart. Further voyages differ by their dashes.
VOYAGES = ("#d55e00", "#0072b2", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("solid", (0, (7, 2, 1.5, 2)), (0, (1.2, 1.5)))
COMPARED = (0, (4.5, 2.5))

Z_WATER, Z_LAND, Z_GRATICULE, Z_ROSE, Z_BORDER, Z_LINES, Z_SYMBOLS, Z_TEXT = range(1, 9)


def dark(colour: str) -> str:
    """The same hue, dark enough for small text."""
    return "#" + "".join(f"{int(int(colour[at : at + 2], 16) * 0.72):02x}" for at in (1, 3, 5))
