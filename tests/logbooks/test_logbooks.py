"""Invented logs. Their true tracks come from the formulae of the sphere, written out here."""

import datetime
import io
import math
import random

import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, chart, formats
from navplot.formats import ReadOptions, read_logbook, read_logbooks
from navplot.logbooks import rework

FIRST = datetime.date(1790, 5, 1)


def moved(lat, lon, course, miles):
    end = lat + miles * math.cos(math.radians(course)) / 60
    return end, lon + miles * math.sin(math.radians(course)) / 60 / math.cos(math.radians((lat + end) / 2))


def dm(value, letters):
    degrees, minutes = divmod(round(abs(value) * 600), 600)
    return f"{degrees} {minutes / 10}{letters[value < 0]}"


def voyage(seed=1, start=(35.0, -20.0), count=14):
    """Rows of date, latitude, longitude, course and distance."""
    chance, rows = random.Random(seed), [[FIRST, *start, "", ""]]
    for day in range(1, count):
        course, miles = chance.randrange(215, 250), chance.randrange(80, 140)
        rows.append([FIRST + datetime.timedelta(day), *moved(*rows[-1][1:3], course, miles), course, miles])
    return rows


def text_of(rows, header="Date,Lat,Long,Course,Distance"):
    lines = (",".join(map(str, (day, dm(lat, "NS"), dm(lon, "EW"), *rest))) for day, lat, lon, *rest in rows)
    return "\n".join([header, *lines])


def worked(text, options=None, *, reading=None, **keywords):
    return rework(read_logbook(text.encode(), options, **reading or {}), earth="sphere", **keywords)


def places(found):
    return [value for day in found.days for value in (day.lat, day.lon)]


def told(found):
    return {subject: reading for subject, reading, _ in found.logbook.interpretation}


@pytest.mark.parametrize("seed", range(8))
def test_a_clean_log_fits_and_gives_no_warning(seed):
    found = worked(text_of(rows := voyage(seed)))
    assert max(day.miss_nm for day in found.days[1:]) < 0.2
    assert found.distance_nm == approx(sum(row[4] for row in rows[1:]), abs=0.5)


def test_the_miss_and_its_set():
    day = worked("Date,Lat,Lon,Course,Dist\n1790-05-01,0 0N,30 0W\n1790-05-02,1 0N,29 48W,N,60").days[1]
    assert (day.reckoned_lat, day.reckoned_lon, day.miss_nm, day.set) == approx((1, -30, 12, 90), abs=0.01)


TWO_DAYS = [40.5, -30.25, 41 + 5 / 60, -31.0]


@pytest.mark.parametrize(
    "text",
    [
        "Voyage of 1790\n\n,,Lat N,,Long W,\nMay,1,40,30,30,15\n,2,41,5,31,0",
        "Year,Month,Day,Latitude,,,Longitude,,\n,,,Deg,Min,N/S,Deg,Min,E/W\n1790,5,1,40,30,N,30,15,W\n,,2,41,5,,31,0,",
        "Date;Lat;Long\n;N;W\n1 May 1790;40 30;30 15\n2nd;41 5;31",
        "Date\tLatitude\tLongitude\nMay 1790\n1\t40° 30' N\t30° 15' W\n2\t41° 5'\t31°",
        "Month/Year,Day,Lat,,Lon,\nMay 1790,1,40° 30',North,30° 15',West\ndo,2,41° 05',,31° 00',",
        "date,lat,lon\n1790-05-01,40.5,-30.25\n1790-05-02,41.083333,-31",
        "date,lat,lon\n01/05/1790,40.30.00N,30.15.00W\n02/05/1790,41.05.00N,31.00.00W\n03/05/1790,-99,-99",
        "Jaar,Maand,Dag,Breedte,Lengte van Greenwich\n1790,mei,1,40 30 NB,329 45\n,,2,41 5,329 0",
        "1790-05-01,40 30N,30 15W\n1790-05-02,41 05N,31 00W",
        "YEAR,MONTH,DAY,LatDeg,LatMin,LatHem,LonDeg,LonMin,LonHem\n1790,5,1,40,30,N,30,15,W\n1790,5,2,41,5,N,31,0,W",
        "Date,Lat,Long,Bearing,Dist\n1790-05-01,40 30N,30 15W,NE,3\n1790-05-02,41 5N,31W,S,90\n1790-05-03,At anchor,\n",
    ],
)
def test_layouts(text):
    found = worked(text)
    assert places(found) == approx(TWO_DAYS, abs=1e-5)
    assert [(day.date, day.run_nm) for day in found.days] == [(FIRST, None), (FIRST.replace(day=2), None)]


