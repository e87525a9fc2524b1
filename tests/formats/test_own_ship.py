"""Which ship a log is about, and which of its faults are worth a warning."""

import io

import pytest

from navplot import InputError
from navplot._core import limits
from navplot.formats import read_contents, read_route, write_route
from tests.formats.passage import (
    MINUTES,
    ais,
    ais_parts,
    content_of,
    fixes_of,
    lat_at,
    on_time,
    read,
    rmc,
    sentence,
    unix,
    zda,
)


def test_the_own_ship_is_taken_with_no_warning(navplot, tmp_path):
    rounds = [[ais(minute), ais(minute, lat=91, lon=181), sentence("IIMWV,338,R,13,N,A")] for minute in MINUTES]
    rounds[2] += [rmc(2), ais(2)[:-9], sentence("AIVDM,1,1,,A,,0", "!"), ais_parts(2, type=5)[0], "Port opened", rmc(3)]
    route = read_route(content_of(rounds))
    write_route(route, io.BytesIO(), format="gpx")
    assert (route.name, fixes_of(route)) == ("Own ship", on_time([2, 3]))
    (tmp_path / "log.nmea").write_bytes(content_of(rounds))
    said = navplot("plan log.nmea").err
    assert ("own ship" in said, "warning" in said, "235000001" in said) == (True, False, True)


def test_an_own_ship_with_one_fix_is_still_the_one_meant():
    assert read_route(content_of([rmc(0), ais(0), ais(1)])).name == "Own ship"


def test_damage_is_told_with_the_ships_that_it_may_touch(warned):
    content = content_of([rmc(0), rmc(1)[:-1] + "x", ais(0), ais(0, mmsi=2), ais(1)[:-9]])
    assert warned(read_route, content)[1] == ["1 damaged or cut-off sentence was skipped, at line 2"]
    assert warned(read_route, content, route="235000001")[1] == ["1 damaged or cut-off sentence was skipped, at line 5"]
    assert read_contents(content).warnings == ("2 damaged or cut-off sentences were skipped, the first at line 2",)


def test_the_tail_of_a_fix_is_damage_except_on_the_first_line():
    tail = rmc(1)[15:]
    assert read([tail, rmc(2), tail, rmc(3)]).warnings == ("1 damaged or cut-off sentence was skipped, at line 3",)


@pytest.mark.parametrize(("void", "warnings"), [([0, 1], 0), ([5], 0), ([2], 1)])
def test_void_fixes_matter_where_they_leave_a_hole(void, warnings):
    assert len(read(rmc(minute, status="V" if minute in void else "A") for minute in MINUTES).warnings) == warnings


def test_a_transponders_own_reports_are_the_own_ships():
    named = ais_parts(0, mmsi=230000001, kind="VDO", type=5, shipname="TERN")
    content = content_of([named, *([ais(minute), ais(minute, mmsi=230000001, kind="VDO")] for minute in MINUTES)])
    assert [track.name for track in read_contents(content).routes] == ["Own ship", "235000001"]
    for name in ("own ship", "tern", "230000001", "TERN (230000001)"):
        assert read_route(content, route=name).name == "Own ship"


@pytest.mark.parametrize("kind", [1, 2, 3, 18, 19, 27])
@pytest.mark.parametrize("lost", [1, 4, 9])
def test_a_report_that_is_cut_short_is_named(kind, lost):
    payload = ais(2, type=kind).split(",")[5]
    contents = read([ais(0, type=kind), ais(1, type=kind), sentence(f"AIVDM,1,1,,A,{payload[:-lost]},0", "!")])
    assert (len(contents.routes[0]), contents.warnings) == (
        2,
        ("1 damaged or cut-off sentence was skipped, at line 3",),
    )


def test_an_expedition_log_with_a_column_for_each_channel():
    contents = read(["!Boat,Utc,Lat,Lon", "!v11.15.0", "0,46174.5,49.5,-6", "0,46174.6,49.4,-6"])
    assert ([(track.name, len(track)) for track in contents.routes], contents.warnings) == ([("Own ship", 2)], ())


def test_times_without_marks_in_a_table():
    track = read(["MMSI,Time,Lon,Lat", "1,20260601_100000,-6,49.5", "1,20260601100600,-6,49.49"]).routes[0]
    assert fixes_of(track) == on_time([0, 6])


@pytest.mark.parametrize("order", [[0, 2, 1, 3], [3, 2, 1, 0]])
def test_reports_that_were_gathered_are_sorted_with_no_warning(order):
    table = ["MMSI,Time,Lon,Lat", *(f"1,{unix(minute)},-6,{lat_at(minute)}" for minute in order)]
    tagged = [f"\\c:{unix(minute)}*00\\{ais(minute)}" for minute in order]
    for contents in (read(table), read(tagged)):
        assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(range(4)), ())
        assert "sorted by time" in contents.passed_over[0]


def test_what_lies_beside_a_route_is_no_warning():
    gpx = b'<gpx><wpt lat="9" lon="9"/><rte><rtept lat="0" lon="0"/><rtept lat="2" lon="0"/></rte></gpx>'
    kml = (
        b"<kml><NetworkLink/><Placemark><Point><coordinates>9,9</coordinates></Point></Placemark><Placemark/>"
        b"<Placemark><LineString><coordinates>0,0 0,2</coordinates></LineString></Placemark></kml>"
    )
    for content, words in ((gpx, ["loose waypoint"]), (kml, ["link", "stands on no line", "neither a line"])):
        contents = read_contents(content)
        assert (contents.warnings, [word for word in words if word in str(contents.passed_over)]) == ((), words)


def test_one_time_is_one_fix_unless_the_place_is_far_off():
    def at_ten(lat, lon):
        return sentence(f"GPRMC,100000,A,{lat}.0,N,{lon}.0,W,6,180,010626,,")

    track = read([at_ten(4930, "00600"), at_ten(4931, "00600"), at_ten(4931, "00602")], raw=True).routes[0]
    assert [(point.lat, round(point.lon, 3)) for point in track] == [(49.5, -6), (49 + 31 / 60, -6.033)]


def test_zeros_are_a_position_only_in_a_fix():
    def at_zero(status):
        return sentence(f"GPRMC,100000,{status},0000.0,N,00000.0,E,,,010626,,")

    assert read([at_zero("A")]).routes[0][0].lat == 0
    with pytest.raises(InputError, match="had no fix: 1 void"):
        read([at_zero("V"), zda(0)])


def test_a_log_with_too_many_fixes_is_refused_as_it_is_read(monkeypatch):
    monkeypatch.setattr(limits, "MOST_POSITIONS", 5)
    with pytest.raises(InputError, match="more than 5 positions"):
        read([rmc(0)] * 6)
