"""What the paper says of its series before it fits them: level, dispersion and correlation."""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd
from statsmodels.stats.multitest import multipletests
from statsmodels.tools.sm_exceptions import InterpolationWarning
from statsmodels.tsa.stattools import kpss

from matinar.data.series import CountSeries
from matinar.inar.portmanteau import cross_acf
from matinar.inar.significance import p_values
from matinar.replication.application.newey_west import mean_standard_error
from matinar.replication.settings import PAPER_ACF_LAGS

_BARTLETT_LAGS = 24


def describe_series(training: CountSeries, test: CountSeries) -> pd.DataFrame:
    """Each cell's means, its variance over its mean, and a test that its level is constant.

    The test is KPSS (Kwiatkowski et al., 1992), whose p-values are tabulated from 0.01 to 0.1 only.
    It is run with a bandwidth chosen from the data, and with the fixed one of that paper.
    """
    rows = []
    for i, j in np.ndindex(training.shape[1:]):
        y = training.values[:, i, j].astype(float)
        dispersion = y.var() / y.mean()
        influence = ((y - y.mean()) ** 2 - dispersion * y) / y.mean()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InterpolationWarning)
            warnings.simplefilter("ignore", FutureWarning)
            statistic, p, *_ = kpss(y, "c", "auto")
            wider = kpss(y, "c", "legacy")[1]
        rows.append(
            {
                "row": training.rows[i],
                "column": training.columns[j],
                "training_mean": y.mean(),
                "test_mean": test.values[:, i, j].mean(),
                "dispersion": dispersion,
                "dispersion_se": mean_standard_error(influence, horizon=1),
                "kpss": statistic,
                "kpss_p": p,
                "kpss_wide_p": wider,
            }
        )
    cells = pd.DataFrame(rows)
    for name in ("kpss_p", "kpss_wide_p"):
        cells[f"{name}_adjusted"] = multipletests(cells[name], method="holm")[1]
    return cells


def correlate_series(training: CountSeries) -> pd.DataFrame:
    """Each pair's largest correlation over the lags of Figure 4, with a test that allows for both.

    Its standard error is Bartlett's (1955), for independent series that are each autocorrelated.
    """
    correlations = cross_acf(training, min(_BARTLETT_LAGS, len(training) - 1), by="rows")
    acfs = correlations.diagonal(axis1=1, axis2=2)[1:]
    names = [training.cell_name(i, j) for i, j in np.ndindex(training.shape[1:])]
    shown, rows = correlations[: PAPER_ACF_LAGS + 1], []
    pairs = list(combinations(range(len(names)), 2))
    for a, b in pairs:
        both_ways = np.concatenate([shown[:, a, b], shown[1:, b, a]])
        largest = both_ways[np.abs(both_ways).argmax()]
        error = np.sqrt(max(1 + 2 * float(acfs[:, a] @ acfs[:, b]), 1) / len(training))
        adjusted = min(1, float(p_values(largest, error)) * len(both_ways) * len(pairs))
        across = np.not_equal(divmod(a, training.shape[2]), divmod(b, training.shape[2]))
        rows.append((names[a], names[b], largest, error, adjusted, *across))
    header = ["first", "second", "correlation", "se", "p_adjusted", "across_rows", "across_columns"]
    return pd.DataFrame(rows, columns=header)
