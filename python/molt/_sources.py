"""Whatever a call can read a graph from, as a path or a table for the library."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, Union

from ._errors import ArgumentTypeError, InputError
from ._frames import table_of
from ._graph import Graph, from_networkx
from ._options import encode_path
from ._packages import is_instance, require
from ._request import Request, requesting

if TYPE_CHECKING:
    import networkx
    import numpy
    import pandas

Source = Union[
    str, os.PathLike[str], "pandas.DataFrame", "numpy.ndarray", Graph, "networkx.Graph"
]


def _table_of(source: object, options: Mapping[str, object]) -> tuple[object, ...]:
    if is_instance(source, "numpy", "ndarray") and getattr(source, "ndim") in (1, 2):
        source = require("pandas", "reading an array").DataFrame(source)
    if not is_instance(source, "pandas", "DataFrame"):
        raise ArgumentTypeError(
            f"a graph is read from a path, a DataFrame, an array with a row for each edge or a "
            f"Graph, not from {type(source).__name__}"
        )
    return table_of(source, options)


@contextlib.contextmanager
def _copy_in_file(graph: Graph) -> Iterator[bytes]:
    import tempfile

    with tempfile.TemporaryDirectory(prefix="molt-") as folder:
        path = os.path.join(folder, "graph.graphml")
        try:
            graph.write(path)
            yield os.fsencode(path)
        except InputError as error:  # the file is gone by the time that anyone reads this
            message = re.sub(re.escape(path) + r"(:\d+)*", "the Graph as GraphML", str(error))
            raise InputError(message) from None


def unwrap(source: object, options: Mapping[str, Any]) -> tuple[object, Mapping[str, object]]:
    """Return a NetworkX graph as a Graph, and the options that this has not used up."""
    if not is_instance(source, "networkx", "Graph"):
        return source, options
    rest = dict(options)
    weight = rest.pop("weight", None)
    if isinstance(weight, str) and weight == "none":
        return from_networkx(source, None), rest
    return from_networkx(source, "weight" if weight is None else weight), rest


@contextlib.contextmanager
def reading(source: object, options: Mapping[str, object]) -> Iterator[tuple[Request, bytes]]:
    """Yield a request, and the path to read or else the name of the request's table."""
    source, options = unwrap(source, options)
    if isinstance(source, Graph):
        with _copy_in_file(source) as path, requesting(options) as request:
            yield request, path
    elif isinstance(source, (str, bytes, os.PathLike)):
        with requesting(options) as request:
            yield request, encode_path(source, "the input")
    else:
        with requesting(options, _table_of(source, options)) as request:
            yield request, type(source).__name__.encode()


def read(source: Source, **options: object) -> Graph:
    """Return the graph in a file of any format, or in a DataFrame with a row for each edge.

    The options are those that read an input, such as ``directed=True``, ``weight="amount"`` or
    ``columns={"source": "from", "target": "to"}``.
    """
    graph = Graph()
    with reading(source, options) as (request, path):
        graph._read(request, path)
    return graph
