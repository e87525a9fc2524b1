"""Reading by the block gives what reading by the cell gives."""

import io
import math
import random
import re
import warnings
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, strategies as st

from navplot import InputError, NavplotError
from navplot._core import limits
from navplot.formats import ReadOptions, read_contents, read_route, solve_table, write_route
from navplot.formats._formats.gpx import blocks as gpx_blocks
from navplot.formats._formats.lists import reader as waypoint_list
from navplot.formats._io import bulk, decoding, rows
from navplot.formats._tables import table


@given(
    st.lists(
        st.from_regex(r"-?[0-9]{1,9}(\.[0-9]{1,18})?", fullmatch=True) | st.text("0123456789.-+e ,é\n", max_size=18)
    )
)
def test_a_number_is_exact_or_left_alone(texts):
    for text, value in zip(texts, bulk.numbers(texts).tolist(), strict=True):
        assert math.isnan(value) or value.hex() == float(text).hex()
    assert bulk.numbers(["-12.5", "7", "0045.5", "1."]).tolist()[:2] == [-12.5, 7]


@given(st.lists(st.datetimes(datetime(1600, 1, 1), datetime(2200, 1, 1)), min_size=1), st.integers(-23, 23))
def test_a_column_of_times(moments, half_hours):
    zone = f"{'-+'[half_hours >= 0]}{abs(half_hours) // 2:02}:{abs(half_hours) % 2 * 30:02}"
    texts = [moment.isoformat(timespec="milliseconds") + zone for moment in moments]
    expected = [(datetime.fromisoformat(text) - datetime(1970, 1, 1, tzinfo=UTC)).total_seconds() for text in texts]
    assert bulk.times(texts, expected.__getitem__).tolist() == expected
    assert np.isnan(bulk.times([texts[0], "2026-02-30T00:00:00.000" + zone], expected.__getitem__)[1])


