import contextlib
import gzip
import io
import random
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from navplot import InputError, NavplotError, formats, voyage
from navplot._core import limits
from navplot.formats._files import writing

pytestmark = pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
WRITTEN = {path.name: path.read_bytes() for path in sorted((Path(__file__).parent / "written").iterdir())}
OTHERS = {
    "log": b"date,time,course,speed,set,drift,leeway,fix\n2026-06-01,22:00,SW,6,90,1,3,50N 5W\n,01:00,,,,,,49N 6W\n",
    "questions": b"id,start_lat,start_lon,course,distance_nm,dlat,dlon\na,50,0,45,100,,\nb,50,0,,1600,,40\n",
    "headerless": b"Title\nA\t50 30.0N\t004 15.0W\t12.0\t1\t0.1\t0.5\nB\t49 45.0N\t006 30.0W\t12.0\t2\t0.1\t0.5\n",
    "nmea": b"$GPZDA,235958,01,06,2026,,\n$GPRMC,235959,A,5030.0,N,00415.0,W,5,90,010626,,\n"
    b"$GPGGA,000001,5030.1,N,00415.0,W,1\n",
    "rt3": b'<TSH_Route><WayPoint Lat="3030" Lon="-255" LegType="1"/><WayPointEx Speed="5"/></TSH_Route>',
}


def read_every_way(content):
    """The number of readers that accept it. Any error but navplot's own fails the test."""
    readers = (
        lambda: voyage.plan(formats.read_route(content)).legs,
        lambda: voyage.dead_reckoning((0, 0), formats.read_log(content)),
        lambda: formats.read_deviation_card(content),
        lambda: formats.solve_table(content, io.StringIO()),
    )
    accepted = 0
    for read in readers:
        with contextlib.suppress(NavplotError):
            read()
            accepted += 1
    return accepted


def damaged(content, chance):
    content = bytearray(content)
    pieces = [
        b"",
        b"-",
        b"9" * 20,
        b"1e999",
        b"nan",
        b'"',
        b",",
        b"\n",
        b"<",
        b"[",
        b"null",
        b"\xff",
        b"\x00",
        b" ",
        b"0",
    ]
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(content))
        content[at : at + chance.choice([0, 1, 1, 4])] = chance.choice(pieces)
    return bytes(content)


@pytest.mark.parametrize("name", [*WRITTEN, *OTHERS])
def test_a_damaged_file_raises_only_navplots_errors(name):
    content, chance = (WRITTEN | OTHERS)[name], random.Random(name)
    results = [read_every_way(damaged(content, chance)) for _ in range(60)]
    assert 0 in results or name == "questions"


@settings(max_examples=150)
@given(st.binary(max_size=60) | st.text('0123456789.,;-"\n\t NWlatlon<>{}[]$*', max_size=60).map(str.encode))
def test_no_text_raises_anything_else(content):
    assert read_every_way(content) < 4


@pytest.mark.parametrize("name", [name for name in WRITTEN if not name.endswith(".csv")])
def test_a_cut_off_file_is_refused(name):
    with pytest.raises(InputError, match="cut off"):
        formats.read_route(WRITTEN[name][:-40])


def test_entities_are_never_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("secret")
    for declaration in ('<!ENTITY x "50">', f'<!ENTITY x SYSTEM "{secret.as_uri()}">'):
        text = f'<!DOCTYPE gpx [{declaration}]><gpx><wpt lat="1" lon="2"><name>&x;</name></wpt></gpx>'
        for encoding in ("utf-8", "utf-16"):
            with pytest.raises(InputError, match="entities"):
                formats.read_route(text.encode(encoding))
    with zipfile.ZipFile(stream := io.BytesIO(WRITTEN["route.xlsx"]), "a") as book:
        book.writestr("xl/more.xml", text)
    with pytest.raises(InputError, match="entities"):
        formats.read_route(stream.getvalue())


@pytest.mark.parametrize(
    "content", [b"<gpx>" + b"<a>" * 5000, b'{"features":' + b"[" * 100_000, b"[" * 200 + b"]" * 200], ids=range(3)
)
def test_deep_nesting_is_refused(content):
    with pytest.raises(InputError, match="nested more than 100"):
        formats.read_route(content)


def test_size_is_counted_after_unpacking(monkeypatch, tmp_path):
    with open(huge := tmp_path / "huge.gpx", "wb") as file:
        file.truncate(512 * 2**20 + 1)
    with pytest.raises(InputError, match="more than 512 MB"):
        formats.read_route(huge)
    monkeypatch.setattr(limits, "MOST_FILE_BYTES", 2**20)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", b" " * 2**21)
    for content in (stream.getvalue(), gzip.compress(b" " * 2**21)):
        with pytest.raises(InputError, match="after unpacking"):
            formats.read_route(content)


@pytest.mark.parametrize("name", WRITTEN)
def test_positions_are_limited(monkeypatch, name):
    monkeypatch.setattr(limits, "MOST_POSITIONS", 2)
    with pytest.raises(InputError, match="more than 2 positions"):
        formats.read_route(WRITTEN[name])


def test_a_failure_leaves_the_old_file_whole(monkeypatch, tmp_path):
    def fail(job):
        job.stream.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setitem(writing.WRITERS, "gpx", writing.WRITERS["gpx"]._replace(write=fail))
    (old := tmp_path / "old.gpx").write_text("old")
    with pytest.raises(InputError, match="No space left"):
        formats.write_route(voyage.demo_route(), old)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "line",
    [
        "plan in.png -o link.csv",
        "plot in.png -o ./in.png",
        "plan in.png --plot in.png",
        "solve --input in.png -o link.csv",
    ],
)
def test_an_input_is_never_overwritten(navplot, line):
    Path("in.png").write_bytes(WRITTEN["route.csv"])
    Path("link.csv").symlink_to("in.png")
    assert "never overwritten" in navplot(line, status=2).err
    assert Path("in.png").read_bytes() == WRITTEN["route.csv"]


def test_a_name_cannot_steer_the_terminal(navplot):
    result = navplot("plan -", stdin=b"name,lat,lon\n[red]\x1b[2J,49.83,-5.2\nB,51.33,-4\n")
    assert "[red]" in result.out
    assert "crosses land" in result.err
    assert "\x1b" not in result.out + result.err
