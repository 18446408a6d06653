import numpy as np
import pandas as pd
from helpers import ROOT, study

import matinar
from matinar.estimation import covariance
from matinar.replication.audit import claims
from matinar.replication.audit import numbers as audit
from matinar.replication.files import load_frame

PRINTED = {
    name: load_frame(ROOT / f"config/paper/{file}.csv")
    for name, file in {
        "table1": "table1",
        "table2": "table2",
        "table3": "table3",
        "coefficients": "tables4to6",
    }.items()
}


def committed(name):
    return load_frame(ROOT / f"results/tables/{name}.csv")


def table1(estimation):
    return pd.DataFrame(audit.audit_table1(PRINTED["table1"], estimation))


def test_table_1_agrees_but_for_the_sds_of_an_unnormalised_a(config):
    found = study(config, "A", [200, 600, 1000], 1000, ("proj", "icls", "icls_unnormalised"))
    rows = table1(found)
    differing = rows[rows.verdict == audit.DIFFERS]
    explained = set(differing.cell[differing.reason == audit.UNNORMALISED])
    assert explained >= {
        f"A icls {T} a_{place} sd" for T in (200, 600, 1000) for place in ("2_1", "1_2")
    }
    assert len(differing) - len(explained) <= 3 and len(differing) <= 12
    stored = committed("estimation").merge(found, on=["scenario", "method", "length", "parameter"])
    np.testing.assert_allclose(stored.sd_x, stored.sd_y, rtol=1e-5)


def test_inflated_standard_errors_turn_their_checks_red(config, monkeypatch):
    sound = study(config, "A", [1000], 600)
    honest = covariance.Jacobian.standard_errors
    monkeypatch.setattr(
        covariance.Jacobian, "standard_errors", lambda self, c: honest(self, 1.2**2 * c)
    )
    faulty = study(config, "A", [1000], 600)
    assert [claims.errors_match_spread(run).verdict for run in (sound, faulty)] == [
        claims.HOLDS,
        claims.FAILS,
    ]
    for run, verdict in ((sound, audit.AGREES), (faulty, audit.DIFFERS)):
        rows = table1(run)
        assert set(rows.verdict[rows.cell.str.contains(" 1000 .* se$")]) == {verdict}


def test_a_transposed_b_turns_consistency_red_where_the_scenario_is_asymmetric(config, monkeypatch):
    def verdict(name):
        return claims.consistency(study(config, name, [200, 1000], 60)).verdict

    assert verdict("B") == claims.HOLDS
    simulate = matinar.Process.simulate

    def transposed(self, *arguments, **options):
        faulty = matinar.Process(
            self.A, self.B.swapaxes(1, 2), self.Lambda, innovations=self.innovations
        )
        return simulate(faulty, *arguments, **options)

    monkeypatch.setattr(matinar.Process, "simulate", transposed)
    assert (verdict("B"), verdict("A")) == (claims.FAILS, claims.HOLDS)


def test_a_reduced_run_widens_the_tolerances_and_says_so(config):
    reduced, full = (
        table1(run).dropna(subset="tolerance").set_index("cell")
        for run in (study(config, "A", [200], 20), committed("estimation"))
    )
    assert (reduced.tolerance > 2 * full.tolerance[reduced.index]).all()
    assert reduced.reason.str.contains("reduced run of 20").all()


def test_every_printed_number_gets_a_verdict_and_the_application_can_differ():
    printed = PRINTED["coefficients"]
    norms = {
        lag: np.linalg.norm(own.estimate)
        for lag, own in printed[printed.matrix == "A"].groupby("lag")
    }
    factor = printed.lag.map(norms | {0: 1}) ** printed.matrix.map({"A": -1, "B": 1, "Lambda": 0})
    same = {
        "comparison": PRINTED["table3"],
        "coefficients": printed.assign(estimate=printed.estimate * factor, se=printed.se * factor),
    }

    def verdicts(matches, **frames):
        application = (
            None
            if matches is None
            else {**same, **frames, "means": pd.DataFrame({"matches": [matches]})}
        )
        rows = audit.audit(
            PRINTED, committed("estimation"), committed("order_selection"), application
        )
        assert (
            rows.table.value_counts(sort=False).tolist() == [216, 108, 15, 16, 16, 8]
            and rows.cell.is_unique
        )
        return rows[rows.table > 3].verdict.unique().tolist()

    assert verdicts(True) == [audit.AGREES]
    assert audit.DIFFERS in verdicts(True, coefficients=printed)
    assert verdicts(False) == verdicts(None) == [audit.NOT_COMPARABLE]


def test_table_2_can_differ_but_only_in_scenario_d():
    wrong = committed("order_selection").assign(correct=0.1, correct_low=0.05, correct_high=0.15)
    rows = audit.audit(PRINTED, committed("estimation"), wrong, None)
    rates = rows[rows.cell.str.endswith("correct")]
    assert rates.groupby(rates.cell.str[0]).verdict.agg(set).to_dict() == {
        "D": {audit.DIFFERS},
        "E": {audit.NOT_COMPARABLE},
        "F": {audit.NOT_COMPARABLE},
    }


def test_each_other_claim_can_go_either_way():
    estimation, orders, rolling = (
        committed(name) for name in ("estimation", "order_selection", "nsw_rolling")
    )
    comparison, tests, criterion = (
        committed(f"nsw_{name}") for name in ("comparison", "portmanteau", "criterion")
    )
    pairs = [
        (
            claims.icls_beats_projection(e).verdict
            for e in (estimation, estimation.replace({"icls": "proj", "proj": "icls"}))
        ),
        (
            claims.ic1_beats_usual_criteria(o).verdict
            for o in (orders, orders.replace({"ic1": "bic", "bic": "ic1"}))
        ),
        (
            claims.selection_pattern(o, PRINTED["table2"]).verdict
            for o in (orders, orders.assign(correct=-orders.correct, under=-orders.under))
        ),
        (claims.nsw_order(c)[0] for c in (criterion, criterion.assign(ic1=criterion.order))),
        (claims.white_residuals(t)[0] for t in (tests, tests.assign(p_value=0.01))),
        (
            claims.forecasts_best(comparison, rolling.assign(low=low, high=low + 1))[0]
            for low in (1, -2)
        ),
    ]
    assert [list(pair) for pair in pairs] == [[claims.HOLDS, claims.FAILS]] * 6
