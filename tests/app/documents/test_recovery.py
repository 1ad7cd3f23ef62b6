import os
import subprocess
import sys

import pytest

import cubictour as ct
from cubictour_app.documents.recovery import claim_orphan, data_folder
from cubictour_app.graph import edits
from tests.app.driving import wait_until

# The real app, in which someone adds a vertex to the file that it opens.
SESSION = """
import sys
from cubictour_app.graph import edits
from cubictour_app.launch import launch
from cubictour_app.window.files import FileCommands

show = FileCommands._show

def show_and_edit(self, opened):
    show(self, opened)
    edits.add_vertices(self._document, (12.5, -7))

FileCommands._show = show_and_edit
launch(sys.argv[1])
"""


def copies():
    return list((data_folder() / "recovery").glob("[!.]*.cubictour"))


def test_work_survives_a_killed_process(user, tmp_path):
    path = tmp_path / "thesis.cubictour"
    user.open("example:cube")
    ct.write_graph(user.document.graph, path)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", SESSION, path], env=environment) as process:
        try:
            wait_until(copies, seconds=120)
            assert claim_orphan() is None, "the copy of a living window is not on offer"
        finally:
            process.kill()
    asked = user.will_answer("Recover")
    user.window.files.offer_recovery(otherwise="example:petersen")
    user.wait()
    assert "thesis" in asked[0] and "9 vertices" in asked[0]
    assert user.document.drawing.positions[8].tolist() == [12.5, -7]
    assert user.window.windowTitle() == "thesis* - Cubic Tour" and len(copies()) == 1
    user.press("Ctrl+S")
    user.wait()
    assert user.document.path == path and not user.document.modified and not copies()


@pytest.mark.parametrize(("answer", "left"), [("Delete the copy", 0), ("Ask me next time", 1)])
def test_a_copy_that_is_not_taken_goes_only_on_request(user, answer, left):
    user.open("example:cube")
    (data_folder() / "recovery").mkdir(parents=True)
    ct.write_graph(user.document.graph, data_folder() / "recovery" / "old.cubictour")
    user.will_answer(answer)
    user.window.files.offer_recovery(otherwise="example:petersen")
    user.wait()
    assert len(user.labels) == 10 and len(copies()) == left


def test_a_damaged_copy_is_set_aside_and_the_app_opens(user):
    (data_folder() / "recovery").mkdir(parents=True)
    (data_folder() / "recovery" / "old.cubictour").write_text('{"format": "cubi')
    user.window.files.offer_recovery(otherwise="example:petersen")
    user.wait()
    assert len(user.labels) == 10 and not copies()
    assert "recovery copy" in user.window.feedback.label.text()


def test_closing_without_saving_leaves_nothing_behind(user):
    edits.add_vertices(user.document, (0, 0))
    wait_until(copies)
    user.will_answer("Don't save")
    assert user.window.close()
    assert not list((data_folder() / "recovery").iterdir())