def test_columns_may_be_named():
    found = worked("x,y,z,w\n1790-05-01,30 15,9,40 30\n1790-05-02,31,9,41 5", ReadOptions(columns="date,lon W,-,lat N"))
    assert places(found) == approx(TWO_DAYS)
    with pytest.raises(InputError, match="`columns`"):
        worked("x,y\n1,2\n3,4")


@pytest.mark.filterwarnings("ignore:there are too few")
@pytest.mark.parametrize(("written", "minutes"), [("11.5", 5), ("11.7", 7), ("11.05", 5), ("11.50", 50)])
def test_a_dropped_zero_is_told_from_the_neighbours(written, minutes):
    def third(lats):
        rows = "\n".join(f"1947-05-{day:02},{lat}S,{80 + day}.15W" for day, lat in enumerate(lats, 1))
        return worked(f"Date,Lat,Lon\n{rows}").days[2].lat

    assert third(["10.20", "10.44", written, "11.28", "11.49"]) == approx(-11 - minutes / 60)
    assert third(["11.10", "11.31", "11.5", "12.11", "12.30"]) == approx(-11 - 50 / 60)


def test_a_spreadsheet_drops_the_zero_behind_and_decimals_stay_decimals():
    def first(lats, **options):
        rows = "\n".join(f"1916-05-{day:02},{lat},4{day}.15" for day, lat in enumerate(lats, 1))
        return worked(f"Date,Lat (S),Lon (W)\n{rows}", ReadOptions(**options)).days[0].lat

    lats = ["54.5", "54.02", "53.41", "53.22", "53.11", "52.58"]
    assert first(lats) == approx(-54 - 50 / 60)
    assert first(lats, angles="degrees") == first([*lats, "52.75"]) == -54.5


def test_what_cannot_be_read_is_named_and_kept():
    with pytest.warns(NavplotWarning, match="line 3 .40 75N"):
        found = worked("Date,Lat,Lon,Sails\n1790-05-01,40N,30W,all\n1790-05-02,40 75N,31W,reefed")
    assert found.days[1].lat is None
    assert found.days[1].entry.remarks == {"Sails": "reefed", "Lat": "40 75N"}
    with pytest.warns(NavplotWarning, match="date does not exist.*1790-02-30"):
        worked("Date,Lat,Lon\n1790-02-28,40N,30W\n1790-02-30,40N,31W")
    with pytest.raises(InputError, match="`date` 1785"):
        worked("Date,Lat,Lon\nMay 1,40N,30W")
    assert worked("Date,Lat,Lon\nMay 1,40N,30W", reading={"date": 1790}).days[0].date == FIRST


def test_months_and_years_turn_over_unwritten():
    found = worked("Year,Month,Day,Lat,Lon\n1790,Dec,30,40N,30W\n,,31,41,30\n,,1,42,30")
    assert found.days[-1].date == datetime.date(1791, 1, 1)


@pytest.mark.parametrize(
    ("old", "new"), [("1752-09-02", "1752-09-13"), ("1700-02-29", "1700-03-11"), ("1582-10-04", "1582-10-14")]
)
def test_the_julian_calendar(old, new):
    assert str(worked(f"Date,Lat,Lon\n{old},40N,30W", reading={"calendar": "julian"}).days[0].date) == new


def test_an_early_english_log_asks_for_its_calendar():
    with pytest.warns(NavplotWarning, match="old style"):
        worked("Date,Lat,Lon\n1700-05-01,40N,30W")
    found = worked("Old Style\nDate,Lat,Lon\n31 Dec 1720,40N,30W\n1 Jan 1720,41N,30W")
    assert [str(day.date) for day in found.days] == ["1721-01-11", "1721-01-12"]


@pytest.mark.parametrize(
    ("day", "hour", "universal"),
    [
        ("civil", "Noon", "05-02 14:00"),
        ("civil", "4pm", "05-02 18:00"),
        ("nautical", "4pm", "05-01 18:00"),
        ("nautical", "800", "05-02 10:00"),
        ("nautical", "noon", "05-02 14:00"),
        ("astronomical", "16:00", "05-02 18:00"),
        ("astronomical", "8 am", "05-03 10:00"),
    ],
)
def test_the_day_and_local_time(day, hour, universal):
    found = worked(f"Date,Hour,Lat,Lon\n1790-05-02,{hour},40N,30W", reading={"day": day})
    assert f"{found.days[0].time:%m-%d %H:%M}" == universal


