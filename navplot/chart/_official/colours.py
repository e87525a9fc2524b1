"""The colours of a sea chart, and the order in which its parts are stacked. They lie over navplot's own coast."""

# Water that no chart covers, and water that a chart says is not surveyed.
NO_CHART = "#e3e6e9"
UNSURVEYED = "#c4c9ce"
# From what dries, through water that is much and a little too shoal, to what is just safe and what is deep.
DRYING = "#b9d3a2"
VERY_SHOAL = "#9ccbe8"
SHOAL = "#bfe0f3"
JUST_SAFE = "#e6f3fa"
DEEP = "#ffffff"
CONTOUR = "#86a9c0"
SAFETY_CONTOUR = "#1f4e79"
TOWN = "#e6d096"
BRIDGE = "#8d8265"
RULE = "#b5429c"
FAINT_RULE = "#d9a3cd"
SAFE_SOUNDING = "#66727d"
MARKS = {
    "white": "#ffffff",
    "black": "#1d232a",
    "red": "#e02424",
    "green": "#119944",
    "blue": "#2a6fd6",
    "yellow": "#f5d000",
    "amber": "#f5b000",
    "orange": "#f58a00",
    "grey": "#9aa1a8",
}
# A white light is shown in yellow, as on any chart that has colours.
LIGHTS = {**MARKS, "white": MARKS["yellow"]}

Z_WATER = 2.70
Z_TINTS = 2.72
Z_ZONES = 2.74
Z_CONTOURS = 2.76
Z_LAND = 2.80
Z_ON_THE_LAND = 2.82
Z_COAST = 2.84
Z_LIMITS = 2.86
Z_OVERHEAD = 2.88
Z_FLARES = 4.4
Z_SYMBOLS = 4.5
Z_SYMBOL_EDGES = 4.6
