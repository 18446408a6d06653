"""Covariates are matched to the counts by their dates."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import matinar
from matinar.data.covariates import as_covariates
from matinar.data.timeline import Timeline, opening, ordinal

MONTHS = pd.date_range("2019-11", periods=40, freq="MS")
RAIN = pd.DataFrame({"rain": np.arange(40.0)}, MONTHS)
FITTED = Timeline("month", 2020 * 12, 36)

FORMS = {
    "dates": lambda f: f,
    "month ends": lambda f: f.set_axis(f.index + pd.offsets.MonthEnd()),
    "periods": lambda f: f.to_period("M"),
    "date objects": lambda f: f.set_axis(f.index.date),
    "text": lambda f: f.set_axis(f.index.strftime("%b %Y")),
    "a zone": lambda f: f.tz_localize("Australia/Sydney"),
    "a column": lambda f: f.rename_axis("date").reset_index(),
    "two levels": lambda f: f.set_index(
        [f.index.year.rename("year"), f.index.month.rename("month")]
    ),
    "newest first": lambda f: f[::-1],
    "series": lambda f: f.rain,
    "series by text": lambda f: f.rain.set_axis(f.index.strftime("%Y-%m")),
    "polars": lambda f: pl.from_pandas(f.rename_axis("date").reset_index()),
    "xarray": lambda f: f.rain.rename_axis("time").to_xarray(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_frame_is_matched_by_date_or_refused(form):
    write = FORMS[form]
    for frame in (write(RAIN[2:]), matinar.read_covariates(RAIN)):
        assert as_covariates(frame, FITTED).during(FITTED).ravel().tolist() == [*range(2, 38)]
    with pytest.raises(matinar.InputError, match="2019-11"):
        as_covariates(write(RAIN), FITTED)
    for spoilt in (RAIN.drop(MONTHS[9]), pd.concat([RAIN, RAIN[9:10]])):
        with pytest.raises(matinar.InputError, match="2020-08"):
            as_covariates(write(spoilt[2:]), FITTED)


def test_a_frame_without_dates_starts_with_the_counts():
    plain = RAIN.reset_index(drop=True).assign(month=MONTHS.month, holiday=MONTHS.month == 12)
    for frame in (plain, plain[3:], plain.rain, pl.from_pandas(plain)):
        assert as_covariates(frame, FITTED).time[0] == "2020-01"


@pytest.mark.parametrize(
    ("index", "unit", "step"),
    [
        (pd.date_range("2021-01-03", periods=9, freq="W"), "week", 1),
        (pd.date_range("2021-01-03", periods=9, freq="W"), "day", 7),
        (pd.bdate_range("2021-01-04", periods=9), "business_day", 1),
        (pd.date_range("2021-10-31", periods=9, freq="h", tz="UTC"), "hour", 1),
        (pd.date_range("2021-01-01", periods=9, freq="QS"), "quarter", 1),
    ],
)
def test_other_kinds_of_period(index, unit, step):
    time = Timeline(unit, ordinal(unit, index[0]), 7, step)
    frame = pd.DataFrame({"rain": range(9)}, index)
    assert as_covariates(frame, time).during(time).ravel().tolist() == [*range(7)]
    with pytest.raises(matinar.InputError, match=time[4]):
        as_covariates(frame.drop(index[4]), time)


def test_fits_and_forecasts_check_every_line():
    y = matinar.CountSeries(np.random.default_rng(0).poisson(9, (36, 1, 2)), FITTED)
    with pytest.raises(matinar.InputError, match="2020-08"):
        matinar.fit_pooled(y, covariates=RAIN[2:].drop(MONTHS[9]))
    model = matinar.fit_pooled(y, covariates=RAIN[2:38])
    expected = model.forecast(1, covariates=[38.0], paths=50).mean
    for future in (RAIN, matinar.read_covariates(io.StringIO("date,rain\n2023-01-01,38"))):
        np.testing.assert_array_equal(model.forecast(1, covariates=future, paths=50).mean, expected)


@pytest.mark.slow
@pytest.mark.parametrize("steps", [1, 2, 3])
@pytest.mark.parametrize(
    ("unit", "step", "last", "form"),
    [
        ("month", 1, "2023-01-01", "%Y-%m"),
        ("month", 1, "2023-01-01", "%Y-%m-%d"),
        ("month", 1, "2023-01-01", "%d %b %Y"),
        ("quarter", 1, "2023-01-01", "%Y-%m-%d"),
        ("year", 1, "2023-01-01", "%Y-%m-%d"),
        ("day", 7, "2023-01-01", "%Y-%m-%d"),
        ("business_day", 1, "2023-01-04", "%Y-%m-%d"),
        ("hour", 1, "2023-01-04 04:00", "%Y-%m-%d %H:%M"),
        ("mmwr_week", 1, "2023-03-05", None),
    ],
)
def test_a_saved_fit_takes_a_file_of_only_the_next_periods(run, unit, step, last, form, steps):
    time = Timeline(unit, ordinal(unit, pd.Timestamp(last)) - 39 * step, 40, step)
    rain = np.random.default_rng(0).integers(0, 9, 40 + steps)
    y = matinar.CountSeries(np.random.default_rng(1).poisson(5 + 3 * rain[:40, None, None]), time)
    future = time.following(steps)
    labels = [opening(unit, k).strftime(form) for k in future.ordinals] if form else future
    pd.DataFrame({"date": list(labels), "x1": rain[40:]}).to_csv("next.csv", index=False)
    for name, known in (("past", rain[:40]), ("all", rain)):
        matinar.save_fit(matinar.fit_pooled(y, covariates=known), Path(f"{name}.json"))
    options = "--steps", steps, "--paths", 50
    status, output, messages = run("forecast", "past.json", *options, "--covariates", "next.csv")
    assert (status, output) == (0, run("forecast", "all.json", *options)[1]), messages


@pytest.mark.parametrize(
    ("months", "fault"),
    [((1, 2, 2), "line 4: the period 2020-02 appears twice"), ((1, 2, 4), "2020-03 is missing")],
)
def test_a_repeated_or_skipped_last_period_is_named(months, fault):
    table = "month,rain\n" + "".join(f"2020-{month:02d},{month}.5\n" for month in months)
    with pytest.raises(matinar.InputError, match=fault):
        matinar.read_covariates(io.StringIO(table))
