"""The course, distance, variation and leeway of each row. `run_conventions.py` settles what the log leaves unsaid."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from navplot import notation
from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.angle_cells import sign_of, written_in
from navplot.formats._logbooks.conventions import NeedsOptionError
from navplot.formats._logbooks.layout import Layout, LogRow
from navplot.formats._logbooks.points import plain_point

_Value = TypeVar("_Value")
# In a column of courses or speeds these say that the ship lay still, and are no fault.
_STILL = r"calms?|becalmed|lying|lay|laying|hove|anchor\w*|moored|stil\w*|calme"
POINTS = "points?|pts?"


class WrittenRun(NamedTuple):
    """A run as a row has it. Its `distance` is in the log's unit, unless that `is_nm`. `leeway` is to starboard."""

    course: float | None
    distance: float
    is_nm: bool
    variation: float | None
    leeway: float


@dataclass
class Habits:
    """What the cells of a log have shown of how it was kept."""

    fathoms: int
    leeway_is_in_points: bool
    # The norths that its courses name, like "true".
    norths: set[str] = field(default_factory=set)
    # Whether any variation has had a letter or a sign.
    variation_has_a_side: bool = False


def _fathoms_to_the_knot(layout: Layout) -> int:
    """Return 8, as was usual, unless the board counts higher."""
    return 10 if {"8", "9"} & set(layout.texts("fathoms")) else 8


def _leeway_is_in_points(layout: Layout) -> bool:
    """Return whether leeway is in points: as its heading says, or if courses are and it never exceeds six."""
    if layout.heading_has("leeway", POINTS):
        return True
    has_courses_in_degrees = any(text[:1].isdigit() for text in layout.texts("course"))
    is_ever_large = any(re.match(r"[0-9]{2}|[7-9]", text) for text in layout.texts("leeway"))
    return not (has_courses_in_degrees or is_ever_large or layout.heading_has("leeway", r"deg\w*"))


class RunReader:
    """Is shown the rows in turn, since a course, a wind or a variation may stand until another is written."""

    def __init__(self, layout: Layout, language: str, fathoms: int | None, diagnostics: Diagnostics) -> None:
        self._layout = layout
        self._language = language
        self._diagnostics = diagnostics
        self.habits = Habits(fathoms or _fathoms_to_the_knot(layout), _leeway_is_in_points(layout))
        # The last text of each role, and the last side of the variation.
        self._standing: dict[str, str] = {}
        variation = layout.get("variation")
        self._side = words.hemisphere_in(variation.heading, "variation") if variation else ""
        # The row that is being read, and its cells that could not be, by their roles.
        self._row = LogRow(0, [])
        self.unread: dict[str, str] = {}

    def _note_unread(self, role: str, text: str) -> None:
        self.unread[role] = text
        if role != "wind" and not words.has(_STILL, words.words_of(text)):
            template = f"# cell(s) of {role} cannot be read, and is|are kept as a remark"
            self._diagnostics.count(template, self._row.line, detail=quote(text))

    def _read(self, role: str, parse: Callable[[str], _Value], *, stands: bool = False) -> _Value | None:
        """Return a role's value in this row, or None. If it `stands`, an empty cell has the last one's."""
        own = self._layout.text(role, self._row.cells)
        text = own
        if words.is_ditto(own) or (stands and not own):
            text = self._standing.get(role, "")
        try:
            value = parse(text) if text else None
        except NeedsOptionError:
            raise
        except InputError:
            if own:
                self._note_unread(role, own)
            if role != "variation":  # Words end a course, but the variation is still what it was.
                self._standing[role] = text
            return None
        self._standing[role] = text
        return value

    def _course(self, text: str) -> float:
        course, north = notation.parse_heading(plain_point(text), language=self._language)
        if north:
            self.habits.norths.add(north)
        return course

    def _wind(self, text: str) -> float:
        direction, _ = notation.parse_heading(plain_point(text), language=self._language)
        return direction

    def _distance(self, text: str) -> tuple[float, bool]:
        """Return a distance, and whether it is in NM because it has a unit of its own. "Miles" may be any."""
        if re.fullmatch(r"(?i)[^a-z]*(m|mls?|miles?)?\.?", text):
            return abs(notation.parse_number(re.sub(r"(?i) ?[a-z].*", "", text) or text)), False
        return notation.parse_distance(text), True

    def _variation(self, text: str) -> float:
        """Return a variation in degrees east, from degrees or points. A side stands until another is written."""
        in_points = re.search(r"(?i)p(oin)?ts?\b", text) or self._layout.heading_has("variation", POINTS)
        angle = written_in(re.sub(r"(?i)p(oin)?ts?\b\.?|erly\b|ly\b", "", text), "variation")
        size = angle.size() * (notation.POINT if in_points else 1)
        if not size <= 180:
            raise InputError("it is no variation")
        self._side = angle.letter or self._side
        self.habits.variation_has_a_side |= bool(self._side) or angle.negative
        if angle.negative:
            return -size
        return size * sign_of(self._side, self._language)

    def _leeway(self, text: str) -> tuple[float, bool]:
        """Return a leeway in degrees, and whether it has a side; if not, it is only a size."""
        if self.habits.leeway_is_in_points:
            text = re.sub(r"^([0-9.,/ ¼½¾]*[0-9¼½¾])(?= ?[SP]?$)", r"\1 points ", text)
        return notation.sided_leeway(text.strip())

    def _leeway_to_starboard(
        self, leeway: tuple[float, bool] | None, course: float | None, wind: float | None
    ) -> float:
        """Return a leeway with its sign. One without a side is away from the wind."""
        size, has_a_side = leeway or (0.0, True)
        if has_a_side or not size or course is None:
            return size
        from_port = 0.0 if wind is None else round(math.sin(math.radians(course - wind)), 6)
        if not from_port:
            self._diagnostics.count("# leeway(s) is|are not allowed for, since no wind tells the side", self._row.line)
            return 0.0
        return size if from_port > 0 else -size

    def _distance_on_the_board(self, hours: float) -> tuple[float, bool] | None:
        """Return the miles that this row's knots and their parts make in so many hours, or None if it has none."""
        shares = {"knots": 1, "halves": 0.5, "fathoms": 1 / self.habits.fathoms}
        counts = {role: self._read(role, notation.parse_number) for role in shares}
        if all(count is None for count in counts.values()):
            return None
        return abs(hours * sum((count or 0) * shares[role] for role, count in counts.items())), True

    def run_of(self, row: LogRow, hours: float) -> WrittenRun | None:
        """Return a row's run, or None. So many `hours` have passed since the row before."""
        self._row = row
        self.unread = {}
        layout = self._layout
        is_a_board = layout.is_a_board
        course = self._read("course", self._course, stands=is_a_board)
        wind = self._read("wind", self._wind, stands=is_a_board)
        variation = self._read("variation", self._variation, stands=True)
        # On a board, leeway stands as long as its course does.
        leeway = self._read("leeway", self._leeway, stands=is_a_board and not layout.text("course", row.cells))
        distance = self._distance_on_the_board(hours) if is_a_board else self._read("distance", self._distance)

        if distance is None:
            if course is not None and not is_a_board:
                self._diagnostics.count("# course(s) has|have no distance, and is|are not worked", row.line)
            return None
        size, is_nm = distance
        if size and course is None and layout.get("course"):
            self._diagnostics.count("# distance(s) has|have no course, and is|are not worked", row.line)
        return WrittenRun(course, size, is_nm, variation, self._leeway_to_starboard(leeway, course, wind))
