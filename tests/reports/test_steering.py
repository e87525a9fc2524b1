"""The words of a tidal report."""

import dataclasses
from datetime import UTC, datetime, timedelta

from navplot import reports, voyage

START = datetime(2026, 6, 1, 6, tzinfo=UTC)


def test_stemming_the_tide_is_said_to_take_more_or_less():
    """Six hours north at 5 kn, while 3 kn sets east and then west. On the line she makes only 4 kn, and takes 7½."""
    streams = voyage.Streams((START + timedelta(hours=3 * step), (90, 270, 270)[step], 3) for step in range(3))
    crossing = voyage.steer_through((0, 0), (0.5, 0), streams, speed_kn=5, depart=START, earth="sphere")
    assert "would take 7h30m, which is 1h30m more" in str(reports.crossing_report(crossing))
    quicker = dataclasses.replace(crossing, up_tide_h=5.5)
    assert "which is 0h30m less" in str(reports.crossing_report(quicker))
