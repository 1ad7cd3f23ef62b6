from ....arrays import Floats
from ..schedule import Schedule
from ..states import Rows

class Sample:
    rows: Rows
    exponent: int
    def __init__(self, schedule: Schedule, prospects: Floats, size: int, seed: int) -> None: ...
    def draw_from(self, reached: Rows, step: int) -> float: ...
