"""The almanac's pages, the day at a place, and a round of sights."""

from dataclasses import replace
from datetime import UTC, date, datetime

import pytest
from pytest import approx

from navplot import InputError, reports, sky
from navplot.notation import format_course, format_position
from tests.sky.observing import NOON, SEA, observed, sight

STARS = ("Vega", "Arcturus", "Spica", "Dubhe", "Regulus")


def cells(report):
    """Return the cells of each line of text. Two spaces or more part them."""
    return [[cell.strip() for cell in line.split("  ") if cell.strip()] for line in str(report).splitlines()]


def test_each_body_shows_only_what_it_has():
    """The Almanac has the Sun in 22°41.6′S then, and on this meridian to within 0.2′."""
    time = datetime(2025, 1, 4, 5, tzinfo=UTC)
    report = reports.almanac_report(time, ["Sun", "Aries", "Vega", "Venus", "Jupiter"], position=(0, 106.235))
    title, _, header, sun, aries, vega, venus, jupiter = cells(report)
    assert title == ["2025-01-04 05:00:00Z, from 00°00.0′N 106°14.1′E"]
    assert header == ["Body", "GHA", "Dec", "SHA", "SD", "HP", "LHA", "Hc", "Zn"]
    assert (sun[1][:6], sun[6][:6]) == ("253°46", "000°00")
    assert [sun[2], *sun[4:6], *sun[7:]] == ["22°41.6′S", "16.3′", "0.1′", "67°18.4′", "180.0°"]
    assert [len(row) for row in (aries, vega, venus, jupiter)] == [3, 7, 8, 7]
    assert report.as_dict()["bodies"][0]["lha"] * 60 == approx(0, abs=0.2)


def test_without_bodies_the_almanac_has_them_all():
    assert [row["name"] for row in reports.almanac_report(NOON).rows()] == list(sky.BODIES)


def test_dut1_is_none_unless_it_is_given():
    place = sky.almanac("Aries", NOON)
    assert next(reports.almanac_report(NOON, ["Aries"]).rows())["gha"] == place.gha
    assert list(reports.almanac_page(NOON.date(), ["Aries"]).rows())[12]["gha"] == place.gha


def test_a_page_has_each_hour_and_the_moons_parallax():
    """The Almanac has the Moon at 110°30.8′ and 20°25.4′N at three o'clock."""
    rows = cells(reports.almanac_page(date(2025, 1, 9), ["Moon", "Sun", "Aries", "moon"]))
    assert rows[0] == ["Thursday 2025-01-09"]
    assert rows[2] == ["UT", "Moon GHA", "Dec", "HP", "Sun GHA", "Dec", "Aries GHA"]
    assert [row[0] for row in rows[3:27]] == [f"{hour:02}" for hour in range(24)]
    assert rows[6][:3] == ["03", "110°30.8′", "20°25.4′N"]
    assert rows[28] == ["At 12 UT"]
    assert [row[:2] for row in rows[30:]] == [["Moon", rows[15][1]], ["Sun", rows[15][4]]]


def test_a_page_has_four_bodies_across():
    text = str(reports.almanac_page(date(2025, 1, 9), STARS))
    assert [line.count("GHA") for line in text.splitlines() if line.startswith("UT")] == [4, 1]
    assert "At 12 UT" not in str(reports.almanac_page(date(2025, 1, 9), ["Aries"]))


def test_the_whole_page_has_the_stars_once_at_noon():
    rows = list(reports.almanac_page(date(2025, 1, 9)).rows())
    assert len(rows) == 24 * 7 + 58
    assert {row["time"] for row in rows[-58:]} == {"2025-01-09T12:00:00Z"}
    assert rows[-1]["gha"] == sky.almanac("Zubenelgenubi", datetime(2025, 1, 9, 12)).gha


def test_midsummer_at_greenwich():
    """The times are the Almanac's. The noon altitude is 90° − 51°28.8′ + 23°26.3′."""
    report = reports.day_report(date(2025, 6, 21), 51.48, 0, timezone="Europe/London")
    rows = {row[0]: row[1:] for row in cells(report) if row}
    assert rows["Civil dawn"] == ["2025-06-21 03:55+01:00"]
    assert rows["Sunrise"] == ["2025-06-21 04:43+01:00", "048.9°"]
    assert rows["Noon"] == ["2025-06-21 13:02+01:00", "180.0°", "61°57.5′"]
    assert rows["Civil dusk"] == ["2025-06-21 22:09+01:00"]
    assert rows["Polaris"] == ["51°", "000°", "2.0"]
    assert sum(name.endswith(" *") for name, *_ in filter(None, cells(report))) == 6


@pytest.mark.parametrize(("twilight", "end"), [("morning", "dawn"), ("evening", "dusk")])
def test_the_stars_are_for_the_middle_of_twilight_or_its_one_end(twilight, end):
    def times(lat):
        result = reports.day_report(date(2025, 6, 21), lat, 0).as_dict()
        events = {event["name"]: datetime.fromisoformat(event["time"]) for event in result["events"]}
        for_stars = {target["time"] for target in result["targets"] if target["twilight"] == twilight}
        return events.get(f"civil_{end}"), events.get(f"nautical_{end}"), [*map(datetime.fromisoformat, for_stars)]

    civil, nautical, (for_stars,) = times(40)
    assert for_stars == (civil + (nautical - civil) / 2).replace(second=0, microsecond=0)
    civil, nautical, (for_stars,) = times(57)
    assert (nautical, for_stars) == (None, civil.replace(second=0))
    assert times(75) == (None, None, [])


