"""What the user said about how to read a file, and what the readers found out on the way."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...errors import InputError

AUTO = "auto"
NONE = "none"
EDGE_ROLES = ("source", "target", "weight", "state", "direction")
POINT_ROLES = ("label", "x", "y", "z", "latitude", "longitude")
SAMPLE_ROWS = 30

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
        known = EDGE_ROLES + POINT_ROLES
        roles = [role for role in self.columns or () if role]
        if any(role not in known for role in roles) or len(set(roles)) < len(roles):
            raise InputError(f"Each column's role must be empty or one of {', '.join(known)}, and no two the same.")

    @property
    def roles(self) -> dict[str, int]:
        """The column of each role that was given."""
        return {role: at for at, role in enumerate(self.columns or ()) if role}


@dataclass
class Findings:
    """Filled in while reading. `GraphPreview` explains the fields."""

    format: str = ""
    guessed: bool = False
    considered: tuple[str, ...] = ()
    lines: tuple[str, ...] = ()
    header: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    columns: tuple[str, ...] = ()
    weights: tuple[str, ...] = ()
    weighed: bool = False  # a reader has dealt with the option `weight`
    is_matrix: bool = False
    no_edge: NoEdge = AUTO
    has_directions: bool = False
    doubts: dict[str, None] = field(default_factory=dict)

    def name(self, format: str) -> None:
        """Record a sure reading."""
        self.format, self.considered = format, (format,)

    def show_table(self, header: Sequence[str], rows: Sequence[tuple[int, list[str]]], roles: dict[str, int]) -> None:
        sample = [cells for _, cells in rows[:SAMPLE_ROWS]]
        width = max(map(len, [header, *sample]))
        role_at = {at: role for role, at in roles.items()}
        self.header = (*header, *[""] * (width - len(header))) if header else ()
        self.rows = tuple((*cells, *[""] * (width - len(cells))) for cells in sample)
        self.columns = tuple(role_at.get(at, "") for at in range(width))
