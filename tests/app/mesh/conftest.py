import pytest

import cubictour as ct
from cubictour_app import theme
from cubictour_app.mesh.document import MeshDocument
from cubictour_app.mesh.editor import MeshEditor


@pytest.fixture
def open_mesh(qtbot):
    """Show a mesh or an example in a new editor, and wait for its strips."""

    def show(mesh):
        mesh = ct.read_mesh(f"example:{mesh}") if isinstance(mesh, str) else mesh
        editor = MeshEditor(MeshDocument(mesh, ct.Document(kind="mesh")))
        qtbot.addWidget(editor)
        editor.resize(800, 520)
        with qtbot.waitExposed(editor):
            editor.show()
        qtbot.waitUntil(lambda: not editor.jobs, timeout=30_000)
        return editor

    yield show
    if theme.mode() != "system":
        theme.set_mode("system")
