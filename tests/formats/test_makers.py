"""The files of particular programs, those that are known but not read, and `navplot info`."""

import io
import struct
import zipfile
from datetime import UTC, datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from pytest import approx

from navplot import InputError, NavplotWarning, chart, voyage
from navplot.formats import ReadOptions, read_contents, read_log, read_route, read_routes

NOON = datetime(2026, 6, 1, 12, tzinfo=UTC)


def legs(route):
    return [(point.sailing, point.speed_kn, point.xtd_port_nm, point.xtd_starboard_nm) for point in route][1:]


@pytest.mark.filterwarnings("ignore:a (waypoint's )?leg type")
@pytest.mark.parametrize(
    "text",
    [
        '<TSH_Route><WayPoint Lat="600" Lon="0" LegType="1" PortXTE="0.100000001490116" StbXTE="0.2"/>'
        '<WayPoint Lat="660" Lon="60" LegType="0" PortXTE="0.3" StbXTE="0.4" TurnRadius="0.5"/>'
        '<WayPoint Lat="720" Lon="60" LegType="1" PortXTE="9"/>'
        '<Calculation><WayPointEx Speed="8"/><WayPointEx Speed="9"/><WayPointEx Speed="1"/></Calculation></TSH_Route>',
        "Chart system route file: a.rou\nRoute name: R\n\n"
        "WAYPOINT: 0\nLatitude: 1.0e+001\nLongitude: 0\nSOG: 1\nCircles: 0 0 0.1 1 0.2\nLeg type: 2;N/A::0\n"
        "WAYPOINT: 1\nLatitude: 11\nLongitude: 1\nSOG: 8\nTurn radius: 5.0e-001\nCircles: 0 0 0.3 1 0.4\nLeg type: 1\n"
        "WAYPOINT: 2\nLatitude: 12\nLongitude: 1\nSOG: 9\n",
        '<!DOCTYPE root><route xmlns="http://www.sevencs.com/eglobe/route"><defaults><plannedSpeed>9</plannedSpeed>'
        '<turningRadius>926</turningRadius></defaults><waypoints><waypoint><position latitude="10" longitude="0"/>'
        '</waypoint><waypoint><position latitude="11" longitude="1"/><legType>greatcircle</legType><plannedSpeed>8'
        "</plannedSpeed><xte><port>185.2</port><starboard>370.4</starboard></xte></waypoint><waypoint>"
        '<position latitude="12" longitude="1"/><xte><both-sided>555.6</both-sided><starboard>740.8</starboard></xte>'
        "</waypoint></waypoints></route>",
        "R\nA\t10 00.000N\t000 00.000E\t8.00\t 2\t0.200,0.100\t0.1\n"
        "B\t11 00.000N\t001 00.000E\t9.00\t 1\t0.400,0.300\t0.5\n"
        "C\t12 00.000N\t001 00.000E\t1.00\t 1\t0.100\t0.1\n",
        "lat,lon,sailing,speed,Port XTD (m),Stbd XTD,Turn radius\n"
        "10,0,GC,8,185.2,0.2,\n11,1,RL,9,555.6,4 cables,0.5\n12,1,,,,,",
    ],
    ids=["rt3", "rou", "eglobe", "dma", "list"],
)
def test_the_same_legs_from_each_maker(text):
    route = read_route(text.encode())
    assert (list(route.lat), list(route.lon), route[1].turn_radius_nm) == ([10, 11, 12], [0, 1, 1], approx(0.5))
    assert legs(route) == [("great-circle", 8, approx(0.1), approx(0.2)), ("rhumb", 9, approx(0.3), approx(0.4))]


def test_garmins_shaping_points_are_the_way():
    text = '<gpx><rte><rtept lat="0" lon="0"><extensions><g:RoutePointExtension><g:rpt lat="0" lon="0"/>'
    text += '<g:rpt lat="0" lon="1"/><g:rpt lat="2" lon="1"/></g:RoutePointExtension></extensions></rtept>'
    route = read_route(f'{text}<rtept lat="2" lon="1"><name>End</name></rtept></rte></gpx>'.encode())
    assert [(point.lat, point.lon, point.name) for point in route] == [(0, 0, ""), (0, 1, ""), (2, 1, "End")]


def test_oziexplorer():
    top = "OziExplorer {} File Version 2.1\r\nWGS 84\r\nReserved\r\nReserved\r\n"
    rows = "R,0,Out\xd1 home,,255\r\nW,0,1,1,\xc5,48.5,-8,0,0,0,3,0,65535,Buoy\r\n"
    rows += "R,1,B,,0\r\nW,1,1,2,C,45,-7\r\nW,0,2,3,D,49,-8\r\n"
    out, other = read_routes((top.format("Route") + rows).encode("cp1252"))
    assert (out.name, list(out.lat), out[0].name, out[0].note, other[0].lon) == (
        "Out, home",
        [48.5, 49],
        "Å",
        "Buoy",
        -7,
    )
    rows = "0,2,255,Day one,0,0,2,0\r\n2\r\n48.5,-8,1,-777,46174.5000000,,\r\n48.6,-8,0,10,46174.5416667,,\r\n"
    track = read_route((top.format("Track Point") + rows).encode())
    assert (track.is_track, track.name, track[0].time, track[1].time.isoformat()[11:19]) == (
        True,
        "Day one",
        NOON,
        "13:00:00",
    )
    assert read_route((top.format("Waypoint") + "1,A,48.5,-8,,0,1,3,0,65535,Note\r\n").encode())[0].note == "Note"


