"""Imports point one way, and no module reaches into another."""

import ast
from graphlib import TopologicalSorter

from helpers import ROOT

SOURCE = ROOT / "src/matinar"
LAYERS = [
    "support",
    "data",
    "model",
    "forecasting",
    "estimation",
    "evaluation",
    "io",
    "reporting",
    "cli",
    "replication",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("matinar."):
            module = node.module.removeprefix("matinar.")
            yield from ((module, alias.name) for alias in node.names)


IMPORTS = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts): list(imports(path))
    for path in SOURCE.rglob("*.py")
    if not path.name.startswith("__")
}
GRAPH = {
    name: {
        f"{module}.{part}" if f"{module}.{part}" in IMPORTS else module for module, part in found
    }
    for name, found in IMPORTS.items()
}


def layer(module):
    top = module.partition(".")[0]
    return LAYERS.index(top) if top in LAYERS else -1


def test_a_layer_imports_only_from_those_before_it():
    assert [(a, b) for a, used in GRAPH.items() for b in used if layer(b) > layer(a)] == []


def test_imports_make_no_circle():
    assert set(TopologicalSorter(GRAPH).static_order()) >= set(GRAPH)


def test_no_private_name_is_imported():
    # ruff's SLF001 does the same for attributes.
    assert [pair for found in IMPORTS.values() for pair in found if pair[1].startswith("_")] == []


def test_the_users_of_a_model_know_no_estimator():
    users = [name for name in GRAPH if name.startswith(("evaluation", "io", "reporting", "cli"))]
    known = {name for user in users for name in GRAPH[user] if name.startswith("estimation")}
    assert known <= {
        f"estimation.{name}"
        for name in ("explanations", "fitted", "models", "requirements", "summary")
    }
