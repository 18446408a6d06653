"""Small invented tables that pooling once got wrong, through the command that users run."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from helpers import DATA

import matinar


@pytest.fixture
def forecast(run):
    def command(name, steps, *options, warns=False):
        file = DATA / "forecast_cases" / f"{name}.csv"
        status, out, messages = run("forecast", file, "--steps", steps, *options)
        assert status == 0
        if "--missing" not in options and not warns:
            assert "warning" not in messages
        table = pd.read_csv(io.StringIO(out))
        cell = table["column"].where(table["row"] == "all", table["row"])
        return table.set_index([cell, "time"]), messages

    return command


@pytest.mark.slow
def test_a_cell_keeps_its_own_weekdays(forecast):
    table = forecast("own_weekdays", 7)[0]["mean"]
    np.testing.assert_allclose(table["Clinic A"], [300, 100, 100, 100, 100, 0, 0], 0.06, 0.1)
    np.testing.assert_allclose(table.drop("Clinic A"), 100, rtol=0.05)


def test_a_town_that_opens_only_in_summer(forecast):
    table = forecast("summer_only", 12)[0].loc["Town A"]
    np.testing.assert_allclose(table["mean"], [0] * 5 + [2000] * 3 + [0] * 4, 0.03, 0.5)
    assert table.loc["2024-01", "upper"] == 0 and table.loc["2024-07", "lower"] > 1850


@pytest.mark.slow
def test_a_new_closing_day(forecast):
    table = forecast("new_closing_day", 7)[0]["mean"]
    np.testing.assert_allclose(table["Shop"], [80] * 6 + [0], 0.05, 0.1)
    np.testing.assert_allclose(table["Kiosk"], 50, rtol=0.05)


@pytest.mark.slow
def test_the_first_of_the_month(forecast):
    table = forecast("first_of_month", 7)[0]["mean"]
    np.testing.assert_allclose(table["East"], [40, 40, 120, 40, 40, 40, 40], rtol=0.07)


@pytest.mark.slow
def test_hours_differ_between_weekdays_and_the_weekend(forecast):
    east = forecast("hours_and_weekdays", 168)[0].loc["East", "mean"]
    assert east["2024-05-18T08:00"] == pytest.approx(5, abs=1)
    assert east["2024-05-18T13:00"] == pytest.approx(65, rel=0.1)


def test_steady_trends_go_on(forecast):
    table = forecast("steady_trends", 12)[0]
    east, west = table.loc["East", "2024-12"], table.loc["West", "2024-12"]
    assert east["lower"] <= 180 <= east["mean"] < 210
    assert west["mean"] > table.loc["West", "2024-01"]["mean"] + 80


@pytest.mark.slow
@pytest.mark.parametrize("model", ["pooled", "matinar"])
def test_an_ended_label_is_blank_and_out_of_the_total(forecast, model):
    table, messages = forecast("ended_label", 1, "--missing", "--model", model)
    assert table.loc["Old North", ["mean", "median", "lower", "upper"]].isna().all(axis=None)
    assert re.search("Old North.*2019-12", messages)
    total = forecast("ended_label", 1, "--missing", "--model", model, "--totals", "all")[0]
    np.testing.assert_allclose(total[["mean", "median"]], 300, rtol=0.03)


def test_counts_that_vary_less_than_a_poissons(forecast):
    table = forecast("less_than_poisson", 1)[0]
    np.testing.assert_allclose(table[["lower", "upper"]], [[985, 995]] * 2, atol=2)


@pytest.mark.slow
def test_a_peak_at_the_new_year(forecast):
    mean = forecast("new_year_peak", 4)[0]["mean"].to_numpy()
    assert 440 <= mean[2] <= 600
    np.testing.assert_allclose(mean[[0, 1, 3]], 46, rtol=0.1)


@pytest.mark.slow
def test_a_peak_leaves_its_neighbours_alone(forecast):
    mean = forecast("peak_neighbours", 5)[0]["mean"]
    np.testing.assert_allclose(mean, [40, 40, 400, 40, 40], rtol=0.05)


@pytest.mark.parametrize("name", ["gap_at_end", "one_late_area"])
def test_intervals_stay_wide_after_unknown_periods(forecast, name):
    table, messages = forecast(name, 4, "--missing")
    widths = (table["upper"] - table["lower"])["East"].to_numpy()
    assert widths[1:].min() >= widths[0] > 300
    assert re.search("unknown.*East.*2024-01-29", messages)
    assert ("North (" in messages) == (name == "gap_at_end")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::matinar.errors.MatinarWarning")
def test_intervals_hold_after_unknown_periods():
    rng = np.random.default_rng(0)
    y = rng.poisson(1000 * np.exp(rng.normal(0, 0.04, (132, 10, 20)).cumsum(axis=0)))
    known = np.where(np.arange(128)[:, None, None] < 120, y[:128], np.nan)
    lower, upper = matinar.fit_pooled(matinar.CountSeries(known)).forecast(4, paths=500).interval()
    np.testing.assert_allclose(
        ((lower <= y[128:]) & (y[128:] <= upper)).mean((1, 2)), 0.9, atol=0.07
    )


@pytest.mark.parametrize(
    ("name", "end"), [("unfinished_month", "2022-11"), ("late_reports", "2022-09")]
)
def test_an_incomplete_end_is_named(forecast, name, end):
    assert re.search(f"incomplete.*--end {end}", forecast(name, 1, warns=True)[1])
    forecast(name, 1, "--end", end)


def test_a_dip_may_pass_or_last(forecast):
    table, messages = forecast("passing_dip", 4, warns=True)
    first = table.xs("2024-01", level="time")
    usual = np.array([9000, 6000, 4000])
    first = first.sort_values("mean", ascending=False)
    assert (first["lower"] <= 0.6 * usual).all() and (first["upper"] >= usual).all()
    assert "incomplete" not in messages


@pytest.mark.filterwarnings("ignore::matinar.errors.MatinarWarning")
def test_a_backtest_sees_the_spread_of_a_forecast_after_a_jump():
    y = matinar.read_counts(DATA / "forecast_cases" / "passing_dip.csv")
    fit = matinar.fit_pooled(y)
    law, paths = fit.one_step_laws(y), fit.forecast(1, history=y[:69]).paths[:, 0]
    np.testing.assert_allclose(law.mean[68], paths.mean(axis=0), rtol=0.02)
    np.testing.assert_allclose(law.variance[68], paths.var(axis=0), rtol=0.15)


def test_the_median_of_steady_growth_does_not_fall(forecast):
    median = forecast("steady_growth", 7, warns=True)[0]["median"]
    for cell, last in (("East", 3943), ("West", 2465)):
        assert (np.diff(median[cell], prepend=last) > 0).all()


def test_rare_events_with_dashes_for_zeros(run):
    options = "--zeros", "-", "--without", "Total", "--totals", "all", "--steps", 1
    status, out, _ = run("forecast", DATA / "cases" / "dash_for_zero.csv", *options)
    assert status == 0 and pd.read_csv(io.StringIO(out))["mean"][0] == pytest.approx(6, abs=0.7)
