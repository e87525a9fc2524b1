"""One cause for many days, and the slips that are left."""

import datetime
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from navplot import InputError, chart
from navplot.logbooks import Entry, Interpretation, Logbook, Run, rework
from tools.benchmarks.logbooks import verdicts

PARIS = 2.33723
# South along the coast of Vietnam, a day's sail apart, from Greenwich.
COASTING = [(20.5, 107.3), (19.3, 106.4), (18.3, 106.6), (17.4, 107.3), (16.5, 108.2), (15.4, 109.2), (14, 109.6)]


def noon(day):
    return datetime.datetime(1830, 5, 1, 12) + datetime.timedelta(days=day)


def entries_at(places, days=None):
    days = days or range(len(places))
    return [
        Entry(noon(day), {"logged": lat}, {} if lon is None else {"logged": lon})
        for day, (lat, lon) in zip(days, places, strict=True)
    ]


def book(entries, *, assumed=True):
    return Logbook(tuple(entries), interpretation=(Interpretation("Meridian", "Greenwich", assumed),))


def flagged(found):
    return [index for index, day in enumerate(found.days) if day.slip]


def westward(count):
    """In the open Pacific."""
    return [(-30.0, -100 - 1.5 * day) for day in range(count)]


@pytest.mark.parametrize(("name", "east"), [("paris", PARIS), ("ferro", -17 - 2 / 3)])
def test_another_meridian_is_suggested_and_no_day_is_blamed(warned, name, east):
    # Ferro's would lie in the Pacific from Vietnam, so that log coasts along Africa.
    places = COASTING if east > 0 else [(28 - day, -15.0 - day / 2) for day in range(8)]
    entries = entries_at([(lat, lon - east) for lat, lon in places])
    found, said = warned(rework, book(entries), mend=True)
    assert said[0].endswith(f"give `prime_meridian` {name}")
    assert (flagged(found), [day.lat for day in found.days]) == ([], [lat for lat, _ in places])


def test_a_stated_meridian_is_believed_and_still_nothing_is_mirrored(warned):
    entries = entries_at([(lat, lon - PARIS) for lat, lon in COASTING])
    found, said = warned(rework, book(entries, assumed=False))
    assert (flagged(found), said) == ([], [said[0]])
    assert "lie inland, the first on 1830-05-01; check the meridian" in said[0]


def test_a_coasting_voyage_from_greenwich_is_left_in_peace():
    assert flagged(rework(book(entries_at(COASTING)))) == []


def test_columns_that_are_changed_over(warned):
    """Off Mauritania. With the figures the other way about she is in the Kalahari."""
    entries = entries_at([(lon, lat) for lat, lon in [(18.5 + day / 2, -21.0 - day / 3) for day in range(6)]])
    _, said = warned(rework, book(entries, assumed=False))
    assert "afloat with its latitudes and longitudes changed over" in said[0]


def test_runs_that_stand_a_row_early(warned):
    courses = [0, 90, 200, 270, 45, 135, 300, 180]
    places = [(0.0, -130.0)]
    for course in courses:
        places.append((places[-1][0] + np.cos(np.radians(course)), places[-1][1] + np.sin(np.radians(course))))
    leaving = [(Run(course, 60),) for course in courses] + [()]
    entries = [replace(entry, runs=runs) for entry, runs in zip(entries_at(places), leaving, strict=True)]
    found, said = warned(rework, book(entries))
    assert (flagged(found), len(said), "down by one row" in said[0]) == ([], 1, True)


def moved(time, months):
    year, month = divmod(time.year * 12 + time.month - 1 + months, 12)
    return time.replace(year=year, month=month + 1)


@pytest.mark.parametrize(
    ("stretch", "months", "what"),
    [
        (range(3, 4), 3, "month"),
        (range(3, 7), 1, "month"),
        (range(3, 7), -1, "month"),
        (range(3, 10), -1, "month"),
        (range(3, 10), -12, "year"),
        (range(3, 10), 36 * 12, "year"),
        (range(3, 6), -1200, "year"),
    ],
)
def test_a_stretch_in_the_wrong_month_or_year(warned, stretch, months, what):
    honest = entries_at(westward(10))
    entries = [replace(entry, time=moved(entry.time, months * (day in stretch))) for day, entry in enumerate(honest)]
    found, _ = warned(rework, book(entries), mend=True)
    assert (flagged(found), found.days[3].slip.endswith(f"(the wrong {what})")) == (list(stretch), True)
    assert [day.date for day in found.days] == [entry.time.date() for entry in honest]


