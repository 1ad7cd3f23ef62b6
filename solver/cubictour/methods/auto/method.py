"""The method that picks a method. Its choices rest on estimates and counts of work, never on the clock or the cores.

Past small graphs, each function asks the frontier method how long it would take, since that is cheap to estimate.
"""

from .counting import count, estimate, index
from .finding import find
from .touring import tour

__all__ = ["count", "estimate", "find", "index", "tour"]
