"""A fix by marks: each bearing from its mark, the earlier ones carried along the run, and an arc for each range."""

from collections.abc import Sequence

import numpy as np

from navplot import rhumb
from navplot.chart._voyages.chartwork import ADVANCED, BLUE, FIX, GREEN, RUN, laid_off
from navplot.chart._voyages.layer import Setting
from navplot.chart._voyages.sketch import Pen, SketchLayer, Stroke
from navplot.errors import InputError
from navplot.notation import format_course, format_distance, format_position
from navplot.voyage import Bearing, Fix, MarkFix, Range

_BEARING = Pen("bearing", "Bearing", BLUE, width=1.1, arrows=1, at_tip=True)
_ARC = Pen("range", "Range", GREEN, width=1.1, arrows=1, at_both_ends=True)
_MARK = Pen("mark", "Mark", marker="^")
_RUN = RUN._replace(name="The run")
# As shares of its mark's range, where a line begins and ends. Each runs a little past the fix, to show the cut.
_BEARING_SPAN = np.array([0, 1.25])
_CARRIED_SPAN = np.array([0.7, 1.3])
# The bearings from its mark along which a range's arc is drawn, to either side of the fix.
_ARC_SPAN = np.linspace(-25, 25, 26)


def _run_strokes(fix: Fix, bearing: Bearing, range_nm: float, is_first: bool) -> list[Stroke]:
    """Return the run from an earlier bearing to the fix, and that bearing's line carried along it."""
    run = Stroke(_RUN, *laid_off(fix.lat, fix.lon, bearing.run_course, [-bearing.run_nm, 0], fix.earth))
    if is_first:  # The later runs lie along the same line.
        run = run._replace(text=format_course(bearing.run_course), below=format_distance(bearing.run_nm))
    carried_mark = laid_off(bearing.lat, bearing.lon, bearing.run_course, bearing.run_nm, fix.earth)
    carried = Stroke(ADVANCED, *laid_off(*carried_mark, bearing.bearing, -_CARRIED_SPAN * range_nm, fix.earth))
    return [run, carried]


def _arc(fix: Fix, circle: Range) -> Stroke:
    toward_fix = rhumb.between(circle.lat, circle.lon, fix.lat, fix.lon, earth=fix.earth).course
    lats, lons = laid_off(circle.lat, circle.lon, toward_fix + _ARC_SPAN, circle.distance_nm, fix.earth)
    return Stroke(_ARC, lats, lons, format_distance(circle.distance_nm))


def fix_layer(fixes: Sequence[Fix], bearings: Sequence[Bearing], ranges: Sequence[Range], charted: bool) -> SketchLayer:
    """Return the chartwork of a fix. If its mark is not `charted`, it shows distances off and no position."""
    best = fixes[0]
    strokes = []
    for index, (bearing, range_nm) in enumerate(zip(bearings, best.ranges_nm, strict=False)):
        distance_off = "" if charted or ranges else f"{range_nm:.2f} NM"
        lats, lons = laid_off(bearing.lat, bearing.lon, bearing.bearing, -_BEARING_SPAN * range_nm, best.earth)
        strokes.append(Stroke(_BEARING, lats, lons, format_course(bearing.bearing), distance_off))
        if bearing.run_nm:
            strokes += _run_strokes(best, bearing, range_nm, is_first=index == 0)
    strokes += [_arc(fix, circle) for circle in ranges for fix in fixes]

    marks = [(bearing.lat, bearing.lon) for bearing in bearings] + [(circle.lat, circle.lon) for circle in ranges]
    strokes += [Stroke(_MARK, [lat], [lon]) for lat, lon in dict.fromkeys(marks)]
    for fix in fixes:
        position = format_position(fix.lat, fix.lon) if charted else ""
        strokes.append(Stroke(FIX, [fix.lat], [fix.lon], position))

    if not charted:
        return SketchLayer("Distance off", strokes)
    if bearings and bearings[0].run_nm:
        return SketchLayer("Running fix", strokes)
    return SketchLayer("Fix", strokes)


def mark_fix_layer(result: MarkFix, _setting: Setting) -> SketchLayer:
    """Return the chartwork of what `voyage.fix_by_marks` found, for a chart that has a graticule."""
    if not result.charted:
        raise InputError("a distance off has no position on a chart; draw it with navplot.chart.fix")
    return fix_layer(result.fixes, result.bearings, result.ranges, charted=True)
