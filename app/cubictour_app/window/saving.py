"""Saving in the background, and the question before unsaved work is lost."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence

import cubictour as ct

from ..graph.document import EXTENSION
from ..graph.drawing import Drawing
from ..widgets.builders import make_action
from ..widgets.choosers import choose_to_save, remember
from ..widgets.feedback import APP_NAME, Chore, Feedback, ask, message_box
from .pages import Pages

SAVE, DISCARD, CANCEL = "&Save", "&Don't save", "Cancel"


class SaveCommands(QObject):
    """A save always ends before the next begins and before the document is replaced. Edits can go on meanwhile."""

    def __init__(self, pages: Pages, feedback: Feedback) -> None:
        super().__init__(pages)
        self._pages, self._feedback, self._document = pages, feedback, pages.document
        self.writer = Chore(feedback, cancellable=False)
        self.save = make_action(self, "&Save", self._save, QKeySequence.StandardKey.Save, icon="save")
        self.save_as = make_action(self, "Save &as…", partial(self._save, choose=True), "Ctrl+Shift+S")

    def may_discard(self) -> bool:
        """Whether the document may go: it is saved, or the user says so."""
        self.writer.runner.finish()
        if not self._document.modified:
            return True
        self._pages.show_graph()
        answer = ask(self._pages, f"Save the changes to “{self._document.name:.100}”?", SAVE, DISCARD, CANCEL)
        if answer == SAVE:
            self._save()
            self.writer.runner.finish()
        return answer == DISCARD or not self._document.modified

    def _save(self, *, choose: bool = False) -> None:
        self.writer.runner.finish()
        path = self._document.path
        if choose or path is None:
            path = choose_to_save(self._pages, "Save", self._document.name, {f"{APP_NAME} graph": [EXTENSION]})
        if path is not None:
            drawing = self._document.drawing
            self.writer.start(
                f"Saving {path.name}",
                lambda _: ct.write_graph(drawing.graph(path.stem), path),
                lambda _: self._confirm(drawing, path),
                self._complain,
            )

    def _confirm(self, drawing: Drawing, path: Path) -> None:
        self._document.mark_saved(drawing, path)
        remember(path)
        self._feedback.status(f"Saved {path}")

    def _complain(self, problem: str) -> None:
        box = message_box(self._pages, f"The graph was not saved.\n\n{problem}")
        box.exec()
        box.deleteLater()
