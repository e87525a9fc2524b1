"""Telling a caller how much of a long file has been read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float], None] | None
_listener: ContextVar[Listener] = ContextVar("progress", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    """Send what `report` is told, within this block and this thread, to a listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(share: float) -> None:
    """Tell any listener what share of the file has been read."""
    listener = _listener.get()
    if listener:
        listener(share)
