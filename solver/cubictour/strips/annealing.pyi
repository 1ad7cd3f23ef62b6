from ..arrays import Flags, Ids
from ..runtime.pulse import Pulse

def cheapest_links(opposite: Ids, regular: Flags, sweeps: int, degenerates: bool, seed: int, pulse: Pulse) -> Ids: ...
