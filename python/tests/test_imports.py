"""The package is in layers: no module or subpackage imports one that leads back to it."""

import ast
import graphlib

import pytest
from conftest import ROOT

SOURCES = {
    ".".join(path.relative_to(ROOT / "python").with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "python/seawall").rglob("*.py")
}
TREES = {module: ast.parse(path.read_text(encoding="utf-8")) for module, path in SOURCES.items()}


def imported(statements):
    """The package's own modules that these statements import."""
    names = set()
    for node in statements:
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "write the module's whole name"
            parts = (f"{node.module}.{alias.name}" for alias in node.names)
            names |= {part if part in (*TREES, "seawall._core") else node.module for part in parts}
    return {name for name in names if name.partition(".")[0] == "seawall"}


def test_every_import_of_our_own_is_at_the_top_level():
    assert "seawall._model" in imported(TREES["seawall"].body)
    for module, tree in TREES.items():
        assert not imported(node for node in ast.walk(tree) if node not in tree.body), module


@pytest.mark.parametrize("depth", [None, 2], ids=["modules", "subpackages"])
def test_there_is_no_circle(depth):
    def unit(module):
        return ".".join(module.split(".")[:depth])

    graph = graphlib.TopologicalSorter()
    for module, tree in TREES.items():
        graph.add(unit(module), *set(map(unit, imported(tree.body))) - {unit(module)})
    # `backends.find` imports these by name, since each needs a package that may be absent.
    if depth is None:
        graph.add("seawall.backends", "seawall.backends.gurobi", "seawall.backends.scip")
    graph.prepare()
