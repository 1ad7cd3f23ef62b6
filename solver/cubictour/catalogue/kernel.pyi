from ..arrays import Costs, Flags, Ids
from ..runtime.pulse import Pulse

def count_batch(orders: Ids, offsets: Costs, ends: Ids, wanted: Flags, node_limit: int, pulse: Pulse) -> Costs: ...
