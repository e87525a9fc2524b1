"""NMEA 2000 in each of its dialects."""

import base64
import struct
from datetime import UTC, datetime, timedelta

import pytest
from pytest import approx

from navplot import InputError, voyage
from navplot.formats import read_contents, read_route
from tests.formats.passage import (
    EPOCH,
    MINUTES,
    ais,
    at,
    canboat,
    content_of,
    date_and_time,
    fixes_of,
    gnss_position,
    on_time,
    rapid_position,
    read,
    unix,
)

NO_FIX = struct.pack("<ii", 0x7FFFFFFF, 0x7FFFFFFF)


def frames_of(data, sequence=2):
    """A message as frames of eight bytes: itself if it fits, and otherwise as a fast packet."""
    if len(data) <= 8:
        return [data]
    stream = bytes([len(data)]) + data
    parts = (stream[start : start + 7].ljust(7, b"\xff") for start in range(0, len(stream), 7))
    return [bytes([sequence << 5 | number]) + part for number, part in enumerate(parts)]


def can_id(pgn, address):
    return f"{2 << 26 | pgn << 8 | address:08X}"


def in_frames(form):
    def lines(minute, pgn, data, address=1):
        return [form(minute, can_id(pgn, address), frame) for frame in frames_of(data)]

    return lines


def ikonvert(minute, pgn, data, address=1):
    """Its timer starts again at 1000 s."""
    return [f"!PDGY,{pgn},2,{address},255,{(880 + 60 * minute) % 1000}.36,{base64.b64encode(data).decode()}"]


DATED = {
    "canboat": lambda *message: [canboat(*message)],
    "canboat in frames": lambda minute, pgn, data, address=1: [
        canboat(minute, pgn, frame, address) for frame in frames_of(data)
    ],
    "old canboat": lambda *message: [canboat(*message).replace("T", "-").replace("Z", "")],
    "candump -l": in_frames(lambda minute, key, frame: f"({unix(minute)}.000000) can0 {key}#{frame.hex().upper()}"),
    "candump -tA": in_frames(
        lambda minute, key, frame: f" ({at(minute):%Y-%m-%d %H:%M:%S.%f})  can0  {key}   [8]  {frame.hex(' ')}"
    ),
    "iKonvert in a raw log": lambda minute, *message: [f"{unix(minute)}000;A;{ikonvert(minute, *message)[0]}"],
}
UNDATED = {
    "Yacht Devices": in_frames(lambda minute, key, frame: f"00:{minute:02}:07.250 R {key} {frame.hex(' ').upper()}"),
    "candump -tz": in_frames(
        lambda minute, key, frame: f" ({60 * minute:03}.000000)  can0  {key}  [8] {frame.hex(' ')}"
    ),
    "iKonvert": ikonvert,
}
DIALECTS = DATED | UNDATED


@pytest.mark.parametrize("dialect", DATED)
def test_the_loggers_stamp_times_a_rapid_position(dialect):
    contents = read(DATED[dialect](minute, 129025, rapid_position(minute)) for minute in MINUTES)
    (track,) = contents.routes
    assert (track.name, fixes_of(track), set(track.lon), contents.warnings) == ("Own ship", on_time(), {-6}, ())


@pytest.mark.parametrize("dialect", UNDATED)
def test_a_timer_alone_gives_a_duration(dialect):
    content = content_of(UNDATED[dialect](minute, 129025, rapid_position(minute)) for minute in MINUTES)
    plan = voyage.plan(read_route(content))
    assert (plan.duration, plan.departure) == (timedelta(minutes=5), None)


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    ("pgn", "message"),
    [
        (129029, gnss_position(2)),
        (126992, b"\1\xf0" + date_and_time(2)),
        (129033, date_and_time(2) + b"\0\0"),
    ],
    ids=str,
)
def test_one_time_from_the_satellites_dates_all(dialect, pgn, message):
    write = DIALECTS[dialect]
    rounds = [write(minute, 129025, rapid_position(minute)) for minute in MINUTES]
    rounds[2] += write(2, pgn, message) + write(2, 130306, bytes(8))
    contents = read(rounds)
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())
    assert "1 frame is of other kinds" in str(contents.passed_over)


def test_a_devices_own_crystal_is_not_the_satellites_time():
    wrong = canboat(0, 126992, b"\1\xf5" + date_and_time(0, timedelta(hours=3)))
    contents = read([wrong, *(canboat(minute, 129025, rapid_position(minute)) for minute in MINUTES)])
    assert fixes_of(contents.routes[0]) == on_time()


def test_the_fast_packets_of_two_receivers_may_cross_and_lose_a_frame():
    def crossed(minute):
        one, other = (DIALECTS["candump -l"](minute, 129029, gnss_position(minute), address) for address in (1, 2))
        lines = [line for pair in zip(one, other, strict=True) for line in pair]
        if minute == 3:
            del lines[4:6]
        return lines

    assert fixes_of(read(map(crossed, MINUTES)).routes[0]) == on_time([0, 1, 2, 4, 5])


