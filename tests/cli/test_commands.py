import base64
import csv
import html
import io
import json
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import DATA, asymmetric, long_lines, monthly

import matinar
from matinar.cli.flags import CommandLine
from matinar.support.options import spelt_by

AWKWARD = ["<b>", "=1+1"], ["$x$", "50% & up", "Zürich"]


def write(path, series):
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["time", "row", "column", "count"], *long_lines(series)])


def parsed(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def counts(run):
    assert run("simulate", "-o", "counts.csv") == (0, "", "")
    return "counts.csv"


def test_fit_prints_results_and_messages_apart(run, counts):
    code, out, err = run("fit", counts, "--json")
    record, expected = json.loads(out), matinar.fit(matinar.read_counts(counts))
    assert code == 0 and err.startswith("Read 180 periods, 2010-01 to 2024-12, with 2 rows and 3")
    assert (record["order"], record["rows"], record["columns"]) == (
        1,
        ["Assault", "Theft"],
        ["East", "North", "West"],
    )
    for name in ("A", "B", "Lambda"):
        assert record[name] == getattr(expected, name).tolist()
    with spelt_by(CommandLine()):
        summary = expected.summary()
    assert run("fit", counts)[1] == summary + "\n"


def test_forecast_is_dated_and_the_same_from_a_saved_fit(run, counts):
    run("fit", counts, "--save", "fit.json")
    _, out, _ = run("forecast", counts, "--steps", 13, "--model", "matinar")
    assert out == run("forecast", "fit.json", "--steps", 13)[1]
    lines = parsed(out)
    assert list(lines[0]) == ["time", "row", "column", "mean", "median", "lower", "upper"]
    assert (len(lines), lines[0]["time"], lines[-1]["time"]) == (78, "2025-01", "2026-01")
    narrow = parsed(run("forecast", "fit.json", "--steps", 13, "--level", 0.5)[1])
    assert all(
        int(a["lower"]) < int(b["lower"]) <= int(b["upper"]) < int(a["upper"])
        for a, b in zip(lines, narrow, strict=True)
    )
    (total,) = parsed(run("forecast", "fit.json", "--steps", 1, "--totals", "all", "--above", 0)[1])
    assert float(total["mean"]) == pytest.approx(sum(float(line["mean"]) for line in lines[:6]))
    assert total["probability_above"] == "1"


@pytest.mark.slow
def test_a_table_is_forecast_by_the_pooled_model_unless_an_option_is_matinars(run, counts):
    y = matinar.read_counts(counts)
    for options, model in (
        ([], matinar.fit_pooled(y)),
        (["--season", "no"], matinar.fit_pooled(y, season=False)),
        (["--order", 1], matinar.fit(y, 1)),
        (["--no-trend"], matinar.fit(y, trend=False)),
    ):
        _, out, err = run("forecast", counts, "--steps", 2, *options)
        means = [float(line["mean"]) for line in parsed(out)]
        np.testing.assert_allclose(means, model.forecast(2).mean.ravel())
        assert ("with the pooled model" in err) == (model.name == "pooled")
    assert "matinar.fit_pooled" in run("fit", counts)[1]


@pytest.mark.slow
def test_a_saved_pooled_fit_serves_every_command(run, counts):
    assert run("fit", counts, "--model", "pooled", "--save", "fit.json")[1].startswith("Pooled")
    assert json.loads(run("fit", "fit.json", "--json")[1])["model"] == "pooled"
    assert run("forecast", "fit.json", "--steps", 3)[1] == run("forecast", counts, "--steps", 3)[1]
    assert run("report", "fit.json")[0] == 0
    assert "MAT-INAR" in run("simulate", "fit.json")[2]


@pytest.mark.slow
def test_an_invalid_fit_forecasts_means_and_says_why(run):
    write("noise.csv", monthly(np.random.default_rng(0).poisson(5, (80, 2, 2))))
    run("fit", "noise.csv", "--method", "icls", "--save", "fit.json")
    code, out, err = run("forecast", "fit.json", "--steps", 1)
    assert code == 0 and parsed(out)[0]["lower"] == "" and "no intervals" in err
    assert (
        json.loads(run("backtest", "noise.csv", "--holdout", 5, "--method", "icls", "--json")[1])[
            "models"
        ]["matinar"]["rps"]
        is None
    )
    assert (
        run("report", "fit.json")[0] == 0
        and "not a valid count model" in Path("report.html").read_text()
    )


@pytest.mark.slow
def test_backtest_json(run, counts):
    models = json.loads(run("backtest", counts, "--holdout", 24, "--json")[1])["models"]
    assert list(models) == ["matinar", "naive", "seasonal_naive", "pooled", "smoothing"]
    assert (
        models["matinar"]
        == matinar.backtest(matinar.read_counts(counts), 24).models["matinar"]._asdict()
    )


def test_covariates_from_a_file_can_be_extended_for_a_saved_fit(run, counts):
    months = list(matinar.read_counts(counts).time[:0].following(183))
    lines = [f"{month},{k % 5}\n" for k, month in enumerate(months)]
    for name, part in (("past", lines[:180]), ("future", lines[180:]), ("both", lines)):
        Path(f"{name}.csv").write_text("month,rain\n" + "".join(part))
    assert "rain" in run("fit", counts, "--covariates", "past.csv", "--save", "fit.json")[1]
    assert "2025-01" in run("forecast", "fit.json", "--steps", 3)[2]
    assert (
        run("forecast", "fit.json", "--steps", 3, "--covariates", "future.csv")[1]
        == run("forecast", counts, "--steps", 3, "--covariates", "both.csv", "--model", "matinar")[
            1
        ]
    )


def test_simulate_from_parameters_or_a_fit(run):
    Path("model.json").write_text('{"A": [[0.5]], "B": [[0.5]], "Lambda": [[3]]}')
    lines = parsed(
        run("simulate", "model.json", "--length", 3, "--start", "2020-W52", "--seed", 4)[1]
    )
    assert [line["time"] for line in lines] == ["2020-W52", "2020-W53", "2021-W01"]
    assert [int(line["count"]) for line in lines] == matinar.Process(
        [[0.5]], [[0.5]], [[3]]
    ).simulate(3, 4).ravel().tolist()
    assert "Zürich" in run("simulate", DATA / "fit_v1.json")[1]


def test_simulate_reads_printed_estimates_as_the_model_that_they_name(run):
    estimates = {"A": [[0.5]], "B": [[0.25]], "Lambda": [[30]]}
    for model, mean in (("matinar", 30 / (1 - 0.5 * 0.25)), ("additive", 30 / (1 - 0.5 - 0.25))):
        Path("estimates.json").write_text(json.dumps({"model": model, **estimates}))
        counts = [int(line["count"]) for line in parsed(run("simulate", "estimates.json")[1])]
        assert np.mean(counts) == pytest.approx(mean, rel=0.1)


@pytest.mark.slow
def test_labels_stay_text_in_csv_html_and_plots(run):
    write("<i>.csv", monthly(asymmetric(1).simulate(90, 1), *AWKWARD))
    lines = parsed(run("forecast", "<i>.csv", "--steps", 1)[1])
    assert {line["row"] for line in lines} == {"<b>", "'=1+1"}
    assert {line["column"] for line in lines} == set(AWKWARD[1])

    assert run("report", "<i>.csv", "-o", "page.html")[:2] == (0, "")
    page = Path("page.html").read_text(encoding="utf-8")
    assert "<b>" not in page and "<i>" not in page and page.count("<script") == 2
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    drawings = [
        ElementTree.fromstring(base64.b64decode(svg))
        for svg in re.findall(r'base64,([^"]+)"', page)
    ]
    drawn = {text for drawing in drawings for text in drawing.itertext()}
    for label in (*AWKWARD[0], *AWKWARD[1]):
        assert html.escape(label) in page and label in drawn
    for part in (
        "How the cells move together",
        "Models tried",
        "Pearson",
        "PIT",
        "portmanteau test",
        "Seasonal naive rule",
        "90% interval",
    ):
        assert part in page


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "options"),
    [((8, 1, 1), []), ((30, 1, 4), ["--order", 2]), ((40, 13, 14), ["--order", 1])],
)
def test_reports_on_tiny_and_wide_series(run, shape, options):
    write("counts.csv", monthly(np.random.default_rng(1).poisson(4, shape)))
    assert run("report", "counts.csv", *options)[0] == 0
    assert "Forecasts for" in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fit missing.csv", "missing.csv"),
        ("fit .", "directory"),
        ("fit counts.csv --order 0", "at least 1"),
        ("fit counts.csv --decay half", "--decay: 'half'"),
        ("fit counts.csv --order 90", "90"),
        ("fit counts.csv --ordre 2", "unrecognized"),
        ("fit counts.csv --save counts.csv", "error: counts.csv"),
        ("fit counts.csv --save nowhere/fit.json", "nowhere"),
        ("fit counts.csv --encoding klingon", "'klingon' in --encoding"),
        ("fit counts.csv --row count", "no column of numbers"),
        ("fit counts.csv --start soon", "--start is 'soon'"),
        ("forecast counts.csv", "--steps"),
        ("forecast counts.csv --steps 1 --level 90", "such as 0.9"),
        ("forecast fit.json --steps 1 --order 2", "--order"),
        ("forecast fit.json --steps 1 --model pooled", "--model"),
        ("forecast counts.csv --steps 1 --model pooled --order 2", "--order"),
        ("forecast cut.json --steps 1", "damaged"),
        ("backtest counts.csv --holdout 500", "too few"),
        ("backtest fit.json --holdout 5", "fit.json"),
        ("simulate counts.csv", "not JSON"),
        ("simulate --start someday", "--start: 'someday'"),
        ("simulate --length 99999999", "more than"),
    ],
)
def test_a_mistake_gives_one_message_and_changes_nothing(run, counts, arguments, message):
    Path("fit.json").write_bytes((DATA / "fit_v1.json").read_bytes())
    Path("cut.json").write_bytes((DATA / "fit_v1.json").read_bytes()[:500])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    code, out, err = run(*arguments.split())
    assert (
        code in (1, 2)
        and out == ""
        and err.count("error:") == 1
        and message in err.splitlines()[-1]
    )
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.slow
def test_quantiles_and_samples_get_a_line_each(run, counts):
    forecast = matinar.fit_pooled(matinar.read_counts(counts)).forecast(2, paths=300)
    command = "forecast", counts, "--steps", 2, "--paths", 300, "-o", "-"
    lines = parsed(run(*command, "--quantiles", "0.1,0.5", 0.99)[1])
    assert list(lines[1].values()) == [
        "2025-01",
        "Assault",
        "East",
        "0.5",
        str(forecast.median[0, 0, 0]),
    ]
    assert [int(line["value"]) for line in lines[2::3]] == forecast.quantile(0.99).ravel().tolist()
    lines = parsed(run(*command, "--samples")[1])
    drawn = [int(line["value"]) for line in lines if line["sample"] == "7"]
    assert drawn == forecast.paths[6].ravel().tolist() and not Path("-").exists()
    assert run("report", counts, "-o", "-")[1].startswith("<!doctype html>")


