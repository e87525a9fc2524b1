"""A plan, a file's contents and an old log as text, JSON and CSV. On the sphere a degree is 60 NM."""

import re
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from pytest import approx

from navplot import InputError, chart, formats, reports, voyage
from navplot.compass import Compass
from navplot.reports import _plan, _printed
from navplot.voyage import Route, Waypoint

DAWN = datetime(2026, 3, 20, 4, tzinfo=UTC)
TWO_LEGS = (
    "plan A=0,0 B=0,1 1,1 --speed 6 --speed 12 --depart 2026-03-20T04:00 --stay B=2h --earth sphere --no-land-check"
)
TRACK = Route([Waypoint(tenths / 10, -30, time=DAWN + timedelta(hours=tenths)) for tenths in range(3)], is_track=True)


def cells(text):
    """Return the cells of each line of text. Two spaces or more part them."""
    return [re.split(" {2,}", line.strip()) for line in str(text).splitlines()]


def test_two_legs_with_a_stay(navplot):
    out = navplot(f"{TWO_LEGS} --variation 4W --deviation 1E --xtd 0.5 --turn-radius 1").out
    assert ["|".join(row) for row in cells(out)] == [
        "Passage plan. Earth sphere.",
        "",
        "No|Waypoint|Position|Sailing|Course|Magnetic|Compass|NM|Run|To go|Knots|Time|ETA|Stay|Light|XTD",
        "1|A|00°00.0′N 000°00.0′E|120.0|2026-03-20 04:00Z|night",
        "2|B|00°00.0′N 001°00.0′E|rhumb|090.0°|094.0°|093.0°|60.0|60.0|60.0|6.0|10h00m|2026-03-20 14:00Z|2h00m|day"
        "|0.5/0.5",
        "3|01°00.0′N 001°00.0′E|rhumb|000.0°|004.0°|003.0°|60.0|120.0|0.0|12.0|5h00m|2026-03-20 21:00Z|night|0.5/0.5",
        "",
        "Distance|120.0 NM",
        "Time|17h00m",
        "Speed|8.00 kn",
        "Departure|2026-03-20 04:00Z",
        "Arrival|2026-03-20 21:00Z",
    ]


def test_the_csv_has_a_row_for_each_waypoint_and_only_the_limits_in_use(navplot):
    assert navplot(f"{TWO_LEGS} --turn-radius 1 --format csv").out.splitlines() == [
        "name,lat,lon,sailing,course,final_course,distance_nm,run_nm,to_go_nm,speed_kn,duration_h,eta,stay_h,note,"
        "turn_radius_nm,earth",
        "A,0.0,0.0,,,,,,,,,2026-03-20T04:00:00Z,,,1.0,sphere",
        "B,0.0,1.0,rhumb,90.0,90.0,60.0,60.0,60.0,6.0,10.0,2026-03-20T14:00:00Z,2.0,,1.0,sphere",
        ",1.0,1.0,rhumb,0.0,0.0,60.0,120.0,0.0,12.0,5.0,2026-03-20T21:00:00Z,,,1.0,sphere",
    ]


def test_the_json_has_each_leg_from_its_departure_to_its_arrival():
    route = Route([Waypoint(0, 0, "A", stay=timedelta(hours=1)), Waypoint(0, 1, stay=timedelta(hours=2)), (1, 1)])
    report = reports.plan_report(voyage.plan(route, speed_kn=6, depart=DAWN, earth="sphere"), compass=Compass(-4, 1))
    result = report.as_dict()
    assert (result["departure"], result["arrival"]) == ("2026-03-20T04:00:00Z", "2026-03-21T02:00:00Z")
    assert "Departure  2026-03-20 04:00Z" in str(report)
    assert [(leg["from"], leg["to"], leg["etd"][11:16], leg["eta"][11:16]) for leg in result["legs"]] == [
        ("A", "WP2", "04:00", "14:00"),
        ("WP2", "WP3", "16:00", "02:00"),
    ]
    assert [leg["compass_course"] for leg in result["legs"]] == [93, 3]
    assert not {"comparison", "departures", "passages"} & set(result)


