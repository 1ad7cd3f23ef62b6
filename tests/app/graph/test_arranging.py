import numpy as np
import pytest

from cubictour_app.graph import edits


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("Align left", [(0, 0), (0, 90), (0, 210)]),
        ("Align bottom", [(0, 210), (300, 210), (150, 210)]),
        ("Mirror left to right", [(300, 0), (0, 90), (150, 210)]),
        ("Rotate 90° clockwise", [(250, -50), (160, 250), (40, 100)]),
    ],
)
def test_a_selection_is_arranged_in_one_step(user, command, expected):
    before = [[0, 0], [300, 90], [150, 210], [500, 500]]
    edits.add_vertices(user.document, before)
    user.document.select([0, 1, 2])
    user.choose(command)
    assert user.document.drawing.positions == pytest.approx(np.array([*expected, before[3]]))
    user.press("Ctrl+Z")
    assert user.document.drawing.positions.tolist() == before


@pytest.mark.parametrize(("command", "rings"), [("Put on a circle", 1), ("Symmetric", 2)])
def test_with_no_selection_the_whole_graph_goes_on_rings(user, command, rings):
    user.open("example:petersen")
    edits.move(user.document, 0, (900, 900))
    user.choose(command)
    user.wait()
    positions = user.document.drawing.positions
    assert len(set(np.hypot(*(positions - positions.mean(axis=0)).T).round(3))) == rings
    assert user.canvas.shows(positions)
