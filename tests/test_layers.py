"""Rules for the whole tree: which folder may import which, and what may load when."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import cubictour

ROOT = Path(__file__).parent.parent
HEAVY = {
    "PySide6",
    "scipy",
    "networkx",
    "highspy",
    "distributed",
    "python_calamine",
    "pandas",
    "igraph",
}

# What each folder may import. "" stands for the other modules at the package's root.
BASE = {"", "runtime"}
WIDGETS = {"", "jobs", "theme", "widgets"}
PICTURES = {"figures", "layout", "painting", "scene"}
ARROWS = {
    "solver/cubictour": {
        "": set(),
        "runtime": {""},
        "methods": BASE,
        "mesh": BASE,
        "solving": {*BASE, "methods"},
        "strips": {*BASE, "methods", "mesh"},
        "gallery": {*BASE, "mesh"},
        "properties": {*BASE, "methods", "solving"},
        "formats": {*BASE, "gallery", "mesh", "strips"},
        "catalogue": {*BASE, "formats", "methods", "properties", "solving"},
    },
    "app/cubictour_app": {
        "": set(),
        "jobs": set(),
        "layout": set(),
        "theme": {"scene"},
        "scene": {"", "layout"},
        "painting": {"", "layout", "scene", "theme"},
        "widgets": WIDGETS - {"widgets"},
        "documents": WIDGETS,
        "window": {*WIDGETS, "documents"},
        "figures": {*WIDGETS, "layout", "scene"},
        "gallery": {*WIDGETS, "figures"},
        "solving": {*WIDGETS, "scene"},
        "steps": {*WIDGETS, *PICTURES},
        "importing": {*WIDGETS, *PICTURES},
        "properties": {*WIDGETS, "solving"},
        "graph": {*WIDGETS, *PICTURES, "documents", "importing", "properties", "solving", "steps"},
        "mesh": {*WIDGETS, *PICTURES, "documents", "graph", "solving"},
        "catalogue": {*WIDGETS, "documents", "graph", "importing", "properties", "solving"},
        "kinds": {*WIDGETS, "catalogue", "documents", "gallery", "graph", "importing", "mesh"},
        "launch": {"kinds", "theme", "window"},
        "cli": {"", *PICTURES, "launch", "steps"},
        "__main__": {"cli"},
    },
}


def imports(package):
    """For each module of a package, Python or Cython, the dotted names that it imports from that package."""
    folder, found = ROOT / package, {}
    for path in folder.rglob("*.p[yx]*"):
        if path.suffix in (".py", ".pyx", ".pxd"):
            parts = path.relative_to(folder.parent).with_suffix("").parts
            lines = re.findall(r"^\s*from (\S+) c?import (\([^)]*\)|.*)", path.read_text("utf-8"), re.MULTILINE)
            names = {
                f"{resolve_name(source, '.'.join(parts[:-1]))}.{name}"
                for source, taken in lines
                for name in re.findall(r"(?:^|[(,])\s*(\w+)", taken)
            }
            found.setdefault(".".join(parts), set()).update(n for n in names if n.startswith(f"{folder.name}."))
    return found


def part_of(name, parts):
    return part if (part := name.split(".")[1]) in parts else ""


def uses(folder):
    """Yield (file, dotted name) for every absolute import, and every attribute taken from `cubictour`."""
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from ((path.name, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in ("ct", "cubictour"):
                yield path.name, f"cubictour.{node.attr}"


def loaded_after(code):
    script = f"{code}\nimport sys; print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    return {name.partition(".")[0] for name in output.splitlines()[-1].split()}


def test_the_library_imports_neither_qt_nor_the_app():
    assert [use for use in uses("solver") if use[1].startswith(("PySide6", "shiboken6", "cubictour_app"))] == []


def test_the_app_uses_only_public_names():
    public = {"cubictour", *(f"cubictour.{name}" for name in cubictour.__all__)}
    used = [use for use in uses("app") if use[1].partition(".")[0] == "cubictour"]
    assert used
    assert [use for use in used if use[1] not in public] == []


def test_the_whole_public_surface_loads_nothing_heavy():
    assert not loaded_after("from cubictour import *") & HEAVY


def test_a_command_without_a_picture_loads_nothing_heavy():
    assert not loaded_after("from cubictour_app.cli.main import main; main(['tour', 'example:petersen'])") & HEAVY


def test_no_pattern_repeats_a_group_possessively():
    """Python before 3.11.5, as in Debian 12, matches those wrongly. An atomic group around the repeat is safe."""
    sources = (path for folder in ("solver", "app") for path in (ROOT / folder).rglob("*.py"))
    assert [path.name for path in sources if re.search(r"(?<!\\)\)[*+?]\+", path.read_text("utf-8"))] == []


@pytest.mark.parametrize("package", ARROWS)
def test_arrows_between_folders_point_one_way(package):
    allowed = ARROWS[package]
    TopologicalSorter(allowed).prepare()
    wrong = set()
    for module, targets in imports(package).items():
        source = part_of(module, allowed)
        reached = {part_of(target, allowed) for target in targets}
        wrong |= {(module, part) for part in reached - {source, *allowed[source]}}
    assert wrong == set()


def test_every_folder_has_its_arrows_stated():
    for package, allowed in ARROWS.items():
        assert {path.parent.name for path in (ROOT / package).glob("*/__init__.py")} - {"resources"} <= set(allowed)


def test_no_kernel_hands_a_conditional_to_a_container():
    """Cython passes such an expression to C++ by a reference that dangles. A typed local in between is safe."""
    pattern = re.compile(r"\.(push_back|push|assign|insert|resize)\([^\n#]* if [^\n]* else ")
    assert [
        path.name for path in (ROOT / "solver").rglob("*.p[yx][xd]") if pattern.search(path.read_text("utf-8"))
    ] == []
