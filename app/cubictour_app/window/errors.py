"""The last resort for an exception on the GUI thread: show it, log it, and carry on."""

import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from cubictour import CubicTourError

from ..documents.recovery import data_folder
from ..jobs import NO_MEMORY
from ..widgets.feedback import Feedback, message_box

LARGEST_LOG = 1_000_000  # bytes; a larger log starts afresh


class ErrorReporter:
    """Fit to be `sys.excepthook`. Each distinct error is shown once, so one in a repaint cannot bury the window."""

    def __init__(self, window: QWidget, feedback: Feedback) -> None:
        self._window, self._feedback = window, feedback
        self._seen: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, CubicTourError | MemoryError):
            self._feedback.error(NO_MEMORY if isinstance(error, MemoryError) else str(error))
            return
        report = "".join(traceback.format_exception(kind, error, trace))
        summary = f"{kind.__name__}: {error}"
        if report in self._seen:
            self._feedback.status(f"That failed again. {summary}")
            return
        self._seen.add(report)
        text = f"Something went wrong, but your work is still here.\n\n{summary:.300}\n\n{_log(report)}"
        QTimer.singleShot(0, self._window, lambda: self._show(text, report))

    def _show(self, text: str, report: str) -> None:
        box = message_box(self._window, text.strip(), QMessageBox.Icon.Critical)
        box.setDetailedText(report)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Ok))
        box.finished.connect(box.deleteLater)
        box.open()


def _log(report: str) -> str:
    """Append to the log, and return a sentence that says where it is."""
    path = data_folder() / "errors.log"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > LARGEST_LOG
        with path.open("w" if full else "a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{datetime.now().isoformat(timespec='seconds')}\n{report}\n")
        return f"The details are in {path}."
    return ""
