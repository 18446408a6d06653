import csv
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, asymmetric, monthly

import matinar
from matinar.api.upgrades import in_earliest_version, upgraded
from matinar.pooled.simulation import up_to_date


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"method": "icls"},
        {"method": "proj", "order": 2},
        {
            "order": 6,
            "decay": 0.7,
            "trend": True,
            "season": True,
            "covariates": np.sin(np.arange(130)),
        },
    ],
    ids=["qmle", "icls", "proj", "all terms"],
)
def test_a_saved_fit_forecasts_exactly_as_the_original(settings, tmp_path):
    original = matinar.fit(monthly(asymmetric().simulate(120, 1), ["Zürich", "=1+1"]), **settings)
    matinar.save_fit(original, tmp_path / "fit.json")
    loaded = matinar.load_fit(tmp_path / "fit.json")
    np.testing.assert_array_equal(loaded.forecast(9).mean, original.forecast(9).mean)
    if original.is_valid:
        np.testing.assert_array_equal(loaded.forecast(9).paths, original.forecast(9).paths)
    assert loaded.summary() == original.summary()


@pytest.mark.parametrize("name", sorted(path.stem for path in DATA.glob("fit_v*.json")))
def test_every_version_opens_whole(name, tmp_path):
    loaded = matinar.load_fit(DATA / f"{name}.json")
    with (DATA / f"{name}_forecast.csv").open(encoding="utf-8") as file:
        expected = list(csv.DictReader(file))
    forecast = loaded.forecast(3)
    np.testing.assert_allclose(
        forecast.mean.ravel(), [float(line["mean"]) for line in expected], rtol=1e-10
    )
    # Another machine's rounding may move a quantile of the sample paths by one. A pooled fit from
    # before version 7 has its errors measured again, which moves them a little further.
    remeasured = loaded.name == "pooled" and loaded.spread.drift_correlation is None
    upper = [int(line["upper"]) for line in expected]
    np.testing.assert_allclose(forecast.interval()[1].ravel(), upper, 0.1 * remeasured, atol=1)
    matinar.save_fit(loaded, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(
        (DATA / f"{name}.json").read_text()
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 99}, "version 99"),
        ({"format": None}, "save_fit"),
        ({"Lambda": [[1.0]]}, "Lambda"),
        ({"effects": []}, "effects"),
        ({"specification": {}}, "'order'"),
        ({"rows": 3}, "damaged"),
        ({"iterations": float("inf")}, "damaged"),
    ],
)
def test_a_damaged_or_newer_fit_is_named(change, message, tmp_path):
    (tmp_path / "fit.json").write_text(
        json.dumps(json.loads((DATA / "fit_v1.json").read_text()) | change)
    )
    with pytest.raises(matinar.InputError, match=message):
        matinar.load_fit(tmp_path / "fit.json")


@pytest.mark.parametrize(
    ("model", "unit", "version"),
    [
        ("fit", "month", 1),
        ("fit", "hour", 3),
        ("fit_pooled", "hour", 7),
        ("fit_additive", "hour", 5),
    ],
)
def test_a_fit_is_saved_in_the_earliest_version_that_holds_it(model, unit, version, tmp_path):
    y = matinar.CountSeries(asymmetric().simulate(40, 1), matinar.Timeline(unit, 24_000, 40))
    matinar.save_fit(getattr(matinar, model)(y, season=False), tmp_path / "fit.json")
    record = json.loads((tmp_path / "fit.json").read_text())
    assert record["version"] == version
    assert ("model" in record, "missing" in record) == (version > 1, unit == "hour")


@pytest.mark.parametrize("key", ["drift", "search"])
def test_only_a_filled_entry_of_version_6_needs_that_version(key):
    saved = json.loads((DATA / "fit_v1.json").read_text())
    record = upgraded(saved)
    del record["by_cell"]
    assert record[key] is None
    assert not {"drift", "search"} & set(in_earliest_version(record))
    assert in_earliest_version(record)["version"] == 1
    filled = in_earliest_version(record | {key: [1]})
    assert (filled["version"], upgraded(filled)[key]) == (6, [1])


