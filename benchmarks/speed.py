"""`make bench`: each speed target, measured beside what it is compared with.

Name groups to run only those: `python -m benchmarks.speed fits scaling`.
"""

import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from statsmodels.tsa.api import VAR
from threadpoolctl import threadpool_limits

import matinar
from benchmarks.measure import Cost, of_call, of_process, two_digits
from benchmarks.panels import ROOT, bocsar_file, shared_file
from benchmarks.workbook import write_workbook
from matinar.data.csv_text import long_csv
from matinar.inar import literal
from matinar.presentation.tables import TextTable
from matinar.replication.settings import scenario
from matinar.replication.simulation.order_study import replicate_once
from matinar.replication.simulation.scenarios import drawn_process

Rows = Iterator[list[str]]

CONFIG = yaml.safe_load((ROOT / "config/config.yaml").read_text(encoding="utf-8"))
RELEASE, LATER_RELEASE = "8116584", "1b35e70"
MATINAR = [sys.executable, "-m", "matinar"]


def _process(m: int, n: int, order: int) -> matinar.Process:
    settings = {**scenario(CONFIG, "D"), "Lambda": np.full((m, n), 2.0)}
    return drawn_process(settings, order, draw=0, seed=1, max_radius=0.9)


def _beside(work: str, ours: Cost, name: str, other: Cost, target: str) -> list[str]:
    return [work, str(ours), f"{name}: {other}", two_digits(other.seconds / ours.seconds), target]


def _snakemake(cores: int, target: str = "all", project: Path = ROOT, **settings: object) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        given = {"output": folder, "download": False, **settings}
        if file := bocsar_file():
            given["data_file"] = file
        pairs = [f"{key}={value}" for key, value in given.items()]
        command = [sys.executable, "-m", "snakemake", target, "--cores", cores, "--config", *pairs]
        return of_process(command, project)


def _clone(commit: str, folder: str) -> Path:
    project = Path(folder, commit)
    subprocess.run(["git", "clone", "--quiet", ROOT, project], check=True)
    subprocess.run(["git", "-C", project, "checkout", "--quiet", commit], check=True)
    return project


def _offences(m: int | None = None, n: int | None = None) -> list[object]:
    """The arguments that read BOCSAR's busiest `m` x `n` series, or all of them."""
    top = [] if m is None else ["--top-rows", m, "--top-columns", n]
    return [bocsar_file(), "--row", "Subcategory", "--column", "LGA", *top]


def paper() -> Rows:
    """One run on two cores, beside one core and beside a release with the same libraries."""
    with tempfile.TemporaryDirectory() as folder:
        release = _clone(RELEASE, folder)
        for project in (ROOT, release):
            # This compiles the hot loops, which the timing should leave out.
            _snakemake(2, "estimation", project, replications=4)
            _snakemake(2, "order_selection", project, replications=4)
        released = _snakemake(2, "all", release)
    work, ours = "The whole paper, 2 cores", _snakemake(2)
    yield _beside(work, ours, f"commit {RELEASE}", released, "1 GB; ratio ≥ 0.5")
    yield _beside(work, ours, "1 core", _snakemake(1), "ratio ≥ 1.7")


def order_study() -> Rows:
    process, seeds = _process(2, 3, 2), range(2)

    def ours() -> None:
        for seed in seeds:
            replicate_once(process, 600, 0, 6, np.random.default_rng(seed))

    def plain() -> None:
        for seed in seeds:
            y = literal.simulate(
                process.A, process.B, process.Lambda, 600, 1, np.random.default_rng(seed)
            )[0]
            # Stopping the literal version early only flatters it; some orders take thousands.
            literal.ic1(y, 6, max_iterations=200), literal.e1(y, 6)

    costs = [Cost(c.seconds / len(seeds), c.megabytes) for c in (of_call(ours), of_call(plain))]
    yield _beside("One order-study replication", costs[0], "literal NumPy", costs[1], "ratio ≥ 200")


def simulation() -> Rows:
    for shape in ((2, 2, 1), (2, 3, 2), (3, 3, 4)):
        process, rng = _process(*shape), np.random.default_rng(1)
        ours = of_call(
            lambda p=process, rng=rng: [p.simulate(600, rng, burn_in=0) for _ in range(200)]
        )
        batched = of_call(
            partial(literal.simulate, process.A, process.B, process.Lambda, 600, 200, rng), 2
        )
        yield _beside(
            "Simulate 200 series, {} x {} order {}".format(*shape),
            ours,
            "batched NumPy",
            batched,
            "ratio ≥ 5",
        )


