"""A small text field that floats over the canvas, for a weight or a label."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from cubictour import InputError

from ...layout.units import Points
from ...widgets.builders import plain_label


class Prompt(QLineEdit):
    """Enter or a click elsewhere accepts, and Escape cancels. Refused text stays, with the reason beside it."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas, alignment=Qt.AlignmentFlag.AlignCenter)
        self._canvas = canvas
        self.clicked_away = False
        self._accept: Callable[[str], object] | None = None
        self.complaint = plain_label(role="hint", wrap=False)
        self.complaint.setParent(canvas)
        self.textEdited.connect(self.complaint.hide)
        self.cancel()

    def ask(
        self, name: str, centre: Points, text: str, accept: Callable[[str], object], *, select: bool = True
    ) -> None:
        self._accept = accept
        self.setAccessibleName(name)
        self.setPlaceholderText(name)
        self.setText(text)
        self.resize(
            min(260, max(90, self.fontMetrics().horizontalAdvance(text or name) + 40)), self.sizeHint().height()
        )
        self._centre(self, centre[0], centre[1])
        self.setFocus()
        if select:
            self.selectAll()

    def cancel(self) -> None:
        self._accept = None
        if self.hasFocus():
            self._canvas.setFocus()
        self.hide()
        self.complaint.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._submit()
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            clicked = event.reason() == Qt.FocusReason.MouseFocusReason and self._canvas.hasFocus()
            self.clicked_away = clicked and self._accept is not None
            self._submit()
            self.cancel()

    def _submit(self) -> None:
        if self._accept is None:
            return
        try:
            self._accept(self.text())
        except InputError as error:
            self.complaint.setText(str(error))
            self.complaint.adjustSize()
            centre = self.geometry().center()
            towards_middle = 1 if centre.y() < self._canvas.height() / 2 else -1
            self._centre(self.complaint, centre.x(), centre.y() + towards_middle * (self.height() + 6))
        else:
            self.cancel()

    def _centre(self, widget: QWidget, x: float, y: float) -> None:
        left = min(x - widget.width() / 2, self._canvas.width() - widget.width())
        top = min(y - widget.height() / 2, self._canvas.height() - widget.height())
        widget.move(round(max(0, left)), round(max(0, top)))
        widget.show()
        widget.raise_()
