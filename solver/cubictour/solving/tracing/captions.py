"""The name of each step of a trace in the paper's two tables, and its description in plain words.

In a text, {0}, {1}, ... are the step's vertices, {edge} is its first edge, {cost} the cost of its cycle, and
{merged} what its vertices become. Names are those of the reduced graph.
"""

from typing import NamedTuple

from ...methods.search.events import Event


class Caption(NamedTuple):
    table_1: str
    table_2: str
    text: str


CAPTIONS = {
    Event.LOW_DEGREE: Caption("1(a)", "1(a)", "Dead end: a cycle needs two edges at {0}, and fewer are left."),
    Event.DEGREE_TWO: Caption("1(b)", "1(c)", "Only two edges are left at {0}, so both are forced."),
    Event.HAMILTONIAN: Caption("1(c)", "1(b)", "The forced edges form a Hamiltonian cycle, of cost {cost}."),
    Event.SHORT_CYCLE: Caption(
        "1(d)", "1(a)", "Dead end: the forced edges close a cycle through {0} that misses some vertices."
    ),
    Event.CLAW: Caption("1(e)", "1(a)", "Dead end: three forced edges meet at {0}."),
    Event.CONTRACT_PATH: Caption(
        "1(f)",
        "1(e)",
        "Two forced edges meet at {0}, so any other edge there is deleted. The two become one forced edge.",
    ),
    Event.PARALLEL_TO_FORCED: Caption(
        "1(g)", "1(e)", "Forced edges already join {0} to {1}. Edge {edge} would close a short cycle, so it is deleted."
    ),
    Event.DEARER_PARALLEL: Caption(
        "1(g)", "", "Two edges join {0} to {1}. Edge {edge} is no cheaper than the other, so it is deleted."
    ),
    Event.FORCE_OPPOSITE: Caption(
        "1(i)", "1(d)", "A forced edge enters the triangle {0}, {1}, {2} at {0}, so the opposite side is forced too."
    ),
    Event.FORCE_ENTERING: Caption(
        "1(i)",
        "erratum 1",
        "In the triangle {0}, {1}, {2} the side opposite {0} is forced, so edge {edge} is forced too.",
    ),
    Event.CONTRACT_TRIANGLE: Caption(
        "1(i)",
        "erratum 2",
        "The triangle {0}, {1}, {2} shrinks to one vertex, {merged}. A cycle uses a side exactly when it uses the edge "
        "at the opposite corner, so that edge now stands for both.",
    ),
    Event.FORCE_AROUND_PAIR: Caption(
        "", "erratum 3", "There are two ways from {0} to {1}, and a cycle takes only one, so edge {edge} is forced."
    ),
    Event.FORCE_AROUND_FOUR_CYCLE: Caption(
        "1(j)",
        "",
        "Forced edges enter the 4-cycle {0}, {1}, {2}, {3} at opposite corners. A tour must cross it twice, "
        "so edge {edge} is forced.",
    ),
    Event.CHEAPER_PAIRS: Caption(
        "2(a)",
        "",
        "The free edges form disjoint 4-cycles, so no more guesses are needed. Take the cheaper pair of opposite "
        "sides in each.",
    ),
    Event.SPANNING_TREE: Caption(
        "2(d)",
        "",
        "Swapping to the other pair of sides in a 4-cycle joins the two rings that meet there. A minimum spanning "
        "tree picks the cheapest swaps that leave one ring: {swaps} here.",
    ),
    Event.NO_SPANNING_TREE: Caption("2(d)", "", "Dead end: no swaps within the 4-cycles can join all the rings."),
    Event.TREE_TOUR: Caption("2(e)", "", "That gives the cheapest tour of this branch, of cost {cost}."),
    Event.BRANCH_AT_FOUR_CYCLE: Caption(
        "3(a)", "", "The 4-cycle {0}, {1}, {2}, {3} has forced edges at two corners. Branch on edge {edge}, at a third."
    ),
    Event.BRANCH_AT_FORCED: Caption(
        "3(b)", "2", "No rule applies. Branch on edge {edge}, next to the forced edge at {0}."
    ),
    Event.BRANCH_ANYWHERE: Caption(
        "3(c)", "2", "No rule applies and no edge is forced, so any will do. Branch on edge {edge}."
    ),
    Event.WITH_EDGE: Caption("4", "2", "Try the cycles that use edge {edge}."),
    Event.WITHOUT_EDGE: Caption("5", "2", "Try the cycles that avoid edge {edge}."),
    Event.DISCONNECTED: Caption("connectivity", "connectivity", "Dead end: the graph has fallen into separate parts."),
    Event.ODD_PART: Caption(
        "connectivity",
        "connectivity",
        "Dead end: only forced edges lead to the marked vertices, an odd number of them, and a cycle must leave "
        "as often as it enters.",
    ),
    Event.TOO_DEAR: Caption("bound", "", "No tour in this branch can be cheaper than the best so far, so skip it."),
}
