"""What the columns of a list of waypoints or positions mean, and which of them are only carried along."""

import itertools
import re
from collections.abc import Collection

from navplot._core.diagnostics import Diagnostics
from navplot.formats._routes.plausibility import DATUM, check_datum
from navplot.formats._tables import headings as usual
from navplot.formats._tables.headings import Heading
from navplot.formats._tables.places import PARTS, place_columns
from navplot.formats._tables.table import Table, is_comment
from navplot.voyage import LEG_LIMITS

KNOWN = usual.vocabulary(
    lat=usual.LATITUDE + " y",
    lon=usual.LONGITUDE + " x",
    position=usual.POSITION,
    name="name waypointname wpname wptname nom nombre bezeichnung",
    label="label title place port mark ident wegpunkt",
    number="waypoint wp wpt point",
    note="note notes desc description comment comments cmt remark remarks bemerkung",
    sailing="sailing sail legtype geometry geometrytype rlgc sailrlgc",
    speed=usual.SPEED,
    arrival="eta arrival arrive arrivaltime",
    time=usual.TIME + " basedatetime",
    date=usual.DATE,
    departure="etd departure depart departuretime",
    stay="stay stop wait layover",
    route="route routename",
    route_note="routenote",
    xtd="xtd xte xtl crosstrack crosstracklimit",
    xtd_port_nm="xtdport portxtd portsidextd portxte xteport xtdp",
    xtd_starboard_nm="xtdstarboard starboardxtd xtdstbd stbdxtd stbxte stbdxte xtestbd xtds stbd",
    turn_radius_nm="turnradius turnrad turningradius",
    speed_min_kn="speedmin minspeed minimumspeed",
    speed_max_kn="speedmax maxspeed maximumspeed speedlimit",
    safety_contour_m="safetycontour",
    safety_depth_m="safetydepth",
    waypoint_id="waypointid",
    revision="revision",
    mmsi="mmsi userid ssvid",
    ship="shipid vesselid trackid trajectoryid trajid imo imonumber callsign icao24",
    ship_name="shipname vesselname vessel ship boat",
    id="id",
    datum="geodeticdatum mapdatum horizontaldatum",
    **PARTS,
    **usual.DATE_PARTS,
)
SIZES = (*LEG_LIMITS, "turn_radius_nm")
# Fields that only the careful reading of a row takes up.
RARE = (*SIZES, "xtd", "waypoint_id", "revision", "route_note", "departure", "stay", "leaving_speed", "leaving_sailing")
_OF_A_PLAN = {"course", "final_course", "distance_nm", "run_nm", "to_go_nm", "duration_h", "earth"}
_OF_A_PLAN |= {"heading", "water_speed_kn", "magnetic_course", "compass_course", "wheel_over_nm", "light"}


def enough(fields: Collection[str]) -> bool:
    """Return whether these fields give a position."""
    return "position" in fields or ("lat" in fields and "lon" in fields)


def _rename(table: Table, **fields: str) -> None:
    """Give the columns of some fields other meanings. An empty one makes a column unknown."""
    table.name_columns([Heading(fields.get(heading.field, heading.field), heading.unit) for heading in table.headings])


def _cells(table: Table, at: int) -> list[str]:
    """Return the filled cells of a column of the sample."""
    cells = (row[at].strip() for _, row in table.sample if at < len(row))
    return list(filter(None, cells))


def _find_times(table: Table) -> None:
    """If no column is known to hold times, take the first whose heading ends like `ais_pos_timestamp`."""
    if not table.columns.keys() & {"time", "date", "arrival", "departure"}:
        for at, name in enumerate(table.header):
            if not table.headings[at].field and re.search(r"(?i)(timestamp|date.?time)(.?utc)?\W*$", name):
                table.name_columns([*table.headings[:at], Heading("time", ""), *table.headings[at + 1 :]])
                return


def _is_a_count(cells: list[str]) -> bool:
    """Return whether some cells are whole numbers that rise."""
    if not all(map(str.isdecimal, cells)):
        return False
    return all(len(one) < len(other) or one < other for one, other in itertools.pairwise(cells))


def settle(table: Table, diagnostics: Diagnostics) -> None:
    """Decide the headings that depend on the others, or on the cells under them."""
    if len(table.headings) >= len(table.header):
        _find_times(table)
    columns = table.columns
    if "xtd_starboard_nm" in columns and table.unit("label") == "nm":  # JRC's PORT[NM] and STBD[NM].
        _rename(table, label="xtd_port_nm")
    if "date" in columns:
        # "Datum" is German for a date, but the column may hold WGS84.
        dates = _cells(table, columns["date"])
        if dates and all(map(DATUM.search, dates)):
            _rename(table, date="datum")
    if "mmsi" in columns and "time" in columns:  # In AIS these are the ship's, and her destination's.
        _rename(table, name="ship_name", arrival="")
        # Denmark's tables have the day first.
        table.date_order = table.date_order or ("dmy" if "Type of mobile" in table.header else None)
    if "id" in columns and ("time" not in columns or _is_a_count(_cells(table, columns["id"]))):
        _rename(table, id="")
    remarks = [cells for _, cells in table.titles] + [cells for _, cells in table.sample if is_comment(cells)]
    for datum in DATUM.findall("\n".join(" ".join(cells) for cells in (*remarks, table.header))):
        check_datum(datum, diagnostics)


def first_of(table: Table, *fields: str) -> str:
    """Return the first of these fields that the table has, or nothing."""
    return next((field for field in fields if field in table.columns), "")


def unused_columns(table: Table, used: Collection[str]) -> dict[int, str]:
    """Return the titles, by index, of the columns that hold neither the position nor one of the `used` fields."""
    if "line" in table.columns:
        return {}
    taken = place_columns(table) | {table.columns[field] for field in used if field in table.columns}
    width = max([len(table.header), *(len(cells) for _, cells in table.sample)])
    header = [title.strip() for title in table.header] + [""] * (width - len(table.header))
    titles = {at: title for at, title in enumerate(header) if at not in taken}
    # What `plan --format csv` prints beside the route is worked out anew.
    if {"run_nm", "to_go_nm"} <= set(titles.values()):
        titles = {at: title for at, title in titles.items() if title not in _OF_A_PLAN}
    return {at: title or f"column {at + 1}" for at, title in titles.items() if title or _cells(table, at)}
