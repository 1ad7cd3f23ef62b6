"""The questions that can be put to a graph, and the jobs that answer them. No widgets."""

import time
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

import cubictour as ct

from ..jobs import Job
from .wording import Verdict, credit_line, describe_count, describe_progress, describe_total, describe_tour


class Task(StrEnum):
    FIND = "find"
    TOUR = "tour"
    COUNT = "count"
    LIST = "list"


ACTIVITIES = {Task.FIND: "Searching…", Task.TOUR: "Searching…", Task.COUNT: "Counting…", Task.LIST: "Listing…"}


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

    def has_problem_of(self, other: "Question") -> bool:
        """Whether both are about the same graph and goal. Labels and positions do not count."""
        ours, theirs = self.graph, other.graph
        if (self.goal, ours.vertex_count, ours.directed) != (other.goal, theirs.vertex_count, theirs.directed):
            return False
        return all(np.array_equal(getattr(ours, name), getattr(theirs, name)) for name in ("ends", "states", "weights"))

    @property
    def may_index(self) -> bool:
        """Whether the answer may number all the cycles."""
        return self.task == Task.LIST and self.method in ("auto", "frontier")


@dataclass(frozen=True)
class Answer:
    """What is known at one moment. `count` is a lower bound unless the status is COUNTED; no status means running."""

    verdict: Verdict
    status: ct.Status | None = None
    cycle: ct.Cycle | None = None
    reason: ct.Reason | None = None
    count: int | None = None
    index: "ct.CycleIndex | None" = None
    fraction: float | None = None


def answer(question: Question, job: Job) -> Answer:
    """Runs on the job's thread, and reports an Answer as it goes."""

    def report(progress: ct.Progress) -> None:
        verdict = describe_progress(progress, ACTIVITIES[question.task])
        job.report(Answer(verdict, cycle=progress.cycle, count=progress.count, fraction=progress.fraction))

    controls: dict[str, Any] = {"progress": report, "cancel": job.cancel}
    controls |= {"method": question.method, "time_limit": question.time_limit, **question.keywords}
    if question.may_index:
        started = time.perf_counter()
        if numbered := _numbered(question, controls):
            return numbered
        if question.time_limit is not None:
            controls["time_limit"] = max(0.0, question.time_limit - (time.perf_counter() - started))
    controls["prune"] = question.prune
    if question.task in (Task.COUNT, Task.LIST):
        count = ct.count_cycles(question.graph, **controls)
        return Answer(describe_count(count), count.status, reason=count.reason, count=count.count)
    tour = (ct.find_cycle if question.task == Task.FIND else ct.shortest_tour)(question.graph, **controls)
    return Answer(describe_tour(tour), tour.status, tour.cycle, tour.reason)


def _numbered(question: Question, controls: dict[str, Any]) -> Answer | None:
    """None where a plain count has to speak instead: the graph is too wide, or it has no cycle and we want the why."""
    started = time.perf_counter()
    try:
        index = ct.index_cycles(question.graph, **controls)
    except ct.MethodError:
        return None
    except ct.StoppedError:
        stopped = ct.CountResult(status=ct.Status.STOPPED, method="", seconds=time.perf_counter() - started, count=0)
        return Answer(describe_count(stopped), stopped.status, count=0)
    if not index.count:
        return None
    verdict = describe_total(index.count, credit_line("frontier", time.perf_counter() - started))
    return Answer(verdict, ct.Status.COUNTED, count=index.count, index=index)
