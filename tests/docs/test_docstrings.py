"""Every public docstring names its arguments and its result, and its examples are true."""

import inspect
import re
import shutil
from functools import cached_property

import pytest
import transcripts
from helpers import ROOT

import matinar

# Users get these from a function, and do not build them.
RETURNED = {
    *("AdditiveFit", "Backtest", "Bootstrap", "Decomposition", "Fit", "FittedModel", "Forecast"),
    *("ImpulseResponse", "OrderSelection", "PooledFit", "Portmanteau", "StandardErrors"),
}
MAIN = [
    *("CountSeries", "Forecast", "Process", "backtest", "fit", "fit_additive", "fit_pooled"),
    *("load_fit", "read_counts", "read_covariates", "select_order", "write_report"),
    *("Fit.bootstrap", "Fit.decompose", "Fit.forecast", "Fit.impulse_response"),
]


def public_objects():
    """Each public name, and each method or property that the reference lists under it."""
    for name in matinar.__all__:
        yield name, getattr(matinar, name)
    for page in (ROOT / "docs/reference").glob("*.md"):
        listed = r"autoclass:: matinar\.(\w+)(?:\(\))?\n +:members: (.*(?:\n {6}.*)*)"
        for name, members in re.findall(listed, page.read_text(encoding="utf-8")):
            for member in re.findall(r"\w+", members):
                yield f"{name}.{member}", getattr(getattr(matinar, name), member)


PUBLIC = dict(public_objects())
DOCSTRINGS = {name: inspect.getdoc(value) or "" for name, value in PUBLIC.items()}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_describes_the_arguments_and_the_result(name):
    value, text = PUBLIC[name], DOCSTRINGS[name]
    assert text
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    if is_error or name in RETURNED or isinstance(value, property | cached_property):
        return
    signature = inspect.signature(value)
    described = " ".join(re.findall(r"^([*\w, ]+) : ", text, re.MULTILINE))
    arguments = {each for each in signature.parameters if not each.startswith("_")} - {"self"}
    assert arguments <= set(re.findall(r"\w+", described))
    if inspect.isfunction(value) and signature.return_annotation is not None:
        assert "Returns\n-------" in text


def test_the_main_names_have_an_example():
    assert [name for name in MAIN if ">>>" not in DOCSTRINGS[name]] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, text in DOCSTRINGS.items() if ">>>" in text])
def test_an_example_prints_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs/examples", tmp_path / "examples"))
    assert transcripts.run_session(DOCSTRINGS[name], {"matinar": matinar})
