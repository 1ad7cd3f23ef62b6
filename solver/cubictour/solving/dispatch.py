"""Handing an instance to the method that is to answer."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..errors import MethodError
from ..methods.table import METHODS, Method
from ..runtime.run import Run
from .instance import Instance

NAMED_VERTICES = 8


def prepare(name: str, function_name: str, instance: Instance, run: Run, **options: object) -> Callable[[], Any]:
    """The call of a method's function on an instance with no simple obstacle. `run.method` names who answers."""
    method = METHODS[name]
    if instance.settled:
        method = Method("tiny", method.tasks)
    else:
        run.method = name
        _check_degree(name, instance)
    function = getattr(method.load(), function_name)
    return partial(function, instance.problem, run, **{key: options[key] for key in method.options if key in options})


def _check_degree(name: str, instance: Instance) -> None:
    limit = METHODS[name].max_degree
    if limit is None:
        return
    over = np.flatnonzero(np.bincount(instance.problem.ends.ravel()) > limit).tolist()
    if over:
        names = ", ".join(str(instance.graph.labels[vertex]) for vertex in over[:NAMED_VERTICES])
        more = f" and {len(over) - NAMED_VERTICES} more" if len(over) > NAMED_VERTICES else ""
        raise MethodError(f"The method {name} takes degrees up to {limit}. These vertices have more: {names}{more}.")
