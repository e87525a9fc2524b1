"""--chart on the command line, with cells of our own and with NOAA's."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import shapely
from pypdf import PdfReader

from navplot import formats
from navplot._core.input_file import input_file_at
from tests import seamarks
from tests.cells import HAVEN, at, cell, land, route_through, typed, update

OVER_THE_BAR = typed((2500, 2900), (2500, 4300))
UP_THE_RIVER = typed((3000, 3000), (4300, 6800))


@pytest.fixture
def haven(navplot):
    Path("ENC_ROOT").mkdir()
    Path("ENC_ROOT/XX5TEST1.000").write_bytes(cell(*HAVEN))
    return lambda line, **options: navplot(f"{line} --chart ENC_ROOT", **options)


def test_the_json_of_a_plan(haven):
    run = haven(f"plan {OVER_THE_BAR} --draft 6ft --clearance 1ft --format json")
    wreck, shoal = run.json["hazards"]
    assert (wreck["leg"], wreck["kind"], wreck["depth_m"], wreck["source"]) == (1, "wreck", None, "XX5TEST1")
    assert (shoal["kind"], shoal["depth_m"], shoal["lat"]) == ("shoal", 1.8, pytest.approx(at(0, 4000)[0]))
    (leg,) = run.json["legs"]
    assert (leg["least_depth_m"], leg["depth_is_complete"], leg["depth_needed_m"]) == (1.8, False, 2.134)
    assert [(chart["name"], chart["date"]) for chart in run.json["charts"]] == [("XX5TEST1", "2026-01-01")]
    assert run.err.count("\n") == 1 and "wreck, depth unknown" in run.err


def test_the_text_and_the_csv(haven):
    out = haven(f"plan {OVER_THE_BAR} --draught 3").out
    assert "1.8?" in out and "45°01.566′N" in out
    assert "Checked for  3.3 m of water at chart datum. The tide is not allowed for." in out
    assert "XX5TEST1 (1:12,000, edition 1, 2026-01-01)" in out
    assert "least_depth_m" in haven(f"plan {OVER_THE_BAR} --draught 3 --format csv").out


def test_without_charts_there_is_no_depth(navplot):
    assert navplot(f"plan {OVER_THE_BAR} --format json").json["legs"][0]["least_depth_m"] is None
    assert "least_depth_m" not in navplot(f"plan {OVER_THE_BAR} --format csv").out


def test_the_limits_of_an_rtz_file(haven):
    route = route_through((5500, 3000), (6500, 3000), xtd_port_nm=0.2, safety_depth_m=7)
    formats.write_route(route, "a.rtz")
    run = haven("plan a.rtz --format json")
    assert [(one["kind"], one["depth_m"]) for one in run.json["hazards"]] == [("wreck", 6.4)]
    assert "draught" not in run.err


@pytest.mark.parametrize("suffix", ["gpx", "rtz", "csv", "geojson", "kml", "nmea"])
def test_a_route_that_is_written_still_passes_the_check(haven, suffix):
    vessel = "--draught 3 --air-draught 15"
    found = haven(f"route {UP_THE_RIVER} {vessel} -o a.{suffix}")
    assert "No hazard was found" in found.out and "warning: leg" not in found.err
    assert haven(f"plan a.{suffix} {vessel} --format json").json["hazards"] == []


def test_no_way_is_status_1(haven):
    assert "High Bridge" in haven(f"route {UP_THE_RIVER} --draught 3 --air-draught 25", status=1).err


def test_xtd_widens_the_route(haven):
    assert "193 m of width" in haven(f"route {UP_THE_RIVER} --draught 3 --xtd 0.01/0.05", status=1).err


def test_a_found_route_is_warned_of_turns_that_cut_over_land(navplot):
    Path("A.000").write_bytes(cell(land(shapely.Polygon([(4000, 0), (6000, 0), (5000, 4500)]))))
    line = f"route {typed((500, 3500), (9500, 3500))} --draught 3 --chart A.000"
    assert "warning" not in navplot(line).err
    assert "land, in the turn" in navplot(f"{line} --turn-radius 7").err


def test_the_printed_plan(haven):
    Path("ENC_ROOT/XX5TEST1.002").write_bytes(update(2))
    haven(f"plan {OVER_THE_BAR} --draught 3 -o a.pdf")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("a.pdf").pages).split())
    for words in ("XX5TEST1 of 2026-01-01", "Wreck, depth unknown", "1.8?", "Not for navigation", ".001 is missing"):
        assert words in text
    assert "Hazard, by its number in the table" in text


def test_plot_with_and_without_a_route(haven):
    assert "45°00.0′N 030°00.0′W" in haven("plot -o a.svg").out
    assert "chart-safety-contour" in Path("a.svg").read_text("utf-8")
    haven(f"plan {OVER_THE_BAR} --draught 3 --plot b.svg")
    assert "hazard-number" in Path("b.svg").read_text("utf-8")


def test_info(navplot, haven):
    Path("ENC_ROOT/XX5TEST1.001").write_bytes(update(1))
    Path("ENC_ROOT/XX5TEST1.003").write_bytes(update(3))
    (chart,) = navplot("info ENC_ROOT/XX5TEST1.000 --format json").json["charts"]
    assert (chart["scale"], chart["edition"], chart["update"], chart["date"]) == (12_000, 1, 1, "2026-02-01")
    assert list(chart["coverage"].values()) == pytest.approx([*at(0, 0), *at(10_000, 8000)])
    assert "XX5TEST1.002 is missing" in navplot("info ENC_ROOT").out


def test_info_on_an_archive(navplot, haven):
    shutil.make_archive("cells", "zip", base_dir="ENC_ROOT")
    assert "XX5TEST1  S-57  1:12,000" in navplot("info cells.zip").out


def test_a_gpx_file_of_osmand_is_no_chart(navplot):
    Path("a.gpx").write_text('<gpx><extensions><osmand:a/></extensions><wpt lat="1" lon="2"/></gpx>')
    assert navplot("info a.gpx --format json").json["format"] == "gpx"


def test_info_on_seamarks(navplot):
    Path("a.osm").write_bytes(seamarks.as_xml(*seamarks.SCHEME))
    Path("a.geojson").write_bytes(seamarks.as_geojson(*seamarks.SCHEME))
    assert "seamarks only" in navplot("info a.osm").out
    result = navplot("info a.geojson --format json").json
    assert result["routes"] and result["charts"][0]["format"] == "osm"


def test_the_program_reads_a_cell_without_pandas_and_without_a_word_from_gdal(haven):
    program = "import sys, navplot.cli; navplot.cli.main(); print('pandas' in sys.modules)"
    words = f"plan {typed((3000, 2600), (4000, 2600))} --draught 2 --chart ENC_ROOT".split()
    done = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, encoding="utf-8", check=True)
    assert (done.stderr, done.stdout.split()[-1]) == ("", "False")


# Each was found with ogrinfo on the straight leg: the cell, the leg and the vessel, and a hazard's kind and figure.
REAL_LEGS = [
    ("US5MD1MC", "38.945,-76.435 38.929,-76.44 --draught 3", [("shoal", 0)]),
    ("US4MD81M", "38.815931,-76.423177 38.825931,-76.423177 --draught 12", [("shoal", 10.9), ("wreck", 11.9)]),
    ("US4MD81M", "38.78561,-76.50878 38.78761,-76.50878 --draught 3", [("wreck", None)]),
    ("US5MD1MC", "38.9915,-76.4858 38.9946,-76.4893 --draught 3 --air-draught 25", [("overhead", 22.8)]),
    ("US5CA16M", "37.5035,-122.116 37.5088,-122.1212 --draught 3 --air-draught 30", [("overhead", 25.9)]),
    ("US5CA16M", "37.5035,-122.116 37.5088,-122.1212 --draught 3 --air-draught 20", []),
    ("US3WA01M", "48.5212,-124.95 48.5212,-124.83 --draught 10", [("lane", None)]),
    ("US3WA01M", "48.5212,-124.83 48.5212,-124.95 --draught 10", []),
    ("US5MD1MC", "38.96,-76.44 38.96,-76.4 --draught 3", [("uncharted", None)]),
]


@pytest.mark.parametrize(("name", "words", "expected"), REAL_LEGS)
def test_real_legs(navplot, samples, name, words, expected):
    met = navplot(f"plan {words} --clearance 0 --chart {samples}/enc/{name}.000 --format json").json["hazards"]
    figures = [(one["kind"], one["clearance_m"] or one["depth_m"]) for one in met]
    assert set(expected) <= set(figures) if expected else figures == []


@pytest.mark.parametrize(
    ("words", "known_nm"),
    [
        ("38.978,-76.476 38.929,-76.44", 4.03),
        ("38.978,-76.476 38.997,-76.4905", 1.38),
        ("25.76,-80.09 25.784,-80.181", 5.22),
    ],
)
def test_real_routes(navplot, samples, words, known_nm):
    result = navplot(f"route {words} --draught 3 --air-draught 15 --chart {samples}/enc --format json").json
    assert result["distance_nm"] < 1.05 * known_nm
    assert {hazard["kind"] for hazard in result["hazards"]} <= {"area"}


def test_real_lanes_agree_between_noaa_and_openstreetmap(navplot, samples):
    for folder in ("enc", "seamarks"):
        line = f"--draught 10 --chart {samples}/{folder} --format json"
        for leg, is_wrong in (("48.51,-124.95 48.51,-124.83", True), ("48.51,-124.83 48.51,-124.95", False)):
            assert any(one["kind"] == "lane" for one in navplot(f"plan {leg} {line}").json["hazards"]) == is_wrong


@pytest.mark.parametrize("command", [f"plan {OVER_THE_BAR}", f"route {OVER_THE_BAR}", "plot -o a.svg"])
def test_the_charts_that_a_shell_makes_of_a_pattern_are_all_taken(navplot, command):
    Path("FAR.000").write_bytes(cell(name="FAR", origin=(45, -29.8)))
    Path("XX5TEST1.000").write_bytes(cell(*HAVEN))
    run = navplot(f"{command} --draught 1 --chart FAR.000 XX5TEST1.000")
    assert "XX5TEST1" in (Path("a.svg").read_text() if command.startswith("plot") else run.out)


@pytest.mark.parametrize("name", ["LOG.000", "logs.zip"])
def test_a_log_that_is_numbered_like_a_cell_is_still_a_log(navplot, name):
    Path("LOG.000").write_text("lat,lon\n45.01,-29.99\n45.02,-29.99\n")
    with zipfile.ZipFile("logs.zip", "w") as archive:
        archive.write("LOG.000")
    assert not formats.holds_charts(input_file_at(name))
    assert "45°01.2" in navplot("plan LOG.000").out
    assert "charts" not in navplot("info LOG.000 --format json").json


@pytest.mark.parametrize("west", [179.94, -180.06])
def test_one_cell_that_crosses_180_degrees(navplot, west):
    origin = (-17.6, west)
    Path("FIJI.000").write_bytes(cell(*HAVEN, origin=origin))

    def line(*places):
        return "--chart FIJI.000 --draught 3 -- " + " ".join(
            "{:.6f},{:.6f}".format(*at(*one, origin)) for one in places
        )

    checked = navplot(f"plan --format json {line((3000, 3200), (7000, 3200))}").json
    assert (checked["hazards"], checked["legs"][0]["least_depth_m"]) == ([], 6.4)
    routed = navplot(f"route --format json --air-draught 15 --plot a.svg {line((9500, 2500), (4300, 7000))}").json
    assert routed["hazards"] == [] and len(routed["legs"]) > 2
    coverage = navplot("info FIJI.000 --format json").json["charts"][0]["coverage"]
    assert (coverage["west"], coverage["east"]) == pytest.approx((179.94, at(10_000, 0, origin)[1]))
