"""A graph that is built and changed from Python."""

from __future__ import annotations

import copyreg
import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _columns, _native
from ._errors import ArgumentError, ArgumentTypeError, InputError
from ._options import encode_path, kind_of
from ._packages import is_instance, require
from ._request import requesting, warn

if TYPE_CHECKING:
    import networkx

Name = int | str


class Swap(NamedTuple):
    """One change of data structure. The gain and the price are estimates."""

    batch: int
    at_seconds: float
    list: str
    before: str
    after: str
    gain_seconds: float
    price_seconds: float
    took_seconds: float
    explanation: str


class Graph(_native.Graph):
    """A graph that swaps its data structures when that pays.

    A node is named by an int or a str, and "7" is the same node as 7. There is at most one edge
    from one node to another, and it has a weight. Threads may share a graph: they take turns.
    """

    __slots__ = ("__weakref__",)

    def __init__(self, directed: bool = False) -> None:
        """Create a graph with no nodes."""
        if not isinstance(directed, int) and kind_of(directed) not in ("b", "i"):
            raise ArgumentTypeError(
                "directed must be True or False; molt.read and molt.from_networkx copy a graph"
            )
        self._reset(bool(directed))

    def add_edges(
        self,
        sources: Iterable[Name],
        targets: Iterable[Name],
        weights: Iterable[float] | None = None,
    ) -> None:
        """Add an edge for each position, as add_edge would, but much faster.

        Each argument is a list, a NumPy array, a pandas Series or any other iterable. A missing
        value raises InputError before any edge is added. After Ctrl-C, those added so far stay.
        """
        columns = (
            _columns.column_of(None, sources, "sources"),
            _columns.column_of(None, targets, "targets"),
            None if weights is None else _columns.weights_of(weights),
        )
        with requesting({}) as request:
            self._add_edges(request, *columns)

    def _contents(self, with_edges: bool) -> tuple[list[Name], list[tuple[Name, Name, float]]]:
        names, edges = self._list(with_edges)
        return [name for name in names if name is not None], edges

    def nodes(self) -> list[Name]:
        """Return a new list of the nodes."""
        return self._contents(False)[0]

    def edges(self) -> list[tuple[Name, Name]]:
        """Return a new list of the edges, with an undirected one once."""
        return [edge[:2] for edge in self._list(True)[1]]

    @property
    def backends(self) -> str:
        """The data structures in use, as a SPEC such as the option ``backends`` takes."""
        return self._backends()

    @property
    def swaps(self) -> list[Swap]:
        """The swaps so far, oldest first."""
        return [Swap(*fields) for fields in self._swaps()]

    def write(self, path: str | os.PathLike[str], **options: object) -> None:
        """Write a file, in the format that its suffix or the option ``to`` names."""
        with requesting(options) as request:
            self._write(request, encode_path(path, "the file"))

    def to_networkx(self) -> networkx.Graph:
        """Return a copy as a Graph or DiGraph, with ``weight`` on all edges unless all weigh 1."""
        library = require("networkx", "to_networkx")
        copy = library.DiGraph() if self.is_directed() else library.Graph()
        nodes, edges = self._contents(True)
        copy.add_nodes_from(nodes)
        if any(edge[2] != 1 for edge in edges):
            copy.add_weighted_edges_from(edges)
        else:
            copy.add_edges_from(edge[:2] for edge in edges)
        return copy

    def __len__(self) -> int:
        return self.number_of_nodes()

    def __iter__(self) -> Iterator[Name]:
        return iter(self.nodes())

    def __contains__(self, node: Any) -> bool:
        try:
            return self.has_node(node)
        except ArgumentError:
            return False

    def __repr__(self) -> str:
        kind = "directed" if self.is_directed() else "undirected"
        return f"<molt.Graph, {kind}, {len(self)} nodes, {self.number_of_edges()} edges>"

    def __reduce__(self) -> tuple[Any, ...]:
        nodes, edges = self._contents(True)
        state = self.is_directed(), nodes, edges, getattr(object, "__getstate__")(self)
        return getattr(copyreg, "__newobj__"), (type(self),), state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        directed, nodes, edges, own = state
        # A subclass's attributes: those in its __dict__, and perhaps those in its slots.
        for attributes in own if isinstance(own, tuple) else (own,):
            for name, value in (attributes or {}).items():
                object.__setattr__(self, name, value)
        self._reset(directed)
        for node in nodes:
            Graph.add_node(self, node)
        Graph.add_edges(self, *([edge[place] for edge in edges] for place in range(3)))


def from_networkx(other: networkx.Graph, weight: str | None = "weight") -> Graph:
    """Return a copy of a NetworkX graph, whose nodes must be ints or strs.

    The edge attribute that ``weight`` names gives the weights, and no other attribute is kept. Of a
    multigraph's parallel edges the last counts, with a warning.
    """
    if not is_instance(other, "networkx", "Graph"):
        raise ArgumentTypeError(f"from_networkx takes a NetworkX graph, not {type(other).__name__}")
    if weight is not None and not isinstance(weight, str):
        raise ArgumentTypeError(f"weight must be a str or None, not {type(weight).__name__}")
    if weight not in (None, "weight") and other.number_of_edges():
        if not any(weight in edge[2] for edge in other.edges(data=True)):
            raise InputError(f"no edge has the attribute {weight!r}, for the weight")
    graph = Graph(other.is_directed())
    for count, node in enumerate(other, 1):
        graph.add_node(node)
        if graph.number_of_nodes() < count:
            raise InputError(f"the nodes {int(node)} and '{int(node)}' would be one node in molt")
    edges = list(other.edges(data=weight, default=1) if weight else other.edges())
    weights = [edge[2] for edge in edges] if weight else None
    graph.add_edges([edge[0] for edge in edges], [edge[1] for edge in edges], weights)
    if graph.number_of_edges() < len(edges):
        warn(f"parallel edges, of which only the last is kept: {len(edges)} edges became "
             f"{graph.number_of_edges()}")
    return graph
