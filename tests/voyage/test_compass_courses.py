"""The compass courses of a passage plan."""

from datetime import UTC, date, datetime

from pytest import approx

from navplot import voyage
from navplot.compass import Compass


def test_each_leg_has_the_variation_of_the_day_on_which_it_begins():
    """The variation in the Channel changes by about a sixth of a degree in a year."""
    plan = voyage.plan(
        [(50, -5), (50, -4), (50, -3)],
        speed_kn=5,
        depart=datetime(2025, 6, 1, tzinfo=UTC),
        leaves={1: datetime(2028, 6, 1, tzinfo=UTC)},
    )
    compass = Compass("auto")
    first, second = voyage.compass_courses(plan, compass)

    assert first.end.magnetic == approx(compass.convert(90, position=(50, -4), date=date(2025, 6, 1)).magnetic)
    assert second.start.magnetic == approx(compass.convert(90, position=(50, -4), date=date(2028, 6, 1)).magnetic)
    assert first.end.magnetic - second.start.magnetic == approx(0.5, abs=0.2)