def test_expedition_goes_by_its_channel_numbers():
    text = "!Boat,Utc,BSP,Lon,Lat\n!boat,0,1,49,48\n!v12\n0,46174.5,1,48,49,175.5,48,-36.5\n0,46174.51,1,7\n"
    contents = read_contents(f"{text}0,134247924000000000,48,-36.4,49,175.25\n0,46174.6,48,-36.3,49".encode())
    assert [(point.lat, point.lon, point.time.hour) for point in contents.routes[0]] == [
        (-36.5, 175.5, 12),
        (-36.4, 175.25, 13),
    ]
    assert contents.warnings == ("1 damaged or cut-off row was skipped, at line 7",)


@pytest.mark.parametrize(
    ("header", "row", "name"),
    [
        ("MMSI,BaseDateTime,LAT,LON,SOG,VesselName", "{0},2026-06-01T{1}:00:00,{2},5,6,TERN", "TERN (111)"),
        ("mmsi,base_date_time,longitude,latitude", "{0},2026-06-01 {1}:00:00,5,{2}", "111"),
        (
            "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Name,ETA",
            "01/06/2026 {1}:00:00,Class A,{0},{2},5,TERN,09/09/2026 01:00:00",
            "TERN (111)",
        ),
        ("ID,pos_timestamp,lon,lat", "{0},2026-06-01 {1}:00,5,{2}", "111"),
    ],
)
def test_an_ais_table_is_split_by_ship(header, row, name):
    reports = [(111, 12, 50), (222, 12, 10), (111, 13, 91), (222, 13, 10.1), (111, 14, 50.2)]
    content = "\n".join([header, *(row.format(*report) for report in reports)]).encode()
    contents = read_contents(content)
    assert [(route.is_track, list(route.lat)) for route in contents.routes] == [(True, [50, 50.2]), (True, [10, 10.1])]
    assert (contents.routes[0].name, contents.routes[0][0].time, contents.routes[0][0].name) == (name, NOON, "")
    assert "not available, and is not used, at line 4" in contents.passed_over[0]
    assert read_route(content, route="222")[0].lat == 10


def test_an_id_that_only_names_the_rows_splits_nothing():
    for ids in ("123", "zyx"):
        rows = (f"{key},2026-06-0{day}T12:00Z,{day},0" for day, key in enumerate(ids, 1))
        assert [len(route) for route in read_routes("\n".join(["id,time,lat,lon", *rows]).encode())] == [3]


@pytest.mark.parametrize(
    "text",
    [
        "Latitude (Degrees),Latitude (Minutes),Latitude (N/S),Longitude (Degrees),Longitude (Minutes),"
        "Longitude (E/W)\n0,30,S,8,15,W",
        "lat_deg,lat_min,lon_deg,lon_min\n-0,30,-8,15",
        "Lat [°],Lat ['],Lat [sec],N/S,Lon [°],Lon ['],Lon [sec],E/W\n0,30,0,S,8,15,0,W",
        "INDEX,LATITUDE N/S,LONGITUDE E/W\n1\0\0\0,0.500000S,008.250000W\0\0\n",
    ],
)
def test_a_position_in_parts(text):
    assert [(point.lat, point.lon) for point in read_route(text.encode())] == [(-0.5, -8.25)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Year,Month,Day,Hour,Minute", "2026,6,1,12,0"),
        ("YYYY,Month,DD,Time", "2026,June,01,12:00"),
        ("yr,mo,dy,hr", "2026,6,1,12"),
    ],
)
def test_a_date_in_parts(header, cells):
    assert read_route(f"{header},lat,lon\n{cells},1,2".encode())[0].time == NOON
    assert read_log(f"{header},course,speed\n{cells},90,5".encode())[0].time == NOON


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_the_traps_of_a_workbook():
    book = openpyxl.Workbook()
    book.epoch, old, new = CALENDAR_MAC_1904, book.active, book.create_sheet("New")
    old.sheet_state, book.active = "hidden", new
    for sheet, lat in ((old, 10), (new, 40)):
        for row in (["lat", "lon", "eta"], [lat, 0, 44712.5], ["=A2+1", "=B2"], [lat + 2, 0]):
            sheet.append(row)
    with pytest.warns(NavplotWarning) as caught:
        route = read_route(saved(book))
    assert (list(route.lat), route[0].time) == ([40, 42], NOON)
    assert (
        "“Sheet” (hidden)" in str(caught[0].message),
        "never computed are read as empty, in line 3" in str(caught[1].message),
    ) == (True, True)


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#BEZUG!", "#DIV/0!", "#####"])
def test_an_error_cell_is_not_a_comment(error):
    with pytest.raises(InputError, match=f"line 3: the lat is “{error}”"):
        read_route(f"lat,lon\n1,2\n{error},{error}\n3,4".encode())


