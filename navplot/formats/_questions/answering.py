"""Reading and answering a block of rows from a table of rhumb-line questions."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats
from navplot.earth import Earth
from navplot.errors import InputError, NavplotError, NoAnswerError
from navplot.formats._io import bulk
from navplot.formats._io.blocks import Block
from navplot.formats._tables import headings as usual
from navplot.formats._tables.places import coordinate, position_in_cell
from navplot.formats._tables.table import Table
from navplot.notation import parse_dlat, parse_dlon
from navplot.rhumb import FIELDS


def _ends(spellings: str, before: str, after: str) -> str:
    return " ".join(
        [start + word for word in spellings.split() for start in before.split(",")]
        + [word + end for word in spellings.split() for end in after.split(",")]
    )


KNOWN = usual.vocabulary(
    start_lat=_ends(usual.LATITUDE, ",start,from", "1,from,start"),
    start_lon=_ends(usual.LONGITUDE, ",start,from", "1,from,start"),
    end_lat=_ends(usual.LATITUDE, "end,to", "2,to,end"),
    end_lon=_ends(usual.LONGITUDE, "end,to", "2,to,end"),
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


def enough(fields: Collection[str]) -> bool:
    return ("start" in fields or {"start_lat", "start_lon"} <= set(fields)) and len(fields) > 1


@dataclass
class Answers:
    """One element for each line of output: a solution, or a row that has none."""

    row: Any
    problem: Any
    solution: Any
    values: dict[str, Floats]
    # By row.
    errors: dict[int, NavplotError]
    # Columns of the input that are plain numbers throughout, and so can be printed as they came.
    verbatim: dict[str, Sequence[str]]


def _parse(table: Table, cells: list[str], field: str) -> float:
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
        return (parse_dlat if field == "dlat" else parse_dlon)(text + "'" * bool(unit and text[-1].isdigit()))
    return coordinate(text, field[-3:], unit)


def _plain_numbers(table: Table, texts: Sequence[str], field: str) -> tuple[Floats, Sequence[str] | None]:
    """The column as numbers, NaN where a cell needs a closer look; and as text, if that can be printed as it is."""
    if table.unit(field) not in ("", "nm"):
        return np.full(len(texts), np.nan), None
    values = bulk.numbers(texts, comma=(comma := table.decimal == ","))
    values[(values < _BOUNDS[field][0]) | (values > _BOUNDS[field][1])] = np.nan
    if comma:  # A point among such numbers may mark thousands.
        values[["." in text for text in texts]] = np.nan
    return values, None if np.isnan(values).any() else [text.replace(",", ".") for text in texts] if comma else texts


def _read(table: Table, rows: Block, answers: Answers) -> dict[str, Floats]:
    given = {field: np.full(len(rows), np.nan) for field in _INPUTS}
    for field in (*_INPUTS, "start", "end"):
        if field not in table.columns:
            continue
        texts = rows.column(table.columns[field])
        unread: Any = range(len(rows))
        if field in given:
            given[field], verbatim = _plain_numbers(table, texts, field)
            unread = np.flatnonzero(np.isnan(given[field])).tolist()
            if verbatim:
                answers.verbatim[field] = verbatim
        for at in unread:
            try:
                if field in given:
                    given[field][at] = _parse(table, rows.row(at), field) if texts[at] else np.nan
                elif np.isnan(given[f"{field}_lat"][at]) and (text := table.value(rows.row(at), field)):
                    # Beside columns of latitude and longitude, "from" and "to" may hold the places' names.
                    if f"{field}_lat" in table.columns and not any(map(str.isdigit, text)):
                        continue
                    given[f"{field}_lat"][at], given[f"{field}_lon"][at] = position_in_cell(text)
            except InputError as error:
                answers.errors.setdefault(at, InputError(f"{field}: {error}"))
    return given


def answer_block(table: Table, rows: Block, earth: Earth, method: str) -> Answers:
    """Rows that pose the same problem are solved together."""
    answers = Answers(None, None, None, {}, {}, {})
    if rows.width > len(table.headings):
        for at, cells in enumerate(rows.cells):
            try:
                table.check_width(cells)
            except InputError as error:
                answers.errors[at] = error
    given = _read(table, rows, answers)
    for at in np.flatnonzero(np.isnan(given["start_lat"] + given["start_lon"])).tolist():
        answers.errors.setdefault(at, InputError("the start is missing; fill in start_lat and start_lon"))
    pattern = sum(~np.isnan(given[field]) * (1 << bit) for bit, field in enumerate(rhumb.GIVENS))
    pattern = np.where(np.isin(np.arange(len(rows)), list(answers.errors)), -1, pattern)

    problems = np.zeros(len(rows), int)
    parts = []
    for code in np.unique(pattern[pattern >= 0]).tolist():
        chosen = np.flatnonzero(pattern == code)
        posed = {field: given[field][chosen] for bit, field in enumerate(rhumb.GIVENS) if code >> bit & 1}
        lat = given["start_lat"][chosen]
        lon = given["start_lon"][chosen]
        try:
            problems[chosen] = problem = rhumb.problem_of(posed)
        except InputError as error:
            answers.errors |= dict.fromkeys(chosen.tolist(), error)
            continue
        legs = rhumb.candidates(lat, lon, posed, earth, method)
        kept = rhumb.distinct(problem, legs)
        for number, (leg, keep) in enumerate(zip(legs, kept, strict=True), 1):
            parts.append(
                [chosen[keep], np.full(keep.sum(), number), *(value[keep] for value in leg.as_dict().values())]
            )
        for at in np.flatnonzero(~np.any(kept, axis=0)).tolist():
            question = {field: float(values[at]) for field, values in posed.items()}
            reason = rhumb.why_not(float(lat[at]), float(lon[at]), question, earth, method)
            answers.errors[int(chosen[at])] = NoAnswerError(reason)

    failed = np.array(list(answers.errors), int)
    parts.append([failed, 0 * failed, *(given.get(field, np.full(len(rows), np.nan))[failed] for field in FIELDS)])
    row, solution, *values = (np.concatenate(column) for column in zip(*parts, strict=True))
    order = np.argsort(row, kind="stable")
    answers.row = row[order]
    answers.solution = solution[order]
    answers.problem = problems[row[order]]
    answers.values = {field: column[order] for field, column in zip(FIELDS, values, strict=True)}
    answers.verbatim = {
        field: texts for field, texts in answers.verbatim.items() if np.array_equal(given[field], answers.values[field])
    }
    return answers