@pytest.mark.parametrize(
    ("dates", "lons"), [((1, 2, 3), "WEE"), ((1, 3, 4), "WEE"), ((1, 1, 2), "EWW"), ((1, 2, 3), "EWW")]
)
def test_time_runs_on_across_180(dates, lons):
    rows = (f"1790-05-0{day},10N,{size}{side}" for day, size, side in zip(dates, (179, 179, 177), lons, strict=True))
    first, second, third = (day.time for day in worked("Date,Lat,Lon\n" + "\n".join(rows)).days)
    assert second - first == third - second == datetime.timedelta(days=1, minutes=8 if lons[0] == "W" else -8)


@pytest.mark.parametrize(
    ("title", "given", "east"),
    [
        ("", "paris", 2.33723),
        ("", "16 39W", -16.65),
        ("Longitude from the Lizard\n", (), -5.2),
        ("Meridian of Cadiz\n", "ferro", -17.66667),
    ],
)
def test_the_prime_meridian(title, given, east):
    found = worked(f"{title}Date,Lat,Lon\n1790-05-01,40N,30W", reading={"prime_meridian": given})
    assert found.days[0].lon == approx(east - 30, abs=1e-5)


def test_a_meridian_that_changes():
    rows = "1790-05-01,28N,12 27W,Lizard\n1790-05-02,27N,2W,{}\n1790-05-03,26N,3W,"
    expected = [28, -17.65, 27, -18.65, 26, -19.65]
    assert places(worked("Date,Lat,Lon,Meridian\n" + rows.format("Tenerife"))) == approx(expected)
    assert places(
        worked("Date,Lat,Lon,Meridian\n" + rows.format(""), reading={"prime_meridian": "1790-05-02=tenerife"})
    ) == approx(expected)
    camp = "Date,Lat,Lon,Notes\n1822-07-01,66N,83W,\n1822-07-02,66N,1E,East of Camp Bay\n1822-07-03,66N,81W,"
    with pytest.warns(NavplotWarning, match="Camp Bay is not known"):
        assert [day.lon for day in worked(camp).days] == [-83, None, -81]
    assert worked(camp, reading={"prime_meridian": "Camp Bay=83W"}).days[1].lon == -82
    assert worked("Date,Lat,Lon,Notes\n1790-05-01,49N,6W,\n1790-05-02,49N,7W,West of the Lizard").days[1].lon == -7


def test_a_foreign_log_asks_for_its_meridian():
    with pytest.warns(NavplotWarning, match="not English"):
        worked("Jaar,Maand,Dag,Breedte,Lengte\n1790,5,1,40N,30W")


def test_a_point_of_two_meanings():
    log = "Date,Course,NM\n1790-05-01,NO,60\n"
    with pytest.raises(InputError, match="045° or 315°.*`language`"):
        worked(log, start=(0, 0))
    assert worked(log, ReadOptions(language="french"), start=(0, 0)).days[1].course == approx(315)
    assert [day.course for day in worked(log + "1790-05-02,WtZ,60", start=(0, 0)).days[1:]] == approx([45, 258.75])
    assert worked("Date,Course,NM\n1790-05-01,S W 500 W,6½", start=(0, 0)).days[1].course == approx(230.625)


@pytest.mark.parametrize(("size", "name"), [(3, "leagues"), (4, "German miles"), (60 / 17.5, "Spanish leagues")])
def test_the_unit_is_told_from_the_positions(size, name):
    text = text_of([[*row[:4], row[4] and round(row[4] / size, 2)] for row in voyage()])
    with pytest.warns(NavplotWarning, match=f"taken as {name}"):
        assert worked(text).days[5].miss_nm < 0.2
    assert worked(text, reading={"unit": name}).days[5].miss_nm < 0.2
    assert worked(text.replace("Distance", name)).days[5].miss_nm < 0.2


