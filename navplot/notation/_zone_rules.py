"""A named zone's rules, from the system or from the package tzdata, whichever is newer.

Python takes the system's if it has any, and those may be years old.
"""

import re
from datetime import datetime, timedelta
from functools import cache
from importlib import resources
from pathlib import Path
from zoneinfo import TZPATH, ZoneInfo

import tzdata

# Rules are compared at every week from this day to thirty years on, which covers what a new edition may change.
_FIRST_COMPARED = datetime(2010, 1, 1)
_WEEKS_COMPARED = 30 * 52


class _PackagedZone(ZoneInfo):
    """A zone from tzdata. Unlike one that is simply read from a file, it can be copied and pickled."""

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return newest_rules, (self.key,)


def _systems_edition() -> str:
    """Return the edition of the system's rules, like "2025b"; or nothing, if it does not say."""
    for folder in TZPATH:
        for name in ("tzdata.zi", "+VERSION"):
            if Path(folder, name).is_file():
                with Path(folder, name).open("rb") as file:
                    edition = re.search(rb"[0-9]{4}[a-z]", file.readline())
                return edition[0].decode() if edition else ""
    return ""


def _keep_the_same_time(one: ZoneInfo, other: ZoneInfo) -> bool:
    days = (_FIRST_COMPARED + timedelta(weeks=week) for week in range(_WEEKS_COMPARED))
    return all(one.utcoffset(day) == other.utcoffset(day) for day in days)


@cache
def newest_rules(name: str) -> ZoneInfo:
    """Return the zone of an IANA name. It raises what `ZoneInfo` does for a name that is not known."""
    usual = ZoneInfo(name)
    file = resources.files(tzdata).joinpath("zoneinfo", *name.split("/"))
    if _systems_edition() >= tzdata.IANA_VERSION or not file.is_file():
        return usual
    with file.open("rb") as stream:
        packaged = _PackagedZone.from_file(stream, key=name)
    return usual if _keep_the_same_time(usual, packaged) else packaged
