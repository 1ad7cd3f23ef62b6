"""The main window. It only wires the parts together."""

from PySide6.QtCore import QByteArray, QMimeData, QPoint, QSettings, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from .. import jobs
from ..graph.copying import CopyCommands
from ..graph.document import Document
from ..graph.editing import EditCommands
from ..graph.exporting import ExportCommands
from ..graph.hints import summary
from ..graph.viewing import ViewCommands
from ..widgets.builders import column, make_action, plain_label
from ..widgets.feedback import APP_NAME, Feedback
from . import menus
from .files import FileCommands
from .pages import Pages
from .saving import SaveCommands

DEFAULT_SIZE = (1240, 780)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.feedback = Feedback(self.statusBar())
        self.pages = Pages(self.document)
        self.canvas = self.pages.graph.canvas
        self.saving = SaveCommands(self.pages, self.feedback)
        self.files = FileCommands(self.pages, self.feedback, self.saving)
        self.exporting = ExportCommands(self.pages, self.feedback)
        self.editing = edit = EditCommands(self.canvas)
        self.copying = CopyCommands(self.canvas, self.feedback)
        self.viewing = ViewCommands(self.pages, self.feedback)
        self.quit = make_action(self, "&Quit", self.close, "Ctrl+Q")
        self.summary = plain_label(wrap=False)
        self.statusBar().addPermanentWidget(self.summary)
        self.statusBar().setSizeGripEnabled(False)
        centre = QWidget()
        layout = column(self.feedback, spacing=0)
        layout.addWidget(self.pages, stretch=1)
        centre.setLayout(layout)
        self.setCentralWidget(centre)
        menus.build(self)
        reshaping = [edit.subdivide, edit.contract, edit.expand, edit.delete]
        self.pages.graph.inspector_actions = [edit.force, edit.forbid, *reshaping]
        self.canvas.menu_requested.connect(self._show_context_menu)
        document = self.document
        for signal in (document.changed, document.identity_changed, document.degree_changed, self.pages.switched):
            signal.connect(self._describe)
        self._describe()
        self._restore_geometry()
        self.setAcceptDrops(True)
        self.canvas.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.saving.may_discard():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        settings.setValue("window/sidebar", self.pages.graph.sidebar.width())
        self.hide()
        self.files.recovery.discard()
        self.pages.graph.solver.set_graph(None)
        jobs.shutdown()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if _dropped_file(data) or (data.hasText() and not data.hasUrls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """A file is opened, and text is pasted."""
        if path := _dropped_file(event.mimeData()):
            self.files.open_source(path)
        else:
            self.pages.show_graph()
            self.copying.paste_text(event.mimeData().text())
        event.acceptProposedAction()

    def _restore_geometry(self) -> None:
        settings = QSettings()
        geometry = settings.value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(QSize(*DEFAULT_SIZE).boundedTo(self.screen().availableSize() * 0.95))
        if (sidebar := str(settings.value("window/sidebar", ""))).isdecimal():
            self.pages.graph.setSizes([1, min(int(sidebar), self.width() // 2)])

    def _describe(self) -> None:
        self.setWindowTitle(f"{self.pages.title:.120} - {APP_NAME}".replace("[*]", "[*][*]"))
        self.summary.setText("" if self.pages.shown_mesh else summary(self.document))

    def _show_context_menu(self, place: QPoint) -> None:
        copy = self.copying
        self.editing.show_menu(place, [copy.cut, copy.copy, copy.duplicate], [copy.paste, self.viewing.fit])


def _dropped_file(data: QMimeData) -> str:
    return next((url.toLocalFile() for url in data.urls() if url.isLocalFile()), "")
