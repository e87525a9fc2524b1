"""A reader's account of what it did not use: one line for each reason, with a count and the first place."""

import re
from dataclasses import dataclass


@dataclass
class _Entry:
    count: int
    line: int
    detail: str
    quiet: bool


def _worded(reason: str, count: int) -> str:
    words = re.sub(r"\((e?s)\)", "" if count == 1 else r"\1", reason)
    return re.sub(r"(\w+)\|(\w+)", r"\1" if count == 1 else r"\2", words).replace("#", f"{count:,}")


class Tally:
    """A reason is written like `# void fix(es) was|were skipped`; a user's own text goes into the `detail`.

    A `quiet` one is normal for its format, as wind sentences are in a log. It is no warning, but `info` lists it.
    """

    def __init__(self) -> None:
        self._entries: dict[tuple[str, bool], _Entry] = {}

    def _enter(self, key: tuple[str, bool], entry: _Entry) -> None:
        known = self._entries.setdefault(key, _Entry(0, entry.line, entry.detail, entry.quiet))
        if 0 < entry.line < known.line:
            known.line, known.detail = entry.line, entry.detail
        known.count += entry.count

    def count(self, reason: str, line: int = 0, count: int = 1, *, detail: str = "", quiet: bool = False) -> None:
        if count:
            self._enter((reason, True), _Entry(int(count), int(line), detail, quiet))

    def say(self, message: str, *, quiet: bool = False) -> None:
        """What needs no count. It is given as it stands."""
        self._enter((message, False), _Entry(1, 0, "", quiet))

    def include(self, other: "Tally") -> None:
        for key, entry in other._entries.items():
            self._enter(key, entry)

    def messages(self, *, quiet: bool = False) -> list[str]:
        """The warnings, or else the quiet notes."""
        found = []
        for (reason, counted), entry in self._entries.items():
            if entry.quiet == quiet:
                cause, _, remedy = (_worded(reason, entry.count) if counted else reason).partition("; ")
                place = " ".join(filter(None, (f"at line {entry.line}" * bool(entry.line), entry.detail)))
                first = ", the first" if entry.count > 1 and place else "," * bool(place)
                found.append(f"{cause}{first} {place}".rstrip() + f"; {remedy}" * bool(remedy))
        return found
