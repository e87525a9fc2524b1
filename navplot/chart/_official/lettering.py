"""The words and figures of a sea chart: the characters of lights, clearances, names and soundings."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from navplot import waters
from navplot.chart._official import colours
from navplot.chart._official.points import Drawn, has_a_figure
from navplot.chart._official.shown import Shown
from navplot.chart._official.spacing import Spacing
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import text_width
from navplot.chart._scene.labels import Label, Labels
from navplot.waters import Feature, Kind

# The smallest letters that can be read on paper, and those of names.
_SMALL = 5.3
_SOUNDING_SIZE = 5.8
_DANGER_FIGURE_SIZE = 5.0
_NAME_SIZE = 6.5
# Soundings stand at least this far apart, marks' labels this far, and names this far.
_SOUNDINGS_APART = 21
_LABELS_APART = 20
_NAMES_APART = 55
_MOST_LABELS = 160
_MOST_NAMES_TRIED = 150
_GAPS = (4.5, 7)
# A chart that is reduced more than this gives no heights of lights, no numbers of unlit marks, and no
# kinds of dangers.
_TERSE_REDUCTION = 3.5
# An area is named if it is at least this many points across.
_SMALLEST_NAMED = 28
# From this depth a sounding has no decimetres.
_WHOLE_METRES_FROM = 21
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_UNDERLINE = "\N{COMBINING LOW LINE}"
_NUMBER_OF_A_MARK = re.compile(r"(?:^|\s)([0-9]{1,3}[A-Z]{0,2}|[A-Z]{1,3}[0-9]{0,2})$")
_RANGE = re.compile(r"([0-9.]+)M$")
_HEIGHT = re.compile(r" [0-9]+m\b")
_NAMED_KINDS = (Kind.WATER_NAME, Kind.TOWN, Kind.LAND, Kind.LAND_NAME, Kind.OBSTRUCTION, Kind.REEF)


def sounding_text(depth_m: float) -> str:
    """Return a depth as a chart prints it, never rounded deeper. The metres of a height that dries are underlined.

    >>> sounding_text(3.6), sounding_text(27.9)
    ('3₆', '27')
    """
    metres, decimetres = divmod(abs(math.floor(round(10 * depth_m, 3))), 10)
    figures = str(metres)
    if depth_m < 0:
        figures = "".join(digit + _UNDERLINE for digit in figures)
    if decimetres and metres < _WHOLE_METRES_FROM:
        figures += str(decimetres).translate(_SUBSCRIPTS)
    return figures


def _range_nm(light: Feature) -> float:
    stated = _RANGE.search(light.look.character)
    return float(stated[1]) if stated else 0.0


def _text_for(drawn: Drawn, *, is_terse: bool) -> str:
    """Return what stands beside a symbol: a mark's number and its light's character, or what a danger is."""
    feature = drawn.feature
    if feature.kind is Kind.LANDMARK:
        return feature.label
    if has_a_figure(feature) and not is_terse:
        return {Kind.WRECK: "Wk", Kind.ROCK: "Rk", Kind.OBSTRUCTION: "Obstn"}.get(feature.kind, "")
    if feature.kind in waters.SUNKEN or (is_terse and not drawn.lights):
        return ""
    number = _NUMBER_OF_A_MARK.search(feature.name)
    character = max(drawn.lights, key=_range_nm).look.character if drawn.lights else ""
    if is_terse:
        character = _HEIGHT.sub("", character)
    return f"{f'“{number[1]}”' if number else ''} {character}".strip()


def label_points(shown: Shown, labels: Labels, all_drawn: Sequence[Drawn]) -> None:
    """Write the dangers' depths in their circles, and label the marks that have room, the strongest lights first."""
    for feature, place, _ in all_drawn:
        if has_a_figure(feature):
            text = sounding_text(feature.depth_m or 0)
            shown.canvas.text(place, text, "chart-danger-depth", _DANGER_FIGURE_SIZE, style="italic")
    places = np.array([drawn.place for drawn in all_drawn])
    spacing = Spacing(_LABELS_APART * shown.canvas.point)
    count = 0
    for drawn in sorted(all_drawn, key=lambda drawn: -max(map(_range_nm, drawn.lights), default=-1)):
        text = _text_for(drawn, is_terse=shown.reduction_of(drawn.feature) > _TERSE_REDUCTION)
        if not text or count == _MOST_LABELS or not spacing.is_free(drawn.place, _LABELS_APART * shown.canvas.point):
            continue
        # As on a chart, what floats has sloping letters.
        style = "italic" if drawn.feature.kind is Kind.BUOY or drawn.feature.kind in waters.SUNKEN else "normal"
        if labels.near(drawn.place, text, "chart-mark-label", _SMALL, _GAPS, rivals=places, style=style):
            spacing.take(drawn.place)
            count += 1


