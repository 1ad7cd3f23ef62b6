"""The running jobs of all tabs, in the status bar, each with its progress and Stop."""

import time
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt, QTimer
from PySide6.QtWidgets import QMenu, QProgressBar, QToolButton, QWidget

from ..documents.editor import Editor
from ..jobs import Runner, running
from ..widgets.builders import make_action, plain_label, row, tool_button

PATIENCE_SECONDS = 0.25  # a quicker job is not shown
REFRESH_MILLISECONDS = 200
CHIP_WIDTH = 270
BAR_STEPS = 1000


def describe(runner: Runner) -> str:
    owner: QObject | None = runner
    while owner is not None and not isinstance(owner, Editor):
        owner = owner.parent()
    return f"{runner.title}: {' '.join(owner.document.name.split()):.60}" if owner else runner.title


class JobChip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.runner: Runner | None = None
        self.label = plain_label(wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(50, 6)
        self.bar.setAccessibleName("Progress")
        self.stop_button = tool_button(make_action(self, "Stop", lambda: _stop(self.runner)))
        self.stop_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row(self.label, self.bar, self.stop_button, spacing=2))

    def show_job(self, runner: Runner | None) -> None:
        self.runner = runner
        self.setVisible(runner is not None)
        if runner:
            elided = self.fontMetrics().elidedText(describe(runner), Qt.TextElideMode.ElideRight, CHIP_WIDTH - 110)
            self.label.setText(elided)
            self.bar.setMaximum(0 if runner.fraction is None else BAR_STEPS)
            self.bar.setValue(round((runner.fraction or 0) * BAR_STEPS))
            self.stop_button.setVisible(runner.stoppable)


class JobList(QWidget):
    """As many as fit are shown, and the rest are in a menu."""

    def __init__(self, window: QWidget) -> None:
        super().__init__()
        self._window = window
        self.chips: list[JobChip] = []
        self.more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(partial(self._list, menu))
        self._row = row(None, self.more, spacing=10)
        self.setLayout(self._row)
        self.more.hide()
        timer = QTimer(self, interval=REFRESH_MILLISECONDS)
        timer.timeout.connect(self._refresh)
        timer.start()

    def minimumSizeHint(self) -> QSize:
        """A job never resizes the window."""
        return QSize(0, 0)

    @property
    def jobs(self) -> list[Runner]:
        before = time.monotonic() - PATIENCE_SECONDS
        return [runner for runner in running(self._window) if runner.title and runner.started < before]

    def _refresh(self) -> None:
        jobs = self.jobs
        shown = jobs[: max(1, (self._window.width() - 340) // CHIP_WIDTH)]
        while len(self.chips) < len(shown):
            self.chips.append(JobChip())
            self._row.insertWidget(len(self.chips), self.chips[-1])
        for place, chip in enumerate(self.chips):
            chip.show_job(shown[place] if place < len(shown) else None)
        self.more.setText(f"{len(jobs) - len(shown)} more…")
        self.more.setVisible(len(jobs) > len(shown))

    def _list(self, menu: QMenu) -> None:
        menu.clear()
        for runner in self.jobs:
            progress = "" if runner.fraction is None else f" ({runner.fraction:.0%})"
            action = menu.addAction(f"{describe(runner)}{progress}\tStop".replace("&", "&&"), partial(_stop, runner))
            action.setEnabled(runner.stoppable)


def _stop(runner: Runner | None) -> None:
    """The job may have ended, and its tab closed, since it was shown."""
    if runner in running() and runner is not None:
        runner.on_stop()
