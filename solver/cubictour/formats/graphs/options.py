"""What the user said about how to read a file, and what a reader found out on the way."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...errors import InputError

AUTO = "auto"
UNWEIGHTED = "none"
ROLES = ("source", "target", "weight", "state", "direction", "label", "x", "y", "z", "latitude", "longitude")

NoEdge = float | str | None


@dataclass(frozen=True)
class Options:
    """The keywords of `read_graph`."""

    format: str | None = None
    weight: str | None = None
    no_edge: NoEdge = AUTO
    directed: bool = False
    columns: Sequence[str] | None = None

    def __post_init__(self) -> None:
        for name, value in (("format", self.format), ("weight", self.weight)):
            if not isinstance(value, str | None):
                raise InputError(f"The {name} is {value!r}; it must be a name.")
        if not isinstance(self.no_edge, numbers.Real | str | None):
            raise InputError(f"The entry for no edge is {self.no_edge!r}; it must be a number, text or None.")
        roles = [role for role in self.columns or () if role]
        if any(role not in ROLES for role in roles) or len(set(roles)) < len(roles):
            raise InputError(f"Each column's role must be empty or one of {', '.join(ROLES)}, and no two the same.")


@dataclass
class Findings:
    """What a preview shows besides the graph. `doubts` are the notices about things that could change the answer."""

    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    roles: Sequence[str] = ()
    weights: Sequence[str] = ()
    matrix: bool = False
    no_edge: NoEdge = AUTO
    has_directions: bool = False
    doubts: dict[str, None] = field(default_factory=dict)
