"""What `info` says of a track's times."""

import pytest

from navplot import formats, reports

START = "2026-06-01T08:00:00Z"
END = "2026-06-01T10:00:00Z"


def mean_speed(*times):
    points = "".join(
        f'<trkpt lat="{row / 10}" lon="-30">{time and f"<time>{time}</time>"}</trkpt>' for row, time in enumerate(times)
    )
    contents = formats.read_contents(f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>".encode())
    (row,) = reports.contents_report(contents).rows()
    return row["speed_kn"]


def test_a_track_has_a_mean_speed_only_if_both_its_ends_are_timed():
    """A fifth of a degree on the equator is 11.94 NM."""
    assert mean_speed(START, "", END) == pytest.approx(5.97, abs=0.005)
    assert mean_speed(START, END, "") is None
    assert mean_speed("", START, END) is None
