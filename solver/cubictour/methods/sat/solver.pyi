from ...arrays import Ids
from ...runtime.pulse import Pulse

class Solver:
    def __init__(
        self,
        vertex_count: int,
        ends: Ids,
        depth: Ids,
        clauses: list[list[int]],
        bold: bool,
        seed: int,
        memory: int,
        choices: int = 0,
    ) -> None: ...
    def solve(self, pulse: Pulse, work_limit: int) -> bool: ...
    def tell(self, other: Solver) -> None: ...
    @property
    def cycle(self) -> Ids | None: ...
