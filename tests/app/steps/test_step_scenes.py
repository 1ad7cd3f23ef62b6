import numpy as np
import pytest

import cubictour as ct
from cubictour_app.scene import Mark
from cubictour_app.steps.scenes import step_overlays


@pytest.mark.parametrize("task", ["tour", "list"])
@pytest.mark.parametrize("name", ["petersen", "frucht", "octahedron"])
def test_each_branch_has_its_guess_and_each_dead_end_its_cause(name, task):
    graph = ct.read_graph(f"example:{name}")
    steps = ct.trace_search(graph, task=task)
    for step, overlay in zip(steps, step_overlays(graph.ends, steps), strict=True):
        if step.cycle:
            assert overlay.edges[Mark.TOUR] == step.cycle.edges
            continue
        guesses = set(overlay.edges[Mark.GUESSED])
        assert len(guesses) == step.depth and guesses <= step.forced | step.removed
        assert (Mark.PROBLEM in overlay.edges) == ("Dead end" in step.text)
        if "close a cycle" in step.text:
            assert set(np.bincount(graph.ends[sorted(set(overlay.edges[Mark.PROBLEM]))].ravel())) - {0} == {2}
