"""The commands analyze, compute and transform, with what they print as Python objects."""

from __future__ import annotations

import contextlib
import datetime
import io
import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import ArgumentError, ArgumentTypeError
from ._graph import Graph
from ._options import encode, encode_path
from ._packages import require
from ._request import requesting
from ._sources import Source, reading, unwrap

if TYPE_CHECKING:
    import pandas

# The programs whose values are nodes.
_LABELLING = ("wcc", "cdlp")

_GZIP_MARK = b"\x1f\x8b"


def _run(command: str, first: list[bytes], source: object, options: Mapping[str, object]) -> bytes:
    with reading(source, options) as (request, path):
        return _native.run_command(request, command, *first, path)


def _timestamps(library: Any, texts: Any) -> Any:
    """Return the first kind of value that can hold all of the dates."""
    for convert in library.Timestamp, datetime.datetime.fromisoformat:
        with contextlib.suppress(ValueError):
            return library.Series([convert(text) for text in texts])
    return texts


def analyze(source: Source, **options: object) -> pandas.DataFrame:
    """Return the metrics of a graph or an edge stream, with a row for each batch.

        molt.analyze(messages, every="1d", window="7d", metrics=["degree", "components"])

    ``source`` is a path, a DataFrame with a row for each edge, or a graph. The options and the
    columns are those of ``molt analyze``. Where times are dates, ``time`` holds timestamps in UTC.
    """
    library = require("pandas", "analyze")
    printed = _run("analyze", [], source, options)
    if not printed:
        return library.DataFrame()
    rows = library.read_csv(io.BytesIO(printed), float_precision="round_trip")
    if len(rows) and str(rows["time"].iloc[-1]).endswith("Z"):
        rows["time"] = _timestamps(library, rows["time"])
    return rows


def _compute_on_graph(
    program: str, graph: Graph, options: Mapping[str, object]
) -> tuple[list[Any], Any]:
    with requesting(options) as request:
        names, packed = graph._compute(request, encode(program, "the program"))
    values = require("numpy", "compute").frombuffer(packed)[[name is not None for name in names]]
    if program in _LABELLING:
        values = [names[number] for number in values.astype("int64").tolist()]
    return [name for name in names if name is not None], values


def _table_of_values(program: str, source: object, options: Mapping[str, object]) -> bytes:
    output = options.get("output")
    if output is None and options.get("watch"):  # which would print table after table
        import tempfile

        with tempfile.TemporaryDirectory(prefix="molt-") as folder:
            return _table_of_values(program, source, {**options, "output": f"{folder}/values.csv"})
    path = None if output is None else encode_path(output, "output")
    if path and os.path.exists(path) and not os.path.isfile(path):
        raise ArgumentError("output must be a regular file, since the values are read back from it")
    printed = _run("compute", [encode(program, "the program")], source, options)
    if not path:
        return printed
    if options.get("watch") and not os.path.exists(path):
        raise KeyboardInterrupt  # it came before the first values
    with open(path, "rb") as file:
        return file.read()


def _compute_on_input(
    program: str, source: object, options: Mapping[str, object]
) -> tuple[list[Any], Any]:
    printed = _table_of_values(program, source, options)
    rows = require("pandas", "compute").read_csv(
        io.BytesIO(printed),
        compression="gzip" if printed.startswith(_GZIP_MARK) else None,
        dtype={"node": object, "value": object if program in _LABELLING else float},
        na_filter=False,
        float_precision="round_trip",
    )
    names = list(map(_native.name_of_text, rows["node"]))
    if program in _LABELLING:
        return names, list(map(_native.name_of_text, rows["value"]))
    return names, rows["value"].to_numpy()


def compute(program: str, graph: Source, **options: object) -> pandas.Series:
    """Run a built-in vertex program, and return its values by node.

        molt.compute("sssp", graph, source="a")

    The programs are bfs, sssp, pagerank, wcc, cdlp and lcc, with the options of ``molt compute``.
    ``graph`` is a graph, a path or a DataFrame with a row for each edge.
    """
    library = require("pandas", "compute")
    if not isinstance(program, str):
        raise ArgumentTypeError("compute takes the name of a program first, and then the graph")
    source, rest = unwrap(graph, options)
    if isinstance(source, Graph):
        names, values = _compute_on_graph(program, source, rest)
    else:
        names, values = _compute_on_input(program, source, rest)
    if program in _LABELLING:
        values = library.Index(values)
    return library.Series(values, index=library.Index(names, name="node"), name=program)


def transform(
    rules: str | os.PathLike[str],
    graph: Source | None = None,
    unit: str | None = None,
    params: Mapping[str, object] | None = None,
    **options: object,
) -> dict[str, Any]:
    """Run a unit of a file of rules, and return the summary that ``molt transform`` prints.

        molt.transform("sierpinski.rules", unit="Level", params={"n": 3}, output="out.graphml")

    The rules work on a copy of ``graph``, or without one on an empty graph, and ``output`` names a
    file for the result. The summary has ``success``, ``applications``, the ``parameters`` at the
    end, and the counts under ``node_types`` and ``edge_types``.
    """
    if params is not None and not isinstance(params, Mapping):
        raise ArgumentTypeError(f"params must be a dict, not {type(params).__name__}")
    if params is not None and "param" in options:
        raise ArgumentTypeError("transform takes params or param, not both")
    options = {"unit": unit, "param": params, **options}
    path = encode_path(rules, "the file of rules")
    if graph is None:
        with requesting(options) as request:
            printed = _native.run_command(request, "transform", path)
    else:
        printed = _run("transform", [path], graph, options)
    summary: dict[str, Any] = json.loads(printed.decode(errors="replace"))
    return summary
