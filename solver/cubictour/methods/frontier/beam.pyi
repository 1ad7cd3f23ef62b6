from ...arrays import Ids
from ...runtime.pulse import Pulse

WIDEST: int

class Beam:
    spent: int
    disconnected: bool
    def __init__(self, vertex_count: int, ends: Ids) -> None: ...
    def spread_from(self, vertex: int) -> Ids: ...
    def search(self, start: Ids, size: int, bound: float, recency: float, pulse: Pulse) -> tuple[Ids, float] | None: ...