@pytest.mark.parametrize("first", [1, 3])
def test_a_month_that_was_not_turned(warned, first):
    """The log goes on to write May until it comes back to its true dates, after a pause."""
    days = [*range(31 - first, 34), 45, 46]
    honest = entries_at(westward(len(days)), days)
    entries = [
        replace(entry, time=moved(entry.time, -(31 <= day < 34))) for day, entry in zip(days, honest, strict=True)
    ]
    found, _ = warned(rework, book(entries), mend=True)
    assert [day.date for day in found.days] == [entry.time.date() for entry in honest]


def test_a_month_in_port_is_no_slip():
    assert flagged(rework(book(entries_at(westward(6), [0, 1, 2, 34, 35, 36])))) == []


def test_the_next_years_voyage_from_elsewhere_is_no_slip():
    assert flagged(rework(book(entries_at([*westward(3), (-30, -150), (-30, -151)], [0, 1, 2, 368, 369])))) == []


def test_runs_that_fit_nothing_are_not_said_to_be_a_row_early(warned):
    entries = [replace(entry, runs=(Run(270, 50),)) for entry in entries_at(westward(8))]
    entries[4] = replace(entries[4], runs=(Run(90, 278),))
    found, said = warned(rework, book(entries))
    assert (flagged(found), len(said)) == ([4], 1)


def test_a_long_voyage_may_keep_some_days_inland_by_its_true_meridian(warned):
    """She coasts up and down, and on four days her reckoning puts her well into the land."""
    there_and_back = [*COASTING, *COASTING[::-1]] * 2
    places = [(lat, lon - PARIS - 1.2 * (day in (2, 3, 16, 17))) for day, (lat, lon) in enumerate(there_and_back)]
    _, said = warned(rework, book(entries_at(places)))
    assert "from the meridian of Paris only 4 do" in said[0]


@pytest.mark.parametrize(
    ("days", "wrong", "meant"),
    [([0, 1, 3, 3, 4], 2, 2), ([0, 1, 13, 4, 5], 2, None), ([0, 1, 2, -7, 4], 3, 3)],
)
def test_only_the_wrong_day_is_blamed(warned, days, wrong, meant):
    found, _ = warned(rework, book(entries_at(westward(5), days)), mend=True)
    assert (flagged(found), found.days[wrong].date) == ([wrong], noon(meant or days[wrong]).date())


