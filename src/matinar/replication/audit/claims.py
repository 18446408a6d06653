"""The paper's claims in words, each put to a stated test."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from matinar.replication.audit.numbers import ERRORS
from matinar.replication.layout import reconstruction_note
from matinar.replication.settings import BASELINE, PAPER_NSW_ORDER, VECTOR_CRITERIA
from matinar.replication.verdicts import records

HOLDS, PARTLY, FAILS = "holds", "holds in part", "does not hold"
NOT_SHOWN, NOT_TESTED = "not shown", "not tested"
NOT_TESTABLE = "not testable"
OURS = "(our test)"
ABOUT_DATA = (
    f"IC1 picks order {PAPER_NSW_ORDER} for the NSW offences",
    "All models leave white residuals",
    "MAT-INAR forecasts best",
)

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
    """Without what the normalisation fixes, such as a 1 x 1 `A`."""
    return estimation[estimation.method.isin(["proj", "icls"]) & ~(estimation.sd < 1e-12)]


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
    claim, both = (
        "ICLS does better than PROJ",
        both[~np.isclose(both.rmse, both.rmse_proj, 1e-9, 1e-12)],
    )
    if both.empty:
        return Claim(claim, NOT_TESTED, "With one row or one column, the two are the same.")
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
    return Claim(claim, _tally([share > 0.5 for share in shares]), evidence)


def ic1_beats_e1(orders: pd.DataFrame) -> Claim:
    late = orders[(orders.criterion == "e1") & (orders.length == orders.length.max())]
    evidence = (
        "(E1) is defined in a supplement that we do not have. Our reconstruction picks the true "
        f"order in {late.correct.mean():.1%} of runs at T = {late.length.max()}, where the paper "
        "describes its own as doing well, so no verdict can rest on it."
    )
    return Claim("IC1 does better than (E1) in short series", NOT_TESTABLE, evidence)


def ic1_beats_usual_criteria(orders: pd.DataFrame) -> Claim:
    """The point behind that claim, with rivals that need no guess."""
    short, long = (
        orders[orders.length == end] for end in (orders.length.min(), orders.length.max())
    )

    def rate(frame: pd.DataFrame, name: str) -> tuple[float, float]:
        own = frame[frame.criterion == name]
        return own.correct.mean(), (own.correct_mcse**2).mean() / len(own)

    def rates(frame: pd.DataFrame) -> str:
        names = ", ".join(
            f"{name.upper()} {rate(frame, name)[0]:.1%}" for name in ("ic1", *VECTOR_CRITERIA)
        )
        return f"T = {frame.length.iloc[0]}: {names}"

    own, variance = rate(short, "ic1")
    rivals = [rate(short, name) for name in VECTOR_CRITERIA]
    scores = [(own - other) / np.sqrt(variance + more + 1e-12) for other, more in rivals]
    wins, losses = [z > ERRORS for z in scores], [z < -ERRORS for z in scores]
    verdict = _tally(wins) if any(wins) or any(losses) else NOT_SHOWN
    by_setting = short.pivot_table("correct", ["scenario", "order"], "criterion")
    behind = (by_setting[list(VECTOR_CRITERIA)].max(axis=1) > by_setting.ic1).sum()
    shares = "; at ".join(dict.fromkeys(map(rates, (short, long))))
    evidence = (
        f"Share of runs with the true order at {shares}. "
        f"The claim needs a lead of {ERRORS} Monte Carlo errors over each at the shortest length. "
        f"There, one of them is ahead of IC1 in {behind} of {len(by_setting)} settings."
    )
    claim = (
        f"IC1 does better than the vector model's AIC, BIC and Hannan-Quinn in short series {OURS}"
    )
    return Claim(claim, verdict, " ".join([evidence, *reconstruction_note(orders)]))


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


def on_application(found: dict[str, pd.DataFrame]) -> list[tuple[str, str]]:
    """The verdict and the evidence on each of `ABOUT_DATA`."""
    return [
        nsw_order(found["criterion"]),
        white_residuals(found["portmanteau"]),
        forecasts_best(found["comparison"], found["rolling"]),
    ]


def judge_claims(
    estimation: pd.DataFrame,
    orders: pd.DataFrame,
    printed_orders: pd.DataFrame,
    application: dict[str, pd.DataFrame] | None,
) -> pd.DataFrame:
    found = [(NOT_TESTED, "The data were unavailable.")] * len(ABOUT_DATA)
    if application is not None:
        caveat = " These counts are not all the paper's." * (not application["means"].matches.all())
        found = [(verdict, text + caveat) for verdict, text in on_application(application)]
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
            ic1_beats_usual_criteria(orders),
            selection_pattern(orders, printed_orders),
            *(Claim(claim, *result) for claim, result in zip(ABOUT_DATA, found, strict=True)),
        ]
    )
