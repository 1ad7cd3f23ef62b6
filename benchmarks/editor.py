"""The editor's frame times beside a plain QGraphicsScene, its pauses while solving, and its start-up time.

Run `python -m benchmarks.editor [frames|edits|pauses|start]`; with no display it starts Xvfb. A frame is one mouse
event and all the work that the event loop then does, painting included. The graph is a honeycomb, fitted to the window
or close up. No pan can beat the blank widget, which only fills itself with one colour and is sent to the screen.
"""

import gc
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QLineF, QPointF, QSettings, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QGraphicsEllipseItem, QGraphicsScene, QGraphicsView, QWidget

import cubictour as ct
from cubictour_app import kinds, theme
from cubictour_app.graph import edits
from cubictour_app.graph.drawing import Drawing
from cubictour_app.graph.editor import GraphEditor
from cubictour_app.jobs import running
from cubictour_app.launch import SWITCH_SECONDS, has_display
from cubictour_app.solving.questions import Task
from cubictour_app.window.main import MainWindow

from .common import print_table

FRAMES = 60
LEFT, MIDDLE, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton, Qt.MouseButton.NoButton
PLAIN, CTRL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier

EMPTY_WINDOW = """
import os, numpy
from PySide6.QtWidgets import QApplication, QWidget
class Window(QWidget):
    def paintEvent(self, event): os._exit(0)
app = QApplication([])
window = Window()
window.resize(1240, 780)
window.show()
app.exec()
"""
OUR_WINDOW = """
import os, sys
from cubictour_app import launch
from cubictour_app.cli.main import main
def run(app, source, run=launch._run):
    from cubictour_app.graph.canvas.view import Canvas
    Canvas.paint_over = lambda self, painter: ({condition}) and os._exit(0)
    return run(app, source)
launch._run = run
sys.exit(main([]) or 1)
"""


def honeycomb(order: int) -> Drawing:
    columns = round(math.sqrt(order * 2.5))
    row, column = np.divmod(np.arange(order), columns)
    low = (row + column) % 2 == 0
    positions = np.column_stack([column * 69.0, row * 120.0 + 40 * low])
    across, down = np.flatnonzero(column[:-1] < columns - 1), np.flatnonzero(low[:-columns])
    ends = np.concatenate([np.column_stack([across, across + 1]), np.column_stack([down, down + columns])])
    return Drawing.of(ct.Graph.from_arrays(order, ends), positions)


class PlainVertex(QGraphicsEllipseItem):
    """As in Qt's own examples: a movable item that adjusts its edges."""

    def __init__(self, x: float, y: float) -> None:
        super().__init__(-11, -11, 22, 22)
        self.lines: list[tuple] = []
        self.setPos(x, y)
        self.setBrush(Qt.GlobalColor.white)
        self.setZValue(1)
        self.setFlags(self.GraphicsItemFlag.ItemIsMovable | self.GraphicsItemFlag.ItemSendsGeometryChanges)

    def itemChange(self, change, value):
        if change == self.GraphicsItemChange.ItemPositionHasChanged:
            for line, other in self.lines:
                line.setLine(QLineF(self.pos(), other.pos()))
        return value


class Blank(QWidget):
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.update()

    def paintEvent(self, event) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.GlobalColor.white)


def plain_view(drawing: Drawing, canvas: QWidget) -> QGraphicsView:
    """One item for each vertex and edge, with Qt's default index and update mode, and no labels."""
    view = QGraphicsView()
    scene = QGraphicsScene(view)
    view.vertices = [PlainVertex(x, y) for x, y in drawing.positions.tolist()]
    for vertex in view.vertices:
        scene.addItem(vertex)
    for first, second in ((view.vertices[a], view.vertices[b]) for a, b in drawing.ends.tolist()):
        line = scene.addLine(QLineF(first.pos(), second.pos()), QPen(Qt.GlobalColor.gray, 2))
        first.lines.append((line, second))
        second.lines.append((line, first))
    view.setScene(scene)
    view.setSceneRect(scene.sceneRect().adjusted(-1e4, -1e4, 1e4, 1e4))
    view.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
    view.resize(canvas.size())
    return view


