"""Answers in plain words."""

from dataclasses import dataclass
from fractions import Fraction

from cubictour import CountResult, Estimate, Graph, Progress, Reason, Status, TourResult

from ..numerals import LONGEST_NUMBER, brief, counted, duration_text, exact, number, rough

MOST_DIGITS = 75  # of a count that is spelt out


@dataclass(frozen=True)
class Verdict:
    headline: str
    detail: str = ""


@dataclass(frozen=True)
class Terms:
    """What things are called. One of those counted is a `noun`, and one that is found or costed a `tour`."""

    noun: str = "cycle"
    tour: str = "tour"
    edge: str = "edge"
    vertex: str = "vertex"

    @classmethod
    def of(cls, path: bool, directed: bool, vertex: str = "vertex") -> "Terms":
        edge = "arc" if directed else "edge"
        return cls("path", "path", edge, vertex) if path else cls(edge=edge, vertex=vertex)

    def reword(self, text: str) -> str:
        """Put our word for "vertex", in the library's sentences too. Only graphs labelled by numbers have another."""
        if self.vertex != "vertex":
            for old, new in (("vertex", self.vertex), ("vertices", f"{self.vertex}s")):
                text = text.replace(old, new).replace(old.title(), new.title())
        return text


TOURS = Terms()


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{max(1, round(seconds * 1000))} ms"
    return f"{seconds:.1f} s" if seconds < 120 else f"{seconds // 60:.0f} min {seconds % 60 // 1:.0f} s"


def credit_line(method: str, seconds: float) -> str:
    return f"\nMethod: {method}, {duration(seconds)}" if method else ""


def is_weighted(graph: Graph) -> bool:
    return bool((graph.weights != graph.weights[:1]).any())


def describe_costs(graph: Graph, terms: Terms, origin: str = "") -> str:
    """`origin` is a sentence from someone who knows better than the graph where its weights came from."""
    if not is_weighted(graph):
        return f"Every {terms.edge} weighs {brief(graph.weights[:1].tolist()[0])}." if graph.edge_count else ""
    if origin:
        return origin
    return f"Weights from “{graph.weight_name:.60}”." if graph.weight_name else f"Weights as set on the {terms.edge}s."


def describe_tour(result: TourResult, terms: Terms = TOURS) -> Verdict:
    credit, tour = _credit(result), terms.tour
    if result.status == Status.NONE and result.reason:
        return _none(f"No {tour}", result.reason, credit)
    if result.status == Status.PROBABLE:
        headline = f"Probably no {tour}" if result.cost is None else f"Probably cheapest: {brief(result.cost)}"
        return Verdict(headline, f"The chance that this is wrong is at most {result.failure_probability:g}.{credit}")
    bound = _bound(result.cost, result.lower_bound, terms)
    if result.cost is None:
        return Verdict(f"Stopped: no {tour} yet", f"{_stopped(result)} There may still be one. {bound}")
    cost, arcs = brief(result.cost), terms.edge == "arc"
    if result.status == Status.OPTIMAL:
        return Verdict(f"Cheapest {tour}: {cost}", f"No {tour}{' along the arcs' * arcs} costs less.{credit}")
    if result.status == Status.FOUND:
        return Verdict(
            f"{tour.title()} found", f"It visits every vertex exactly once{', along the arcs' * arcs}.{credit}"
        )
    return Verdict(f"Best so far: {cost}", f"{_stopped(result)} A cheaper {tour} may exist. {bound}")


def describe_longest(result: TourResult, terms: Terms) -> Verdict:
    noun = terms.noun
    if result.status == Status.NONE and result.reason:
        return _none(f"No {noun} at all", result.reason, "")
    if result.cycle is None:
        return Verdict(f"Stopped: no {noun} yet", f"{_stopped(result)} There may still be one.")
    length, missed = _vertices(len(result.cycle.vertices)), len(result.missed)
    misses = f"It misses {_vertices(missed)}, marked in the picture." if missed else "It visits every vertex."
    if result.status == Status.OPTIMAL:
        return Verdict(f"Longest {noun}: {length}", f"{misses} No {noun} is longer.{_credit(result)}")
    bound = f"No {noun} has more than {_vertices(result.upper_bound or 0)}."
    return Verdict(f"Longest so far: {length}", f"{_stopped(result)} {misses} {bound}")


