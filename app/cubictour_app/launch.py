"""Opening the window, or saying why it cannot open."""

from __future__ import annotations

import builtins
import gc
import os
import shlex
import signal
import sys
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .window.application import Application

FIRST_EXAMPLE = "example:dodecahedron"
FIRST_TAB_MILLISECONDS = 250  # the window waits no longer than this for its first tab
CANNOT_OPEN = 2  # the exit status
SWITCH_SECONDS = 0.0005  # the GUI thread waits this long for the GIL after many a Qt call, while a job runs Python


def launch(*paths: str | os.PathLike[str] | None) -> int:
    """Show the window with the last tabs and these files or "example:NAME". Returns the exit status when it closes."""
    sources = [os.fspath(path) for path in paths if path is not None]
    source = sources[0] if sources else FIRST_EXAMPLE
    if not has_display():
        return _refuse("there is no display", source)
    gc.disable()  # starting makes no garbage, and looking for some takes a tenth of the time
    try:
        app = _start_qt(source)
    except ImportError as error:
        gc.enable()
        return _refuse(f"Qt cannot be loaded ({error})", source)
    return _run(app, sources)


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


def _refuse(reason: str, source: str) -> int:
    print(
        f"Cubic Tour cannot open its window: {reason}.\n"
        f"The command line works without one. Try:\n\n    cubictour tour {shlex.quote(source)}\n\n"
        "From a checkout, write ./run for cubictour. Add --help to see every command.",
        file=sys.stderr,
        flush=True,
    )
    return CANNOT_OPEN


def _start_qt(source: str) -> Application:
    """Qt aborts if it cannot reach the display. It reports that first, which is our chance to leave properly."""
    plain_import = builtins.__import__
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    from .window.application import Application

    # PySide wraps `import` for its optional snake_case feature, and reads the source of every module loaded after it.
    builtins.__import__ = plain_import
    warnings: list[str] = []

    def intercept(kind: QtMsgType, _context: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            cause = (warnings or [message])[0].strip().rstrip(".")
            os._exit(_refuse(f"the display cannot be used ({cause})", source))
        warnings.append(message)

    qInstallMessageHandler(intercept)
    app = Application(sys.argv[:1])
    qInstallMessageHandler(None)
    for warning in warnings:
        print(warning, file=sys.stderr)
    return app


def _run(app: Application, sources: list[str]) -> int:
    from PySide6.QtCore import QSettings, QTimer

    from . import kinds, theme
    from .window.errors import ErrorReporter
    from .window.main import MainWindow

    app.setOrganizationName("cubictour")
    app.setApplicationName("cubictour")
    app.setDesktopFileName("cubictour")
    theme.set_mode(str(QSettings().value("view/theme", "system")))
    window = MainWindow(kinds)
    sys.excepthook = ErrorReporter(window, window.feedback)
    sys.setswitchinterval(SWITCH_SECONDS)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C in the terminal ends the app; the recovery copy stays
    kinds.preload()
    gc.freeze()  # what exists now lives as long as the window, so collections need not pause to look at it
    gc.enable()

    @cache
    def show() -> None:
        """Best after the first tab is made: under a style sheet, Qt restyles a widget for each new ancestor."""
        theme.install(app, theme.mode())
        window.show()

    def begin() -> None:
        window.session.begin([*sources, *app.requested], otherwise=FIRST_EXAMPLE)
        app.file_requested.connect(window.opening.open_sources)
        if sources or app.requested or not window.opening.waiting:  # a question may come before any tab
            show()

    window.opening.made.connect(lambda: show())
    QTimer.singleShot(0, window, begin)
    QTimer.singleShot(FIRST_TAB_MILLISECONDS, window, lambda: show())
    status = app.exec()
    sys.excepthook = sys.__excepthook__
    return status
