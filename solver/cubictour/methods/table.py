"""The table of methods: where each lives, what it offers, and the degree that it can take."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from ..errors import InputError, MethodError

TASKS = ("find", "tour", "count", "list", "index")


@dataclass(frozen=True)
class Method:
    """`module` follows the contract in problem.py, and takes the keyword arguments in `options` besides."""

    module: str
    tasks: tuple[str, ...]
    options: tuple[str, ...] = ()
    max_degree: int | None = None

    def load(self) -> ModuleType:
        return import_module(f"{__package__}.{self.module}")


METHODS = {
    "auto": Method("auto.method", TASKS),
    "branch-reduce": Method("search.branch_reduce", ("find", "tour", "count", "list"), ("prune",)),
    "monte-carlo": Method("search.monte_carlo", ("tour",), ("failure_probability",), max_degree=4),
    "hitting-set": Method("search.hitting_set", ("find", "tour"), max_degree=4),
    "frontier": Method("frontier.method", TASKS),
    "branch-cut": Method("cuts.branch_cut", ("find", "tour")),
    "patch": Method("patch.method", ("find",)),
    "sat": Method("sat.method", ("find",)),
    "treewidth": Method("treewidth.method", ("find",)),
}


def methods_for(task: str) -> tuple[str, ...]:
    """The names of the methods that offer "find", "tour", "count", "list" or "index", with "auto" first.

    >>> methods_for("count")
    ('auto', 'branch-reduce', 'frontier')
    """
    if task not in TASKS:
        raise InputError(f"There is no task {task!r}. The tasks are {', '.join(TASKS)}.")
    return tuple(name for name, method in METHODS.items() if task in method.tasks)


def load_method(name: str, task: str) -> None:
    """Check that the method offers the task, and import it, before the clock of a run starts."""
    offered = ", ".join(methods_for(task))
    if name not in METHODS:
        raise InputError(f"There is no method {name!r}. Choose from {offered}.")
    if task not in METHODS[name].tasks:
        raise MethodError(f"The method {name} does not offer {task!r}. Choose from {offered}.")
    METHODS[name].load()
