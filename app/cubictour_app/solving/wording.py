"""Answers in plain words."""

from dataclasses import dataclass
from fractions import Fraction

from cubictour import CountResult, Progress, Reason, Status, TourResult

from ..numerals import LONGEST_NUMBER, brief, counted, exact, number

MOST_DIGITS = 75  # of a count that is spelt out


@dataclass(frozen=True)
class Verdict:
    headline: str
    detail: str = ""


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{max(1, round(seconds * 1000))} ms"
    return f"{seconds:.1f} s" if seconds < 120 else f"{seconds // 60:.0f} min {seconds % 60 // 1:.0f} s"


def credit_line(method: str, seconds: float) -> str:
    return f"\nMethod: {method}, {duration(seconds)}" if method else ""


def describe_tour(result: TourResult) -> Verdict:
    credit = _credit(result)
    if result.reason:
        return _no_tour(result.reason, credit)
    if result.status == Status.PROBABLE:
        headline = "Probably no tour" if result.cost is None else f"Probably cheapest: {brief(result.cost)}"
        return Verdict(headline, f"The chance that this is wrong is at most {result.failure_probability:g}.{credit}")
    stopped = f"Stopped after {duration(result.seconds)}."
    if result.cost is None:
        return Verdict("Stopped: no tour yet", f"{stopped} There may still be one. {_bound(None, result.lower_bound)}")
    cost = brief(result.cost)
    if result.status == Status.OPTIMAL:
        return Verdict(f"Cheapest tour: {cost}", f"No tour costs less.{credit}")
    if result.status == Status.FOUND:
        return Verdict("Tour found", f"It visits every vertex exactly once.{credit}")
    bound = _bound(result.cost, result.lower_bound)
    return Verdict(f"Best so far: {cost}", f"{stopped} A cheaper tour may exist. {bound}")


def describe_count(result: CountResult) -> Verdict:
    if result.reason:
        return _no_tour(result.reason, _credit(result))
    if result.status == Status.COUNTED:
        return describe_total(result.count, _credit(result))
    headline = f"At least {counted(result.count, 'cycle')}" if result.count else "Stopped: no count yet"
    return Verdict(headline, f"Stopped after {duration(result.seconds)}, so the count is not complete.")


def describe_total(count: int, credit: str) -> Verdict:
    """The headline rounds a very long count, so the detail spells it out; spaces let it wrap."""
    if count < 10**LONGEST_NUMBER:
        detail = "This count is exact."
    elif count < 10**MOST_DIGITS:
        detail = f"Exactly {number(count).replace(',', ' ')}."
    else:
        detail = f"The exact count has {counted(len(exact(count)), 'digit')}."
    return Verdict(counted(count, "cycle"), detail + credit)


def describe_progress(progress: Progress, activity: str) -> Verdict:
    """`activity` is the headline until there is something better to say."""
    stage = " · ".join(filter(None, [progress.stage, duration(progress.seconds)]))
    cost = progress.cycle.cost if progress.cycle else None
    detail = f"{_bound(cost, progress.lower_bound)}\n{stage}".strip()
    if cost is not None:
        return Verdict(f"Best so far: {brief(cost)}", detail)
    return Verdict(f"At least {counted(progress.count, 'cycle')}" if progress.count else activity, detail)


def _no_tour(reason: Reason, credit: str) -> Verdict:
    return Verdict("No tour", f"{reason.message[:1].upper()}{reason.message[1:]}.{credit}")


def _credit(result: TourResult | CountResult) -> str:
    if result.reason and result.reason.kind != "search":
        return ""
    return credit_line(result.method, result.seconds)


def _bound(cost: int | float | None, bound: int | float | None) -> str:
    if bound is None:
        return ""
    floor = f"No tour costs less than {brief(bound)}"
    if cost is None:
        return f"{floor}."
    scale = max(abs(Fraction(cost)), abs(Fraction(bound)))
    gap = float(100 * (Fraction(cost) - Fraction(bound)) / scale) if scale else 0.0
    return f"{floor}: a gap of {gap:.{2 if gap < 10 else 3}g}%."
