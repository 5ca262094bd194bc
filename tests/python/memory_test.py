"""The module's allocator keeps blocks apart, and gives memory back."""

import concurrent.futures
import os
import pathlib

import numpy
import pytest

import molt

unless_sanitized = pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="ASan keeps memory")


def resident_bytes():
    return int(pathlib.Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


def test_lists_of_all_lengths_grow_and_shrink_on_threads_that_end():
    graph, model = molt.Graph(directed=True), set()

    def churn(seed):
        chance = numpy.random.default_rng(seed)
        sources = (20000 * chance.random(150000) ** 3).astype(int)
        targets = chance.integers(0, 20000, 150000)
        graph.add_edges(sources, targets)
        model.update(zip(sources.tolist(), targets.tolist()))
        for edge in [edge for edge in model if (edge[0] + seed) % 3 == 0]:
            graph.remove_edge(*edge)
            model.remove(edge)

    for seed in range(5):
        with concurrent.futures.ThreadPoolExecutor(1) as thread:
            thread.submit(churn, seed).result()
    assert set(graph.edges()) == model


@unless_sanitized
def test_a_graph_that_is_gone_gives_its_memory_back():
    ends = numpy.random.default_rng(1).integers(0, 500_000, (2, 5_000_000))
    graph, before = molt.Graph(), resident_bytes()
    graph.add_edges(*ends)
    taken = resident_bytes() - before
    del graph
    assert taken > 50e6 and resident_bytes() - before < taken / 2


@unless_sanitized
def test_calls_leave_nothing_behind(tmp_path):
    def calls():
        graph = molt.Graph()
        graph.add_edge("é" * 1000, -10**100, weight=2)
        graph.add_edges(["x" * 1000, 1], [2, 3], [1, 2])
        graph.edges(), graph.neighbors(-10**100), graph.swaps, graph.backends
        for wrong in lambda: graph.add_edge(-10**100, ()), lambda: molt.read(tmp_path / "none"):
            with pytest.raises(molt.Error):
                wrong()

    def resident_after(turns):
        for _ in range(turns):
            calls()
        return resident_bytes()

    before = resident_after(2000)
    assert resident_after(20000) - before < 1e6
