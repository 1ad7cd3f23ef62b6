"""A document that refers to a file of the user's, and holds named values about it, such as options."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QUndoCommand

import cubictour as ct

from .document import Document, Snapshot


class ReferringDocument(Document):
    """Values are replaced and never changed, so a job may keep them. Options that we do not know are kept as read."""

    value_changed = Signal(str)

    def __init__(self, saved: ct.Document) -> None:
        super().__init__(saved.name)
        self.source = saved.source
        self.values: Mapping[str, Any] = dict(saved.options)
        self._saved = saved

    def value(self, key: str, default: Any) -> Any:
        """The default also stands in for a value of another type, which only a damaged file has."""
        value = self.values.get(key, default)
        return value if type(value) is type(default) else default

    def set_value(self, key: str, value: object, text: str, *, merge: bool = False) -> None:
        """One undo step called `text`. With `merge`, it extends a step of that name just before."""
        if value != self.values.get(key):
            self.history.push(_SetValue(self, key, {**self.values, key: value}, text, merge))

    def snapshot(self) -> Snapshot:
        saved = replace(self._saved, name=self.name, options=self.values)
        return lambda: saved


class _SetValue(QUndoCommand):
    def __init__(self, document: ReferringDocument, key: str, values: Mapping[str, Any], text: str, merge: bool):
        super().__init__(text)
        self._document, self._key, self._other, self._merge = document, key, values, merge

    def id(self) -> int:
        return 0

    def mergeWith(self, other: QUndoCommand) -> bool:
        return isinstance(other, _SetValue) and other._merge and other.text() == self.text()

    def redo(self) -> None:
        document = self._document
        document.values, self._other = self._other, document.values
        document.value_changed.emit(self._key)
        document.changed.emit()

    def undo(self) -> None:
        self.redo()
