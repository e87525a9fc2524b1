"""The meridian from which each row counts its longitude."""

import datetime
import math
import re
from collections.abc import Sequence

from navplot import notation
from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot._core.messages import located
from navplot.errors import InputError
from navplot.formats._logbooks.layout import Layout
from navplot.formats._logbooks.words import DITTO, words_of
from navplot.logbooks import Interpretation

_NAME = r"(?:the )?(?:meridian of )?(?:the )?((?:St\. )?[^\W\d][^.,;:()\d\n]*)"
_STATED = re.compile(
    rf"(?i)(?:\b(?:long\w*|lengte|l[aä]e?nge)\b[^,;:\n]{{0,25}}? (?:from|of|van|von|de|du|desde)"
    rf"|\bm[eé]ridi\w+(?: of| de| van| von|:)) {_NAME}"
)
_BESIDE = re.compile(rf"(?i)(?:\b(?:east|west)|[0-9' ][EW]\.?) (?:of|from) {_NAME}")
# "East of the Lizard" may be a remark. It names a meridian only where the longitude leaps by so many degrees.
_LEAP = 10
_GREENWICH_AGREED = 1884


class Meridians:
    """`given` holds the user's: a meridian for the whole log, `DATE=MERIDIAN` for a change, or `NAME=LONGITUDE`."""

    def __init__(self, given: Sequence[str]) -> None:
        self._whole: str | None = None
        self._changes: list[tuple[datetime.date, str]] = []
        self._defined: dict[str, float] = {}
        for text in given:
            with located(spelled("prime_meridian")):
                key, equals, name = (part.strip() for part in text.rpartition("="))
                lon = notation.parse_prime_meridian(name)
                if not equals:
                    self._whole = name
                elif key[:1].isdigit():
                    self._changes.append((notation.parse_time(key).date(), name))
                else:
                    self._defined[words_of(key)] = lon

    def _longitude(self, name: str) -> float | None:
        """A name may have more words after it."""
        parts = name.split()
        for text in (" ".join(parts[:count]) for count in range(len(parts), 0, -1)):
            if words_of(text) in self._defined:
                return self._defined[words_of(text)]
            try:
                return notation.parse_prime_meridian(text.strip('."“”'))
            except InputError:
                if re.search("[0-9]", text):
                    break
        return None

    def _in_headings(self, layout: Layout) -> str | None:
        headings = [found.heading for found in layout.all("lon")]
        named = (word for text in headings for word in re.findall(r"[^\W\d]{4,}", text))
        stated = (match[1].strip() for text in (*headings, layout.notes) for match in _STATED.finditer(text))
        return next((name for name in (*named, *stated) if self._longitude(name) is not None), None) or next(
            (match[1].strip() for text in headings for match in _BESIDE.finditer(text)), None
        )

    def of_rows(
        self,
        layout: Layout,
        dates: Sequence[datetime.date],
        lons: Sequence[float | None],
        foreign: bool,
        diagnostics: Diagnostics,
        told: list[Interpretation],
    ) -> list[float | None]:
        """Degrees east of Greenwich for each row, or None where the log's meridian is not known."""
        stated = self._whole or self._in_headings(layout)
        standing, passing, hinted, last = stated or "", "", "", None
        names, hinted_on = [], None
        for (_, cells), date, lon in zip(layout.rows, dates, lons, strict=True):
            written, text = layout.text("meridian", cells), " ; ".join(filter(None, cells))
            in_cell = _BESIDE.search(" ; ".join(found.text(cells) for found in layout.all("lon")))
            match = _STATED.search(text) or in_cell
            if match and (in_cell or self._longitude(match[1]) is not None):
                standing = match[1].strip()
            elif written and not DITTO.fullmatch(written) and not self._whole:
                standing = written
            elif hint := match or _BESIDE.search(text):
                hinted, hinted_on = hint[1].strip(), date
            if lon is not None:
                if last is not None and abs(math.remainder(lon - last, 360)) > _LEAP:
                    # A slip of the pen leaps too, so a passing meridian ends only where the log stops naming it.
                    passing = hinted * (hinted_on is not None and (date - hinted_on).days <= 1)
                hinted, last = "", lon
            changed = [name for since, name in sorted(self._changes) if since <= date]
            names.append(changed[-1] if changed else passing or standing)
        if any(lon is not None for lon in lons):
            record_use("prime_meridian")
        longitudes = {name: self._longitude(name) if name else 0.0 for name in set(names)}
        previous = None
        for (line, _), name, date, lon in zip(layout.rows, names, dates, lons, strict=True):
            if lon is None:
                continue
            if (east := longitudes[name]) is None:
                safe = re.sub(r"[^\w ]", "", name)
                diagnostics.count(
                    f"# longitude(s) is|are left out, since the meridian of {safe} is not known; give it like "
                    f'{spelled("prime_meridian")} "{safe}=83 10W"',
                    line,
                )
            if name != previous:
                where = "not known" if east is None else notation.format_longitude(east)
                meridian = (
                    f"{name.title()}, {where}"
                    if east != 0 and not name[0].isdigit()
                    else where
                    if east
                    else "Greenwich"
                )
                told.append(Interpretation("Meridian" + f" from {date}" * (previous is not None), meridian, not name))
                if not name and foreign and date.year < _GREENWICH_AGREED:
                    diagnostics.warn(
                        "this old log is not English, yet its longitudes are taken from Greenwich; give "
                        f"{spelled('prime_meridian')}"
                    )
            previous = name
        return [longitudes[name] for name in names]
