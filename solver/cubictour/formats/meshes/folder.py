"""The files that a mesh file names: buffers, material libraries and images. Only its own folder is ever read."""

import os
from pathlib import Path, PureWindowsPath

from ...errors import InputError
from ...mesh.material import Image
from .. import limits

_IMAGE_MARKS = {
    b"\x89PNG": ".png",
    b"\xff\xd8\xff": ".jpg",
    b"BM": ".bmp",
    b"GIF8": ".gif",
    b"II*\0": ".tif",
    b"MM\0*": ".tif",
    b"RIFF": ".webp",
    b"DDS ": ".dds",
    b"\xabKTX": ".ktx2",
}


class Folder:
    """The folder of a mesh file and those below it. Data that came from no file has none."""

    def __init__(self, path: Path | None) -> None:
        self._root = None if path is None else Path(os.path.realpath(path))
        self._contents: dict[Path, bytes] = {}

    def read(self, name: str) -> bytes:
        """Links are followed, but only to files inside."""
        if self._root is None:
            raise InputError(f"It needs the file {name[:200]!r}; open it from its folder.")
        try:
            path = (
                None if PureWindowsPath(name).anchor else Path(os.path.realpath(self._root / name.replace("\\", "/")))
            )
            if path is None or not path.is_relative_to(self._root):
                raise InputError(f"It names {name[:200]!r}, which is outside its own folder and is not read.")
            if path not in self._contents:
                self._contents[path] = self._load(path)
        except InputError:
            raise
        except (OSError, ValueError):
            raise InputError(f"It needs the file {name[:200]!r}, which is missing or cannot be read.") from None
        return self._contents[path]

    def find(self, name: str) -> bytes | None:
        """An optional file. Exporters leave paths of their own machine, so the bare name is tried too."""
        for candidate in (name, PureWindowsPath(name).name):
            try:
                return self.read(candidate)
            except InputError:
                continue
        return None

    def is_at(self, path: Path) -> bool:
        return self._root == Path(os.path.realpath(path))

    def locate(self, name: str) -> Path | None:
        """Where a relative name leads, inside the folder or not, if a file is there. It is not read."""
        if self._root is None or PureWindowsPath(name).anchor:
            return None
        path = self._root / name.replace("\\", "/")
        return path if os.path.isfile(path) else None  # noqa: PTH113 (pathlib raises on a name too long)

    def image(self, name: str, notices: list[str]) -> Image | None:
        return checked_image(self.find(name), name, notices)

    def _load(self, path: Path) -> bytes:
        if not path.is_file():
            raise FileNotFoundError
        held = sum(map(len, self._contents.values()))
        limits.check_limit(held + path.stat().st_size, limits.MAX_FILE_BYTES, "bytes in the files that it names")
        return path.read_bytes()


def checked_image(content: bytes | None, name: str, notices: list[str]) -> Image | None:
    """Images are copied into exports, so a file that is no image is not taken for one."""
    if content is not None:
        for mark, suffix in _IMAGE_MARKS.items():
            if content.startswith(mark):
                return Image(content, suffix)
        if name.lower().endswith(".tga"):
            return Image(content, ".tga")
    notices.append(f"The texture {name[:80]!r} is not an image in the model's folder; exports go without it.")
    return None
