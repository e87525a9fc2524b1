"""Each refusal and doubt of the command line, with its cause and its exit status."""

from pathlib import Path

import pytest
from pytest import approx

SIGHT = "sights --from 40,-50 --eye 2 --hs 26.6 --time 2026-06-01T23:32:10"
FILES = {
    "log.csv": "time,course,speed\n0800,090,6\n1000,180,6\n1200,,\n",
    "runs.csv": "course,distance\n090,6\n",
    "back.csv": "time,course,speed\n2026-06-02T08:00,090,6\n2026-06-01T08:00,,\n",
    "early.csv": "time,course,speed\n0800,090,6\n0700,,\n",
    "twice.csv": "time,course,speed\n0800,090,6\n0800,180,6\n0900,,\n",
    "mixed.csv": "time,course,speed\n0800,090,6\n2026-06-01T09:00,,\n",
    "days.csv": "time,course,speed\n2026-06-01T08:00,090,6\n2026-06-03T08:00,,\n",
    "magnetic.csv": "course,distance\n090M,6\n",
    "unplaced.csv": "date,course,distance\n1784-03-03,SW,41\n1784-03-04,SW,44\n",
    "q.csv": "start_lat,start_lon,course,distance_nm\n0,0,90,60\n",
}


@pytest.fixture
def run(navplot):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return navplot


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("area", 2, "give the corners"),
        ("area 0,0 1,1 1,0 0,1", 0, "crosses itself"),
        ("area 0,179 1,-179 1,179 0,-179", 0, "crosses itself"),
        ("area 0,0 10,170 0,170 10,0", 0, "crosses itself"),
        ("area 0,0 10,100 0,-160 10,-160 0,100 10,0", 0, "crosses itself"),
        ("compass 090 --variation 3W", 2, "which north"),
        ("dr back.csv --from 0,0", 2, "line 3: the time goes backward"),
        ("dr early.csv --from 0,0", 2, "from 08:00 to 07:00"),
        ("dr twice.csv --from 0,0", 2, "08:00 repeats"),
        ("dr mixed.csv --from 0,0", 2, "give the first row its date"),
        ("dr log.csv --from 0,0 --timezone Europe/Lisbon", 2, "need a date"),
        ("dr log.csv --from 0,0 --at 07:00", 2, "before the log begins"),
        ("dr log.csv --from 0,0 --at 2026-06-01T09:00", 2, "the log has no date"),
        ("dr log.csv --from 0,0 --leeway 91", 2, "leeway"),
        ("dr log.csv --from 0,0 --every 5h", 0, "no longer than that"),
        ("dr days.csv --from 0,0 --at 09:00", 2, "more than once"),
        ("dr runs.csv --from 0,0 --at 09:00", 2, "the log has no times"),
        ("dr magnetic.csv --from 0,0", 2, "no variation"),
        ("fix --from 0,0 --to 0,0 --position 1,1", 1, "no length"),
        ("fix --from 0,0 --to 1,1 --points 1", 2, "counting both ends"),
        ("fix --mark 0,0 --range 2 --mark 0,0 --range 3", 2, "all of one mark"),
        ("logbook", 2, "give the file"),
        ("logbook unplaced.csv", 2, "--from"),
        ("plan 0,0 0,1 --speed auto", 2, "give both"),
        ("plan 0,0 0,1 --speed 6 --stay 2h", 2, "a waypoint's name or number"),
        ("plan 0,0 0,1 --speed 6 --depart 08:00", 2, "has no date"),
        ("plan 0,0 0,1 --output-format pdf", 2, "a file of its own"),
        ("plan --distance 30 --speed 4 --speed 5", 2, "one speed"),
        ("project --projection mercator --inverse 1,2,3", 2, "x and y"),
        ("sheet --area 49N,51N,6W,3W --scale big", 2, "as a scale"),
        (f"{SIGHT} --body Vega --limb lower", 0, "only the Sun and the Moon"),
        (f"{SIGHT} --body Vega --explain --format csv", 0, "every step anyway"),
        (f"{SIGHT} --body Aries", 2, "cannot be seen"),
        (f"{SIGHT} --body Sun --limb left", 2, "lower, upper or centre"),
        (f"{SIGHT} --body Vega --course 90", 2, "both --course and --speed"),
        (f"{SIGHT} --body Vega --log runs.csv --date 2026-06-01", 2, "needs a date and times"),
        ("solve --input q.csv -o a.gpx", 2, "CSV or JSON"),
        ("solve --from 0,0 --course 090M --distance 5", 2, "a true one is needed"),
        ("solve --dlat 4N --departure 3", 0, "read as east"),
        ("solve --from 0,0 --to 1,1 --great-circle --every-lon 0", 2, "more than 0"),
        ("solve --from 0,1 --to 1,2 --great-circle --every-lon 10", 0, "no such meridian"),
        ("steer --from 0,0 --to 0,0 --speed 5 --set 90 --drift 1", 1, "same position"),
    ],
)
def test_the_cause_is_named(run, line, status, said):
    assert said in run(line, status=status).err


@pytest.mark.parametrize(
    "line",
    [
        "area 0,179 0,-179 1,-179 1,179",
        "area 80,0 70,120 75,-120",  # Round the pole, where the chart cannot tell a crossing.
        "area 80,0 60,60 85,120 85,170 60,-170 61,-179 70,-175 70,-60",
        "dr log.csv --from 0,0 --leeway 90S",
        "solve --input q.csv",
    ],
)
def test_a_plain_question_is_met_in_silence(run, line):
    assert run(line).err == ""


def test_bad_rows_are_summed_up(run):
    Path("q.csv").write_text(FILES["q.csv"] + "0,0,90,far\n89,0,0,600\n")
    assert "of 3 rows, 1 are bad and 1 have no answer" in run("solve --input q.csv", status=2).err


@pytest.mark.parametrize("point", ["60,0", "'60 0'", "'60,0; 0'"])
def test_a_map_point_in_each_spelling(run, point):
    found = run(f"project --projection mercator --earth sphere --inverse {point} --format json").json["points"][0]
    assert (found["lat"], found["lon"]) == approx((0, 1))


def test_two_positions_are_compared_from_the_first(run):
    found = run("plan 0,-30 -45,-30 --earth sphere --format json").json["comparison"]
    assert (found["rhumb"]["distance_nm"], found["great_circle"]["initial_course"]) == approx((2700, 180))


def test_an_option_without_its_value_is_named(navplot):
    assert navplot("solve --to 1,2 --from", 2).err == "navplot: --from requires an argument\n"
