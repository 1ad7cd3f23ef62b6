"""Strips in a scene that otherwise stays as it is."""

import os
import threading
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...result import Status
from ...runtime.run import ProgressCallback, Run
from ...strips.layouts import LAYOUTS
from ...strips.options import Options, check_choice
from ..source import STANDARD_INPUT, Source, example_name, extension, naming
from .export import SceneJob
from .folder import Folder
from .gltf import keeping as gltf_keeping
from .obj import keeping as obj_keeping
from .reading import SCENE_EXTENSIONS, choose_format, read_checked
from .report import StripReport


def strip_scene(
    source: Source,
    path: str | os.PathLike[str],
    *,
    goal: str = "compact",
    layout: str = "restart",
    cache: int | None = None,
    max_length: int | None = None,
    degenerates: bool = True,
    index_bits: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    cancel: threading.Event | None = None,
) -> StripReport:
    """Copy a glTF or GLB to .glb or .gltf, or an OBJ to .obj, and change only the indices. No triangle is added.

    A glTF primitive becomes one stitched strip, or with `layout="list"` a list in strip order. One that this would not
    shrink, or that cannot be decoded, stays as it was, and the report says so. An OBJ gets the faces of each group as
    triangles in strip order. The other options are those of `stripify` and `write_strips`. A stopped run still writes
    a valid file.
    """
    check_choice("layout", layout, LAYOUTS)
    check_choice("number of index bits", index_bits, (None, 16, 32))
    options = Options(goal, cache, max_length, degenerates)
    run = Run(time_limit=time_limit, cancel=cancel, seed=seed)
    if example_name(source) is not None:
        raise InputError(f"{source} has no scene to keep; only glTF, GLB and OBJ files do.")
    folder = Folder(None if source == STANDARD_INPUT else Path(source).parent)
    job = SceneJob(Path(path), folder=folder, options=options, layout=layout, index_bits=index_bits, run=run)
    with naming(source):
        data = read_checked(source)
        kind = choose_format(data, extension(source))
        if kind not in SCENE_EXTENSIONS:
            raise InputError("It has no scene to keep; only glTF, GLB and OBJ files do.")
        if job.suffix not in SCENE_EXTENSIONS[kind]:
            raise InputError(f"Its scene can be kept only in a {' or '.join(SCENE_EXTENSIONS[kind])} file.")

        def work() -> list[bytes]:
            with np.errstate(all="ignore"):
                return (gltf_keeping.rewrite if kind == "gltf" else obj_keeping.rewrite)(data, job)

        content = run.supervise(work, progress)
    status = Status.STOPPED if run.stopped else Status.FOUND
    with job.opened() as stream:
        stream.writelines(content)
    if layout not in ("restart", job.layout):
        job.warnings.append(f"The layout {layout!r} does not apply to this scene, and was not used.")
    return StripReport(
        before=job.before,
        after=job.after,
        layout=job.layout,
        strips=job.strips,
        draws=job.draws,
        cache=options.cache_size,
        notices=tuple(dict.fromkeys(job.warnings)),
        status=status,
        seconds=run.seconds,
    )
