"""A DataFrame as the library's table: which columns it has, and what their headings are."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from ._columns import column_of
from ._errors import InputError
from ._options import is_whole_float


def _spell(value: object) -> str:
    """Return any object as a text that the library can hold."""
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    text = f"{value:.0f}" if is_whole_float(value) else str(value)
    return text.encode(errors="backslashreplace").decode().replace("\0", r"\x00")


def _heading(name: object) -> str:
    levels = name if isinstance(name, tuple) else (name,)
    return "_".join(filter(None, map(_spell, levels)))


def _column(heading: str | None, series: Any, what: str) -> object:
    try:
        return column_of(heading, series, what)
    except ValueError:  # such as fractions, or dates that nanoseconds cannot hold
        if hasattr(series.dtype, "freq"):  # or a year would be spelled as a number
            series = series.array.asfreq("s", "start")
        cells = zip(series.tolist(), (~series.isna()).tolist())
        return column_of(heading, [_spell(cell) if known else None for cell, known in cells], what)


def _holds_dates(values: Any) -> bool:
    return values.dtype.kind == "M" or hasattr(values.dtype, "freq")


def _named_columns(frame: Any) -> list[tuple[object, Any]]:
    """Return the columns, and those levels of the index that mean something."""
    columns = [(name, frame.iloc[:, place]) for place, name in enumerate(frame.columns)]
    levels = []
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name is None and _holds_dates(values):
            if not any(other == "time" or _holds_dates(series) for other, series in columns):
                columns.append(("time", values))
        elif name is not None and name not in frame.columns:
            levels.append((name, values))
    # An index of ids must not pass for the sources, which are most often the first column.
    holds_ids = len(levels) == 1 and len(columns) > 1 and levels[0][1].is_unique
    return columns + levels if holds_ids else levels + columns


def _is_matrix(frame: Any) -> bool:
    """Return whether it is a square of numbers with a row and a column for each node."""
    labels = frame.index
    if frame.shape[1] == len(frame) + 1:  # as read_csv leaves one, with the labels in a column
        labels, frame = frame.iloc[:, 0], frame.iloc[:, 1:]
    side = len(frame)
    if side < 2 or frame.shape[1] != side or any(d.kind not in "biuf" for d in frame.dtypes):
        return False
    if set(map(str, labels)) != set(map(str, frame.columns)):
        return False
    if side > 4 or not all(isinstance(name, Integral) for name in frame.columns):
        return True
    # A few numbered edges with their weights and times make such a square too.
    return side > 2 and all(frame.iloc[place].fillna(0).iloc[place] == 0 for place in range(side))


def _picks_by_name(options: Mapping[str, object]) -> bool:
    columns, weight = options.get("columns"), options.get("weight")
    return isinstance(columns, Mapping) or isinstance(weight, Integral)


def table_of(frame: Any, options: Mapping[str, object]) -> tuple[object, ...]:
    """Return the columns, which have no headings if they are only numbered."""
    named = _named_columns(frame)
    if not named:
        raise InputError("the DataFrame has no columns")
    if options.get("columns") is None and _is_matrix(frame):
        raise InputError(
            "the table looks like an adjacency matrix, but must have a row for each edge; "
            "networkx.from_pandas_adjacency or from_numpy_array makes a graph of it. If its rows "
            "are edges, give their roles, as in columns=['source', 'target', 'weight']"
        )
    is_headed = _picks_by_name(options) or not all(isinstance(n, Integral) for n, _ in named)
    return tuple(
        _column(_heading(name) if is_headed else None, values, f"the column {name!r}")
        for name, values in named
    )
