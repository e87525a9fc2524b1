"""Every option of every command either changes the result, or is named in a warning or an error."""

import re
import shlex
from pathlib import Path

import pytest

from navplot.app import COMMANDS, Takes, use_case
from navplot.cli import main

FILES = {
    "list.csv": b"name,lat,lon,route\nA,40,-30,Out\nB,41,-60,Out\nC,42,-30,Home\nD,43,-45,Home\n",
    "odd.csv": "name;lat;lon;eta\nŽ;40;-30;01/06/2026 08:00\nB;41;-60;13/06/2026 08:00\n".encode("cp1250"),
    "log.csv": b"time,course,speed\n0800,90,6\n1000,180,5\n1300,,\n",
    "full.csv": b"time,course,speed,set,drift,leeway\n2026-06-01T08:00Z,90T,6,10,1,2P\n2026-06-01T09:00Z,,,,,\n",
    "runs.csv": "time;course;distance;note\n01/06/2026 08:00;90;1.000;Ž\n13/06/2026 08:00;;;\n".encode("cp1250"),
    "asked.csv": "lat;lon;course;distance;ship\n1;2;3;1.000;Ž\n".encode("cp1250"),
    "wild.csv": b"mmsi,time,lat,lon\n1,2026-06-01T09:00,40.1,-30.5\n1,2026-06-01T08:00,40,-30\n"
    b"1,2026-06-01T10:00,40.2,-31\n",
    "tide.csv": b"time,set,drift\n" + b"".join(b"%02d00,%d,1\n" % (hour, 15 * hour) for hour in range(24)),
    "stars.csv": b"time,body,hs\n1982-07-19 05:37:30,Vega,47 22.5\n1982-07-19 05:40:14,Alkaid,59 14.0\n",
    "old.csv": b"date,lat,lon,course,dist\n1/8/1785,40 0N,30 0W\n2/8/1785,41 0,30 5,N,55\n3/8/1785,42 0,30 9,N,65\n"
    b"4/8/1785,42 0,31 0,W,40\n",
    "wreck.osm": b'<osm><node id="1" lat="40" lon="-20"><tag k="seamark:type" v="wreck"/></node></osm>',
    "track.gpx": b'<gpx><trk><trkpt lat="40" lon="-30"/><trkpt lat="41" lon="-60"/></trk></gpx>',
}
QUICK = "--no-coast --no-land-check -o a.svg"
# Plain questions, to each of which every other option is added in turn.
QUESTIONS = {
    "solve": [
        "--from 10,20 --to 30,40",
        "--from 10,20 --to 30,40 --format csv",
        "--from 10,20 --course 40 --distance 900",
        "--from 10,20 --to-lat 30 --to-lon 40",
        "--from 10,20 --dlat 3 --dlon 4",
        "--dlat 3 --departure 40W",
        "--from 40,-20 --to 41,-60 --great-circle",
        "--input asked.csv --encoding cp1250 --decimal point",
        "--input asked.csv --encoding cp1250 -o out.json",
    ],
    "table": ["--stop 3", "--stop 3 --step 1 --format json", "degrees --stop 3", "traverse --stop 3"],
    "dr": [
        "--from 10,20 --course 90 --distance 60",
        "--from 10,20 --course 90 --speed 6 --time 3h --set 10 --drift 1",
        "--from 10,20 --course 90 --time 3h --distance 20.5 --depart 2026-06-01T08:00Z",
        "log.csv --from 10,20",
        "full.csv --from 10,20",
        "runs.csv --from 10,20 --encoding cp1250 --decimal point",
    ],
    "steer": [
        "--track 80 --speed 6 --set 140 --drift 2",
        "--heading 80 --speed 6 --track 90 --speed-made-good 7",
        "--from 10,20 --to 11,21 --time 9h --set 140 --drift 2 --variation auto --date 2025-01-01",
        "--from 10,-30 --to 10.2,-30 --speed 5 --depart 0600 --streams tide.csv",
    ],
    "compass": [
        "215T --variation 7W",
        "215T --position 10,20 --date 2025-01-01",
        "096G --body Sun --time 2026-06-01T08:00:30 --position 50,-5",
        "057C --amplitude --date 2026-06-01 --position 50,-5",
    ],
    "almanac": ["Sun --time 2026-06-01T08:00", "Sun --date 2026-06-01", "--date 2026-06-01 --position 50,-5"],
    "sights": [
        "stars.csv --from 25.2,-150.4 --course 252 --speed 7 --eye 3",
        "--body Sun --limb lower --hs 67 --date 2025-07-20 --from 43.2,-77.5 --eye 3",
    ],
    "horizon": ["--eye 3", "--eye 3 --height 30 --nominal-range 9"],
    "cpa": [
        "--course 0 --speed 12 --bearing 40 --range 10 --bearing 39 --range 8 --time 6min",
        "--course 0 --speed 12 --bearing 45 --range 8 --target-course 270 --target-speed 13 --open 2",
    ],
    "distances": ["41,-40 36,-3"],
    "area": ["0,0 0,1 1,1"],
    "logbook": ["old.csv"],
    "fix": [
        "--mark 0,0 --bearing 10T --mark 0,0.1 --bearing 70T",
        "--mark 0,0 --bearing 315 --bearing 20 --course 260 --run 6",
        "--mark 0,0 --bearing 315 --bearing 20 --course 260 --speed 6 --time 1h --set 10 --drift 1",
        "--mark 0,0 --bearing 315 --bearing 20 --course 260 --run 6 --variation auto --date 2025-01-01",
        "--bearing 030R --bearing 070R --run 3",
        "--mark 0,0 --range 5 --mark 0,0.1 --range 4",
        "--mark 0,0 --range 5 --bearing 30 --course 10",
        "--from 10,-56 --course 35 --from 0,-10 --course 310",
        "--from 50,-5 --to 48,-10 --position 49,-7",
        "--from 50,-5 --to 48,-10 --along 9",
    ],
    "plan": [
        "40,-20 41,-60 --no-land-check",
        "40,-20 41,-60 --no-land-check --sailing rhumb --speed 6 --variation 2W --date-order dmy --depart 02/06/2026",
        "40,-20 41,-60 --no-land-check --tolerance 5 --magnetic --date 2025-01-01",
        "40,-60 41,1 --output-format csv --speed 6",
        "list.csv --route Out --no-land-check",
        "odd.csv --encoding cp1250 --no-land-check",
        "track.gpx",
        "--distance 100 --speed 6 --depart 2026-06-01T08:00",
    ],
    "plot": [
        f"40,-20 41,-60 {QUICK}",
        f"40,-20 41,-60 --leg-table --depart 2026-06-01 --speed 9 --projection bonne {QUICK}",
        "--area 10,20,12,23 --no-coast -o a.png --dpi 30",
    ],
    "info": ["odd.csv --encoding cp1250", "wild.csv"],
    "route": ["41,-40 36,-3"],
    "places": ["Cowes", "--near 50,-1"],
    "sheet": ["--area 48,-8,50,-4 -o a.svg"],
    "project": ["--net 30 --area 0,0,40,40", "50,10", "50,10 --projection EPSG:3395"],
    "projections": ["", "--area 10,20,30,40"],
    "globe": ["cone --diameter 30", "gores --diameter 30 --gores 4"],
    "check": ["--cases 1"],
    "demo": ["-o a.svg"],
}
# A value for each option, unlike its default and any in the questions. A new option needs one here.
VALUES = {
    "--angles": "minutes", "--avoid": "gibraltar", "--offing": "5", "--near": "10,20", "--limit": "1",
    "--along": "20", "--area": "30,-70,50,-10", "--arrive": "2026-09-01", "--at": "+20min", "--bearing": "33",
    "--by": "angle", "--cases": "2", "--columns": "lon,lat,course,distance", "--course": "77", "--date": "2012-03-04",
    "--date-order": "mdy", "--decimal": "comma", "--decimals": "7", "--depart": "2013-06-01T08:00",
    "--deviation": "3E", "--diameter": "35", "--distance": "19", "--dlat": "2", "--dlon": "2", "--dpi": "25",
    "--drift": "1.5", "--earth": "sphere", "--encoding": "cp1251", "--every": "50", "--every-lon": "7",
    "--every-nm": "150", "--format": "json", "--from": "11,22", "--gores": "5", "--heading": "70",
    "--input": "asked.csv", "--language": "dutch",
    "--leeway": "4P", "--limit-lat": "41.5N", "--mark": "0.2,0.1", "--method": "plane",
    "--output": "b.csv", "--output-format": "kml", "--paper": "A2", "--param": "true_lat=30", "--plot": "b.svg",
    "--points": "3", "--position": "48,-8", "--prime-meridian": "paris", "--projection": "plate", "--route": "Home",
    "--run": "4", "--sailing": "great-circle", "--scale": "30M", "--scale-lat": "20N", "--seed": "3", "--set": "200",
    "--speed": "7", "--speed-made-good": "8", "--start": "1", "--stay": "2=3h", "--step": "0.5", "--stop": "2",
    "--time": "2h", "--timezone": "+03:00", "--title": "Title", "--to": "12,23", "--to-lat": "33", "--to-lon": "44",
    "--arrival-timezone": "+05:00", "--depart-until": "2027-01-01", "--leave": "2=09:00", "--streams": "tide.csv",
    "--high-water": "0900", "--springs": "50%", "--turn-radius": "2", "--xtd": "0.5", "--speed-limit": "5",
    "--true": "200", "--body": "Moon", "--gyro-error": "1E", "--dut1": "0.9", "--limb": "upper", "--hs": "66",
    "--eye": "9", "--index-correction": "2", "--temperature": "-30", "--pressure": "700", "--watch-error": "9s fast",
    "--from-time": "0100", "--log": "log.csv",
    "--day": "nautical", "--calendar": "julian", "--courses": "magnetic", "--fathoms": "7", "--ship": "Hecla",
    "--landfall": "42.5,-31", "--departure": "30E", "--meridian": "30W", "--range": "7", "--height": "20",
    "--nominal-range": "5", "--visibility": "3", "--factor": "2.03", "--target-course": "200", "--target-speed": "3",
    "--open": "3", "--at-range": "6", "--net": "20", "--through": "dover", "--draught": "30", "--air-draught": "90",
    "--chart": "wreck.osm", "--clearance": "2",
    "--tolerance": "3", "--track": "85", "--unit": "gm", "--variation": "9E",
}  # fmt: skip
# An option, and a word of the questions in which what it asks for holds already, so that there is nothing to say.
FULFILLED = [
    ("--no-land-check", "--no-land-check"),
    ("--no-land-check", "track.gpx"),
    ("--great-circle", "--tolerance"),
    ("--encoding", "log.csv"),
    ("--encoding", "old.csv"),
    ("--date-order", "old.csv"),
    ("--encoding", "tide.csv"),
    ("--encoding", "stars.csv"),
    ("--body", "096G"),
    ("--method", "40W"),
    ("--encoding", "full.csv"),
    ("--encoding", "list.csv"),
    ("--encoding", "track.gpx"),
    ("--encoding", "wild.csv"),
    ("--no-land-check", "41,-40"),
    ("--limit-lat", "41,-40"),
    ("--draught", "41,-40"),
    ("--air-draught", "41,-40"),
    ("--draught", "41,1"),
    ("--air-draught", "41,1"),
    ("--avoid", "41,1"),
    ("--no-insets", "40,-20"),
    ("--step", "json"),
    ("--format", "out.json"),
    ("--decimal", "point"),
    ("--sailing", "rhumb"),
]


