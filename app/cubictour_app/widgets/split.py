"""A view with its panels beside it, or below it where there is little width, as with two tabs side by side."""

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from .builders import make_action

NARROWEST_VIEW = 380
LOWEST_STACK = 340  # with less height, the view gives up width instead


class Split(QSplitter):
    """The panels' width is remembered under `key`. `toggle` hides and shows them."""

    def __init__(self, view: QWidget, panels: QWidget, width: int, key: str) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._key, self._least = key, width
        self._share = 0.4  # of the height, for panels that lie below
        panels.setMinimumSize(width, 120)
        self.addWidget(view)
        self.addWidget(panels)
        self.setStretchFactor(0, 1)
        self.toggle = make_action(self, "Show &panels", None, "F9", checked=True)
        self.toggle.toggled.connect(panels.setVisible)
        self.splitterMoved.connect(self._remember)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._least, 220)

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() >= self._least + (NARROWEST_VIEW if self.height() >= LOWEST_STACK else 250)
        wanted = Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical
        if not wide or wanted != self.orientation() or not event.oldSize().isValid():
            self.setOrientation(wanted)
            stored = str(QSettings().value(self._key, ""))
            width = max(self._least, min(int(stored) if stored.isdecimal() else 0, self.width() // 2))
            whole, part = (self.width(), width) if wide else (self.height(), round(self.height() * self._share))
            self.setSizes([whole - part - self.handleWidth(), part])
        super().resizeEvent(event)

    def _remember(self) -> None:
        if self.orientation() == Qt.Orientation.Horizontal:
            QSettings().setValue(self._key, self.sizes()[1])
        else:
            self._share = self.sizes()[1] / self.height()
