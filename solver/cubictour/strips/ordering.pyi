from ..arrays import Ids
from ..runtime.pulse import Pulse

def order_for_cache(triangles: Ids, order: Ids, starts: Ids, size: int, pulse: Pulse) -> tuple[Ids, Ids]: ...
