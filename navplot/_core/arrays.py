"""One path for scalars and arrays: checking arguments, and running a kernel over them."""

import contextlib
import math
import sys
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from navplot._core.exceptions import InputError
from navplot._core.messages import quote

# Most functions take a scalar or an array, and return the same. mypy cannot follow that through numpy's
# arithmetic, so these names tell the reader what it cannot check.
# A float, or an array of floats.
Floats: TypeAlias = Any
# An integer, or an array of integers; mostly indices.
Ints: TypeAlias = Any
# A truth value, or an array of them.
Bools: TypeAlias = Any
# A date, a datetime or a numpy datetime64, or an array of them.
Times: TypeAlias = Any

# A kernel's temporaries of this length stay in the processor's cache.
BLOCK = 16000
_LARGEST = sys.float_info.max


def checked(values: Floats, name: str, low: float = -_LARGEST, high: float = _LARGEST) -> Floats:
    """Return `values` as float64, or raise an `InputError` that calls them `name` if any is outside [low, high].

    NaN passes. By default only an infinity does not.
    """
    if type(values) is float:  # The common case, kept clear of numpy's slower reductions.
        array = np.float64(values)
        least = most = values
    else:
        array = _as_array(values, name)
        if array.size == 0:
            return array
        least = np.fmin.reduce(array, axis=None)
        most = np.fmax.reduce(array, axis=None)
    if least < low or most > high:
        raise _out_of_range(values, array, name, low, high)
    return array


def _out_of_range(values: Floats, array: Floats, name: str, low: float, high: float) -> InputError:
    """Return the error that names the first value outside [low, high], and counts the others."""
    if high < _LARGEST:
        rule = f"lie between {low:g} and {high:g}"
    elif low > -_LARGEST:
        rule = f"be finite and at least {low:g}"
    else:
        rule = "be finite"
    wrong = np.flatnonzero((array < low) | (array > high))
    fault = f"{name} is {array.flat[wrong[0]]:.15g}{_where_in(values, wrong[0])}"
    if len(wrong) > 1:
        fault += f", and {len(wrong) - 1:,} more are wrong"
    return InputError(f"{fault}; it must {rule}")


def _where_in(values: Floats, flat_index: Ints) -> str:
    """Return words like " at index 3" for an element of an array, with its label in a Series; "" for a scalar."""
    shape = np.shape(values)
    if not shape:
        return ""
    if len(shape) > 1:
        return f" at index {tuple(map(int, np.unravel_index(flat_index, shape)))}"
    is_series = hasattr(values, "iloc")
    if is_series and str(values.index[flat_index]) != str(flat_index):
        return f" at index {flat_index} (label {values.index[flat_index]})"
    return f" at index {flat_index}"


def _first_non_number(values: Floats) -> str:
    """Return the first element that is no number, quoted and with its place; failing that, the whole."""
    elements = []
    with contextlib.suppress(TypeError, ValueError):
        if np.ndim(values):
            elements = list(np.asarray(values, object).flat)
    for index, value in enumerate(elements):
        try:
            float(value)
        except (TypeError, ValueError, OverflowError):
            return quote(value) + _where_in(values, index)
    return quote(values)


def _as_array(values: Floats, name: str) -> Floats:
    """Return numbers of any kind as float64, with NaN for those that are masked or missing."""
    try:
        # The kinds are float, signed, unsigned and object. numpy would also turn text and booleans into floats.
        if values is None or np.asarray(values).dtype.kind not in "fiuO":
            raise TypeError
        if type(values).__name__ == "MaskedArray":  # By its name, because importing numpy.ma is slow.
            values = values.astype(np.float64).filled(np.nan)
        if hasattr(getattr(values, "dtype", None), "na_value"):  # One of pandas' own kinds of number.
            return values.to_numpy(np.float64, na_value=np.nan)
        return np.asarray(values, dtype=np.float64)[()]
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {_first_non_number(values)}; give a number or an array of numbers (navplot.notation reads text)"
        ) from None


