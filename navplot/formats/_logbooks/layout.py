"""A transcription's table: its rows, and which of its columns hold what."""

from dataclasses import dataclass, field

from navplot.formats._logbooks import words

ANGLE_ROLES = ("lat", "lon", "variation")
DATE_ROLES = ("year", "month", "date", "day")


@dataclass(frozen=True)
class LogRow:
    """The `cells` on a `line`. `above` has, for each column, the words on any rows of notes just above it."""

    line: int
    cells: list[str]
    above: list[str] = field(default_factory=list)


@dataclass
class Field:
    """One value of each row, with a `role` like "lat". An angle may take `columns` for degrees, minutes and a letter.

    `kind` is how a position was found. A field is `guessed` if no heading named it.
    """

    role: str
    columns: list[int]
    heading: str
    kind: str = ""
    guessed: bool = False

    def text(self, cells: list[str]) -> str:
        """Return the field's cells in a row as one text. A row of no cells gives nothing."""
        if not cells:
            return ""
        return " ".join(filter(None, (cells[column] for column in self.columns)))


@dataclass
class Layout:
    """The `rows` of a log and their `fields`. `others` names the columns that are kept as remarks, by their indices.

    `notes` are the titles and whatever else stands round the headings, and `headings` is the text of all those.
    """

    notes: str
    headings: str
    rows: list[LogRow]
    fields: list[Field]
    others: dict[int, str]

    def all(self, *roles: str) -> list[Field]:
        """Return the fields that have one of these roles."""
        return [field for field in self.fields if field.role in roles]

    def get(self, role: str) -> Field | None:
        """Return the first field of a role, or None."""
        return next(iter(self.all(role)), None)

    def text(self, role: str, cells: list[str]) -> str:
        """Return a role's text in a row; or nothing, if there is no such field or the cell says that it is empty."""
        field = self.get(role)
        if field is None or words.is_missing(field.text(cells)):
            return ""
        return field.text(cells)

    def texts(self, role: str) -> list[str]:
        """Return a role's `text` in every row."""
        return [self.text(role, row.cells) for row in self.rows]

    def heading_has(self, role: str, pattern: str) -> bool:
        """Return whether a role's heading has words that match a pattern."""
        field = self.get(role)
        return field is not None and words.has(pattern, words.words_of(field.heading))

    def has_a_position(self, cells: list[str]) -> bool:
        """Return whether a row has figures for a latitude or a longitude."""
        return any(field.text(cells)[:1].isdigit() for field in self.all("lat", "lon"))

    @property
    def is_dated(self) -> bool:
        """Return whether a column gives the day."""
        return bool(self.all("date", "day"))

    @property
    def is_a_board(self) -> bool:
        """Return whether this is a log board, which has the speed for each hour and no distances."""
        return bool(self.get("knots") and self.get("time") and not self.get("distance"))
