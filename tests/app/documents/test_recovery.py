import os
import subprocess
import sys
import threading

import pytest

import cubictour as ct
from cubictour_app.documents.recovery import claim_orphans, data_folder
from cubictour_app.graph import edits
from cubictour_app.jobs import shutdown
from tests.app.driving import User, wait_until

# The real app, in which someone changes each document that it opens but the last.
SESSION = """
import sys
import cubictour as ct
from cubictour_app.graph import edits
from cubictour_app.launch import launch
from cubictour_app.window.tabs import Tabs

def add_and_edit(self, editor, add=Tabs.add):
    add(self, editor)
    if hasattr(editor.document, "mesh"):
        editor.document.set_state((0, int(editor.document.mesh.opposite[0].max()) // 3), ct.EdgeState.FORCED)
    elif len(self.editors) < len(sys.argv[1:]):
        edits.add_vertices(editor.document, (12.5, -7))

Tabs.add = add_and_edit
launch(*sys.argv[1:])
"""


@pytest.fixture
def newcomer(qtbot):
    person = User(new=False)
    yield person
    person.leave()


def copies():
    return list((data_folder() / "recovery").glob("[!.]*.cubictour"))


def leave_copy(text):
    (data_folder() / "recovery").mkdir(parents=True)
    (data_folder() / "recovery" / "old.cubictour").write_text(text)


def begin(user):
    user.window.session.begin(otherwise="example:petersen")
    user.wait()


def test_all_modified_tabs_survive_a_killed_process(newcomer, tmp_path, isolated_user):
    user, path = newcomer, tmp_path / "thesis.cubictour"
    ct.write_graph(ct.read_graph("example:cube"), path)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    sources = [path, "example:torus", "example:petersen", "example:tetrahedron"]
    with subprocess.Popen([sys.executable, "-c", SESSION, *sources], env=environment) as process:
        try:
            wait_until(lambda: len(copies()) == 3, seconds=120)
            assert not claim_orphans(), "the copies of a living window are not on offer"
        finally:
            process.kill()
    asked = user.will_answer("Recover")
    begin(user)
    documents = {editor.document.address: editor for editor in user.window.tabs.editors}
    assert "3 documents" in asked[0] and "thesis" in asked[0] and len(copies()) == 3
    assert set(documents) == set(map(str, sources[:3])) and all(title.endswith("*") for title in user.titles)
    assert list(documents["example:torus"].document.states.values()) == [ct.EdgeState.FORCED]
    assert documents["example:petersen"].document.drawing.vertex_count == 11
    user.click_tab(documents[str(path)])
    assert user.document.drawing.positions[8].tolist() == [12.5, -7]
    user.press("Ctrl+S")
    user.wait()
    assert ct.read_graph(path).vertex_count == 9 and not user.document.modified and len(copies()) == 2


@pytest.mark.parametrize(("answer", "left"), [("Delete", 0), ("Ask me next time", 1)])
def test_a_copy_that_is_not_taken_goes_only_on_request(newcomer, answer, left):
    leave_copy(ct.format_graph(ct.read_graph("example:cube"), "cubictour"))
    newcomer.will_answer(answer)
    begin(newcomer)
    assert len(newcomer.labels) == 10 and len(copies()) == left


def test_giving_up_a_recovered_document_leaves_no_mark_on_later_ones(newcomer):
    leave_copy(ct.format_graph(ct.read_graph("example:cube"), "cubictour"))
    newcomer.will_answer("Recover", "Don't save")
    begin(newcomer)
    newcomer.press("Ctrl+W", "Ctrl+N")
    newcomer.open("example:petersen")
    assert newcomer.titles == ["Untitled", "Petersen graph"] and not copies()


def test_a_damaged_copy_is_set_aside_and_the_app_opens(newcomer):
    leave_copy('{"format": "cubi')
    begin(newcomer)
    assert len(newcomer.labels) == 10 and not copies()
    assert "recovery copy" in newcomer.window.feedback.label.text()


def test_closing_without_saving_leaves_nothing_behind(user):
    edits.add_vertices(user.document, (0, 0))
    wait_until(copies)
    user.will_answer("Don't save")
    assert user.window.close()
    assert not list((data_folder() / "recovery").iterdir())


def test_a_slow_copy_holds_up_nothing_and_is_not_left_behind(user, monkeypatch):
    begun, release, waited, write = threading.Event(), threading.Event(), [], ct.Document.write

    def slow(document, file):
        begun.set()
        waited.append(release.wait(20))
        write(document, file)

    monkeypatch.setattr(ct.Document, "write", slow)
    edits.add_vertices(user.document, (0, 0))
    wait_until(begun.is_set)
    user.press("Ctrl+Z")
    release.set()
    shutdown()
    assert waited == [True] and not list((data_folder() / "recovery").iterdir())


def test_a_recovered_tab_keeps_how_its_file_was_read(user, newcomer, tmp_path):
    path = tmp_path / "ring.edges"
    path.write_text("a b\nb c\nc a\n")
    user.window.session.begin()
    user.wait()
    user.will_preview(lambda dialog: user.push(dialog.directed))
    user.window.opening.open_sources(str(path), ask=True)
    wait_until(lambda: user.document.imported)
    edits.add_vertices(user.document, (0, 0))
    wait_until(copies)
    user.editor.recovery._copy.release()
    newcomer.will_answer("Recover")
    begin(newcomer)
    assert newcomer.document.modified and newcomer.document.request.reading == {"directed": True}
