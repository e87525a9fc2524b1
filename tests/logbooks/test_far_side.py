"""Logbooks that cross 180°, or count from a meridian far from Greenwich."""

import datetime

import pytest
from pytest import approx

from navplot import NavplotWarning
from navplot.logbooks import Entry, Logbook, Run, rework


def noon(day):
    return datetime.datetime(1790, 5, 1 + day, 12)


@pytest.mark.parametrize("way", [1, -1])
def test_an_error_is_spread_the_short_way_across_180(way):
    """The account ends at 179.8° and the fix 0.4° farther, on the other side. Each day takes a quarter of that."""
    entries = [Entry(noon(0), {"observed": 0.0}, {"observed": way * 175.8})]
    for day in range(1, 5):
        lon = {"account": way * (175.8 + day)}
        if day == 4:
            lon["observed"] = way * -179.8
        entries.append(Entry(noon(day), {"observed": 0.0}, lon, (Run(180 - 90 * way, 60),)))
    days = rework(Logbook(tuple(entries)), earth="sphere").days
    assert [way * day.lon for day in days] == approx([175.8, 176.9, 178.0, 179.1, -179.8])
    assert (days[-1].miss_nm, days[-1].set) == approx((24, 180 - 90 * way))


def test_a_wrong_hemisphere_is_mirrored_in_the_logs_own_meridian():
    ferro = -(17 + 40 / 60)
    written = [-20.0, -22.0, -24.0, 26.0, 28.0, -30.0, -32.0, -34.0]
    entries = [
        Entry(noon(day), {"observed": 25.0}, {"observed": lon}, meridian=ferro) for day, lon in enumerate(written)
    ]
    with pytest.warns(NavplotWarning, match="wrong hemisphere"):
        days = rework(Logbook(tuple(entries)), mend=True, earth="sphere").days
    assert [day.lon for day in days] == approx([ferro - abs(lon) for lon in written])
