"""The plan on paper, and its worked columns in a list."""

import csv
import re

import openpyxl
import pypdf
import pytest
from pytest import approx

from navplot import formats

SHORT = "plan 'A $x^2$ & <b>=0,0' Žut=0,1 C=1,1 --speed 6 --depart 2026-03-20T04:00 --stay Žut=2h --earth sphere"


def pages(path):
    return [page.extract_text() for page in pypdf.PdfReader(path).pages]


def test_a_short_plan_is_real_text(navplot):
    navplot(f"{SHORT} --variation 4W --xtd 0.2 -o plan.pdf --paper letter")
    overview, legs, sun = pages("plan.pdf")
    assert "120.0 NM" in overview
    for text in ("A $x^2$ & <b>", "Žut", "090.0°", "094.0°", "004.0°", "60.0", "14:00Z", "16:00Z", "0.2/0.2", "ATA"):
        assert text in legs
    assert re.search(r"06:0[34]Z", sun)  # The almanac has 06:04 for the equator that day.
    assert list(pypdf.PdfReader("plan.pdf").pages[0].mediabox)[2:] == [792, 612]


def test_a_long_plan_has_every_row_once_and_charts_of_its_crowds(navplot, tmp_path):
    places = [(30 + 0.01 * (at % 2), -40 + 0.02 * at) for at in range(20)] + [(31 + at / 5, -39) for at in range(70)]
    (tmp_path / "r.csv").write_text(
        "name,lat,lon\n" + "".join(f"P{at}x,{lat},{lon}\n" for at, (lat, lon) in enumerate(places))
    )
    navplot("plan r.csv -o plan.pdf --no-names --no-land-check")
    tables = [page for page in pages("plan.pdf") if "ATA" in page]
    assert len(tables) > 2
    assert re.findall(r"P([0-9]+)x", "".join(page.replace("P0x to P89x", "") for page in tables)) == list(
        map(str, range(90))
    )
    assert any("Waypoints 1 to 20" in page for page in pages("plan.pdf"))


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_list_gains_the_working_and_reads_back(navplot, suffix):
    navplot(f"{SHORT} -o plain.gpx")
    navplot(f"{SHORT} --variation 4W -o worked.{suffix}")
    if suffix == "csv":
        with open("worked.csv", encoding="utf-8-sig") as file:
            header, *rows = csv.reader(file)
    else:
        header, *rows = openpyxl.load_workbook("worked.xlsx").active.values
    row = dict(zip(header, rows[1], strict=True))
    assert [float(row[key]) for key in ("course", "magnetic_course", "distance_nm", "to_go_nm")] == approx(
        [90, 94, 60, 60]
    )
    assert list(formats.read_route(f"worked.{suffix}")) == list(formats.read_route("plain.gpx"))
