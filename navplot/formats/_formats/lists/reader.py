"""Lists of waypoints, tracks and AIS tables, in CSV, TSV, text and xlsx."""

import itertools
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import IO, Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.formats._formats.lists.columns import KNOWN, RARE, SIZES, enough, first_of, settle, unused_columns
from navplot.formats._formats.lists.headerless import has_place, infer_columns, split_line
from navplot.formats._formats.lists.times import Times
from navplot.formats._formats.nmea.ais import NOT_AVAILABLE, ship_name
from navplot.formats._io import bulk
from navplot.formats._io.blocks import Block
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.rows import OWN_HEADER
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.formats._routes.kept import Kept
from navplot.formats._routes.plausibility import check_datum, check_decimals
from navplot.formats._tables.places import DECIMAL, has_plain_places, has_short_minutes, place_reader
from navplot.formats._tables.table import TOTAL, Table, is_comment, is_total, open_table
from navplot.voyage import LEG_LIMITS

# Parts the cells of the columns that are carried along.
SEPARATOR = "\x1f"
_RHUMB = {"", "rhumb", "rhumbline", "rl", "loxodrome", "mercator"}
_GREAT_CIRCLE = {"greatcircle", "gc", "orthodrome"}
_DEPTH_UNITS_M = {"": 1, "m": 1, "ft": 0.3048, "feet": 0.3048, "fm": 1.8288, "fathoms": 1.8288}


def _is_great_circle(text: str) -> bool:
    word = re.sub(r"[-_. ]", "", text.lower())
    if word not in _RHUMB | _GREAT_CIRCLE:
        raise InputError(f"the sailing {quote(text)} is not known; write rhumb (RL) or great-circle (GC)")
    return word in _GREAT_CIRCLE


def _size(table: Table, cells: list[str], field: str) -> float | str | None:
    """The cell's own text, if it cannot be read."""
    try:
        if field.endswith("_m") and (text := table.value(cells, field)):
            match = re.fullmatch(r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]*)", text.lower())
            unit = _DEPTH_UNITS_M.get(match[2] or table.unit(field)) if match else None
            if match and unit:
                return float(match[1].replace(",", ".")) * unit
            return text
        if field.endswith("_kn"):
            return table.speed(cells, field)
        return table.distance(cells, field)
    except InputError:
        return table.text(cells, field)


def _where(cells: Sequence[str], is_odd: Callable[[str], object]) -> Any:
    """A mask, for a column of few different texts."""
    odd = set(filter(is_odd, set(cells)))
    if odd:
        return np.fromiter(map(odd.__contains__, cells), bool, len(cells))
    return False