def options_of(command):
    return [declared for declared in use_case(command).options if declared.flag]


def with_value(found):
    name = found.flag
    return [name] if found.takes is Takes.NOTHING else [name, VALUES[name]]


@pytest.fixture
def outcome(capsysbinary, monkeypatch, tmp_path):
    """The exit status, the messages, and all that a line prints and writes."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NAVPLOT_TRACEBACK", "1")
    for name, content in FILES.items():
        Path(name).write_bytes(content)

    def run(words):
        status, (out, err) = main(words), capsysbinary.readouterr()
        written = {path: path.read_bytes() for path in Path().iterdir() if path.name not in FILES}
        for path in written:
            path.unlink()
        return status, err.decode(), (out, written)

    return run


@pytest.mark.parametrize(("command", "question"), [(name, line) for name in COMMANDS for line in QUESTIONS[name]])
def test_an_option_changes_the_result_or_is_named(outcome, command, question):
    words = [command, *shlex.split(question)]
    status, plain_messages, plain = outcome(words)
    assert status == 0
    assert "no effect" not in plain_messages
    ignored, maligned = [], []
    for found in options_of(command):
        name = found.flag
        flags = {found.flag, found.option.short_flag}
        if flags & set(words):
            # Take it out instead, to see that the question needs it.
            at = next(at for at, word in enumerate(words) if word in flags)
            status, messages, result = outcome(words[:at] + words[at + 1 + (found.takes is not Takes.NOTHING) :])
        else:
            status, messages, result = outcome([*words, *with_value(found)])
        named = re.search(rf"{name}( and --\S+)* ha(s|ve) no effect", messages)
        fulfilled = any(name == option and word in words for option, word in FULFILLED)
        if (status, result, messages) == (0, plain, plain_messages) and not fulfilled:
            ignored.append(name)
        if named and result != plain:
            maligned.append(name)
    assert not ignored + maligned, f"{question}: ignored {ignored}, maligned {maligned}"


@pytest.mark.parametrize("command", COMMANDS)
def test_a_repeated_option_is_named(outcome, command):
    single = [found for found in options_of(command) if not found.is_repeatable]
    _, messages, _ = outcome([command, *(word for found in single for word in with_value(found) * 2), "--help"])
    assert re.findall(r"warning: (\S+) is given 2 times", messages) == [found.flag for found in single]


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("solve --from 0,0 --to 9,9 --to 1,1", "--to is given 2 times; only the last, “1,1”, is used"),
        ("plan 0,0 0,1 -oa.gpx --output=b.gpx", "--output is given 2 times; only the last, “b.gpx”, is used"),
        ("solve --from 0,0 --to 1,1 --explain --explain", "--explain is given 2 times; once is enough"),
        ("plan 0,0 0,1 --route 2 --columns a", "--route has no effect"),
        ("plan 0,0 0,1 --sailing rhumb --great-circle --every-nm 5", "--great-circle and --every-nm have no effect"),
        ("plan 40S,9W 40S,50W --limit-lat 41N", "no great circle reaches the limit, 41°00.0′N"),
        ("plan 0,0 0,1 --limit-lat ''", "--limit-lat has no effect: nothing is given for it"),
        ("plan 0,0 B=0,1 0,2 --stay B=1h --stay B=2h", "more than once for “B”; only the last"),
        ("plan 0,0 B=0,1 0,2 --stay B=1h --stay 2=2h", "“B” is given more than one stay"),
        ("project 0,0 --param center_lon=1 --param centre-lon=2", "centre_lon is given more than once"),
        ("dr --from 0,0 --course 9 --speed 6 --time 2h --at 1h --at 60min", "more than once"),
        ("plan 0,0 0,1 0,2 0,3 --speed 8,11", "one speed, 8.11 kn"),
        ("plan 0,0 0,1 0,2 --speed 4,5kn", "one speed, 4.5 kn"),
        ("plot 0,0 0,1 0,2 --speed 4,5 --no-coast", "one speed, 4.5 kn"),
        ("plan 0,0 B=0,1 0,2 --stay B=19:30", "a wait of 19h30m, not as a time of day"),
        ("plan A=0,0 0,1 --stay A=2h", "comes before the departure"),
        ("plan A=0,0 0,1 --stay 2=2h", "comes after the arrival"),
        ("steer --track 9 --speed 5 --set 0 --drift 1 --leeway 4", "read as to starboard"),
        ("compass 100T --variation 3", "--variation 3 has no E or W, and is read as 3.0°E"),
        ("compass 100T --variation 3W --deviation 1.5", "--deviation 1.5 has no E or W"),
        ("compass 100T --deviation 1W", "no --variation, which is taken as 0"),
        ("compass 100T --position 0,0 --date 2026-06-01T09:00", "only the day, 2026-06-01"),
        ("dr --from 0,0 --course 9 --distance 5 --speed 5 --depart 22h30", "time of day 22:30"),
        ("dr --from 0,0 --course 9 --distance 50 --speed 5 --every 0130", "130 minutes"),
        ("dr --from 0,0 --course 9M --distance 5 --variation 1W --deviation 1W", "no course is by compass"),
        ("plan 10S,9W 39N,50W --limit-lat 40", "is read as north"),
        ("plan 0,0 0,9 --depart 2026-06-01T00:00 --arrive 2026-06-01T02:00", "270 kn, which no ship makes"),
    ],
)
def test_a_reading_or_a_loss_is_told(navplot, line, warning):
    assert warning in navplot(line).err


@pytest.mark.parametrize(
    "line",
    [
        "plan 0,0 0,1 --speed 6,5",
        "plan 0,0 0,1 0,2 --speed 6,5 --speed 7,5",
        "plan 0,0 0,1 0,2 0,3 --speed 6,7,8 --stay 2=30:00 --stay 3=0h",
        "plan 0,0 0,1 --speed 6 --date 2026-06-01 --depart 0800 --timezone +01:00",
        "plan 40S,9W 40S,50W --limit-lat 41 --great-circle --tolerance 5",
        "compass 100T --variation 0 --deviation -2",
        "dr --from 0,0 --course 9 --speed 6 --time 03:20 --leeway 0 --every 0030",
        "dr --from 0,0 --course 9 --speed 6 --time 3h --depart 2200 --date 2026-06-01 --leeway +3",
        "fix --mark 0,0 --bearing 315T --bearing 20T --course 260M --run 6 --variation 2W",
    ],
)
def test_a_plain_question_is_quiet(navplot, line):
    assert navplot(line).err == ""


def test_a_name_may_begin_with_a_minus_and_a_digit(navplot):
    navplot("plan -1,-2 -1.5,-2 -o -7.gpx")
    assert [path.name for path in Path().iterdir()] == ["-7.gpx"]
    assert navplot("plan -7.gpx --earth sphere --format json").json["distance_nm"] == pytest.approx(30)
    assert navplot("plan --format json -- -1,-2 -1.5,-2").json["waypoints"][1]["lat"] == -1.5