@pytest.mark.parametrize(
    ("end", "sentence"),
    [
        ("45,90", "The great circle saves 117.7 NM. Its vertex is at 45°00.0′N 090°00.0′E."),
        ("30,30", "The great circle saves 2.2 NM. Its vertex is at 49°06.4′N 090°00.0′E, beyond the leg."),
        ("0,30", "The great circle saves 0.0 NM."),
    ],
)
def test_one_leg_is_compared_with_its_great_circle(navplot, end, sentence):
    """The second vertex has the tangent 2/√3."""
    line = f"plan 0,0 {end} --earth sphere --no-land-check"
    assert navplot(line).out.splitlines()[-1] == sentence
    vertex = navplot(f"{line} --format json").json["comparison"]["vertex"]
    assert (vertex and vertex["lon"]) == (None if end == "0,30" else approx(90))


def test_a_track_is_summed_up_unless_its_legs_are_asked_for():
    plan = voyage.plan(TRACK, earth="sphere")
    assert cells(reports.plan_report(plan)) == [
        ["Track. Earth sphere."],
        [""],
        ["Track", "3 positions; `every_leg` lists them"],
        ["From", "00°00.0′N 030°00.0′W"],
        ["To", "00°12.0′N 030°00.0′W"],
        ["Distance", "12.0 NM"],
        ["Time", "2h00m"],
        ["Speed", "6.00 kn"],
        ["Departure", "2026-03-20 04:00Z"],
        ["Arrival", "2026-03-20 06:00Z"],
    ]
    assert "Sailing" in str(reports.plan_report(plan, every_leg=True))
    eastward = voyage.plan(Route.from_arrays([0, 1, 2], [0, 1, 2], is_track=True))
    assert cells(reports.plan_report(eastward))[3:5] == [
        ["From", "00°00.0′N 000°00.0′E"],
        ["To", "02°00.0′N 002°00.0′E"],
    ]


def test_too_many_rows_are_refused_but_can_be_summed_up(monkeypatch):
    plan = voyage.plan(TRACK)
    monkeypatch.setattr(_plan, "MOST_TABLE_ROWS", 3)
    assert len(reports.plan_report(plan).as_dict()["waypoints"]) == 3
    monkeypatch.setattr(_plan, "MOST_TABLE_ROWS", 2)
    assert "3 positions" in str(reports.plan_report(plan))
    for form in (str, reports.Report.as_dict):
        with pytest.raises(InputError, match="more than 2 rows"):
            form(reports.plan_report(plan, every_leg=True))


def test_a_window_of_departures_in_two_zones():
    """Leaving at 00:30 she has half an hour of each stream, which cancel."""
    streams = voyage.Streams(
        [(DAWN + timedelta(hours=hour), *row) for hour, row in enumerate([(90, 3), (270, 3), (0, None)])]
    )
    route = Route([(0, 0), (5 / 60, 0)])
    orders = {"speed_kn": 5, "streams": streams, "earth": "sphere"}
    window = voyage.departures(route, DAWN, DAWN + timedelta(hours=1), timedelta(minutes=30), **orders)
    plan = voyage.plan(route, depart=window[1].departure, **orders)
    report = reports.plan_report(plan, departures=window, timezone="+01:00", arrival_timezone="+02:00")
    assert ["Speed", "5.00 kn made good"] in cells(report)
    assert cells(report)[-3:] == [
        ["2026-03-20 05:00+01:00", "1h08m", "2026-03-20 07:08+02:00"],
        ["2026-03-20 05:30+01:00", "1h00m", "2026-03-20 07:30+02:00", "the quickest"],
        ["2026-03-20 06:00+01:00", "the streams end at 2026-03-20 06:00Z, with 0.8 NM still to go; add later ones"],
    ]
    quickest = report.as_dict()["departures"][1]
    assert (quickest["departure"][11:], quickest["arrival"][11:]) == ("05:30:00+01:00", "07:30:00+02:00")
    assert [row["duration_h"] for row in report.rows()] == [approx(1.133, abs=0.01), approx(1), None]
    assert "heading" in next(reports.plan_report(plan).rows())


def test_a_timing_arrives_in_its_own_zone_or_the_departures():
    timing = voyage.timing(30, speed_kn=6, depart=DAWN)
    assert cells(reports.timing_report(timing, timezone="+01:00")) == [
        ["Distance", "30.0 NM"],
        ["Speed", "6.00 kn"],
        ["Time", "5h00m"],
        ["Departure", "2026-03-20 05:00+01:00"],
        ["Arrival", "2026-03-20 10:00+01:00"],
    ]
    report = reports.timing_report(timing, timezone="+01:00", arrival_timezone="-01:00")
    assert report.as_dict()["arrival"] == "2026-03-20T08:00:00-01:00"
    assert cells(reports.timing_report(voyage.timing(0, speed_kn=6)))[0] == ["Distance", "0.0 NM"]


