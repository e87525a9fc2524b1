"""pandas and xarray, which navplot never needs and never imports first: their labels in, and their frames out."""

import dataclasses
import functools
import sys
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple, ParamSpec, TypeAlias, TypeVar

import numpy as np

from navplot._core.diagnostics import warn
from navplot._core.exceptions import InputError

# An object of pandas or xarray. Their types cannot be named without importing them.
Frame: TypeAlias = Any
# A table by its columns' names. A column is an array or a list, or one value that holds for every row.
TableColumns: TypeAlias = dict[str, Any]
# A function's arguments, by their place or their name.
_ArgumentValues: TypeAlias = dict[int | str, Any]
_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


class Labels(NamedTuple):
    """What labelled the arguments of a call, whose `shape` they had: a pandas `index`, or xarray's dimensions."""

    shape: tuple[int, ...]
    index: Frame = None
    dims: tuple[str, ...] = ()
    coords: Frame = None


def optional(library: str) -> ModuleType:
    """Return a library that navplot does not install, or raise an error that says how to get it."""
    try:
        return import_module(library)
    except ImportError:
        raise InputError(f"this needs {library}, which is not installed; pip install {library}") from None


def columns_from(rows: Iterable[Mapping[str, object]]) -> TableColumns:
    """Return rows, which all have the same keys, as a list for each key."""
    listed = list(rows)
    if not listed:
        return {}
    return {name: [row[name] for row in listed] for name in listed[0]}


class Tabular:
    """A result that is a table. Unless it has a `_table` of its own, its columns are its fields."""

    def _table(self) -> TableColumns:
        table = {}
        for field in dataclasses.fields(self):  # type: ignore[arg-type]
            value = getattr(self, field.name)
            if field.name != "earth" and not isinstance(value, tuple):
                table[field.name] = np.asarray(value)
        return table

    def _labelled_table(self) -> tuple[TableColumns, Labels | None]:
        """Return the table with its arrays in one shape, and the arguments' labels if they have that shape too."""
        table = self._table()
        if not all(isinstance(column, np.ndarray | float) for column in table.values()):
            return table, None
        arrays = np.broadcast_arrays(*table.values())
        labels = vars(self).get("_labels")
        if labels and labels.shape != arrays[0].shape:
            labels = None
        return dict(zip(table, arrays, strict=True)), labels

    def to_frame(self) -> Frame:
        """Return a pandas DataFrame, with the index of the Series or the coordinates of the DataArrays given."""
        pandas = optional("pandas")
        table, labels = self._labelled_table()
        if labels and labels.dims:
            return self.to_xarray().to_dataframe()
        columns = dict(table)
        for name, column in table.items():
            if isinstance(column, np.ndarray):
                columns[name] = column.ravel()
        frame = pandas.DataFrame(columns, index=labels.index if labels else None)
        for name in frame.select_dtypes("datetime"):
            frame[name] = frame[name].dt.tz_localize("UTC")
        earth = getattr(self, "earth", None)
        if earth:
            frame.attrs = {"earth": str(earth)}
        return frame

    def to_xarray(self) -> Frame:
        """Return an xarray Dataset, with the dimensions of the DataArrays that were given."""
        xarray = optional("xarray")
        table, labels = self._labelled_table()
        if not (labels and labels.dims):
            return self.to_frame().to_xarray()
        dataset = xarray.Dataset({name: (labels.dims, column) for name, column in table.items()})
        return dataset.assign_coords({name: coord for name, coord in labels.coords.items() if name not in table})


def _aligned(arrays: list[Frame]) -> list[Frame]:
    """Return DataArrays paired by position, with a warning if their coordinates differ."""
    xarray = sys.modules["xarray"]
    try:
        xarray.align(*arrays, join="exact", copy=False)
    except ValueError:
        try:
            arrays = xarray.align(*arrays, join="override", copy=False)
        except ValueError:
            raise InputError(
                "the DataArrays differ in length along a dimension; align them with xarray.align"
            ) from None
        warn("the DataArrays have different coordinates, and are paired by position; xarray.align pairs them by label")
    return arrays


def _unwrap_data_arrays(arguments: _ArgumentValues, keys: list[int | str]) -> Labels:
    """Replace the DataArrays at these keys by numpy's arrays, broadcast by dimension, and return their labels."""
    arrays = sys.modules["xarray"].broadcast(*_aligned([arguments[key] for key in keys]))
    for key, array in zip(keys, arrays, strict=True):
        arguments[key] = array.values
    # In reverse, so that the first array's coordinates win.
    coords = {name: coord.variable for array in reversed(arrays) for name, coord in array.coords.items() if coord.ndim}
    return Labels(arrays[0].shape, dims=arrays[0].dims, coords=coords)


def _take_labels(arguments: _ArgumentValues) -> Labels | None:
    """Return the labels of a call's arguments: of DataArrays, of Series, or of earlier results that kept theirs."""
    data_arrays = [key for key, value in arguments.items() if type(value).__name__ == "DataArray"]
    if data_arrays:
        return _unwrap_data_arrays(arguments, data_arrays)
    inherited = [vars(value).get("_labels") for value in arguments.values() if isinstance(value, Tabular)]
    indexes = [labels.index for labels in inherited if labels and not labels.dims]
    indexes += [value.index for value in arguments.values() if isinstance(value, sys.modules["pandas"].Series)]
    if not indexes:
        return next(filter(None, inherited), None)
    if not all(index.equals(indexes[0]) for index in indexes[1:] if len(index) == len(indexes[0])):
        warn(
            "the Series have different indexes, and are paired by position, under the index of the first; "
            "align them, or pass .to_numpy() if that is what you mean"
        )
    longest = max(indexes, key=len)
    return Labels((len(longest),), longest)


def _any_is_labelled(values: Iterable[object]) -> bool:
    return any(hasattr(value, "to_numpy") or hasattr(value, "_labels") for value in values)


def labelled_result(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Decorate an array function, so that its results keep the labels of its arguments for `to_frame`."""

    @functools.wraps(function)
    def call(*positional: _Parameters.args, **keywords: _Parameters.kwargs) -> _Result:
        # xarray imports pandas, so without pandas nothing can have labels.
        if "pandas" not in sys.modules or not _any_is_labelled((*positional, *keywords.values())):
            return function(*positional, **keywords)
        arguments: _ArgumentValues = dict(enumerate(positional))
        arguments.update(keywords.items())
        labels = _take_labels(arguments)
        plain_function: Callable[..., _Result] = function
        result = plain_function(
            *(arguments[place] for place in range(len(positional))), **{name: arguments[name] for name in keywords}
        )
        parts = result if isinstance(result, tuple) else (result,)
        for part in parts:
            if labels and isinstance(part, Tabular):
                vars(part)["_labels"] = labels  # Results are frozen, so setting the attribute would fail.
        return result

    return call
