"""Counting an instance: exactly, perhaps with a checkpoint or on a cluster, or as an estimate."""

import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial

from ..errors import InputError, MethodError, StoppedError
from ..result import CountResult, Estimate, Status
from ..runtime.run import ProgressCallback, Run
from .dispatch import prepare
from .instance import Instance
from .listing import count_result

SWEEPING = {"auto", "frontier"}


@dataclass(frozen=True)
class CountOptions:
    """`worker_memory` is the budget of each worker of a cluster, if the user set one."""

    method: str
    prune: bool
    estimate: bool
    checkpoint: str | os.PathLike[str] | None
    scheduler: str | None
    worker_memory: int | None

    def __post_init__(self) -> None:
        is_long = self.checkpoint is not None or self.scheduler is not None
        if self.estimate and is_long:
            raise InputError("An estimate takes only seconds, so it has no use for a checkpoint or a scheduler.")
        if (self.estimate or is_long) and self.method not in SWEEPING:
            what = "estimate a count" if self.estimate else "use a checkpoint or a scheduler"
            raise MethodError(f"The method {self.method} cannot {what}. Choose auto or frontier.")


def count_instance(
    instance: Instance, run: Run, options: CountOptions, progress: ProgressCallback | None
) -> CountResult:
    answer: Estimate | int | None
    try:
        answer = run.supervise(partial(_answer, instance, run, options), progress)
    except StoppedError:
        answer = run.estimate if options.estimate else None
    if answer is None:
        return replace(count_result(instance, run, Status.STOPPED, run.count or 0), estimate=run.estimate)
    if isinstance(answer, Estimate):
        return replace(count_result(instance, run, Status.ESTIMATED, 0), estimate=answer)
    result = count_result(instance, run, Status.COUNTED, answer)
    return replace(result, estimate=Estimate(answer, answer, answer)) if options.estimate else result


def _answer(instance: Instance, run: Run, options: CountOptions) -> Estimate | int:
    if options.checkpoint is not None or options.scheduler is not None:
        return _count_at_length(instance, run, options)
    if instance.reason:
        return 0
    task = "estimate" if options.estimate and not instance.settled else "count"
    answer: Estimate | int = prepare(options.method, task, instance, run, prune=options.prune)()
    return answer


def _count_at_length(instance: Instance, run: Run, options: CountOptions) -> int:
    from ..methods.frontier.large.checkpoint import Checkpoint, digest_of
    from ..runtime.cluster import connect

    checkpoint = Checkpoint(options.checkpoint, "" if instance.reason else digest_of(instance.problem))
    if instance.settled:
        return 0 if instance.reason else int(prepare(options.method, "count", instance, run)())
    if checkpoint.count is not None:
        run.method = "checkpoint"
        return checkpoint.count
    with ExitStack() as stack:
        address = options.scheduler
        cluster = None if address is None else stack.enter_context(connect(address, run, memory=options.worker_memory))
        method: Callable[..., int] = prepare(options.method, "count", instance, run)
        count = method(checkpoint=checkpoint, cluster=cluster)
    checkpoint.count, checkpoint.jobs = count, {}
    checkpoint.save()
    return count
