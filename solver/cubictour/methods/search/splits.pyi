from ...arrays import Costs, Flags, Ids
from .backtrack import Search

def search_splits(
    search: Search,
    vertex_count: int,
    ends: Ids,
    costs: Costs,
    forced: Flags,
    slots: Ids,
    words: Flags,
    cutoff: int,
    margin: int,
) -> tuple[int, Ids | None]: ...
