"""What all reports share: JSON, CSV, and the laying out of text."""

import io
import json
import math
import pickle
from datetime import UTC, datetime, time

import pytest

from navplot import get_earth, reports
from navplot.reports import _text, report_of


class Terminal(io.StringIO):
    def isatty(self):
        return True


def written(report, format, stream_type=io.StringIO):
    stream = stream_type()
    report.write(stream, format=format)
    return stream.getvalue()


def test_json_is_strict_and_has_one_item_to_a_line():
    result = {"far": math.inf, "none": [], "rows": iter([{"at": time(8), "x": math.nan}, 2]), "on": get_earth("sphere")}
    assert written(report_of(result, [], []), "json").splitlines() == [
        "{",
        '  "far": null,',
        '  "none": [],',
        '  "rows": [',
        '    {"at": "08:00:00", "x": null},',
        "    2",
        "  ],",
        '  "on": "sphere"',
        "}",
    ]


def test_csv_has_one_header_and_the_earth_beside_each_row():
    assert written(report_of({"earth": "a"}, [{"n": 1}, {"n": 2}], []), "csv") == "n,earth\n1,a\n2,a\n"
    assert written(report_of({"earth": "a"}, [{"earth": "b"}], []), "csv") == "earth\nb\n"
    assert written(report_of({}, [{"n": -1}], []), "csv") == "n\n-1\n"


def test_csv_keeps_a_name_as_it_is_except_on_a_terminal_or_where_it_would_break_the_row():
    report = report_of({}, [{"name": "a\x1b[2Jb"}], [])
    assert "\x1b" in written(report, "csv")
    assert "\x1b" not in written(report, "csv", Terminal)
    assert "\r" not in written(report_of({}, [{"name": "a\rb"}], []), "csv")


def test_one_report_after_another():
    first = report_of({"a": 1, "b": 1}, [{"row": 1}], ["first"])
    both = first + report_of({"b": 2, "c": 2}, [{"row": 2}], ["second"])
    assert (both.as_dict(), list(both.rows()), str(both)) == ({"a": 1, "b": 1, "c": 2}, [{"row": 1}], "first\n\nsecond")
    assert str(first + report_of({}, [], [])) == "first"


def test_a_report_pickles_and_does_not_show_its_insides():
    report = report_of({"a": 1}, [{"row": 1}], ["text"])
    copy = pickle.loads(pickle.dumps(report))
    assert (json.loads(written(copy, "json")), list(copy.rows()), str(copy)) == ({"a": 1}, [{"row": 1}], "text")
    assert "lambda" not in repr(report)


def test_columns_line_up_whatever_the_script():
    """An accent of its own takes no column of a terminal, and a Chinese character two."""
    rows = [("上海", "1", ""), ("Bre\u0301st", "22", ""), ("Ærø", "333", "")]
    assert list(_text.aligned(("Name", "N", "Empty"), rows, left=("Name",))) == [
        "Name     N",
        "上海     1",
        "Bre\u0301st   22",
        "Ærø    333",
    ]


@pytest.mark.parametrize(("empty_rows", "header"), [(9_999, "A"), (10_000, "A  B")])
def test_a_long_table_keeps_a_column_that_may_yet_be_filled(empty_rows, header):
    assert next(_text.aligned(("A", "B"), [("x", "")] * empty_rows)) == header


@pytest.mark.parametrize(("microseconds", "second"), [(499_000, "30"), (501_000, "31")])
def test_a_sights_time_is_rounded_to_the_second(microseconds, second):
    moment = datetime(2026, 6, 1, 8, 0, 30, microseconds, tzinfo=UTC)
    assert str(reports.almanac_report(moment, ["Sun"])).startswith(f"2026-06-01 08:00:{second}Z\n")


def test_a_small_angle_to_port_is_to_port():
    assert [_text.side_of(angle) for angle in (-0.1, 0, 0.1)] == ["port", "starboard", "starboard"]
