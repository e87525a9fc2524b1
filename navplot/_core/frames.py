"""pandas and xarray, which navplot never needs and never imports first: their labels in, and their frames out."""

import dataclasses
import functools
import sys
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import Any, NamedTuple, ParamSpec, TypeVar

import numpy as np

from navplot._core.exceptions import InputError
from navplot._core.messages import warn

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Labels(NamedTuple):
    """A pandas `index`, or else the `dims` and `coords` of xarray."""

    shape: tuple[int, ...]
    index: Any = None
    dims: tuple[str, ...] = ()
    coords: Any = None


def optional(library: str) -> Any:
    """The module, or an error that says how to get it."""
    try:
        return import_module(library)
    except ImportError:
        raise InputError(f"this needs {library}, which is not installed; pip install {library}") from None


def columns_from(rows: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Rows turned into columns."""
    listed = list(rows)
    return {name: [row[name] for row in listed] for name in (listed[0] if listed else ())}


class Tabular:
    """A result that is a table. Unless it says otherwise, its columns are its fields."""

    def _table(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}  # type: ignore[arg-type]
        return {
            name: np.asarray(value)
            for name, value in values.items()
            if name != "earth" and not isinstance(value, tuple)
        }

    def _shaped(self) -> tuple[dict[str, Any], Labels | None]:
        table, labels = self._table(), vars(self).get("_labels")
        if not all(isinstance(column, np.ndarray | float) for column in table.values()):
            return table, None
        arrays = np.broadcast_arrays(*table.values())
        return dict(zip(table, arrays, strict=True)), labels if labels and labels.shape == arrays[0].shape else None

    def to_frame(self) -> Any:
        """A pandas DataFrame, with the index of the Series or the coordinates of the DataArrays that were given."""
        pandas, (table, labels) = optional("pandas"), self._shaped()
        if labels and labels.dims:
            return self.to_xarray().to_dataframe()
        columns = {name: column.ravel() if isinstance(column, np.ndarray) else column for name, column in table.items()}
        frame = pandas.DataFrame(columns, index=labels.index if labels else None)
        for name in frame.select_dtypes("datetime"):
            frame[name] = frame[name].dt.tz_localize("UTC")
        frame.attrs = {"earth": str(earth)} if (earth := getattr(self, "earth", None)) else {}
        return frame

    def to_xarray(self) -> Any:
        """An xarray Dataset, with the dimensions of the DataArrays that were given."""
        xarray, (table, labels) = optional("xarray"), self._shaped()
        if not (labels and labels.dims):
            return self.to_frame().to_xarray()
        found = xarray.Dataset({name: (labels.dims, column) for name, column in table.items()})
        return found.assign_coords({name: coord for name, coord in labels.coords.items() if name not in table})


def _by_dimension(arguments: dict[Any, Any], names: list[Any]) -> Labels:
    xarray, arrays = sys.modules["xarray"], [arguments[name] for name in names]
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
    arrays = xarray.broadcast(*arrays)
    arguments.update(zip(names, (array.values for array in arrays), strict=True))
    coords = {name: coord.variable for array in reversed(arrays) for name, coord in array.coords.items() if coord.ndim}
    return Labels(arrays[0].shape, dims=arrays[0].dims, coords=coords)


def _labels_of(arguments: dict[Any, Any]) -> Labels | None:
    """DataArrays are replaced by numpy's, broadcast by dimension."""
    kinds = {name: type(value).__name__ for name, value in arguments.items()}
    if names := [name for name, kind in kinds.items() if kind == "DataArray"]:
        return _by_dimension(arguments, names)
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


def labelled_result(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For an array function: it heeds the labels of its arguments, and its results keep them for `to_frame`."""

    @functools.wraps(function)
    def call(*positional: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        if "pandas" not in sys.modules or not any(
            hasattr(value, "to_numpy") or hasattr(value, "_labels") for value in (*positional, *named.values())
        ):
            return function(*positional, **named)
        arguments: dict[Any, Any] = dict(enumerate(positional)) | named
        labels = _labels_of(arguments)
        plain: Any = [arguments.pop(at) for at in range(len(positional))]
        result = function(*plain, **arguments)
        for part in result if isinstance(result, tuple) else (result,):
            if labels and isinstance(part, Tabular):
                vars(part)["_labels"] = labels
        return result

    return call