def test_a_canal_is_named_by_its_note_and_has_a_column_in_the_csv():
    route = Route([(0, 0), Waypoint(0, 1, note="The Cut"), Waypoint(0, 2, "Lock", "Slow"), Waypoint(0, 3, note="Sea")])
    plan = voyage.plan(voyage.with_columns(route, leg_kind=[0, 1, 1, 0]))
    assert [row[-1] for row in cells(reports.plan_report(plan))[4:7]] == ["canal, The Cut", "canal, Slow", "0.0"]
    assert [row["kind"] for row in reports.plan_report(plan).rows()] == [None, "canal", "canal", "sea"]
    by_sea = reports.plan_report(voyage.plan(route), extra={"passages": ["Dover", "Suez"]})
    assert ["Through", "Dover, Suez"] in cells(by_sea)
    assert "kind" in next(by_sea.rows())


def test_what_a_file_holds_with_each_end_in_its_own_zone():
    """A route's times are its plan's, and a track's are its first and last."""
    route = Route(
        [Waypoint(0, -30, time=DAWN), Waypoint(0, -15, speed_kn=10), Waypoint(-30, -15, speed_kn=10)], name="N" * 41
    )
    contents = formats.read_contents(b'<gpx><rte><rtept lat="0" lon="0"/></rte></gpx>')
    contents = replace(contents, routes=(route, TRACK, TRACK[:1], route[:2]))
    report = reports.contents_report(contents, earth="sphere", timezone="local")
    assert cells(report) == [
        ["GPX, with 2 routes and 2 tracks. Earth sphere."],
        [""],
        ["No", "Name", "Kind", "Positions", "NM", "Start", "End", "Time", "Knots"],
        [
            "1",
            "N" * 40,
            "route",
            "3",
            "2700.0",
            "2026-03-20 02:00-02:00",
            "2026-03-31 09:00-01:00",
            "11d 06h00m",
            "10.0",
        ],
        ["2", "track", "3", "12.0", "2026-03-20 02:00-02:00", "2026-03-20 04:00-02:00", "2h00m", "6.0"],
        ["3", "track", "1", "0.0", "2026-03-20 02:00-02:00", "2026-03-20 02:00-02:00"],
        ["4", "N" * 40, "route", "2", "900.0", "2026-03-20 02:00-02:00", "2026-03-23 21:00-01:00", "3d 18h00m", "10.0"],
        [""],
        ["Nothing was passed over."],
    ]


def test_a_track_by_the_clock_has_a_duration_and_no_start():
    contents = formats.read_contents(b'<gpx><rte><rtept lat="0" lon="0"/></rte></gpx>')
    contents = replace(contents, routes=(voyage.with_columns(TRACK, dated=False),))
    report = reports.contents_report(replace(contents, passed_over=("a column",)), earth="sphere")
    (row,) = report.rows()
    assert (row["start"], row["duration_h"], row["speed_kn"]) == (None, 2, approx(6))
    assert str(report).endswith("Passed over or doubted:\n  a column")
    assert "with 1 track. Earth" in str(report)


def test_places_have_a_distance_only_from_somewhere(navplot):
    assert cells(navplot("places GBCOW").out) == [
        ["Name", "Country", "Kind", "Code", "Position"],
        ["Cowes", "Isle of Wight, United Kingdom", "port", "GBCOW", "50°45.8′N 001°17.7′W"],
    ]
    near = navplot("places --near 50.7658,-1.2945 --limit 1 --earth sphere")
    assert cells(near.out)[1][::5] == ["Cowes", "0.2"]


def test_a_charts_report_gives_its_paper(navplot):
    assert navplot("sheet --area 49,-7,50,-3 --paper A4 -o sheet.pdf").out.endswith(", 297 × 210 mm.\n")


LOG = """date,course,distance,lat,lon
1800-01-01,,,10 00N,30 00W
1800-01-02,N,60,11 00N,30 00W
1800-01-03,N,60,12 03N,30 00W
1800-01-04,N,60,,
1800-01-05,N,60,14 03N,
1800-01-06,N,60,15 03N,30 00W
1800-01-07,N,60,61 03N,30 00W
1800-01-08,N,60,17 03N,30 00W
1800-01-09,N,60,18 03N,30 00W
"""


