import numpy as np
from numpy.typing import NDArray

from ...arrays import Ids
from ...runtime.pulse import Pulse

MOST_NODES: int

class Diagram:
    node_count: int
    def __init__(
        self, arcs: list[NDArray[np.uint64]], state_count: int, vertex_count: int, edges: Ids, starts: Ids, pulse: Pulse
    ) -> None: ...
    @staticmethod
    def bytes_to_build(states: int, arcs: int) -> int: ...
    @property
    def nbytes(self) -> int: ...
    def count_onward(self, onward: list[int], begin: int, end: int) -> None: ...
    def count_uses(
        self, onward: list[int], ways: list[int], steps: Ids, uses: list[int], begin: int, end: int
    ) -> None: ...
    def cycles(self, onward: list[int], rank: int, count: int) -> Ids: ...
