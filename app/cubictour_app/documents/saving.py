"""Saving a document in the background, and the questions before anyone's work is lost."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..jobs import Job
from ..widgets.choosers import choose_to_save, remember
from ..widgets.feedback import APP_NAME, Chore, Feedback, ask, message_box
from .document import EXTENSION, Document, Snapshot, stamp_of

SAVE, DISCARD, CANCEL = "&Save", "&Don't save", "Cancel"
ELSEWHERE, OVERWRITE = "Save &as…", "&Overwrite"


class Saver:
    """A save always ends before the next begins and before the document is closed. Edits can go on meanwhile."""

    def __init__(self, document: Document, feedback: Feedback) -> None:
        self._document, self._feedback = document, feedback
        self.writer = Chore(feedback, stoppable=False)

    def may_discard(self, bring_forward: Callable[[], object]) -> bool:
        """Whether the document may go: it is saved, or the user says so."""
        self.writer.finish()
        if not self._document.modified:
            return True
        bring_forward()
        answer = ask(self._feedback, f"Save the changes to “{self._document.name:.100}”?", SAVE, DISCARD, CANCEL)
        if answer == SAVE:
            self.save()
            self.writer.finish()
        return answer == DISCARD or not self._document.modified

    def save(self, *, choose: bool = False) -> None:
        self.writer.finish()
        document = self._document
        if path := self._choose() if choose or document.path is None else self._unless_changed(document.path):
            work = partial(_write, document.snapshot(), path)
            self.writer.run(f"Saving {path.name}", work, partial(self._confirm, document.revision, path), self._refuse)

    def _choose(self, addition: str = "") -> Path | None:
        name = self._document.name + addition
        return choose_to_save(self._feedback, "Save", name, {f"{APP_NAME} document": [EXTENSION]})

    def _unless_changed(self, path: Path) -> Path | None:
        if not self._document.changed_on_disk:
            return path
        text = f"“{path.name}” has changed on disk since it was opened or saved here. Overwriting loses those changes."
        answer = ask(self._feedback, text, ELSEWHERE, OVERWRITE, CANCEL)
        return self._choose(" copy") if answer == ELSEWHERE else path if answer == OVERWRITE else None

    def _confirm(self, revision: int, path: Path, stamp: str) -> None:
        self._document.mark_saved(revision, path, stamp)
        remember(path)
        self._feedback.status(f"Saved {path}")

    def _refuse(self, problem: str) -> None:
        box = message_box(self._feedback, f"“{self._document.name:.100}” was not saved.\n\n{problem}")
        box.exec()
        box.deleteLater()


def _write(snapshot: Snapshot, path: Path, _: Job) -> str:
    replace(snapshot(), name=path.stem).write(path)
    return stamp_of(path)
