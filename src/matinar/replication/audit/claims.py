"""The paper's claims in words, each put to a stated test."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from matinar.replication.audit.numbers import ERRORS
from matinar.replication.layout import reconstruction_note
from matinar.replication.settings import BASELINE, PAPER_NSW_ORDER
from matinar.replication.verdicts import records

HOLDS, PARTLY, FAILS = "holds", "holds in part", "does not hold"
NOT_SHOWN, NOT_TESTED = "not shown", "not tested"

SE_SLACK = 0.05
BIAS_SLACK = 0.25
LEVEL = 0.05


class Claim(NamedTuple):
    claim: str
    verdict: str
    evidence: str


def _tally(passed: Sequence[bool]) -> str:
    return HOLDS if all(passed) else PARTLY if any(passed) else FAILS


def _papers_methods(estimation: pd.DataFrame) -> pd.DataFrame:
    return estimation[estimation.method.isin(["proj", "icls"])]


def _where(failing: pd.DataFrame) -> str:
    places = sorted({f"{r.method.upper()} in Scenario {r.scenario}" for r in records(failing)})
    return f" The exceptions are in {', '.join(places)}." if places else ""


def consistency(estimation: pd.DataFrame) -> Claim:
    claim = "The estimators are consistent"
    own = _papers_methods(estimation)
    short, long = own.length.min(), own.length.max()
    if short == long:
        return Claim(claim, NOT_TESTED, "This needs two lengths.")
    keys = ["scenario", "method", "parameter"]
    both = own[own.length == long].merge(own[own.length == short], on=keys, suffixes=("", "_short"))
    shrinks = both.rmse < both.rmse_short + ERRORS * np.hypot(both.sd_mcse, both.sd_mcse_short)
    passed = shrinks & (both.bias.abs() <= BIAS_SLACK * both.sd + ERRORS * both.bias_mcse)
    evidence = (
        f"From T = {short} to {long} the root mean squared error is multiplied by a median of "
        f"{(both.rmse / both.rmse_short).median():.2f} (theory: {(short / long) ** 0.5:.2f}). For "
        f"{passed.sum()} of {len(both)} estimates it does not rise and the bias ends within "
        f"{BIAS_SLACK:g} SD, allowing {ERRORS} Monte Carlo errors."
    )
    return Claim(claim, HOLDS if passed.all() else FAILS, evidence + _where(both[~passed]))


def errors_match_spread(estimation: pd.DataFrame) -> Claim:
    own = _papers_methods(estimation)
    own = own[own.length == own.length.max()]
    ratio = own.se / own.sd
    close = (own.se - own.sd).abs() <= SE_SLACK * own.sd + ERRORS * own.sd_mcse
    evidence = (
        f"At T = {own.length.max()}, SE over SD runs from {ratio.min():.2f} to {ratio.max():.2f}; "
        f"{close.sum()} of {len(own)} are within {SE_SLACK:.0%} plus {ERRORS} Monte Carlo errors. "
        f"95% intervals cover {own.coverage.min():.1%} to {own.coverage.max():.1%}."
    )
    verdict = HOLDS if close.all() else PARTLY if close.mean() >= 0.9 else FAILS
    return Claim("Standard errors are close to the SDs", verdict, evidence + _where(own[~close]))


def icls_beats_projection(estimation: pd.DataFrame) -> Claim:
    icls, proj = (estimation[estimation.method == method] for method in ("icls", "proj"))
    both = icls.merge(proj, on=["scenario", "length", "parameter"], suffixes=("", "_proj"))
    shares = [
        (both.rmse < both.rmse_proj).mean(),
        (both.bias.abs() < both.bias_proj.abs()).mean(),
        ((both.se - both.sd).abs() < (both.se_proj - both.sd_proj).abs()).mean(),
    ]
    evidence = (
        "Of {} estimates, ICLS has the smaller root mean squared error in {:.0%}, the smaller "
        "bias in {:.0%}, and the smaller gap between SE and SD in {:.0%}. The claim needs a "
        "majority in each."
    ).format(len(both), *shares)
    return Claim("ICLS does better than PROJ", _tally([share > 0.5 for share in shares]), evidence)


def ic1_beats_e1(orders: pd.DataFrame) -> Claim:
    own = orders[orders.length == orders.length.min()]
    ic1, e1 = (own[own.criterion == name] for name in ("ic1", "e1"))
    gain = ic1.correct.mean() - e1.correct.mean()
    error = np.sqrt((ic1.correct_mcse**2).sum() + (e1.correct_mcse**2).sum()) / len(ic1)
    evidence = (
        f"At T = {own.length.min()}, IC1 picks the true order in {ic1.correct.mean():.1%} of runs "
        f"and (E1) in {e1.correct.mean():.1%}; the difference has a Monte Carlo error of about "
        f"{100 * error:.1f} points. (E1) is our reconstruction."
    )
    late = orders[(orders.criterion == "e1") & (orders.length == orders.length.max())]
    if late.correct.mean() < 0.8:
        evidence += (
            f" It is still right in only {late.correct.mean():.1%} at T = {late.length.max()}, "
            "where the paper describes its own as doing well, so we guess that the two are not "
            "the same."
        )
    verdict = HOLDS if gain > ERRORS * error else FAILS if gain < -ERRORS * error else NOT_SHOWN
    return Claim("IC1 does better than (E1) in short series", verdict, evidence)


def selection_pattern(orders: pd.DataFrame, printed: pd.DataFrame) -> Claim:
    claim = "Order selection improves with T, in the pattern of Table 2"
    both = orders.merge(
        printed, on=["scenario", "criterion", "length", "order"], suffixes=("", "_paper")
    )
    if both.length.nunique() < 2 or both.order.nunique() < 2:
        return Claim(
            claim, NOT_TESTED, "This needs two of the paper's lengths and two of its orders."
        )

    def same_direction(frame: pd.DataFrame, by: list[str], along: str, outcome: str) -> list[bool]:
        ends = frame.sort_values(along).groupby(by)[[outcome, f"{outcome}_paper"]]
        return [bool(same) for same in (ends.last() - ends.first()).prod(axis=1) > 0]

    short, long = both[both.length == both.length.min()], both[both.length == both.length.max()]
    with_length = same_direction(both, ["scenario", "order"], "length", "correct")
    with_order = same_direction(short, ["scenario"], "order", "under")
    evidence = (
        f"IC1 is right in {short.correct.mean():.1%} of runs at T = {both.length.min()} and "
        f"{long.correct.mean():.1%} at T = {both.length.max()} (paper: "
        f"{short.correct_paper.mean():.1%} and {long.correct_paper.mean():.1%}). That rate moves "
        f"with T as in the paper in {sum(with_length)} of {len(with_length)} cases, and "
        f"underfitting moves with the true order as in the paper in {sum(with_order)} of "
        f"{len(with_order)} scenarios."
    )
    return Claim(claim, _tally([*with_length, *with_order]), evidence)


def nsw_order(criterion: pd.DataFrame) -> tuple[str, str]:
    best, common = (int(criterion[name].argmin()) + 1 for name in ("ic1", "ic1_common"))
    evidence = (
        f"Among the orders 1 to {len(criterion)}, IC1 picks {best} as printed, and {common} on a "
        "common sample."
    )
    return HOLDS if best == PAPER_NSW_ORDER else FAILS, evidence


def white_residuals(tests: pd.DataFrame) -> tuple[str, str]:
    by_model = tests.dropna(subset="p_value").groupby("model", sort=False).p_value
    if not by_model.ngroups:
        return NOT_TESTED, "The portmanteau test is undefined at all the lags tried."
    counts = [f"{name}: {(p < LEVEL).sum()} of {len(p)}" for name, p in by_model]
    evidence = f"Portmanteau p-values below {LEVEL:g}, of those defined. {'; '.join(counts)}."
    return _tally([bool((p >= LEVEL).all()) for _, p in by_model]), evidence


def largest_gap(rolling: pd.DataFrame) -> float:
    """How far any model's rolling error lies from MAT-INAR's, as a share of that."""
    models = rolling[rolling.kind == "model"]
    return float((models.difference / (models.error - models.difference)).abs().max())


def forecasts_best(comparison: pd.DataFrame, rolling: pd.DataFrame) -> tuple[str, str]:
    models = comparison[comparison.model != BASELINE]
    rivals = rolling[(rolling.kind == "model") & (rolling.model != models.model.iloc[0])]
    naive = rolling[rolling.kind == "baseline"]
    wins, losses = int((rivals.low > 0).sum()), int((rivals.high < 0).sum())
    evidence = (
        "From the paper's single origin MAT-INAR ranks "
        f"{int(models.mspe.rank(method='min').iloc[0])} of {len(models)}, with MSPEs from "
        f"{models.mspe.min():.2f} to {models.mspe.max():.2f}; the training mean scores "
        f"{comparison.mspe.iloc[-1]:.2f}. Over up to {rolling.origins.max()} rolling origins, at "
        f"the 5% level, it is better in {wins} and worse in {losses} of {len(rivals)} comparisons "
        f"with the other models, whose errors lie within {largest_gap(rolling):.1%} of its own. "
        f"It is better in {(naive.low > 0).sum()} and worse in {(naive.high < 0).sum()} of "
        f"{len(naive)} with naive rules."
    )
    return HOLDS if wins == len(rivals) else FAILS if losses else NOT_SHOWN, evidence


def judge_claims(
    estimation: pd.DataFrame,
    orders: pd.DataFrame,
    printed_orders: pd.DataFrame,
    application: dict[str, pd.DataFrame] | None,
) -> pd.DataFrame:
    found = [(NOT_TESTED, "The data were unavailable.")] * 3
    if application is not None:
        found = [
            nsw_order(application["criterion"]),
            white_residuals(application["portmanteau"]),
            forecasts_best(application["comparison"], application["rolling"]),
        ]
        if not application["means"].matches.all():
            found = [
                (verdict, f"{text} These counts are not all the paper's.")
                for verdict, text in found
            ]
    about_data = (
        f"IC1 picks order {PAPER_NSW_ORDER} for the NSW offences",
        "All models leave white residuals",
        "MAT-INAR forecasts best",
    )
    return pd.DataFrame(
        [
            *(
                claim._replace(
                    evidence=" ".join([claim.evidence, *reconstruction_note(estimation)])
                )
                for claim in (
                    consistency(estimation),
                    errors_match_spread(estimation),
                    icls_beats_projection(estimation),
                )
            ),
            ic1_beats_e1(orders),
            selection_pattern(orders, printed_orders),
            *(Claim(claim, *result) for claim, result in zip(about_data, found, strict=True)),
        ]
    )