def zipped(*names):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "x")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "kind", "remedy"),
    [
        (b"SQLite format 3\0" + bytes(99) + b"CREATE TABLE routepoints (guid", "OpenCPN", "Route & Mark Manager"),
        (b"SQLite format 3\0" + bytes(99) + b"CREATE TABLE songs (id", "SQLite", "the program that made it"),
        (b"<rte><extensions><opencpn:action>add</opencpn:action></extensions></rte>", "OpenCPN", "Mark Manager"),
        (b"GRIB\0\0\0\x02" + bytes(99), "GRIB", "route"),
        (b'<?xml version="1.0"?><TrainingCenterDatabase/>', "TCX", "gtrnctr"),
        (struct.pack("<hhh", 2, 0, 5) + b"Mark" * 9, "USR", "lowranceusr"),
        (b"RL90 FLASH FILE\0" + bytes(20), "FSH", "GPX"),
        (struct.pack(">7i", 9994, 0, 0, 0, 0, 0, 50) + struct.pack("<2i", 1000, 3), "shapefile", "ogr2ogr"),
        (zipped("a.shp", "a.dbf"), "shapefile", "ogr2ogr"),
        (b"SQLite format 3\0" + bytes(52) + b"GPKG", "GeoPackage", "ogr2ogr"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "xls", "xlsx"),
        (bytes(range(256)) * 9, "binary", "export"),
        (b"\x07\x00\x01\x00" * 200, "binary", "export"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_known_but_not_read_is_named(content, kind, remedy):
    for options in (None, ReadOptions(encoding="cp1250")):
        with pytest.raises(InputError, match=f"{kind}.*{remedy}") as caught:
            read_route(content, options)
        assert "encoding" not in str(caught.value)


def test_info(navplot):
    content = b"""<gpx><wpt lat="9" lon="9"/><rte><name>Out</name><rtept lat="0" lon="0"><sym>x</sym></rtept>
    <rtept lat="2" lon="0"/></rte><trk><trkpt lat="0" lon="0"><time>2026-06-01T12:00:00Z</time></trkpt>
    <trkpt lat="0.5" lon="0"><time>2026-06-01T17:00:00Z</time></trkpt></trk></gpx>"""
    result = navplot("info - --format json --earth sphere", stdin=content).json
    assert result["format"] == "gpx"
    assert [list(route.values()) for route in result["routes"]] == [
        ["Out", False, 2, approx(120), None, None, None, None],
        ["", True, 2, approx(30), "2026-06-01T12:00:00Z", "2026-06-01T17:00:00Z", 5, approx(6)],
    ]
    text = navplot("info - --earth sphere", stdin=content).out
    assert all(
        part in text for part in ("GPX, with 1 route and 1 track", "5h00m", " 6.0", "1 loose waypoint", "not used: sym")
    )
    planned = navplot("info - --format json --earth sphere", stdin=b"lat,lon,speed\n0,0,\n1,0,5").json["routes"][0]
    assert (planned["duration_h"], planned["speed_kn"]) == approx((12, 5))


def test_a_crowd_of_ships_has_one_key_and_names_at_its_ends():
    ships = [voyage.Route([(0, lon), (9, lon + 1)], name=f"S{lon}", is_track=True) for lon in range(30)]
    texts = chart.plot(ships, coast=False).axes.texts
    assert [text.get_text()[:9] for text in texts if text.get_gid() == "legend"] == ["30 tracks"]
    assert sum(text.get_gid() == "voyage-label" for text in texts) > 20


@pytest.mark.parametrize(
    ("name", "routes", "positions", "longest_nm", "angles"),
    [
        ("lists/eglobe_ashdod_gioia_tauro.rte", 1, 24, "1067.251", None),
        ("lists/kalundborg_szczecin.rou", 1, 37, "266.459", None),
        ("lists/expedition_log_excerpt.csv", 1, 397, "0.629", None),
        ("ais/aivdm_sentences.txt", 163, 758, None, None),
        ("ais/suez_256_ships.csv", 256, 22287, "216.5", None),
        ("logs/kontiki_1947.csv", 1, 102, "4466.2", "minutes"),
    ],
)
def test_further_samples(samples, navplot, name, routes, positions, longest_nm, angles):
    found = navplot(f"info {samples / name} --format json" + f" --angles {angles}" * bool(angles)).json["routes"]
    assert (len(found), sum(route["positions"] for route in found)) == (routes, positions)
    if longest_nm:
        assert f"{max(route['distance_nm'] for route in found):.{len(longest_nm.partition('.')[2])}f}" == longest_nm
