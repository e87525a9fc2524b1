"""The one rule for the clocks of a log."""

import json
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from navplot import voyage
from navplot.formats import read_route
from tests.formats.passage import (
    EPOCH,
    MINUTES,
    START,
    ais,
    ais_parts,
    at,
    content_of,
    fixes_of,
    gga,
    gll,
    on_time,
    read,
    rmc,
    sentence,
    unix,
    zda,
)

HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
# What a receiver sends each minute, by a clock that is so much off.
RECEIVERS = {
    "RMC": lambda minute, off: [rmc(minute, off)],
    "GGA RMC": lambda minute, off: [gga(minute, off), rmc(minute, off)],
    "ZDA GGA": lambda minute, off: [zda(minute, off), gga(minute, off)],
    "GGA ZDA": lambda minute, off: [gga(minute, off), zda(minute, off)],
    "ZDA GLL": lambda minute, off: [zda(minute, off), gll(minute)],
}


def logged(receiver, logger_off, receiver_off=timedelta()):
    """The rounds of a log with the own ship and another, each line after the logger's stamp."""
    return [
        [
            f"{unix(minute, logger_off)}000;N;{line}"
            for line in (*RECEIVERS[receiver](minute, receiver_off), ais(minute))
        ]
        for minute in MINUTES
    ]


@pytest.mark.parametrize("receiver", RECEIVERS)
@pytest.mark.parametrize(
    ("off", "words"),
    [
        (-9 * DAY - 3 * HOUR, "9 d 3 h behind"),
        (13 * HOUR, "13 h ahead of"),
        (timedelta(seconds=18), "18 s ahead of"),
        (-timedelta(minutes=5, seconds=3), "5 min 3 s behind"),
    ],
)
def test_the_satellites_win_for_all_ships_and_the_offset_is_named_once(receiver, off, words):
    contents = read(logged(receiver, off))
    assert [fixes_of(track) for track in contents.routes] == [on_time(), on_time()]
    assert contents.warnings == (
        f"the clocks differ: the logger's clock is {words} the satellites' time, which is used",
    )


@pytest.mark.parametrize("receiver", RECEIVERS)
def test_a_logger_that_is_a_few_seconds_late_is_no_news(receiver):
    contents = read(logged(receiver, timedelta(seconds=3)))
    assert (fixes_of(contents.routes[1]), contents.warnings) == (on_time(), ())
    assert "the logger's clock agrees with the satellites' time, which is used" in contents.passed_over


@pytest.mark.parametrize("receiver", RECEIVERS)
def test_a_receiver_that_is_an_epoch_behind_is_put_right(receiver):
    contents = read(logged(receiver, timedelta(), -EPOCH))
    assert [fixes_of(track) for track in contents.routes] == [on_time(), on_time()]
    (warning,) = contents.warnings
    assert "1024 weeks behind" in warning
    assert warning.endswith("2006-10-16 is put right to 2026-06-01")


def test_two_epochs_are_put_right_by_a_logger_that_is_itself_out():
    contents = read(logged("RMC", -9 * DAY, -2 * EPOCH))
    assert fixes_of(contents.routes[0]) == on_time()
    assert ["2048 weeks" in contents.warnings[0], "9 d behind" in contents.warnings[1]] == [True, True]


def test_an_old_log_that_is_played_again_keeps_its_date():
    contents = read(logged("RMC", EPOCH - 100 * DAY))
    assert (fixes_of(contents.routes[0]), "weeks" in contents.warnings[0]) == (on_time(), False)


@pytest.mark.parametrize(
    "rounds",
    [
        [rmc(minute, -EPOCH * (minute > 2)) for minute in MINUTES],
        [[rmc(minute, -EPOCH), rmc(minute, talker="GN")] for minute in MINUTES],
        [[rmc(minute, -EPOCH), zda(minute, talker="II")] for minute in MINUTES],
    ],
    ids=["within the log", "a second receiver", "a clock"],
)
def test_another_date_in_the_log_shows_the_epoch(rounds):
    contents = read(rounds)
    assert (fixes_of(contents.routes[0]), len(contents.warnings)) == (on_time(), 1)


