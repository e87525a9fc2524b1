"""Finding the headings among a transcription's titles and notes, and what each column is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._io.blocks import Row
from navplot.formats._logbooks import words
from navplot.formats._logbooks.words import has, words_of

_HEADER_WITHIN = 60
_ANGLES = ("lat", "lon", "variation")
_LETTERS = {"lat": "NS", "lon": "EWO", "variation": "EWO"}


@dataclass
class Field:
    """One value of each row. An angle may take several columns: degrees, minutes, seconds and a letter."""

    role: str
    columns: list[int]
    heading: str
    kind: str = ""
    guessed: bool = False

    def text(self, cells: Sequence[str]) -> str:
        return " ".join(filter(None, (cells[at] for at in self.columns)))


@dataclass
class Layout:
    """`notes` are the titles and whatever else stands above the headings. `others` are columns to carry along."""

    notes: str
    rows: list[Row]
    headings: str = ""
    fields: list[Field] = field(default_factory=list)
    others: dict[int, str] = field(default_factory=dict)

    def all(self, *roles: str) -> list[Field]:
        return [found for found in self.fields if found.role in roles]

    def get(self, role: str) -> Field | None:
        return next(iter(self.all(role)), None)

    def text(self, role: str, cells: Sequence[str]) -> str:
        """Nothing, if the cell says that it has nothing."""
        text = found.text(cells) if (found := self.get(role)) else ""
        return "" if words.is_missing(text) else text


def _is_data(cells: Sequence[str]) -> bool:
    values = (
        re.match(r"(?i)[NSEW]? ?[-+]?[0-9]", cell) and not re.search(r"(?i)[a-z]{2} [a-z]{2}", cell) for cell in cells
    )
    return sum(map(bool, values)) >= 2


def _score(cells: Sequence[str]) -> int:
    return (
        0 if _is_data(cells) else len({words.role_of(words_of(cell)) for cell in cells if len(cell) < 60} - {None, ""})
    )


def suitability(rows: list[list[str]]) -> int:
    """A delimiter suits if it shows headings, and rows of values beneath them."""
    return max(map(_score, rows[:_HEADER_WITHIN]), default=0) * (len(rows) < 6 or any(map(_is_data, rows)))


def _mostly(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    return bool(cells) and sum(bool(test(cell)) for cell in cells) >= 0.7 * len(cells)


def _like(pattern: str) -> Callable[[str], object]:
    return re.compile(pattern, re.I).fullmatch


def _by_content(cells: Sequence[str], before: str | None) -> str | None:
    """For a column without a heading."""
    if _mostly(cells, _like(r"1[4-9][0-9]{2}|20[0-9]{2}")) and len(set(cells)) < 9 and before in (None, "month", "day"):
        return "year"
    if _mostly(cells, _like(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{4}.*|[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}.*")):
        return "date"
    if _mostly(cells, lambda cell: any(map(words.month_of, words_of(cell).split())) and len(cell) < 25):
        return "date" if _mostly(cells, _like(".*[0-9].*")) else "month"
    if before in (None, "year", "month", "date") and _mostly(cells, _like(r"(noon )?[0-3]?[0-9](st|nd|rd|th|d)?\.?")):
        return "month" if before == "year" and _mostly(cells, _like("0?[1-9]|1[0-2]")) else "day"
    angle = r"[0-9][^a-z]*[{0}]\.?"
    return next((axis for axis in ("lat", "lon") if _mostly(cells[:1], _like(angle.format(_LETTERS[axis])))), None)


def _continues(last: Field, role: str | None, heading: str, cells: Sequence[str], rows: Sequence[Row]) -> bool:
    """Whether a column holds more of the angle that began in the one before."""
    if last.role not in _ANGLES or role not in (None, last.role):
        return False
    if _mostly(
        cells, lambda cell: (words.hemisphere_of(words_of(cell)) or "?") in _LETTERS[last.role] and len(cell) < 7
    ):
        return not _mostly(cells, _like(".*[0-9].*"))
    if words.kind_of(heading) not in (None, last.kind) and last.kind:
        return False
    if words.part_of(heading) in ("minutes", "seconds"):
        return True
    unnamed = role or all(words.hemisphere_of(word) or words.kind_of(word) for word in heading.split())
    so_far = [text for _, row in rows if not words.is_missing(text := row[last.columns[-1]])]
    whole = _mostly(so_far, _like(r"-?[0-9]{1,3}(\.0)? ?[°']?"))
    minutes = _mostly(cells, _like(r"[0-5]?[0-9]([.,][0-9]+| ?[¼½¾])? ?['′]? ?[NSEW]?"))
    fresh = words.part_of(heading) == "degrees" or words.kind_of(heading) not in (None, last.kind)
    return bool(unnamed) and not fresh and len(last.columns) < 3 and ((whole and minutes) or not cells)


def _assign(layout: Layout, mains: Sequence[str], headings: Sequence[str], *, guess: bool) -> None:
    last: Field | None = None
    bearing = False
    for at, (main, heading) in enumerate(zip(mains, headings, strict=True)):
        cells = [row[at] for _, row in layout.rows if not words.is_missing(row[at])]
        said = words_of(heading)
        role = words.role_of(said)
        if (role != "" and role not in _ANGLES) or words.role_of(words_of(main)) == "ship":
            role = words.role_of(words_of(main)) or role
        if last and last.role in _ANGLES and words.kind_of(said) and role in ("time", "distance", "knots"):
            role = role if _mostly(cells, _like("[0-9.]+")) else None
        if last and (guess or heading != "-") and _continues(last, role, said, cells, layout.rows):
            last.columns.append(at)
            last.heading = f"{last.heading} {heading}".strip()
            continue
        if role is None and last and last.role in ("lat", "lon") and words.kind_of(said):
            role = last.role
        guessed = guess and not said and bool(role := _by_content(cells, last.role if last else None))
        # A distance that follows a bearing is that of the land, and not a run.
        role, bearing = None if role == "distance" and bearing else role, has("bearings?", said)
        kind = (words.kind_of(said) or "logged") if role in ("lat", "lon") else ""
        taken = any(known.kind == kind and role != "date" for known in layout.all(role or ""))
        last = Field(role, [at], heading, kind, guessed) if role and not taken and (cells or role in _ANGLES) else None
        if last:
            layout.fields.append(last)
        elif cells:
            layout.others[at] = heading if heading.strip("-") else f"column {at + 1}"
    layout.fields = [found for found in layout.fields if any(found.text(row) for _, row in layout.rows)]
    # Beside a position that was observed, a plain one is the account; and the other way about.
    for axis in ("lat", "lon"):
        kinds = {found.kind for found in layout.all(axis)}
        for found in layout.all(axis):
            if found.kind == "logged" and len(kinds) > 1:
                found.kind = (
                    "account" if "account" not in kinds else "observed" if "observed" not in kinds else "logged"
                )


def layout_of(rows: Sequence[Row], columns: str | None) -> Layout:
    """`columns` names them in order, in place of the file's headings."""
    width = max(len(cells) for _, cells in rows)
    rows = [(line, [" ".join(cell.split()) for cell in cells] + [""] * (width - len(cells))) for line, cells in rows]
    scores = [_score(cells) for _, cells in rows[:_HEADER_WITHIN]]
    main = max(range(len(scores)), key=lambda at: (scores[at], -at)) if max(scores) > 1 else None
    if main is not None and sum(_is_data(cells) for _, cells in rows[:main]) > 2:
        main = next((at for at, score in enumerate(scores) if score > 1), None)
    first = next((at for at in range(main or 0, len(rows)) if _is_data(rows[at][1])), len(rows))

    def is_heading(at: int) -> bool:
        cells = [cell for cell in rows[at][1] if cell]
        if main is None or at < main - 2 or re.match(r"#|.{60}", cells[0]):
            return at == main
        if at > main:  # Unless it is a line like "1773 February".
            return (
                not all(words.month_of(word) for word in words_of(" ".join(cells)).split())
                and len(cells) + (not rows[at][1][0]) > 1
            )
        return (
            at == main or (len(cells) > 1 and not cells[0].endswith(":")) or (not rows[at][1][0] and len(cells[0]) < 12)
        )

    heads = [rows[at][1] for at in range(first) if is_heading(at)]
    beneath = [rows[at] for at in range(first if main is None else main, first) if not is_heading(at)]
    notes = [rows[at][1] for at in range(first) if not is_heading(at)]
    body = [row for row in rows[first:] if row[1] not in heads and not (_score(row[1]) > 2 and heads)]
    layout = Layout("\n".join(" ".join(filter(None, cells)) for cells in notes), body)
    headings = [" ".join(dict.fromkeys(filter(None, cells))) for cells in zip(*heads, strict=True)] or [""] * width
    mains, layout.headings = rows[main][1] if main is not None else headings, " ".join(headings)
    if columns:
        record_use("columns")
        mains = headings = [*(name.strip() or "-" for name in columns.split(",")), *["-"] * width][:width]
        if columns.count(",") >= width:
            raise InputError(f"{spelled('columns')} names {columns.count(',') + 1} columns, but the table has {width}")
    if not body:
        raise InputError("the table has no rows of figures")
    _assign(layout, mains, headings, guess=not columns)
    layout.rows = beneath + body
    if not layout.all("lat", "lon") and not (layout.all("course") and layout.all("distance", "knots")):
        seen = f"its headings are {quote(', '.join(filter(None, headings)))}" if any(headings) else "it has no headings"
        raise InputError(
            f"no column holds a position or a run: {seen}; "
            f"name them with {spelled('columns')}, like date,lat,lon,course,distance"
        )
    return layout
