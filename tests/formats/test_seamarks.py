"""Reading OpenStreetMap's seamarks, in each of the forms in which they are handed round."""

import gzip
import json

import osmium
import pytest
import shapely

from navplot import formats, voyage
from navplot.errors import InputError
from navplot.waters import Kind
from tests.cells import at, metres_of, route_through
from tests.seamarks import SCHEME, as_geojson, as_xml, mapped, ring, seamark

WORLD = shapely.box(-180, -90, 180, 90)
ALONG = route_through((500, 1000), (9500, 1000))
ONE_OF_EACH = (
    seamark("wreck", (1000, 1010), depth=2.5, tags={"name": 'The "Ægir"'}),
    seamark("rock", (2000, 1000), water_level="awash"),
    seamark("", *ring(3000, 900, 3200, 1100), tags={"natural": "reef"}),
    seamark("production_area", *ring(4000, 800, 5000, 1200), category="wind_farm"),
    seamark("buoy_lateral", (6000, 1500), shape="can", colour="red", tags={"seamark:light:character": "Q"}),
    seamark("", (7000, 1000), tags={"amenity": "pub"}),
    *SCHEME,
)


def hstore(tags):
    quoted = ('"{}"=>"{}"'.format(key, value.replace('"', '\\"')) for key, value in tags.items())
    return {"osm_id": "1", "other_tags": ",".join(quoted)}


def as_pbf(tmp_path, seamarks=ONE_OF_EACH):
    (tmp_path / "a.osm").write_bytes(as_xml(*seamarks))
    with osmium.SimpleWriter(tmp_path / "a.pbf") as writer:
        for element in osmium.FileProcessor(tmp_path / "a.osm"):
            writer.add(element)
    return (tmp_path / "a.pbf").read_bytes()


def as_overpass_json(_):
    elements = []
    for places, tags in ONE_OF_EACH:
        points = [dict(zip(("lat", "lon"), at(*place), strict=True)) for place in places]
        shape = {"type": "node", **points[0]} if len(points) == 1 else {"type": "way", "geometry": points}
        elements.append({"id": len(elements), "tags": tags, **shape})
    return json.dumps({"elements": elements}).encode()


