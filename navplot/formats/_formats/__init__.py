"""The formats of routes and tracks. Each is one file, or one folder, with a `FORMAT`; and one entry in this list."""

from navplot.formats._formats import (
    boat_logs,
    eglobe,
    expedition,
    fit,
    geojson,
    gpx,
    kml,
    lists,
    ozi,
    rou,
    rt3,
    rtz,
    s421,
    signalk,
)

# A file is taken for the first that recognises it, so the makers' formats come before those that they resemble.
FORMATS = (
    rt3.FORMAT,
    eglobe.FORMAT,
    rou.FORMAT,
    ozi.FORMAT,
    expedition.FORMAT,
    gpx.FORMAT,
    rtz.FORMAT,
    s421.FORMAT,
    kml.FORMAT,
    boat_logs.SIGNAL_K_FORMAT,
    boat_logs.NMEA_2000_FORMAT,
    boat_logs.NMEA_0183_FORMAT,
    signalk.RESOURCE_FORMAT,
    geojson.FORMAT,
    lists.TEXT_FORMAT,
    lists.WORKBOOK_FORMAT,
    fit.FORMAT,
)
# What a text is taken for if no format recognises it.
FALLBACK = lists.TEXT_FORMAT