def _icls(y: np.ndarray, order: int) -> object:
    return matinar.fit(y, order, "icls", starts=1).se


def fits() -> Rows:
    for m, n, order in ((2, 2, 1), (3, 3, 4), (10, 10, 1)):
        y = _process(m, n, order).simulate(1000, 1)
        flat = literal.vec(y.astype(float))
        theirs = of_call(lambda flat=flat, order=order: VAR(flat).fit(order).stderr)
        yield _beside(
            f"ICLS with errors, {m} x {n} order {order}",
            of_call(partial(_icls, y, order)),
            "statsmodels VAR",
            theirs,
            "ratio ≥ 1",
        )


def scaling() -> Rows:
    process = _process(2, 3, 2)
    short, long = (of_call(lambda T=T: _icls(process.simulate(T, 1), 2)) for T in (1000, 10_000))
    yield _beside("Simulate and fit, T = 1,000", short, "T = 10,000", long, "ratio ≤ 11")
    few, many = (_snakemake(2, "table1", replications=count) for count in (1000, 10_000))
    yield _beside("Table 1, 1,000 replications", few, "10,000", many, "ratio ≤ 11, flat memory")


def commands() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "counts.csv")
        of_process([*MATINAR, "simulate", "-o", small])
        best = min(of_process([*MATINAR, "fit", small]) for _ in range(3))
        yield ["matinar fit, 2 x 3", str(best), "", "", "2 s"]
        if bocsar_file() is None:
            print("Skipping the BOCSAR panels: the file is not in resources/.", file=sys.stderr)
            return
        saved, page = Path(folder, "fit.json"), Path(folder, "report.html")
        for work, arguments, target in (
            ("matinar fit, 4 x 5, all chosen", ["fit", *_offences(4, 5)], "seconds"),
            (
                "20 x 50, ICLS order 1",
                ["fit", *_offences(20, 50), "--method", "icls", "--order", 1],
                "5 s, 1 GB",
            ),
            (
                "20 x 50, ICLS order 2",
                ["fit", *_offences(20, 50), "--method", "icls", "--order", 2],
                "60 s, 1 GB",
            ),
            ("20 x 50, QMLE order 1", ["fit", *_offences(20, 50), "--order", 1], "60 s, 1 GB"),
            ("20 x 50, QMLE, all chosen", ["fit", *_offences(20, 50), "--save", saved], ""),
            ("20 x 50, forecast 12 steps from it", ["forecast", saved, "--steps", 12], ""),
            ("6 x 10, report", ["report", *_offences(6, 10), "-o", page], "20 s"),
            ("20 x 50, report on the saved fit", ["report", saved, "-o", page], "62 s"),
        ):
            yield [work, str(of_process([*MATINAR, *arguments])), "", "", target]


def pooled() -> Rows:
    def forecast(periods: int, m: int, n: int) -> Cost:
        rng = np.random.default_rng(1)
        level = 5 * np.exp(rng.normal(0, 0.03, (periods, m, n)).cumsum(axis=0).clip(-2, 2))
        y = rng.poisson(level)
        return of_call(lambda: matinar.fit_pooled(y, season=12).forecast(12, paths=500).median, 2)

    usual = forecast(200, 10, 10)
    for name, shape in (("1,000 cells", (200, 25, 40)), ("2,000 periods", (2000, 10, 10))):
        work = "Pooled fit and forecast, 100 cells, 200 periods"
        yield _beside(work, usual, name, forecast(*shape), "ratio ≤ 11")
    if (file := bocsar_file()) is None:
        return
    with tempfile.TemporaryDirectory() as folder:
        small, output = Path(folder, "small.csv"), ["--steps", 12, "-o", Path(folder, "out.csv")]
        y = matinar.read_counts(file, row="Subcategory", column="LGA", top_rows=4, top_columns=5)
        small.write_text(long_csv(y.time, y.rows, y.columns, {"count": y.values}), "utf-8")
        best = min(of_process([*MATINAR, "forecast", small, *output]) for _ in range(3))
        yield ["matinar forecast, 4 x 5", str(best), "", "", "about 2 s"]
        whole = of_process([*MATINAR, "forecast", *_offences(), *output])
        yield ["matinar forecast, all 62 x 131 NSW series", str(whole), "", "", "about 60 s, 2 GB"]


