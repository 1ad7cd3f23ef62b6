from ...arrays import Floats
from .constraints import Rows
from .covers import Covers

def local_cut(covers: Covers, x: Floats, rows: Rows) -> int: ...
