import numpy as np
from numpy.typing import NDArray

from ...arrays import Costs, Ids
from ...runtime.pulse import Pulse

def search_group(
    colours: Costs, offsets: Costs, heads: Ids, kinds: Costs, pulse: Pulse
) -> tuple[list[int], Ids, list[NDArray[np.int32]]]: ...
