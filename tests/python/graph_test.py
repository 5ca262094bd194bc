"""molt.Graph does what a NetworkX graph does."""

import copy
import pickle
import random
import subprocess
import sys

import networkx
import numpy
import pandas
import pytest

import molt

NAMES = [0, 1, 7, -3, 2**63, 2**64 - 1, 2**70, -2**70, "a", "07", "+7", "-0", "é 東", 'x,"y"\n']


def same(graph, model):
    found = graph.to_networkx()
    assert found.is_directed() == model.is_directed()
    assert set(found) == set(model)
    assert graph.number_of_edges() == len(graph.edges()) == model.number_of_edges()
    for source, target, weight in model.edges(data="weight", default=1):
        assert found[source][target].get("weight", 1) == weight


@pytest.mark.parametrize("directed", [False, True])
def test_random_updates(directed):
    chance = random.Random(1)
    graph = molt.Graph(directed=directed)
    model = networkx.DiGraph() if directed else networkx.Graph()
    for step in range(3000):
        a, b, kind = chance.choice(NAMES), chance.choice(NAMES), chance.random()
        assert graph.has_edge(a, b) == model.has_edge(a, b)
        assert (a in graph) == (a in model)
        for each in graph, model:
            if kind < 0.3:
                each.add_edge(a, b)
            elif kind < 0.5:
                each.add_edge(a, b, weight=step / 4)
            elif kind < 0.55:
                each.add_node(a)
            elif kind < 0.6 and a in model:
                each.remove_node(a)
            elif model.has_edge(a, b):
                each.remove_edge(a, b)
        if a in model:
            assert sorted(graph.neighbors(a), key=str) == sorted(model.neighbors(a), key=str)
            assert set(graph.predecessors(a)) == set(model.pred[a] if directed else model[a])
        if model.has_edge(a, b):
            assert graph.weight(a, b) == model[a][b].get("weight", 1)
    same(graph, model)
    same(molt.from_networkx(model), model)
    same(pickle.loads(pickle.dumps(graph)), model)
    same(copy.deepcopy(graph), model)


class Network(molt.Graph):
    __slots__ = ("year", "__dict__")

    def __init__(self, title, year):
        super().__init__(directed=True)
        self.title, self.year = title, year


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda graph: pickle.loads(
    pickle.dumps(graph))])
def test_a_copy_keeps_its_class_and_attributes(duplicate):
    network = Network("letters", 1650)
    network.add_edge("a", 7, 2.5)
    twin = duplicate(network)
    assert (type(twin), twin.title, twin.year) == (Network, "letters", 1650)
    same(twin, network.to_networkx())


def test_a_duration_weighs_its_seconds():
    graph = molt.Graph()
    graph.add_edges([1], [2], pandas.to_timedelta([1], "h"))
    assert graph.weight(1, 2) == 3600


def test_an_integer_has_several_spellings():
    graph = molt.Graph()
    for seven in 7, "7", numpy.uint8(7), 7.0, numpy.str_("7"):
        graph.add_edge(source=seven, target="-7")
    assert graph.nodes() == [7, -7]
    assert repr(graph) == "<molt.Graph, undirected, 2 nodes, 1 edges>"


@pytest.mark.parametrize("make", [
    list, tuple, iter, numpy.array, pandas.Series, pandas.Index, pandas.Categorical, pandas.array,
    lambda values: numpy.array(values, dtype=object),
    lambda values: numpy.repeat(values, 2)[::2],
    lambda values: pandas.Series(values, dtype="category"),
    lambda values: pandas.Series(values, dtype="string"),
])
@pytest.mark.parametrize("sources", [[5, -1, 5, 2], ["a", "é", "a", 2]])
def test_edges_from_columns(make, sources):
    graph = molt.Graph(directed=True)
    graph.add_edges(make(sources), make([1, 2, 1, 2]), weights=[1, 2, 3.5, 4])
    model = networkx.DiGraph()
    model.add_weighted_edges_from(zip(sources, [1, 2, 1, 2], [1, 2, 3.5, 4]))
    same(graph, model)


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "u8", "f4", "f8", "S3"])
def test_edges_from_arrays_of_any_width(dtype):
    graph = molt.Graph()
    graph.add_edges(numpy.array([1, 100]).astype(dtype), range(2), numpy.array([2, 3], "i1"))
    assert sorted(map(sorted, graph.edges())) == [[0, 1], [1, 100]]
    assert graph.weight(100, 1) == 3


def test_many_edges_and_the_swaps_that_they_cause():
    graph = molt.Graph()
    start = graph.backends
    ends = numpy.random.default_rng(1).integers(0, 1500, (2, 3_000_000))
    graph.add_edges(*ends)
    assert graph.number_of_edges() == len(numpy.unique(ends.min(0) * 1500 + ends.max(0)))
    assert graph.backends != start
    assert any(swap.list == "local_edges" and swap.after in graph.backends for swap in graph.swaps)
    assert all(swap.before in swap.explanation for swap in graph.swaps)