def label_clearances(shown: Shown, labels: Labels) -> None:
    """Write the clearance beside each bridge and cable that has one, the highest first."""
    point = shown.canvas.point
    spacing = Spacing(_LABELS_APART * point)
    known = [feature for feature in shown.of_kind(Kind.OVERHEAD) if feature.clearance_m]
    for feature in sorted(known, key=lambda feature: -(feature.clearance_m or 0)):
        (place,) = shapely.get_coordinates(feature.shape.centroid)
        if spacing.claim(place, _LABELS_APART * point):
            labels.near(place, f"↕{feature.clearance_m:g} m", "chart-clearance", _SMALL, _GAPS, weight="bold")


def _name(labels: Labels, feature: Feature, place: np.ndarray) -> bool:
    """Write one name, and return whether there was room. That of a water lies on it, in sloping letters."""
    if feature.kind in (Kind.TOWN, Kind.LAND, Kind.LAND_NAME):
        family = fonts.SANS if feature.kind is Kind.TOWN else fonts.SERIF
        if feature.shape.area and labels.place(
            [[Label(place, feature.name, _NAME_SIZE)]], "chart-name", colour=palette.LAND_NAME, family=family
        ):
            return True
        return labels.near(
            place, feature.name, "chart-name", _NAME_SIZE, (2,), leader=False, colour=palette.LAND_NAME, family=family
        )
    shifts = np.array([(0, 0), (0, 9), (0, -9), (14, 0), (-14, 0), (0, 18), (0, -18)]) * labels.canvas.point
    options = [[Label(place + shift, feature.name, _NAME_SIZE)] for shift in shifts]
    return labels.place(
        options, "chart-name", afloat=True, colour=palette.WATER_NAME, family=fonts.SERIF, style="italic"
    )


def draw_names(shown: Shown, labels: Labels) -> None:
    """Write the names of the larger waters, towns and islands, and then of points, wherever there is room."""
    point = shown.canvas.point
    named = [feature for feature in shown.of_kind(*_NAMED_KINDS) if feature.name]
    named = [one for one in named if not 0 < one.shape.area < (_SMALLEST_NAMED * point) ** 2 / 2]
    spacing = Spacing(_NAMES_APART * point)
    written = set()
    tried = 0
    for feature in sorted(named, key=lambda feature: -feature.shape.area):
        (place,) = shapely.get_coordinates(waters.made_valid(np.array([feature.shape]))[0].point_on_surface())
        if feature.name in written or tried == _MOST_NAMES_TRIED or not spacing.is_free(place, _NAMES_APART * point):
            continue
        tried += 1
        if _name(labels, feature, place):
            spacing.take(place)
            written.add(feature.name)


def draw_soundings(shown: Shown, labels: Labels) -> None:
    """Write as many soundings as stay legible. The shoalest come first, so that thinning never hides a shoal."""
    canvas = shown.canvas
    soundings = shapely.get_coordinates(waters.shapes_of(shown.of_kind(Kind.SOUNDINGS)), include_z=True)
    inner = canvas.view.outline.buffer(-_SOUNDING_SIZE * canvas.point)
    soundings = soundings[shapely.contains_xy(inner, soundings[:, 0], soundings[:, 1])]
    spacing = Spacing(_SOUNDINGS_APART * canvas.point)
    for *place, depth_m in soundings[np.argsort(soundings[:, 2], kind="stable")].tolist():
        if not spacing.is_free(place, _SOUNDINGS_APART * canvas.point):
            continue
        text = sounding_text(depth_m)
        half = np.array([text_width(text, _SOUNDING_SIZE), _SOUNDING_SIZE]) / 2 * canvas.point
        cells = labels.cells_in(place - half, place + half)
        if labels.taken[cells].any():
            continue
        spacing.take(place)
        colour = palette.INK if depth_m < shown.needs.depth_m else colours.SAFE_SOUNDING
        canvas.text(place, text, "chart-sounding", _SOUNDING_SIZE, colour=colour, style="italic")
