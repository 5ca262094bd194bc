"""./dev bench python: the package against NetworkX, and against the command on a file."""

import gc
import io
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import networkx
import numpy
import pandas

import molt

ROUNDS = 5
EVENTS = 3_000_000


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    gc.collect()
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def compare(
    ours: Callable[[], Any], theirs: Callable[[], Any], agree: Callable[[Any, Any], bool]
) -> tuple[float, float]:
    """Run both in turn, and return the medians of molt's time and of how many times faster."""
    rounds = []
    for _ in range(ROUNDS):
        (seconds, found), (peer_seconds, expected) = timed(ours), timed(theirs)
        if not agree(found, expected):
            sys.exit("the results differ")
        rounds.append((seconds, peer_seconds / seconds))
        del found, expected
    return statistics.median(r[0] for r in rounds), statistics.median(r[1] for r in rounds)


def one_by_one(graph: Any, sources: list[Any], targets: list[Any]) -> Any:
    for source, target in zip(sources, targets):
        graph.add_edge(source, target)
    return graph


def molt_at_once(sources: Any, targets: Any) -> molt.Graph:
    graph = molt.Graph()
    graph.add_edges(sources, targets)
    return graph


def networkx_at_once(sources: Any, targets: Any) -> Any:
    graph = networkx.Graph()
    graph.add_edges_from(zip(sources.tolist(), targets.tolist()))
    return graph


def have_same_size(a: Any, b: Any) -> bool:
    return bool(len(a) == len(b) and a.number_of_edges() == b.number_of_edges())


def random_ends(nodes: int, edges: int, as_text: bool) -> Any:
    ends = numpy.random.default_rng(1).integers(0, nodes, (2, edges))
    return numpy.array([f"user{n}@example.org" for n in range(nodes)], object)[ends] if as_text \
        else ends


def bench_graph(nodes: int, edges: int, as_text: bool) -> None:
    arrays = random_ends(nodes, edges, as_text)
    lists = arrays.tolist()
    single = compare(lambda: one_by_one(molt.Graph(), *lists),
                     lambda: one_by_one(networkx.Graph(), *lists), have_same_size)
    bulk = compare(lambda: molt_at_once(*arrays), lambda: networkx_at_once(*arrays), have_same_size)
    print(f"{edges:,} edges, {nodes:,} {'text' if as_text else 'integer'} names: "
          f"add_edge {single[0] / edges * 1e9:.0f} ns, {single[1]:.1f} times faster than NetworkX; "
          f"add_edges {bulk[0] / edges * 1e9:.0f} ns, {bulk[1]:.1f} times faster", flush=True)


def have_same_rows(found: Any, printed: bytes) -> bool:
    expected = pandas.read_csv(io.BytesIO(printed))
    return bool(numpy.allclose(found.drop(columns="time"), expected.drop(columns="time")))


def bench_analyze(command: str, names: str, as_dates: bool) -> None:
    ends = random_ends(1 << 18, EVENTS, names != "integer")
    frame = pandas.DataFrame({"source": ends[0], "target": ends[1]})
    frame = frame.astype("category") if names == "categorical" else frame
    seconds = 1_600_000_000 + numpy.arange(EVENTS)
    frame["time"] = pandas.to_datetime(seconds, unit="s") if as_dates else seconds
    options = {"every": "1d", "window": "7d", "metrics": "degree"}
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        frame.to_csv(file.name, index=False)
        line = [command, "analyze", file.name, "--quiet"]
        line += [f"--{name}={value}" for name, value in options.items()]
        taken, ratio = compare(lambda: molt.analyze(frame, **options),
                               lambda: subprocess.check_output(line), have_same_rows)
    print(f"analyze, {EVENTS:,} rows, {names} names, {'dates' if as_dates else 'Unix times'}: "
          f"{taken:.2f} s, {ratio:.2f} times faster than the command", flush=True)


def main() -> None:
    for as_text in False, True:
        bench_graph(10**4, 10**5, as_text)
        bench_graph(10**5, 10**6, as_text)
    for names, as_dates in ("integer", False), ("text", False), ("categorical", True):
        bench_analyze(sys.argv[1], names, as_dates)


if __name__ == "__main__":
    main()