def test_several_positions_a_day_without_hours_are_one_warning(warned):
    found, said = warned(rework, book(entries_at(westward(10), [day // 2 for day in range(10)])))
    assert (flagged(found), len(said), "5 positions have the time" in said[0]) == ([], 1, True)


def test_the_day_after_a_long_gap_is_not_blamed():
    """She was last seen far to the west, and has turned when she is next seen."""
    places = [*westward(5), (-30, -96), (-30, -99), (-30, -100.5), (-30, -102)]
    assert flagged(rework(book(entries_at(places, [0, 1, 2, 3, 4, 30, 31, 32, 33])))) == []


def test_a_wrong_digit_that_is_copied_on(warned):
    places = [(lat - 10 * (day in (4, 5)), lon) for day, (lat, lon) in enumerate(westward(10))]
    found, _ = warned(rework, book(entries_at(places)), mend=True)
    assert (flagged(found), [day.lat for day in found.days]) == ([4, 5], approx([-30] * 10))


def test_a_leap_that_another_meridian_explains(warned):
    places = [(20 - day, -25 + 16.65 * (day > 3)) for day in range(8)]
    found, _ = warned(rework, book(entries_at([(lat - 30, lon) for lat, lon in places]), assumed=False))
    assert flagged(found) == [4]
    assert found.days[4].slip.endswith(("from Tenerife from here on", "from Ferro from here on"))


def test_the_day_after_a_slip_is_not_blamed_for_it(warned):
    places = westward(9)
    places[3] = (-30, None)
    places[4] = (-40, places[4][1])
    entries = [replace(entry, runs=(Run(270, 78),)) for entry in entries_at(places)]
    found, _ = warned(rework, book(entries), mend=True)
    assert (flagged(found), found.days[4].lat, found.days[5].suspect) == ([4], -30, False)


def test_a_small_detour_is_a_slip_only_if_it_is_inland(warned):
    def along_chile(step):
        return entries_at([(-22 - 2 * day, -71.7 + step * (day == 2)) for day in range(5)])

    assert flagged(rework(book(along_chile(-3)))) == []
    assert flagged(warned(rework, book(along_chile(3)))[0]) == [2]


def test_no_mend_puts_the_ship_ashore(warned):
    """Round Cape York, a day's position stands out to sea; but the line between its neighbours crosses the land."""
    places = [(-15, 139.0), (-15, 140.0), (-15, 141.0), (-15, 153.0), (-14, 145.2), (-14, 146.2), (-14, 147.2)]
    found, _ = warned(rework, book(entries_at(places)), mend=True)
    assert (flagged(found), found.days[3].lon, "perhaps" in found.days[3].slip) == ([3], 153, False)


def test_nine_flags_in_ten_are_real_and_most_slips_are_flagged():
    days = [(honest != written, bool(day.slip)) for honest, written, day in verdicts(range(30))]
    rightly = days.count((True, True))
    assert rightly >= 0.9 * sum(is_flagged for _, is_flagged in days)
    assert rightly >= 0.75 * sum(is_real for is_real, _ in days)


@pytest.mark.parametrize("way", [1, -1])
def test_a_circumnavigation_has_its_days_on_its_line(way):
    places = [(-58 + day / 50, (way * (4 * day - 40) + 180) % 360 - 180) for day in range(100)]
    axes = chart.plot(rework(book(entries_at(places))), coast=False).axes
    drawn = {line.get_gid(): line.get_xydata() for line in axes.lines}
    assert drawn["ends"] == approx(drawn["best-track"][[0, -1]])
    assert (way * np.diff(drawn["logged-day"][:, 0]) > 0).all()


@pytest.mark.parametrize(
    ("name", "first", "last", "cause"),
    [
        ("resolution_1779.tsv", "1779-10-10", "1780-08-21", ""),
        ("favorite_1830.tsv", "1830-01-01", "1832-04-21", "paris"),
    ],
)
def test_published_logs(navplot, samples, name, first, last, cause):
    result = navplot(f"logbook {samples}/logs/{name} --mend --format json")
    days = result.json["days"]
    assert (days[0]["date"], days[-1]["date"], cause in result.err) == (first, last, True)
    assert not any(day["suspect"] or day["mended"] for day in days)


def test_a_mended_longitude_counts_from_the_meridian_of_its_log(warned):
    places = westward(12)
    entries = entries_at([(lat, lon - PARIS) for lat, lon in places])
    entries[6] = replace(entries[6], lon={"logged": places[6][1] - PARIS - 10})
    from_paris = [replace(entry, meridian=PARIS) for entry in entries]
    found, _ = warned(rework, book(from_paris, assumed=False), mend=True)
    assert [day.lon for day in found.days] == approx([lon for _, lon in places])


def test_mending_is_advised_when_a_mend_is_offered(warned):
    places = westward(12)
    places[6] = (-30.0, places[6][1] - 10)
    _, said = warned(rework, book(entries_at(places)))
    assert said[0].endswith("`mend` takes what is offered")


def test_a_start_takes_the_place_of_the_first_position():
    found = rework(book(entries_at(westward(3))), start=(-30.1, -100.2))
    assert (found.days[0].lat, found.days[0].lon) == approx((-30.1, -100.2))


def test_an_entry_refuses_a_latitude_beyond_the_pole():
    assert Entry(noon(0), {"logged": 90}).lat == {"logged": 90}
    with pytest.raises(InputError, match="lat"):
        Entry(noon(0), {"logged": 90.5})


def test_a_ship_that_crosses_the_date_line_and_returns_keeps_a_day_between_her_noons():
    longitudes = [178, 179.5, -179, -178, -179, 179.5, 178]
    # Her log doubles a day on the way east, and drops one on the way back.
    days = [0, 1, 1, 2, 3, 5, 6]
    found = rework(book(entries_at([(-40.0, lon) for lon in longitudes], days)))
    hours = [(later.time - day.time).total_seconds() / 3600 for day, later in pairwise(found.days)]
    assert hours == approx([23.9, 23.9, 24 - 1 / 15, 24 + 1 / 15, 24.1, 24.1])
