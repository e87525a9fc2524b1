"""What a user says of how a log was kept, and what the reader takes the rest to be."""

import datetime
from dataclasses import dataclass, field

from navplot._core.diagnostics import Diagnostics
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.logbooks import Interpretation


class NeedsOptionError(InputError):
    """The file cannot tell something, and so no row of it can be read."""


@dataclass(frozen=True, kw_only=True)
class Stated:
    """The arguments of `read_logbooks`, checked. None is not stated, and a `variation` of NaN is the model's."""

    options: ReadOptions
    prime_meridians: tuple[str, ...]
    unit: str | None
    day: str | None
    calendar: str | None
    date: datetime.date | int | None
    courses: str | None
    variation: float | None
    fathoms: int | None


@dataclass
class Findings:
    """What the steps of reading one ship's log have to say: warnings, and how they interpreted it."""

    diagnostics: Diagnostics
    interpretation: list[Interpretation] = field(default_factory=list)

    def tell(self, subject: str, reading: str, *, assumed: bool = False) -> None:
        """Note how one thing was read, and whether that had to be `assumed`."""
        self.interpretation.append(Interpretation(subject, reading, assumed))
