"""What the window asks of a tab, and of whoever knows the kinds of document."""

from collections.abc import Callable, Mapping
from typing import Protocol

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

import cubictour as ct

from ..jobs import Job, Runner, running
from ..widgets.builders import Sections, column
from ..widgets.feedback import Feedback, ask
from .document import Document, Request
from .recovery import Recovery
from .saving import Saver

CLOSE, CANCEL = "&Stop and close", "Cancel"


class Editor(QWidget):
    """The one view of a document, with its commands. A Runner with a parent inside it is one of the document's jobs."""

    open_requested = Signal(str, object)  # words for the status bar, and a Loader for another tab
    file_requested = Signal(object)  # a Request
    menus_changed = Signal()
    summary_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        document.setParent(self)
        self.feedback = Feedback()
        self.saver, self.recovery = Saver(document, self.feedback), Recovery(document)
        self._layout = column(self.feedback, spacing=0)
        self.setLayout(self._layout)
        document.changed.connect(self.feedback.succeed)
        document.changed.connect(self.summary_changed)

    def set_body(self, body: QWidget, focus: QWidget) -> None:
        self._layout.addWidget(body, stretch=1)
        self.setFocusProxy(focus)

    def menus(self) -> Mapping[str, Sections]:
        """By title. "&File", "&Edit" and "&View" join the window's own. Keys work while this tab is the current one."""
        return {}

    def tools(self) -> tuple[Sections, Sections]:
        """For the left and the right of the toolbar. An action with the property "worded" shows its text."""
        return [], []

    def summary(self) -> str:
        """For the status bar."""
        return ""

    def drop_text(self, text: str) -> bool:
        """Take text that was dropped on the window, if this kind has a use for it."""
        return False

    @property
    def jobs(self) -> list[Runner]:
        return running(self)

    def may_close(self, bring_forward: Callable[[], object]) -> bool:
        """Whether nothing would be lost, or the user agrees to lose it."""
        if precious := [runner.title.lower() for runner in self.jobs if runner.precious]:
            bring_forward()
            text = f"“{self.document.name:.100}” is still at work: {', '.join(precious)}. Close it all the same?"
            if ask(self, text, "", CLOSE, CANCEL) != CLOSE:
                return False
        return self.saver.may_discard(bring_forward)

    def shut(self) -> None:
        """End all its work, and give up its recovery copy. Files that are being written are finished first."""
        for runner in self.jobs:
            if not runner.stoppable:
                runner.finish()
        self.recovery.discard()
        while jobs := self.jobs:
            jobs[0].abandon()


Maker = Callable[[], Editor | None]
"""Makes a tab, on the GUI thread. It may ask the user first, and return None."""
Loader = Callable[[Job], Maker]
"""Does the slow part of opening, on a job's thread."""


class Kinds(Protocol):
    def new(self) -> Editor:
        """What File > New makes."""

    def load(self, request: Request, parent: QWidget, job: Job) -> Maker:
        """Read an example, or a file that is not a document of ours. Questions are put over `parent`."""

    def restore(self, saved: "ct.Document", job: Job) -> Maker: ...

    def browse(self, parent: QWidget, open_source: Callable[[str], object]) -> None:
        """Let the user pick an example."""
