"""Test Tables 3 to 6 without the paper's series, on series simulated from its printed model."""

from itertools import product

import numpy as np
import pandas as pd

from matinar.data.series import CountSeries
from matinar.errors import quietly
from matinar.inar.accuracy import mrss, mspe
from matinar.inar.innovations import NegativeBinomial
from matinar.inar.process import Process
from matinar.replication.application.analysis import coefficient_place, first_model, fit_models
from matinar.replication.application.data import timeline
from matinar.replication.printed import printed_matrix, printed_process
from matinar.replication.settings import BASELINE, PAPER_APPLICATION, Settings
from matinar.replication.simulation.scenarios import stream
from matinar.replication.templating import coefficient_text
from matinar.replication.verdicts import COEFFICIENT_TABLES, cell_name, records

# The paper's own design, whatever panel the config names.
_LENGTH = len(timeline(PAPER_APPLICATION))
_HOLDOUT, _ORDERS = PAPER_APPLICATION["holdout"], PAPER_APPLICATION["orders"]


def model_ranges(
    errors: pd.DataFrame, coefficients: pd.DataFrame, settings: Settings, seed: int
) -> pd.DataFrame:
    """Each printed error and standard error, beside the lowest and highest simulated one."""
    printed = []
    for r, measure in product(records(errors), ("mrss", "mspe")):
        quantity = f"the {measure.upper()} of {r.model}"
        printed.append((3, cell_name(r.model, measure), quantity, getattr(r, measure)))
    norms = np.linalg.norm(printed_matrix(coefficients, "A"), axis=(1, 2))
    for r in records(coefficients):
        table, power = COEFFICIENT_TABLES[r.matrix]
        place, rescaled = (r.matrix, r.lag, r.i, r.j), r.se * norms[r.lag - 1] ** power
        printed.append((table, cell_name(*place, "se"), coefficient_text("se", *place), rescaled))
    ranges = pd.DataFrame(printed, columns=["table", "cell", "quantity", "paper"])
    model = printed_process(coefficients)
    for name, ratio in {"poisson": 1, "overdispersed": settings["dispersion"]}.items():
        process = Process(model.A, model.B, model.Lambda, innovations=NegativeBinomial(ratio))
        rngs = (stream(seed, f"printed model, {name}", k) for k in range(settings["replications"]))
        drawn = pd.DataFrame(_measures(CountSeries(process.simulate(_LENGTH, rng))) for rng in rngs)
        ranges[f"{name}_low"] = ranges.cell.map(drawn.min())
        ranges[f"{name}_high"] = ranges.cell.map(drawn.max())
        ranges[f"{name}_within"] = ranges.paper.between(
            ranges[f"{name}_low"], ranges[f"{name}_high"]
        )
    return ranges.assign(replications=settings["replications"], dispersion=settings["dispersion"])


def _measures(series: CountSeries) -> dict[str, float]:
    """The errors of Table 3 and the standard errors of Tables 4 to 6, by the names of the cells."""
    cells = {}
    with quietly():
        models = fit_models(series[:-_HOLDOUT], _ORDERS, starts=1)
        del models[BASELINE]
        for name, model in models.items():
            cells[cell_name(name, "mrss")] = mrss(model)
            cells[cell_name(name, "mspe")] = mspe(model.forecast(_HOLDOUT), series[-_HOLDOUT:])
    for matrix in COEFFICIENT_TABLES:
        for index, error in np.ndenumerate(getattr(first_model(models).se, matrix)):
            cells[cell_name(*coefficient_place(matrix, index), "se")] = error
    return cells
