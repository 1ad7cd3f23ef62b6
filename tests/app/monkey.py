"""A seeded user who clicks, drags, types and picks menu items at random, and checks the window after every move."""

import random
import time

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QHeaderView,
    QLineEdit,
    QMenu,
    QMessageBox,
    QSlider,
    QTabBar,
    QWidget,
)

import cubictour as ct
from cubictour_app.catalogue.editor import CatalogueEditor
from cubictour_app.figures.dialog import ExportDialog
from cubictour_app.graph.editor import GraphEditor
from cubictour_app.importing.dialog import ImportDialog
from cubictour_app.mesh import export_dialog
from cubictour_app.mesh.editor import MeshEditor
from cubictour_app.scene import Mark
from cubictour_app.widgets.builders import menu_actions
from cubictour_app.widgets.choosers import remember_folder
from tests.app.driving import CTRL, LEFT, NO_BUTTON, PLAIN, RIGHT, SHIFT

EXAMPLES = ("cube", "petersen", "chvatal", "grid-4x4", "random-cubic-30-1", "doubled-ring-6", "torus", "holes")
FILES = {
    "many.g6": "C~\nIheA@GUAo\nE{Sw\n?\n@\n",
    "odd.csv": 'source,target,weight\n<b>,"a,b",-2.5\n<b>,<b>,1\n"a,b",&x,1e300\n&x,<b>,3\n&x,<b>,0\n',
    "roads.csv": "from,to,minutes,toll\na,b,5,0\nb,c,2,1\nc,a,4,1\n",
    "one-way.txt": "0 1 0\n0 0 2\n3 0 0\n",
    "broken.graphml": "<graphml><graph>",
    "four.off": "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n",
    "one.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
}
KEYS = [
    *"FXSCTVEWGPRNAZBDK<>[]{}1234",
    "Shift+D",
    "Delete",
    "Esc",
    "Return",
    "F2",
    "Left",
    "Down",
    "Shift+Up",
    "Space",
    "Tab",
]
KEYS += ["Ctrl+Z"] * 4 + ["Ctrl+Y", "Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+4", "Alt+Right", "Alt+1", "Ctrl+M"]
TEXTS = [
    "",
    "0",
    "2",
    "7",
    "-3",
    "2.5",
    "1e308",
    "9" * 30,
    "nan",
    "<i>x",
    "a b",
    "cycles>1",
    "[5,-5]^7",
    "a b\nb c",
    "C~\nE{Sw",
]
CONTROLS = (QAbstractButton, QComboBox, QSlider, QLineEdit, QAbstractItemView, QTabBar)
TAB_KEYS = ["Ctrl+Tab", "Ctrl+PgUp", "Ctrl+Shift+PgUp", "Ctrl+Shift+D", "Ctrl+\\", "Ctrl+\\", "Ctrl+W", "Ctrl+N"]
WITH_OPTIONS = (ImportDialog, ExportDialog, export_dialog.ExportDialog)
MOST_VERTICES, MOST_TABS = 700, 5