def reading() -> Rows:
    rng, lines = np.random.default_rng(1), 1_000_000
    stamps = np.datetime64("2018-01-01T00:00:00") + np.sort(rng.integers(157_000_000, size=lines))
    labels = {name: rng.integers(k, size=lines) for name, k in (("kind", 4), ("area", 20))}
    events = pd.DataFrame(
        {"time": stamps, **{n: np.char.add(n, k.astype(str)) for n, k in labels.items()}}
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in (
            ("with dates", events.assign(time=events.time.dt.date)),
            ("with an ID and a time to the second", events.reset_index(names="id")),
        ):
            frame.to_csv(file := Path(folder, "events.csv"), index=False)
            cost = of_process([*MATINAR, "read", file, "--events", "--every", "week"])
            yield [f"A million events {name}", str(cost), "", "", "about 5 s, 500 MB"]
        write_workbook(book := Path(folder, "counts.xlsx"), lines)
        cost = of_process([*MATINAR, "read", book])
        yield ["A million workbook lines", str(cost), "", "", "10 s"]


# It prints the seconds of the best of three fits, after one that compiles.
_DAILY_FIT = (
    "import sys, timeit, matinar; y = matinar.read_counts(sys.argv[1]);"
    "seconds = timeit.repeat(lambda: matinar.fit_pooled(y), number=1, repeat=4);"
    "open(sys.argv[2], 'w').write(str(min(seconds[1:])))"
)


def release(
    small: tuple[int, int] = (6, 10),
    large: tuple[int, int] = (20, 50),
    forecast: tuple[int, int] | tuple[()] = (),
) -> Rows:
    """Five tasks beside an earlier release, with the same libraries."""
    if bocsar_file() is None or not (daily := shared_file("panels", "train_riders.csv.gz")):
        print("Skipping the release: the real counts are not in resources/.", file=sys.stderr)
        return

    def costs(project: Path, folder: Path) -> list[Cost]:
        def run(*arguments: object) -> Cost:
            return of_process([sys.executable, *arguments], project, NUMBA_CACHE_DIR=str(folder))

        command, saved, out = partial(run, "-m", "matinar"), folder / "fit.json", folder / "out"
        page = ["-o", out.with_suffix(".html")]
        first, second = (command("report", *_offences(*small), *page) for _ in range(2))
        memory = run("-c", _DAILY_FIT, daily, out).megabytes
        command("fit", *_offences(*large), "--save", saved)
        return [
            command("forecast", *_offences(*forecast), "--steps", 12, "-o", folder / "out.csv"),
            Cost(float(out.read_text()), memory),
            second,
            command("report", saved, *page),
            Cost(first.seconds - second.seconds, first.megabytes),
        ]

    with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as theirs:
        both = costs(ROOT, Path(ours)), costs(_clone(LATER_RELEASE, theirs), Path(theirs))
    tasks = {
        "Forecast {} x {} NSW series".format(*forecast or (62, 131)): 2,
        "Fit four years of daily counts": 2,
        "A report on {} x {} NSW series".format(*small): 2,
        "A report on a saved {} x {} fit".format(*large): 5,
        "Compiling, on the first report": 2,
    }
    for (work, ratio), now, then in zip(tasks.items(), *both, strict=True):
        yield _beside(work, now, f"commit {LATER_RELEASE}", then, f"ratio ≥ {ratio}")


if __name__ == "__main__":
    groups = {
        g.__name__: g
        for g in (paper, order_study, simulation, fits, scaling, commands, pooled, reading, release)
    }
    if unknown := set(sys.argv[1:]) - set(groups):
        raise SystemExit(f"No group {unknown.pop()!r}; choose from {', '.join(groups)}.")
    warnings.simplefilter("ignore", matinar.MatinarWarning)
    rows = []
    with threadpool_limits(1):
        for name in sys.argv[1:] or groups:
            print(f"Measuring {name} ...", file=sys.stderr)
            rows += groups[name]()
    header = ["Work", "Time, peak memory", "Beside it", "Ratio", "Target"]
    print(TextTable("Speed", header, rows, labels=3).markdown())
