"""The application object. On macOS, a file that is double-clicked or dropped on the Dock arrives here."""

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication


class Application(QApplication):
    """`requested` holds those files, for the ones that arrive before the window listens."""

    file_requested = Signal(str)
    requested: tuple[str, ...] = ()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.requested += (event.file(),)
            self.file_requested.emit(event.file())
            return True
        return super().event(event)
