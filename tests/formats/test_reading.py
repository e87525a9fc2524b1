"""Each format as devices really write it."""

import gzip
import io
import json
import zipfile
from datetime import UTC, datetime, timedelta
from functools import reduce
from operator import xor

import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, voyage
from navplot.formats import read_route, read_routes

PLACES = [(50.5, -4.25), (49.75, -6.5)]
POINTS = '<{0} lat="50.5" lon="-4.25"><name>Rade é</name></{0}><{0} lat="49.75" lon="-6.5"/>'
GPX = f"<gpx><rte><name>Out</name>{POINTS.format('rtept')}</rte></gpx>"
LINE = "<Placemark><name>{}</name><LineString><coordinates>{}</coordinates></LineString></Placemark>"
KML = f"<kml>{LINE.format('Out', '-4.25,50.5,0 -6.5, 49.75')}</kml>"


def places(route):
    return [approx((point.lat, point.lon), abs=1e-9) for point in route]


def read(text, **options):
    return read_route(text.encode() if isinstance(text, str) else text, **options)


def packed(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return stream.getvalue()


def nmea(*bodies):
    return "".join(f"${body}*{reduce(xor, body.encode()):X}\r\n" for body in bodies)


@pytest.mark.parametrize(
    "content",
    [
        GPX,
        "\n \n<?xml version='1.0'?><!-- <kml> -->"
        + GPX.replace("<gpx>", '<gpx xmlns="http://www.topografix.com/GPX/1/0">'),
        GPX.replace("<", "<g:").replace("<g:/", "</g:"),
        GPX.replace("50.5", " 50,5 ").replace("lat=", "Lat="),
        GPX.encode("utf-16"),
        GPX.encode("utf-16-be"),
        GPX.encode("utf-8-sig"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?>' + GPX).encode("latin-1"),
        GPX + "\x00\x00",
        gzip.compress(GPX.encode(), mtime=0),
        f"<gpx>{POINTS.format('wpt')}</gpx>",
        f"<gpx><trk><trkseg/><trkseg>{POINTS.format('trkpt')}</trkseg></trk></gpx>",
        KML.replace(" -6.5", "\r-6.5"),
        packed(doc_kml=KML, icon_png="x"),
        "<kml><Placemark><gx:Track><when>1750-01-01</when><when>1750-01-02</when><gx:coord>-4.25 50.5 0</gx:coord>"
        "<gx:coord>-6.5 49.75 0</gx:coord></gx:Track></Placemark></kml>",
        '{"type": "LineString", "coordinates": [["-4.25", "50.5"], [-6.5, 49.75, 0]]}',
        '{"type": "Feature", "properties": null,'
        ' "geometry": {"type": "MultiPoint", "coordinates": [[-4.25, 50.5], [353.5, 49.75]]}}',
        '<TSH_Route><WayPoints><WayPoint Lat="3030" Lon="-255"/>'
        '<WayPoint Lat="2985" Lon="-390"/></WayPoints></TSH_Route>',
        nmea("GPWPL,4945.0,N,00630.0,W,B", "GPWPL,5030.0,N,00415.0,W,A", "GPRTE,2,1,c,Out,A", "GPRTE,2,2,c,Out,B"),
    ],
    ids=lambda content: type(content).__name__,
)
def test_one_route_in_many_forms(content):
    route = read(content)
    assert places(route) == PLACES
    assert route[0].name in ("", "Rade é", "A")


def test_several_routes():
    both = GPX.replace("</gpx>", '<rte><name>Home</name><rtept lat="1" lon="2"/></rte></gpx>')
    with pytest.warns(NavplotWarning, match="`route` chooses another: 2 “Home”"):
        assert read(both).name == "Out"
    assert read(both, route="home") == read(both, route=2) == read_routes(both.encode())[1]
    with pytest.raises(InputError, match="no route “3”"):
        read(both, route=3)


def test_a_track_stored_newest_first_in_unix_seconds():
    points = (
        '<trkpt lat="1" lon="0"><time>1700003600</time></trkpt><trkpt lat="0" lon="0"><time>1700000000</time></trkpt>'
    )
    with pytest.warns(NavplotWarning, match="newest first"):
        track = read(f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>")
    assert (track.is_track, track[0].lat, track[0].time) == (True, 0, datetime(2023, 11, 14, 22, 13, 20, tzinfo=UTC))


def test_opencpns_plan_is_read_and_its_creation_times_are_not():
    plan = "<extensions><o:planned_speed>6.00</o:planned_speed>"
    plan += "<o:planned_departure>2026-06-01T08:00:00Z</o:planned_departure></extensions>"
    start, end = read(
        GPX.replace("<rte>", "<rte>" + plan).replace('-6.5"/>', '-6.5"><time>2001-01-01T00:00:00Z</time></rtept>')
    )
    assert (start.time, end.time, end.speed_kn) == (datetime(2026, 6, 1, 8, tzinfo=UTC), None, 6)


RTZ = """<route xmlns="urn:some:authority"><routeInfo routeName="R"/><waypoints>
<defaultWaypoint><leg geometryType="Orthodrome"/></defaultWaypoint>
<waypoint id="7"><position lat="1" lon="1"/><leg geometryType="Orthodrome"/></waypoint>
<waypoint id="0" name=""><position lat="2" lon="2"/></waypoint>
<waypoint id="3"><position lat="3" lon="3"/><leg geometryType="Loxodrome"/></waypoint></waypoints>
<schedules><schedule><manual><sheduleElement waypointId="3" speed="9"/>
<sheduleElement waypointId="0" speed="12" stay="02:00:00"/><sheduleElement waypointId="7" etd="2026-06-01T08:00:00"/>
</manual></schedule></schedules></route>"""


def test_rtz_legs_arrive_and_schedules_go_by_id():
    route = read(RTZ)
    assert [(point.sailing, point.speed_kn) for point in route] == [("rhumb", None), ("great-circle", 12), ("rhumb", 9)]
    assert (route[0].time, route[1].stay) == (datetime(2026, 6, 1, 8, tzinfo=UTC), timedelta(hours=2))
    assert len(read_routes(packed(a_rtz=RTZ, b_RTZ=RTZ, notes_txt="1,2"))) == 2


def test_short_kml_lines_are_chained_and_named_by_their_points():
    mark = "<Placemark><name>Noon</name><TimeStamp><when>1768-08-27</when></TimeStamp>"
    mark += "<Point><coordinates>1,1</coordinates></Point></Placemark>"
    route = read(f"<kml>{LINE.format('a', '0,0 1,1')}{mark}{LINE.format('b', '1,1 2,2')}</kml>")
    assert (len(route), route[1].name, route[1].time.year) == (3, "Noon", 1768)


def test_geojson_cut_at_180_is_one_line():
    line = {"type": "MultiLineString", "coordinates": [[[179, 0], [180, 0]], [[-180, 0], [-179, 0]]]}
    assert voyage.plan(read(json.dumps(line)), earth="sphere").distance_nm == approx(120)


def test_an_nmea_log_counts_each_fix_once():
    log = nmea(
        "GPGGA,235959.00,5030.0,N,00415.0,W,1,08,1,0,M,,,,",
        "GPGLL,5030.0,N,00415.0,W,235959,A",
        "IIGLL,5030.1,N,00415.1,W,000000,A",
        "IIMWV,338,R,13.41,N,A",
        "GPRMC,000000,V,0000.0,N,00000.0,E,,,010126,,",
        "GPRMC,000001,A,4945.0,N,00630.0,W,5,90,010126,,",
    )
    with pytest.warns(NavplotWarning) as caught:
        track = read(log + "$GPGLL,1000.0,N,01000.0,W,000002,A*00\r\n$GPGLL,4945.0,N,006")
    assert places(track) == PLACES
    assert track[0].time == datetime(2025, 12, 31, 23, 59, 59, tzinfo=UTC)
    assert [str(warning.message)[:9] for warning in caught] == ["1 damaged", "1 leg is "]


def test_an_nmea_log_without_a_date_has_a_duration_but_no_made_up_day():
    plan = voyage.plan(read(nmea("GPGLL,5030.0,N,00415.0,W,233000,A", "GPGLL,4945.0,N,00630.0,W,003000,A")))
    assert (plan.duration, plan.departure) == (timedelta(hours=1), None)
