"""DOT against Graphviz itself, on generated files."""

import os
import random
import shutil
import subprocess

import pytest

import cubictour as ct
from tests.graph_samples import edges_of

COUNT = int(os.environ.get("CUBICTOUR_DOT_FILES", 300))
LISTING = """
BEG_G { setDflt($G, "E", "weight", getDflt($G, "E", "weight")); printf("graph\\n"); }
N { printf("%s\\n", $.name); }
E { printf("%s %s %s\\n", $.tail.name, $.head.name, $.weight); }
"""


def generate(rng):
    """Graphviz lets a strict graph have parallel edges where keys are used, so those two are kept apart."""
    strict, directed = rng.random() < 0.4, rng.random() < 0.5

    def gap():
        return rng.choice([" ", " ", " ", "\n", " /* { -- */ ", " // [\n", "\n# 1\n"])

    def attributes():
        given = [f"weight={rng.randint(2, 99)}", "color=red", "Weight=7", *[f"key={rng.choice('kl')}"] * (not strict)]
        chosen = rng.sample(given, rng.randint(0, 2))
        return f"[{rng.choice([',', ';', ' ', ']['][: 4 if chosen else 1]).join(chosen)}]"

    def node():
        return rng.choice(["{}", "{}", '"{}"', "{}:p", "{}:p:n", '"" + "{}"']).format(rng.choice("abcde"))

    def subgraph(depth):
        return rng.choice(["", "subgraph", "subgraph s", "subgraph s", "SubGraph t"]) + gap() + block(depth + 1)

    def end(depth):
        return (
            subgraph(depth)
            if depth < 3 and rng.random() < 0.25
            else ",".join(node() for _ in range(rng.choice([1, 1, 1, 2])))
        )

    def statement(depth):
        kind = rng.random()
        if kind < 0.2:
            return "edge" + attributes()
        if kind < 0.3:
            return rng.choice([node(), "rankdir=LR", "node[weight=3]", "graph[weight=4]"])
        if kind < 0.5 and depth < 3:
            return subgraph(depth)
        chain = (gap() + ("->" if directed else "--") + gap()).join(end(depth) for _ in range(rng.choice([2, 2, 3])))
        return chain + rng.choice(["", attributes()])

    def block(depth):
        return "{" + "".join(statement(depth) + ";" + gap() for _ in range(rng.randint(0, 2 if depth else 7))) + "}"

    head = ["strict"] * strict + ["digraph" if directed else "graph", rng.choice(["", "G", '"a" + "b"', "<é>"])]
    return "".join(word + gap() for word in head) + block(0) + "\n", directed


@pytest.mark.skipif(not shutil.which("gvpr"), reason="needs Graphviz")
def test_generated_files():
    files = [generate(random.Random(seed)) for seed in range(COUNT)]
    joined = "".join(text for text, _ in files)
    listing = subprocess.run(["gvpr", "-q", LISTING], input=joined.encode(), capture_output=True, check=True).stdout
    for (text, directed), expected in zip(files, listing.decode().split("graph\n")[1:], strict=True):
        rows = [line.split() for line in expected.splitlines()]
        weighted = any(len(row) == 3 for row in rows)
        graph = ct.parse_graph(text, directed=directed, weight="weight" if weighted else "none")
        ends = tuple if directed else sorted
        theirs = sorted((*ends(row[:2]), int([*row, 1][2])) for row in rows if len(row) > 1)
        assert sorted(graph.labels) == sorted(row[0] for row in rows if len(row) == 1), text
        assert sorted((*ends((u, v)), weight) for u, v, weight in edges_of(graph)) == theirs, text
