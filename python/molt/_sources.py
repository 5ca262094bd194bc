"""Whatever a call can read a graph from, as a path or a table for the library."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Union

from . import _columns
from ._errors import ArgumentTypeError, require
from ._graph import Graph, from_networkx, is_networkx
from ._options import encode_path
from ._request import Request, requesting

if TYPE_CHECKING:
    import networkx
    import numpy
    import pandas

Source = Union[
    str, os.PathLike[str], "pandas.DataFrame", "numpy.ndarray", Graph, "networkx.Graph"
]


def _is_instance(source: object, package: str, kind: str) -> bool:
    module = sys.modules.get(package)
    return module is not None and isinstance(source, getattr(module, kind))


def _table_of(source: object) -> tuple[object, ...]:
    if _is_instance(source, "numpy", "ndarray") and getattr(source, "ndim") in (1, 2):
        source = require("pandas", "reading an array").DataFrame(source)
    if not _is_instance(source, "pandas", "DataFrame"):
        raise ArgumentTypeError(
            f"a graph is read from a path, a DataFrame, an array with a row for each edge or a "
            f"Graph, not from {type(source).__name__}"
        )
    return _columns.table_of(source)


@contextlib.contextmanager
def _copy_in_file(graph: Graph) -> Iterator[bytes]:
    import tempfile

    with tempfile.TemporaryDirectory(prefix="molt-") as folder:
        path = os.path.join(folder, "graph.graphml")
        graph.write(path)
        yield os.fsencode(path)


@contextlib.contextmanager
def reading(source: object, options: Mapping[str, object]) -> Iterator[tuple[Request, bytes]]:
    """Yield a request, and the path to read or else the name of the request's table."""
    if is_networkx(source):
        source = from_networkx(source)
    if isinstance(source, Graph):
        with _copy_in_file(source) as path, requesting(options) as request:
            yield request, path
    elif isinstance(source, (str, bytes, os.PathLike)):
        with requesting(options) as request:
            yield request, encode_path(source, "the input")
    else:
        with requesting(options, _table_of(source)) as request:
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
