"""Whether to ask before a reading is used. The dialog loads only if so."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QWidget

import cubictour as ct

from ..jobs import Job

T = TypeVar("T")

KEYWORDS = ("format", "weight", "no_edge", "directed", "columns")

Reading = Mapping[str, Any]  # keywords of `read_graph`


@dataclass(frozen=True)
class Import(Generic[T]):
    """`read` takes the keywords, and `finish` makes use of the reading that is settled on. Both run on threads.

    What is not `repeatable`, such as a pipe, can only be taken or left.
    """

    title: str
    read: Callable[..., ct.GraphPreview]
    finish: Callable[[ct.GraphPreview, Reading, Job], T]
    reading: Reading = field(default_factory=dict)
    repeatable: bool = True

    def begin(self, job: Job, parent: QWidget, *, ask: bool = False, agreed: bool = False) -> Callable[[], T | None]:
        """Call the result on the GUI thread; it gives None if the user declines.

        The preview shows if the user `ask`s for it, on a refusal that other options might mend, and on doubts that
        have not been `agreed` to before.
        """
        reading = {key: value for key, value in self.reading.items() if key in KEYWORDS}
        preview = self.read(**reading)
        if preview.graph is None and not (self.repeatable and (preview.lines or preview.format or reading)):
            raise ct.InputError(preview.error)
        if preview.graph is not None and not ask and (preview.plain or agreed):
            result = self.finish(preview, reading, job)
            return lambda: result

        def confirm() -> T | None:
            from .dialog import ImportDialog

            dialog = ImportDialog(self, preview, reading, parent.window())
            dialog.exec()
            dialog.deleteLater()
            return dialog.outcome  # type: ignore[no-any-return]

        return confirm
