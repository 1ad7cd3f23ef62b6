"""Checks on an output file that come before the work, so that a wrong name costs neither time nor the input."""

import os
from pathlib import Path

import cubictour as ct


def check_output(path: Path, *inputs: str) -> None:
    folder = Path(os.path.realpath(path)).parent
    try:
        if not folder.is_dir():
            raise ct.InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.is_dir():
            raise ct.InputError(f"Cannot write {path}: it is a folder.")
        if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise ct.InputError(f"Cannot write {path}: it is read-only.")
        if not path.exists() and not os.access(folder, os.W_OK):
            raise ct.InputError(f"Cannot write {path}: its folder is read-only.")
        if path.is_file() and any(Path(source).exists() and path.samefile(source) for source in inputs):
            raise ct.InputError(f"{path} is the input itself; choose another name.")
    except OSError as error:
        raise ct.InputError(f"Cannot use {error.filename}: {error.strerror}.") from None
