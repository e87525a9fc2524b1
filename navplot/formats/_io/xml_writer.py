"""Indented XML, written as a stream."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Promised to stay: files that were written with it must open in every later release.
NAVPLOT = "urn:navplot:1"


def storable(text: str) -> str:
    """XML has no way to hold most control characters."""
    return _FORBIDDEN.sub("\ufffd", text)


def decimal(value: float) -> str:
    """The shortest text that reads back. xsd:decimal has no exponent, and a validator need take only 18 digits."""
    return repr(float(value)) if abs(value) >= 0.1 else np.format_float_positional(value, precision=17, trim="0")


def west_of_180(lon: float) -> float:
    """The schemas of GPX and RTZ allow −180 but not 180."""
    return -180.0 if lon == 180 else lon


class XmlWriter:
    def __init__(self, file: Any, namespaces: dict[str | None, str]) -> None:
        self._file, self._namespaces, self._depth = file, namespaces, 0

    def _open(self, tag: str, attributes: dict[str, str]) -> Any:
        prefix, _, name = tag.rpartition(":")
        if self._depth:
            self._file.write("\n" + "  " * self._depth)
        values = {key: storable(value) for key, value in attributes.items() if value is not None}
        qualified = f"{{{self._namespaces[prefix or None]}}}{name}"
        return self._file.element(qualified, values, nsmap=None if self._depth else self._namespaces)

    @contextmanager
    def element(self, tag: str, /, **attributes: Any) -> Iterator[None]:
        with self._open(tag, attributes):
            self._depth += 1
            yield
            self._depth -= 1
            self._file.write("\n" + "  " * self._depth)

    def leaf(self, tag: str, text: str | None = None, /, **attributes: Any) -> None:
        """An element without children. One whose text is the empty string is left out."""
        if text != "":
            with self._open(tag, attributes):
                self._file.write(storable(text or ""))


@contextmanager
def document(stream: IO[bytes], namespace: str, **others: str) -> Iterator[XmlWriter]:
    from lxml import etree

    with etree.xmlfile(stream, encoding="UTF-8") as file:
        file.write_declaration()
        yield XmlWriter(file, {None: namespace} | others)
    stream.write(b"\n")
