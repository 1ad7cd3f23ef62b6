"""The catalogue table, driven by real events."""

import pytest
from PySide6.QtCore import QPoint, Qt

import cubictour as ct
from cubictour_app.catalogue.document import CatalogueDocument
from cubictour_app.catalogue.panel import CataloguePanel
from cubictour_app.catalogue.table import COLUMNS, CYCLES
from cubictour_app.jobs import running
from tests.app.driving import wait_until

NAMES = ["cube", "petersen", "gadget-ring-40", "dodecahedron", "tetrahedron"]


def open_panel(qtbot, path, **options):
    panel = CataloguePanel(CatalogueDocument(ct.Document(kind="catalogue", source=str(path), options=options)))
    qtbot.addWidget(panel)
    panel.resize(420, 400)
    panel.show()
    return panel


@pytest.fixture
def panel(qtbot, tmp_path):
    """Five graphs, one of them too large for a quick count, and then a damaged line."""
    path = tmp_path / "<b>six.s6"
    path.write_text("".join(ct.format_graph(ct.read_graph(f"example:{name}"), "sparse6") for name in NAMES) + "D|\n")
    panel = open_panel(qtbot, path)
    qtbot.waitUntil(lambda: panel.model.rowCount() == 6 and not running(panel), timeout=60_000)
    return panel


def cells(panel, column):
    return [panel.model.index(row, column).data() for row in range(panel.model.rowCount())]