class Monkey:
    """`log` names the moves made. Files are read and written only in `folder`."""

    def __init__(self, user, seed, folder, more_sources=()):
        self.user, self.window, self.folder = user, user.window, folder
        self.random, self._answers = random.Random(seed), random.Random(seed)
        self.log = []
        user._watch.stop()
        remember_folder(folder / "any")
        for name, text in FILES.items():
            (folder / name).write_text(text)
        self.sources = [*(f"example:{name}" for name in EXAMPLES), *(folder / name for name in FILES), *more_sources]
        for answer in (self._answer_box, self._answer_dialog):
            timer = QTimer(self.window, interval=5)
            timer.timeout.connect(answer)
            timer.start()

    def play(self, moves):
        odds = {self.click: 5, self.drag: 6, self.key: 10, self.menu: 6, self.control: 9, self.interrupt: 1}
        odds |= {self.text: 1, self.wheel: 1, self.open: 2, self.paste: 0.5, self.resize: 0.3, self.pause: 5}
        odds |= {self.tab_key: 3, self.tab_click: 2}
        for _ in range(moves):
            (move,) = self.random.choices(list(odds), list(odds.values()))
            self.log.append([move.__name__])
            move()
            self._follow_menu()
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            self.window.grab()
            check(self.window)
            editors = self.window.tabs.editors
            for editor in editors:
                if editor.document.bulk > 3 * MOST_VERTICES or editor in editors[:-MOST_TABS]:
                    editor.document.history.setClean()
                    self.window.close_tab(editor)

    def tab_key(self):
        self._focus()
        self.user.press(self._pick(TAB_KEYS))

    def tab_click(self):
        if editors := self.window.tabs.editors:
            self.user.click_tab(self.random.choice(editors), self._pick([LEFT] * 4 + [Qt.MouseButton.MiddleButton]))

    def click(self):
        place = self._place()
        self._mouse([place], self._pick([LEFT, LEFT, LEFT, RIGHT]), self._pick([PLAIN, PLAIN, SHIFT]))
        if self.random.random() < 0.15:
            self._mouse([place], LEFT, PLAIN, QEvent.Type.MouseButtonDblClick)

    def drag(self):
        places = [self._place() for _ in range(3)]
        self._mouse(places, self._pick([LEFT, LEFT, LEFT, RIGHT]), self._pick([PLAIN, PLAIN, SHIFT, CTRL]))

    def interrupt(self):
        """Do something else in the middle of a drag."""
        self._mouse([self._place() for _ in range(2)], LEFT, PLAIN, midway=self._pick([self.key, self.wheel]))

    def key(self):
        self._send(QEvent.Type.MouseMove, self._place())
        self._focus()
        self.user.press(self._pick(KEYS))

    def text(self):
        self._focus()
        self.user.type(self._pick(TEXTS).replace("\n", ""))

    def menu(self):
        actions = [action for action in menu_actions(self.window.menuBar()) if action is not self.window.commands.quit]
        self._trigger(actions)

    def control(self):
        shown = [w for w in self.window.findChildren(QWidget) if isinstance(w, CONTROLS) and w.isVisible()]
        widget = self.random.choice([w for w in shown if w.isEnabled() and w.window() is self.window])
        self.log[-1].append(widget.accessibleName() or type(widget).__name__)
        self.user.activate()
        widget.setFocus(Qt.FocusReason.MouseFocusReason)
        if isinstance(widget, QComboBox):
            QTest.keyClick(widget, self._pick([Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Home]))
        elif isinstance(widget, QSlider):
            widget.setValue(self.random.randint(widget.minimum(), widget.maximum()))
        elif isinstance(widget, QLineEdit):
            widget.selectAll()
            self.text()
        elif isinstance(widget, QAbstractButton):
            widget.click()
        else:
            self._click_within(widget)

    def wheel(self):
        place, turn = QPointF(*self._place()), QPoint(0, self._pick([-1200, -120, 120, 1200]))
        event = QWheelEvent(place, place, QPoint(), turn, NO_BUTTON, PLAIN, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(self._view, event)

    def open(self):
        self.window.opening.open_sources(str(self._pick(self.sources)))

    def paste(self):
        if self.user.editor:
            self.user.editor.drop_text(self._pick(TEXTS))

    def resize(self):
        self.window.resize(*self._pick([(640, 480), (1100, 700)]))

    def pause(self):
        for _ in range(self._pick([2, 5, 20])):
            time.sleep(0.002)
            QApplication.processEvents()

    def _pick(self, choices):
        choice = self.random.choice(choices)
        self.log[-1].append(choice)
        return choice

    @property
    def _view(self):
        editor = self.user.editor
        if isinstance(editor, MeshEditor):
            return editor.stage.view or editor.stage
        return getattr(editor, "canvas", None) or getattr(editor, "preview", self.window.centralWidget())

    def _focus(self):
        if self.window.focusWidget() is None:
            self._view.setFocus()

    def _place(self):
        """On a vertex, on an edge, or anywhere."""
        kind = self.random.randrange(3) if isinstance(self.user.editor, GraphEditor) else None
        if kind == 0 and self.user.labels:
            return self.user.pixel(self.random.choice(self.user.labels))
        if kind == 1 and self.user.edges:
            return self.user.on_edge(self.random.randrange(len(self.user.edges)))
        return np.array([self.random.uniform(0, side) for side in self._view.size().toTuple()])

    def _send(self, kind, place, button=NO_BUTTON, held=NO_BUTTON, keys=PLAIN, view=None):
        point, view = QPointF(*place), view or self._view
        QApplication.sendEvent(view, QMouseEvent(kind, point, view.mapToGlobal(point), button, held, keys))

    def _mouse(self, places, button, keys, press=QEvent.Type.MouseButtonPress, midway=None):
        view = self._view
        self.user.activate()
        view.setFocus(Qt.FocusReason.MouseFocusReason)
        self._send(press, places[0], button, button, keys, view)
        for place in places[1:]:
            self._send(QEvent.Type.MouseMove, place, NO_BUTTON, button, keys, view)
            view.grab()
        if midway:
            midway()
        self._send(QEvent.Type.MouseButtonRelease, places[-1], button, NO_BUTTON, keys, view)

    def _click_within(self, widget):
        area = widget.viewport() if isinstance(widget, QAbstractItemView) else widget
        place = QPoint(self.random.randint(0, area.width()), self.random.randint(0, min(area.height(), 130)))
        QTest.mouseClick(area, LEFT, pos=place)
        if area is not widget and not isinstance(widget, QHeaderView) and self.random.random() < 0.4:
            QTest.mouseDClick(area, LEFT, pos=place)
            self.text()

    def _trigger(self, actions):
        if usable := [action for action in actions if action.isEnabled() and not action.isSeparator()]:
            action = self.random.choice(usable)
            self.log[-1].append(action.text())
            action.trigger()

    def _follow_menu(self):
        if popup := QApplication.activePopupWidget():
            actions = popup.actions() if isinstance(popup, QMenu) else []
            popup.close()
            self._trigger(actions)

    def _answer_box(self):
        if boxes := [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]:
            self._answers.choice(boxes[-1].buttons()).click()

    def _answer_dialog(self):
        """Saving may open a box. That has its own timer, as a timer does not fire within its own handler."""
        shown = [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        if not shown or any(isinstance(dialog, QMessageBox) for dialog in shown):
            return
        if isinstance(dialog := shown[-1], QFileDialog) and dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            name = f"written-{self._answers.getrandbits(40)}"
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(self.folder / name))
            dialog.accept()
        elif isinstance(dialog, WITH_OPTIONS) and self._answers.random() < 0.9:
            self._fiddle(dialog)
        else:
            dialog.reject()

    def _fiddle(self, dialog):
        controls = dialog.findChildren(QComboBox) + dialog.findChildren(QAbstractButton)
        widget = self._answers.choice([widget for widget in controls if widget.isVisible()])
        if isinstance(widget, QComboBox):
            QTest.keyClick(widget, self._answers.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))
        else:
            QTimer.singleShot(0, widget, widget.click)  # it may open a file dialog, which this timer has to answer


