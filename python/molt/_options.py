"""Keyword arguments, spelled as the flags of the command. The library checks them."""

import datetime
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._errors import ArgumentError, ArgumentTypeError

# A switch that is False says nothing, but these two are expected to mean their opposites.
_OPPOSITES = {"directed": "undirected", "header": "no_header"}

# These flags are given once for each item, and the others take a list with commas.
_REPEATED = ("param", "metamodel")

_OUTPUTS = ("output", "node_series")


def encode(text: str, what: str) -> bytes:
    """Return a text or path as the library takes it."""
    try:
        encoded = os.fsencode(text)
    except UnicodeError:
        raise ArgumentError(f"{what} is not valid Unicode: {text!a}") from None
    if b"\0" in encoded:
        raise ArgumentError(f"{what} has a NUL character in it: {text!a}")
    return encoded


def encode_path(path: object, what: str) -> bytes:
    """Return a path as the library takes it."""
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise ArgumentTypeError(f"{what} must be a path, not {type(path).__name__}")
    return encode(os.fsdecode(path), what)


def is_whole_float(value: Any) -> bool:
    """Return whether it is a float, perhaps NumPy's, that can stand for only one integer."""
    is_float = isinstance(value, float) or kind_of(value) == "f"
    return bool(is_float and abs(float(value)) < 2**53 and value == int(value))


def kind_of(value: object) -> str | None:
    """Return the kind of a NumPy scalar."""
    dtype = getattr(value, "dtype", None) if getattr(value, "ndim", None) == 0 else None
    return getattr(dtype, "kind", None)


def _spell_duration(duration: datetime.timedelta) -> str:
    microseconds = duration // datetime.timedelta(microseconds=1)
    nanoseconds = 1000 * microseconds + getattr(duration, "nanoseconds", 0)  # which pandas has
    seconds, rest = divmod(abs(nanoseconds), 10**9)
    digits = f"{seconds}.{rest:09}".rstrip("0").rstrip(".")
    return f"-{digits}s" if nanoseconds < 0 else f"{digits}s"


def _spell(value: object) -> str:
    kind = kind_of(value)
    if isinstance(value, bool) or kind == "b":
        return "true" if value else "false"
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if is_whole_float(value):  # a node from a column of floats, or a count such as 1e6
        return f"{value:.0f}"
    if kind == "m" and str(value).endswith(("months", "years")):  # which vary in length
        return f"{getattr(value, 'astype')('timedelta64[M]').astype(int)}mo"
    if kind == "m":
        value = getattr(value, "astype")("timedelta64[us]").item()
    if isinstance(value, datetime.timedelta):
        return _spell_duration(value)
    return str(value)


def _spell_items(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={_spell(item)}" for key, item in value.items() if item is not None]
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and not kind_of(value):
        return [_spell(item) for item in value]
    return [_spell(value)]


def settings_of(options: Mapping[str, object]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and value of a flag for each keyword that is not None."""
    for name, value in options.items():
        if value is None:
            continue
        encode(name, "a keyword")
        items = _spell_items(value)
        if name in _OPPOSITES and items == ["false"]:
            name, items = _OPPOSITES[name], ["true"]
        if name in _OUTPUTS and items == ["-"]:
            raise ArgumentError(f"{name} must be a file, since the call returns its result")
        for item in items if name in _REPEATED else [",".join(items)]:
            yield name, encode(item, name)
