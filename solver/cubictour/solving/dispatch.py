"""Handing an instance to the method that is to answer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from ..errors import MethodError
from ..methods.table import METHODS, Method
from ..result import Reason
from ..runtime.run import Run
from .instance import Instance
from .low_degree import best_within_degree
from .reasons import listed

OUT_OF_MEMORY = Reason("memory", "there was not enough memory to go on")


def prepare(name: str, function_name: str, instance: Instance, run: Run, **options: object) -> Callable[[], Any]:
    """The call of a method's function on an instance with no simple obstacle. `run.method` names who answers."""
    method = METHODS[name]
    if instance.settled:
        method = Method("tiny", method.tasks)
    else:
        run.method = name
    chosen = {key: options[key] for key in method.options if key in options}
    function = partial(getattr(method.load(), function_name), **chosen)
    if method.max_degree is not None:
        _check_degree(name, method.max_degree, instance)
        if instance.path or instance.graph.directed:
            function = partial(best_within_degree, function, method.max_degree, instance.reduction)
    return partial(function, instance.problem, run)


def out_of_memory() -> MethodError:
    return MethodError("There is not enough memory to answer this for the graph.")


@contextmanager
def enough_memory() -> Iterator[None]:
    """Turn running out of memory into a MethodError, in a block or a function."""
    try:
        yield
    except MemoryError as error:
        error.__traceback__ = None  # which holds the method's tables
        raise out_of_memory() from None


def _check_degree(name: str, limit: int, instance: Instance) -> None:
    graph = instance.graph
    leaving, entering = (np.bincount(ends, minlength=graph.vertex_count) for ends in graph.ends[instance.edge_ids].T)
    degrees = np.maximum(leaving, entering) if graph.directed else leaving + entering
    if over := np.flatnonzero(degrees > limit).tolist():
        most = f"up to {limit} arcs into a vertex and {limit} out" if graph.directed else f"degrees up to {limit}"
        raise MethodError(f"The method {name} takes {most}. These vertices have more: {listed(graph, over)}.")
