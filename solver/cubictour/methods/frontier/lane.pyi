from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ...arrays import Costs
from ...runtime.pulse import Pulse
from .schedule import Schedule
from .states import Rows

class Mode(IntEnum):
    COUNT = 0
    CHEAPEST = 1
    RECORD = 2
    WEIGH = 3

class Outcome(IntEnum):
    DONE = 0
    STOPPED = 1
    CARRY = 2
    TOO_MANY_STATES = 3
    TOO_MUCH_MEMORY = 4

class Lane:
    output: Rows
    arcs: Rows
    states: int
    def __init__(self, schedule: Schedule, costs: Costs, mode: Mode, pulse: Pulse) -> None: ...
    @property
    def nbytes(self) -> int: ...
    def prepare(self, stride: int, first_number: int, state_limit: int, byte_limit: int) -> None: ...
    def advance(self, source: Rows, bounds: NDArray[np.int64], first: int, end: int) -> Outcome: ...
    def renumber(self, shift: int) -> None: ...
