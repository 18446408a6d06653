"""What the article says of the application."""

import numpy as np

from matinar.inar.algebra import kronecker
from matinar.replication.application.data import timeline
from matinar.replication.application.placebo import PAPERS, SHIFTED, UNLINKED, shift_years
from matinar.replication.application.rolling import adjusted_tests
from matinar.replication.application.used_counts import AREAS, OFFENCES
from matinar.replication.audit.claims.application import MAR, MATINAR, MINAR_COLUMNS, MINAR_ROWS
from matinar.replication.audit.claims.finding import Facts
from matinar.replication.audit.run import Run
from matinar.replication.printed import printed_process
from matinar.replication.settings import BASELINE, LEVEL, NO_INTERCEPT
from matinar.replication.verdicts import AGREES, BY_FAVOUR, NOT_COMPARABLE, records


def printed_tables(run: Run) -> Facts:
    """What needs no counts. `mean_alone` is the error of a constant over the printed model's."""
    table3, model = run["printed_table3"], printed_process(run["printed_coefficients"])
    Phi, variance = kronecker(model.A, model.B), np.trace(model.autocovariance(0))
    explained = sum(np.sum(each * model.autocovariance(lag)) for lag, each in enumerate(Phi, 1))
    return {
        "own": table3.iloc[MATINAR],
        "mar": table3.iloc[MAR],
        "minar": records(table3.iloc[[MINAR_ROWS, MINAR_COLUMNS]]),
        "mean_alone": np.sqrt(variance / (variance - explained)),
        "norms": np.linalg.norm(model.A, axis=(1, 2)).tolist(),
    }


def published_counts(run: Run) -> Facts | None:
    if not (run.has_counts and run.has_papers_application):
        return None
    comparison, rolling, numbers = run["nsw_comparison"], run["nsw_rolling"], run["replication"]
    models, candidate = comparison[comparison.model != BASELINE], run["experiment_candidate"]
    compared = numbers[(numbers.table > 2) & (numbers.verdict != NOT_COMPARABLE)]
    compared = compared[~compared.cell.str.endswith("parameters")]
    rivals = rolling[(rolling.kind == "model") & (rolling.model != models.model.iloc[MATINAR])]
    laxer = adjusted_tests(rivals, rivals.origins - 1.0).p_adjusted < LEVEL
    yearly = rolling[rolling.model == "mean of last 12 months"]
    moved = [r for r in records(candidate) if r.moves]
    estimates, errors = (compared[compared.cell.str.endswith(end)] for end in ("estimate", " se"))
    gaps = (estimates.ours - estimates.paper_normalised).abs() / errors.ours.to_numpy()
    return {
        "others": {"all": len(compared), "agree": (compared.verdict == AGREES).sum()},
        "estimates": {"all": len(gaps), "near": (gaps <= 2).sum()},
        "mspe": {"low": models.mspe.min(), "high": models.mspe.max()},
        "baseline": comparison.mspe.iloc[-1],
        "unadjusted": {"wins": (rivals.low > 0).sum(), "losses": (rivals.high < 0).sum()},
        "laxer": records(rivals.loc[laxer.index[laxer]]),
        "yearly_mean_lower": (yearly.difference < 0).all(),
        "yearly_mean_clear": (yearly.p_adjusted < LEVEL).any(),
        "negative": (run["nsw_coefficients"].estimate < 0).sum(),
        "baseline_mrss": comparison.mrss.iloc[-1],
        "moved": moved if len(candidate) else None,
        "moved_for": sum(BY_FAVOUR.index(r.guessed) > BY_FAVOUR.index(r.described) for r in moved),
        "guessed": {
            name: candidate.guessed[candidate.question.str.match(pattern)].astype(float).tolist()
            for name, pattern in {"own": r"MAT-INAR\(", "plain": f"MAR.*{NO_INTERCEPT}"}.items()
            if len(candidate)
        },
    }


def placebo(run: Run) -> Facts | None:
    study, application = run["experiment_placebo"], run.config["application"]
    if study.empty:
        return None
    fits: Facts = {}
    for name in (PAPERS, SHIFTED, UNLINKED):
        rows = study[study.fit == name]
        shares = {k: np.average(rows[k], weights=rows.pairs) for k in rows.filter(like="share")}
        fits[name] = {"pairs": rows.pairs.sum(), **shares}
    years = shift_years(len(timeline(application)) - application["holdout"])
    return {"areas": study.areas.iloc[0], "years": years, **fits}


def panels(run: Run) -> Facts | None:
    ratios = run["experiment_panels"]
    if ratios.empty or ratios["size"].nunique() < 2:
        return None
    rivals = ratios[ratios.model != BASELINE]

    def at(size: int, measure: str) -> Facts:
        rows = rivals[(rivals["size"] == size) & (rivals.measure == measure)]
        return {"size": size, "vector": rows.iloc[0], "best": rows.iloc[rows.ratio.argmin()]}

    return {
        "count": ratios.groupby("size").panels.first().sum(),
        "offences": OFFENCES,
        "areas": AREAS,
        "small": at(ratios["size"].min(), "one_step"),
        "large": at(ratios["size"].max(), "one_step"),
        "far": at(ratios["size"].max(), "single_origin"),
    }
