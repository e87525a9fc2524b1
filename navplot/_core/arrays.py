"""One path for scalars and arrays: checking arguments, and running a kernel over them."""

import contextlib
import math
import sys
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from navplot._core.exceptions import InputError
from navplot._core.messages import quote

# A float where floats went in, an array of floats where an array did.
Floats: TypeAlias = Any

# A kernel's temporaries of this length stay in the processor's cache.
BLOCK = 16000
_LARGEST = sys.float_info.max


def checked(values: Floats, name: str, low: float = -_LARGEST, high: float = _LARGEST) -> Floats:
    """`values` as float64, all within [low, high] or NaN."""
    if type(values) is float:
        array, least, most = np.float64(values), values, values
    else:
        array = _as_array(values, name)
        if array.size == 0:
            return array
        least, most = np.fmin.reduce(array, axis=None), np.fmax.reduce(array, axis=None)
    if least < low or most > high:
        if high < _LARGEST:
            rule = f"lie between {low:g} and {high:g}"
        else:
            rule = "be finite" if low == -_LARGEST else f"be finite and at least {low:g}"
        bad = np.flatnonzero((array < low) | (array > high))
        others = f", and {len(bad) - 1:,} more are wrong" * (len(bad) > 1)
        raise InputError(f"{name} is {array.flat[bad[0]]:.15g}{_place(values, bad[0])}{others}; it must {rule}")
    return array


def _place(values: Floats, at: Any) -> str:
    """Where in an array a value is, and for a Series under what label."""
    if not (shape := np.shape(values)):
        return ""
    index = tuple(map(int, np.unravel_index(at, shape)))
    label = values.index[at] if hasattr(values, "iloc") and len(shape) == 1 else at
    return f" at index {index if len(shape) > 1 else index[0]}" + f" (label {label})" * (str(label) != str(at))


def _first_non_number(values: Floats) -> str:
    with contextlib.suppress(TypeError, ValueError):
        for at, value in enumerate(np.asarray(values, object).flat if np.ndim(values) else ()):
            try:
                float(value)
            except (TypeError, ValueError, OverflowError):
                return quote(value) + _place(values, at)
    return quote(values)


def _as_array(values: Floats, name: str) -> Any:
    try:
        if values is None or np.asarray(values).dtype.kind not in "fiuO":
            raise TypeError
        if type(values).__name__ == "MaskedArray":  # Named, because importing numpy.ma is slow.
            values = values.astype(np.float64).filled(np.nan)
        if hasattr(getattr(values, "dtype", None), "na_value"):  # pandas' own kinds of number
            return values.to_numpy(np.float64, na_value=np.nan)
        return np.asarray(values, dtype=np.float64)[()]
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {_first_non_number(values)}; give a number or an array of numbers (navplot.notation reads text)"
        ) from None


def latitudes(values: Floats, name: str = "lat") -> Floats:
    """As `checked`, within ±90°."""
    return checked(values, name, -90.0, 90.0)


def single(value: Floats, name: str, low: float = -_LARGEST, high: float = _LARGEST) -> float:
    """One checked number, for functions that answer one question at a time."""
    number = checked(value, name, low, high)
    if number.ndim or math.isnan(number):
        raise InputError(f"{name} is {quote(value)}; give one number")
    return float(number)


def positive(value: Floats, name: str) -> float:
    """One number greater than 0."""
    number = single(value, name)
    if number <= 0:
        raise InputError(f"{name} is {number:g}; it must be greater than 0")
    return number


def broadcast(*arrays: Floats) -> tuple[Any, ...]:
    """As numpy's, but a mismatch is an `InputError`."""
    try:
        return np.broadcast_arrays(*arrays)
    except ValueError:
        shapes = ", ".join(str(np.shape(array)) for array in arrays)
        raise InputError(f"arrays of shapes {shapes} do not broadcast; give them matching shapes") from None


def plain(values: Floats) -> Floats:
    """A Python float for a scalar, and an array as it is."""
    return values if getattr(values, "ndim", 0) else float(values)


def blockwise(kernel: Callable[..., tuple[Floats, ...]], *arguments: Floats, length: int = BLOCK) -> tuple[Floats, ...]:
    """Broadcast checked arguments and run `kernel` on them a block at a time, without numpy's warnings."""
    with np.errstate(all="ignore"):
        if not any(argument.ndim for argument in arguments):
            return tuple(float(result) for result in kernel(*arguments))
        arrays = broadcast(*arguments)
        shape, size = arrays[0].shape, arrays[0].size
        # Flattening a broadcast array would copy it whole; `flat` copies one block.
        flats = [a.reshape(-1) if a.ndim == 1 or a.flags.c_contiguous else a.flat for a in arrays]
        outputs: list[Any] = []
        if size > length:
            # Until it has freed something large, glibc hands each block's temporaries back to the system,
            # which would double the time of a program's first call.
            np.empty(64 * length)
        for start in range(0, max(size, 1), length):
            block = slice(start, start + length)
            results = kernel(*(flat[block] for flat in flats))
            outputs = outputs or [np.empty(size) for _ in results]
            for output, result in zip(outputs, results, strict=True):
                output[block] = result
        return tuple(output.reshape(shape) for output in outputs)


def frozen(values: Floats) -> Floats:
    """Values that the caller cannot change later: a read-only copy, unless they are read-only through and through."""
    owner = values
    while isinstance(owner, np.ndarray) and not owner.flags.writeable:
        owner = owner.base
    if owner is None or not values.ndim:
        return values
    # What was broadcast is copied once.
    copy = values[tuple(slice(None if stride else 1) for stride in values.strides)].copy()
    copy.flags.writeable = False
    return copy if copy.shape == values.shape else np.broadcast_to(copy, values.shape)
