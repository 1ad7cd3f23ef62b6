import numpy as np
from numpy.typing import NDArray

from ...arrays import Costs, Floats
from .constraints import Rows

def certify(rows: Rows, duals: Floats, costs: Costs, state: NDArray[np.int8]) -> tuple[int, Costs]: ...
def is_decisive(duals: Floats, gap: int) -> NDArray[np.bool_]: ...
