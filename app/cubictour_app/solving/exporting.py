"""Writing all the cycles of a listing, or a range of them, in the order of the pager."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

import cubictour as ct

from ..jobs import Job, Runner
from ..numerals import counted
from ..widgets.choosers import choose_to_save
from ..widgets.feedback import message_box
from .paging import Listing
from .questions import Question
from .sequel import PLAIN, Order

KINDS = {"CSV table": [".csv"], "JSON lines": [".jsonl"], "Text": [".txt"], "TSPLIB tours": [".tour"]}


class CycleExporter(Runner):
    """An export goes on when the graph is edited."""

    advanced = Signal()
    ended = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Exporting")
        self._panel, self.precious = parent, True
        self.busy_changed.connect(self.advanced)

    def ask(self, listing: Listing, graph: ct.Graph) -> None:
        """`graph` is the listing's, with the labels that it has now."""
        from .range_dialog import RangeDialog

        question, order, dialog = replace(listing.source, graph=graph), listing.order, RangeDialog(listing, self._panel)
        noun = question.terms.noun
        name = f"{graph.name or 'graph'}-{noun}s"
        if dialog.exec() and (path := choose_to_save(self._panel, dialog.windowTitle(), name, KINDS)):
            self.start(
                partial(_write_range, question, order, dialog.start, dialog.size_wanted, path),
                lambda written: self.ended.emit(f"Wrote {counted(written, noun)} to {path}"),
                on_progress=lambda _: self.advanced.emit(),
                on_error=self._fail,
            )
        dialog.deleteLater()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, ct.StoppedError):
            self.ended.emit("The export was stopped, and nothing was written.")
        elif isinstance(error, ct.CubicTourError):
            box = message_box(self._panel, str(error))
            box.finished.connect(box.deleteLater)
            box.open()
        else:
            raise error


def _write_range(question: Question, order: Order, start: int, size: int | None, path: Path, job: Job) -> int:
    """Returns how many were written. A Stop leaves an older file as it was."""

    def chosen() -> Iterator[ct.Cycle]:
        if order == PLAIN:
            keywords = {"method": question.method, **question.keywords}
            return ct.cycles(question.graph, start=start, limit=size, cancel=job.cancel, **keywords)
        rest = islice(order.entries(question, job.cancel), min(start, sys.maxsize), None)
        return (cycle for cycle, _ in islice(rest, size))

    def reported() -> Iterator[ct.Cycle]:
        for written, cycle in enumerate(chosen()):
            if size:
                job.report(written / size)
            yield cycle

    return ct.write_cycles(question.graph, reported(), path)
