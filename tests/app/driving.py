"""Working the main window through mouse and key events, as a user would."""

import time
import warnings

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from cubictour_app import kinds
from cubictour_app.figures.dialog import ExportDialog
from cubictour_app.importing.dialog import ImportDialog
from cubictour_app.jobs import running
from cubictour_app.widgets.builders import menu_actions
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


def pick(box, text):
    """Choose an item of a combo box from its list."""
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text, Qt.MatchFlag.MatchStartsWith), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    assert box.currentText().startswith(text)


class User:
    """A place is a pair of canvas pixels, or the label of a vertex. `editor` and its parts are of the current tab."""

    def __init__(self, new=True):
        self.window = MainWindow(kinds)
        self.window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)  # out of reach of other tests' windows
        self.window.resize(1100, 700)
        self.window.show()
        if new:
            self.window.opening.start_new()
        self.activate()
        self.previews, self._previewing = [], []
        self._watch = QTimer(self.window, interval=10)
        self._watch.timeout.connect(self._attend_preview)
        self._watch.start()

    editor = property(lambda self: self.window.tabs.current)
    document = property(lambda self: self.editor.document)
    canvas = property(lambda self: self.editor.canvas)
    solver = property(lambda self: self.editor.solver)
    titles = property(lambda self: [editor.document.title for editor in self.window.tabs.editors])

    def leave(self):
        for editor in self.window.tabs.editors:
            editor.shut()
            editor.document.history.setClean()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert not self._previewing, "no import preview came"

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

    def open(self, *sources):
        self.window.opening.open_sources(*map(str, sources))
        self.wait()

    def wait(self):
        """Until all background work is done."""
        wait_until(lambda: not running(self.window))

    def click_tab(self, editor, button=LEFT):
        row = self.window.tabs.rows[self.window.tabs.side_of(editor)]
        self.activate()
        QTest.mouseClick(row.tabBar(), button, pos=row.tabBar().tabRect(row.indexOf(editor)).center())

    def choose(self, text):
        """Pick an item of the menus."""
        names = text, f"{text}…"  # an old Qt keeps the dots
        (action,) = (action for action in menu_actions(self.window.menuBar()) if action.iconText() in names)
        assert action.isEnabled()
        action.trigger()

    def save_as(self, path):
        self.will_answer(path)
        self.press("Ctrl+Shift+S")
        self.wait()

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
            QTest.keyClick(self.window.focusWidget() or self.window, keys.key(), keys.keyboardModifiers())

    def type(self, text):
        """Type the text, then Enter."""
        for letter in text:
            self.activate()
            QTest.keyClicks(self.window.focusWidget() or self.window, letter)
        self.press("Return")

    def push(self, button):
        assert button.isVisible() and button.isEnabled()
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))

    def draw(self, places, edges=()):
        for place in places:
            self.click(place)
        for first, second in edges:
            self.drag(str(first), str(second))

    def dialog(self, kind):
        return next((dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()), None)

    def export(self, path, subject=None):
        self.press("Ctrl+E")
        dialog = self.dialog(ExportDialog)
        if subject:
            pick(dialog.subject, subject)
        self.wait()
        self.will_answer(path)
        self.push(dialog.export_button)
        self.wait()

    def will_preview(self, use):
        """Have `use(dialog)` work the next import preview. Every preview is noted, and accepted if it can be."""
        self._previewing.append(use)

    def _attend_preview(self):
        if (dialog := self.dialog(ImportDialog)) and not dialog.busy:
            self.previews.append(dialog.preview)
            try:
                if self._previewing:
                    self._previewing.pop(0)(dialog)
                wait_until(lambda: not dialog.busy)
                if dialog.isVisible() and dialog.open_button.isEnabled():
                    self.push(dialog.open_button)
                    wait_until(lambda: not dialog.busy)
            finally:
                dialog.close()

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