def test_a_receiver_that_is_an_epoch_behind():
    contents = read(canboat(minute, 129029, gnss_position(minute, off=-EPOCH)) for minute in MINUTES)
    assert (fixes_of(contents.routes[0]), "1024 weeks" in contents.warnings[0]) == (on_time(), True)


@pytest.mark.parametrize(("method", "word"), [(0, "void"), (6, "estimated"), (8, "estimated")])
def test_a_rapid_position_is_no_better_than_its_receiver_says(method, word):
    def lines(minute):
        full = gnss_position(minute, method if minute in (2, 3) else 2)
        return [canboat(minute, 129029, full), canboat(minute, 129025, rapid_position(minute))]

    contents = read(map(lines, MINUTES))
    assert (fixes_of(contents.routes[0]), word in contents.warnings[0]) == (on_time([0, 1, 4, 5]), True)


def test_a_receiver_without_a_fix():
    silent = [canboat(minute, 129025, NO_FIX, address=9) for minute in MINUTES]
    with pytest.raises(InputError, match="receiver had no fix: 6 void"):
        read(silent)
    assert "had no fix" in read([*silent, ais(0), ais(1)]).warnings[0]
    contents = read([silent[minute], canboat(minute, 129025, rapid_position(minute))] for minute in MINUTES)
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("lost", [2, 3, 6])
def test_a_frame_that_is_cut_off_is_no_position(dialect, lost):
    lines = [DIALECTS[dialect](minute, 129025, rapid_position(minute))[0] for minute in MINUTES]
    at_the_end = read_contents(content_of(lines)[: -lost - 2])
    assert (len(at_the_end.routes[0]), at_the_end.warnings) == (5, ())
    lines[2] = lines[2][:-lost]
    within = read(lines)
    assert (len(within.routes[0]), within.warnings) == (5, ("1 damaged or cut-off frame was skipped, at line 3",))


def test_an_ikonverts_timer_drops_its_zeros():
    lines = [ikonvert(0, 129025, rapid_position(0))[0].replace("880.36", timer) for timer in ("5.997", "6.36", "6.117")]
    assert voyage.plan(read(lines).routes[0]).duration == timedelta(milliseconds=120)


def test_a_list_of_numbers_is_no_log():
    assert read(["time,a,b,c,d,e,lat,lon", "2026-06-01T10:00,2,12345,1,2,3,49,10"]).format == "csv"


@pytest.mark.parametrize(
    ("name", "count", "lat", "lon", "day"),
    [
        ("nmea2000/candump.txt", 165, 46.0008433, -1.3214066, "2017-08-17"),
        ("nmea2000/yacht_devices.raw", 25, 14.5969, -61.0223, "2020-03-04"),
        ("nmea2000/canboat_two_receivers_excerpt.raw", 33, 53.17506, 5.43409, "2020-08-22"),
        ("clocks/week_rolled_over_excerpt.log", 100, -22.001818, -17.9393, "2014-07-31"),
        ("fit/garmin_oregon.fit", 997, 59.93833, 10.68613, "2018-09-19"),
    ],
)
def test_real_logs(samples, name, count, lat, lon, day):
    (track,) = read_contents(samples / name).routes
    assert (len(track), track[0].lat, track[0].lon) == (count, approx(lat, abs=1e-5), approx(lon, abs=1e-5))
    assert track[0].time.date() == datetime.fromisoformat(day).replace(tzinfo=UTC).date()


def test_half_a_position_and_an_unknown_date_are_not_used():
    half = struct.pack("<ii", 495_000_000, 0x7FFFFFFF)
    no_dates = [canboat(0, 126992, b"\1\xf0" + struct.pack("<HI", day, 360_000_000)) for day in (0, 0xFFFF)]
    contents = read([*no_dates, canboat(0, 129025, half), canboat(1, 129025, rapid_position(1))])
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time([1]), ())


def test_what_a_receiver_said_of_its_fix_holds_across_the_pieces_of_a_log():
    simulated = canboat(0, 129029, gnss_position(0, method=8), address=2)
    rapid = [canboat(step / 60, 129025, rapid_position(step / 60), address=2) for step in range(5000)]
    assert len(read([canboat(0, 129025, rapid_position(0), address=3), simulated, *rapid]).routes[0]) == 1


def test_neighbouring_addresses_are_two_receivers():
    write = DIALECTS["candump -l"]
    rounds = (write(minute, 129025, rapid_position(minute), 2) for minute in MINUTES)
    other = write(2.5, 129025, rapid_position(2.5), 3)
    assert fixes_of(read([*rounds, other]).routes[0]) == on_time()


def test_the_gateways_date_beats_that_of_a_server_which_was_never_set():
    rounds = (f"{60_000 * minute + 5};A;{canboat(minute, 129025, rapid_position(minute))}" for minute in MINUTES)
    contents = read(rounds)
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())


def test_a_fast_packet_may_end_with_its_last_byte_and_no_padding():
    def lines(minute):
        frames = frames_of(gnss_position(minute))
        frames[-1] = frames[-1][:3]  # Six frames hold 41 of the 43 bytes.
        return [canboat(minute, 129029, frame) for frame in frames]

    (track,) = read(map(lines, MINUTES)).routes
    assert fixes_of(track) == on_time()