def latitudes(values: Floats, name: str = "lat") -> Floats:
    """Return `values` as float64, or raise an `InputError` if any is beyond ±90°."""
    return checked(values, name, -90.0, 90.0)


def single(value: Floats, name: str, low: float = -_LARGEST, high: float = _LARGEST) -> float:
    """Return one number within [low, high], for functions that answer one question at a time. NaN is refused."""
    number = checked(value, name, low, high)
    if number.ndim or math.isnan(number):
        raise InputError(f"{name} is {quote(value)}; give one number")
    return float(number)


def positive(value: Floats, name: str) -> float:
    """Return one number, or raise an `InputError` unless it is greater than 0."""
    number = single(value, name)
    if number <= 0:
        raise InputError(f"{name} is {number:g}; it must be greater than 0")
    return number


def none_if_nan(value: Floats) -> float | None:
    """Return one number as a Python float, or None for NaN, which is how arrays say that a value is not known."""
    if math.isnan(value):
        return None
    return float(value)


def nan_if_none(value: float | None) -> float:
    """Return a number as arrays hold it, with NaN for one that is not known."""
    if value is None:
        return math.nan
    return value


def broadcast(*arrays: Floats) -> tuple[Floats, ...]:
    """Return the arrays in one shape, as numpy does, but raise an `InputError` if they do not fit."""
    try:
        return np.broadcast_arrays(*arrays)
    except ValueError:
        shapes = ", ".join(str(np.shape(array)) for array in arrays)
        raise InputError(f"arrays of shapes {shapes} do not broadcast; give them matching shapes") from None


def plain(values: Floats) -> Floats:
    """Return a Python float for a scalar, and an array as it is."""
    if getattr(values, "ndim", 0):
        return values
    return float(values)


def _flattened(array: Floats) -> Floats:
    """Return a flat view. Reshaping a broadcast array would copy it whole, while `flat` copies only each slice."""
    if array.ndim == 1 or array.flags.c_contiguous:
        return array.reshape(-1)
    return array.flat


def blockwise(kernel: Callable[..., tuple[Floats, ...]], *arguments: Floats, length: int = BLOCK) -> tuple[Floats, ...]:
    """Return what `kernel` makes of checked arguments, which are broadcast and fed to it `length` at a time.

    numpy's warnings are off meanwhile. Scalars give Python floats.
    """
    with np.errstate(all="ignore"):
        if not any(argument.ndim for argument in arguments):
            return tuple(float(result) for result in kernel(*arguments))
        arrays = broadcast(*arguments)
        size = arrays[0].size
        flats = [_flattened(array) for array in arrays]
        if size > length:
            # Until it has freed something large, glibc hands each block's temporaries back to the system,
            # which would double the time of a program's first call.
            np.empty(64 * length)

        # Even empty arrays go through the kernel once, to learn how many results it has.
        outputs: list[Floats] = []
        for start in range(0, max(size, 1), length):
            block = slice(start, start + length)
            results = kernel(*(flat[block] for flat in flats))
            if not outputs:
                outputs = [np.empty(size) for _ in results]
            for output, result in zip(outputs, results, strict=True):
                output[block] = result
        return tuple(output.reshape(arrays[0].shape) for output in outputs)


def frozen(values: Floats) -> Floats:
    """Return values that the caller cannot change later: a read-only copy, unless they are read-only throughout."""
    # A read-only view may still be of an array that can be written to.
    owner = values
    while isinstance(owner, np.ndarray) and not owner.flags.writeable:
        owner = owner.base
    if owner is None or not values.ndim:
        return values

    # Along an axis that was broadcast, the stride is 0, and one element is enough to copy.
    copy = values[tuple(slice(None if stride else 1) for stride in values.strides)].copy()
    copy.flags.writeable = False
    if copy.shape == values.shape:
        return copy
    return np.broadcast_to(copy, values.shape)
