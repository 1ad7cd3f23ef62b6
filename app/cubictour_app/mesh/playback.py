"""The slider and play button that grow the strip."""

from PySide6.QtCore import QElapsedTimer, Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QWidget

from .. import theme
from ..numerals import number
from ..widgets.builders import make_action, plain_label, row, tool_button

FRAME_MILLISECONDS = 30
SLOWEST_RATE = 8  # triangles a second
LONGEST_SECONDS = 20


class Playback(QWidget):
    """The slider's value is the number of triangles shown."""

    moved = Signal(int)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.play = make_action(self, "Play", None, "Space", icon="play", tip="Grow the strip", checked=False)
        self.play.toggled.connect(self._set_playing)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Triangles of the strip shown")
        self.slider.valueChanged.connect(self._announce)
        self.slider.actionTriggered.connect(lambda: self.play.setChecked(False))
        self.caption = plain_label(role="muted", wrap=False)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._timer = QTimer(self, interval=FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._advance)
        self._clock = QElapsedTimer()
        self._started_at = 0
        self.setLayout(row(tool_button(self.play), self.slider, self.caption, spacing=10))
        self.set_length(0)

    def set_length(self, triangles: int) -> None:
        """Stop, and show them all."""
        self.play.setChecked(False)
        self.play.setEnabled(triangles > 0)
        self.slider.setEnabled(triangles > 0)
        self.slider.setRange(0, triangles)
        self.slider.setPageStep(max(1, triangles // 20))
        self.slider.setValue(triangles)
        self._announce(triangles)
        self.caption.setMinimumWidth(self.caption.fontMetrics().horizontalAdvance(f"{self.caption.text()} "))

    def _announce(self, shown: int) -> None:
        self.caption.setText(f"{number(shown)} of {number(self.slider.maximum())}" if self.slider.maximum() else "")
        self.moved.emit(shown)

    def _set_playing(self, playing: bool) -> None:
        self.play.setIcon(theme.icon("pause" if playing else "play"))
        if not playing:
            self._timer.stop()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self._started_at = self.slider.value()
        self._clock.start()
        self._timer.start()

    def _advance(self) -> None:
        """By the clock, so that slow frames do not slow the strip."""
        rate = max(SLOWEST_RATE, self.slider.maximum() / LONGEST_SECONDS)
        self.slider.setValue(self._started_at + round(rate * self._clock.elapsed() / 1000))
        if self.slider.value() == self.slider.maximum():
            self.play.setChecked(False)