def test_a_saved_pooled_fit_forecasts_exactly_as_the_original(tmp_path):
    y = monthly(asymmetric().simulate(60, 1))
    original = matinar.fit_pooled(y, covariates=np.sin(np.arange(70)))
    matinar.save_fit(original, tmp_path / "fit.json")
    loaded = matinar.load_fit(tmp_path / "fit.json")
    np.testing.assert_array_equal(loaded.forecast(9).paths, original.forecast(9).paths)
    assert loaded.summary() == original.summary()


@pytest.mark.filterwarnings("ignore::matinar.errors.MatinarWarning")
def test_an_old_pooled_fit_measures_its_errors_on_its_own_counts_and_not_on_a_history():
    loaded = matinar.load_fit(DATA / "fit_v4.json")
    lower, upper = loaded.forecast(2, history=loaded.series[:1]).interval()
    assert (upper > lower).any()
    assert len(loaded.path_spread.by_cell.drift) == len(loaded.spread.by_cell.drift) > 1
    # An old pickle of such a forecast holds only the history.
    alone = up_to_date(loaded.spread, loaded.run(loaded.series[:1], 1).tracker, None)
    assert not alone.by_cell.drift.any()


def test_a_pooled_forecast_that_8116584_pickled_draws_like_paths():
    forecast, expected = pickle.loads((DATA / "forecast_8116584.pickle").read_bytes())
    assert "paths" not in vars(forecast)
    # Its errors are measured again, so the draws and their spread differ.
    error = expected.std(axis=0) / np.sqrt(len(expected))
    assert (np.abs(forecast.paths.mean(axis=0) - expected.mean(axis=0)) < 5 * error).all()
    assert np.abs(np.log2(forecast.paths.std(axis=0) / expected.std(axis=0))).max() < 1


@pytest.mark.parametrize(
    ("name", "change", "named"),
    [
        ("fit_v2", {"model": "x"}, "'x'"),
        ("fit_v2", {"wander": []}, "wander"),
        ("fit_v2", {"inflation": -1}, "inflation"),
        ("fit_v2", {"correlation": [1, 1, 1]}, "correlation"),
        ("fit_v2", {"seasons": []}, "effects"),
        ("fit_v2", {"version": 4}, "holidays"),
        ("fit_v4", {"blend": []}, "blend"),
        ("fit_v4", {"blend": None}, "blend"),
        ("fit_v4", {"drift": 1}, "blend"),
        ("fit_v4", {"extras": ["x"]}, "extras"),
        ("fit_v4", {"holidays": {"place": "XX", "names": []}}, "'XX'"),
        ("fit_v4", {"patterns": [{"cycle": "season of 5"}]}, "patterns"),
        ("fit_v6", {"persistence": 1}, "persistence"),
        ("fit_v7", {"noise": [[-1, 1]]}, "noise"),
        ("fit_v7", {"drift_correlation": None}, "drift_correlation"),
        ("fit_v6", {"slopes": [[1]]}, "slopes"),
        ("fit_v6", {"holiday_dates": []}, "holiday_dates"),
        ("fit_v6", {"special_days": None}, "effects"),
        ("fit_v4", {"steadiness": [[2, 2, 2]] * 2}, "steadiness"),
    ],
    ids=str,
)
def test_a_damaged_pooled_fit_is_named(name, change, named, tmp_path):
    record = json.loads((DATA / f"{name}.json").read_text()) | change
    (tmp_path / "fit.json").write_text(json.dumps(record))
    with pytest.raises(matinar.InputError, match=f"damaged fit: .*{named}"):
        matinar.load_fit(tmp_path / "fit.json")


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def write_half(path, text, **options):
        path.write_bytes(text[:100].encode())
        raise OSError(28, "No space left on device")

    (tmp_path / "fit.json").write_text("old")
    monkeypatch.setattr(Path, "write_text", write_half)
    with pytest.raises(OSError, match="No space"):
        matinar.save_fit(matinar.load_fit(DATA / "fit_v1.json"), tmp_path / "fit.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("fit.json", "old")]
