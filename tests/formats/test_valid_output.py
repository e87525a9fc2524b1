"""Whatever a file carried, what is written is valid, and a warning names what did not fit."""

import io
import json

import openpyxl
import pytest
from lxml import etree

from navplot import voyage
from navplot.formats import read_contents, read_route, write_route


def written(warned, route, format):
    stream = io.BytesIO()
    _, said = warned(write_route, route, stream, format=format)
    return stream.getvalue(), said


MISFITS = {
    "<time>0000-00-00T00:00:00Z</time>": "rtept",
    "<time>2026-02-30T00:00:00Z</time>": "rtept",
    "<time>2026-02-03T00:00:00+19:00</time>": "rtept",
    '<link href="a" rel="b"/>': "rtept",
    '<link href="100%"/>': "rtept",
    '<link href="a#b#c"/>': "rtept",
    '<link href="a"><text><b>x</b></text></link>': "rtept",
    "<time>2026-13-01T25:00:00Z</time>": "metadata",
    '<bounds minlat="1"/>': "metadata",
    '<bounds minlat="91" minlon="0" maxlat="1" maxlon="1"/>': "metadata",
    '<bounds minlat="1" minlon="0" maxlat="1" maxlon="180"/>': "metadata",
    "<author><email>a@b.c</email></author>": "metadata",
    '<copyright author="a"><year>last</year></copyright>': "metadata",
}
FITS = {
    '<link href="https://example.org:80/a%20b?c#d"><text>x</text></link>': "rtept",
    '<bounds minlat="-90" minlon="-180.0" maxlat="5.5" maxlon="179.9"/>': "metadata",
    '<author><name>A</name><email id="a" domain="b"/></author>': "metadata",
    '<copyright author="a"><year>2026</year></copyright>': "metadata",
}


def gpx_with(warned, markup):
    about, point = (markup if (MISFITS | FITS)[markup] == tag else "" for tag in ("metadata", "rtept"))
    text = f'<gpx><metadata>{about}</metadata><rte><rtept lat="1" lon="2">{point}</rtept></rte></gpx>'
    content, _ = written(warned, read_contents(text.encode()).routes[0], "gpx")
    return etree.fromstring(content)


@pytest.mark.parametrize("markup", MISFITS | FITS)
def test_what_gpx_forbids_goes_among_the_extensions(warned, markup):
    (kept,) = gpx_with(warned, markup).iter("{*}" + etree.fromstring(markup).tag)
    assert etree.QName(kept.getparent()).localname == FITS.get(markup, "extensions")


def test_those_keep_to_the_schema(warned, samples):
    schema = etree.XMLSchema(file=samples / "schemas" / "gpx11.xsd")
    for markup in MISFITS | FITS:
        schema.assertValid(gpx_with(warned, markup))


def test_a_date_that_does_not_exist_is_named():
    text = b'<gpx><rte><rtept lat="1" lon="2"><time>0000-00-00T00:00:00Z</time></rtept></rte></gpx>'
    assert "“0000-00-00T00:00:00Z”" in read_contents(text).warnings[0]


def test_json_has_no_infinity(warned):
    shapes = {"LineString": "[[1, 2], [1, 3]]", "Point": "[1, 2]", "Polygon": "[[[1, 2], [1, 3], [2, 2]]]"}
    features = ",".join(
        f'{{"properties": {{"a": [1e999, "NaN"]}}, "geometry": {{"type": "{kind}", "coordinates": {places}}}}}'
        for kind, places in shapes.items()
    )
    content, said = written(warned, read_route(f'{{"top": NaN, "features": [{features}]}}'.encode()), "geojson")
    strict = json.loads(content, parse_constant=pytest.fail)
    assert [feature["properties"].get("a") for feature in strict["features"]].count([None, "NaN"]) == 3
    assert said == ["GeoJSON has no place for these, which are left out: the number Infinity, the number NaN"]


@pytest.mark.parametrize(("length", "warnings"), [(32_767, 0), (32_768, 1)])
def test_a_note_that_is_too_long_for_a_cell(warned, length, warnings):
    content, said = written(warned, voyage.Route([voyage.Waypoint(1, 2, note="x" * length)]), "xlsx")
    assert (len(read_route(content)[0].note), len(said)) == (32_767, warnings)


def test_names_are_transliterated_for_nmea(warned):
    names = {"Ærøskøbing": "AEroskobing", "Łeba": "Leba", "Straße": "Strasse", "Мурманск": "Murmansk", "Þing": "Thing"}
    route = voyage.Route([voyage.Waypoint(lat, 2, name=name) for lat, name in enumerate(names)])
    assert [point.name for point in read_route(written(warned, route, "nmea")[0])] == list(names.values())


@pytest.mark.parametrize(
    ("value", "number_format", "lon"),
    [
        (20.25, '0.000"°W"', -20.25),
        (20.25, "0.0\\°\\W", -20.25),
        (20.25, '"W "0.00', -20.25),
        (-20.25, '0.000"°E";[Red]0.000"°W"', -20.25),
        (20.25, '0.000"°E";0.000"°W"', 20.25),
        (2015, '000"°"00.0"\'W"', -20.25),
        (20.25, "0.00E+00", 20.25),
        (-20.25, '0.00" NM"', -20.25),
    ],
)
@pytest.mark.parametrize("formula", [None, "=1+1"])
def test_a_hemisphere_in_a_number_format(value, number_format, lon, formula):
    book = openpyxl.Workbook()
    for row in (["lat", "lon"], [40.5, value]):
        book.active.append(row)
    book.active["B2"].number_format = number_format
    book.create_sheet()["A1"] = formula
    stream = io.BytesIO()
    book.save(stream)
    assert read_route(stream.getvalue())[0].lon == lon
