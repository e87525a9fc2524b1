"""The formats of routes and tracks. Each is one file, or one folder, with a `FORMAT`; and one entry in this list."""

from navplot.formats._formats import eglobe, expedition, geojson, gpx, kml, lists, nmea, ozi, rou, rt3, rtz

# A file is taken for the first that recognises it, so the makers' formats come before those that they resemble.
FORMATS = (
    rt3.FORMAT,
    eglobe.FORMAT,
    rou.FORMAT,
    ozi.FORMAT,
    expedition.FORMAT,
    gpx.FORMAT,
    rtz.FORMAT,
    kml.FORMAT,
    geojson.FORMAT,
    lists.TEXT_FORMAT,
    lists.WORKBOOK_FORMAT,
    nmea.FORMAT,
)
# What a text is taken for if no format recognises it.
FALLBACK = lists.TEXT_FORMAT