def check(window):
    """What is drawn and said in each tab belongs to its document as it is now, and commands go to the current one."""
    tabs = window.tabs
    assert (tabs.current in tabs.editors and tabs.current.isVisible()) if tabs.editors else tabs.current is None
    assert window.history.activeStack() is (tabs.current and tabs.current.document.history)
    assert tabs.rows[1].isVisible() == tabs.side_by_side and (tabs.rows[0].count() or not tabs.editors)
    for editor in tabs.editors:
        if isinstance(editor, GraphEditor):
            _check_graph(editor.canvas, editor.solver, editor.sidebar.shown == "Steps")
        elif isinstance(editor, CatalogueEditor):
            _check_graph(editor.preview, editor.solver, False)
        elif route := editor.stage.picture.route:
            triangles = range(len(editor.stage.picture.surface.corners))
            assert sorted(route.order) == [triangle for triangle in triangles if not route.misses(triangle)]


def _check_graph(canvas, solver, stepping):
    document, drawing, scene = canvas.document, canvas.document.drawing, canvas.scene
    assert scene.drawing is drawing and np.isfinite(drawing.positions).all()
    assert len(set(drawing.labels)) == drawing.vertex_count
    for chosen in (document.selection, canvas.hover):
        assert (chosen.vertices < drawing.vertex_count).all() and (chosen.edges < drawing.edge_count).all()
    for marks, count in ((scene.overlay.edges, drawing.edge_count), (scene.overlay.vertices, drawing.vertex_count)):
        assert all(0 <= number < count for numbers in marks.values() for number in numbers)
    assert scene.overlay.shares is None or len(scene.overlay.shares) == drawing.edge_count
    if solver.cycle:
        _check_cycle(solver.cycle, document.graph, solver.question.task == "longest")
    if not (solver.busy or solver._grace.isActive() or stepping) and scene.overlay.shares is None:
        drawn = [edge for mark in (Mark.TOUR, Mark.AHEAD) for edge in scene.overlay.edges.get(mark, ())]
        assert sorted(drawn) == sorted(solver.cycle.edges if solver.cycle else ())


def _check_cycle(cycle, graph, longest):
    edges, ring = list(cycle.edges), list(cycle.vertices)
    assert len(set(ring)) == len(ring) and (longest or len(ring) == graph.vertex_count)
    for edge, *pair in zip(edges, ring, ring[1:] + ring[:1], strict=cycle.closed):
        assert sorted(graph.labels[end] for end in graph.ends[edge]) == sorted(pair)
    assert set(np.flatnonzero(graph.states == ct.EdgeState.FORCED)) <= set(edges)
    assert ct.EdgeState.FORBIDDEN not in graph.states[edges]
    weights = graph.weights[edges].tolist()
    assert abs(cycle.cost - sum(weights)) <= 1e-9 * sum(map(abs, weights)) or max(map(abs, weights)) > 1e300
