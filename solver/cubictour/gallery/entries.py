"""The list of examples: their names, which never change, what to say of them, and how each is built."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..graph import Graph
from . import counterexamples, families, named
from .lcf import lcf_graph


class Parameter(NamedTuple):
    """A whole number in the names of a family."""

    name: str
    default: int
    values: range


@dataclass(frozen=True, kw_only=True)
class Example:
    """A graph or mesh that `read_graph` or `read_mesh` opens as "example:" + `name`.

    In a family, `name` is one member, and `pattern.format(n=7, k=2)` names another from its `parameters`.
    """

    name: str
    title: str
    summary: str
    pattern: str
    parameters: tuple[Parameter, ...] = ()
    is_mesh: bool = False


class Entry(NamedTuple):
    """`caption` is formatted with the parameters to name the graph."""

    example: Example
    build: Callable[..., Graph]
    caption: str


def _single(name: str, title: str, build: Callable[[], Graph], summary: str) -> Entry:
    return Entry(Example(name=name, title=title, summary=summary, pattern=name), build, title)


def _family(
    pattern: str, title: str, caption: str, build: Callable[..., Graph], summary: str, **numbers: tuple[int, range]
) -> Entry:
    parameters = tuple(Parameter(name, *choices) for name, choices in numbers.items())
    name = pattern.format(**{parameter.name: parameter.default for parameter in parameters})
    example = Example(name=name, title=title, summary=summary, pattern=pattern, parameters=parameters)
    return Entry(example, build, caption)


_SEEDS = (1, range(1_000_000_000))

# fmt: off
GRAPHS = (
    _single("tetrahedron", "Tetrahedron", named.tetrahedron,
            "The Platonic solid whose graph is K4, the smallest cubic graph. It has 3 Hamiltonian cycles."),
    _single("cube", "Cube", named.cube,
            "A Platonic solid. Its 6 Hamiltonian cycles are the cyclic Gray codes on three bits."),
    _single("octahedron", "Octahedron", partial(families.antiprism, 3),
            "The Platonic solid of degree four, with 16 Hamiltonian cycles."),
    _single("dodecahedron", "Dodecahedron", named.dodecahedron,
            "The Platonic solid of Hamilton's own puzzle, with 30 Hamiltonian cycles."),
    _single("petersen", "Petersen graph", partial(families.generalised_petersen, 5, 2),
            "The smallest snark. It has no tour, but gains one when any vertex is removed or any new edge added."),
    _single("heawood", "Heawood graph", partial(lcf_graph, [5, -5], 7),
            "The smallest cubic graph of girth 6: the points and lines of the Fano plane. It has 24 tours."),
    _single("tutte", "Tutte graph", named.tutte,
            "Planar, cubic and 3-connected, yet with no tour: the counterexample to Tait's conjecture."),
    _single("coxeter", "Coxeter graph", named.coxeter,
            "Cubic and vertex-transitive, of girth 7, and with no tour."),
    _single("chvatal", "Chvátal graph", named.chvatal,
            "The smallest triangle-free graph of degree four that needs four colours."),
    _single("herschel", "Herschel graph", named.herschel,
            "A smallest polyhedron with no tour: it is bipartite, with sides of 5 and 6 vertices."),
    _single("c60", "C60 fullerene", named.c60,
            "The buckyball, a truncated icosahedron, with 1,090 Hamiltonian cycles."),
    _single("k33", "K3,3", named.k33,
            "The complete bipartite utility graph: cubic, not planar, with 6 Hamiltonian cycles."),
    _single("k5", "K5", named.k5,
            "The complete graph of degree four, with 12 Hamiltonian cycles."),
    _single("frucht", "Frucht graph", partial(lcf_graph, [-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2]),
            "A cubic graph with no symmetry at all."),
    _single("pappus", "Pappus graph", partial(lcf_graph, [5, 7, -7, 7, -7, -5], 3),
            "The nine points and nine lines of Pappus's theorem."),
    _single("mcgee", "McGee graph", partial(lcf_graph, [12, 7, -7], 8),
            "The smallest cubic graph of girth 7."),
    _single("tutte-coxeter", "Tutte–Coxeter graph", partial(lcf_graph, [-13, -9, 7, -7, 9, 13], 5),
            "The smallest cubic graph of girth 8."),
    _single("tietze", "Tietze's graph", counterexamples.tietze,
            "Petersen's graph with one vertex made a triangle. It has no tour, but any new edge gives it one."),
    _single("blanusa-1", "First Blanuša snark", partial(counterexamples.blanusa, 1),
            "Two Petersen graphs spliced into a snark of 18 vertices. It is hypohamiltonian, with 8 symmetries."),
    _single("blanusa-2", "Second Blanuša snark", partial(counterexamples.blanusa, 2),
            "The other snark of 18 vertices. It too is hypohamiltonian, and has 4 symmetries."),
    _single("double-star", "Double-star snark", counterexamples.double_star,
            "Isaacs's snark of 30 vertices: hypohamiltonian, of girth 6, with 80 symmetries."),
    _single("horton", "Horton graph", counterexamples.horton,
            "Bipartite, cubic and 3-connected, yet with no tour: the counterexample to Tutte's conjecture."),
    _family("gp-{n}-{k}", "Generalised Petersen", "GP({n},{k})", families.generalised_petersen,
            "GP(n,k) joins an n-gon to a star of step k. GP(8,3) is the Möbius–Kantor graph, GP(10,3) Desargues, "
            "GP(12,5) Nauru. GP(n,2) has no tour when n is 5 modulo 6.",
            n=(10, range(3, 50_001)), k=(3, range(1, 25_000))),
    _family("flower-{n}", "Flower snark", "Flower snark J{n}", families.flower_snark,
            "Isaacs's cubic graphs on 4n vertices, for odd n. None has a tour.",
            n=(5, range(3, 25_000, 2))),
    _family("prism-{n}", "Prism", "{n}-prism", families.prism,
            "Two n-gons joined by rungs. It has n tours, and 2 more when n is even.",
            n=(6, range(3, 50_001))),
    _family("antiprism-{n}", "Antiprism", "{n}-antiprism", families.antiprism,
            "Two n-gons joined by a band of triangles, with degree four.",
            n=(6, range(3, 50_001))),
    _family("grid-{rows}x{columns}", "Grid", "{rows} × {columns} grid", families.grid,
            "A square lattice. It has no tour when both sides are odd.",
            rows=(6, range(2, 1001)), columns=(6, range(2, 1001))),
    _family("torus-{rows}x{columns}", "Torus grid", "{rows} × {columns} torus", families.torus,
            "A square lattice whose rows and columns close into rings, with degree four.",
            rows=(4, range(3, 301)), columns=(8, range(3, 301))),
    _family("hypercube-{d}", "Hypercube", "{d}-cube", families.hypercube,
            "Its tours are the cyclic Gray codes on d bits. The 4-cube has 1,344, or 9 up to symmetry.",
            d=(4, range(2, 15))),
    _family("knight-{rows}x{columns}", "Knight's graph", "{rows} × {columns} knight's graph", families.knight,
            "The moves of a knight on a board. The 6 × 6 board has 9,862 closed tours.",
            rows=(6, range(3, 301)), columns=(6, range(3, 301))),
    _family("gadget-ring-{k}", "Gadget ring", "Ring of {k} gadgets", families.gadget_ring,
            "From Eppstein's paper: k gadgets of six vertices, each crossed in four ways, give 2^(n/3) tours.",
            k=(4, range(2, 20_001))),
    _family("doubled-ring-{n}", "Doubled ring", "Doubled ring of {n} vertices", families.doubled_ring,
            "From Eppstein's paper: an n-gon with every other side doubled is a cubic multigraph with 2^(n/2) tours.",
            n=(12, range(4, 100_001, 2))),
    _family("random-cubic-{n}-{seed}", "Random cubic", "Random cubic graph ({n} vertices, seed {seed})",
            partial(families.random_regular, 3),
            "A random 3-regular graph on n vertices, with weights from 1 to 99.",
            n=(30, range(4, 100_001, 2)), seed=_SEEDS),
    _family("random-quartic-{n}-{seed}", "Random 4-regular", "Random 4-regular graph ({n} vertices, seed {seed})",
            partial(families.random_regular, 4),
            "A random quartic graph on n vertices, with weights from 1 to 99.",
            n=(20, range(5, 100_001)), seed=_SEEDS),
)
# fmt: on

# Each is built by the function of its name in `meshes`.
MESHES = {
    name: Example(name=name, title=title, summary=summary, pattern=name, is_mesh=True)
    for name, title, summary in (
        ("sphere", "Sphere", "A closed mesh of 480 triangles, a size that defeated the program in Eppstein's paper."),
        ("torus", "Torus", "A closed mesh of 400 triangles, the size of the torus in Eppstein's paper."),
        ("knot", "Trefoil knot", "A closed, knotted tube: a mesh of 2,400 triangles."),
        ("holes", "Plate with holes", "An open mesh of 720 triangles, with an outer boundary and nine holes."),
    )
}
