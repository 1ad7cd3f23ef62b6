from ...arrays import Flags, Ids

class Schedule:
    vertex_count: int
    width: int
    words: int
    edges: Ids
    starts: Ids
    breadths: Ids
    def __init__(self, vertex_count: int, edges: Ids, ends: Ids, forced: Flags, slots: int = 0) -> None: ...
    def __len__(self) -> int: ...
    def stretch(self, first: int, most_edges: int, fewest_idle: int) -> tuple[int, bytes]: ...