class _List:
    """All rows go into one builder, with the number of the ship and route that each belongs to."""

    def __init__(self, table: Table, diagnostics: Diagnostics) -> None:
        self.table = table
        self.diagnostics = diagnostics
        self.times = Times(table)
        self.place_of = place_reader(table)
        self.naming = first_of(table, "name", "label", "number")
        self.ship = first_of(table, "mmsi", "ship", "ship_name", "id")
        used = {*RARE, self.naming, "note", "sailing", "speed", "leaving_xtd", "route", "ship_name", "datum"}
        used |= {
            self.times.arrival,
            "date",
            "year",
            "month",
            "hour",
            "minute",
            "second",
            *[self.ship] * (self.ship != "id"),
        }
        self.carried = unused_columns(table, used)
        self.kept = Kept("table", document=list(self.carried.values()))
        self.points = RouteBuilder(self.kept)
        self.rare = [field for field in (*RARE, "leaving_xtd") if field in table.columns]
        self.groups: dict[tuple[str, str], int] = {}
        self.titles: dict[int, tuple[str, str]] = {}
        self.ship_names: dict[int, str] = {}
        self.route_notes: dict[int, str] = {}
        self.latest = ("", "")
        self.filled = set[int]()
        self.skipped = list[int]()

    def _group(self, ship: str, route: str) -> int:
        """An empty cell goes on with the ship or the route above it."""
        ship, route = self.latest = re.sub(r"(?<=[0-9])[.,]0$", "", ship) or self.latest[0], route or self.latest[1]
        key = ship, unicodedata.normalize("NFKC", route).casefold().rstrip(".")
        self.titles.setdefault(group := self.groups.setdefault(key, len(self.groups)), self.latest)
        return group

    def _add_rare(self, cells: list[str], index: int, group: int) -> None:
        table = self.table
        points = self.points
        stay = table.duration(cells, "stay")
        points.put(
            index, stay_s=stay.total_seconds() if stay else None, leaving_speed=table.speed(cells, "leaving_speed")
        )
        points.put(index, leaving_sailing=table.value(cells, "leaving_sailing") == "2")
        both = _size(table, cells, "xtd")
        points.put_limits(index, xtd_port_nm=both, xtd_starboard_nm=both)
        points.put_limits(index, **{field: _size(table, cells, field) for field in SIZES if field in table.columns})
        points.put_limits(index, id=table.value(cells, "waypoint_id"), revision=table.value(cells, "revision"))
        sides = table.value(cells, "leaving_xtd")
        if sides:
            points.put_limits(index, xtd_starboard_nm=sides.split(",")[0], xtd_port_nm=sides.split(",")[-1])
        note = table.text(cells, "route_note")
        if note:
            self.route_notes.setdefault(group, note)

    def _is_a_total(self, cells: list[str], lat: float) -> bool:
        if not is_total(cells) or not self.points:
            return False
        own = self.points.column("group") == self.points.get("group", -1)
        return math.isclose(lat, self.points.column("lat")[own].sum(), abs_tol=0.01)

    def _is_not_available(self, cells: list[str]) -> bool:
        lat, lon = (self.table.text(cells, field) for field in ("lat", "lon"))
        return bool(
            self.ship
            and (re.fullmatch(r"91([.,]0*)?", lat) or (self.ship == "mmsi" and re.fullmatch(r"181([.,]0*)?", lon)))
        )

    def add_row(self, line: int, cells: list[str]) -> None:
        table = self.table
        points = self.points
        if (is_comment(cells) or not (table.header or points)) and not has_place(table, cells):
            self.diagnostics.count("# line(s) is|are a title or a comment", line, quiet=True)
            return
        table.check_width(cells)
        if self._is_not_available(cells):
            self.diagnostics.count(NOT_AVAILABLE, line)
            return
        place: tuple[float, float] | None
        if "line" in table.columns:
            name, place = split_line((" " if table.delimiter == "\t" else ",").join(cells))
        else:
            name = table.text(cells, self.naming)
            place = self.place_of(cells)
        if place is None or self._is_a_total(cells, place[0]):
            self.skipped.append(line)
            return
        index = points.add(*place, name, table.text(cells, "note"), line=line)
        group = self._group(table.text(cells, self.ship), table.text(cells, "route"))
        arrives, leaves = self.times.of_row(cells, place)
        if leaves < arrives:
            raise InputError("the departure is before the arrival")
        points.put(index, group=group, time_s=arrives, leave_s=leaves, speed_kn=table.speed(cells, "speed") or None)
        sailing = table.value(cells, "sailing")
        if sailing:
            points.put(index, great_circle=_is_great_circle(sailing))
        if self.rare:
            self._add_rare(cells, index, group)
        name = table.text(cells, "ship_name")
        if name:
            self.ship_names.setdefault(group, name)
        check_datum(table.text(cells, "datum"), self.diagnostics)
        if self.carried:
            points.put(index, origin=self._carry([[cells[at] if at < len(cells) else ""] for at in self.carried]))

    def _carry(self, columns: list[Sequence[str]]) -> int:
        self.filled |= {at for at, column in zip(self.carried, columns, strict=True) if any(column)}
        return self.kept.points.extend(map(SEPARATOR.join, zip(*columns, strict=True)))

    def _plain(self, block: Block) -> tuple[dict[str, Floats], Any]:
        """The block's values where its cells are plain, and a mask of the other rows."""
        table = self.table

        def cells(field: str) -> Sequence[str]:
            if field in table.columns:
                return block.column(table.columns[field])
            return ()

        lat, lon = (bulk.numbers(cells(field), comma=table.delimiter != ",") for field in ("lat", "lon"))
        values: dict[str, Any] = {"lat": lat, "lon": lon, "line": np.array(block.lines)}
        values["time_s"], odd = self.times.of_block(block)
        odd = odd | ~((abs(lat) <= 90) & (abs(lon) <= 360)) | (lon == 181)
        speeds = cells("speed")
        if any(speeds):
            speed_kn = bulk.numbers(speeds) if table.unit("speed") in ("", "kn", "kt", "kts", "knots") else lat * np.nan
            odd |= ~((speed_kn >= 0) & (speed_kn < 1000)) & np.fromiter(map(bool, speeds), bool)
            values["speed_kn"] = np.where(speed_kn > 0, speed_kn, np.nan)
        if "sailing" in table.columns:
            odd |= _where(cells("sailing"), "rhumb".__ne__)
            values["great_circle"] = np.zeros(len(block))
        for field in self.rare:
            odd |= _where(cells(field), bool)
        for field in (self.naming, "note", self.ship, "route", "ship_name"):
            if "'" in (joined := "\n".join(cells(field))) or re.search(TOTAL, joined):
                odd |= _where(cells(field), lambda text: "'" in text[:2] or re.search(TOTAL, text))
        for at in range(len(table.header), block.width if table.header else 0):
            odd |= _where(block.column(at), bool)
        if (
            table.columns["lat"]
            and table.columns["lon"]
            and re.search(f"(?m)^ *{TOTAL}", "\n".join(set(block.column(0))))
        ):
            odd |= _where(block.column(0), lambda text: re.search(TOTAL, text))
        for datum in set(cells("datum")):
            check_datum(datum, self.diagnostics)
        return values, odd

    def _add_plain(self, block: Block, values: dict[str, Floats], rows: slice) -> None:
        table = self.table
        points = self.points
        start = len(self.points)

        def cells(field: str) -> Sequence[str]:
            if field in table.columns:
                return block.column(table.columns[field])[rows]
            return ()

        columns = {field: column[rows] for field, column in values.items()}
        count = len(columns["lat"])
        ships = cells(self.ship)
        routes = cells("route")
        if any(ships) or any(routes):
            keys = list(itertools.zip_longest(ships, routes, fillvalue=""))
            if all(all(map(str.strip, set(column))) or not any(column) for column in (ships, routes)):
                numbers = {key: self._group(*map(str.strip, key)) for key in (*dict.fromkeys(keys), keys[-1])}
                groups = list(map(numbers.__getitem__, keys))
            else:
                groups = [self._group(*map(str.strip, key)) for key in keys]
        else:
            groups = [self._group("", "")] * count
        for group, name in dict.fromkeys(zip(groups, cells("ship_name"), strict=False)):
            if name.strip():
                self.ship_names.setdefault(group, name.strip())
        for texts, field in ((points.names, self.naming), (points.notes, "note")):
            column = cells(field)
            if any(column):
                texts.update({index: text for index, cell in enumerate(column, start) if (text := cell.strip())})
        if self.carried:
            columns["origin"] = self._carry([block.column(at)[rows] for at in self.carried]) + np.arange(count)
        points.extend(**columns, group=groups)
        self.times.day = next(filter(None, reversed(cells("date"))), self.times.day)

    def add_block(self, block: Block, quickly: bool) -> None:
        values, odd = self._plain(block) if quickly else ({}, np.ones(len(block), bool))
        start = 0
        for at in [*np.flatnonzero(odd).tolist(), len(block)]:
            if at > start:
                self._add_plain(block, values, slice(start, at))
            if at < len(block):
                with located(f"line {block.lines[at]}"):
                    self.add_row(block.lines[at], block.row(at))
            start = at + 1

    def routes(self) -> list[RouteBuilder]:
        table = self.table
        points = self.points
        lines = self.skipped
        if lines and points:
            more = f" and {len(lines) - 10:,} more" * (len(lines) > 10)
            self.diagnostics.warn(f"no position in line {', '.join(map(str, lines[:10]))}{more}: not used")
        is_own = tuple(table.header[: len(OWN_HEADER)]) == OWN_HEADER
        written = [
            text for _, cells in table.sample for field in ("lat", "position") if (text := table.text(cells, field))
        ]
        if (
            points
            and not (is_own or table.options.angles)
            and any(DECIMAL.fullmatch(text.split(", ")[0]) for text in written)
        ):
            lettered = any(text[-1] in "NS" for text in written)
            check_decimals(
                points.column("lat"), points.column("lon"), lettered, has_short_minutes(table), self.diagnostics
            )
        ship = self.ship
        ship_count = len({key[0] for key in self.groups})
        if ship == "id" and ship_count > len(points) / 2:  # It only names the rows.
            seen: dict[str, int] = {}
            first = np.array([seen.setdefault(key[1], group) for key, group in self.groups.items()])
            points.replace("group", first[points.column("group").astype(int)])
            ship = ""
        self.kept.carry(
            title
            for at, title in self.carried.items()
            if at in self.filled and (ship != "id" or at != table.columns["id"])
        )
        self.kept.lose(
            table.header[table.columns[field]]
            for field in (self.times.arrival, "departure")
            if table.header and field in table.columns and field not in self.times.fields
        )
        self.diagnostics.include(points.diagnostics)
        points.diagnostics = Diagnostics()
        found = []
        for group, part in points.split("group"):
            number, route = self.titles[group]
            vessel = ship_name(self.ship_names.get(group, ""), number) if ship else ""
            part.name = f"{vessel}: {route}" if route and vessel and ship_count > 1 else route or vessel
            if "leaving_xtd" in table.columns and not has_place(table, first_row := table.sample[0][1]):
                part.name = first_row[0].strip()
            part.note = self.route_notes.get(group, "")
            part.is_loose = not (is_own or route or vessel)
            timed = not np.isnan(part.column("time_s")).all()
            part.is_track = (
                True
                if ship == "mmsi" or (ship and timed and self.times.arrival != "arrival" and not part.names)
                else None
            )
            found.append(_with_legs_arriving(part, "leaving_xtd" in table.columns))
        return found


