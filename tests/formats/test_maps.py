"""Polygons, systems of coordinates, and the limits of JSON."""

import json

import pytest
from pytest import approx

from navplot import InputError
from navplot._core import limits
from navplot.formats import read_contents, read_route


def box(west, south, size):
    return [[west, south], [west + size, south], [west + size, south + size], [west, south + size], [west, south]]


def geojson(*polygons, label=False):
    features = [{"properties": {"name": "zone"}, "geometry": {"type": "MultiPolygon", "coordinates": polygons}}]
    if label:
        features.append({"geometry": {"type": "Point", "coordinates": [0, 0]}})
    return json.dumps({"type": "FeatureCollection", "features": features})


def kml(*polygons, label=False):
    def boundary(tag, ring):
        places = " ".join(f"{lon},{lat}" for lon, lat in ring)
        return f"<{tag}><LinearRing><coordinates>{places}</coordinates></LinearRing></{tag}>"

    shapes = "".join(
        f"<Polygon>{''.join(boundary('innerBoundaryIs', hole) for hole in holes)}"
        f"{boundary('outerBoundaryIs', outer)}</Polygon>"
        for outer, *holes in polygons
    )
    point = "<Point><coordinates>0,0</coordinates></Point>" if label else ""
    return f"<kml><Placemark><name>zone</name><MultiGeometry>{shapes}{point}</MultiGeometry></Placemark></kml>"


@pytest.mark.parametrize("label", [False, True])
@pytest.mark.parametrize("written", [geojson, kml])
def test_the_area_of_polygons_less_their_holes(navplot, written, label):
    def measured(*polygons):
        result = navplot("area - --format json", stdin=written(*polygons, label=label).encode())
        assert result.err == ""
        return result.json["area_nm2"]

    # By Planimeter -R. A strip of half the width has half the area.
    assert measured([box(-30, 40, 1)]) == approx(2744.35, abs=0.005)
    hole = [[-30, 40], [-29.5, 40], [-29.5, 41], [-30, 41]]
    assert measured([box(-30, 40, 1), hole], [box(10, 40, 1)]) == approx(1.5 * 2744.35, abs=0.01)


@pytest.mark.parametrize("written", [geojson, kml])
def test_an_outline_is_a_route_only_if_there_is_no_other(written):
    alone = read_contents(written([box(-30, 40, 1)]).encode())
    assert ([(route.name, len(route)) for route in alone.routes], alone.warnings) == ([("zone", 5)], ())
    assert "1 further ring" in read_contents(written([box(-30, 40, 1)], [box(0, 0, 1)]).encode()).warnings[0]
    beside = read_contents(written([box(-30, 40, 1)], label=True).encode())
    assert ([len(route) for route in beside.routes], beside.warnings) == ([1], ())


@pytest.mark.parametrize("written", [geojson, kml])
def test_a_damaged_polygon_costs_only_itself(written):
    beyond_the_pole = [box(-30, 90, 1)]
    beside = read_contents(written(beyond_the_pole, label=True).encode())
    assert [len(route) for route in beside.routes] == [1]
    (warning,) = beside.warnings
    assert "1 polygon is damaged" in warning
    assert "91" in warning
    with pytest.raises(InputError, match="polygon is damaged"):
        read_contents(written(beyond_the_pole).encode())


def test_several_areas_need_a_choice(navplot):
    areas = [{"geometry": {"type": "Polygon", "coordinates": [box(0, 40, size)]}} for size in (2, 1)]
    content = json.dumps({"features": areas}).encode()
    assert "--route chooses among 1" in navplot("area -", status=2, stdin=content).err
    assert "2744.35" in navplot("area - --route 2", stdin=content).out


def test_a_route_beside_the_measured_polygon_is_named(navplot):
    line = {"properties": {"name": "Race"}, "geometry": {"type": "LineString", "coordinates": box(0, 0, 2)[:3]}}
    area = {"geometry": {"type": "Polygon", "coordinates": [box(0, 40, 1)]}}
    content = json.dumps({"features": [line, area]}).encode()
    result = navplot("area -", stdin=content)
    assert "2744.35" in result.out
    assert "--route chooses a route instead: 1 “Race”" in result.err
    assert navplot("area - --route 2", stdin=content).err == ""


def line_in(system, *places):
    crs = {"type": "name", "properties": {"name": system}}
    return json.dumps({"crs": crs, "features": [{"geometry": {"type": "LineString", "coordinates": places}}]}).encode()


@pytest.mark.parametrize(
    ("system", "place", "expected", "words"),
    [
        # A radian east on the equator; a zone's central meridian; and a system that lists latitude first.
        ("EPSG:3857", [6378137, 0], (0, 57.29578), "converted"),
        ("urn:ogc:def:crs:EPSG::32631", [500000, 0], (0, 3), "converted"),
        ("urn:ogc:def:crs:EPSG::4283", [150, -30], (-30, 150), "converted"),
        ("EPSG:3857", [-20, 40], (40, -20), "look like degrees"),
        ("urn:ogc:def:crs:EPSG::24326", [-20, 40], (40, -20), "not known"),
        ("+init=/etc/passwd", [-20, 40], (40, -20), "not known"),
    ],
)
def test_another_system_is_converted_or_doubted(system, place, expected, words):
    contents = read_contents(line_in(system, place, place))
    assert (contents.routes[0][0].lat, contents.routes[0][0].lon) == approx(expected, abs=1e-4)
    assert words in contents.warnings[0]


def test_metres_in_an_unknown_system_are_refused():
    with pytest.raises(InputError, match="“Local grid”, which is not known"):
        read_route(line_in("Local grid", [5000, 6000], [5100, 6000]))
    assert read_contents(line_in("urn:ogc:def:crs:OGC:1.3:CRS84", [1, 2], [1, 3])).warnings == ()


def test_the_depth_of_properties_counts_and_brackets_in_texts_do_not():
    def with_property(text):
        return ('{"properties": {"a": ' + text + '}, "geometry": {"type": "Point", "coordinates": [1, 2]}}').encode()

    with pytest.raises(InputError, match="nested more than 100"):
        read_route(with_property("[" * 99 + "]" * 99))
    assert len(read_route(with_property("[" * 98 + "]" * 98))) == 1
    assert len(read_route(with_property(json.dumps(["\\", '"' + "[" * 300_000])))) == 1


@pytest.mark.parametrize("place", ["[1,2],", "[\n -1 , 2\n]\n,"])
def test_too_many_positions_are_refused_before_parsing(monkeypatch, place):
    monkeypatch.setattr(limits, "MOST_POSITIONS", 1000)
    with pytest.raises(InputError, match="more than 1,000 positions"):
        read_route(('{"coordinates": [' + place * 2100 + "and broken here").encode())


def test_features_one_to_a_line():
    lines = (json.dumps({"geometry": {"type": "Point", "coordinates": [1, lat]}}) for lat in (2, 3))
    assert list(read_route("\n".join(lines).encode()).lat) == [2, 3]
