from ..arrays import Ids
from ..runtime.pulse import Pulse

def order_for_cache(
    triangles: Ids, order: Ids, starts: Ids, size: int, reloads: float, pulse: Pulse
) -> tuple[Ids, Ids]: ...