def _with_legs_arriving(points: RouteBuilder, all_leave: bool) -> RouteBuilder:
    """What the first row has and the last lacks describes the leg that leaves each waypoint."""
    if all_leave:
        points.replace("speed_kn", points.column("leaving_speed"))
        points.replace("great_circle", points.column("leaving_sailing"))
        points.as_leaving("speed_kn", "great_circle", "xtd_port_nm", "xtd_starboard_nm")
        return points
    if points.looks_recorded() and not math.isnan(points.get("time_s", -1)) and points.get("speed_kn", 0) > 0:
        points.replace("speed_kn", None)  # Readings of the log, not a plan.
    for field, word in ({"great_circle": "sailing", "speed_kn": "speed"} | dict.fromkeys(LEG_LIMITS, "limit")).items():
        if math.isnan(points.get(field, 0)):
            continue
        if math.isnan(points.get(field, -1)):
            points.as_leaving(field)
        elif np.nanmin(points.column(field)) < np.nanmax(points.column(field)):
            points.diagnostics.warn(
                f"each row's {word} was read as that of the leg which arrives there; "
                "empty the last row's to mean leaving"
            )
    return points


def read(stream: IO[bytes], options: ReadOptions, diagnostics: Diagnostics) -> list[RouteBuilder]:
    with open_table(stream, options, KNOWN, enough) as table:
        if not table.headings:
            infer_columns(table)
        settle(table, diagnostics)
        rows = _List(table, diagnostics)
        count = 0
        for block in table.blocks():
            # The first rows are always read with care, which settles how the others are to be read.
            rows.add_block(block, quickly=bool(count and rows.points) and has_plain_places(table))
            check_count((count := count + len(block)) - 1)
    return rows.routes()
