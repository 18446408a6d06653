"""Do effects between areas need the areas to be near? The paper's fit, on every pair of areas."""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import ndtri

from matinar.api.inar import fit
from matinar.data.series import CountSeries
from matinar.errors import quietly
from matinar.inar.process import Process
from matinar.replication.application.dependence import between_areas
from matinar.replication.application.places import Distances
from matinar.replication.settings import LEVEL, Z_95
from matinar.replication.simulation.scenarios import stream
from matinar.support.arrays import Floats

COLUMNS = ["fit", "band", "pairs", "share", "share_strict", "share_positive"]
COLUMNS += ["effect", "low", "high", "remaining", "remaining_low", "remaining_high", "areas"]
PAPERS, SHIFTED, EXCESS, UNLINKED = "paper", "shifted", "excess", "unlinked"
# The largest gap, in kilometres, of each band.
BANDS = {"touching": 0.0, "up to 50 km": 50.0, "50 to 300 km": 300.0, "over 300 km": np.inf}
TOUCHING, NEAR, _, FAR = BANDS

_Z_99 = ndtri(0.995)
_RESAMPLES = 2000
_YEAR = 12


def compare_pairs(
    areas: CountSeries, distances: Distances, printed: Process, order: int, runs: int, seed: int
) -> pd.DataFrame:
    """By band of distance: the mean entry of B between two areas, and how often one is significant.

    Two controls have no such effect by construction. In one, the second area's counts are rotated
    by half the years. The other is `runs` simulations of `printed` with a diagonal B. `remaining`
    is the effect in the farthest band over that in this one. Pairs share their areas, so the
    intervals come from resampling the areas (Snijders and Borgatti 1999).
    """
    bands, y = _pairs_by_band(areas, distances), areas.values.astype(float)
    if not bands:
        return pd.DataFrame(columns=COLUMNS)
    placed = np.unique(np.concatenate(list(bands.values())))
    weights = np.zeros((1 + _RESAMPLES, y.shape[2]))
    weights[0], even = 1, np.full(len(placed), 1 / len(placed))  # The first line is the sample.
    weights[1:, placed] = stream(seed, "areas").multinomial(len(placed), even, _RESAMPLES)
    later = np.roll(y, shift_years(len(y)) * _YEAR, axis=0)
    rows, means = {}, {}
    for band, pairs in bands.items():
        counted = weights[:, pairs].prod(axis=2)
        for name, second in {PAPERS: y, SHIFTED: later}.items():
            series = [np.stack([y[..., i], second[..., j]], axis=2) for i, j in pairs]
            effects, rows[name, band] = _fit_pairs(series, order)
            with np.errstate(invalid="ignore"):  # A resample may hold no pair of this band.
                means[name, band] = counted @ effects / counted.sum(axis=1)
        rows[EXCESS, band] = {"pairs": len(pairs)}
        means[EXCESS, band] = means[PAPERS, band] - means[SHIFTED, band]
    for (name, band), mean in means.items():
        rows[name, band] |= zip(("effect", "low", "high"), _with_interval(mean), strict=True)
        if name != SHIFTED and FAR in bands:
            ends = _with_interval(means[name, FAR] / mean)
            rows[name, band] |= zip(COLUMNS[-4:-1], ends, strict=True)
    process = Process(printed.A, printed.B * np.eye(printed.shape[1]), printed.Lambda)
    unlinked = [process.simulate(len(y), stream(seed, "unlinked areas", k)) for k in range(runs)]
    rows[UNLINKED, "all"] = _fit_pairs([series.astype(float) for series in unlinked], order)[1]
    lines = [{"fit": name, "band": band, **row} for (name, band), row in rows.items()]
    return pd.DataFrame(lines, columns=COLUMNS).assign(areas=len(placed))


def try_default_fit(
    areas: CountSeries, distances: Distances, sample: int, seed: int
) -> pd.DataFrame:
    """How many of some pairs in each band show an effect under matinar's fit with a fixed level."""
    rows = []
    for band, pairs in _pairs_by_band(areas, distances).items():
        chosen, significant = stream(seed, f"placebo, {band}").permutation(pairs)[:sample], 0
        for pair in chosen:
            with quietly():
                series = CountSeries(areas.values[:, :, pair], areas.time)
                entries = fit(series, drift=False).to_frame()
            between = entries[(entries.parameter == "B") & (entries.row != entries.column)]
            significant += bool((between.p_value < LEVEL).any())
        rows.append((band, len(chosen), significant))
    return pd.DataFrame(rows, columns=["band", "pairs", "significant"])


def shift_years(months: int) -> int:
    """Half the series, in whole years so that the two areas still share their seasons."""
    return months // (2 * _YEAR)


def _pairs_by_band(areas: CountSeries, distances: Distances) -> dict[str, list[tuple[int, int]]]:
    bands: dict[str, list[tuple[int, int]]] = {name: [] for name in BANDS}
    for i, j in combinations(range(len(areas.columns)), 2):
        if apart := distances.between(areas.columns[i], areas.columns[j]):
            bands[next(name for name, limit in BANDS.items() if apart.km <= limit)].append((i, j))
    return {name: pairs for name, pairs in bands.items() if pairs}


def _fit_pairs(series: list[Floats], order: int) -> tuple[Floats, dict[str, float]]:
    """Each pair's mean effect, and the shares of pairs in which some entry is significant."""
    entries, t = np.array([between_areas(y, order) for y in series]).swapaxes(0, 1)
    tests = {"share": abs(t) > Z_95, "share_strict": abs(t) > _Z_99, "share_positive": t > Z_95}
    shares = {name: passed.any(axis=1).mean() for name, passed in tests.items()}
    return entries.mean(axis=1), {"pairs": len(series), **shares}


def _with_interval(values: Floats) -> list[float]:
    return [values[0], *np.nanquantile(values[1:], [LEVEL / 2, 1 - LEVEL / 2])]
