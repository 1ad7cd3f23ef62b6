"""Time limits, cancels, progress and Ctrl+C. Each graph is far too hard for its method to finish."""

import signal
import threading

import networkx as nx
import pytest

import cubictour as ct

WIDE = nx.random_regular_graph(3, 400, seed=1)
nx.set_edge_attributes(WIDE, {edge: index * 7919 % 1000 for index, edge in enumerate(WIDE.edges)}, "weight")


def cancel_when(condition):
    cancel = threading.Event()
    return {"cancel": cancel, "progress": lambda progress: condition(progress) and cancel.set()}


@pytest.mark.parametrize("method", ct.methods_for("find"))
def test_an_expired_limit_is_never_none(method):
    assert ct.find_cycle(WIDE, method=method, time_limit=0).status == "stopped"


def test_a_stopped_tour_has_the_best_so_far():
    result = ct.shortest_tour(WIDE, method="branch-reduce", **cancel_when(lambda progress: progress.cycle))
    assert result.status == "stopped"
    assert result.lower_bound <= ct.shortest_tour(WIDE).cost <= result.cost


def test_a_stopped_count_has_the_cycles_so_far():
    graph = nx.grid_2d_graph(20, 20)
    result = ct.count_cycles(graph, method="branch-reduce", **cancel_when(lambda progress: progress.count))
    assert result.status == "stopped"
    assert result.count > 0


def test_sat_stops_inside_the_solver():
    pigeons = nx.complete_bipartite_graph(20, 21)
    pigeons.add_edge(0, 1)
    assert ct.find_cycle(pigeons, method="sat", **cancel_when(lambda _: True)).status == "stopped"


def test_a_cancel_ends_a_listing():
    cancel = threading.Event()
    listing = ct.cycles(nx.grid_2d_graph(8, 8), cancel=cancel)
    next(listing)
    cancel.set()
    with pytest.raises(ct.StoppedError):
        next(listing)
    assert (listing.summary().status, listing.summary().count) == ("stopped", 1)


def test_ctrl_c_ends_the_work():
    with pytest.raises(KeyboardInterrupt):
        ct.count_cycles(WIDE, progress=lambda _: signal.raise_signal(signal.SIGINT))
    for thread in threading.enumerate():
        if thread.name == "cubictour":
            thread.join(30)
            assert not thread.is_alive()
