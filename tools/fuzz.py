"""Feed navplot's readers with atheris, and stop at anything that comes out but a NavplotError.

python -m tools.fuzz [SECONDS]
"""

import io
import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["navplot"]):
    from navplot import NavplotError, formats, logbooks, reports, voyage
    from navplot.formats._logbooks import reading  # noqa: F401  It is loaded late, and must be instrumented now.
    from navplot.formats._tables import table

WRITTEN = Path(__file__).parents[1] / "tests" / "formats" / "written"
_FIX = b'<trkpt lat="1.5" lon="2"><ele>3</ele><time>2026-06-01T12:00:00Z</time><sat>7</sat></trkpt>'
SEEDS = [
    b"<gpx><metadata><link href='a'/></metadata><wpt lat='1' lon='2'/><trk><trkseg>"
    + _FIX * 4
    + b"</trkseg></trk></gpx>",
    b'<gpx><rte><rtept lat="1" lon="2"><extensions><o:rte_properties etd="2026-06-01T12:00" planned_speed="5"/>'
    b'<g:e><g:rpt lat="1" lon="3"/></g:e></extensions></rtept><rtept lat="2" lon="2"/></rte></gpx>',
    b'<route><routeInfo vesselMMSI="1"/><waypoints><defaultWaypoint radius="1"><leg speedMax="9"/></defaultWaypoint>'
    b'<waypoint id="1"><position lat="1" lon="2"/></waypoint><waypoint id="2"><position lat="2" lon="2"/>'
    b'<leg portsideXTD="1"/></waypoint></waypoints><schedules><schedule><manual><scheduleElement waypointId="1" '
    b'etd="2026-06-01T12:00:00Z" etdWindowAfter="PT1H"/></manual></schedule></schedules></route>',
    b'<route xmlns="sevencs"><waypoint><position latitude="1" longitude="2"/>'
    b"<xte><port>9</port></xte></waypoint></route>",
    b'<TSH_Route><WayPoint Lat="60" Lon="60" LegType="1" PortXTE="1"/><WayPointEx Speed="5"/></TSH_Route>',
    b"Chart system route file\nWAYPOINT: 0\nLatitude: 1\nLongitude: 2\nSOG: 5\nCircles: 0 0 1 1 1\nLeg type: 1\n",
    b"OziExplorer Route File\nWGS 84\n\n\nR,0,A,,1\nW,0,1,1,B,48.5,-8\nW,0,2,2,C,49,-8\n",
    b"OziExplorer Track Point File\nWGS 84\n\n\n0,2,1,A\n2\n48.5,-8,1,-777,46174.5\n48.6,-8,0,1,46174.6\n",
    b"!Boat,Utc,Lat,Lon\n!boat,0,48,49\n0,46174.5,48,-36.5,49,175.5\n1,46174.6,48,-36.4,49,175.5\n",
    b"$GPZDA,235958,01,06,2026,,\n$GPRMC,235959,A,5030.0,N,00415.0,W,5,90,010626,,\n$GPDTM,W84\n"
    b"1780308000 $GPGGA,000001,5030.1,N,00415.0,W,1\n$GPWPL,5030.0,N,00415.0,W,A\n$GPRTE,1,1,c,R,A,A\n"
    b"!AIVDM,1,1,,A,13@ndhOP00P;Lh0LWC000001P000,0\n",
    b"1780308000000;N;$GPZDA,100000,16,10,2006,,\n1780308000000;N;$IIGLL,4930.0,N,00600.0,W\n"
    b"2026-06-01 10:01:00 $IIRMC,120100,A,4929.9,N,00600.0,W,6,180,010626,,\n$PGHP,1,2026,6,1,10,2,0,0,219,,1,1,15\n"
    b"\\n:1,c:1780308120*0\\!AIVDM,1,1,,A,13@ndhOP00P;Lh0LWC000001P000,0 ( MSG: 1, timestamp: 20260601100200)\n",
    b'{"rxtime":"20260601100000","nmea":["!AIVDM,1,1,,A,13P7@h@P0tOTR<0LDg`725`00000,0*15"]}\n',
    b"2026-06-01T10:00:00.000Z,2,129025,1,255,8,c0,19,81,1d,00,79,6c,fc\n"
    b"2026-06-01T10:00:01.000Z,3,126992,1,255,8,00,f0,40,48,e0,3a,c7,1d\n"
    b"2026-06-01T10:00:02.000Z,3,129029,1,255,43," + b"10," * 42 + b"00\n",
    b"10:00:00.000 R 09F80101 C0 19 81 1D 00 79 6C FC\n"
    + b"".join(b"10:00:01.000 R 0DF80501 0%d 2B 09 10 10 10 10 10\n" % frame for frame in range(7)),
    b"(1780308000.000000) can0 09F80101#C019811D00796CFC\n (001.5)  can0  09F80101   [8]  C0 19 81 1D 00 79 6C FC\n",
    b"!PDGY,129025,2,1,255,481.706,wBmBHQB5bPw=\n1780308000000;A;!PDGY,126992,3,2,255,482.2,UACfRW74miM=\n",
    b'{"self":"vessels.a:1"}\n1780308000000;I;{"context":"vessels.a:1","updates":[{"source":{"sentence":"RMC"},'
    b'"timestamp":"2026-06-01T10:00:00Z","values":[{"path":"navigation.position","value":{"latitude":1,"longitude":2}},'
    b'{"path":"navigation.datetime","value":"2026-06-01T10:00:01Z"},{"path":"","value":{"name":"A"}}]}]}\n',
    b'{"a":{"name":"R","feature":{"geometry":{"type":"LineString","coordinates":[[1,2],[1,3]]},'
    b'"properties":{"coordinatesMeta":[{"name":"A"},{}]}}}}',
    b'{"crs":{"properties":{"name":"EPSG:32631"}},"type":"MultiPolygon","coordinates":[[[[5e5,1],[5e5,9],[6e5,9]]]]}',
    b'<Dataset xmlns="S421"><RouteWaypoints><routeWaypoint href="#a"/></RouteWaypoints><RouteWaypoint id="a">'
    b'<routeWaypointID>1</routeWaypointID><Point><pos>1 2</pos></Point><routeWaypointLeg href="#l"/></RouteWaypoint>'
    b'<RouteWaypointLeg id="l"><routeWaypointLegPortXTDL>9</routeWaypointLegPortXTDL></RouteWaypointLeg><RouteSchedule>'
    b'<routeScheduleManual><routeScheduleElement routeWaypointID="1" routeScheduleElementETD="2026-06-01T10:00:00Z"/>'
    b"</routeScheduleManual></RouteSchedule></Dataset>",
    # A FIT file's header, the definition of a record, and two records.
    bytes.fromhex(
        "0c1034082900 0000 2e464954 4000001400 03 fd0486 000485 010485" + "00 00000040 00000020 000000f0" * 2
    ),
    b"Log of 1790\nShip,Month,Day,Hour,Lat N,Long W,Course,Dist,Wind,Leeway,Var\nA,May,30,8,40.30,30.15,SW,60,N,1,9W\n"
    b",,,,,from Paris\nJune 1790\n,,1,noon,41.5,31 0 E,WbS,70,do,,\n,,2,,42,32,W,9\n,,3,,43,33,,\n,7,4,,44,34,N,60\n",
    b"Date,H,K,F,Courses,Lat,Lon\n1790-05-01,12,,,,40N,30W\n1790-05-02,1,5,4,N\n,2,5,,\n,12,4,,E,41N,30W\n",
    b"MMSI,BaseDateTime,LAT,LON,SOG,Speed\n"
    + b"".join(b"1,2026-06-01T1%d:00:00,49.%d,-6,5,5\n" % (n, n) for n in range(9)),
    b"year,month,day,hour,min,lat,lat min,lon,lon min,xtd,safety depth\n2026,6,1,12,0,50,30,4,15,0.1,9 m\n",
    b"time,course,speed,set,drift,leeway,fix\n22:00,SW,6,90,1,3,50N 5W\n01:00,,,,,,49N 6W\n",
    b"id,start_lat,start_lon,course,distance_nm,dlat,dlon\na,50,0,45,100,,\nb,50,0,,1600,,40\n",
]


def try_input(content: bytes) -> None:
    with suppress(NavplotError):
        contents = formats.read_contents(content)
        str(reports.contents_report(contents))
        route = voyage.plan(contents.routes[0]).route
        formats.write_route(
            route, io.BytesIO(), format=contents.format if contents.format in formats.WRITTEN_FORMATS else "rtz"
        )
    if not content.startswith((b"<", b"{", b"$")):
        with suppress(NavplotError):
            voyage.dead_reckoning((0, 0), formats.read_log(content))
        with suppress(NavplotError):
            formats.solve_table(content, io.StringIO())
        with suppress(NavplotError):
            for logbook in formats.read_logbooks(content):
                logbooks.rework(logbook, mend=True)


def main(seconds: int = 300) -> None:
    warnings.simplefilter("error")
    warnings.filterwarnings("ignore", category=UserWarning)
    vars(table)["_LOOK_AHEAD"] = 3  # So that short inputs reach the quick path.
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate([*SEEDS, *(path.read_bytes() for path in WRITTEN.glob("*.[gkrc]*"))]):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup([sys.argv[0], corpus, f"-max_total_time={seconds}", "-timeout=20", "-max_len=6000"], try_input)
        atheris.Fuzz()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
