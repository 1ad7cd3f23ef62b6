"""Working the main window through mouse and key events, as a user would."""

import time
import warnings

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from cubictour_app.widgets.feedback import Chore
from cubictour_app.window.main import MainWindow

LEFT, RIGHT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN, SHIFT, CTRL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)


def wait_until(condition, seconds=30):
    """Sleeps between events, so that jobs get the GIL."""
    deadline = time.monotonic() + seconds
    while QApplication.processEvents() or not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.002)


class User:
    """A place is a pair of canvas pixels, or the label of a vertex."""

    def __init__(self):
        self.window = MainWindow()
        self.window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)  # out of reach of other tests' windows
        self.window.resize(1100, 700)
        self.window.show()
        self.canvas, self.document = self.window.canvas, self.window.document
        self.workspace = self.window.pages.graph
        self.solver = self.workspace.solver
        self.activate()

    def leave(self):
        self.window.saving.writer.runner.finish()
        self.document.history.setClean()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def activate(self):
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            QApplication.setActiveWindow(self.window)

    @property
    def labels(self):
        return self.document.drawing.labels.tolist()

    @property
    def edges(self):
        drawing = self.document.drawing
        return [tuple(pair) for pair in drawing.labels[drawing.ends].tolist()]

    @property
    def selected(self):
        return self.document.drawing.labels[self.document.selection.vertices].tolist()

    def open(self, source):
        self.window.files.open_source(str(source))
        self.wait()

    def wait(self):
        """Until all background work is done."""
        chores = self.window.findChildren(Chore)
        wait_until(lambda: not self.solver.busy and not any(chore.runner.busy for chore in chores))

    def verdict(self):
        self.wait()
        return self.solver.card.headline.text()

    def pixel(self, place):
        if isinstance(place, str):
            return self.canvas.camera.to_screen(self.document.drawing.positions[self.labels.index(place)])
        return np.array(place, float)

    def on_edge(self, edge):
        return self.canvas.camera.to_screen(self.canvas.scene.geometry.midpoints(np.array([edge]))[0])

    def mouse(self, kind, place, button=NO_BUTTON, held=NO_BUTTON, keys=PLAIN):
        point = QPointF(*self.pixel(place))
        QApplication.sendEvent(
            self.canvas, QMouseEvent(kind, point, self.canvas.mapToGlobal(point), button, held, keys)
        )

    def hover(self, place, held=NO_BUTTON):
        self.mouse(QEvent.Type.MouseMove, place, held=held)

    def hold(self, place, button=LEFT, keys=PLAIN):
        self.activate()
        self.canvas.setFocus(Qt.FocusReason.MouseFocusReason)
        self.mouse(QEvent.Type.MouseButtonPress, place, button, button, keys)

    def let_go(self, place, button=LEFT):
        self.mouse(QEvent.Type.MouseButtonRelease, place, button)

    def drag(self, *places, button=LEFT, keys=PLAIN):
        """Every frame is painted, so that a fault in a preview shows up too."""
        first, *rest = map(self.pixel, places)
        self.hold(first, button, keys)
        for place in rest:
            self.hover(place, button)
            self.canvas.grab()
        self.let_go(rest[-1] if rest else first, button)

    def click(self, place, button=LEFT, keys=PLAIN):
        self.drag(place, button=button, keys=keys)

    def double_click(self, place):
        self.click(place)
        self.mouse(QEvent.Type.MouseButtonDblClick, place, LEFT, LEFT)
        self.let_go(place)

    def press(self, *chords):
        for chord in chords:
            self.activate()
            keys = QKeySequence(chord)[0]
            QTest.keyClick(self.window.focusWidget(), keys.key(), keys.keyboardModifiers())

    def type(self, text):
        """Type the text, then Enter."""
        for letter in text:
            self.activate()
            QTest.keyClicks(self.window.focusWidget(), letter)
        self.press("Return")

    def push(self, button):
        assert button.isVisible() and button.isEnabled()
        QTest.mouseClick(button, LEFT)

    def draw(self, places, edges=()):
        for place in places:
            self.click(place)
        for first, second in edges:
            self.drag(str(first), str(second))

    def will_answer(self, *answers):
        """Be ready for the next dialogs: a button's text for a message box, or a path for a file dialog.

        The list returned fills with the texts of the message boxes.
        """
        waiting, seen = list(answers), []
        timer = QTimer(self.window, interval=5)

        def answer():
            dialogs = self.window.findChildren(QMessageBox) + self.window.findChildren(QFileDialog)
            dialog = next((dialog for dialog in dialogs if dialog.isVisible()), None)
            if dialog is None:
                return
            choice = waiting.pop(0)
            if not waiting:
                timer.stop()
            if isinstance(dialog, QFileDialog):
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(choice))
                dialog.accept()
            else:
                seen.append(dialog.text())
                buttons = {button.text().replace("&", ""): button for button in dialog.buttons()}
                QTest.mouseClick(buttons.get(choice) or dialog.escapeButton(), LEFT)
                assert choice in buttons

        timer.timeout.connect(answer)
        timer.start()
        return seen
