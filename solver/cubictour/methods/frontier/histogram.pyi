from ...arrays import Costs, Floats
from ...runtime.pulse import Pulse
from .diagram import Diagram

ROW_BYTES: int

class Tally:
    work: float
    peak: float
    def __init__(self, diagram: Diagram, costs: Costs) -> None: ...
    def complete(self, pulse: Pulse) -> tuple[Floats, int] | None: ...
