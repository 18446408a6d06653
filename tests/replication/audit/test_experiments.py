import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, monthly

import matinar
from matinar.replication.application.panels import compare_on_panels
from matinar.replication.application.printed_model import model_ranges
from matinar.replication.audit import index, robustness_tables
from matinar.replication.audit.candidate import with_candidate
from matinar.replication.files import load_frame


def printed(name):
    return load_frame(ROOT / f"config/paper/{name}.csv")


def test_the_printed_models_error_follows_its_variance_and_rules_out_a_wild_one():
    settings = {"replications": 12, "dispersion": 2}
    found = model_ranges(printed("table3"), printed("tables4to6"), settings, 3).set_index("cell")
    own = found.loc["MAT-INAR(2) mrss"]
    # The cells' means add to about 60, and one-step variances are a little below the means.
    assert 5.5 < own.poisson_low < own.poisson_high < own.overdispersed_low < 60**0.5 * 2**0.5
    possible = robustness_tables.possible(found)
    assert not possible["MINAR row (3,1) mrss"] and possible[found.table > 3].mean() > 0.7


def test_the_matrix_structure_pays_where_it_is_true_and_the_panel_is_large():
    process = matinar.Process(np.eye(5) * 0.8, np.eye(5) * 0.7, np.full((5, 5), 3.0))
    every = monthly(process.simulate(150, 1))
    found = compare_on_panels(every, {"sizes": [2, 4, 9], "count": 6}, 1, 30, seed=1)
    vector = found.query("measure == 'one_step' and model == 'MGINAR(1)'").set_index("size")
    assert list(vector.index) == [2, 4] and vector.low[4] > max(vector.ratio[2], 1.02)
    assert (found.low <= found.ratio).all() and (found.ratio <= found.high).all()


def test_the_candidate_replaces_one_cell_and_needs_its_labels():
    every = monthly(np.arange(24).reshape(4, 3, 2), ["a", "b", "c"], ["x", "y"])
    panel = monthly(every.values[:, :2], ["a", "b"], ["x", "y"])
    guess = {"row": "b", "column": "y", "offence": "c"}
    change = with_candidate(panel, every, guess).values - panel.values
    assert (change == [[0, 0], [0, 2]]).all()
    assert with_candidate(panel, every, guess | {"offence": "d"}) is None


@pytest.mark.parametrize(("ratio", "words"), [(1.2, "20.0% higher"), (0.9, "10.0% lower")])
def test_the_panels_finding_can_go_either_way(ratio, words):
    row = {"size": 2, "measure": "one_step", "model": "MGINAR(2)", "panels": 5, "ratio": ratio}
    assert f"{words} at 2 x 2" in robustness_tables.panels_finding(pd.DataFrame([row]))


def test_the_index_links_to_every_table(config):
    linked = set(re.findall(r"\]\((\w+\.\w+)\)", index.index(config, "")))
    stored = {path.name for path in (ROOT / "results/tables").iterdir()}
    assert linked == {name for name in stored if "_standin" not in name} - {"README.md"}