FORMS = {
    "xml": lambda _: as_xml(*ONE_OF_EACH),
    "ways first": lambda _: as_xml(*ONE_OF_EACH, ways_first=True),
    "gzip": lambda _: gzip.compress(as_xml(*ONE_OF_EACH)),
    "flat geojson": lambda _: as_geojson(*ONE_OF_EACH),
    "nested tags": lambda _: as_geojson(*ONE_OF_EACH, properties=lambda tags: {"tags": tags}),
    "ogr2ogr": lambda _: as_geojson(*ONE_OF_EACH, properties=hstore),
    "overpass": as_overpass_json,
    "pbf": as_pbf,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_chart(form, tmp_path):
    charts = formats.read_charts(FORMS[form](tmp_path))
    assert [(hazard.kind, str(hazard)) for hazard in voyage.hazards(ALONG, charts=charts, draught_m=3)] == [
        ("rock", "Rock, 0 m"),
        ("reef", "Reef, depth unknown"),
        ("obstruction", "Wind farm"),
        ("wreck", 'Wreck (The "Ægir"), 2.5 m'),
        ("uncharted", "Water that no official chart covers"),
    ]
    kinds = [feature.kind for feature in charts[0].features_in(WORLD)]
    assert [kinds.count(kind) for kind in (Kind.LANE, Kind.SEPARATION_ZONE, Kind.BUOY, Kind.LIGHT)] == [2, 1, 1, 1]


def lanes_in_metres(*seamarks):
    lanes = [one for one in mapped(*seamarks)[0].features_in(WORLD) if one.kind is Kind.LANE]
    spans = [metres_of(*shapely.get_coordinates(lane.shape).T[::-1])[:, 1] for lane in lanes]
    return [
        (round(lane.direction), round(y.min(), -1), round(y.max(), -1)) for lane, y in zip(lanes, spans, strict=True)
    ]


def test_a_lane_reaches_to_its_limits():
    assert lanes_in_metres(*SCHEME) == [(90, 2000, 3500), (270, 4500, 6000)]


def test_lanes_without_limits_meet_half_way_or_are_a_mile_wide():
    assert lanes_in_metres(SCHEME[1], SCHEME[3]) == [(90, 1500, 4000), (270, 4000, 6500)]
    assert lanes_in_metres(SCHEME[1]) == [(90, 1820, 3680)]


@pytest.mark.parametrize("tags", [{"waterway": "canal"}, {"name": "Nord-Ostsee-Kanal"}])
def test_a_canal_with_the_tag_of_a_lane_has_no_direction(tags):
    assert lanes_in_metres(seamark("separation_lane", (0, 0), (5000, 0), tags=tags)) == []


@pytest.mark.parametrize(
    ("given", "met"),
    [
        (seamark("wreck", (5000, 1000), depth="20 ft"), None),
        (seamark("wreck", (5000, 1000), depth="6'"), "Wreck, 1.83 m"),
        (seamark("wreck", (5000, 1000), depth="5-15"), "Wreck, depth unknown"),
        (seamark("rock", (5000, 1000), depth="9", water_level="covers"), "Rock, depth unknown"),
        (seamark("bridge", (5000, 0), (5000, 2000), clearance_height="9,5"), "Bridge, 9.5 m of clearance"),
        (seamark("bridge", (5000, 1090), clearance_height=9, clearance_width=200), "Bridge, 9 m of clearance"),
        (seamark("landmark", (5000, 1040), category="windmotor"), "Wind turbine"),
        (seamark("restricted_area", *ring(0, 0, 9000, 2000), restriction="no_fishing;no_entry"), "Entry prohibited"),
        (seamark("restricted_area", *ring(0, 0, 9000, 2000), restriction="no_anchoring"), None),
        (seamark("beacon_cardinal", (5000, 1000), category="north"), "Beacon"),
    ],
)
def test_what_tags_mean(given, met):
    *dangers, _uncharted = voyage.hazards(ALONG, charts=mapped(given), draught_m=3, air_draught_m=10)
    assert list(map(str, dangers)) == ([met] if met else [])


def test_a_multipolygon_keeps_its_hole():
    ways = as_xml(seamark("", *ring(0, 0, 9900, 2000)), seamark("", *ring(100, 500, 9800, 1500)))
    members = '<member type="way" ref="1" role="outer"/><member type="way" ref="2" role="inner"/>'
    relation = f'<relation id="1">{members}<tag k="type" v="multipolygon"/><tag k="natural" v="reef"/></relation></osm>'
    charts = formats.read_charts(ways.replace(b"</osm>", relation.encode()))
    assert [one.kind for one in voyage.hazards(ALONG, charts=charts)] == ["uncharted"]
    assert voyage.hazards(route_through((500, 200), (600, 200)), charts=charts)[0].kind == "reef"


def test_a_way_without_its_nodes_is_named_and_a_deleted_one_is_gone(warned):
    data = (
        as_xml(*SCHEME)
        .replace(b'<node id="3"', b'<node id="99"')
        .replace(b'<way id="4"', b'<way id="4" action="delete"')
    )
    (chart,), (warning,) = warned(formats.read_charts, data)
    assert "1 seamark has no position" in warning
    assert Kind.LANE not in [feature.kind for feature in chart.features_in(WORLD)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (as_xml(seamark("", (0, 0), tags={"amenity": "pub"})), "holds no seamarks"),
        (b'{"type": "Polygon", "coordinates": []}', "holds no seamarks"),
        (as_geojson(SCHEME[1]).replace(b"-30.0", b"1234567"), "not longitudes and latitudes"),
        (as_geojson(*SCHEME)[:-20], "cut off"),
        (b"\0\0\0\x0d\n\tOSMHeader\x18\x7fcut", "PBF file is damaged"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        formats.read_charts(data)


def test_a_lane_that_runs_north_and_bends():
    lane = seamark("separation_lane", (5000, 0), (5000, 3000), (7000, 6000))
    west = seamark("separation_line", (4700, 0), (4700, 3000))
    east = seamark("separation_boundary", (5400, 0), (5400, 3000))
    first, second = (one for one in mapped(lane, west, east)[0].features_in(WORLD) if one.kind is Kind.LANE)
    assert (first.direction, second.direction) == pytest.approx((0, 33.7), abs=0.1)
    x = metres_of(*shapely.get_coordinates(first.shape).T[::-1])[:, 0]
    assert (x.min(), x.max()) == pytest.approx((4700, 5400), abs=2)
    assert second.shape.intersects(shapely.Point(at(4800, 3030)[::-1]))


def test_a_light_with_sectors():
    sectors = {
        f"seamark:light:{number}:{key}": value
        for number, values in ((1, ("red", "10", "90")), (2, ("green", "90", "120.5")))
        for key, value in zip(("colour", "sector_start", "sector_end"), values, strict=True)
    }
    lights = mapped(seamark("light_minor", (0, 0), tags=sectors))[0].features_in(WORLD)
    assert [(one.look.colours, one.look.sector) for one in lights] == [(("red",), (10, 90)), (("green",), (90, 120.5))]


@pytest.mark.parametrize(("tags", "count"), [({"offshore": "yes"}, 2), ({"location": "offshore"}, 2), ({}, 1)])
def test_only_turbines_at_sea_count(tags, count):
    turbine = seamark("", (0, 0), tags={"generator:source": "wind"} | tags)
    assert len(mapped(turbine, seamark("rock", (9, 9)))[0].features_in(WORLD)) == count


@pytest.mark.parametrize(
    ("variant", "cause"),
    [
        ("pbf_compression=lz4", "another method than zlib"),
        ("locations_on_ways=true", "positions on its ways"),
        ("locations_on_ways=true,pbf_compression=none", "positions on its ways"),
    ],
)
def test_a_pbf_that_gdal_would_read_only_in_part_is_refused(tmp_path, variant, cause):
    with osmium.SimpleWriter(osmium.io.File(tmp_path / "a.pbf", f"pbf,{variant}")) as writer:
        writer.add_node(osmium.osm.mutable.Node(id=1, location=(10, 54), tags={"seamark:type": "wreck"}))
    with pytest.raises(InputError, match=cause):
        formats.read_charts(tmp_path / "a.pbf")


@pytest.mark.parametrize("places", [[(5000, 1000)], ring(4900, 900, 5100, 1100)], ids=["point", "area"])
@pytest.mark.parametrize(
    ("tags", "kind"),
    [
        ({"historic": "wreck"}, "wreck"),
        ({"natural": "shoal"}, "reef"),
        ({"seamark:type": "landmark; wreck"}, "wreck"),
        ({"seamark:type": "shoreline_construction"}, "obstruction"),
    ],
)
def test_other_ways_to_tag_a_danger_in_xml_and_in_pbf(tmp_path, places, tags, kind):
    danger = seamark("", *places, tags=tags)
    for data in (as_xml(danger), as_pbf(tmp_path, [danger])):
        hazards = voyage.hazards(ALONG, charts=formats.read_charts(data), draught_m=2)
        assert [hazard.kind for hazard in hazards] == [kind, "uncharted"]


def test_types_that_are_not_known_are_named_but_not_those_of_no_concern(warned):
    types = ("rock", "wrek", "wrek", "fishing_facility", "harbour", "rescue_station", "signal_station_traffic")
    _, warnings = warned(mapped, *(seamark(name, (100 * number, 0)) for number, name in enumerate(types)))
    (warning,) = warnings
    assert "3 seamarks are of a type that navplot does not know" in warning
    assert "“wrek”" in warning and "“fishing_facility”" in warning
