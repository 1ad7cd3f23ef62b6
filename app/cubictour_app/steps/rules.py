"""Each kind of step by a plain name, with a sketch of a graph before and after it."""

import re
from typing import NamedTuple

import numpy as np

import cubictour as ct

from ..scene import Mark, Overlay, Scene

PAPER = "David Eppstein, “The Traveling Salesman Problem for Cubic Graphs”, JGAA 11(1), 2007"

Places = dict[str, tuple[int, int]]
_STAR: Places = {"v": (0, -10), "a": (-115, -60), "b": (115, -60), "c": (0, 72)}
_PAIR: Places = {"a": (-130, 0), "u": (-55, 0), "v": (55, 0), "b": (130, 0)}
_TRIANGLE: Places = {"a": (-135, 0), "x": (-55, 0), "y": (40, -48), "z": (40, 48), "b": (130, -70), "c": (130, 70)}
_TRIANGLE |= {"v": (8, 0)}
_SQUARE: Places = {"p": (-46, -42), "q": (46, -42), "r": (46, 42), "s": (-46, 42), "v": (0, 0), "l": (-46, 0)}
_SQUARE |= {"m": (46, 0), "a": (-125, -70), "b": (125, -70), "c": (125, 70), "d": (-125, 70)}
_SIGNS = {
    "=": Mark.DEDUCED,
    "-": Mark.DELETED,
    "?": Mark.GUESSED,
    "~": Mark.AHEAD,
    "#": Mark.TOUR,
    "*": Mark.FOCUS,
    "!": Mark.PROBLEM,
}


class Rule(NamedTuple):
    """A sketch lists edges by two letters and vertices by one, each with any of `_SIGNS` and then any weight."""

    name: str
    places: Places | None = None
    before: str = ""
    after: str = ""

    def sketches(self) -> list[Scene]:
        return [_sketch(self.places, text) for text in (self.before, self.after)] if self.places else []