def describe_count(result: CountResult, terms: Terms) -> Verdict:
    if result.reason:
        return _none(f"No {terms.tour}", result.reason, _credit(result))
    if result.status == Status.COUNTED:
        return describe_total(result.count, _credit(result), terms)
    if result.estimate:
        return describe_estimate(result.estimate, f"The exact count stopped after {duration(result.seconds)}.", terms)
    headline = f"At least {counted(result.count, terms.noun)}" if result.count else "Stopped: no count yet"
    return Verdict(headline, f"Stopped after {duration(result.seconds)}, so the count is not complete.")


def describe_total(count: int, credit: str, terms: Terms) -> Verdict:
    """The headline rounds a very long count, so the detail spells it out; spaces let it wrap."""
    if count < 10**LONGEST_NUMBER:
        detail = "This count is exact."
    elif count < 10**MOST_DIGITS:
        detail = f"Exactly {number(count).replace(',', ' ')}."
    else:
        detail = f"The exact count has {counted(len(exact(count)), 'digit')}."
    return Verdict(counted(count, terms.noun), detail + " Each follows the arcs." * (terms.edge == "arc") + credit)


def describe_estimate(estimate: Estimate, outlook: str, terms: Terms) -> Verdict:
    """`outlook` is a sentence about the exact count."""
    low, high = (rough(end).replace(" ", "\N{NO-BREAK SPACE}") for end in (estimate.low, estimate.high))
    return Verdict(f"About {rough(estimate.value)} {terms.noun}s", f"95% interval: {low} to {high}.\n{outlook}")


def describe_progress(progress: Progress, activity: str, terms: Terms = TOURS) -> Verdict:
    """`activity` is the headline until there is something better to say."""
    if progress.estimate:
        left = "" if progress.seconds_left is None else f", about {duration_text(progress.seconds_left)} left"
        done = f"{int(1000 * (progress.fraction or 0)) / 10:g}% done"
        return describe_estimate(progress.estimate, f"Counting exactly: {done}{left}.", terms)
    cost = progress.cycle.cost if progress.cycle else None
    detail = f"{_bound(cost, progress.lower_bound, terms)}\n{_stage(progress)}".strip()
    if cost is not None:
        return Verdict(f"Best so far: {brief(cost)}", detail)
    return Verdict(f"At least {counted(progress.count, terms.noun)}" if progress.count else activity, detail)


def describe_lengthening(progress: Progress, activity: str) -> Verdict:
    cycle = progress.cycle
    return Verdict(f"Longest so far: {_vertices(len(cycle.vertices))}" if cycle else activity, _stage(progress))


def _vertices(count: int) -> str:
    return counted(count, "vertex", "vertices")


def _stage(progress: Progress) -> str:
    return " · ".join(filter(None, [progress.stage, duration(progress.seconds)]))


def _stopped(result: TourResult) -> str:
    return f"Stopped after {duration(result.seconds)}{f': {result.reason}' if result.reason else ''}."


def _none(headline: str, reason: Reason, credit: str) -> Verdict:
    return Verdict(headline, f"{reason.message[:1].upper()}{reason.message[1:]}.{credit}")


def _credit(result: TourResult | CountResult) -> str:
    if result.reason and result.reason.kind != "search":
        return ""
    return credit_line(result.method, result.seconds)


def _bound(cost: int | float | None, bound: int | float | None, terms: Terms) -> str:
    if bound is None:
        return ""
    floor = f"No {terms.tour} costs less than {brief(bound)}"
    if cost is None:
        return f"{floor}."
    scale = max(abs(Fraction(cost)), abs(Fraction(bound)))
    gap = float(100 * (Fraction(cost) - Fraction(bound)) / scale) if scale else 0.0
    return f"{floor}: a gap of {gap:.{2 if gap < 10 else 3}g}%."
