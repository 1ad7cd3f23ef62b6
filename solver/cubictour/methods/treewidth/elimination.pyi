import numpy as np
from numpy.typing import NDArray

from ...arrays import Flags, Ids
from ...runtime.pulse import Pulse

def decompose(
    vertex_count: int, ends: Ids, forced: Flags, thrift: float, noise: float, seed: int, pulse: Pulse
) -> tuple[NDArray[np.void], int]: ...
