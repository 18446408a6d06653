"""The paper's comparison of models, repeated on random panels of offences by areas."""

import contextlib
from collections.abc import Callable

import numpy as np
import pandas as pd

from matinar.api.competitors import fit_mginar
from matinar.api.inar import fit, fit_additive
from matinar.data.series import CountSeries
from matinar.errors import InputError, quietly
from matinar.forecast.model import FittedModel
from matinar.inar.accuracy import frobenius, mspe
from matinar.replication.application.analysis import first_model, fit_models
from matinar.replication.settings import BASELINE, Z_95, Settings
from matinar.replication.simulation.scenarios import stream

COLUMNS = ["size", "measure", "model", "panels"]
COLUMNS += ["ratio", "low", "high", "median", "wins", "explosive"]

Fitter = Callable[[CountSeries, int], dict[str, FittedModel]]
BY_QMLE, BY_ICLS = "MAT-INAR by quasi-likelihood", "MAT-INAR by ICLS"

_STARTS = 3


def papers_models(training: CountSeries, order: int) -> dict[str, FittedModel]:
    """All at one order, so that they differ in structure alone, and the vector model at order 1."""
    orders = dict.fromkeys(("matinar", "mginar", "mar", "minar_rows", "minar_columns"), order)
    models: dict[str, FittedModel] = {**fit_models(training, orders, _STARTS)}
    models["MGINAR(1)"] = fit_mginar(training, 1)
    models[BASELINE] = models.pop(BASELINE)
    return models


def additive_and_rivals(training: CountSeries, order: int) -> dict[str, FittedModel]:
    """The additive model, and MAT-INAR under the same estimator and under the paper's."""
    return {
        "Additive": fit_additive(training, order, trend=False, season=False, drift=False),
        BY_QMLE: fit(training, order, trend=False, season=False, drift=False, starts=1),
        BY_ICLS: fit(training, order, "icls", starts=_STARTS, drift=False),
    }


def compare_on_panels(
    counts: CountSeries, fit_all: Fitter, settings: Settings, order: int, holdout: int, seed: int
) -> pd.DataFrame:
    """Each rival's error over the first model's, on panels drawn from the rows and columns.

    The ratios are summarised by their geometric mean with a 95% interval, their median, and the
    share above 1. `explosive` is the share of the first model's fits that are not stationary.
    """
    _, offences, areas = counts.shape
    rows = []
    for size in settings["sizes"]:
        if size > min(offences, areas):
            continue
        errors, radii = [], []
        for k in range(settings["count"]):
            rng = stream(seed, "panels", size, k)
            down, across = (rng.choice(total, size, replace=False) for total in (offences, areas))
            # A panel with a constant cell has no vector fit, and is left out.
            with contextlib.suppress(InputError):
                panel = CountSeries(counts.values[:, down][:, :, across])
                by_measure, radius = _errors(panel, fit_all, order, holdout)
                errors.append(by_measure)
                radii.append(radius)
        if len(errors) < 2:
            continue
        for measure in errors[0]:
            rivals = list(errors[0][measure])[1:]
            logs = np.log(pd.DataFrame([by_measure[measure] for by_measure in errors]).to_numpy())
            for name, gaps in zip(rivals, (logs[:, 1:] - logs[:, :1]).T, strict=True):
                margin = Z_95 * gaps.std(ddof=1) / len(gaps) ** 0.5
                ends = np.exp(gaps.mean() + np.array([0, -margin, margin]))
                shares = np.mean(gaps > 0), np.mean(np.array(radii) >= 1)
                median = np.exp(np.median(gaps))
                rows.append((size, measure, name, len(gaps), *ends, median, *shares))
    return pd.DataFrame(rows, columns=COLUMNS)


def _errors(
    series: CountSeries, fit_all: Fitter, order: int, holdout: int
) -> tuple[dict[str, dict[str, float]], float]:
    """Each model's errors by measure, and the spectral radius of the first one's fit."""
    training, test = series[:-holdout], series[-holdout:]
    errors: dict[str, dict[str, float]] = {"one_step": {}, "single_origin": {}}
    with quietly():
        models = fit_all(training, order)
        for name, model in models.items():
            misses = model.one_step_means(series)[-holdout:] - test.values
            errors["one_step"][name] = float(frobenius(misses).mean())
            errors["single_origin"][name] = mspe(model.forecast(holdout), test)
    return errors, first_model(models).spectral_radius
