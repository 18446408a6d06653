import csv
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import asymmetric, monthly

import matinar
from matinar.api.models import MODELS
from matinar.inar import order_selection
from matinar.presentation.pages import pictures
from matinar.support.text import rounded, with_interval

ROWS, COLUMNS = ["</script><b>", "=1+1"], ["$x$", "50% & up", 'Zürich "Z"']
SERIES = monthly(asymmetric(1).simulate(90, 1), ROWS, COLUMNS)
BADGE = 'class="badge bad"'


@pytest.fixture
def no_figures(monkeypatch):
    """Laying out the figures takes most of a report's time, and most tests read only its text."""
    monkeypatch.setattr(pictures, "data_uri", lambda figure: "")


def written(folder, source=SERIES, **options):
    matinar.write_report(source, folder / "page.html", **options)
    return (folder / "page.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_page_leads_with_the_answer(tmp_path):
    page, total = written(tmp_path), matinar.fit_pooled(SERIES).forecast(1).totals().mean.item()
    parts = f"about {total:.0f}.", "18 months", 'id="picker"', "Valid count"
    places = [page.index(part) for part in parts]
    assert places == sorted(places) and BADGE not in page


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
def test_a_model_that_loses_its_backtest_is_called_so(tmp_path):
    y = np.random.default_rng(1).poisson(np.tile([10] * 11 + [200], 8)[:, None, None], (96, 2, 2))
    assert BADGE in written(tmp_path, monthly(y), order=1, season=True)


@pytest.mark.slow
def test_covariates_that_end_with_the_counts_leave_the_forecasts_out(tmp_path):
    page = written(tmp_path, covariates=np.sin(np.arange(90)))
    assert re.search("covariates[^<]*2008-06", page) and 'id="picker"' not in page and "RPS" in page


@pytest.mark.slow
def test_a_given_order_starts_no_search(tmp_path, monkeypatch):
    monkeypatch.setattr(order_selection, "LeastSquares", None)
    assert "as requested" in written(tmp_path, order=2)


@pytest.fixture
def browser():
    found = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
    if found is None or os.name != "posix":
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


@pytest.mark.slow
@pytest.mark.parametrize("width", [1200, 375])
def test_the_reader_picks_any_series_and_downloads_all(browser, width, tmp_path):
    model = matinar.fit_pooled(SERIES)
    written(tmp_path, model)
    forecast, problems = model.forecast(12), []
    page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: problems.append(message.text))
    page.goto((tmp_path / "page.html").as_uri())
    for row, column, part, i, j in (
        ("All rows", "All columns", forecast.totals(), 0, 0),
        (ROWS[0], "All columns", forecast.totals("row"), 0, 0),
        ("All rows", COLUMNS[1], forecast.totals("column"), 0, 1),
        (ROWS[1], COLUMNS[2], forecast, 1, 2),
    ):
        page.select_option("#pick-row", label=row)
        page.select_option("#pick-column", label=column)
        assert page.text_content("#picked") == f"{row} / {column}"
        period, mean, *rest = page.locator(
            "#picked-table tbody tr:last-child td"
        ).all_text_contents()
        assert (period, mean) == ("2009-06", rounded(part.mean[-1, i, j]))
        assert list(map(int, rest)) == part.quantile([0.5, 0.05, 0.95])[:, -1, i, j].tolist()
    assert page.locator("#chart rect").count() == 12 and page.locator("main b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    with page.expect_download() as download:
        page.click("a[download]")
    lines = list(csv.DictReader(Path(download.value.path()).read_text("utf-8").splitlines()))
    np.testing.assert_allclose([float(line["mean"]) for line in lines], forecast.mean.ravel())
    assert (lines[-1]["row"], lines[-1]["column"], problems) == ("'=1+1", COLUMNS[2], [])


ROUNDINGS = [
    ((10793.4, 9412, 12187), ("10,800", "9,410", "12,200")),
    ((10793.4, 10770, 10820), ("10,793", "10,770", "10,820")),
    ((1245, 999, 1255), ("1,240", "999", "1,260")),
    ((17.42, 9, 26), ("17", "9", "26")),
    ((7.94, 3, 13), ("7.9", "3", "13")),
    ((0.034, 0, 0), ("0.03", "0", "0")),
]


@pytest.mark.parametrize(("numbers", "shown"), ROUNDINGS)
def test_estimates_are_rounded_unless_the_intervals_ends_would_meet(numbers, shown):
    assert with_interval(*numbers) == shown


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
def test_the_picker_rounds_as_the_text_does(browser, tmp_path):
    written(tmp_path, model="pooled", steps=1)
    page = browser.new_page(offline=True)
    page.goto((tmp_path / "page.html").as_uri())
    for (mean, lower, upper), shown in ROUNDINGS:
        series = {"mean": [mean], "lower": [lower], "upper": [upper]}
        page.evaluate("(series) => fillTable(series)", series)
        assert tuple(page.locator("#picked-table td").all_text_contents()[1:]) == shown


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "horizon", "months", "caveat"),
    [
        ({}, 12, "2007-01 to 2008-06", False),
        ({"steps": 5, "holdout": 10}, 5, "2008-01 to 2008-06", False),
        ({"holdout": 4}, 4, "2008-06", True),
        ({"steps": 60}, 43, "2008-04 to 2008-06", True),
    ],
)
@pytest.mark.usefixtures("no_figures")
def test_the_backtest_reaches_as_far_as_the_forecasts(options, horizon, months, caveat, tmp_path):
    page = written(tmp_path, model="pooled", **options)
    titles = re.findall(r"<h3>\D*(\d+) months? ahead\D*(.*)</h3>", page)
    one_step, further = titles[::2]
    assert titles[1::2] == [one_step, further]  # Those of the total.
    assert one_step[0] == "1" and further == (str(horizon), months)
    assert ("untested" in page) == caveat


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
def test_both_tests_of_a_long_series_share_one_fit_before_the_holdout(tmp_path, monkeypatch):
    family, lengths = MODELS["pooled"], []

    def fit(series, **settings):
        lengths.append(len(series))
        return family.fit(series, **settings)

    monkeypatch.setitem(MODELS, "pooled", family._replace(fit=fit))
    page = written(
        tmp_path, monthly(np.random.default_rng(0).poisson(9, (200, 1, 1))), model="pooled"
    )
    assert lengths == [200, 164] and "12 months ahead" in page


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
def test_a_warning_about_the_explaining_model_says_that_it_spares_the_forecasts(tmp_path):
    y = asymmetric().simulate(90, 1)
    y[45:, 0, 0] += 60
    with pytest.warns(matinar.ModelWarning) as caught:
        matinar.write_report(monthly(y), tmp_path / "report.html", steps=1, holdout=3)
    messages = [str(warning.message) for warning in caught]
    (shift,) = [text for text in messages if "2004-10" in text and "MAT-INAR" in text]
    assert re.match(r"[^.]*MAT-INAR[^.]* not [^.]*forecasts", shift)


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
def test_the_total_is_tested_as_a_backtest_of_totals_does(tmp_path):
    page = written(tmp_path, model="pooled", steps=3, holdout=12)
    expected = [
        matinar.backtest(SERIES, 12, horizon=horizon, model="pooled", totals="all").models["pooled"]
        for horizon in (1, 3)
    ]
    assert re.findall(r"(\d+%) of the actual totals", page) == [
        f"{s.coverage:.0%}" for s in expected
    ]
    assert all(f">{scores.rps:.2f}<" in page for scores in expected)


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
def test_a_total_that_is_never_known_leaves_the_other_tests_standing(tmp_path):
    y = SERIES.values.astype(float)
    y[::2, 0, 0] = y[1::2, 0, 1] = np.nan
    page = written(tmp_path, monthly(y), model="pooled", steps=2)
    assert page.count("of the actual counts") == 2 and "total could not be tested" in page
