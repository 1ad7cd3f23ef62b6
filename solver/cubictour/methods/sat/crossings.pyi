from ...arrays import Flags, Ids

MOST_EDGES: int

def single_crossings(ends: Ids, forced: Flags, degrees: Ids) -> dict[tuple[int, int], int]: ...
