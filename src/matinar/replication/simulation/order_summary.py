"""How often each criterion picks the true order: pooled, and as a range over coefficient draws."""

from collections.abc import Iterable, Mapping
from itertools import groupby

import numpy as np
import pandas as pd

from matinar.replication.files import Records
from matinar.support.arrays import Floats

OUTCOMES = ("correct", "over", "under")


def tally(chunks: Iterable[Records], draws: int) -> tuple[Floats, Records]:
    """Replications as `(draw, true order, criterion, event)`, and the last chunk for its labels.

    The events are the `OUTCOMES`, then a failure, then a fit that did not converge.
    """
    counts = np.zeros(1)
    for chunk in chunks:
        chosen, truth = chunk["chosen"], chunk["orders"][:, None]
        ran = chosen > 0
        events = [
            chosen == truth,
            chosen > truth,
            ran & (chosen < truth),
            ~ran,
            ran & ~chunk["converged"],
        ]
        by_draw = np.zeros((draws, *chosen.shape[1:], len(events)))
        np.add.at(by_draw, chunk["draw"], np.stack(events, axis=-1))
        counts = counts + by_draw
    return counts, chunk


def summarise(
    chunks: Iterable[Records], draws: int, reconstructed: Mapping[str, bool]
) -> pd.DataFrame:
    """`chunks` come grouped by scenario and length."""
    rows = []
    for (name, length), group in groupby(chunks, lambda c: (str(c["scenario"]), int(c["length"]))):
        counts, chunk = tally(group, draws)
        for c, criterion in enumerate(chunk["criteria"].tolist()):
            for k, order in enumerate(chunk["orders"].tolist()):
                own = counts[:, k, c]
                used = own[:, :3].sum(axis=1)
                rates = pd.DataFrame(
                    own[used > 0, :3] / used[used > 0, None], columns=list(OUTCOMES)
                )
                total = used.sum() or np.nan
                pooled = dict(zip(OUTCOMES, own[:, :3].sum(axis=0) / total, strict=True))
                row = {
                    "scenario": name,
                    "criterion": criterion,
                    "length": length,
                    "order": order,
                    **pooled,
                }
                row |= {
                    "replications": int(used.sum()),
                    "failed": int(own[:, 3].sum()),
                    "unconverged": int(own[:, 4].sum()),
                    "draws": len(rates),
                }
                for outcome, rate in pooled.items():
                    row[f"{outcome}_mcse"] = np.sqrt(rate * (1 - rate) / total)
                    row[f"{outcome}_low"], row[f"{outcome}_high"] = (
                        rates[outcome].min(),
                        rates[outcome].max(),
                    )
                rows.append(row | {"reconstructed": reconstructed[name]})
    return pd.DataFrame(rows).sort_values(
        ["scenario", "criterion", "length", "order"], ignore_index=True
    )
