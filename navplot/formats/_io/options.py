"""What a user can say about a file that does not say it itself."""

import codecs
from dataclasses import dataclass
from datetime import tzinfo

from navplot._core.messages import choose, quote
from navplot.errors import InputError
from navplot.notation import is_local, language_named, parse_timezone


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """`encoding` names a code page, `date_order` is "dmy" or "mdy", and `decimal` is "." or ",".

    `columns` names a table's columns in order ("name,lon,lat"). `timezone` is that of a table's times and a logger's
    stamps which carry none, or "local" for each waypoint's own.
    `angles` is "degrees" or "minutes": whether a table's 20.57 is decimal, or 20°57′.
    With `raw`, a track is kept as it was recorded, spikes and all. `language` is that of the points of the compass.
    """

    encoding: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    columns: str | None = None
    timezone: str | tzinfo | None = None
    angles: str | None = None
    raw: bool = False
    language: str | None = None

    def __post_init__(self) -> None:
        if self.encoding:
            try:
                codecs.getincrementaldecoder(self.encoding)
                "a".encode(self.encoding)
            except (LookupError, ValueError):
                raise InputError(f"{quote(self.encoding)} is not a known encoding; name one like cp1250") from None
        if self.date_order:
            object.__setattr__(self, "date_order", choose(self.date_order, ("dmy", "mdy"), "date order"))
        if self.decimal:
            mark = choose(self.decimal, (".", ",", "point", "comma"), "decimal mark")
            object.__setattr__(self, "decimal", "," if mark in (",", "comma") else ".")
        if self.angles:
            object.__setattr__(self, "angles", choose(self.angles, ("degrees", "minutes"), "reading of angles"))
        if self.language:
            object.__setattr__(self, "language", language_named(self.language))
        if not is_local(self.timezone):
            parse_timezone(self.timezone)
