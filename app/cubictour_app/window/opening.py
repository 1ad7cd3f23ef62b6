"""What adds a tab: New, Open, Import, the gallery, recent files and Duplicate."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from ..documents import loading
from ..documents.document import Request
from ..documents.editor import Editor, Kinds, Loader, Maker
from ..widgets import choosers
from ..widgets.builders import make_action, worded
from ..widgets.feedback import Chore, Feedback
from .tabs import Tabs

Key = QKeySequence.StandardKey


class OpenCommands(QObject):
    """Each request has a job of its own, so a slow file holds up no other request."""

    made = Signal(object)

    def __init__(self, tabs: Tabs, kinds: Kinds, feedback: Feedback) -> None:
        super().__init__(tabs)
        self.kinds = kinds
        self._tabs, self._feedback = tabs, feedback
        self._queues: list[list[Request]] = []
        self.new = make_action(self, "&New", self.start_new, Key.New, icon="new", tip="Start an empty graph")
        self.open = make_action(self, "&Open…", self._choose, Key.Open, icon="open", tip="Open graphs or meshes")
        tip = "Open a graph file, and choose how it is read"
        self.preview = make_action(self, "&Import with preview…", partial(self._choose, ask=True), "Ctrl+I", tip=tip)
        tip = "Open this tab's file in a new tab, with other options"
        self.again = make_action(self, "Import agai&n…", self._import_again, "Ctrl+Shift+I", tip=tip)
        browse, tip = partial(kinds.browse, tabs, self.open_sources), "Pick a well-known graph or an example mesh"
        self.gallery = worded(make_action(self, "&Gallery…", browse, "Ctrl+G", icon="gallery", tip=tip))
        self.duplicate = make_action(self, "&Duplicate tab", self._duplicate, "Ctrl+Shift+D", icon="duplicate")
        self.recent = QMenu("Open &recent", tabs)
        self.recent.aboutToShow.connect(self._list_recent)

    @property
    def waiting(self) -> list[Request]:
        """What is still to be opened."""
        return [request for queue in self._queues for request in queue]

    def start_new(self) -> Editor:
        self._feedback.succeed()
        self.made.emit(editor := self.kinds.new())
        return editor

    def open_sources(self, *sources: str, ask: bool = False) -> None:
        """Open paths or "example:NAME", each in a tab, in this order."""
        self._feedback.succeed()
        self.open_in_turn([Request(loading.address_of(source), ask=ask) for source in sources], remember=True)

    def open_in_turn(
        self, requests: Sequence[Request], then: Callable[[], object] = lambda: None, *, remember: bool = False
    ) -> None:
        """One that fails or is stopped does not keep the others from opening."""
        queue = list(requests)
        self._queues = [*filter(None, self._queues), queue]

        def open_next() -> None:
            while queue and (editor := self._holder_of(queue[0].address)):
                del queue[0]
                self._tabs.bring_forward(editor)
            if queue:
                load = partial(loading.load, self.kinds, queue[0], self._tabs)
                self.start(f"Opening {Path(queue[0].address).name}", load, go_on)
            else:
                then()

        def go_on(editor: Editor | None) -> None:
            address = queue.pop(0).address
            if remember and editor and Path(address).is_file():
                choosers.remember(Path(address))
            open_next()

        open_next()

    def start(self, title: str, load: Loader, then: Callable[[Editor | None], object] = lambda _: None) -> None:
        """Make a tab in the background. `then` gets it, or None if that failed or was stopped."""
        chore = Chore(self._feedback, mends=False)

        def end(make: Maker = lambda: None) -> None:
            editor = None
            chore.abandon()
            chore.deleteLater()
            try:
                if editor := make():
                    self.made.emit(editor)
            finally:
                then(editor)

        def fail(problem: str) -> None:
            self._feedback.error(problem, add=True)
            end()

        chore.on_stop = end
        chore.run(title, load, end, fail)

    def _holder_of(self, address: str) -> Editor | None:
        """The tab that has this very document open, unless the file has changed since."""
        for editor in self._tabs.editors:
            path = editor.document.path
            if path and path.resolve() == Path(address).resolve() and not editor.document.changed_on_disk:
                return editor
        return None

    def _choose(self, ask: bool = False) -> None:
        if paths := choosers.choose_to_open(self._tabs):
            self.open_sources(*map(str, paths), ask=ask)

    def _import_again(self) -> None:
        if self._tabs.current and (request := self._tabs.current.document.imported):
            self.open_in_turn([replace(request, ask=True)])

    def _duplicate(self) -> None:
        if editor := self._tabs.current:
            document = editor.document
            self.start("Duplicating", partial(loading.duplicate, self.kinds, document.snapshot(), document.modified))

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = choosers.recent_files()
        for path in map(Path, paths):
            text = f"{path.name}  —  {path.parent}".replace("&", "&&").replace("\t", " ")
            self.recent.addAction(make_action(self.recent, text, partial(self.open_sources, str(path))))
        self.recent.addSeparator()
        clear = self.recent.addAction("Clear this list" if paths else "No recent files", choosers.forget_recent_files)
        clear.setEnabled(bool(paths))
