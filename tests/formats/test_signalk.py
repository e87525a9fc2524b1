"""Signal K: deltas, the server's raw log, and its routes."""

import json
from datetime import timedelta

import pytest

from navplot.formats import read_contents, read_route
from tests.formats.passage import (
    MINUTES,
    ais,
    at,
    canboat,
    content_of,
    fixes_of,
    lat_at,
    on_time,
    rapid_position,
    read,
    rmc,
    unix,
)

OWN = "vessels.urn:mrn:imo:mmsi:230000001"
OTHER = "vessels.urn:mrn:imo:mmsi:235000009"


def delta(minute, context="vessels.self", off=timedelta(), path="navigation.position", value=None, **update):
    value = value or {"latitude": lat_at(minute), "longitude": -5 if context == OTHER else -6}
    update |= {"timestamp": f"{at(minute, off):%Y-%m-%dT%H:%M:%S}.000Z", "values": [{"path": path, "value": value}]}
    return json.dumps({"context": context, "updates": [update]})


@pytest.mark.parametrize(
    ("context", "first"),
    [
        ("vessels.self", []),
        ("vessels.urn:mrn:signalk:uuid:c0d79334", []),
        (OWN, [json.dumps({"name": "signalk-server", "self": OWN})]),
        (OWN, [delta(0, OWN, path="environment.wind.speedApparent", value=4.5)]),
    ],
    ids=["self", "uuid", "greeting", "instruments"],
)
def test_the_own_ship_comes_first(context, first):
    named = delta(0, OTHER, path="", value={"name": "TERN"})
    buoy = delta(0, "atons.urn:mrn:imo:mmsi:992350001")
    contents = read([*first, named, buoy, *([delta(minute, OTHER), delta(minute, context)] for minute in MINUTES)])
    assert [(track.name, track[0].lon, fixes_of(track)) for track in contents.routes] == [
        ("Own ship", -6, on_time()),
        ("TERN (235000009)", -5, on_time()),
    ]
    assert (contents.format, contents.warnings) == ("signalk", ())


def test_a_ship_is_not_called_own_on_a_guess():
    assert [track.name for track in read([delta(0, OTHER), delta(0, OWN)]).routes] == ["235000009", "230000001"]


def test_two_sources_of_position_give_each_fix_once():
    rounds = ([delta(minute, **{"$source": name}) for name in ("gps.1", "ais.2")] for minute in MINUTES)
    assert fixes_of(read(rounds).routes[0]) == on_time()


@pytest.mark.parametrize(
    "own",
    [
        lambda minute, off: [
            delta(minute, off=off, path="navigation.datetime", value=at(minute).isoformat()),
            delta(minute, off=off),
        ],
        lambda minute, off: [delta(minute, source={"label": "gps", "talker": "GP", "sentence": "RMC"})],
    ],
    ids=["datetime", "RMC"],
)
def test_the_satellites_beat_the_servers_clock(own):
    off = timedelta(days=-9)
    contents = read([*own(minute, off), delta(minute, OTHER, off)] for minute in MINUTES)
    assert [fixes_of(track) for track in contents.routes] == [on_time(), on_time()]
    assert "9 d behind" in contents.warnings[0]


def test_a_raw_log_mixes_all_three():
    def lines(minute):
        own = [f"A;{canboat(minute, 129025, rapid_position(minute))}", f"I;{delta(minute)}", f"N;{rmc(minute)}"]
        return [f"{unix(minute)}000;{line}" for line in (f"N;{ais(minute)}", *own[: 1 + minute % 3])]

    contents = read(map(lines, MINUTES))
    assert [(track.name, fixes_of(track)) for track in contents.routes] == [
        ("Own ship", on_time()),
        ("235000001", on_time()),
    ]
    assert contents.warnings == ()


def test_damaged_and_empty_deltas():
    lines = [delta(0), delta(1)[:-9], delta(1, value={"latitude": None}), '{"updates": [1, {"values": 2}]}', delta(1)]
    contents = read_contents(content_of(lines) + delta(2)[:-9].encode())
    assert fixes_of(contents.routes[0]) == on_time([0, 1])
    assert contents.warnings == ("1 damaged or cut-off delta was skipped, at line 2",)


@pytest.mark.parametrize("indent", [None, 1])
def test_deltas_in_a_list(indent):
    content = json.dumps([json.loads(delta(minute)) for minute in MINUTES], indent=indent)
    assert fixes_of(read_route(content.encode())) == on_time()


def resource(name, *marks):
    line = {"type": "LineString", "coordinates": [[-6, 49 - step] for step in range(len(marks))]}
    meta = [{"name": mark, "description": mark.lower()} for mark in marks]
    return {"name": name, "feature": {"type": "Feature", "geometry": line, "properties": {"coordinatesMeta": meta}}}


@pytest.mark.parametrize("indent", [None, 2])
def test_route_resources(indent):
    route = read_route(json.dumps(resource("Out", "A", "B"), indent=indent).encode())
    assert (route.name, [(point.lat, point.name, point.note) for point in route]) == (
        "Out",
        [(49, "A", "a"), (48, "B", "b")],
    )
    by_id = {"36f9b6b5": resource("Out", "A", "B"), "dd4a4c06": resource("Home", "C", "D", "E")}
    routes = read_contents(json.dumps(by_id, indent=indent).encode()).routes
    assert [(route.name, len(route)) for route in routes] == [("Out", 2), ("Home", 3)]


def test_sources_are_told_apart_by_their_addresses():
    main = [delta(minute, source={"label": "can0", "src": "1"}) for minute in MINUTES]
    assert fixes_of(read([*main, delta(2.5, source={"label": "can0", "src": "2"})]).routes[0]) == on_time()


def test_each_delta_is_used_or_counted_once():
    wind = delta(0, path="environment.wind.speedApparent", value=4.5)
    update = json.loads(delta(1))
    update["updates"][0]["values"].insert(0, {"path": "navigation.headingTrue", "value": 3.1})
    contents = read([delta(0), wind, json.dumps(update), delta(2, value={"latitude": 49})])
    assert fixes_of(contents.routes[0]) == on_time([0, 1])
    assert contents.passed_over == (
        "1 delta is of other kinds, such as wind and depth, at line 2",
        "1 void fix was skipped, at line 4",
    )


def test_a_time_that_only_repeats_the_satellites_says_nothing_of_the_server():
    def lines(minute):
        stamp = f"{at(minute):%Y-%m-%dT%H:%M:%S}.000Z"
        return [delta(minute, path="navigation.datetime", value=stamp), delta(minute, off=timedelta(days=-9))]

    assert fixes_of(read(map(lines, MINUTES)).routes[0]) == on_time()


def test_a_loggers_date_that_may_be_either_way_round_asks_for_its_order():
    def line(minute):
        update = {"values": [{"path": "navigation.position", "value": {"latitude": lat_at(minute), "longitude": -6}}]}
        return f"{at(minute):%d/%m/%Y %H:%M:%S} {json.dumps({'updates': [update]})}"

    (warning,) = read(map(line, MINUTES)).warnings
    assert warning.endswith("give `date_order`")
    contents = read(map(line, MINUTES), date_order="dmy")
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())