def click_row(qtbot, panel, row):
    centre = panel.table.visualRect(panel.model.index(row, 1)).center()
    qtbot.mouseClick(panel.table.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def click_heading(qtbot, panel, column):
    header = panel.table.horizontalHeader()
    middle = QPoint(header.sectionViewportPosition(column) + header.sectionSize(column) // 2, 8)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=middle)


def test_fills_in_the_background(panel):
    assert cells(panel, COLUMNS.index("Vertices")) == ["8", "10", "240", "20", "4", ""]
    assert cells(panel, COLUMNS.index("Hamiltonian")) == ["yes", "no", "yes", "yes", "yes", "unreadable"]
    assert cells(panel, CYCLES) == ["6", "0", "1.209 × 10²⁴", "30", "3", ""]
    assert panel.summary.text() == "6 graphs, 1 not Hamiltonian, 1 unreadable"


def test_sorting_keeps_the_chosen_graph(qtbot, panel):
    with qtbot.waitSignal(panel.graph_chosen) as chosen:
        click_row(qtbot, panel, 1)
    assert chosen.args[0].vertex_count == 10
    click_heading(qtbot, panel, CYCLES)
    assert cells(panel, 0) == ["2", "5", "1", "4", "3", "6"] and panel.table.currentIndex().row() == 0
    click_heading(qtbot, panel, CYCLES)
    assert cells(panel, 0) == ["3", "4", "1", "5", "2", "6"]
    with qtbot.waitSignal(panel.graph_chosen) as chosen:
        qtbot.keyClick(panel.table, Qt.Key.Key_Up)
    assert chosen.args[0].vertex_count == 4


def test_filters_and_exports(qtbot, panel, tmp_path):
    qtbot.keyClicks(panel.filter, "cycles>3 vertices != 20")
    assert cells(panel, 0) == ["1", "3"]
    for name in ("rows.csv", "rows.g6"):
        panel.export(tmp_path / name)
        qtbot.waitUntil(lambda: not panel.exporting.busy)
    table = f"graph,vertices,edges,hamiltonian,cycles\n1,8,12,yes,6\n3,240,360,yes,{4**40}\n"
    assert (tmp_path / "rows.csv").read_text() == table
    assert [graph.vertex_count for graph in ct.read_graphs(tmp_path / "rows.g6")] == [8, 240]
    panel.filter.clear()
    qtbot.keyClicks(panel.kind, "Not H")
    assert cells(panel, 0) == ["2"]


def test_faults_are_explained(qtbot, panel, tmp_path):
    click_row(qtbot, panel, 5)
    qtbot.waitUntil(lambda: "Line 6" in panel.message.text())
    qtbot.keyClicks(panel.filter, "girt=5")
    assert "Did you mean girth?" in panel.message.text()
    panel.export(tmp_path / "no folder" / "rows.csv")
    qtbot.waitUntil(lambda: "Cannot write" in panel.message.text())
    panel = open_panel(qtbot, tmp_path / "missing.g6")
    qtbot.waitUntil(lambda: "Cannot read" in panel.message.text())
    assert panel.model.rowCount() == 0


def test_a_chosen_column_fills_sorts_and_is_exported_saved_and_undone(qtbot, panel, tmp_path):
    column = COLUMNS.index("Automorphisms")
    assert panel.table.isColumnHidden(column)
    for name in ("automorphisms", "planar", "edges"):
        panel.column_actions[name].trigger()
    wait_until(lambda: not running(panel))
    assert panel.table.isColumnHidden(COLUMNS.index("Edges"))
    assert [cells(panel, column)[row] for row in (0, 1, 3, 4, 5)] == ["48", "120", "120", "24", ""]
    click_heading(qtbot, panel, column)
    assert cells(panel, 0) == ["5", "1", "2", "4", "3", "6"]
    panel.export(tmp_path / "rows.csv")
    wait_until(lambda: not panel.exporting.busy)
    lines = (tmp_path / "rows.csv").read_text().splitlines()
    assert lines[0].endswith("cycles,planar,automorphisms") and lines[3] == "2,10,15,no,0,no,120"
    assert int(lines[5].split(",")[-1]) == ct.automorphisms(ct.read_graph("example:gadget-ring-40")).order
    assert "planar" in panel._document.snapshot()().options["columns"]
    panel._document.history.setIndex(0)
    assert panel.table.isColumnHidden(column)


def test_the_filter_takes_the_conditions_of_select_and_shows_their_columns(qtbot, panel):
    qtbot.keyClicks(panel.filter, "girth>=5 not hypohamiltonian")
    wait_until(lambda: not running(panel))
    assert cells(panel, 0) == ["4"] and not panel.table.isColumnHidden(COLUMNS.index("Girth"))
    panel.filter.clear()
    assert panel.model.rowCount() == 6 and panel.table.isColumnHidden(COLUMNS.index("Girth"))


def test_the_choices_of_reading_are_used(qtbot, tmp_path):
    (tmp_path / "two.d6").write_text("&BP_\n&BX?\n")  # a ring of three arcs, and the same with one reversed
    panel = open_panel(qtbot, tmp_path / "two.d6", reading={"directed": True})
    wait_until(lambda: not running(panel))
    assert cells(panel, CYCLES) == ["1", "0"]


def test_pausing_and_going_on(qtbot, tmp_path):
    (tmp_path / "many.g6").write_text("C~\n" * 50_000)
    panel = open_panel(qtbot, tmp_path / "many.g6")
    panel.model.modelReset.connect(panel.pause.trigger, Qt.ConnectionType.QueuedConnection)
    qtbot.waitUntil(lambda: panel.model.rowCount() == 50_000 and not panel.filling.busy, timeout=60_000)
    panel.pause.trigger()
    qtbot.waitUntil(lambda: not panel.filling.busy, timeout=60_000)
    assert (
        panel.summary.text() == "50,000 graphs, 0 not Hamiltonian" and panel.model.index(49_999, CYCLES).data() == "3"
    )


def test_a_tab_shows_the_usual_columns_whole_and_hands_on_its_question(user, tmp_path):
    path = tmp_path / "many.g6"
    path.write_text("C~\n" * 100)
    user.open(path)
    table = user.editor.panel.table
    assert table.horizontalHeader().length() <= table.viewport().width()
    user.press("Ctrl+6")
    user.choose("Edit this graph")
    assert user.verdict() == "Path found" and user.document.drawing.path
