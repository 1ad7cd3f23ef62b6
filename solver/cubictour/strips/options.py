"""What is asked of strips, checked once for every entry point."""

import operator
from dataclasses import dataclass

from ..arrays import Ids
from ..errors import InputError
from .indexing import cut_strips

GOALS = ("single", "compact")
CACHE_SIZE = 16
LARGEST_NUMBER = 1 << 30


@dataclass(frozen=True)
class Options:
    goal: str = "single"
    cache: int | None = None
    max_length: int | None = None
    degenerates: bool = True

    def __post_init__(self) -> None:
        check_choice("goal", self.goal, GOALS)
        for key, what in (("cache", "The size of the cache"), ("max_length", "The most indices in a strip")):
            if (value := getattr(self, key)) is not None:
                if not hasattr(value, "__index__") or value < 3:
                    raise InputError(f"{what} must be a whole number, 3 or more, not {value!r}.")
                object.__setattr__(self, key, min(operator.index(value), LARGEST_NUMBER))
        if self.cache and self.goal != "compact":
            raise InputError('Only the goal "compact" takes the size of a cache.')

    @property
    def cache_size(self) -> int:
        """The cache in which misses are counted."""
        return self.cache or CACHE_SIZE

    @property
    def limited(self) -> bool:
        return self.max_length is not None or not self.degenerates

    def cut(self, triangles: Ids, points: Ids, order: Ids, starts: Ids) -> tuple[Ids, Ids]:
        """The order and starts of strips that keep to the limits."""
        if not self.limited:
            return order, starts
        return cut_strips(triangles, points, order, starts, self.max_length or LARGEST_NUMBER, self.degenerates)


def check_choice(what: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise InputError(f"The {what} is {value!r}; it must be one of {', '.join(map(str, choices))}.")
