"""Starting where the user left off: the work that a crash left behind, and the last tabs."""

import json
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QSettings

import cubictour as ct

from ..documents import loading
from ..documents.document import Request
from ..documents.editor import Editor, Maker
from ..documents.recovery import Copy, claim_orphans
from ..jobs import Job
from ..numerals import counted
from ..widgets.feedback import APP_NAME, Chore, Feedback, ask
from .opening import OpenCommands
from .tabs import Tabs

RECOVER, DELETE, LATER = "&Recover", "&Delete", "Ask me next time"
NAMED_COPIES = 8
_KEY = "window/tabs"

Found = tuple[Copy, str, Maker]  # a copy, its document's name, and what shows it
Last = list[tuple[Request, bool, bool]]  # each tab, whether it was on the right, and whether it was the current one


class Session(QObject):
    """The tabs are noted at every change, so the list outlasts a crash. One that crashes the start is not on it."""

    def __init__(self, tabs: Tabs, opening: OpenCommands, feedback: Feedback) -> None:
        super().__init__(tabs)
        self._tabs, self._opening, self._feedback = tabs, opening, feedback
        self._noting = False
        tabs.listing_changed.connect(self.note)
        tabs.current_changed.connect(self.note)

    def begin(self, sources: Sequence[str] = (), otherwise: str = "") -> None:
        """Offer recovery, reopen the last tabs, then open `sources`; or if that is nothing at all, `otherwise`."""
        reopen = partial(self._reopen, _last_tabs(), [loading.address_of(source) for source in sources], otherwise)
        if copies := claim_orphans():
            chore = Chore(self._feedback, stoppable=False)
            chore.run("Recovering", partial(self._read, copies), partial(self._offer, reopen))
        else:
            reopen()

    def note(self, waiting: Sequence[Request] = ()) -> None:
        if self._noting:
            tabs = self._tabs
            listed = [(e.document.request, tabs.side_of(e), e is tabs.current) for e in tabs.editors]
            listed += [(request, 0, False) for request in waiting]
            entries = [[r.address, side, current, r.reading, r.agreed] for r, side, current in listed if r.address]
            QSettings().setValue(_KEY, json.dumps(entries))

    def end(self) -> None:
        self.note(self._opening.waiting)
        self._noting = False

    def _read(self, copies: list[Copy], job: Job) -> tuple[list[Found], list[str]]:
        found, faults = [], []
        for copy in copies:
            try:
                saved = ct.Document.read(copy.file)
                found.append((copy, saved.name, loading.recover(self._opening.kinds, saved, copy, job)))
            except ct.CubicTourError as error:
                faults.append(f"A recovery copy could not be opened, and is now {copy.set_aside()}. {error}")
            except MemoryError:
                copy.release()
                faults.append(f"There is not enough memory to recover {copy.file}. It will be offered again.")
        return found, faults

    def _offer(self, then: Callable[[], object], read: tuple[list[Found], list[str]]) -> None:
        found, faults = read
        self._feedback.notice(*faults)
        if found:
            self._ask_about(found)
        then()

    def _ask_about(self, found: list[Found]) -> None:
        names = ", ".join(f"“{name:.60}”" for _, name, _ in found[:NAMED_COPIES]) + "…" * (len(found) > NAMED_COPIES)
        text = f"{APP_NAME} closed with {counted(len(found), 'document')} unsaved: {names}. Recover that work?"
        answer = ask(self._tabs, text, RECOVER, DELETE, LATER)
        for copy, _, make in found:
            if answer == RECOVER:
                self._opening.made.emit(make())
            elif answer == DELETE:
                copy.delete()
            else:
                copy.release()

    def _reopen(self, last: Last, sources: list[str], otherwise: str) -> None:
        self._noting = True
        self.note()
        requests = [request for request, _, _ in last]
        requests += [Request(source) for source in sources if all(source != old.address for old in requests)]
        for editor in self._tabs.editors:
            if recovered := next((old for old in requests if old.address == editor.document.address), None):
                requests.remove(recovered)
                editor.document.imported = recovered if recovered.agreed else None
        if not (requests or self._tabs.editors) and otherwise:
            requests = [Request(otherwise)]
        self._opening.open_in_turn(requests, partial(self._arrange, last, sources), remember=bool(sources))

    def _arrange(self, last: Last, sources: list[str]) -> None:
        tabs = self._tabs
        unplaced = tabs.editors
        sides: tuple[list[Editor], list[Editor]] = [], []
        front = tabs.current
        for request, on_right, current in last:
            if editor := next((editor for editor in unplaced if editor.document.address == request.address), None):
                unplaced.remove(editor)
                sides[on_right].append(editor)
                front = editor if current else front
        if [*sides[0], *unplaced] != tabs.editors:
            tabs.move_to(0, *sides[0], *unplaced)
            tabs.move_to(1, *sides[1])
        tabs.bring_forward(next((e for e in reversed(tabs.editors) if e.document.address in sources), front))


def _last_tabs() -> Last:
    try:
        listed = json.loads(str(QSettings().value(_KEY, "[]")))
        return [
            (Request(str(address), dict(reading), str(agreed)), bool(right), bool(current))
            for address, right, current, reading, agreed in listed
        ]
    except (ValueError, TypeError):
        return []
