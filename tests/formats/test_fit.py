"""Garmin's FIT, in files that are packed here by the protocol's description."""

import struct

import pytest
from fitdecode.utils import compute_crc
from pytest import approx

from navplot import voyage
from navplot.formats import read_contents, read_route
from tests.formats.passage import MINUTES, fixes_of, lat_at, on_time, unix

FIT_EPOCH = 631065600
NO_POSITION = 0x7FFFFFFF
# The number, size and type of each field, by the number of its message.
FIELDS = {
    20: [(253, 4, 0x86), (0, 4, 0x85), (1, 4, 0x85)],
    21: [(0, 1, 0x00)],
    31: [(5, 8, 0x07)],
    32: [(2, 4, 0x85), (3, 4, 0x85), (6, 8, 0x07)],
}


def message(number, data):
    definition = struct.pack("<BBBHB", 0x40, 0, 0, number, len(FIELDS[number])) + b"".join(map(bytes, FIELDS[number]))
    return definition + b"\0" + data


def place(minute):
    return struct.pack("<ii", round(lat_at(minute) / 180 * 2**31), round(-6 / 180 * 2**31))


def record(minute, time=None):
    return message(20, struct.pack("<I", unix(minute) - FIT_EPOCH if time is None else time) + place(minute))


def fit(*messages):
    data = b"".join(messages)
    whole = struct.pack("<BBHI4s", 12, 16, 2100, len(data), b".FIT") + data
    return whole + struct.pack("<H", compute_crc(whole))


def test_an_activity():
    indoors = message(20, struct.pack("<Iii", unix(-1) - FIT_EPOCH, NO_POSITION, NO_POSITION))
    contents = read_contents(fit(indoors, *map(record, MINUTES)))
    (track,) = contents.routes
    assert (track.name, fixes_of(track), list(track.lon)) == ("Own ship", on_time(), approx([-6] * 6))
    assert (contents.format, contents.warnings) == ("fit", ())


def test_a_clock_that_was_never_set_gives_no_date():
    plan = voyage.plan(read_route(fit(record(0, 100), record(1, 160))))
    assert (plan.departure, plan.duration.seconds) == (None, 60)


def test_a_course_is_a_route_with_names_and_no_schedule():
    buoy = message(32, place(1) + b"Buoy".ljust(8, b"\0"))
    route = read_route(fit(message(31, b"Race".ljust(8, b"\0")), record(0), record(1), record(2), buoy))
    assert (route.name, route.is_track) == ("Race", False)
    assert [(point.name, point.time) for point in route] == [("", None), ("Buoy", None), ("", None)]


@pytest.mark.parametrize(
    ("damaged", "count", "cause"),
    [(lambda content: content[:-8], 5, "cut off"), (lambda content: content[:-1] + b"?", 6, "checksum")],
)
def test_a_damaged_file_is_read_as_far_as_it_goes(damaged, count, cause):
    contents = read_contents(damaged(fit(*map(record, MINUTES))))
    assert (len(contents.routes[0]), cause in contents.warnings[0]) == (count, True)


def test_other_messages_and_impossible_records():
    beyond_the_pole = message(20, struct.pack("<Iii", unix(1) - FIT_EPOCH, 2**30 + 2**20, 0))
    contents = read_contents(fit(message(21, b"\0"), record(0), beyond_the_pole, record(2)))
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time([0, 2]), ("1 damaged record was skipped",))