@pytest.mark.parametrize("variation", ["22.5W", "22 30 W", "2 points W", "22½"])
def test_variation_is_applied_where_it_fits(variation):
    header = "Date,Lat,Long,Course,Distance,Variation"
    for error, reading in ((22.5, "by compass"), (0, "true")):
        rows = [[*row[:3], row[3] and row[3] + error, row[4], variation * (at == 3)] for at, row in enumerate(voyage())]
        found = worked(text_of(rows, header))
        assert told(found)["Courses"].startswith(reading)
        assert max(day.miss_nm for day in found.days[1:]) < 0.2


@pytest.mark.parametrize(("wind", "course"), [("NW", 11.25), ("E", 348.75)])
def test_leeway_is_away_from_the_wind(wind, course):
    found = worked(f"Date,Course,Miles,Wind,Leeway\n1790-05-01,N,60,{wind},1", start=(0, 0))
    assert found.days[1].course == approx(course)


@pytest.mark.parametrize("hours", [[*range(1, 13)] * 2, range(1, 25), [*range(2, 13, 2)] * 2])
def test_a_log_board(hours):
    courses = {0: "N", len(hours) // 2: "E"}
    rows = (f"{'1790-05-02' * (not at)},{hour},5,4,{courses.get(at, '')}" for at, hour in enumerate(hours))
    text = "Date,H,K,F,Courses\n" + "\n".join(rows)
    day = worked(text, reading={"courses": "true"}, start=(0, 0)).days[-1]
    assert (day.lat, day.lon) == approx((66 / 60, 66 / 60), abs=1e-3)
    assert day.entry.time == datetime.datetime(1790, 5, 2, 12)
    assert worked(text, reading={"variation": -90, "fathoms": 10}, start=(0, 0)).days[-1].lon == approx(-64.8 / 60)


def test_the_best_of_several_and_a_latitude_alone():
    found = worked(
        "Date,Latitude,,Longitude,,\n,Obs,Acct,Acct,Chron,Lunar\n1790-05-01,40N,40 10,30W,30 20,30 "
        "40\n1790-05-02,41,,,,"
    )
    assert places(found) == approx([40, -30 - 1 / 3, 41, None])
    assert (found.days[0].reckoned_lat, found.days[0].reckoned_lon) == approx((40 + 1 / 6, -30))
    with pytest.warns(NavplotWarning, match="1 of 2"):
        assert len(found.track()) == 1


@pytest.mark.parametrize("kept", ["runs", "an account that runs on", "an account put right"])
def test_the_error_is_spread_between_fixes(kept):
    """A steady current sets 12′ west a day, and every fourth day has a fix."""
    rows = []
    for day in range(17):
        unknown = day if kept == "an account that runs on" else (day - 1) % 4 + 1 if day else 0
        lon = 30 + day * 1.2
        reckoning = "W,60" if kept == "runs" else f"0N,{dm(-lon + 0.2 * unknown, 'EW')}"
        rows.append(f"1790-05-{day + 1:02},{reckoning}," + f"0N,{dm(-lon, 'EW')}" * (day % 4 == 0))
    header = "Course,Miles" if kept == "runs" else "Lat DR,Lon DR"
    found = worked("\n".join([f"Date,{header},Lat obs,Lon obs", *rows]))
    assert [day.lon for day in found.days] == approx([-30 - 1.2 * day for day in range(17)], abs=1e-6)


def test_a_landfall_ties_the_end():
    found = worked("Date,Lat,Lon\n1790-05-01,0N,30W\n1790-05-02,0N,31W\n1790-05-05,0N,34W", landfall=(0.4, -35))
    assert places(found) == approx([0, -30, 0.1, -31.25, 0.4, -35])
    assert found.days[-1].logged_lon == -34


def swapped(value):
    return math.copysign(int(str(int(abs(value)))[::-1]) + abs(value) % 1, value)


SLIPS = {
    "hemisphere of latitude": (1, lambda lat: -lat, "hemisphere"),
    "hemisphere of longitude": (2, lambda lon: -lon, "hemisphere"),
    "digits": (2, swapped, "swapped digits"),
    "digit": (1, lambda lat: lat + 10, "wrong digit"),
    "date": (0, lambda date: date - datetime.timedelta(1), "repeats"),
    "quadrant": (3, lambda course: 360 - course, "quadrant"),
}


@pytest.mark.parametrize(("slip", "columns"), [(slip, n) for slip in SLIPS for n in (3, 5) if SLIPS[slip][0] < n])
@pytest.mark.parametrize("at", [4, 7])
def test_a_slip_is_found_and_mended_only_if_asked(slip, columns, at):
    column, spoil, words = SLIPS[slip]
    rows = [row[:columns] for row in voyage()]
    clean = worked(text_of(rows))
    rows[at][column] = spoil(rows[at][column])
    with pytest.warns(NavplotWarning, match=f"1 day is suspect.*{words}"):
        found = worked(text_of(rows))
    assert [day.suspect for day in found.days] == [number == at for number in range(len(rows))]
    assert (found.days[at].lat, found.days[at].lon) == approx(rows[at][1:3], abs=1e-3)
    with pytest.warns(NavplotWarning, match="1 day is mended"):
        mended = worked(text_of(rows), mend=True)
    assert places(mended) == approx(places(clean))
    assert [(day.date, day.course) for day in mended.days] == [(day.date, day.course) for day in clean.days]


@pytest.mark.parametrize("at", [0, -1])
def test_a_slip_at_either_end(at):
    rows = [row[:3] for row in voyage()]
    rows[at][1] += 10
    with pytest.warns(NavplotWarning, match="1 day is suspect.*wrong digit"):
        assert worked(text_of(rows)).days[at].suspect


def test_a_track_across_the_sahara_is_mirrored():
    rows = [[day, lat, -lon] for day, lat, lon, *_ in voyage(start=(33, -12), count=10)]
    with pytest.warns(NavplotWarning, match="10 days are suspect.*hemisphere"):
        worked(text_of(rows))


def test_a_column_that_turns_into_something_else_is_set_aside():
    rows = [[day, lat, lon, dm(lon if at < 3 else -0.5, "EW")] for at, (day, lat, lon, *_) in enumerate(voyage())]
    with pytest.warns(NavplotWarning, match="11 longitudes by lunars"):
        found = worked(text_of(rows, "Date,Lat,Long acct,Long lunar"))
    assert found.days[-1].lon == approx(rows[-1][2], abs=1e-3)


IMMA = b"""1771 5 21350-1250 35050 1306    10Bravo
1771 5 1 600 4300 -1625 1306    10Alpha
1771 5 11350-1200 35100 1306    10Bravo
"""


def test_an_imma_record_without_an_hour_is_at_local_noon():
    (entry,) = read_logbook(b"1771 5 1     4300 33000 1306    10Alpha\n").entries
    assert (entry.time.isoformat(), entry.lon) == ("1771-05-01T14:00:00+00:00", {"logged": -30})


def test_imma_is_split_by_ship(navplot, tmp_path):
    bravo, alpha = read_logbooks(IMMA)
    assert places(rework(bravo)) == [-12, -9, -12.5, -9.5]
    assert (alpha.ship, rework(bravo).days[1].time.isoformat()) == ("Alpha", "1771-05-02T13:30:00+00:00")
    with pytest.raises(InputError, match="`ship`"):
        read_logbook(IMMA)
    with pytest.raises(InputError, match="navplot logbook"):
        formats.read_route(IMMA)


@pytest.mark.parametrize("format", formats.WRITTEN_FORMATS)
@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
def test_the_track_is_written_in_every_format(format):
    found = worked(text_of(voyage()), reading={"prime_meridian": "paris"})
    formats.write_route(found.track(), stream := io.BytesIO(), format=format)
    assert formats.read_route(stream.getvalue()).lon == approx([row[2] + 2.33723 for row in voyage()], abs=2e-3)


def test_the_chart_has_both_meridians():
    drawn = chart.plot(worked(text_of(voyage()), reading={"prime_meridian": "ferro"}), coast=False)
    labels = [text.get_position() for text in drawn.axes.texts if text.get_text() == "40°W"]
    (below, _), (above, _) = sorted(labels, key=lambda place: place[1])
    assert (below - above) / math.radians(17 + 2 / 3) == approx(10800 / math.pi, rel=0.01)


def test_published_logs(navplot, samples):
    kontiki = navplot(f"logbook {samples}/logs/kontiki_1947.csv --format json").json
    assert (kontiki["distance_nm"], kontiki["days"][1]["distance_nm"]) == approx((4466.2, 59.3), abs=0.05)
    days = navplot(f"logbook {samples}/logs/franklin_1785.tsv --format json").json["days"]
    assert [day["date"][5:] for day in days if day["suspect"]] == ["08-04", "08-15", "08-31"]
