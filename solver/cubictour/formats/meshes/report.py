"""What a file of strips costs to draw, beside what its input did."""

from __future__ import annotations

from dataclasses import dataclass

from ...result import Status


@dataclass(frozen=True, kw_only=True)
class Figures:
    """A restart counts as an index. `cache_misses` are those of a first-in, first-out cache."""

    triangles: int = 0
    vertices: int = 0
    indices: int = 0
    cache_misses: int = 0

    @property
    def indices_per_triangle(self) -> float:
        return self.indices / max(self.triangles, 1)

    @property
    def cache_misses_per_triangle(self) -> float:
        return self.cache_misses / max(self.triangles, 1)

    def __add__(self, other: Figures) -> Figures:
        return Figures(**{key: count + vars(other)[key] for key, count in vars(self).items()})


@dataclass(frozen=True, kw_only=True)
class StripReport:
    """The figures of a file of strips, beside those of its input.

    Attributes, all read-only:
        before, after: the input and the output. Each has `triangles`, `vertices`, `indices`, `cache_misses`,
            `indices_per_triangle` and `cache_misses_per_triangle`.
        layout: the one that the output really has, which its format may dictate.
        strips, draws: how many strips the search made, and how many draw calls the output takes.
        cache: the size of the cache in which the misses are counted.
        notices: what was left as it was, and whether a plain list would be smaller.
        status, seconds: those of the search.
    """

    before: Figures
    after: Figures
    layout: str
    strips: int
    draws: int
    cache: int
    notices: tuple[str, ...]
    status: Status
    seconds: float
