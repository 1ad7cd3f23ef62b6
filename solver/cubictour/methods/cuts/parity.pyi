from ...runtime.pulse import Pulse
from .constraints import Rows
from .support import Support

def parity_cuts(support: Support, passes: int, most: int, seed: int, pulse: Pulse) -> Rows: ...
