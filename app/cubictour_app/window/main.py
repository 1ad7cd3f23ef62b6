"""The main window: tabs of documents, whose kinds it does not know. It only wires the parts together."""

from functools import partial

from PySide6.QtCore import QByteArray, QMimeData, QPoint, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QUndoGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget, QWidget

from .. import jobs
from ..documents.editor import Editor, Kinds
from ..widgets.builders import column, fill, plain_label, row, tool_button
from ..widgets.feedback import APP_NAME, Feedback
from .commands import WindowCommands
from .joblist import JobList
from .menus import Bars
from .opening import OpenCommands
from .session import Session
from .tabs import Tabs

DEFAULT_SIZE = (1240, 780)
STATUS_MILLISECONDS = 5000


class MainWindow(QMainWindow):
    def __init__(self, kinds: Kinds) -> None:
        super().__init__()
        self.feedback, self.tabs, self.history = Feedback(), Tabs(), QUndoGroup(self)
        self.opening = OpenCommands(self.tabs, kinds, self.feedback)
        self.session = Session(self.tabs, self.opening, self.feedback)
        self.commands = WindowCommands(self, self.tabs, self.opening, self.history)
        self.bars, self.job_list, self.summary = Bars(self), JobList(self), plain_label(wrap=False)
        self.summary.setMinimumWidth(1)
        self.statusBar().addPermanentWidget(self.job_list)
        self.statusBar().addPermanentWidget(self.summary)
        self.statusBar().setSizeGripEnabled(False)
        self._build_centre()
        self.feedback.said.connect(self._say)
        self.opening.made.connect(self._add)
        self.tabs.close_requested.connect(self.close_tab)
        self.tabs.current_changed.connect(self._follow_current)
        self.tabs.listing_changed.connect(self._describe)
        self.tabs.menu_requested.connect(self._show_tab_menu)
        self._follow_current()
        geometry = QSettings().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(QSize(*DEFAULT_SIZE).boundedTo(self.screen().availableSize() * 0.95))
        self.setAcceptDrops(True)

    def close_tab(self, editor: Editor) -> None:
        if self._may_close(editor):
            editor.shut()
            self.history.removeStack(editor.document.history)
            self.tabs.remove(editor)
            editor.deleteLater()

    def closeEvent(self, event: QCloseEvent) -> None:
        agreed: list[Editor] = []
        while unasked := [editor for editor in self.tabs.editors if editor not in agreed]:  # one may open meanwhile
            if not self._may_close(unasked[0]):
                event.ignore()
                return
            agreed.append(unasked[0])
        QSettings().setValue("window/geometry", self.saveGeometry())
        self.session.end()
        self.hide()
        for editor in agreed:
            editor.shut()
        jobs.shutdown()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if _dropped_files(data) or (data.hasText() and not data.hasUrls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Files are opened. Text goes to the current tab, or else to a new one."""
        text = event.mimeData().text()
        if paths := _dropped_files(event.mimeData()):
            self.opening.open_sources(*paths)
        elif not (self.tabs.current and self.tabs.current.drop_text(text)):
            self.opening.start_new().drop_text(text)
        event.acceptProposedAction()

    def _build_centre(self) -> None:
        starts = (self.opening.new, self.opening.open, self.opening.gallery)
        words = plain_label("Start a graph, or drop graphs, meshes and catalogues here.", "muted")
        words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._welcome, centre, self._pages = QWidget(), QWidget(), QStackedWidget()
        buttons = row(None, *(tool_button(action, text=True) for action in starts), None)
        self._welcome.setLayout(column(None, words, buttons, None, spacing=12))
        self._pages.addWidget(self.tabs)
        self._pages.addWidget(self._welcome)
        layout = column(self.feedback, spacing=0)
        layout.addWidget(self._pages, stretch=1)
        centre.setLayout(layout)
        self.setCentralWidget(centre)
        self._pages.setCurrentWidget(self._welcome)

    def _add(self, editor: Editor) -> None:
        self.history.addStack(editor.document.history)
        editor.open_requested.connect(self.opening.start)
        editor.file_requested.connect(lambda request: self.opening.open_in_turn([request]))
        editor.menus_changed.connect(self._follow_current)
        editor.summary_changed.connect(self._describe)
        editor.feedback.said.connect(self._say)
        editor.feedback.succeeded.connect(self.feedback.succeed)
        self._pages.setCurrentWidget(self.tabs)
        self.tabs.add(editor)

    def _may_close(self, editor: Editor) -> bool:
        return editor.may_close(partial(self.tabs.bring_forward, editor))

    def _follow_current(self) -> None:
        if editor := self.tabs.current:
            self.history.setActiveStack(editor.document.history)
        else:
            self._pages.setCurrentWidget(self._welcome)
        self.bars.set_menus(self.commands.menus(editor))
        self.bars.set_tools(*self.commands.tools(editor))
        self._describe()

    def _describe(self) -> None:
        editor = self.tabs.current
        title = f"{editor.document.title:.120} - {APP_NAME}" if editor else APP_NAME
        self.setWindowTitle(title.replace("[*]", "[*][*]"))
        self.summary.setText(editor.summary() if editor else "")

    def _say(self, text: str) -> None:
        self.statusBar().showMessage(text, STATUS_MILLISECONDS)

    def _show_tab_menu(self, place: QPoint) -> None:
        menu = fill(QMenu(self), self.commands.for_tab)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(place)


def _dropped_files(data: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
