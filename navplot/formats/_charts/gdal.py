"""Asking GDAL, through pyogrio, for the rows of a file."""

import tempfile
import threading
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Bools
from navplot.errors import InputError

# GDAL's complaints come as Python's warnings, whose filters all threads share.
_LOCK = threading.RLock()


class Row(NamedTuple):
    """A `shape`, which is None if it could not be made, and those `values` that are not empty."""

    shape: shapely.Geometry | None
    values: dict[str, Any]


def _pyogrio() -> ModuleType:
    try:
        import pyogrio.raw
    except ImportError:
        raise InputError('charts need a library that is not installed; run: pip install "navplot[charts]"') from None
    return pyogrio


def _is_given(column: np.ndarray) -> Bools:
    """Return which cells of a column hold anything."""
    if column.dtype == object:
        return column.astype(bool)
    return ~np.isnan(column)


class Dataset:
    """The file at a `path`, which GDAL opens with these `options`. It keeps GDAL's `complaints` from the user."""

    def __init__(self, path: Path, damaged: str, options: Mapping[str, str]) -> None:
        self._path = path
        self._damaged = damaged
        self._options = options
        self.complaints: list[str] = []

    @contextmanager
    def _asking(self) -> Iterator[ModuleType]:
        with _LOCK, warnings.catch_warnings(record=True) as caught:
            pyogrio = _pyogrio()
            warnings.simplefilter("always")
            try:
                yield pyogrio
            except Exception:  # pyogrio passes on errors of many classes, some of them private.
                raise InputError(self._damaged) from None
        self.complaints += [str(warning.message) for warning in caught if warning.category is RuntimeWarning]

    def layers(self) -> list[str]:
        """Return the names of its layers."""
        with self._asking() as pyogrio:
            return [name for name, _ in pyogrio.list_layers(self._path)]

    def rows(
        self, *, sql: str | None = None, layer: str | None = None, columns: Sequence[str] | None = None
    ) -> list[Row]:
        """Return the rows of a query or of a layer, with all their columns or only some."""
        with self._asking() as pyogrio:
            meta, _, blobs, table = pyogrio.raw.read(self._path, sql=sql, layer=layer, columns=columns, **self._options)
        count = len(table[0])
        shapes = [None] * count if blobs is None else shapely.from_wkb(blobs, on_invalid="fix")
        values: list[dict[str, Any]] = [{} for _ in range(count)]
        for name, column in zip(meta["fields"], table, strict=True):
            given = np.flatnonzero(_is_given(column))
            for row, value in zip(given.tolist(), column[given].tolist(), strict=True):
                values[row][name] = value
        return list(map(Row, shapes, values))


@contextmanager
def dataset_of(files: Mapping[str, bytes], damaged: str, **options: str) -> Iterator[Dataset]:
    """Yield the first of some files as a dataset, with the others beside it. `damaged` is the error if GDAL fails.

    GDAL is given copies under names of our own, since it would take some names for archives or addresses.
    """
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        yield Dataset(Path(folder, next(iter(files))), damaged, options)
