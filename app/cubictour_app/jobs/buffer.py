"""Bytes that Qt can read or write on a job's thread."""

from PySide6.QtCore import QByteArray, QDataStream, QIODevice


class Buffer:
    """Use this in place of a QBuffer, and keep it for as long as its `device` is in use.

    A QBuffer made in Python takes the GIL to look for overrides. Qt calls it with the image plugins locked, so the GUI
    thread, which holds the GIL as it loads an icon, would wait for ever. A stream's own buffer knows nothing of Python.
    """

    def __init__(self, content: bytes = b"") -> None:
        self._bytes = QByteArray(content)
        self._stream = QDataStream(self._bytes, QIODevice.OpenModeFlag.ReadWrite)
        self.device = self._stream.device()

    @property
    def content(self) -> bytes:
        return bytes(self._bytes.data())
