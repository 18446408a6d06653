"""Imports point one way, and each layer keeps to its job."""

import ast
import re
from graphlib import TopologicalSorter

import pytest
from helpers import ROOT

SOURCE = ROOT / "src/matinar"
LAYERS = [
    "errors",
    "support",
    "data",
    "reader",
    "forecast",
    "inar",
    "pooled",
    "presentation",
    "api",
    "cli",
    "replication",
    "_compat",
]
NUMERICAL = ("forecast.", "inar.", "pooled.")
# These reach a later layer from inside a function: to show a result, or to read a user's frame.
UPWARD = {
    ("support.shown", "presentation.plots.results"),
    ("support.shown", "presentation.pages.notebook"),
    ("data.series", "reader.read"),
    ("data.covariates", "reader.covariates"),
}
# A result draws itself with a module that has to know the result's class.
DRAWING = {("presentation.explanations", "presentation.plots.explanation_plots")}

TREES = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in SOURCE.rglob("*.py")
    if not path.name.startswith("__") and "_project" not in path.parts
}


def imports(nodes):
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("matinar."):
            module = node.module.removeprefix("matinar.")
            yield from ((module, alias.name) for alias in node.names)


def modules(nodes):
    return {
        f"{module}.{name}" if f"{module}.{name}" in TREES else module
        for module, name in imports(nodes)
    }


GRAPH = {name: modules(ast.walk(tree)) for name, tree in TREES.items()}


def layer(module):
    return LAYERS.index(module.partition(".")[0])


def calls(nodes):
    return [ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)]


def test_a_layer_imports_only_from_those_before_it():
    assert {(a, b) for a, used in GRAPH.items() for b in used if layer(b) > layer(a)} == UPWARD
    assert not [(a, b) for a, b in UPWARD if b in modules(TREES[a].body)]


def test_imports_make_no_circle():
    graph = {a: {b for b in used if (a, b) not in UPWARD | DRAWING} for a, used in GRAPH.items()}
    assert set(TopologicalSorter(graph).static_order()) >= set(GRAPH)


def test_no_import_goes_by_a_string():
    for name, tree in TREES.items():
        assert not re.search("import_module|__import__", " ".join(calls(ast.walk(tree)))), name


def test_no_private_name_is_imported():
    # ruff's SLF001 does the same for attributes.
    imported = [pair for tree in TREES.values() for pair in imports(ast.walk(tree))]
    assert [pair for pair in imported if pair[1].startswith("_")] == []


@pytest.mark.parametrize("package", NUMERICAL)
def test_numerical_code_neither_warns_nor_reads_nor_knows_another_product(package):
    others = ("reader.", *(other for other in NUMERICAL[1:] if other != package))
    for name in (name for name in TREES if name.startswith(package)):
        assert not {"warnings.warn", "print", "open"} & set(calls(ast.walk(TREES[name]))), name
        assert not [used for used in GRAPH[name] if used.startswith(others)], name


def test_only_the_command_line_spells_a_flag():
    # The replication's messages name Snakemake's options, which are not ours.
    library = [name for name in TREES if not name.startswith(("cli.", "replication."))]
    texts = [
        (name, node.value)
        for name in library
        for node in ast.walk(TREES[name])
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    assert [(name, text) for name, text in texts if re.search(r"(?<![\w-])--[a-z]", text)] == []


def test_no_option_is_spelt_before_the_front_end_is_known():
    for name, tree in TREES.items():
        constants = [node for node in tree.body if isinstance(node, ast.Assign | ast.AnnAssign)]
        called = {call for node in constants for call in calls(ast.walk(node))}
        assert not {"option", "function"} & called, name
