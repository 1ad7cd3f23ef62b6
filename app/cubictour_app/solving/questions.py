"""The questions that can be put to a graph, and the jobs that answer them. No widgets."""

import time
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

import cubictour as ct

from ..jobs import Job
from . import wording
from .wording import Terms, Verdict


class Task(StrEnum):
    FIND = "find"
    TOUR = "tour"
    COUNT = "count"
    LIST = "list"
    LONGEST = "longest"


ACTIVITIES = dict.fromkeys(Task, "Searching…") | {Task.COUNT: "Counting…", Task.LIST: "Listing…"}
SWEEPING = ("auto", "frontier")  # the methods that can number cycles and estimate their count


@dataclass(frozen=True)
class Goal:
    """Cycles, or paths with the numbers of their fixed ends."""

    path: bool = False
    start: int | None = None
    end: int | None = None


CYCLES = Goal()


@dataclass(frozen=True)
class Question:
    graph: ct.Graph
    task: Task
    method: str = "auto"
    time_limit: float | None = None
    prune: bool = True
    goal: Goal = CYCLES

    @property
    def keywords(self) -> dict[str, Any]:
        """The goal, for any of the library's solving functions."""
        ends = {"source": self.goal.start, "target": self.goal.end}
        fixed = {key: self.graph.labels[vertex] for key, vertex in ends.items() if vertex is not None}
        return {"path": True, **fixed} if self.goal.path else {}

    @property
    def terms(self) -> Terms:
        return Terms.of(self.goal.path, self.graph.directed)

    def has_problem_of(self, other: "Question") -> bool:
        """Whether both are about the same graph and goal. Labels and positions do not count."""
        ours, theirs = self.graph, other.graph
        if (self.goal, ours.vertex_count, ours.directed) != (other.goal, theirs.vertex_count, theirs.directed):
            return False
        return all(np.array_equal(getattr(ours, name), getattr(theirs, name)) for name in ("ends", "states", "weights"))

    @property
    def may_index(self) -> bool:
        """Whether the answer may number all the cycles."""
        return self.task == Task.LIST and self.method in SWEEPING


@dataclass(frozen=True)
class Answer:
    """What is known at one moment. `count` is a lower bound unless the status is COUNTED; no status means running.

    `reason` is why there is no cycle.
    """

    verdict: Verdict
    status: ct.Status | None = None
    cycle: ct.Cycle | None = None
    reason: ct.Reason | None = None
    count: int | None = None
    index: "ct.CycleIndex | None" = None
    fraction: float | None = None
    estimate: ct.Estimate | None = None


def answer(question: Question, job: Job) -> Answer:
    """Runs on the job's thread, and reports an Answer as it goes."""
    task, terms = question.task, question.terms

    def report(news: ct.Progress) -> None:
        if task == Task.LONGEST:
            verdict = wording.describe_lengthening(news, ACTIVITIES[task])
        else:
            verdict = wording.describe_progress(news, ACTIVITIES[task], terms)
        job.report(Answer(verdict, cycle=news.cycle, count=news.count, fraction=news.fraction, estimate=news.estimate))

    controls: dict[str, Any] = {"progress": report, "cancel": job.cancel, "time_limit": question.time_limit}
    controls |= question.keywords
    if task == Task.LONGEST:
        longest = ct.longest_cycle(question.graph, **controls)
        return _of_tour(longest, wording.describe_longest(longest, terms))
    controls["method"] = question.method
    if question.may_index:
        started = time.perf_counter()
        if numbered := _numbered(question, controls):
            return numbered
        if question.time_limit is not None:
            controls["time_limit"] = max(0.0, question.time_limit - (time.perf_counter() - started))
    controls["prune"] = question.prune
    if task in (Task.COUNT, Task.LIST):
        return _counted(question, controls, job)
    tour = (ct.find_cycle if task == Task.FIND else ct.shortest_tour)(question.graph, **controls)
    return _of_tour(tour, wording.describe_tour(tour, terms))


def _of_tour(result: ct.TourResult, verdict: Verdict) -> Answer:
    return Answer(verdict, result.status, result.cycle, result.reason if result.status == ct.Status.NONE else None)


def _of_count(result: ct.CountResult, terms: Terms) -> Answer:
    verdict = wording.describe_count(result, terms)
    estimate = None if result.status == ct.Status.COUNTED else result.estimate
    return Answer(verdict, result.status, reason=result.reason, count=result.count, estimate=estimate)


def _counted(question: Question, controls: dict[str, Any], job: Job) -> Answer:
    try:
        return _of_count(ct.count_cycles(question.graph, **controls), question.terms)
    except ct.MethodError as error:
        if question.method not in SWEEPING:
            raise
        refusal = str(error)
    return _estimated(question, controls, job, refusal)


def _estimated(question: Question, controls: dict[str, Any], job: Job, refusal: str) -> Answer:
    """In place of an exact count that was refused. The refusal's first sentence has the cause."""
    cause = refusal.partition(". ")[0].removesuffix(".") + "."

    def told(estimate: ct.Estimate | None, status: ct.Status | None = None, fraction: float | None = None) -> Answer:
        if estimate is None:
            return Answer(Verdict("Estimating…", refusal), fraction=fraction)
        return Answer(
            wording.describe_estimate(estimate, cause, question.terms), status, fraction=fraction, estimate=estimate
        )

    job.report(told(None))
    controls = controls | {"progress": lambda news: job.report(told(news.estimate, fraction=news.fraction))}
    try:
        result = ct.count_cycles(question.graph, estimate=True, **controls)
    except ct.MethodError:
        if question.method != "auto":
            raise ct.MethodError(refusal) from None
        result = None
    if result and result.status == ct.Status.COUNTED:
        return _of_count(result, question.terms)
    if result and result.estimate:
        return told(result.estimate, ct.Status.ESTIMATED)
    return Answer(Verdict("No exact count", refusal), ct.Status.STOPPED)


def _numbered(question: Question, controls: dict[str, Any]) -> Answer | None:
    """None where a plain count has to speak instead: the graph is too wide, or it has no cycle and we want the why."""
    started = time.perf_counter()
    try:
        index = ct.index_cycles(question.graph, **controls)
    except ct.MethodError:
        return None
    except ct.StoppedError:
        stopped = ct.CountResult(status=ct.Status.STOPPED, method="", seconds=time.perf_counter() - started, count=0)
        return _of_count(stopped, question.terms)
    if not index.count:
        return None
    credit = wording.credit_line("frontier", time.perf_counter() - started)
    verdict = wording.describe_total(index.count, credit, question.terms)
    return Answer(verdict, ct.Status.COUNTED, count=index.count, index=index)
