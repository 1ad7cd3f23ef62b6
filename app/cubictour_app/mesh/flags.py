"""What is special about each triangle, in one byte: its seams, its badge, and the state of its part."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from ..scene import Mark, Overlay
from ..solving.questions import Goal


class Flag(IntEnum):
    """Bit k, below these, says that side k is a seam."""

    START = 8
    END = 16
    MISSED = 32
    FADED = 64
    HIDDEN = 128


_OF_MARK = {Mark.START: Flag.START, Mark.END: Flag.END, Mark.MISSED: Flag.MISSED}


def draw_flags(
    mesh: ct.Mesh, seams: bool, parts: NDArray[np.uint8] | None, overlay: Overlay | None, goal: Goal
) -> NDArray[np.uint8]:
    """`parts` has the flags of each part of the scene. The ends of the goal are marked only with an overlay."""
    flags = np.zeros(mesh.triangle_count, np.uint8)
    if seams:
        flags |= mesh.seams.view(np.uint8) @ np.array([1, 2, 4], np.uint8)
    if parts is not None and mesh.face_parts is not None:
        flags |= parts[mesh.face_parts]
    if overlay is not None:
        for mark, flag in _OF_MARK.items():
            flags[np.asarray(overlay.vertices.get(mark, ()), np.intp)] |= flag.value
        for triangle, flag in ((goal.start, Flag.START), (goal.end, Flag.END)):
            if triangle is not None:
                flags[triangle] |= flag.value
    return flags
