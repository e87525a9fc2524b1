"""A file of a format that is not known is refused as that, with what it looks like."""

import pytest

from navplot import InputError
from navplot.formats import read_route

pytestmark = pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")


@pytest.mark.parametrize(
    ("text", "looks"),
    [
        (
            "Dear Sir,\nWe sailed at 10.30 and made 5.5 knots.\nThe wind was fair.\nYours",
            "text that begins “Dear Sir,”",
        ),
        ("[port]\nbaud=4800\nname=COM3\nscale=1.5", "a list of settings"),
        ("Name;Easting;Northing\nA;512000;6120000\nB;513000;6121000", "a table that begins “Name”, “Easting”"),
        ("TWA\\TWS;6.0;8.0\n52.0;5.1;6.2\n60.0;5.5;6.5", "a polar table"),
        ("A173321.107 23FF7 1F513 012F3070002F30709F\n" * 5, "Actisense"),
        ('{"timestamp":"2026","pgn":129025,"fields":{}}\n' * 3, "canboat has decoded"),
        ('{"class":"TPV","lat":1,"lon":2}\n' * 3, "gpsd"),
        ('{"a":1}\n{"a":2}', "JSON with an object on each line, with the members “a”"),
        ('{"settings": {"units": "nm"}}', "JSON, with the members “settings”, “units”"),
        ("<plan>\n<leg to='1.5 2.5'/>\n</plan>", "XML of the kind “plan”"),
        ('// exported\n{"name": "Out", "coordinates": [[1.5, 2.5]]}', "text that begins “// exported”"),
        ("00 1f 22 33 ab cd 10 20 30\n" * 4, "hexadecimal"),
    ],
)
def test_what_it_looks_like(text, looks):
    with pytest.raises(InputError, match=f"format is not known: it looks like .*{looks}.*navplot reads GPX.*NMEA 2000"):
        read_route(text.encode())


@pytest.mark.parametrize(
    "text", ["A 50 30N 4 15W\nB 49 75N 6 30W\nC 48 30N 7 00W", "50 75N 4 15W", "lat,lon\nx,y\nx,y\nx,y"]
)
def test_a_faulty_list_is_still_told_its_line(text):
    with pytest.raises(InputError, match=r"line \d"):
        read_route(text.encode())
