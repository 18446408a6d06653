"""Later work may add to a release's interface, but not lose any of it."""

import json
import pickle
import subprocess
import sys
import zipfile

import interface
import numpy as np
import pickles
import pytest
from helpers import DATA, ROOT, asymmetric, monthly

import matinar

RELEASES = ["2877823", "8116584", "78cad0e", "1b35e70", "5689b42"]


def lost(released, now, path=()):
    if not isinstance(released, dict):
        return [] if released == now else [f"{' / '.join(path)} was {released} and is {now}"]
    found = [" / ".join([*path, key]) for key in released if key not in now]
    for key in now:
        if key in released:
            found += lost(released[key], now[key], (*path, key))
        elif isinstance(now[key], list) and now[key][1] == "required":
            found.append(f"{' / '.join([*path, key])} is new and required")
    return found


@pytest.mark.parametrize("part", ["python", "flags", "outputs", "workflow"])
def test_nothing_released_is_lost(part):
    if part == "workflow":
        pytest.importorskip("snakemake")
    now = interface.workflow(ROOT) if part == "workflow" else getattr(interface, part)()
    for release in RELEASES:
        file = DATA / f"interface_{release}.jsonl"
        lines = map(json.loads, file.read_text(encoding="utf-8").splitlines())
        released = {name: value for own, name, value in lines if own == part}
        assert released and lost(released, now) == []


def test_a_loss_is_noticed():
    released = {"fit": {"y": [0, "required"], "order": [1, "None"]}}
    assert not lost(released, {"fit": released["fit"] | {"more": [None, "1"]}, "new": {}})
    assert lost(released, {}) == ["fit"]
    assert lost(released, {"fit": released["fit"] | {"order": [2, "None"]}})
    assert lost(released, {"fit": released["fit"] | {"more": [2, "required"]}})


@pytest.mark.parametrize("name", ["fit", "fit_mginar", "fit_mar"])
def test_a_fit_needs_no_stored_warm_up(name):
    """A fit that an earlier release pickled holds none."""
    found = getattr(matinar, name)(asymmetric().simulate(80, 1), 2)
    vars(found).pop("warm_up", None)
    assert found.warm_up == 2 and len(found.residuals) == 78


def test_a_pickle_that_names_the_released_modules_opens_in_a_new_process():
    y = monthly(asymmetric().simulate(30, 1))
    # Protocol 0 spells out module names without their lengths, so they can be edited.
    stored = pickle.dumps((y, matinar.Covariates), protocol=0)
    released = stored.replace(b"matinar.data.", b"matinar.")
    assert released != stored
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer)[0].time[-1])"
    printed = subprocess.check_output([sys.executable, "-c", program], input=released)
    assert printed.split() == [b"2003-06"]


def pickled_by(release):
    with zipfile.ZipFile(DATA / f"pickles_{release}.zip") as archive:
        return [
            pytest.param(archive.read(name), id=f"{release} {name}") for name in archive.namelist()
        ]


@pytest.mark.parametrize(
    "stored", [*pickled_by("8116584"), *pickled_by("1b35e70"), *pickled_by("5689b42")]
)
def test_a_result_that_a_release_pickled_gives_the_same_numbers(stored):
    content, expected = pickle.loads(stored)
    result = pickle.loads(content)
    found = pickles.numbers(result)
    if isinstance(result, matinar.Forecast) and result.columns == ("Total",):
        # The pooled model keeps its means, but may improve the quantiles that follow them.
        np.testing.assert_allclose(found[:, 1:], expected[:, 1:], rtol=0.1, atol=2)
        found, expected = found[:, 0], expected[:, 0]
    # Another machine's rounding may move a simulated quantile.
    assert np.isclose(found, expected, rtol=1e-6, equal_nan=True).mean() > 0.97
    assert str(result)
    if hasattr(result, "summary"):
        assert result.to_frame().estimate.any() and result.forecast(2, paths=100).to_frame().size