def test_a_logger_that_is_set_during_the_log():
    def off(minute):
        return -20_000 * DAY if minute < 3 else timedelta()

    stamps = [f"{at(minute, off(minute)):%Y-%m-%dT%H:%M:%SZ}" for minute in MINUTES]
    contents = read([f"{stamps[minute]} {ais(minute)}", f"{stamps[minute]} {rmc(minute)}"] for minute in MINUTES)
    assert [fixes_of(track) for track in contents.routes] == [on_time(), on_time()]
    assert "at times 20,000 d behind" in contents.warnings[0]


@pytest.mark.parametrize("first_day", ["1970-01-01", "2000-01-01"])
def test_a_server_whose_clock_was_never_set(first_day):
    contents = read(logged("GGA RMC", datetime.fromisoformat(f"{first_day}T00:00:40Z") - START))
    assert [fixes_of(track) for track in contents.routes] == [on_time(), on_time()]


def test_a_drifting_logger_is_followed_without_its_jitter():
    def stamp(second):
        return f"{unix(0) + second * 1.002 + second % 3 / 4:.3f}"

    rounds = ([f"{stamp(second)} {line}" for line in (rmc(second / 60), ais(second / 60))] for second in range(4000))
    own, other = read(rounds).routes
    assert max(abs(ship.time - fix.time) for fix, ship in zip(own, other, strict=True)) < timedelta(seconds=1.5)


@pytest.mark.parametrize("second_is_first", [False, True])
@pytest.mark.parametrize("second", [rmc, gga, zda])
@pytest.mark.parametrize("off", [2 * HOUR, -11 * HOUR])
def test_a_second_device_on_local_time_doubles_nothing(second, off, second_is_first):
    def lines(minute):
        both = [rmc(minute), second(minute, off, talker="II")]
        return [*(both[::-1] if second_is_first else both), ais(minute)]

    contents = read([*map(lines, MINUTES), rmc(6)])
    assert [fixes_of(track) for track in contents.routes] == [on_time(range(7)), on_time()]
    (warning,) = contents.warnings
    assert ("2 h ahead of" if off > timedelta() else "11 h behind") in warning


def test_a_second_receiver_fills_a_silence():
    minutes = range(12)
    silent = range(4, 9)
    rounds = (
        [rmc(minute)] * (minute not in silent) + [gga(minute, talker="II")] * (2 < minute < 9) for minute in minutes
    )
    assert fixes_of(read(rounds).routes[0]) == on_time([0, 1, 2, 3, 5, 6, 7, 9, 10, 11])


def test_stamps_that_share_no_line_with_the_satellites_are_compared_by_their_order():
    contents = read([rmc(minute), f"\\c:{unix(minute, HOUR)}*00\\{ais(minute)}"] for minute in MINUTES)
    assert fixes_of(contents.routes[1]) == on_time()
    assert "the time that the messages carry is 1 h ahead of" in contents.warnings[0]


def test_another_ships_stamp_gives_the_date():
    contents = read([gga(minute), f"\\c:{unix(minute)}*00\\{ais(minute)}"] for minute in MINUTES)
    assert ([fixes_of(track) for track in contents.routes], contents.warnings) == ([on_time(), on_time()], ())


def test_a_wrappers_time_beats_the_loggers():
    def line(minute):
        tag = f"\\c:{unix(minute)}*00\\" * (minute % 2)
        return f"{unix(minute, -DAY)}000;N;{tag}{ais(minute)}"

    contents = read(map(line, MINUTES))
    assert fixes_of(contents.routes[0]) == on_time()
    assert "the logger's clock is 1 d behind the time that the messages carry" in contents.warnings[0]


