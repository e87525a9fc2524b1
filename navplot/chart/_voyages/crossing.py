"""A tidal crossing: the streams end to end from the start, and from there the one heading to the destination."""

import datetime

from navplot.chart._scene import palette
from navplot.chart._voyages.chartwork import END, GROUND, RED, STREAM, WATER, clock_text, laid_off
from navplot.chart._voyages.layer import Setting
from navplot.chart._voyages.sketch import Pen, SketchLayer, Stroke
from navplot.geodata import zone_for
from navplot.notation import Zone, format_course, format_distance
from navplot.voyage import TidalCrossing

_RHUMB_LINE = Pen("rhumb-line", "Rhumb line", palette.FAINT_INK, width=0.7, dashes=palette.COMPARED)
_HOUR = Pen("hours", "", RED, marker="o", size=3.5)


def _time_marks(crossing: TidalCrossing, zone: Zone) -> list[Stroke]:
    """Return a mark with its time at each end, and at each change of stream."""
    clocks = [clock_text(time, zone) for time in crossing.times]
    last = len(clocks) - 1
    marks = []
    for index, clock in enumerate(clocks):
        if index == last - 1 and clock == clocks[last]:  # An arrival on the hour is marked once.
            continue
        pen = END if index in (0, last) else _HOUR
        marks.append(Stroke(pen, crossing.lat[[index]], crossing.lon[[index]], clock))
    return marks


def crossing_layer(crossing: TidalCrossing, setting: Setting) -> SketchLayer:
    """Return the chartwork of a crossing on one heading."""
    lat = crossing.lat
    lon = crossing.lon
    strokes = [Stroke(_RHUMB_LINE, lat[[0, -1]], lon[[0, -1]]), Stroke(GROUND, lat, lon)]
    carried_lat = lat[0]
    carried_lon = lon[0]
    for set_, miles in crossing.tides:
        stream_lats, stream_lons = laid_off(carried_lat, carried_lon, set_, [0, miles], crossing.earth)
        strokes.append(Stroke(STREAM, stream_lats, stream_lons))
        carried_lat = stream_lats[1]
        carried_lon = stream_lons[1]
    heading = format_course(crossing.heading)
    distance = format_distance(crossing.water_distance_nm)
    strokes.append(Stroke(WATER, [carried_lat, lat[-1]], [carried_lon, lon[-1]], f"Steer {heading}", distance))
    strokes += _time_marks(crossing, zone_for(setting.timezone, lat[0], lon[0]))

    day = None
    if isinstance(crossing.departure, datetime.datetime):
        day = crossing.departure.date()
    return SketchLayer(f"Course to steer: {heading}", strokes, day)