def test_simulate_parses_a_saved_fit_once(run, monkeypatch):
    calls, loads = [], json.loads
    monkeypatch.setattr(json, "loads", lambda text, **how: calls.append(text) or loads(text, **how))
    assert run("simulate", DATA / "fit_v1.json")[0] == 0
    assert calls.count((DATA / "fit_v1.json").read_bytes()) == 1


@pytest.mark.slow
def test_a_pipe_serves_as_the_file(counts):
    command = [sys.executable, "-m", "matinar", "fit", "-", "--json"]
    done = subprocess.run(command, input=Path(counts).read_bytes(), capture_output=True, check=True)
    assert json.loads(done.stdout)["periods"] == 180


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "absent"),
    [
        (
            "from matinar.cli.parser import build_parser; assert 'examples:' in "
            "build_parser().format_help()",
            "numpy",
        ),
        ("from matinar import *", "matplotlib snakemake"),
    ],
)
def test_heavy_packages_load_only_when_needed(code, absent):
    done = subprocess.run(
        [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "matinar" in done.stdout.split() and not set(absent.split()) & set(done.stdout.split())


def test_a_setting_that_changes_the_forecasting_model_says_so(run):
    run("simulate", "-o", "counts.csv")
    code, _, said = run("forecast", "counts.csv", "--steps", 1, "--order", 1)
    assert code == 0 and re.search("MAT-INAR.*--order", said)


@pytest.mark.parametrize("model", ["matinar", "pooled"])
def test_fit_gives_each_warning_once(run, model):
    y = np.random.default_rng(1).poisson(20, (60, 1, 2))
    y[40, 0, 1] = 4321
    write("spike.csv", monthly(y))
    for words in (("spike.csv", "--model", model, "--save", "fit.json"), ("fit.json",)):
        code, out, err = run("fit", *words)
        assert (code, out.count("has 4,321"), err.count("has 4,321")) == (0, 0, 1)


def test_backtest_scores_totals(run, counts):
    words = "backtest", counts, "--holdout", 5, "--model", "pooled", "--totals", "row", "--json"
    record, y = json.loads(run(*words)[1]), matinar.read_counts(counts)
    expected = matinar.backtest(y, 5, model="pooled", totals="row").models["pooled"]
    assert (record["totals"], record["models"]["pooled"]) == ("row", expected._asdict())