def test_the_logger_counts_the_days_between_dates():
    later = 3 * 24 * 60
    rounds = [f"{unix(0, -DAY)} {rmc(0)}", f"{unix(later, -DAY)} {gga(later)}"]
    assert fixes_of(read(rounds).routes[0]) == on_time([0, later])


def test_a_date_that_only_the_logger_gives_is_doubted_if_its_hour_is_wrong():
    contents = read(f"{at(minute, 2 * HOUR):%Y-%m-%d %H:%M:%S} {gga(minute)}" for minute in MINUTES)
    assert fixes_of(contents.routes[0]) == on_time()
    assert contents.warnings[0].endswith("may be wrong; if the logger keeps local time, give `timezone`")


@pytest.mark.parametrize(
    "stamp",
    [
        "%Y-%m-%d %H:%M:%S {}",
        "[%Y/%m/%d %H:%M:%S.000] {}",
        "%d.%m.%Y %H:%M:%S\t{}",
        "%d/%m/%Y %I:%M:%S %p,{}",
        "%d %b %Y %H:%M:%S: {}",
        "%Y%m%d_%H%M%S {}",
        "%d/%m/%y %H:%M {}",
        "%a %b %e %H:%M:%S %Y {}",
        "1500000001,%Y-%m-%d %H:%M:%S,{}",
        "{},%Y-%m-%d %H:%M:%S",
        "%Y-%m-%d %H:%M:%S\n{}",
    ],
)
@pytest.mark.parametrize(("zone", "ahead"), [(None, 0), ("+02:00", 2), ("America/St_Johns", -2.5), ("local", 0)])
def test_a_stamp_without_a_zone_is_in_the_given_one(stamp, zone, ahead):
    rounds = (at(minute, ahead * HOUR).strftime(stamp).format(ais(minute)) for minute in MINUTES)
    contents = read(rounds, timezone=zone, date_order="dmy")
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())


def test_local_stamps_are_in_the_zone_of_the_first_position():
    rounds = (f"{at(minute, -3 * HOUR):%Y-%m-%d %H:%M:%S} {ais(minute, lon=-45)}" for minute in MINUTES)
    assert fixes_of(read(rounds, timezone="local").routes[0]) == on_time()


def test_the_hour_that_comes_twice():
    minutes = [147 * 24 * 60 - 11 * 60 + 20 * step for step in range(12)]  # From 23:00Z on 25 October.
    minutes = [minute - 24 * 60 for minute in minutes]
    wall = [f"{at(minute).astimezone(ZoneInfo('Europe/Oslo')):%Y-%m-%d %H:%M:%S}" for minute in minutes]
    assert len(set(wall)) == len(wall) - 3
    track = read((f"{stamp} {ais(step)}" for step, stamp in enumerate(wall)), timezone="Europe/Oslo").routes[0]
    assert [point.time for point in track] == list(map(at, minutes))


def gatehouse(minute):
    return sentence(f"PGHP,1,2026,6,1,10,{minute},0,0,219,,2190001,1,15")


def ais_catcher(minute, **time):
    return json.dumps({"class": "AIS", **time, "mmsi": 1235000001, "nmea": [ais(minute)]})


@pytest.mark.parametrize(
    "wrapped",
    [
        lambda minute: f"\\g:1-1-1234,s:1234567890,n:1234567890,c:{unix(minute)}*00\\{ais(minute)}",
        lambda minute: f"\\c:{unix(minute)}000*00\\{ais(minute)}",
        lambda minute: [gatehouse(minute), ais(minute)],
        lambda minute: f"{ais(minute)} ( MSG: 1, MMSI: 235000001, timestamp: {at(minute):%Y%m%d%H%M%S})",
        lambda minute: ais_catcher(minute, rxtime=f"{at(minute):%Y%m%d%H%M%S}"),
        lambda minute: ais_catcher(minute, rxuxtime=unix(minute) + 0.125),
        lambda minute: f"{ais(minute)},1235000001,{unix(minute)}",
        lambda minute: f"{unix(minute)}000000000 {ais(minute)}",
        lambda minute: f"{at(minute, 2 * HOUR):%Y-%m-%dT%H:%M:%S}+02:00 {ais(minute)}",
    ],
)
def test_a_time_that_has_its_zone_keeps_it(wrapped):
    contents = read(map(wrapped, MINUTES), timezone="-07:00")
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())


