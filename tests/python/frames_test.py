"""DataFrames in the shapes that pandas leaves them in are read rightly, or refused."""

import datetime
import io

import networkx
import numpy
import pandas
import pytest

import molt

EDGES = [(1, 2, 5), (1, 3, 7), (2, 3, 6)]


def edges_of(frame, **options):
    graph = molt.read(frame, directed=True, **options)
    return sorted((*edge, graph.weight(*edge)) for edge in graph.edges())


def path_with(**columns):
    return pandas.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4], **columns})


@pytest.mark.parametrize("names", [["a", "b", "n"], [0, 1, 2], ["source", "target", "weight"]])
@pytest.mark.parametrize("levels", [1, 2, 3])
def test_an_index_comes_first(names, levels):
    assert edges_of(pandas.DataFrame(EDGES, columns=names).set_index(names[:levels])) == EDGES


def test_an_index_of_ids_is_not_the_sources():
    frame = pandas.DataFrame(EDGES, columns=["a", "b", "n"], index=["x", "y", "z"])
    assert edges_of(frame.rename_axis("message")) == EDGES


def test_numbered_columns_can_be_picked():
    frame = pandas.DataFrame(EDGES)[[2, 1, 0]]
    assert edges_of(frame, columns={"source": 0, "target": 1, "weight": 2}) == EDGES
    assert edges_of(pandas.DataFrame([(*edge, edge[2]) for edge in EDGES]), weight=3) == EDGES


def test_the_levels_of_a_name_are_joined():
    frame = pandas.DataFrame(EDGES, columns=["source", "target", "amount"])
    sums = frame.groupby(["target", "source"]).agg({"amount": ["sum", "count"]}).reset_index()
    assert edges_of(sums, weight="amount_sum") == EDGES


@pytest.mark.parametrize("matrix", [
    networkx.to_pandas_adjacency(networkx.les_miserables_graph()),
    networkx.to_pandas_adjacency(networkx.path_graph(3)),
    networkx.to_numpy_array(networkx.path_graph(4)),
    pandas.read_csv(io.StringIO(",ann,bo,cy\nann,0,1,1\nbo,1,0,0\ncy,1,0,0\n")),
])
def test_a_matrix_is_refused(matrix):
    with pytest.raises(molt.InputError, match="adjacency matrix"):
        molt.read(matrix)


def test_a_square_of_edges_is_no_matrix():
    assert edges_of(numpy.array(EDGES)) == EDGES
    alike = [(0, 1, 2), (1, 0, 2), (2, 1, 0)]
    assert edges_of(numpy.array(alike), columns="source,target,weight", min_weight=0) == alike


def test_ids_that_pandas_has_rounded_get_a_warning():
    text = f"source,target\n1,2\n1,{2**60 + 1}\n1,{2**60 + 2}\n1,\n"
    with pytest.warns(molt.InputWarning, match=r"target .* 2\^53 or more, the first on row 2"):
        molt.read(pandas.read_csv(io.StringIO(text)).dropna())
    assert len(molt.read(pandas.read_csv(io.StringIO(text), dtype="string").dropna())) == 4


def test_objects_name_the_nodes_that_they_stand_for():
    frame = pandas.DataFrame({"source": [b"a", 7.0, 2.5], "target": ["a", 7, "b"]})
    assert set(molt.read(frame)) == {"a", 7, "2.5", "b"}


def test_any_text_may_stand_in_another_column():
    notes = pandas.Series(["a\0b", "\ud800", None], dtype=object)
    assert len(molt.read(path_with(note=notes))) == 4


@pytest.mark.parametrize("first", [1500, 2020, 2260])
@pytest.mark.parametrize("convert", [
    lambda dates: dates,
    lambda dates: pandas.PeriodIndex([str(date.year) for date in dates], freq="Y"),
    lambda dates: pandas.PeriodIndex([f"{date.year}Q1" for date in dates], freq="Q"),
])
def test_periods_and_distant_dates_are_times(first, convert):
    times = convert([datetime.datetime(first + year, 1, 1) for year in range(3)])
    rows = molt.analyze(path_with(time=times), every=numpy.timedelta64(1, "Y"))
    assert [(time.year - first, time.month, time.day) for time in rows["time"]] == [
        (1, 1, 1), (2, 1, 1), (3, 1, 1)]
    assert list(rows["edges"]) == [1, 2, 3]


def test_an_index_of_periods_is_the_time():
    frame = path_with().set_axis(pandas.period_range("2020", periods=3, freq="M"))
    assert list(molt.analyze(frame, every="1mo")["edges"]) == [1, 2, 3]