def test_a_day_is_within_the_almanacs_years():
    for inside, outside in ((date(1750, 1, 1), date(1749, 12, 31)), (date(2050, 12, 31), date(2051, 1, 1))):
        assert reports.day_report(inside, 0, 0).as_dict()["events"]
        with pytest.raises(InputError, match="1750 to 2050"):
            reports.day_report(outside, 0, 0)


def test_a_sight_form():
    """The sight is from rgleason/celestial_navigation_pi, which has Ho 30°09.4′, Hc 30°10.9′ and Zn 089.4°."""
    one = sky.Sight("Sun", datetime(2025, 7, 20, 12, 47, tzinfo=UTC), 30, "lower", eye_m=3.5, index_correction_min=-1.5)
    report = reports.sights_report(sky.fix([one], (43.23669, -77.53342)), explain=True)
    assert str(report).splitlines() == [
        "Line of position  runs 179.4° and 359.4°, 1.6 away from the DR",
        "Time              2025-07-20 12:47:00Z",
        "DR                43°14.2′N 077°32.0′W",
        "",
        "No  Body        Time        Ho        Hc      Zn  Intercept NM",
        " 1  Sun LL  12:47:00  30°09.4′  30°10.9′  089.4°    1.6 away",
        "",
        "Earth wgs84.",
        "",
        "                               Sun LL",
        "UT                2025-07-20 12:47:00",
        "Hs                           30°00.0′",
        "Index correction                -1.5′",
        "Dip                             -3.3′",
        "Ha                           29°55.2′",
        "Refraction                      -1.7′",
        "Semidiameter                   +15.7′",
        "Parallax                        +0.1′",
        "Ho                           30°09.4′",
        "GHA                         010°08.8′",
        "DR longitude               077°32.0′W",
        "LHA                         292°36.8′",
        "Declination                 20°32.9′N",
        "DR latitude                 43°14.2′N",
        "Hc                           30°10.9′",
        "Zn                             089.4°",
        "Intercept                    1.6 away",
    ]
    (row,) = report.rows()
    assert (row["lha"], row["ha"], row["dip_min"]) == approx((292 + 36.8 / 60, 29 + 55.2 / 60, -3.3), abs=0.01)
    assert (row["fix_lat"], report.as_dict()["other"], report.as_dict()["dr"]) == (
        None,
        None,
        {"lat": 43.23669, "lon": -77.53342},
    )


@pytest.mark.parametrize("body", STARS)
def test_a_line_runs_square_to_its_body(body):
    hs, bearing = observed(body, NOON, 20, -160)
    report = reports.sights_report(sky.fix([sky.Sight(body, NOON, hs + 0.5 / 60)], (20, -160), conditions=SEA))
    runs = " and ".join(map(format_course, ((bearing + 90) % 180, (bearing + 90) % 180 + 180)))
    assert cells(report)[0] == ["Line of position", f"runs {runs}, 0.5 toward from the DR"]


@pytest.mark.filterwarnings("ignore:sight 5")
def test_a_fix_with_a_blunder():
    sights = [sight(body, NOON, 20, -160) for body in STARS]
    sights[-1] = replace(sights[-1], hs=sights[-1].hs + 1)
    fix = sky.fix(sights, (20.4, -160), conditions=SEA, earth="sphere")
    rows = cells(reports.sights_report(fix, timezone="-10:00", explain=True))
    major_nm, minor_nm, bearing = fix.ellipse
    assert rows[:7] == [
        ["Fix", "20°00.0′N 160°00.0′W"],
        ["Time", "2015-03-10 02:00:00-10:00"],
        ["DR", "20°24.0′N 160°00.0′W"],
        ["From the DR", "180.0°, 24.0 NM"],
        ["95 % ellipse", f"±{major_nm:.1f} NM along {bearing:03.0f}°, ±{minor_nm:.1f} NM across"],
        ["Best cut", f"{fix.cut:.0f}°"],
        ["With every sight", format_position(*fix.with_all)],
    ]
    assert [(row[0], row[2], row[7:]) for row in rows[12:14]] == [
        ("4", "02:00:00", ["+0.0"]),
        ("5", "02:00:00", ["+60.0", "left out"]),
    ]
    # Four forms stand side by side, and stars need no semidiameter and no parallax.
    forms = rows[17:]
    assert (forms[0], forms[forms.index([]) + 1]) == (list(STARS[:4]), ["Regulus"])
    assert not {"Semidiameter", "Parallax"} & {row[0] for row in forms if row}


def test_two_sights_give_the_other_crossing_and_one_on_the_meridian_a_latitude():
    two = sky.fix([sight(body, NOON, 20, -160) for body in ("Vega", "Dubhe")], (20, -160), conditions=SEA)
    assert ["Other crossing", format_position(*two.other)] in cells(reports.sights_report(two))
    polaris = sky.fix([sight("Polaris", NOON, 55, 140)], (55.2, 140), conditions=SEA)
    assert cells(reports.sights_report(polaris))[0] == ["Latitude", "55°00.0′N"]
    assert "working" not in reports.sights_report(polaris).as_dict()


@pytest.mark.filterwarnings("ignore:a line of position", "ignore:sight 1 is under")
@pytest.mark.parametrize(
    ("hs", "conditions", "step"),
    [(7, {"artificial_horizon": True}, "Ha, halved"), (7, {"eye_m": 5000, "index_correction_min": -30}, "Ha")],
)
def test_the_form_says_if_the_angle_was_halved(hs, conditions, step):
    fix = sky.fix([sky.Sight("Vega", NOON, hs)], (20, -160), conditions=sky.Conditions(**conditions))
    assert step in [row[0] for row in cells(reports.sights_report(fix, explain=True)) if row]