def test_gatehouse_across_the_pieces_of_a_long_log():
    (track,) = read([gatehouse(step // 60), ais(step / 60)] for step in range(3600)).routes
    assert [point.time for point in track] == [at(step // 60) for step in range(3600)]


def test_a_report_in_two_parts_has_the_time_of_the_first():
    def halves(minute):
        payload = ais_parts(minute, type=19)[0].split(",")[5]
        first = sentence(f"AIVDM,2,1,3,A,{payload[:30]},0", "!")
        return [f"\\c:{unix(minute)}*00\\{first}", sentence(f"AIVDM,2,2,3,A,{payload[30:]},0", "!")]

    assert fixes_of(read(map(halves, MINUTES)).routes[0]) == on_time()


@pytest.mark.parametrize(
    "lines",
    [
        lambda minute: [zda(minute), gll(minute)],
        lambda minute: [gll(minute), zda(minute)],
        lambda minute: [gll(minute, "II"), rmc(minute)],
        lambda minute: [rmc(minute), gll(minute), gll(minute, "II")],
    ],
)
def test_a_position_without_a_time(lines):
    contents = read(map(lines, MINUTES))
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(), ())


def test_positions_go_on_when_the_receiver_with_the_time_falls_silent():
    track = read([rmc(minute)] * (minute < 3) + [gll(minute, "II")] for minute in range(20)).routes[0]
    assert [minute for minute, _ in fixes_of(track)] == list(range(20))
    assert [time for _, time in fixes_of(track)][5:] == [None] * 15


def test_a_log_that_begins_and_ends_between_two_times():
    contents = read([zda(minute)] * (minute % 4 == 1) + [gll(minute)] for minute in range(8))
    fixes = fixes_of(contents.routes[0])
    assert (fixes[:2], fixes[5:], contents.warnings) == (on_time([0, 1]), on_time([5, 6, 7]), ())
    too_early = read([zda(minute)] * (minute > 3) + [gll(minute)] for minute in range(8))
    assert too_early.warnings == ("3 positions have no time, the first at line 1",)


def test_a_receiver_that_turns_its_date_after_midnight():
    off = 14 * HOUR - timedelta(minutes=2)
    lines = [rmc(minute, off) for minute in MINUTES]
    lines[2] = sentence(lines[2][1:-3].replace("020626", "010626"))
    assert [point.time for point in read(lines).routes[0]] == [at(minute, off) for minute in MINUTES]


def test_one_date_shows_the_order_of_the_others():
    off = 11 * DAY + 14 * HOUR - timedelta(minutes=2)
    track = read(f"{at(minute, off):%d/%m/%Y %H:%M:%S} {ais(minute)}" for minute in MINUTES).routes[0]
    assert track[0].time == at(0, off)


def test_a_ship_heard_long_after_the_last_time_gets_none():
    _, other, late = read([rmc(0), rmc(1), *map(ais, range(9)), ais(9, mmsi=2)]).routes
    assert (other[0].time, other[1].time, late[0].time) == (at(1), None, None)


def test_a_void_fix_tells_no_time():
    rounds = [rmc(0, -5000 * DAY, status="V"), gga(0), zda(0), gga(1)]
    contents = read(rounds)
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time([0, 1]), ())


def test_stamps_without_a_date_give_a_duration_across_midnight():
    content = content_of(f"{at(minute, 14 * HOUR - timedelta(minutes=2)):%H:%M:%S} {gll(minute)}" for minute in MINUTES)
    plan = voyage.plan(read_route(content))
    assert (plan.duration, plan.departure) == (timedelta(minutes=5), None)


@pytest.mark.parametrize(
    ("rounds", "cause"),
    [
        ([f"03/04/2026 10:0{minute}:00 {ais(minute)}" for minute in MINUTES], "“03/04/2026 10:00:00”"),
        ([f"Jun  1 10:0{minute}:00 pi: {ais(minute)}" for minute in MINUTES], "1 10:00:00”"),
        ([f"Log opened at {START:%Y-%m-%d %H:%M:%S}", ais(0), ais(1)], "a time and no message"),
        ([ais(0), ais(0, type=4, mmsi=2190001), ais(1)], "base station"),
    ],
)
def test_a_time_that_is_not_used_is_named(rounds, cause):
    assert cause in read(rounds).warnings[0]
    # Beside the satellites' time it is only passed over.
    with_a_receiver = read([rmc(0), *rounds, rmc(1)])
    assert (with_a_receiver.warnings, cause in str(with_a_receiver.passed_over)) == ((), True)


def test_stamps_from_before_the_logger_was_set_are_named_and_not_used():
    rounds = [f"1970-01-01 00:0{minute}:00 {ais(minute)}" for minute in (0, 1)]
    contents = read([*rounds, *(f"{at(minute).isoformat()} {ais(minute)}" for minute in (2, 3))])
    assert fixes_of(contents.routes[0]) == [(0, None), (1, None), (2, 2), (3, 3)]
    assert contents.warnings == ("2 stamps have no date or one before 1980, and are not used",)


def test_a_loggers_stamp_on_its_own_line_is_not_named_as_unused():
    assert read([at(minute).isoformat(), ais(minute)] for minute in MINUTES).passed_over == ()
    assert read([gatehouse(minute), ais(minute)] for minute in MINUTES).passed_over == ()


def test_two_receivers_that_take_turns_over_days_are_not_compared():
    minutes = [0, 13 * 60, 14 * 60, 27 * 60]
    lines = [gga(0), gga(13 * 60, talker="II"), gga(14 * 60), gga(27 * 60, talker="II")]
    contents = read([zda(0), *lines])
    assert (fixes_of(contents.routes[0]), contents.warnings) == (on_time(minutes), ())


def test_dates_that_are_years_apart_are_no_epoch():
    years = [0, 19, 21]
    track = read(rmc(minute, 365 * year * DAY - 21 * 365 * DAY) for minute, year in enumerate(years)).routes[0]
    assert [point.time.year for point in track] == [2005, 2024, 2026]


def test_the_timed_receiver_beats_a_busier_one_without_times():
    rounds = ([rmc(minute), gll(minute + 0.1, "II"), gll(minute + 0.2, "II")] for minute in MINUTES)
    assert fixes_of(read(rounds).routes[0]) == on_time()


def test_a_long_log_whose_pieces_have_different_receivers():
    """The first piece has only the one and the last only the other, which then speak at once."""
    lines = [rmc(step / 60) for step in range(4000)] + [rmc(step / 60, talker="II") for step in range(4000)]
    assert len(read(lines).routes[0]) == 4000


def test_several_positions_before_the_first_time():
    fixes = fixes_of(read([zda(minute)] * (minute % 3 == 2) + [gll(minute)] for minute in range(9)).routes[0])
    assert fixes[:3] == on_time([0, 1, 2])


def test_a_logger_that_falls_ever_further_behind_is_called_unsteady():
    def line(minute):
        return f"{unix(minute) - 300 - 20 * minute} {rmc(minute)}"

    contents = read(map(line, MINUTES))
    (warning,) = contents.warnings
    assert "the logger's clock is unsteady, and about 5 min 40 s behind the satellites' time" in warning
    assert fixes_of(contents.routes[0]) == on_time()
