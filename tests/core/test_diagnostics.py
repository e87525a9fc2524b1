"""The one channel for warnings."""

import threading
import warnings
from datetime import UTC, datetime, timedelta

import pytest

from navplot import NavplotWarning, notation, voyage
from navplot._core.diagnostics import Diagnostics, collecting, spelled, warn


def test_a_plain_call_warns_and_a_collected_one_does_not():
    with pytest.warns(NavplotWarning, match="look out"):
        warn("look out")
    with collecting(Diagnostics()) as diagnostics:
        warn("look out")
    assert [note.text for note in diagnostics.notes()] == ["look out"]


def test_a_parameter_is_spelled_by_the_front_end():
    assert spelled("date_order") == "`date_order`"
    with collecting(Diagnostics(spelling=str.upper)):
        assert spelled("date_order") == "DATE_ORDER"


def test_trial_plans_in_one_thread_take_no_warnings_from_another():
    route = voyage.Route([(40, -40), (41, -40)])
    first = datetime(2026, 6, 1, tzinfo=UTC)
    done = threading.Event()
    working = threading.Event()

    def try_departures():
        while not done.is_set():
            voyage.departures(route, first, first + timedelta(hours=20), speed_kn=6)
            working.set()

    thread = threading.Thread(target=try_departures)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        thread.start()
        try:
            assert working.wait(60)
            for _ in range(2000):
                notation.parse_leeway("5")
        finally:
            done.set()
            thread.join()
    assert len(caught) == 2000
