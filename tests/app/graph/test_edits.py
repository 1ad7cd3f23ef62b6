import random
from dataclasses import astuple

import numpy as np
import pytest

import cubictour as ct
from cubictour_app.graph import clipboard, edits, storing
from cubictour_app.graph.document import GraphDocument
from cubictour_app.graph.drawing import Drawing, PathEnd, as_ids


def document_of(name):
    graph, document = ct.read_graph(f"example:{name}"), GraphDocument()
    document.replace(Drawing.of(graph, graph.positions))
    return document


def snapshot(document):
    """Through repr, so that 1 and 1.0 differ."""
    columns = [np.asarray(column).tolist() for column in astuple(document.drawing)]
    return repr(columns), document.weights_follow_length, document.degree


def random_edit(document, rng):
    def some(count):
        return as_ids(sorted(rng.sample(range(count), min(count, rng.randint(1, 3)))))

    vertices, edges = some(document.drawing.vertex_count), some(document.drawing.edge_count)
    point = np.array([rng.uniform(-300, 300), rng.uniform(-300, 300)])
    document.select(vertices, edges)
    choices = [
        lambda: edits.add_vertices(document, point),
        lambda: edits.set_directed(document, not document.drawing.directed),
        lambda: edits.set_math_labels(document, not document.drawing.math_labels),
        lambda: edits.set_path(document, not document.drawing.path),
        lambda: edits.set_colour(document, vertices, edges, rng.choice([None, 0, 0xFF8000])),
        lambda: document.set_degree(7 - document.degree),
        lambda: edits.follow_length(document, not document.weights_follow_length),
    ]
    if len(vertices):
        choices += [
            lambda: edits.add_edges(document, [rng.choice(vertices), rng.choice(vertices)]),
            lambda: edits.grow(document, vertices[0], point),
            lambda: edits.move(document, vertices, document.drawing.positions[vertices] + point),
            lambda: edits.rename(document, vertices[0], f"v{rng.random()}"),
            lambda: edits.set_path_end(document, rng.choice([PathEnd.START, PathEnd.END]), int(vertices[0])),
            lambda: edits.expand(document, vertices),
            lambda: edits.delete(document, vertices, edges),
            lambda: edits.insert(document, clipboard.selected_part(document), "Duplicate"),
        ]
    if len(edges):
        choices += [
            lambda: edits.set_weight(document, edges, rng.choice([0, -3, 2.5, 10**30, 2**63])),
            lambda: edits.reverse(document, edges),
            lambda: edits.randomise_weights(document, edges),
            lambda: edits.toggle_state(document, edges, rng.choice(list(ct.EdgeState))),
            lambda: edits.reconnect(document, edges[0], rng.randrange(2), vertices[0]),
            lambda: edits.subdivide(document, edges),
            lambda: edits.contract(document, edges),
        ]
    rng.choice(choices)()


@pytest.mark.parametrize("seed", range(5))
def test_undo_and_redo_retrace_random_edits_exactly(qapp, seed):
    rng, document = random.Random(seed), document_of("petersen")
    history, states = document.history, [snapshot(document)]
    for _ in range(120):
        if rng.random() < 0.15 and history.canUndo():
            history.undo()
            states.pop()
        else:
            random_edit(document, rng)
            states += [snapshot(document)] * (history.index() == len(states))
        assert len(states) == history.index() + 1 and snapshot(document) == states[-1]
        assert document.graph.weights.tolist() == document.drawing.weights.tolist()
        assert np.isfinite(document.drawing.positions).all()
    for state in reversed(states[:-1]):
        history.undo()
        assert snapshot(document) == state
    assert not document.modified
    for state in states[1:]:
        history.redo()
        assert snapshot(document) == state


def test_expanding_keeps_a_graph_cubic_and_its_cycles_and_contracting_reverses_it(qapp):
    document = document_of("dodecahedron")
    edits.expand(document, as_ids([0, 1, 7]))
    assert document.drawing.degrees().tolist() == [3] * 26
    assert ct.count_cycles(document.graph).count == 30
    edits.contract(document, document.selection.edges)
    assert document.drawing.ends.tolist() == document_of("dodecahedron").drawing.ends.tolist()


def test_an_edit_that_fails_midway_changes_nothing(qapp):
    document = document_of("cube")
    before = snapshot(document)
    with pytest.raises(ZeroDivisionError), document.edit("Doomed"):
        edits.delete(document, [0], [])
        raise ZeroDivisionError
    assert snapshot(document) == before and not document.history.count()


def test_only_edits_that_change_the_problem_outdate_answers(qapp):
    document, outdated = document_of("cube"), []
    document.problem_changed.connect(lambda: outdated.append(True))
    edits.move(document, 0, (5, 5))
    assert not outdated
    edits.follow_length(document, True)
    edits.move(document, 0, (500, 5))
    assert len(outdated) == 2


@pytest.mark.parametrize("seed", range(8))
def test_a_saved_document_comes_back_exactly(qapp, tmp_path, seed):
    rng, document = random.Random(seed), document_of("chvatal")
    for _ in range(40):
        random_edit(document, rng)
    document.snapshot()().write(tmp_path / "work.cubictour")
    saved = ct.Document.read(tmp_path / "work.cubictour")
    drawing = storing.dressed(Drawing.of(saved.graph, saved.graph.positions), saved)
    for read, kept in zip(astuple(drawing), astuple(document.drawing), strict=True):
        assert np.asarray(read).tolist() == np.asarray(kept).tolist()
    assert storing.Habits.of(drawing, saved.options) == storing.Habits(document.degree, document.weights_follow_length)
