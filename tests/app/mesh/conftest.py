import pytest

import cubictour as ct
from cubictour_app import theme
from cubictour_app.mesh.workspace import MeshWorkspace


@pytest.fixture
def open_mesh(qtbot):
    """Show a mesh or an example in a new workspace, and wait for its strips."""

    def show(mesh, name=""):
        workspace = MeshWorkspace()
        qtbot.addWidget(workspace)
        workspace.resize(800, 520)
        with qtbot.waitExposed(workspace):
            workspace.show()
        workspace.show_mesh(ct.read_mesh(f"example:{mesh}") if isinstance(mesh, str) else mesh, name)
        qtbot.waitUntil(lambda: not workspace.busy, timeout=30_000)
        return workspace

    yield show
    if theme.mode() != "system":
        theme.set_mode("system")
