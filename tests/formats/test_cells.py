"""Reading S-57 cells: their headers and updates, where they are found, and what is refused."""

import csv
import datetime
import io
import sys
import zipfile
from pathlib import Path

import numpy as np
import pyogrio
import pytest
import shapely

from navplot import formats, voyage
from navplot.chart._official import colours
from navplot.errors import InputError
from navplot.formats._charts import cells as cell_reading, gdal
from navplot.waters import Kind
from tests import cells
from tests.cells import at, cell, charts_of, route_through, thing, update

WORLD = shapely.box(-180, -90, 180, 90)
ACROSS = route_through((1000, 1000), (9000, 1000))


def wreck(x, depth):
    return thing("WRECKS", (x, 1000), VALSOU=depth)


def only(kind, *things):
    (feature,) = [one for one in charts_of(*things)[0].features_in(WORLD) if one.kind is kind]
    return feature


def wreck_depths(charts):
    return sorted(one.depth_m for one in charts[0].features_in(WORLD) if one.kind is Kind.WRECK)


def written(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def zipped(files):
    with io.BytesIO() as stream:
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
        return stream.getvalue()


UPDATED = {
    "XX5TEST1.000": cell(wreck(2000, 5)),
    "XX5TEST1.001": update(1, wreck(3000, 6)),
    "XX5TEST1.002": update(2, wreck(4000, 7)),
    "XX5TEST1.003": update(3, wreck(5000, 8)),
}


def test_the_header_and_the_coverage():
    (chart,) = charts_of(scale=22_000, edition=7, date=20250314)
    assert (chart.name, chart.scale, chart.edition, chart.update) == ("XX5TEST1", 22_000, 7, 0)
    assert chart.date == datetime.date(2025, 3, 14)
    assert chart.bounds == pytest.approx((*at(0, 0), *at(10_000, 8000)), abs=1e-7)
    assert chart.limits(exactly=True) == pytest.approx(chart.bounds)


@pytest.mark.parametrize("given", ["XX5TEST1.000", "XX5TEST1.002", "."])
def test_updates_are_found_and_applied(tmp_path, given):
    charts = formats.read_charts(written(tmp_path, UPDATED) / given)
    assert wreck_depths(charts) == [5, 6, 7, 8]
    assert (charts[0].update, charts[0].date, charts[0].faults) == (3, datetime.date(2026, 2, 3), ())


@pytest.mark.parametrize(
    "path_of",
    [
        lambda name: f"ENC_ROOT/XX5TEST1/{name}",
        lambda name: f"ENC_ROOT/XX/XX5TEST1/1/{int(name[-3:])}/{name}",
        lambda name: name.lower(),
    ],
)
@pytest.mark.parametrize("packing", ["folder", "zip", "zip in a folder", "zip in a zip", "bytes of a zip"])
def test_exchange_sets(tmp_path, path_of, packing):
    files = {path_of(name): data for name, data in UPDATED.items()}
    files |= {"README.TXT": b"Hello", "__MACOSX/._XX5TEST1.000": b"\0\5\x16\7"}
    if packing != "folder":
        files = {"cells.zip": zipped(files)}
    if packing == "zip in a zip":
        files = {"all.zip": zipped(files)}
    written(tmp_path, files)
    source = {"zip": tmp_path / "cells.zip", "bytes of a zip": files.get("cells.zip")}.get(packing, tmp_path)
    assert wreck_depths(formats.read_charts(source)) == [5, 6, 7, 8]


@pytest.mark.parametrize(
    ("changes", "depths", "fault"),
    [
        ({"XX5TEST1.002": None}, [5, 6], "the update XX5TEST1.002 is missing, so .003 cannot be applied"),
        ({"XX5TEST1.001": None}, [5], "the update XX5TEST1.001 is missing, so .002, .003 cannot be applied"),
        ({"XX5TEST1.003": UPDATED["XX5TEST1.003"][:-9]}, [5, 6, 7], "the update XX5TEST1.003 is damaged"),
        ({"XX5TEST1.003": b""}, [5, 6, 7], "the update XX5TEST1.003 is damaged"),
        ({"XX5TEST1.004": update(4, edition=2)}, [5, 6, 7, 8], "XX5TEST1.004 is for the newer edition 2"),
        (
            {"CATALOG.031": cells.catalogue({"A\\XX5TEST1.004": None})},
            [5, 6, 7, 8],
            "the update XX5TEST1.004 is missing",
        ),
    ],
)
def test_an_update_that_cannot_be_applied_is_named(tmp_path, warned, changes, depths, fault):
    files = {name: data for name, data in (UPDATED | changes).items() if data is not None}
    charts = formats.read_charts(written(tmp_path, files))
    assert (wreck_depths(charts), charts[0].faults) == (depths, (fault,))
    _, warnings = warned(voyage.check_route, ACROSS, charts=charts, draught_m=2)
    assert warnings == [f"the chart XX5TEST1 is not up to date: {fault}"]


def test_a_reissue_takes_only_the_later_updates(tmp_path):
    files = UPDATED | {"XX5TEST1.000": cell(wreck(2000, 5), update=2)}
    charts = formats.read_charts(written(tmp_path, files))
    assert (wreck_depths(charts), charts[0].update) == ([5, 8], 3)


def test_the_newest_edition_wins_and_older_updates_are_left(tmp_path):
    files = {f"old/{name}": data for name, data in UPDATED.items()} | {
        "new/XX5TEST1.000": cell(wreck(2000, 9), edition=2)
    }
    charts = formats.read_charts(written(tmp_path, files))
    assert (len(charts), wreck_depths(charts), charts[0].faults) == (1, [9], ())


WHOLE = cell(*cells.HAVEN)
LAST_RECORD = WHOLE.rindex(b" D     ") - 5
S101 = cells.first_record({"DSID": ("1600", "RCNM!RCID!ENSP!ENED!PRSP", "(b11,b14,3A)")})


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"A.000": np.random.default_rng(1).bytes(4000)}, "encrypted, as those that are sold under S-63"),
        ({"A.000": S101}, "an S-101 cell"),
        ({"A.000": b"Not found"}, "does not begin as an S-57 cell"),
        ({"A.000": b""}, "empty"),
        ({"A.000": WHOLE[:900]}, "damaged or cut off"),
        ({"A.000": WHOLE[:-50]}, "damaged or cut off"),
        ({"A.000": WHOLE[:LAST_RECORD]}, "damaged or cut off"),
        ({"A.000": WHOLE[:4000] + bytes(500) + WHOLE[4500:]}, "damaged"),
        ({"A.000": cell(unit=3)}, "not in metres"),
        ({"A.000": cell(datum=74)}, "not in degrees on WGS84"),
        ({"A.001": update(1)}, "its cell A.000 is missing"),
        ({"A.000": cell(), "A.001": update(1, edition=0)}, "cancels the cell"),
        ({"A.oesu": b"OE"}, "encrypted chart of o-charts"),
        ({"A.kap": b"BSB"}, "raster chart"),
        ({"A.gpx": b"<gpx/>"}, "it is not a chart"),
        ({"A.zip": zipped({"A.000": WHOLE})[:90] + bytes(99) + zipped({"A.000": WHOLE})[189:]}, "damaged"),
        ({"A.zip": zipped({"A.txt": b"x"})}, "holds no chart"),
        ({"A.zip": zipped({"A.000": WHOLE})[:-99]}, "archive is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, files, cause):
    with pytest.raises(InputError, match=f"A\\..*{cause}"):
        formats.read_charts(written(tmp_path, files) / next(iter(files)))[0].features_in(WORLD)


def test_a_bad_cell_among_good_ones_is_named_but_alone_refused(tmp_path, warned):
    written(tmp_path, {"XX5TEST2.000": WHOLE[:-50]})
    with pytest.raises(InputError, match="XX5TEST2.000: the cell is damaged"):
        formats.read_charts(tmp_path)
    charts, (warning,) = warned(formats.read_charts, written(tmp_path, UPDATED))
    assert [chart.name for chart in charts] == ["XX5TEST1"]
    assert "cannot be used" in warning and "XX5TEST2.000: the cell is damaged" in warning
    with pytest.raises(InputError, match="damaged"):
        formats.read_charts([tmp_path / "XX5TEST1.000", tmp_path / "XX5TEST2.000"])


def test_only_the_cells_that_a_route_touches_are_read(tmp_path, monkeypatch):
    files = {
        "NEAR.000": cell(),
        "HIDDEN.000": cell(scale=90_000),
        "FAR.000": cell(origin=(45.2, -30)),
        "BESIDE.000": cell(cover=shapely.box(0, 2000, 9000, 4000), scale=5000),
    }
    charts = formats.read_charts(written(tmp_path, files))
    opened = []
    real = gdal.dataset_of
    monkeypatch.setattr(
        gdal, "dataset_of", lambda own, *more, **options: opened.append(own) or real(own, *more, **options)
    )
    assert [chart.name for chart in voyage.check_route(ACROSS, charts=charts, draught_m=2).charts] == ["NEAR"]
    assert opened == [{"CELL.000": files["NEAR.000"]}]


def test_a_catalogue_spares_the_skimming_but_not_the_check_for_damage(tmp_path):
    bounds = (*at(0, 0), *at(10_000, 8000))
    files = {"CATALOG.031": cells.catalogue({"XX5TEST1\\XX5TEST1.000": bounds}), "XX5TEST1/XX5TEST1.000": WHOLE[:-50]}
    (chart,) = formats.read_charts(written(tmp_path, files))
    assert chart.bounds == bounds
    with pytest.raises(InputError, match="XX5TEST1.000: the cell is damaged"):
        voyage.check_route(ACROSS, charts=chart)


def test_data_that_looks_like_a_leader_is_no_damage():
    assert charts_of(thing("WRECKS", (5, 5), INFORM="\x1e00100 D     00049"))[0].bounds[0] == 45


def test_a_link_to_nothing_is_named(tmp_path, warned):
    (written(tmp_path, UPDATED) / "GONE.000").symlink_to(tmp_path / "nowhere")
    _, (warning,) = warned(formats.read_charts, tmp_path)
    assert "GONE.000: cannot be read" in warning


def test_a_folder_that_links_to_itself(tmp_path):
    (written(tmp_path, UPDATED) / "again").symlink_to(tmp_path)
    assert len(formats.read_charts(tmp_path)) == 1


def test_without_the_extra_the_command_to_install_it_is_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    monkeypatch.setitem(sys.modules, "pyogrio.raw", None)
    with pytest.raises(InputError, match=r'pip install "navplot\[charts\]"'):
        voyage.check_route(ACROSS, charts=charts_of())


def test_an_object_whose_position_is_lost_is_warned_of(warned):
    data = cell(wreck(2000, 1))
    pointer = data.rindex(bytes([cells.POINT]), 0, -8)
    broken = data[: pointer + 1] + b"\xee\xee" + data[pointer + 3 :]
    _, warnings = warned(formats.read_charts(broken)[0].features_in, WORLD)
    assert warnings == ["the chart XX5TEST1 has 1 object whose position cannot be read, so it may hide a danger"]


def test_names_keep_their_accents():
    assert only(Kind.WRECK, thing("WRECKS", (5, 5), OBJNAM="Königin Écume")).name == "Königin Écume"


def test_inland_classes_in_lower_case_and_those_that_gdal_lacks():
    chart = charts_of(
        thing("depare", (0, 0, 3000, 8000), DRVAL1=2.5),
        thing("bridge", [(5000, 0), (5000, 8000)], VERCLR=7),
        thing("BRIDGE", [(6000, 0), (6000, 8000)], VERCLR=8),
        thing("resare", (7000, 0, 7500, 8000), restrn=7),
        thing("RESARE", (7600, 0, 7700, 8000), RESTRN=8),
        thing(17033, (8000, 1000)),
    )
    met = voyage.hazards(ACROSS, charts=chart, draught_m=3, air_draught_m=9)
    assert list(map(str, met)) == [
        "Rock, depth unknown",
        "Shoal water, 2.5 m",
        "Bridge, 7 m of clearance",
        "Bridge, 8 m of clearance",
        "Entry prohibited",
        "Entry restricted",
    ]


@pytest.mark.parametrize(
    ("attributes", "character"),
    [
        ({"LITCHR": 2, "SIGGRP": "(1)", "COLOUR": 3, "SIGPER": 2.5, "HEIGHT": 4.6, "VALNMR": 4}, "Fl R 2.5s 5m 4M"),
        ({"LITCHR": 8, "SIGGRP": "(2)", "COLOUR": 1, "SIGPER": 10}, "Oc(2) 10s"),
        ({"LITCHR": 4, "SIGGRP": "(1)", "COLOUR": 4, "SIGPER": 1}, "Q G"),
        ({"LITCHR": 25, "SIGGRP": "(6)(1)", "COLOUR": 1, "SIGPER": 15}, "Q(6)+LFl 15s"),
        ({"LITCHR": 12, "SIGGRP": "(A)", "COLOUR": 1, "SIGPER": 8}, "Mo(A) 8s"),
        ({"LITCHR": 28, "COLOUR": "1,3"}, "Al WR"),
    ],
)
def test_the_characters_of_lights(attributes, character):
    assert only(Kind.LIGHT, thing("LIGHTS", (5, 5), **attributes)).look.character == character


def test_a_beacon_takes_its_daymark():
    look = only(Kind.BEACON, thing("BCNLAT", (5, 5)), thing("DAYMAR", (5, 5), TOPSHP=24, COLOUR="3,3")).look
    assert (look.topmark, look.colours) == ("cone up", ("red",))


def test_bounds_are_found_in_either_order_of_an_edges_fields():
    cover = shapely.MultiPolygon([shapely.box(0, 0, 1000, 9000), shapely.box(20_000, -500, 21_000, 1000)])
    assert charts_of(cover=cover, depth=None)[0].bounds == pytest.approx((*at(0, -500), *at(21_000, 9000)))


def test_an_area_that_has_lost_a_part_is_warned_of(warned):
    data = cell(thing("OBSTRN", shapely.box(0, 0, 900, 900) - shapely.box(100, 100, 200, 200)))
    pointer = data.rindex(bytes([cells.EDGE]), 0, -8)
    _, (warning,) = warned(
        formats.read_charts(data[: pointer + 1] + b"\xee\xee" + data[pointer + 3 :])[0].features_in, WORLD
    )
    assert "1 object whose position cannot be read" in warning


def test_a_cell_is_refused_if_gdal_has_not_applied_its_updates(tmp_path, monkeypatch):
    monkeypatch.setitem(cell_reading._OPTIONS, "UPDATES", "IGNORE")
    with pytest.raises(InputError, match="update 1 does not fit the cell"):
        wreck_depths(formats.read_charts(written(tmp_path, UPDATED)))


def code_of(attribute, words):
    """The code of an attribute's value, as GDAL's copy of the standard's catalogue has it."""
    with open(Path(pyogrio.get_gdal_data_path()) / "s57expectedinput.csv", encoding="latin-1") as file:
        own = [row for row in csv.reader(file) if row[0] == str(cells.codes("s57attributes.csv")[attribute])]
    return next(int(code) for _, code, meaning in own if meaning.startswith(words))


@pytest.mark.parametrize(
    ("attribute", "words", "kind", "label"),
    [
        ("RESTRN", "entry prohibited", Kind.PROHIBITED, "Entry prohibited"),
        ("RESTRN", "entry restricted", Kind.RESTRICTED, "Entry restricted"),
        ("RESTRN", "area to be avoided", Kind.RESTRICTED, "Area to be avoided"),
        ("RESTRN", "anchoring prohibited", Kind.NOTICE, "No anchoring"),
        ("RESTRN", "no wake", Kind.NOTICE, "No wake"),
        ("RESTRN", "anchoring restricted", Kind.NOTICE, "Anchoring restricted"),
        ("RESTRN", "fishing prohibited", Kind.NOTICE, "Fishing restricted"),
        ("RESTRN", "trawling restricted", Kind.NOTICE, "Fishing restricted"),
        ("CATREA", "no wake", Kind.NOTICE, "No wake"),
        ("CATREA", "minefield", Kind.RESTRICTED, "Minefield"),
        ("CATREA", "offshore safety zone", Kind.RESTRICTED, "Safety zone"),
        ("CATREA", "military area", Kind.RESTRICTED, "Military area"),
        ("CATREA", "swimming area", Kind.RESTRICTED, "Swimming area"),
        ("CATREA", "bird sanctuary", Kind.NOTICE, "Nature reserve"),
    ],
)
def test_the_rules_of_areas(attribute, words, kind, label):
    assert only(kind, thing("RESARE", (0, 0, 9, 9), **{attribute: code_of(attribute, words)})).label == label


@pytest.mark.parametrize("word", ["opening", "swing", "lifting", "bascule", "pontoon", "draw"])
def test_bridges_that_open(word):
    bridge = only(Kind.OVERHEAD, thing("BRIDGE", [(0, 0), (9, 9)], CATBRG=code_of("CATBRG", word)))
    assert bridge.label == f"{word.capitalize()} bridge, while closed"


def test_the_shapes_and_the_colours_of_buoys():
    for shape, colour in zip(("conical", "can", "spherical", "pillar", "spar", "barrel"), colours.MARKS, strict=False):
        look = only(
            Kind.BUOY, thing("BOYSPP", (5, 5), BOYSHP=code_of("BOYSHP", shape), COLOUR=code_of("COLOUR", colour))
        ).look
        assert (look.form, look.colours) == (shape, (colour,))


@pytest.mark.parametrize(
    ("quadrant", "words", "topmark"),
    [
        ("north", "2 cones (points upward)", "cones up"),
        ("east", "2 cones, base to base", "cones base to base"),
        ("south", "2 cones (points downward)", "cones down"),
        ("west", "2 cones, point to point", "cones point to point"),
    ],
)
def test_the_topmarks_of_cardinal_marks(quadrant, words, topmark):
    by_its_class = only(Kind.BUOY, thing("BOYCAR", (5, 5), CATCAM=code_of("CATCAM", quadrant)))
    by_its_own = only(Kind.BUOY, thing("BOYSPP", (5, 5)), thing("TOPMAR", (5, 5), TOPSHP=code_of("TOPSHP", words)))
    assert by_its_class.look.topmark == by_its_own.look.topmark == topmark


@pytest.mark.parametrize(
    ("words", "topmark"),
    [
        ("cone, point up", "cone up"),
        ("triangle, point up", "cone up"),
        ("cone, point down", "cone down"),
        ("triangle, point down", "cone down"),
        ("sphere", "sphere"),
        ("2 sphere", "spheres"),
        ("cylinder", "square"),
        ("rectangle, horizontal", "square"),
        ("x-shape", "cross"),
        ("cube, point up", "diamond"),
    ],
)
def test_the_shapes_of_topmarks(words, topmark):
    mark = only(Kind.BUOY, thing("BOYSPP", (5, 5)), thing("TOPMAR", (5, 5), TOPSHP=code_of("TOPSHP", words)))
    assert mark.look.topmark == topmark


@pytest.mark.parametrize("words", ["air obstruction", "fog detector", "flood"])
def test_lights_that_are_not_for_ships_are_left_out(words):
    lights = [thing("LIGHTS", (5, 5), CATLIT=code_of("CATLIT", words)), thing("LIGHTS", (9, 9), COLOUR=3)]
    assert only(Kind.LIGHT, *lights).look.character == "R"