def test_an_old_log_day_by_day(navplot):
    Path("log.csv").write_text(LOG)
    rows = ["|".join(row) for row in cells(navplot("logbook log.csv --earth sphere --mend").out)]
    assert rows[0] == "Columns|1 date, 2 course, 3 distance, 4 latitude, 5 longitude"
    assert rows[6:] == [
        "Courses|true (assumed)",
        "",
        "Date|Position|By|Course|Run NM|Reckoned|Miss NM|Set|Good NM",
        "1800-01-01|10°00.0′N 030°00.0′W",
        "1800-01-02|11°00.0′N 030°00.0′W|000.0°|60.0|11°00.0′N 030°00.0′W|0.0|60.0",
        "1800-01-03|12°03.0′N 030°00.0′W|000.0°|60.0|12°00.0′N 030°00.0′W|3.0|000°|63.0",
        "1800-01-04|13°03.0′N 030°00.0′W|run|000.0°|60.0|13°03.0′N 030°00.0′W|60.0",
        "1800-01-05|14°03.0′N 030°00.0′W|log/run|000.0°|60.0|14°03.0′N 030°00.0′W|0.0|60.0",
        "1800-01-06|15°03.0′N 030°00.0′W|000.0°|60.0|15°03.0′N 030°00.0′W|0.0|60.0",
        "1800-01-07|16°03.0′N 030°00.0′W|000.0°|60.0|16°03.0′N 030°00.0′W|0.0|60.0|mended",
        "1800-01-08|17°03.0′N 030°00.0′W|000.0°|60.0|17°03.0′N 030°00.0′W|0.0|60.0",
        "1800-01-09|18°03.0′N 030°00.0′W|000.0°|60.0|18°03.0′N 030°00.0′W|0.0|60.0",
        "",
        "483.0 NM in all, from Greenwich, on sphere. The median miss is 0.0 NM.",
        "",
        rows[-1],
    ]
    assert re.fullmatch(r"1800-01-07, line 8: .*16°03.0′N for 61°03.0′N \(swapped digits\)\.", rows[-1])
    assert "  suspect\n" in navplot("logbook log.csv").out


def test_an_old_logs_times_are_shown_only_if_they_are_not_all_noon(navplot):
    for clock, is_shown in (("12:00", False), ("12:01", True), ("13:00", True)):
        Path("log.csv").write_text(f"date,time,lat,lon\n1800-01-01,12:00,10N,30W\n1800-01-02,{clock},11N,30W\n")
        out = navplot("logbook log.csv").out
        assert (f"1800-01-02  {clock}  11°" in out) == is_shown
        assert "median miss" not in out


def test_several_ships_follow_one_another(navplot):
    Path("log.csv").write_text(
        "ship,date,lat,lon\nAnn,1800-01-01,10N,30W\nAnn,1800-01-02,11N,30W\nBet,1800-01-01,0N,30W\nBet,1800-01-02,2N,30W\n"
    )
    out = navplot("logbook log.csv --earth sphere").out
    assert out.startswith("Ship ")
    assert re.search(r"on sphere\.\n\nShip +Bet\n", out)
    result = navplot("logbook log.csv --earth sphere --format json").json
    assert result["distance_nm"] == approx(180)
    assert [(day["ship"], day["line"]) for day in result["days"]] == [("Ann", 2), ("Ann", 3), ("Bet", 4), ("Bet", 5)]
    assert "entry" not in result["days"][0]


@pytest.fixture
def printed(monkeypatch):
    """Returns what a printed plan would hold: its summary, its rows of legs and of days, and the charts' options."""

    def contents(plan, **options):
        calls = []
        monkeypatch.setattr(chart, "write_booklet", lambda *given, **named: calls.append((given, named)))
        reports.write_plan(plan, BytesIO(), **options)
        (((_, _, summary, (legs, *_, days)), named),) = calls
        return dict(summary), legs.rows, days.rows, named

    return contents


