"""The almanac: the bodies at one time, and a day's hourly page."""

import datetime
from collections.abc import Iterator, Mapping, Sequence

from navplot import notation, sky
from navplot.notation import Zone
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned, aligned_by_heading, iso, to_the_second

_PLACE_HEADER = ("Body", "GHA", "Dec", "SHA", "SD", "HP")
# So many bodies side by side fit a terminal of 100 columns.
_BODIES_ACROSS = 4
# A size in minutes is shown with one decimal, and is 0.0′ below this.
_LEAST_MINUTES = 0.05
_NOON = 12


def _hour_angle(degrees: float) -> str:
    return notation.format_arc(degrees, width=3)


def _place_cells(place: sky.SkyPlace) -> dict[str, str]:
    """Return a body's cells by their headings. Aries has only an hour angle, and a star has no size."""
    cells = {"Body": place.name, "GHA": _hour_angle(place.gha)}
    if place.name != "Aries":
        cells["Dec"] = notation.format_latitude(place.dec)
        cells["SHA"] = _hour_angle(place.sha)
    if place.semidiameter_min >= _LEAST_MINUTES:
        cells["SD"] = f"{place.semidiameter_min:.1f}′"
    if place.parallax_min >= _LEAST_MINUTES:
        cells["HP"] = f"{place.parallax_min:.1f}′"
    return cells


def almanac_report(
    time: datetime.datetime,
    bodies: Sequence[str] = (),
    *,
    position: tuple[float, float] | None = None,
    dut1_s: float = 0.0,
    timezone: Zone = None,
) -> Report:
    """Return the places of some `bodies`, by default all, at one `time`, which is shown in a `timezone`.

    From a `position`, (lat, lon), it adds their altitudes and azimuths. `dut1_s` is UT1 − UTC.
    """
    records = []
    rows = []
    for body in bodies or sky.BODIES:
        place = sky.almanac(body, time, dut1_s=dut1_s)
        record = {"time": iso(time, timezone), **vars(place)}
        cells = _place_cells(place)
        if position:
            lha = (place.gha + position[1]) % 360
            altitude, azimuth = place.seen_from(*position)
            record.update(lha=lha, hc=altitude, zn=azimuth)
            cells["LHA"] = _hour_angle(lha)
            if place.name != "Aries":
                cells["Hc"] = notation.format_arc(altitude)
                cells["Zn"] = notation.format_course(azimuth)
        records.append(record)
        rows.append(cells)

    title = to_the_second(time, timezone)
    if position:
        title += f", from {notation.format_position(*position)}"
    table = aligned_by_heading((*_PLACE_HEADER, "LHA", "Hc", "Zn"), rows, left=("Body",))
    return report_of({"time": iso(time, timezone), "bodies": records}, records, [title, "", *table])


def _hourly_table(names: Sequence[str], hourly: Mapping[str, Sequence[sky.SkyPlace]]) -> Iterator[str]:
    """Return a table with a row for each hour, and these bodies side by side."""
    header = ["UT"]
    rows = [[f"{hour:02d}"] for hour in range(24)]
    for name in names:
        header += [f"{name} GHA", "Dec", "HP"]
        for row, place in zip(rows, hourly[name], strict=True):
            cells = _place_cells(place)
            # Only the Moon's parallax changes from hour to hour.
            parallax = cells["HP"] if name == "Moon" else ""
            row += [cells["GHA"], cells.get("Dec", ""), parallax]
    return aligned(header, rows)


def almanac_page(date: datetime.date, bodies: Sequence[str] = (), *, dut1_s: float = 0.0) -> Report:
    """Return the places of some `bodies` at each hour of a `date` in UT. `dut1_s` is UT1 − UTC.

    By default it has Aries, the Sun, the Moon and the planets, and the stars at noon.
    """
    hours = [datetime.datetime(date.year, date.month, date.day, hour, tzinfo=datetime.UTC) for hour in range(24)]
    if bodies:
        names = list(dict.fromkeys(sky.body_named(body) for body in bodies))
        groups = [names[first : first + _BODIES_ACROSS] for first in range(0, len(names), _BODIES_ACROSS)]
        stars = []
    else:
        groups = [["Aries", "Sun", "Moon"], list(sky.PLANETS)]
        stars = [sky.almanac(star, hours[_NOON], dut1_s=dut1_s) for star in sorted(sky.STARS)]
    hourly = {name: [sky.almanac(name, hour, dut1_s=dut1_s) for hour in hours] for group in groups for name in group}

    records: list[Record] = []
    for index, hour in enumerate(hours):
        records += [{"time": iso(hour, None), **vars(places[index])} for places in hourly.values()]
    records += [{"time": iso(hours[_NOON], None), **vars(star)} for star in stars]

    lines = [f"{date:%A %Y-%m-%d}"]
    for group in groups:
        lines += ["", *_hourly_table(group, hourly)]
    at_noon = [places[_NOON] for name, places in hourly.items() if name != "Aries"] + stars
    if at_noon:
        lines += ["", "At 12 UT", *aligned_by_heading(_PLACE_HEADER, map(_place_cells, at_noon), left=("Body",))]
    return report_of({"date": f"{date:%Y-%m-%d}", "bodies": records}, records, lines)