def outcome(content, options):
    """All that reading tells, and what it keeps."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            contents = read_contents(content, options)
        except NavplotError as error:
            return str(error)
        write_route(contents.routes[0], kept := io.BytesIO(), format=contents.format)
    words = re.sub(rb'\s|(lat|lon)="[^"]*"', b"", kept.getvalue()).replace(b"></trkpt>", b"/>")
    return (
        contents.routes,
        sorted(contents.warnings),
        sorted(contents.passed_over),
        words,
        {str(one.message) for one in caught},
    )


def slowly(monkeypatch):
    monkeypatch.setattr(rows, "_grid", lambda *_: None)
    monkeypatch.setattr(waypoint_list, "has_plain_places", lambda _: False)
    monkeypatch.setattr(gpx_blocks.Runs, "_without_points", lambda _, piece: piece)
    monkeypatch.setattr(bulk, "numbers", lambda texts, comma=False: np.full(len(texts), np.nan))


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(decoding, "_PIECE", 400)
    monkeypatch.setattr(table, "_LOOK_AHEAD", 4)


def moment(row):
    return datetime(2026, 6, 12, 22) + timedelta(minutes=7 * row)


CELLS = {
    "lat": (lambda row: f"{50.7 + row / 999:.5f}", ["", "50 45.5N", "5.08e1", "91", " 50.8", "0050.8", "n/a", "50."]),
    "lon": (lambda row: f"{-3 - row / 777}", ["3.05W", "357", "181", "-3", "+3"]),
    "time": (
        lambda row: f"{moment(row):%Y-%m-%dT%H:%M:%S}",
        ["", "2026-06-13T01:00:00.25Z", "2026-06-13 03:00+02:00", "1781312400"],
    ),
    "timestamp": (lambda row: f"{moment(row + 20):%d/%m/%Y %H:%M}", ["", "13/06/2026 24:00", "1/7/2026 01:00"]),
    "date,utc": (lambda row: f"{moment(row):%Y/%m/%d,%H:%M:%S}", [",01:02:03", "2026/06/13,0130", "2026/06/13,"]),
    "name": (lambda row: "", ["Buoy", " pad ", "'=1", "Total", '"a, b"', '"two\nlines"', "#1", "é"]),
    "speed": (lambda row: "6.5", ["", "0", "7 kn", "-"]),
    "mmsi": (lambda row: str(row % 3), ["", " 1", "9"]),
    "route": (lambda row: "AB"[row // 40], ["", "a"]),
    "sailing": (lambda row: "rhumb", ["", "GC", "RL"]),
    "depth": (lambda row: str(row), ["", "deep"]),
    "xtd": (lambda row: "", ["0.2", "wide"]),
}


@pytest.mark.parametrize("seed", range(80))
def test_a_table(monkeypatch, seed):
    chance = random.Random(seed)
    names = [
        "lat",
        "lon",
        chance.choice(["time", "timestamp", "date,utc"]),
        *chance.sample(list(CELLS)[5:], chance.randint(0, 4)),
    ]
    chance.shuffle(names)
    oddness = chance.choice([0, 0.003, 0.03])
    lines = [",".join(names)]
    for row in range(80):
        lines.append(
            ",".join(
                chance.choice(CELLS[name][1]) if chance.random() < oddness else CELLS[name][0](row) for name in names
            )
        )
        lines += [chance.choice(["", lines[0], "# remark", "," * lines[0].count(",")])] * (chance.random() < oddness)
    text = chance.choice(["\n", "\r\n"]).join(lines)
    content = (text.replace(",", ";").replace(".", ",") if seed % 5 == 0 else text).encode()
    options = ReadOptions(timezone="Europe/Lisbon" if seed % 7 == 0 else None, date_order="dmy")
    quick = outcome(content, options)
    slowly(monkeypatch)
    assert quick == outcome(content, options)
    assert oddness or sum(map(len, quick[0])) == 80


@pytest.mark.parametrize("seed", range(60))
def test_a_gpx_track(monkeypatch, seed):
    chance, parts = random.Random(seed), []
    for row in range(60):
        place, time = f'lat="{50 + row / 999:.6f}" lon="{-row / 777}"', f"<time>{moment(row).isoformat()}Z</time>"
        plain = (
            f"<trkpt {place}>{f'<ele>{row}.5</ele>' * (seed % 2)}\n{time}{f'<sat>{row}</sat>' * (seed % 3)}</trkpt>\n"
        )
        odd = [
            f"<trkpt {place}/>",
            f"<trkpt {place}>{time}<name>N</name></trkpt>",
            f"<!-- {plain} -->",
            f"<x:a><![CDATA[{plain * 30}]]></x:a>",
            "</trkseg>\n<trkseg>",
            plain.replace('"', "'"),
            plain.replace("Z<", "+01:00<"),
            plain.replace("2026-06", "never"),
            plain.replace('lat="50', 'lat="5'),
            plain.replace('lat="50', 'lat="95') if seed % 9 == 0 else "",
            plain.replace("</trkpt>", "<b></trkpt>") if seed % 11 == 0 else "",
            plain.replace("</trkpt>", "<extensions><x:hr>&#55;</x:hr></extensions></trkpt>"),
        ]
        parts.append(chance.choice(odd) if chance.random() < 0.06 else plain)
    content = f"<gpx>\n<trk><trkseg>{''.join(parts)}</trkseg></trk></gpx>".encode()
    quick = outcome(content, None)
    slowly(monkeypatch)
    assert quick == outcome(content, None)


def test_questions(monkeypatch):
    def answers():
        solve_table(content, output := io.StringIO(), format="json")
        return output.getvalue()

    chance = random.Random(3)
    cells = [lambda: f"{chance.uniform(-85, 85):.{chance.randint(0, 17)}f}"] * 30 + [
        lambda: "10 30N",
        lambda: "",
        lambda: "95",
    ]
    lines = (",".join(chance.choice(cells)() for _ in range(4)) for _ in range(300))
    content = "\n".join(["lat,lon,end_lat,end_lon", *lines]).encode()
    quick = answers()
    slowly(monkeypatch)
    assert quick == answers()


@pytest.mark.parametrize("row", [b"50.123456,-4.123456\n", b'<trkpt lat="50.1" lon="-4.1"/>\n'])
def test_too_long_a_file_is_refused_before_it_is_parsed(monkeypatch, row):
    monkeypatch.setattr(limits, "MOST_POSITIONS", 50_000)
    with pytest.raises(InputError, match="more than 50,000 positions"):
        read_route((b"<gpx></broken>" if b"<" in row else b'lat,lon\n"x,x\n') + row * 60_000)


def test_a_long_read_tells_its_progress():
    read_route(b"lat,lon\n" + b"50.7,-4.7\n" * 9000, on_progress=(shares := []).append)
    assert (shares == sorted(shares), shares[0] < 0.5, shares[-1]) == (True, True, 1)
