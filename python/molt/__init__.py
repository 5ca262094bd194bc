"""Graphs that change, and that choose their own data structures.

    >>> import molt
    >>> graph = molt.Graph()
    >>> graph.add_edges(["ada", "bob"], ["bob", "eve"])
    >>> molt.compute("bfs", graph, source="ada").to_dict()
    {'ada': 0.0, 'bob': 1.0, 'eve': 2.0}

Each flag of the molt command is a keyword here: ``--min-weight 2`` is ``min_weight=2``.
"""

from . import _native
from ._commands import analyze, compute, transform
from ._errors import (
    ArgumentError,
    ArgumentTypeError,
    BusyError,
    Error,
    FileError,
    InputError,
    InputWarning,
    LimitError,
    NotFoundError,
    OutOfMemoryError,
)
from ._graph import Graph, Swap, from_networkx
from ._sources import read

__version__: str = _native.version

__all__ = [
    "ArgumentError",
    "ArgumentTypeError",
    "BusyError",
    "Error",
    "FileError",
    "Graph",
    "InputError",
    "InputWarning",
    "LimitError",
    "NotFoundError",
    "OutOfMemoryError",
    "Swap",
    "analyze",
    "compute",
    "from_networkx",
    "read",
    "transform",
]

# So that tracebacks, help and pickles give the names that stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
