from collections.abc import Iterator

from ...arrays import Costs, Ids
from ...runtime.pulse import Pulse
from .diagram import Diagram

class Ranking:
    cheapest: int
    extras: Costs
    def __init__(self, diagram: Diagram, vertex_count: int, costs: Costs, pulse: Pulse) -> None: ...
    @staticmethod
    def bytes_for(diagram: Diagram) -> int: ...
    def __iter__(self) -> Iterator[Ids]: ...