_CORNERS, _SIDES, _ENTERED = "ax by cz", "pq qr rs sp", "ap= bq= cr= ds="
_RINGS = f"{_ENTERED} ad= bc="
RULES = {
    "start-tour": Rule("Find a cheapest tour"),
    "start-list": Rule("List all cycles"),
    "end": Rule("The result"),
    "limit": Rule("Cut short"),
    "loops": Rule("Delete loops", _STAR, "va vb vv", "va vb vv-"),
    "degree-two": Rule("Force the last two edges", _STAR, "va vb vc-", "va= vb= vc-"),
    "contract-path": Rule("Join two forced edges", _STAR, "va=2 vb=3 vc1", "ab=5 c"),
    "parallel-to-forced": Rule("Delete a shortcut", _PAIR, "au uv= uv vb", "au uv= uv- vb"),
    "dearer-parallel": Rule("Keep the cheaper of two edges", _PAIR, "au1 uv2 uv5 vb1", "au1 uv2 vb1"),
    "force-around-pair": Rule("Force around a double edge", _PAIR, "au uv uv vb", "au= uv uv vb"),
    "force-opposite": Rule("Force a triangle’s far side", _TRIANGLE, "ax= by cz xy xz yz", "ax= by cz xy xz yz="),
    "force-entering": Rule("Force the way into a triangle", _TRIANGLE, "ax by cz xy xz yz=", "ax= by cz xy xz yz="),
    "contract-triangle": Rule("Shrink a triangle", _TRIANGLE, "ax1 by1 cz1 xy4 xz3 yz2", "av3 bv4 cv5"),
    "force-around-four-cycle": Rule(
        "Force the ways into a 4-cycle", _SQUARE, f"ap= bq cr= ds {_SIDES}", f"{_ENTERED} {_SIDES}"
    ),
    "cheaper-pairs": Rule(
        "Take the cheaper sides", _SQUARE, f"{_ENTERED} pq5 qr2 rs4 sp3", f"{_ENTERED} pq5 qr~2 rs4 sp~3"
    ),
    "spanning-tree": Rule(
        "Join the rings by a spanning tree", _SQUARE, f"{_RINGS} pq qr~ rs sp~", f"{_RINGS} pq~ qr rs~ sp"
    ),
    "tree-tour": Rule(
        "A tour, from the spanning tree", _SQUARE, f"{_RINGS} pq~ qr rs~ sp", "ap# pq# qb# bc# cr# rs# sd# da#"
    ),
    "hamiltonian": Rule("A tour", _SQUARE, "pq= qr= rs= sp=", "pq# qr# rs# sp#"),
    "branch-at-four-cycle": Rule(
        "Choose an edge at a 4-cycle", _SQUARE, f"ap= ds= bq cr {_SIDES}", f"ap= ds= bq* cr {_SIDES}"
    ),
    "branch-at-forced": Rule("Choose an edge to guess", _STAR, "va= vb vc", "va= vb* vc"),
    "branch-anywhere": Rule("Choose an edge to guess", _STAR, "va vb vc", "va vb* vc"),
    "with-edge": Rule("Guess: use the edge", _STAR, "va vb* vc", "va vb? vc"),
    "without-edge": Rule("Guess: avoid the edge", _STAR, "va vb* vc", "va vb?- vc"),
    "splitting": Rule("Try a way to split", _SQUARE, "va vb vc vd", "la lb mc md lm="),
    "split": Rule("Split a vertex of degree four", _SQUARE, "va vb vc vd", "la ld mb mc lm="),
    "low-degree": Rule("Dead end: too few edges", _STAR, "va vb vc-", "va! vb-! vc-! v!"),
    "short-cycle": Rule("Dead end: a short cycle", _TRIANGLE, f"{_CORNERS} xy= xz= yz", f"{_CORNERS} xy=! xz=! yz=!"),
    "claw": Rule("Dead end: three forced edges", _STAR, "va= vb= vc", "va=! vb=! vc=! v!"),
    "no-spanning-tree": Rule(
        "Dead end: rings apart", _SQUARE, f"{_RINGS} sp~ qr~", "ap=! ad=! ds=! sp~! bq= bc= cr= qr~"
    ),
    "disconnected": Rule("Dead end: separate parts", _PAIR, "au uv vb", "au! uv- vb a! u!"),
    "odd-part": Rule("Dead end: an odd way out", _TRIANGLE, "ax= by= cz xy xz yz", "ax=! by=! cz=! xy xz yz"),
    "too-dear": Rule("Dead end: too dear", _STAR, "va=9 vb8 vc7", "va=!9 vb!8 vc!7"),
}


def reference(step: ct.TraceStep, listing: bool) -> str:
    """Where the paper has the step."""
    if step.rule[0].isdigit():
        return f"Rule {step.rule} in Table {1 + listing} of the paper"
    if step.rule.startswith("erratum"):
        return "From the author’s erratum to Table 2"
    pruning = "Pruning, which the paper does not do"
    return {"split": "The paper’s section “Degree Four”", "bound": pruning, "connectivity": pruning}.get(step.rule, "")


def _sketch(places: Places, text: str) -> Scene:
    parts = re.findall(r"([a-z]+)([^\w ]*)(\d*)", text)
    letters = sorted({letter for name, _, _ in parts for letter in name})
    edges = [part for part in parts if len(part[0]) == 2]
    overlay = Overlay(
        {mark: [edge for edge, part in enumerate(edges) if sign in part[1]] for sign, mark in _SIGNS.items()},
        {Mark.PROBLEM: [letters.index(name) for name, signs, _ in parts if len(name) == 1 and "!" in signs]},
    )
    graph = ct.Graph([(*name, int(weight or 0)) for name, _, weight in edges], vertices=letters)
    body = Scene.of(graph, None, np.array([places[letter] for letter in letters], float)).body
    return Scene(body, overlay, labels=False, weights=any(weight for *_, weight in edges))