def test_names_that_recur():
    names = numpy.array([f"n{number}" for number in range(5000)] + [-1, 2], object)
    ends = names[numpy.random.default_rng(1).integers(0, len(names), (2, 50000))]
    graph = molt.Graph(directed=True)
    graph.add_edges(*ends)
    assert set(graph.edges()) == set(zip(*ends))
    ends[1, 40000] = None
    with pytest.raises(molt.InputError, match=r"targets\[40000\] is missing"):
        graph.add_edges(*ends)


@pytest.mark.parametrize("targets", [
    [1, None], ["a", float("nan")], numpy.array([1, numpy.nan]), pandas.Series(["a", None]),
    pandas.array([1, None]), pandas.array(["a", None]), pandas.Categorical(["a", None]),
    pandas.Categorical([1, None]), numpy.ma.array([1, 2], mask=[False, True]), ["a", pandas.NA],
])
def test_a_missing_end_adds_nothing(targets):
    graph = molt.Graph()
    with pytest.raises(molt.InputError, match=r"targets\[1\] is missing"):
        graph.add_edges([1, 2], targets)
    assert len(graph) == 0


@pytest.mark.parametrize("call, kind, words", [
    (lambda g: g.add_edge(1, None), ValueError, "missing"),
    (lambda g: g.add_edge(1, (2, 3)), TypeError, "int or a str"),
    (lambda g: g.add_edge(1, 2.5), TypeError, "int or a str"),
    (lambda g: g.add_edge(1, "a\0b"), ValueError, "NUL"),
    (lambda g: g.add_edge(1, "\ud800"), ValueError, "Unicode"),
    (lambda g: g.add_edge(1, 2, "heavy"), TypeError, "weight"),
    (lambda g: g.add_edge(1, 2, float("nan")), ValueError, "NaN"),
    (lambda g: g.add_edge(1, 2, colour=3), TypeError, "colour"),
    (lambda g: g.add_edge(1, source=2), TypeError, "repeated"),
    (lambda g: g.add_edge(1), TypeError, "target"),
    (lambda g: g.has_edge(1, 2, 3), TypeError, "at most 2"),
    (lambda g: g.remove_edge(1, 2), KeyError, "^the graph has no edge from 1 to 2$"),
    (lambda g: g.weight(1, 2), KeyError, "no edge"),
    (lambda g: g.remove_node("x"), KeyError, "no node 'x'"),
    (lambda g: g.neighbors("x"), KeyError, "no node 'x'"),
    (lambda g: g.add_edges([1, 2], [3]), ValueError, "2 sources, but 1 targets"),
    (lambda g: g.add_edges([1], [3], []), ValueError, "0 weights"),
    (lambda g: g.add_edges([1], [3], [None]), ValueError, r"weights\[0\] is missing"),
    (lambda g: g.add_edges([1], [3], ["x"]), TypeError, "weights"),
    (lambda g: g.add_edges([1], [3], numpy.array([1j])), TypeError, "real numbers"),
    (lambda g: g.add_edges({"a", "b"}, [1, 2]), TypeError, "no order"),
    (lambda g: molt.Graph(pandas.DataFrame([[1, 2]])), TypeError, "molt.read"),
    (lambda g: g.add_edges("ab", "cd"), TypeError, "sequence"),
    (lambda g: g.add_edges(numpy.ones((2, 2)), [1, 2]), ValueError, "one dimension"),
    (lambda g: g.add_edges(numpy.array([0.5]), [1]), ValueError, "no exact integer"),
    (lambda g: g.add_edges(numpy.array([2.0**60]), [1]), ValueError, "no exact integer"),
    (lambda g: g.add_edges(pandas.to_datetime(["2021"]), [1]), TypeError, "integers or texts"),
    (lambda g: molt.Graph(networkx.path_graph(2)), TypeError, "from_networkx"),
    (lambda g: molt.from_networkx(networkx.Graph([(7, "7")])), ValueError, "one node"),
    (lambda g: molt.from_networkx(networkx.grid_2d_graph(2, 2)), TypeError, "int or a str"),
    (lambda g: molt.from_networkx(g), TypeError, "NetworkX"),
])
def test_errors(call, kind, words):
    graph = molt.Graph()
    with pytest.raises(kind, match=words) as caught:
        call(graph)
    assert isinstance(caught.value, molt.Error)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert len(graph) == 0


def test_parallel_edges_get_a_warning():
    model = networkx.MultiGraph([(1, 2, {"cost": 2}), (1, 2, {"cost": 5})])
    with pytest.warns(molt.InputWarning, match="2 edges became 1") as warned:
        assert molt.from_networkx(model, weight="cost").weight(1, 2) == 5
    assert warned[0].filename == __file__


def test_a_graph_needs_no_other_package():
    code = """if True:
        import sys, molt
        graph = molt.Graph()
        graph.add_edges([1], ["a"], [2])
        assert not {"numpy", "pandas", "networkx"} & set(sys.modules)
        sys.modules["pandas"] = None
        molt.analyze(graph)
    """
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "analyze needs the package pandas" in result.stderr
