"""The meridian from which each row counts its longitude."""

import datetime
import math
import re
from collections.abc import Sequence

from navplot import notation
from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import located
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import Findings
from navplot.formats._logbooks.layout import Layout, LogRow

_NAME = r"(?:the )?(?:meridian of )?(?:the )?((?:St\. )?[^\W\d][^.,;:()\d\n]*)"
# "Longitude from Paris" or "Meridian of Cádiz"; a bare "from Paris"; and "12 W of Paris".
_STATED = re.compile(
    rf"(?i)(?:\b(?:long\w*|lengte|l[aä]e?nge)\b[^,;:\n]{{0,25}}? (?:from|of|van|von|de|du|desde)"
    rf"|\bm[eé]ridi\w+(?: of| de| van| von|:)) {_NAME}"
)
_FROM = re.compile(rf"(?i)\b(?:from|desde) {_NAME}")
_BESIDE = re.compile(rf"(?i)(?:\b(?:east|west)|[0-9' ][EW]\.?) (?:of|from) {_NAME}")
# "East of the Lizard" may be a remark. It names a meridian only where the longitude leaps by so many degrees.
_LEAP = 10
_GREENWICH_AGREED = 1884


class Meridians:
    """The meridians that navplot knows, and those that a user gives.

    Each of those is one for the `whole` log, `DATE=MERIDIAN` for one of the `changes`, or `NAME=LONGITUDE`.
    `overruled` are those after which another is given for the same purpose.
    """

    def __init__(self, given: Sequence[str]) -> None:
        self.whole = ""
        self.overruled: list[str] = []
        changes: dict[datetime.date, str] = {}
        text_by_purpose: dict[datetime.date | str, str] = {}
        self._defined: dict[str, float] = {}
        for text in given:
            with located(spelled("prime_meridian")):
                key, equals, name = (part.strip() for part in text.rpartition("="))
                lon = notation.parse_prime_meridian(name)
                purpose = notation.parse_time(key).date() if key[:1].isdigit() else words.words_of(key)
            if isinstance(purpose, datetime.date):
                changes[purpose] = name
            elif equals:
                self._defined[purpose] = lon
            else:
                self.whole = name
            if purpose in text_by_purpose:
                self.overruled.append(text_by_purpose[purpose])
            text_by_purpose[purpose] = text
        self.changes = sorted(changes.items())

    def longitude(self, name: str) -> float | None:
        """Return a meridian's degrees east of Greenwich, or None if it is not known. More words may follow its name."""
        parts = name.split()
        for count in range(len(parts), 0, -1):
            text = " ".join(parts[:count])
            if words.words_of(text) in self._defined:
                return self._defined[words.words_of(text)]
            try:
                return notation.parse_prime_meridian(text.strip('."“”'))
            except InputError:
                if re.search("[0-9]", text):  # A part of a faulty longitude would be another.
                    return None
        return None


def _named_over_longitudes(text: str, meridians: Meridians) -> str:
    """Return the meridian that a heading or a note over the longitudes names, even if it is not known; or nothing."""
    candidates = [*re.findall(r"[^\W\d]{4,}", text), *(match[1].strip() for match in _STATED.finditer(text))]
    known = next((name for name in candidates if meridians.longitude(name) is not None), "")
    match = _BESIDE.search(text) or _FROM.search(text)
    # "From lunar observations" is how a longitude was found.
    if known or not match or words.kind_of(words.words_of(match[1])):
        return known
    return match[1].strip()


def _named_at_the_top(layout: Layout, meridians: Meridians) -> str:
    """Return the meridian that the headings or the titles name, or nothing."""
    in_headings = [_named_over_longitudes(field.heading, meridians) for field in layout.all("lon")]
    in_titles = [match[1].strip() for match in _STATED.finditer(layout.notes)]
    known = (name for name in (*in_headings, *in_titles) if name and meridians.longitude(name) is not None)
    return next(known, "") or next(filter(None, in_headings), "")


