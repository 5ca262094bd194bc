"""Threads, signals, forks and changes at the wrong moment end in a result or an exception."""

import contextlib
import gc
import os
import pty
import signal
import subprocess
import sys
import threading
import time

import numpy
import pandas
import pytest

import molt

pytestmark = pytest.mark.filterwarnings("ignore:.*self-loops")

# More work than any test could wait for.
ENDLESS = {"iterations": 10**9, "threads": 2}


def random_graph(nodes=2000, edges=20000):
    graph = molt.Graph()
    graph.add_edges(*numpy.random.default_rng(1).integers(0, nodes, (2, edges)))
    return graph


@contextlib.contextmanager
def during_the_call(handler):
    """Run the handler from a signal, once, when molt has asked Python for signals."""
    def handle(number, frame):
        if frame.f_code.co_name in ("_compute_on_graph", "_run", "read", "transform"):
            signal.setitimer(signal.ITIMER_REAL, 0)
            handler()

    signal.signal(signal.SIGALRM, handle)
    signal.setitimer(signal.ITIMER_REAL, 0.3, 0.05)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def interrupt():
    raise KeyboardInterrupt


def test_changing_a_graph_while_iterating():
    graph = random_graph(50, 500)
    for node in graph:
        for other in graph.neighbors(node):
            graph.remove_edge(node, other)
            graph.add_edge(f"{node}-{other}", "new")
        graph.remove_node(node)
    assert all(isinstance(node, str) for node in graph)


def test_arguments_that_change_things():
    graph, sources = molt.Graph(), []

    class Sly:
        def __index__(self):
            graph.__init__()
            sources.clear()
            return 1

    graph.add_edge("a", Sly())
    assert graph.edges() == [("a", 1)]
    sources.extend(["a", Sly(), "b"])
    with pytest.raises(IndexError):
        graph.add_edges(sources, [1, 2, 3])


def test_garbage_that_changes_the_graph():
    graph, refused = random_graph(), []

    def collected(phase, info):
        try:
            graph.add_edge(f"n{len(graph)}", 0)
        except molt.BusyError:
            refused.append(phase)

    gc.callbacks.append(collected)
    try:
        assert len(graph.edges()) > 19000
    finally:
        gc.callbacks.remove(collected)
    assert refused or sys.version_info >= (3, 12)  # which collects only between its own steps


