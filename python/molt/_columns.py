"""Lists, NumPy arrays and pandas objects as the library's columns, without a loop in Python."""

import array
import contextlib
import sys
from typing import Any

from . import _native
from ._errors import ArgumentError, ArgumentTypeError, InputError
from ._packages import require

# By molt_column_type.
_INT64, _UINT64, _DOUBLE, _TEXT, _BOOL, _DATE, _CATEGORY = range(7)

_NUMBERS = {
    "i": (_INT64, "int64"),
    "u": (_UINT64, "uint64"),
    "f": (_DOUBLE, "float64"),
    "b": (_BOOL, "bool"),
}


def _packed(values: Any, dtype: str) -> Any:
    return sys.modules["numpy"].require(values, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def _to_array(values: Any, what: str) -> Any:
    """Return a plain array with one dimension, in which a missing value is None, NaN or NaT."""
    numpy = require("numpy", "an array")
    dtype = getattr(values, "dtype", None)
    if isinstance(values, numpy.ma.MaskedArray) and numpy.ma.is_masked(values):
        values = numpy.array(values.tolist(), dtype=object)
    elif hasattr(values, "isna") and not isinstance(dtype, (numpy.dtype, type(None))):
        if hasattr(dtype, "freq"):  # a period counts from its start
            values = sys.modules["pandas"].PeriodIndex(values).to_timestamp()
        elif getattr(dtype, "kind", None) == "M":  # with a time zone
            pandas = sys.modules["pandas"]
            values = pandas.DatetimeIndex(pandas.to_datetime(values, utc=True)).tz_localize(None)
        elif getattr(dtype, "kind", None) in _NUMBERS and not values.isna().any():
            values = values.to_numpy(dtype=_NUMBERS[getattr(dtype, "kind")][1])
        else:
            values = values.to_numpy(dtype=object, na_value=None)
    values = numpy.asarray(values)
    if values.ndim != 1:
        raise ArgumentError(f"{what} must have one dimension, not {values.ndim}")
    return values


def _nanoseconds(dates: Any, what: str) -> Any:
    with contextlib.suppress(OverflowError):  # where an older NumPy wraps around
        exact = _packed(dates, "datetime64[ns]")
        if exact.dtype == dates.dtype:
            return exact.view("int64")
        if ((exact.astype(dates.dtype) == dates) | (dates != dates)).all():
            return exact.view("int64")
    raise InputError(f"{what} has a date outside the years 1678 to 2261")


def _seconds(durations: Any) -> Any:
    return durations / sys.modules["numpy"].timedelta64(1, "s")


def _array_column(header: str | None, values: Any, what: str) -> object:
    kind = values.dtype.kind
    if kind == "M":
        return _native.column(header, _DATE, _nanoseconds(values, what), None)
    if kind == "S":
        values = sys.modules["numpy"].char.decode(values, "utf-8", "surrogateescape")
    if kind == "m":
        values, kind = _seconds(values), "f"
    if kind in _NUMBERS:
        column_type, dtype = _NUMBERS[kind]
        return _native.column(header, column_type, _packed(values, dtype), None)
    return _native.column(header, _TEXT, _packed(values, "object"), None)


def _refuse_set(values: Any, what: str) -> None:
    if isinstance(values, (set, frozenset)):
        raise ArgumentTypeError(f"{what} must be a sequence, and a set has no order")


def column_of(header: str | None, values: Any, what: str) -> object:
    """Return a column of numbers, dates, names or categories."""
    if isinstance(values, (str, bytes)) or not hasattr(values, "__iter__"):
        raise ArgumentTypeError(f"{what} must be a sequence, not {type(values).__name__}")
    _refuse_set(values, what)
    if not hasattr(values, "__array__"):
        return _native.column(header, _TEXT, values if type(values) is list else list(values), None)
    categories = getattr(getattr(values, "dtype", None), "categories", None)
    if categories is None:
        return _array_column(header, _to_array(values, what), what)
    categorical = getattr(values, "array", values)
    codes = _packed(categorical.codes, "int32")
    if categories.dtype.kind != "O" and not (codes < 0).any():
        return column_of(header, categories.take(codes), what)
    return _native.column(header, _CATEGORY, codes, categories.tolist())


def weights_of(values: Any) -> object:
    """Return a column of floats, in which a missing value is NaN."""
    _refuse_set(values, "weights")
    if hasattr(values, "__array__"):
        values = _to_array(values, "weights")
        if values.dtype.kind in "Mc":
            raise ArgumentTypeError(f"weights must be real numbers, not {values.dtype}")
        if values.dtype.kind == "m":
            values = _seconds(values)
        if values.dtype.kind in _NUMBERS:
            return _native.column(None, _DOUBLE, _packed(values, "float64"), None)
    try:
        floats = array.array("d", [float("nan") if item is None else item for item in values])
    except (TypeError, OverflowError) as error:
        raise ArgumentTypeError(f"weights must be a sequence of floats: {error}") from None
    return _native.column(None, _DOUBLE, floats, None)