def test_a_printed_plans_rows(printed):
    limits = {"xtd_port_nm": 0.5, "speed_min_kn": 2, "speed_max_kn": 9, "safety_depth_m": 12.5}
    route = Route(
        [
            Waypoint(0, -30, "A", stay=timedelta(hours=1)),
            Waypoint(0, -29, note="Buoy", stay=timedelta(hours=2), **limits),
            Waypoint(1, -29, sailing="great-circle"),
        ],
        note="A note",
    )
    summary, legs, _, options = printed(
        voyage.plan(route, speed_kn=6, depart=DAWN, earth="sphere"), compass=Compass(-4)
    )
    assert summary == {
        "From": "A",
        "To": "01°00.0′N 029°00.0′W",
        "Distance": "120.0 NM",
        "Time": "22h00m",
        "Speed": "6.00 kn",
        "Departure": "2026-03-20 04:00Z",
        "Arrival": "2026-03-21 02:00Z",
        "Waypoints": "3",
        "Variation": "4.0°W",
        "Earth": "sphere",
        "Note": "A note",
    }
    assert [(row["ETA"][11:], row.get("ETD", "")[11:], row["Notes"]) for row in legs] == [
        ("", "04:00Z", ""),
        ("14:00Z", "16:00Z", "Buoy; stay 2h00m"),
        ("02:00Z", "", "great circle"),
    ]
    assert (legs[1]["Position"], legs[1]["Knots"]) == ("00°00.00′N 029°00.00′W", "6.0")
    assert legs[1]["Limits"].replace("\xa0", "_") == "XTD_0.5/–, min_2_kn, max_9_kn, depth_12.5_m"
    assert (legs[2]["Limits"], options["names"]) == ("", True)


def test_without_a_departure_a_printed_plan_counts_the_hours(printed):
    _, legs, days, _ = printed(voyage.plan([(0, -30), (0, -29)], speed_kn=6, earth="sphere"))
    assert (legs[1]["ETA"], days) == ("+10h00m", [])


@pytest.mark.parametrize(
    ("depart", "options", "variation"),
    [
        (DAWN, {}, "from WMM2025, for 2026-03-20"),
        (DAWN, {"date": date(2021, 1, 1)}, "from WMM2020, for 2021-01-01"),
        (None, {"compass": Compass("auto", date=date(2021, 1, 1))}, "from WMM2020, for 2021-01-01"),
        (datetime(2040, 1, 1, tzinfo=UTC), {}, "not known for that date"),
    ],
)
def test_a_printed_plan_says_where_its_variation_comes_from(printed, depart, options, variation):
    summary, legs, _, _ = printed(voyage.plan([(0, -30), (0, -29)], speed_kn=6, depart=depart), **options)
    assert summary["Variation"] == variation
    if "from" in variation:
        day = date.fromisoformat(variation[-10:])
        assert legs[1]["Magnetic"] == f"{Compass('auto').convert(90, position=(0, -30), date=day).magnetic:05.1f}°"


@pytest.mark.filterwarnings("ignore:leg")
def test_a_printed_plan_names_its_legs_over_land(printed):
    plan = voyage.plan([(49, -5), (49.8, -5.2), (51.3, -4), (49.8, -4.5)])
    summary, legs, _, _ = printed(plan)
    assert (summary["Land"], [row["Notes"] for row in legs]) == ("see legs 2, 3", ["", "", *["CROSSES LAND"] * 2])
    assert printed(voyage.plan(plan.route[:3]))[0]["Land"] == "see leg 2"
    assert printed(plan, land_check=False)[0]["Land"] == "not checked"


@pytest.mark.parametrize(
    ("start_lon", "days_and_events"),
    [
        # She crosses 180° on Saturday morning, and it is Friday again.
        (174.9, [("Fri", 2), ("Sat", 1), ("Fri", 1), ("Sat", 2)]),
        # She crosses on Friday evening after sunset, and has all of that day again.
        (178.9, [("Fri", 2), ("Fri", 2), ("Sat", 2)]),
    ],
)
def test_the_days_of_a_voyage_over_the_date_line_come_in_the_ships_order(printed, start_lon, days_and_events):
    plan = voyage.plan([(-35, start_lon), (-35, -165)], speed_kn=15, depart=DAWN)
    _, _, days, _ = printed(plan, timezone="local", land_check=False)
    counts = [(row["Day"][:3], ("Sunrise" in row) + ("Sunset" in row)) for row in days]
    assert counts[: len(days_and_events)] == days_and_events
    # At the equinox the Sun rises at about six by the zone's clocks, and sets at about eighteen.
    whole_day = days[-2]
    assert whole_day["Sunrise"][:2] in ("05", "06")
    assert whole_day["Sunset"][:2] in ("17", "18")
    assert re.fullmatch(r"35°00′S 1\d\d°\d\d′W", whole_day["Position at sunset"])


def test_a_printed_plan_holds_so_many_waypoints(printed, monkeypatch):
    monkeypatch.setattr(_printed, "_MOST_WAYPOINTS", 3)
    assert len(printed(voyage.plan(TRACK))[1]) == 3
    monkeypatch.setattr(_printed, "_MOST_WAYPOINTS", 2)
    with pytest.raises(InputError, match="holds 2 waypoints, and this has 3"):
        printed(voyage.plan(TRACK))
