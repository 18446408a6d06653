"""The paper's application: its five models and a baseline, fitted and compared."""

import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd

from matinar.api.competitors import MarFit, VectorFit, fit_mar, fit_mginar, fit_minar, split
from matinar.api.inar import fit, select_order
from matinar.api.inar_result import Fit
from matinar.data.series import CountSeries
from matinar.errors import ModelWarning
from matinar.inar.accuracy import cmpe, frobenius, mrss, mspe
from matinar.inar.portmanteau import portmanteau
from matinar.inar.significance import p_values
from matinar.replication.application.description import correlate_series, describe_series
from matinar.replication.settings import BASELINE, NO_INTERCEPT, Settings

_SHOWN_STEPS = 6


def fit_models(
    training: CountSeries, orders: Settings, starts: int | None = None
) -> dict[str, Fit | VectorFit | MarFit]:
    """The models of Table 3, by its names. MAT-INAR comes first and the baseline last."""
    # The tables say whether the model is valid.
    with warnings.catch_warnings(action="ignore", category=ModelWarning):
        matinar = fit(training, orders["matinar"], "icls", starts=starts, drift=False)
    by_row, by_column = orders["minar_rows"], orders["minar_columns"]
    return {
        f"MAT-INAR({orders['matinar']})": matinar,
        f"MGINAR({orders['mginar']})": fit_mginar(training, orders["mginar"]),
        f"MINAR row ({_with_commas(by_row)})": fit_minar(training, by_row, "row"),
        f"MINAR col ({_with_commas(by_column)})": fit_minar(training, by_column, "column"),
        f"MAR({orders['mar']})": fit_mar(training, orders["mar"], starts=starts),
        BASELINE: fit_mginar(training, 0),
    }


def _with_commas(orders: int | list[int]) -> str:
    return ",".join(map(str, np.atleast_1d(orders)))


def first_model(models: Mapping[str, object]) -> Fit:
    """The matrix model, with which the others are compared."""
    model = next(iter(models.values()))
    assert isinstance(model, Fit)
    return model


def analyse(series: CountSeries, settings: Settings) -> dict[str, pd.DataFrame]:
    """The tidy tables behind the paper's Section 7, each named as its file is after `nsw_`."""
    holdout = settings["holdout"]
    training, test = series[:-holdout], series[-holdout:]
    models = fit_models(training, settings["orders"])
    matinar = first_model(models)
    scores, tests, errors, means = [], [], [], []
    shared = len(training) - max(model.order for model in models.values())
    for name, model in models.items():
        forecast = model.forecast(holdout)
        common = frobenius(model.residuals[-shared:]).mean()
        errors_of_model = mrss(model), mspe(forecast, test)
        scores.append((name, *errors_of_model, model.n_parameters, model.converged, common))
        curve = {"steps": range(1, holdout + 1), "cmpe": cmpe(forecast, test)}
        errors.append(pd.DataFrame({"model": name, **curve}))
        if name == BASELINE:
            continue
        result = portmanteau(model, settings["portmanteau_lags"])
        by_lag = pd.DataFrame({"model": name, "lag": result.lags, "statistic": result.statistic})
        tests.append(by_lag.assign(df=result.df, p_value=result.p_value))
        fitted = np.full(training.shape, np.nan)
        if model is matinar:  # The paper draws no other model's fitted values.
            fitted[model.order :] = model.fitted
        path = np.concatenate([fitted, forecast.mean[:_SHOWN_STEPS]])
        means.append(pd.DataFrame({"model": name, "mean": path.ravel()}))
    criteria = {
        name: select_order(training, settings["max_order"], name).values
        for name in ("ic1", "ic1_common")
    }
    columns = ["model", "mrss", "mspe", "parameters", "converged", "mrss_common"]
    return {
        "comparison": pd.DataFrame(scores, columns=columns),
        "coefficients": coefficient_frame(matinar, settings["standard_errors"]),
        "criterion": pd.DataFrame({"order": range(1, settings["max_order"] + 1), **criteria}),
        "orders": _orders(training, settings, int(criteria["ic1"].argmin()) + 1),
        "portmanteau": pd.concat(tests),
        "cmpe": pd.concat(errors),
        "paths": pd.concat(means),
        "description": describe_series(training, test),
        "correlations": correlate_series(training),
        "same_order": _other_mars(matinar, settings["orders"]["mar"], training, test),
    }


def _other_mars(matinar: Fit, order: int, training: CountSeries, test: CountSeries) -> pd.DataFrame:
    """MAT-INAR, then MAR with a mean at the same order, then MAR at its own `order` without one."""
    models: dict[str, Fit | MarFit] = {
        f"MAT-INAR({matinar.order})": matinar,
        f"MAR({matinar.order})": fit_mar(training, matinar.order),
        f"MAR({order}), {NO_INTERCEPT}": fit_mar(training, order, demean=False),
    }
    rows = [(name, mrss(m), mspe(m.forecast(len(test)), test)) for name, m in models.items()]
    return pd.DataFrame(rows, columns=["model", "mrss", "mspe"])


def coefficient_place(matrix: str, index: tuple[int, ...]) -> tuple[str, int, int, int]:
    """The matrix, lag, row and column of an entry, counted from 1. Lambda has the lag 0."""
    lag = 0 if matrix == "Lambda" else index[0] + 1
    return matrix, lag, index[-2] + 1, index[-1] + 1


def coefficient_frame(model: Fit, se_kind: str) -> pd.DataFrame:
    """The numbers of Tables 4 to 6, with both kinds of standard error."""
    rows, columns = model.series.rows, model.series.columns
    labels = {"A": (rows, rows), "B": (columns, columns), "Lambda": (rows, columns)}
    errors = {kind: model.standard_errors(kind) for kind in ("sandwich", "theorem")}
    lines = []
    for name, (down, across) in labels.items():
        for index, estimate in np.ndenumerate(getattr(model, name)):
            by_kind = {kind: getattr(errors[kind], name)[index] for kind in errors}
            place = *coefficient_place(name, index), down[index[-2]], across[index[-1]]
            se = by_kind[se_kind]
            lines.append((*place, estimate, se, float(p_values(estimate, se)), *by_kind.values()))
    header = ["matrix", "lag", "i", "j", "row", "column", "estimate", "se", "p_value"]
    header += [f"se_{kind}" for kind in errors]
    return pd.DataFrame(lines, columns=header).assign(se_kind=se_kind)


def _orders(training: CountSeries, settings: Settings, by_ic1: int) -> pd.DataFrame:
    used = settings["orders"]
    vector_models = [("MGINAR", training, used["mginar"])]
    for part, order in zip(split(training, "row"), used["minar_rows"], strict=True):
        vector_models.append((f"MINAR, {part.rows[0]}", part, order))
    for part, order in zip(split(training, "column"), used["minar_columns"], strict=True):
        vector_models.append((f"MINAR, {part.columns[0]}", part, order))
    rows = [("MAT-INAR", "ic1", used["matinar"], by_ic1)]
    for name, part, order in vector_models:
        rows.append((name, "e1", order, select_order(part, settings["max_order"], "e1").order))
    return pd.DataFrame(rows, columns=["model", "criterion", "fitted", "selected"])