class _Follower:
    """Is shown the rows in turn, and follows the name of their meridian. No name is Greenwich, for want of any."""

    def __init__(self, layout: Layout, meridians: Meridians) -> None:
        self._layout = layout
        self._meridians = meridians
        # The meridian that holds until the log states another, and one that only some remarks name.
        self._standing = meridians.whole or _named_at_the_top(layout, meridians)
        self._passing = ""
        # The last remark like "East of Camp Bay" since there was a longitude, with its date.
        self._hint: tuple[str, datetime.date] | None = None
        self._last_lon: float | None = None

    def _stated_in(self, cells: list[str]) -> str:
        """Return the meridian that a row states in a sentence, beside a longitude or in its own column; or nothing."""
        in_words = _STATED.search(" ; ".join(filter(None, cells)))
        beside = _BESIDE.search(" ; ".join(field.text(cells) for field in self._layout.all("lon")))
        if beside or (in_words and self._meridians.longitude(in_words[1]) is not None):
            match = in_words or beside
            return match[1].strip() if match else ""
        in_column = self._layout.text("meridian", cells)
        if words.is_ditto(in_column) or self._meridians.whole:
            return ""
        return in_column

    def _hear(self, row: LogRow, date: datetime.date) -> None:
        """Take what a row, or a note above it, states or hints of the meridian."""
        over_longitudes = " ; ".join(field.text(row.above) for field in self._layout.all("lon"))
        stated = (
            self._stated_in(row.cells)
            or _named_over_longitudes(over_longitudes, self._meridians)
            or self._stated_in(row.above)
        )
        if stated:
            self._standing = stated
            return
        text = " ; ".join(filter(None, (*row.cells, *row.above)))
        hint = _STATED.search(text) or _BESIDE.search(text)
        if hint:
            self._hint = hint[1].strip(), date

    def name_for(self, row: LogRow, date: datetime.date, lon: float | None) -> str:
        """Return the name of a row's meridian. `lon` is its longitude as it is written."""
        self._hear(row, date)
        if lon is not None:
            if self._last_lon is not None and abs(math.remainder(lon - self._last_lon, 360)) > _LEAP:
                # A slip of the pen leaps too, so a passing meridian ends only where the log stops naming it.
                self._passing = self._hint[0] if self._hint and (date - self._hint[1]).days <= 1 else ""
            self._hint = None
            self._last_lon = lon
        changed = [name for since, name in self._meridians.changes if since <= date]
        if changed:
            return changed[-1]
        return self._passing or self._standing


def _described(name: str, east: float | None) -> str:
    """Return a meridian as it is shown, like "Paris, 002°20.2′E"."""
    if east == 0:
        return "Greenwich"
    where = "not known" if east is None else notation.format_longitude(east)
    if name[0].isdigit():
        return where
    return f"{name if name[0].isupper() and not name.isupper() else name.title()}, {where}"


def _count_left_out(name: str, line: int, findings: Findings) -> None:
    safe = re.sub(r"[^\w ]", "", name)  # It becomes a part of the template.
    findings.diagnostics.count(
        f"# longitude(s) is|are left out, since the meridian of {safe} is not known; give it like "
        f'{spelled("prime_meridian")} "{safe}=83 10W"',
        line,
    )


def meridians_of(
    layout: Layout,
    dates: Sequence[datetime.date],
    lons: Sequence[float | None],
    given: Sequence[str],
    findings: Findings,
    *,
    is_foreign: bool,
) -> list[float | None]:
    """Return each row's meridian in degrees east of Greenwich, or None where it is not known.

    `lons` are the rows' longitudes as they are written, and `given` is what the user says of meridians.
    """
    meridians = Meridians(given)
    follower = _Follower(layout, meridians)
    names = [follower.name_for(row, date, lon) for row, date, lon in zip(layout.rows, dates, lons, strict=True)]
    east = {name: meridians.longitude(name) if name else 0.0 for name in set(names)}
    previous = None
    for row, name, date, lon in zip(layout.rows, names, dates, lons, strict=True):
        if lon is None:
            continue
        record_use("prime_meridian")
        if east[name] is None:
            _count_left_out(name, row.line, findings)
        if name == previous:
            continue
        subject = "Meridian" if previous is None else f"Meridian from {date}"
        findings.tell(subject, _described(name, east[name]), assumed=not name)
        if not name and is_foreign and date.year < _GREENWICH_AGREED:
            findings.diagnostics.warn(
                "this old log is not English, yet its longitudes are taken from Greenwich; "
                f"give {spelled('prime_meridian')}"
            )
        previous = name
    return [east[name] for name in names]
