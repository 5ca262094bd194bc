"""analyze, compute, transform and read give what the command gives on the same rows in a file."""

import datetime
import errno
import io
import json
import logging
import os
import pathlib
import subprocess
import warnings

import networkx
import numpy
import pandas
import pytest

import molt

RULES = pathlib.Path("experiments/rules")


def command(*arguments):
    line = [os.environ["MOLT_COMMAND"], *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout


@pytest.fixture
def messages():
    chance = numpy.random.default_rng(1)
    seconds = chance.integers(0, 20 * 86400, 2000)
    ends = chance.integers(0, 80, (2, 2000))
    return pandas.DataFrame({
        "subject": [f"about {n}" for n in chance.integers(0, 900, 2000)],
        "to": ends[0],
        "from": ends[1],
        "weight": 1 + ends.sum(0) / 4,
        "timestamp": pandas.Timestamp("2021-03-01") + pandas.to_timedelta(seconds, "s"),
    })


def both_ends(convert):
    return lambda frame: frame.assign(**{end: convert(frame[end]) for end in ("from", "to")})


def times(convert):
    return lambda frame: frame.assign(timestamp=convert(frame["timestamp"]))


@pytest.mark.parametrize("change", [
    both_ends(lambda ends: ends),
    both_ends(lambda ends: ends.astype("Int32") - 40),
    both_ends(lambda ends: ends.astype("category")),
    both_ends(lambda ends: "n, é" + ends.astype(str)),
    both_ends(lambda ends: ("n" + ends.astype(str)).astype("category")),
    both_ends(lambda ends: ("n" + ends.astype(str)).astype("string")),
    both_ends(lambda ends: ends.map(lambda end: f"n{end}" if end % 2 else end)),
    both_ends(lambda ends: ends.map({end: f"n{end}" if end % 9 else end for end in range(80)})),
    times(lambda dates: dates.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")),
    times(lambda dates: dates.astype(str)),
    times(lambda dates: dates.dt.date),
    times(lambda dates: dates.astype("category")),
    times(lambda dates: (dates - pandas.Timestamp(0)) // pandas.Timedelta(seconds=1)),
    lambda frame: frame.assign(subject=[[n] if n % 2 else None for n in range(len(frame))]),
    lambda frame: frame.iloc[::-3],
])
def test_a_frame_is_analysed_as_its_file(messages, change, tmp_path):
    frame, path = change(messages), tmp_path / "messages.csv"
    frame.to_csv(path, index=False)
    printed = command("analyze", path, "--every=1d", "--window=7d", "--directed",
                      "--metrics=degree,strength,reciprocity")
    expected = pandas.read_csv(io.StringIO(printed))
    if expected["time"].dtype.kind == "O":
        expected["time"] = pandas.to_datetime(expected["time"])
    assert len(expected) == 20
    for source in frame, path:
        found = molt.analyze(source, every="1d", window=datetime.timedelta(days=7), directed=True,
                             metrics=["degree", "strength", "reciprocity"], top=None)
        pandas.testing.assert_frame_equal(found, expected)


def test_options_take_python_values(messages):
    frame = messages.set_axis(["a", "b", "c", "d", "e"], axis=1).set_index("e")
    since, until = pandas.Timestamp("2021-03-03"), datetime.date(2021, 3, 5)
    rows = molt.analyze(frame, columns={"source": "c", "target": "b", "time": "e"}, since=since,
                        until=until, every=numpy.timedelta64(36, "h"), directed=numpy.True_)
    kept = frame[(frame.index >= since) & (frame.index < "2021-03-05")]
    assert rows["time"][0] == pandas.Timestamp("2021-03-04 12:00", tz="UTC")
    assert rows["edges"].iloc[-1] == len(kept.drop_duplicates(["b", "c"]))


def test_a_missing_weight_gets_a_warning():
    frame = pandas.DataFrame({"source": [1, 2, 3], "target": 4, "weight": [2.5, None, None]})
    with pytest.warns(molt.InputWarning, match="got weight 1: 2, the first on row 2"):
        assert molt.read(frame).weight(3, 4) == 1


def test_an_array_has_no_header():
    assert sorted(molt.read(numpy.array([[1, 2], [2, 3]]), directed=True).edges()) == [
        (1, 2), (2, 3)]


def test_reading_and_writing(messages, tmp_path):
    graph = molt.read(messages, directed=True, repeated="sum")
    for (source, target), weight in messages.groupby(["from", "to"])["weight"].sum().items():
        assert graph.weight(source, target) == weight
    graph.write(tmp_path / "graph.gexf")
    assert set(molt.read(tmp_path / "graph.gexf").edges()) == set(graph.edges())
    assert not molt.read(tmp_path / "graph.gexf", directed=False).is_directed()


@pytest.mark.parametrize("program, options", [
    ("bfs", {"source": "NA"}), ("sssp", {"source": 7}), ("wcc", {}), ("cdlp", {}), ("lcc", {}),
    ("pagerank", {"weighted": True, "iterations": 5}),
])
@pytest.mark.filterwarnings("ignore:.*(may mean that there is none|weights)")
def test_programs_agree_on_every_kind_of_source(program, options, tmp_path):
    frame = pandas.DataFrame({"source": ["NA", 7, 7, "07", 'x,"y"', "=1"],
                              "target": [7, -1, "nan", " z ", "07", "#"], "weight": 2.0})
    graph = molt.read(frame)
    graph.write(tmp_path / "graph.graphml")
    sources = frame, graph.to_networkx(), tmp_path / "graph.graphml"
    expected = molt.compute(program, graph, **options)
    assert set(expected.index) == set(graph) and expected.index.name == "node"
    for source in sources:
        found = molt.compute(program, source, **options)
        assert found.to_dict() == pytest.approx(expected.to_dict())


def test_distances_and_components_are_right():
    model = networkx.les_miserables_graph()
    model.add_edge(1, 2, weight=1)
    graph = molt.from_networkx(model)
    graph.remove_node("Javert")
    model.remove_node("Javert")
    expected = networkx.single_source_dijkstra_path_length(model, "Myriel")
    found = molt.compute("sssp", graph, source="Myriel")
    assert found.to_dict() == {node: expected.get(node, numpy.inf) for node in model}
    groups = molt.compute("wcc", graph)
    assert groups[2] == 1 and groups["Myriel"] == min(expected)
    assert molt.analyze(graph, metrics="components")["components"][0] == groups.nunique()
    assert molt.compute("wcc", molt.Graph()).empty


@pytest.mark.filterwarnings("ignore:.*self-loops")
def test_values_can_go_to_a_file_too(messages, tmp_path):
    values = molt.compute("pagerank", messages, weighted=True, output=tmp_path / "ranks.csv")
    assert values.sum() == pytest.approx(1) and (tmp_path / "ranks.csv").exists()
    again = molt.compute("pagerank", messages, weighted=True, out=tmp_path / "out")
    pandas.testing.assert_series_equal(again, values)


@pytest.mark.parametrize("name", ["values.zip", "values.csv.gz"])
def test_values_are_read_back_whatever_the_suffix(name, tmp_path):
    values = molt.compute("wcc", numpy.array([[1, 2]]), output=tmp_path / name)
    assert values.to_dict() == {1: 1, 2: 1}


def test_a_whole_float_is_an_integer():
    frame = pandas.DataFrame({"source": [1], "target": [2], "weight": [0.5]})
    start = frame.iloc[0]["source"]
    assert molt.compute("sssp", frame, source=start, memory_limit=1e9)[2] == 0.5


def test_weight_names_an_attribute_of_a_networkx_graph():
    model = networkx.path_graph(2)
    model.edges[0, 1].update(weight=2, cost=5)
    for weight, distance in (None, 2), ("cost", 5), ("none", 1):
        assert molt.compute("sssp", model, source=0, weight=weight)[1] == distance
        assert molt.read(model, weight=weight).weight(0, 1) == distance
    with pytest.raises(molt.InputError, match="no edge has the attribute 'cots'"):
        molt.from_networkx(model, weight="cots")


def test_rules_give_the_summary_of_the_command(tmp_path):
    rules = RULES / "sierpinski.rules"
    summary = molt.transform(rules, unit="Level", params={"n": 3}, output=tmp_path / "a.graphml")
    expected = json.loads(command("transform", rules, "--unit=Level", "--param=n=3"))
    for key in "success", "applications", "parameters", "node_types", "edge_types":
        assert summary[key] == expected[key]
    assert summary["node_types"] == {"Vertex": 42}


def test_rules_work_on_a_copy(tmp_path):
    rules = tmp_path / "close.rules"
    rules.write_text("""node N { e -> N }
        rule Close { match a: N -e-> b: N -e-> c: N; forbid a -e-> c
                     create a -e-> c; set weight(a -e-> c) = weight(a -e-> b) + weight(b -e-> c) }
        unit Main { loop some Close }""")
    frame = pandas.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", 4], "weight": 2})
    graph = molt.read(frame, directed=True)
    for source, options in (graph, {}), (frame, {"directed": True}):
        summary = molt.transform(rules, source, "Main", output=tmp_path / "b.graphml", **options)
        assert summary["edge_types"] == {"e": 6}
        assert molt.read(tmp_path / "b.graphml").weight("a", 4) == 6
    assert graph.number_of_edges() == 3


def test_messages_come_from_the_library(tmp_path, caplog, capfd):
    graph = molt.Graph()
    graph.add_edge(1, 2)
    graph.add_node(3)
    with pytest.warns(molt.InputWarning, match="isolated nodes") as warned:
        graph.write(tmp_path / "graph.csv")
    assert warned[0].filename == __file__
    with caplog.at_level(logging.INFO, "molt"):
        molt.analyze(tmp_path / "graph.csv")
    assert "columns read as source, target" in caplog.text
    assert capfd.readouterr() == ("", "")


def test_a_warning_does_not_hide_a_failure():
    frame = pandas.DataFrame({"source": [1], "target": [2], "weight": [0]})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(molt.InputWarning):
            molt.compute("sssp", frame, source=1)
        with pytest.raises(molt.InputError, match="nobody"):
            molt.compute("sssp", frame, source="nobody")


def test_a_missing_file_has_its_errno():
    with pytest.raises(OSError) as caught:
        molt.read("no such file")
    assert caught.value.errno == errno.ENOENT


def with_node(name):
    graph = molt.Graph()
    graph.add_node(name)
    return graph


@pytest.mark.parametrize("call, kind, words", [
    (lambda f: molt.analyze(with_node("")), ValueError, "^the Graph as GraphML: "),
    (lambda f: molt.analyze(with_node("\1")), ValueError, "write the Graph as GraphML: "),
    (lambda f: molt.compute("wcc", with_node(1), directed=True), ValueError, "compute on a Graph"),
    (lambda f: molt.compute("wcc", f, output=os.devnull), ValueError, "regular file"),
    (lambda f: molt.read("no such file"), FileNotFoundError, "no such file"),
    (lambda f: molt.read("a\0b"), ValueError, "NUL"),
    (lambda f: molt.read(3), TypeError, "not from int"),
    (lambda f: molt.read(pandas.DataFrame()), ValueError, "no columns"),
    (lambda f: molt.analyze(f, evry="1d"), TypeError, "every"),
    (lambda f: molt.analyze(f, every="soon"), ValueError, "soon"),
    (lambda f: molt.analyze(f, metrics=["degre"]), ValueError, "degree"),
    (lambda f: molt.analyze(f, memory_limit=100), MemoryError, "memory limit"),
    (lambda f: molt.analyze(f, node_series="-"), ValueError, "must be a file"),
    (lambda f: molt.analyze(f.assign(to=f["to"].mask(f.index == 500))), ValueError, "row 501"),
    (lambda f: molt.analyze(f.assign(timestamp=f["timestamp"].mask(f.index == 500)), every="1d"),
     ValueError, "row 501"),
    (lambda f: molt.compute("sssp", f, source="nobody"), ValueError, "nobody"),
    (lambda f: molt.compute("sssp", molt.read(f), source="nobody"), ValueError, "nobody"),
    (lambda f: molt.compute("rank", f), ValueError, "pagerank"),
    (lambda f: molt.compute(f, "pagerank"), TypeError, "program first"),
    (lambda f: molt.transform(RULES / "mutex.rules"), ValueError, "unit"),
    (lambda f: molt.transform(RULES / "mutex.rules", unit="STS", step_limit=5), RuntimeError, "5"),
])
def test_errors(messages, call, kind, words):
    with pytest.raises(kind, match=words) as caught:
        call(messages)
    assert isinstance(caught.value, molt.Error)
