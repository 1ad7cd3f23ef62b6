from ..runtime.pulse import Pulse
from .ordering import Ordering

class Sweep(Ordering):
    most_through_an_edge: list[int]
    def __init__(self, pulse: Pulse, memory: int, by_edge: bool) -> None: ...
