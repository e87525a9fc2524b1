"""Keeping account of what a caller gave, so that whatever had no effect is named in a warning.

The code that knows says `no_effect` of an argument. Inside an `account`, as every command is, that is only
noted, and `heed` anywhere else overrules it. So an option that is needed in a few deep places can be doubted
once, at the top, and is reported unless one of those places takes it up.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from navplot._core.messages import warn


def _key(name: str) -> str:
    """One key for an option and the library's argument of that name: --drift and drift_kn."""
    return re.sub(r"^-+|_(kn|nm)$", "", name).replace("-", "_")


class Ledger:
    def __init__(self) -> None:
        self.doubted: dict[str, str] = {}
        self.heeded: set[str] = set()
        self.stated: dict[str, dict[str, None]] = {}

    def why_unused(self, name: str) -> str | None:
        heeded = {_key(other) for names in self.heeded for other in names.split()}
        return None if _key(name) in heeded else self.doubted.get(_key(name))


_open: ContextVar[Ledger | None] = ContextVar("ledger", default=None)


@contextmanager
def account() -> Iterator[Ledger]:
    """Gathers what is said inside it, for the caller to report."""
    token = _open.set(ledger := Ledger())
    try:
        yield ledger
    finally:
        _open.reset(token)


def no_effect(names: str, why: str) -> None:
    """Say why these arguments, parted by spaces, change nothing. The last reason counts."""
    for name in names.split():
        if ledger := _open.get():
            ledger.doubted[_key(name)] = why
        else:
            warn(f"{name} has no effect: {why}")


def heed(names: str, *, when: object = True) -> None:
    """Say that these arguments, if they were given, decide something."""
    if when and (ledger := _open.get()):
        ledger.heeded.add(names)


def state(key: str, value: str) -> None:
    """Note a choice that was made deep down, such as a model, for the command to print beside its result."""
    if ledger := _open.get():
        ledger.stated.setdefault(key, {})[value] = None


def stated() -> dict[str, str]:
    """The choices noted so far."""
    ledger = _open.get()
    return {key: ", ".join(values) for key, values in ledger.stated.items()} if ledger else {}