def send(widget: QWidget, kind: QEvent.Type, point: np.ndarray, button, held, keys=PLAIN) -> None:
    place = QPointF(*point)
    QApplication.sendEvent(widget, QMouseEvent(kind, place, widget.mapToGlobal(place), button, held, keys))


def frame_times(widget: QWidget, start: np.ndarray, button=LEFT, keys=PLAIN) -> list[float]:
    """Milliseconds for each frame of a drag that goes 240 pixels out and comes back."""
    send(widget, QEvent.Type.MouseButtonPress, start, button, button, keys)
    times = []
    for share in np.sin(np.linspace(0, math.pi, FRAMES + 1)[1:]):
        began = time.perf_counter()
        send(widget, QEvent.Type.MouseMove, start + share * np.array([200, 130]), NONE, button, keys)
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
    send(widget, QEvent.Type.MouseButtonRelease, start, button, NONE, keys)
    return times


def spin(done: Callable[[], bool]) -> float:
    """Run the event loop until `done`, and return the longest time that a 1 ms timer had to wait, in milliseconds."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer), [time.perf_counter()]
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), len(ticks) > 3 and done() and loop.quit()))
    timer.start()
    loop.exec()
    return 1000 * float(np.diff(ticks).max())


def our_frames(editor: GraphEditor, scale: float, vertex: int) -> dict[str, list[float]]:
    canvas, times = editor.canvas, {}
    canvas.zoom(scale / canvas.camera.scale)
    place = canvas.camera.to_screen(editor.document.drawing.positions[vertex])
    for gesture, button, keys in (("pan", MIDDLE, PLAIN), ("drag", LEFT, CTRL)):
        spin(lambda: canvas.settled)
        times[gesture] = frame_times(canvas, place, button, keys)
    editor.document.select()
    return times


def plain_frames(view: QGraphicsView, scale: float, vertex: int) -> dict[str, list[float]]:
    view.resetTransform()
    view.scale(scale, scale)
    view.centerOn(view.vertices[vertex])
    view.show()
    spin(lambda: view.windowHandle().isExposed())
    view.setInteractive(False)
    times = {"pan": frame_times(view.viewport(), np.array([300.0, 300.0]))}
    view.setInteractive(True)
    times["drag"] = frame_times(view.viewport(), np.array(view.mapFromScene(view.vertices[vertex].pos()).toTuple()))
    view.hide()
    return times


def blank_frames(canvas: QWidget) -> list[float]:
    blank = Blank()
    blank.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
    blank.resize(canvas.size())
    blank.show()
    spin(lambda: blank.windowHandle().isExposed())
    times = frame_times(blank, np.zeros(2))
    blank.hide()
    return times


def frame_rows(editor: GraphEditor) -> Iterator[list[object]]:
    floor = blank_frames(editor.canvas)
    yield ["", "pan, blank widget", statistics.mean(floor), max(floor), "", "", ""]
    for order in (10_000, 100_000):
        drawing = honeycomb(order)
        editor.document.replace(drawing)
        middle = int(np.hypot(*(drawing.positions - drawing.positions.mean(axis=0)).T).argmin())
        view = plain_view(drawing, editor.canvas) if order == 10_000 else None
        for zoom, scale in (("whole", editor.canvas.camera.scale), ("close", 0.6)):
            plain = plain_frames(view, scale, middle) if view else {}
            for gesture, times in our_frames(editor, scale, middle).items():
                mean, peer = statistics.mean(times), statistics.mean(plain[gesture]) if view else None
                comparison = [peer, mean / peer, "16 ms, 0.33"] if peer else ["", "", "usable"]
                yield [f"{order:,}", f"{gesture}, {zoom}", mean, max(times), *comparison]


def edit_rows(editor: GraphEditor) -> Iterator[list[object]]:
    document, canvas = editor.document, editor.canvas
    chores = (editor.copying.encoder, editor.saver.writer)
    for order in (10_000, 100_000):
        document.replace(honeycomb(order))
        document.attach(Path(os.environ["CUBICTOUR_DATA"], f"honeycomb-{order}.cubictour"), "")
        for name, act in (
            ("zoom", lambda: canvas.zoom(1.1)),
            ("add an edge", lambda: edits.add_edges(document, [0, 5])),
            ("force an edge", lambda: edits.set_state(document, 7, ct.EdgeState.FORCED)),
            ("undo", document.history.undo),
            ("select all", editor.editing.select_all.trigger),
            ("copy", editor.copying.copy.trigger),
            ("save", editor.saver.save),
        ):
            spin(lambda: canvas.settled)
            began = time.perf_counter()
            QTimer.singleShot(0, act)
            pause = spin(lambda: canvas.settled and not any(chore.busy for chore in chores))
            yield [f"{order:,}", name, pause, 1000 * (time.perf_counter() - began)]


def pause_rows(window: MainWindow) -> Iterator[list[object]]:
    for name, task in (
        ("random-cubic-1000-1", Task.TOUR),
        ("random-cubic-10000-1", Task.TOUR),
        ("random-cubic-10000-1", Task.FIND),
        ("random-quartic-90-1", Task.COUNT),
        ("random-quartic-90-1", Task.LIST),
        ("grid-12x12", Task.LIST),
    ):
        window.opening.open_sources(f"example:{name}")
        spin(lambda: not running() and window.tabs.current.canvas.settled)
        solver = window.tabs.current.solver
        solver.options.limit_box.setCurrentText("10 seconds")
        began = time.perf_counter()
        solver.run(task)
        pause = spin(lambda began=began, solver=solver: not solver.busy or time.perf_counter() > began + 4)
        yield [name, task.value, time.perf_counter() - began, pause, "50 ms"]
        solver.stop()
        spin(lambda: not running())
        window.close_tab(window.tabs.current)


def start_up_rows() -> Iterator[list[object]]:
    scripts = {
        "empty window with NumPy": EMPTY_WINDOW,
        "our window": OUR_WINDOW.format(condition="True"),
        "our window, with the example's tour": OUR_WINDOW.format(condition="self.scene.overlay.edges"),
    }
    best = dict.fromkeys(scripts, math.inf)
    for _ in range(8):
        for name, script in scripts.items():
            began = time.perf_counter()
            subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
            best[name] = min(best[name], time.perf_counter() - began)
    for (name, seconds), target in zip(best.items(), ("", "2", ""), strict=True):
        yield [name, seconds, seconds / best["empty window with NumPy"], target]


def rerun_under_xvfb() -> int:
    xvfb = shutil.which("xvfb-run") or sys.exit("This benchmark needs a display, or the Debian package xvfb.")
    return subprocess.call(
        [xvfb, "-a", "-s", "-screen 0 1400x900x24", sys.executable, "-m", __spec__.name, *sys.argv[1:]]
    )


def main() -> None:
    if not has_display():
        sys.exit(rerun_under_xvfb())
    parts = sys.argv[1:] or ["frames", "edits", "pauses", "start"]
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_CONFIG_HOME=home, CUBICTOUR_DATA=home, PYTHONPYCACHEPREFIX=home)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed app has its bytecode
        if "start" in parts:
            print_table(["start-up", "seconds", "ratio", "target"], start_up_rows())
        app = QApplication([])
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
        sys.setswitchinterval(SWITCH_SECONDS)
        theme.install(app, "light")
        window = MainWindow(kinds)
        editor = window.opening.start_new()
        editor.solver.live.setChecked(False)
        window.resize(1240, 780)
        window.show()
        gc.freeze()  # as in launch
        spin(lambda: editor.canvas.settled)
        if "pauses" in parts:
            print_table(["graph", "task", "seconds run", "longest pause, ms", "target"], pause_rows(window))
        if "edits" in parts:
            print_table(["vertices", "action", "longest pause, ms", "done after, ms"], edit_rows(editor))
        if "frames" in parts:
            header = ["vertices", "gesture", "mean frame, ms", "worst, ms", "QGraphicsScene, ms", "ratio", "target"]
            print_table(header, frame_rows(editor))
        editor.document.history.setClean()
        window.close()


if __name__ == "__main__":
    main()
