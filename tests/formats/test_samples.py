"""Real files and the formats' schemas, from the folder that NAVPLOT_SAMPLES names."""

import csv
import io
from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree
from pytest import approx

from navplot import formats, voyage
from navplot.voyage import Route, Waypoint

pytestmark = pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")


def expected(samples):
    rows = list(csv.DictReader((samples / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    return rows


def test_every_sample_gives_its_known_result(samples, navplot):
    for row in expected(samples):
        plan = navplot("plan - --no-land-check --format json", stdin=(samples / row["file"]).read_bytes()).json
        curved = sum(leg["sailing"] == "great-circle" for leg in plan["legs"])
        assert (len(plan["waypoints"]), curved) == (int(row["positions"]), int(row["great_circle_legs"])), row["file"]
        assert plan["distance_nm"] == approx(float(row["distance_nm"]), abs=0.0005), row["file"]


@pytest.mark.parametrize(("format", "schema"), [("gpx", "gpx11"), ("rtz", "rtz_1_2"), ("rtz-1.0", "rtz_1_0")])
def test_written_files_pass_their_schemas(samples, format, schema):
    awkward = [
        Waypoint(1e-9, 180, "<b>&\x07", "note", time=datetime(1750, 1, 1, tzinfo=UTC), stay=timedelta(minutes=5)),
        Waypoint(40, -1e-12, sailing="great-circle", speed_kn=1e-2, stay=timedelta(days=3, microseconds=5)),
        Waypoint(90, 0, speed_kn=7),
    ]
    routes = [formats.read_route(samples / row["file"]) for row in expected(samples)]
    validator = etree.XMLSchema(file=str(samples / "schemas" / f"{schema}.xsd"))
    for route in (*routes, Route(awkward, note="A note")):
        formats.write_route(voyage.plan(route).route, stream := io.BytesIO(), format=format)
        validator.assertValid(etree.fromstring(stream.getvalue()))


def test_real_routes_do_not_cry_wolf(samples):
    for name in (
        "gpx/opencpn_beaufort_stmarys.gpx",
        "lists/transas_malmo_karlshamn.rt3",
        "rtz/furuno_borabora_papeete_1.0.rtz",
    ):
        assert voyage.land_crossings(formats.read_route(samples / name)) == ()
