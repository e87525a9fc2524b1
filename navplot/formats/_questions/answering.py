"""Reading and answering a block of rows from a table of rhumb-line questions."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats, Ints
from navplot.earth import Earth
from navplot.errors import InputError, NavplotError, NoAnswerError
from navplot.formats._io import bulk
from navplot.formats._io.blocks import Block
from navplot.formats._tables import headings as usual
from navplot.formats._tables.places import coordinate, position_in_cell
from navplot.formats._tables.table import Table
from navplot.notation import parse_dlat, parse_dlon
from navplot.rhumb import FIELDS


def _with_affixes(spellings: str, prefixes: Sequence[str], suffixes: Sequence[str]) -> str:
    """Return each of some spellings with each prefix, and with each suffix. Spaces part the spellings."""
    words = spellings.split()
    prefixed = [prefix + word for word in words for prefix in prefixes]
    suffixed = [word + suffix for word in words for suffix in suffixes]
    return " ".join(prefixed + suffixed)


def _of_the_start(spellings: str) -> str:
    """Return headings like lat, startlat and lat1."""
    return _with_affixes(spellings, ("", "start", "from"), ("1", "from", "start"))


def _of_the_end(spellings: str) -> str:
    """Return headings like endlat and lat2."""
    return _with_affixes(spellings, ("end", "to"), ("2", "to", "end"))


VOCABULARY = usual.vocabulary(
    start_lat=_of_the_start(usual.LATITUDE),
    start_lon=_of_the_start(usual.LONGITUDE),
    end_lat=_of_the_end(usual.LATITUDE),
    end_lon=_of_the_end(usual.LONGITUDE),
    start="from start startposition",
    end="to end endposition",
    course=usual.COURSE + " truecourse azimuth",
    distance_nm=usual.DISTANCE,
    dlat="dlat",
    dlon="dlon dlong",
)
_INPUTS = ("start_lat", "start_lon", *rhumb.GIVENS)
# A plain number within these bounds needs no parser.
_BOUNDS = {"start_lat": (-90, 90), "end_lat": (-90, 90), "course": (0, 359.9999999), "distance_nm": (0, 1e12)}
_BOUNDS |= {"start_lon": (-180, 180), "end_lon": (-180, 180), "dlat": (-999, 999), "dlon": (-999, 999)}


def states_a_question(fields: Collection[str]) -> bool:
    """Return whether these fields give a start, and something more."""
    return ("start" in fields or {"start_lat", "start_lon"} <= set(fields)) and len(fields) > 1


@dataclass
class Answers:
    """The answers to a block. An array has one element for each line of output: a solution, or a row that has none."""

    # The index of the row in its block, the number of its problem, and that of the solution; 0 for none.
    row: Ints
    problem: Ints
    solution: Ints
    # By the fields of a leg.
    values: dict[str, Floats]
    # By row.
    errors: dict[int, NavplotError]
    # Columns of the input that are plain numbers throughout, and so can be printed as they came.
    verbatim: dict[str, Sequence[str]]


def _parse(table: Table, cells: list[str], field: str) -> float:
    """Return one cell of a question, read with care; NaN if it is empty."""
    text = table.value(cells, field)
    unit = table.unit(field)
    if not text:
        return np.nan
    if field == "distance_nm":
        return table.distance(cells, field) or 0.0
    if field == "course":
        course, north = table.direction(cells, field)
        if north not in (None, "true"):
            raise InputError(f"the course is a {north} one, and a true one is needed")
        return course or 0.0
    if field in ("dlat", "dlon"):
        if unit not in ("", "min", "minutes"):
            raise InputError(f"{field} is in {unit}; give it in degrees or minutes")
        if unit and text[-1].isdigit():
            text += "'"
        return parse_dlat(text) if field == "dlat" else parse_dlon(text)
    _, _, lat_or_lon = field.partition("_")
    return coordinate(text, lat_or_lon, unit)


def _plain_numbers(table: Table, texts: Sequence[str], field: str) -> tuple[Floats, Sequence[str] | None]:
    """Return a column as numbers, NaN where a cell needs a closer look; and as text, if all can be printed as it is."""
    if table.unit(field) not in ("", "nm"):
        return np.full(len(texts), np.nan), None
    comma = table.decimal == ","
    values = bulk.numbers(texts, comma=comma)
    low, high = _BOUNDS[field]
    values[(values < low) | (values > high)] = np.nan
    if comma:  # A point among such numbers may mark thousands.
        values[["." in text for text in texts]] = np.nan
    if np.isnan(values).any():
        return values, None
    if comma:
        return values, [text.replace(",", ".") for text in texts]
    return values, texts


class _Questions:
    """The questions of a block: what is `given` in each row, with NaN for the rest, and the `errors` by row."""

    def __init__(self, table: Table, rows: Block) -> None:
        self._table = table
        self._rows = rows
        self.given = {field: np.full(len(rows), np.nan) for field in _INPUTS}
        self.errors: dict[int, NavplotError] = {}
        self.verbatim: dict[str, Sequence[str]] = {}
        self._check_widths()
        for field in _INPUTS:
            if field in table.columns:
                self._read_numbers(field)
        for field in ("start", "end"):
            if field in table.columns:
                self._read_positions(field)
        for row in np.flatnonzero(np.isnan(self.given["start_lat"] + self.given["start_lon"])).tolist():
            self.errors.setdefault(row, InputError("the start is missing; fill in start_lat and start_lon"))

    def _check_widths(self) -> None:
        """Give an error to each row that has more filled cells than the header."""
        if self._rows.width > len(self._table.headings):
            for row, cells in enumerate(self._rows.cells):
                try:
                    self._table.check_width(cells)
                except InputError as error:
                    self.errors[row] = error

    def _read_numbers(self, field: str) -> None:
        """Read a column of numbers: the plain ones at once, and each of the others with care."""
        texts = self._rows.column(self._table.columns[field])
        values, verbatim = _plain_numbers(self._table, texts, field)
        self.given[field] = values
        if verbatim:
            self.verbatim[field] = verbatim
        for row in np.flatnonzero(np.isnan(values)).tolist():
            try:
                if texts[row]:
                    values[row] = _parse(self._table, self._rows.row(row), field)
            except InputError as error:
                self.errors.setdefault(row, InputError(f"{field}: {error}"))

    def _read_positions(self, field: str) -> None:
        """Read a column of whole positions, "start" or "end", in the rows that have no latitude for it yet."""
        lat = self.given[f"{field}_lat"]
        lon = self.given[f"{field}_lon"]
        for row in np.flatnonzero(np.isnan(lat)).tolist():
            try:
                text = self._table.value(self._rows.row(row), field)
                # Beside columns of latitude and longitude, "from" and "to" may only hold the places' names.
                is_a_label = f"{field}_lat" in self._table.columns and not any(map(str.isdigit, text))
                if text and not is_a_label:
                    lat[row], lon[row] = position_in_cell(text)
            except InputError as error:
                self.errors.setdefault(row, InputError(f"{field}: {error}"))

    def alike(self) -> Iterator[tuple[Ints, list[str]]]:
        """Yield each set of sound rows that give the same fields, with those fields."""
        # A row's pattern has one bit for each field that it gives.
        pattern = sum(~np.isnan(self.given[field]) * (1 << bit) for bit, field in enumerate(rhumb.GIVENS))
        pattern = np.where(np.isin(np.arange(len(self._rows)), list(self.errors)), -1, pattern)
        for code in np.unique(pattern[pattern >= 0]).tolist():
            yield np.flatnonzero(pattern == code), [field for bit, field in enumerate(rhumb.GIVENS) if code >> bit & 1]


def _solutions(
    questions: _Questions, chosen: Ints, fields: list[str], earth: Earth, method: str
) -> Iterator[list[Floats]]:
    """Yield the first, the second and any further solutions of some rows, as columns: row, number, and a leg's fields.

    A row that has none gets its reason among the questions' errors.
    """
    lat = questions.given["start_lat"][chosen]
    lon = questions.given["start_lon"][chosen]
    posed = {field: questions.given[field][chosen] for field in fields}
    legs = rhumb.candidates(lat, lon, posed, earth, method)
    distinct = rhumb.distinct(rhumb.problem_of(fields), legs)
    for number, (leg, keep) in enumerate(zip(legs, distinct, strict=True), 1):
        yield [chosen[keep], np.full(keep.sum(), number), *(values[keep] for values in leg.as_dict().values())]
    for row in np.flatnonzero(~np.any(distinct, axis=0)).tolist():
        question = {field: float(values[row]) for field, values in posed.items()}
        reason = rhumb.why_not(float(lat[row]), float(lon[row]), question, earth, method)
        questions.errors[int(chosen[row])] = NoAnswerError(reason)


def answer_block(table: Table, rows: Block, earth: Earth, method: str) -> Answers:
    """Return the answers to a block of rows. Those that pose the same problem are solved together."""
    questions = _Questions(table, rows)
    given = questions.given
    problems = np.zeros(len(rows), int)
    parts: list[list[Floats]] = []
    for chosen, fields in questions.alike():
        try:
            problems[chosen] = rhumb.problem_of(fields)
        except InputError as error:
            questions.errors.update(dict.fromkeys(chosen.tolist(), error))
            continue
        parts += _solutions(questions, chosen, fields, earth, method)
    # A row that failed keeps its place, with what it gave.
    failed = np.array(list(questions.errors), int)
    nothing = np.full(len(rows), np.nan)
    parts.append([failed, np.zeros_like(failed), *(given.get(field, nothing)[failed] for field in FIELDS)])

    row, solution, *columns = (np.concatenate(column) for column in zip(*parts, strict=True))
    order = np.argsort(row, kind="stable")
    values = {field: column[order] for field, column in zip(FIELDS, columns, strict=True)}
    verbatim = {
        field: texts for field, texts in questions.verbatim.items() if np.array_equal(given[field], values[field])
    }
    return Answers(row[order], problems[row[order]], solution[order], values, questions.errors, verbatim)
