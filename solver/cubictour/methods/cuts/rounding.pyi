import numpy as np
from numpy.typing import NDArray

from ...arrays import Costs, Floats, Ids
from ...runtime.pulse import Pulse
from .network import Network

def round_to_tour(
    network: Network, costs: Costs, state: NDArray[np.int8], weights: Floats, effort: int, seed: int, pulse: Pulse
) -> Ids | None: ...
