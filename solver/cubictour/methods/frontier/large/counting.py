"""A long count from start to end: what to expect, then each part in turn or on a cluster, with progress and saves."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING, NoReturn

from ....errors import MethodError, StoppedError
from ....runtime.run import Run
from ...problem import Problem
from ..forecast import LONG_SECONDS
from ..planning import NO_CYCLE, Plan
from ..sampling.estimating import Factor, rough_estimate
from ..sampling.measuring import measured_forecast
from .checkpoint import Begun, Checkpoint, digest_of
from .dividing import divide
from .job import Job
from .layer import disk_room, spill_folder
from .piled import PiledSweep, Workshop

if TYPE_CHECKING:
    from ....runtime.cluster import Cluster

YEAR = 31_557_600
ENDLESS_SECONDS = 30 * YEAR
FORECAST_TRUST = 0.01  # the forecast of the pace weighs as much as having timed this share of the work


def count(
    known: int, factors: Sequence[Factor], run: Run, checkpoint: Checkpoint | None, cluster: "Cluster | None"
) -> int:
    """`known` times the factors' counts, of which none is zero if there are several."""
    checkpoint, threads = checkpoint or Checkpoint(), cluster.threads if cluster else run.threads
    digests = [digest_of(factor.problem) for factor in factors]
    for digest, factor in zip(digests, factors, strict=True):
        if digest not in checkpoint.jobs:
            checkpoint.jobs[digest] = divide(factor.problem, factor.plan, run, disk_room(), threads if cluster else 1)
    seconds = sum(job.seconds for job in checkpoint.jobs.values())
    if seconds > LONG_SECONDS:
        run.estimate = checkpoint.estimate = checkpoint.estimate or rough_estimate(known, factors, run)
    if seconds > ENDLESS_SECONDS:
        cost = f"take about {seconds / threads / YEAR:,.0f} years" if seconds < 1e6 * YEAR else "take millions of years"
        cost = "need more memory and disk than there is" if seconds == math.inf else cost
        give_up(f"An exact count would {cost}. An estimate is {run.estimate}.", run)
    meter = Meter(checkpoint, threads, run)
    try:
        for digest, factor in zip(digests, factors, strict=True):
            known *= Counter(factor.problem, digest, run, checkpoint, meter).complete(cluster)
    except StoppedError:
        if not checkpoint.has_rows:  # stopped between parts
            checkpoint.save()
        raise
    return known


def give_up(reason: str, run: Run) -> NoReturn:
    """End a count that cannot end. Under a time limit, that only brings the stop forward."""
    raise MethodError(reason) if run.time_limit is None else StoppedError()


class Meter:
    """Tells the run its fraction done and its time left. Work is in the forecast's seconds; its pace is measured."""

    def __init__(self, checkpoint: Checkpoint, threads: int, run: Run) -> None:
        jobs, begun = checkpoint.jobs, checkpoint.begun
        self.seconds = sum(job.seconds for job in jobs.values())
        self.done = sum(job.seconds_of(part) for job in jobs.values() for part in job.done)
        self._threads, self._run = threads, run
        self._first: tuple[float, float] | None = None
        run.pulse.fraction = 0
        self.report(begun.fraction * jobs[begun.digest].seconds_of(begun.part) if begun else 0)

    def report(self, more: float = 0) -> None:
        """`more` is the work done on the part under way."""
        done, now, trusted = self.done + more, time.monotonic(), FORECAST_TRUST * self.seconds
        first_done, first_time = self._first = self._first or (done, now)
        pace = (now - first_time + trusted / self._threads) / (max(done - first_done, 0) + trusted)
        self._run.pulse.fraction = max(done / self.seconds, self._run.pulse.fraction)
        self._run.seconds_left = pace * max(self.seconds - done, 0)


class Counter:
    """Does the parts of a job that are not done yet."""

    def __init__(self, problem: Problem, digest: str, run: Run, checkpoint: Checkpoint, meter: Meter) -> None:
        self._problem, self._digest, self._job = problem, digest, checkpoint.jobs[digest]
        self._run, self._checkpoint, self._meter = run, checkpoint, meter

    def complete(self, cluster: "Cluster | None") -> int:
        job, begun, workshop = self._job, self._checkpoint.begun, Workshop(self._run)
        if begun and begun.digest == self._digest and self._checkpoint.has_rows:
            self._finish(begun.part, self._sweep(begun.part, workshop))
        waiting = (part for part in job.parts if part not in job.done)
        if cluster:
            self._share_out(waiting, cluster)
        for part in waiting:
            self._finish(part, self._sweep(part, workshop))
        return job.total

    def _share_out(self, parts: Iterator[int], cluster: "Cluster") -> None:
        bare = replace(self._job, done=set())
        for (_, _, part), cycles in cluster.results(count_part, ((self._problem, bare, part) for part in parts)):
            self._finish(part, cycles)
            self._checkpoint.save()
            self._run.check()

    def _finish(self, part: int, cycles: int) -> None:
        job = self._job
        job.finish(part, cycles)
        self._run.count = max(self._run.count or 0, job.total) or None
        self._meter.done += job.seconds_of(part)
        self._meter.report()

    def _sweep(self, part: int, workshop: Workshop) -> int:
        checkpoint, work = self._checkpoint, self._job.seconds_of(part)
        is_begun = checkpoint.begun is not None and checkpoint.begun[:2] == (self._digest, part)

        def report(fraction: float) -> bool:
            self._meter.report(work * fraction)
            return checkpoint.is_due

        def rest(sweep: PiledSweep) -> None:
            stopped = self._run.stopped
            if stopped or checkpoint.is_due:
                checkpoint.save(Begun(self._digest, part, sweep.fraction), sweep.chunks())
            if stopped:
                raise StoppedError

        plan = self._job.plan_for(self._problem, part)
        return _sweep(self._problem, plan, workshop, self._run, checkpoint if is_begun else None, report, rest)


def count_part(task: tuple[Problem, Job, int], run: Run) -> int:
    """What a worker of a cluster does."""
    problem, job, part = task
    plan = job.plan_for(problem, part)
    return _sweep(problem, plan, Workshop(run), run, None, lambda _: False, lambda _: run.check())


def _sweep(
    problem: Problem,
    plan: Plan,
    workshop: Workshop,
    run: Run,
    saved: Checkpoint | None,
    report: Callable[[float], bool],
    rest: Callable[[PiledSweep], None],
) -> int:
    """`rest` is called whenever the sweep pauses, and is what answers a stop."""
    if plan is NO_CYCLE:
        return 0
    forecast = measured_forecast(problem, plan, run)
    try:
        with closing(PiledSweep(plan.sweepable()[0], forecast, workshop, run)) as sweep:
            sweep.load(saved.chunks() if saved else sweep.first_chunks())
            while not sweep.finished:
                sweep.advance(report)
                rest(sweep)
            return sweep.take_count()
    except OSError as error:
        raise MethodError(
            f"The count outgrew its memory, and cannot use {spill_folder()}: {error.strerror or error}. "
            "Allow it more memory, or set TMPDIR to a folder with more room."
        ) from None
