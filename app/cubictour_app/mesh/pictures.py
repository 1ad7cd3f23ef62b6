"""Saving and copying the picture in the 3D view."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter

import cubictour as ct

from ..jobs import Buffer, Job
from ..widgets.builders import make_action
from ..widgets.choosers import choose_to_save
from ..widgets.feedback import Chore, Feedback
from .view import MeshView

KINDS = {"PNG image": [".png"], "JPEG image": [".jpg", ".jpeg"]}
JPEG_QUALITY = 92


class PictureCommands(QObject):
    def __init__(self, view: MeshView | None, name: str, feedback: Feedback) -> None:
        super().__init__(feedback)
        self._view, self._name, self._feedback = view, name, feedback
        self._writer = Chore(feedback, stoppable=False)
        self.save = make_action(self, "Save &picture…", self._save, tip="Save the 3D view as PNG or JPEG")
        self.copy = make_action(self, "Copy as &image", self._copy, "Ctrl+Shift+C", icon="image")
        if view:
            view.failed.connect(self._disable)
        else:
            self._disable()

    def _disable(self) -> None:
        self.save.setEnabled(False)
        self.copy.setEnabled(False)

    def _save(self) -> None:
        if self._view and (path := choose_to_save(self._feedback, "Save picture", f"{self._name}-view", KINDS)):
            self._writer.finish()
            write = partial(_write, self._view.photograph(), path)
            self._writer.run(f"Writing {path.name}", write, lambda _: self._feedback.status(f"Saved {path}"))

    def _copy(self) -> None:
        if self._view:
            QGuiApplication.clipboard().setImage(self._view.photograph())
            self._feedback.status("Copied the view as an image")


def _write(image: QImage, path: Path, job: Job) -> None:
    buffer, lossless = Buffer(), path.suffix.lower() == ".png"
    writer = QImageWriter(buffer.device, b"png" if lossless else b"jpeg")
    writer.setQuality(-1 if lossless else JPEG_QUALITY)
    if not writer.write(image):
        raise ct.InputError(f"Cannot write {path.name}: {writer.errorString()}.")
    with ct.atomic_write(path) as stream:
        stream.write(buffer.content)