def test_threads_take_turns_on_one_graph():
    graph, failures = molt.Graph(directed=True), []

    def work(number):
        try:
            for turn in range(20):
                first = 1000 * (20 * number + turn)
                graph.add_edges(numpy.arange(first, first + 1000), numpy.zeros(1000, int))
                graph.add_edge(f"t{number}", turn)
                assert first + 1 in graph.predecessors(0)
                assert molt.compute("wcc", graph).nunique() == 1
        except Exception as error:
            failures.append(error)

    threads = [threading.Thread(target=work, args=[number]) for number in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert not failures and graph.number_of_edges() == 80080


def test_a_long_call_lets_other_threads_run():
    started, ticks = threading.Event(), []

    def tick():
        started.wait()
        for _ in range(200):
            ticks.append(time.sleep(0.001))
        os.kill(os.getpid(), signal.SIGINT)

    graph, thread = random_graph(), threading.Thread(target=tick)
    thread.start()
    with pytest.raises(KeyboardInterrupt):
        started.set()
        molt.compute("pagerank", graph, **ENDLESS)
    thread.join()
    assert len(ticks) == 200


def long_calls():
    ends = numpy.random.default_rng(1).integers(0, 300_000, (600_000, 2))
    yield lambda: molt.compute("pagerank", random_graph(), **ENDLESS)
    yield lambda: molt.compute("pagerank", ends, **ENDLESS)
    yield lambda: molt.analyze(ends, metrics="betweenness")
    yield lambda: molt.transform("experiments/rules/mutex.rules", unit="STS", params={"n": 10**9})


@pytest.mark.parametrize("call", long_calls())
def test_ctrl_c_stops_a_long_call(call):
    with pytest.raises(KeyboardInterrupt), during_the_call(interrupt):
        call()


def test_ctrl_c_stops_waiting_for_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    writer = os.open(tmp_path / "pipe", os.O_RDWR)
    os.write(writer, b"source,target,time\n1,2,1\n2,3,2\n")
    with during_the_call(interrupt):
        assert list(molt.analyze(tmp_path / "pipe", every=1, follow=True)["edges"]) == [1, 2]
    for call in molt.read, molt.analyze:
        with pytest.raises(KeyboardInterrupt), during_the_call(interrupt):
            call(tmp_path / "pipe")
    os.close(writer)


def test_watching_returns_the_latest_values(tmp_path):
    path, new = tmp_path / "edges.csv", tmp_path / "new.csv"
    path.write_text("1,2\n")
    values = {}

    def change_and_stop():
        time.sleep(pause)
        new.write_text("3,4\n")
        new.replace(path)
        time.sleep(pause)
        os.kill(os.getpid(), signal.SIGINT)

    for pause in 0.5, 2, 8, 30:  # until one is long enough for this machine
        thread = threading.Thread(target=change_and_stop)
        thread.start()
        with contextlib.suppress(KeyboardInterrupt):
            values = molt.compute("wcc", path, watch=True).to_dict()
        thread.join()
        if 3 in values:
            break
    assert values == {3: 3, 4: 3}


def test_a_signal_handler_cannot_change_the_graph_that_is_in_use():
    graph = random_graph()
    with pytest.raises(molt.BusyError), during_the_call(lambda: graph.remove_node(0)):
        molt.compute("pagerank", graph, **ENDLESS)
    graph.remove_node(0)


def in_child(work):
    child = os.fork()
    if not child:
        try:
            work()
            os._exit(0)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1]


def test_a_forked_child_has_a_graph_of_its_own():
    graph = random_graph(10**5, 10**6)
    ranks = molt.compute("pagerank", graph, threads=2)

    def work():
        pandas.testing.assert_series_equal(molt.compute("pagerank", graph, threads=2), ranks)
        graph.add_edges(numpy.arange(10**6), numpy.arange(10**6) + 1)

    assert in_child(work) == 0
    assert len(graph) == len(ranks)


def test_a_fork_during_a_call_of_another_thread():
    graph, statuses = random_graph(), []

    def work():
        with pytest.raises(molt.BusyError, match="forked"):
            graph.add_edge(1, 2)
        assert len(random_graph()) == 2000

    def fork_and_stop():
        thread = threading.Thread(target=lambda: statuses.append(in_child(work)))
        thread.start()
        thread.join()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), during_the_call(fork_and_stop):
        molt.compute("pagerank", graph, **ENDLESS)
    assert statuses == [0]


def test_the_interpreter_exits_while_a_thread_is_in_a_call():
    code = f"""if True:
        import molt, pandas, threading, time
        graph = molt.Graph()
        graph.add_edges(range(1000), range(1, 1001))
        threading.Thread(target=molt.compute, args=["pagerank", graph], kwargs={ENDLESS},
                         daemon=True).start()
        time.sleep(0.3)
    """
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_terminal_shows_a_bar_and_ctrl_c_erases_it():
    code = f"""if True:
        import molt, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        graph = molt.Graph()
        graph.add_edges(range(1000), range(1, 1001))
        molt.compute("pagerank", graph, **{ENDLESS})
    """
    ours, theirs = pty.openpty()
    child = subprocess.Popen([sys.executable, "-c", code], stderr=theirs,
                             env={**os.environ, "TERM": "xterm"})
    os.close(theirs)
    shown = b""
    while b" s  " not in shown:
        shown += os.read(ours, 1000)
    child.send_signal(signal.SIGINT)
    while b"KeyboardInterrupt" not in shown:
        shown += os.read(ours, 1000)
    assert b"\r\033[KTraceback" in shown and child.wait() == -signal.SIGINT
