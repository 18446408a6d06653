"""A timeline holds only periods that can have a date or a number."""

import json
from datetime import datetime

import pytest
from helpers import ROOT

import matinar
from matinar.data.timeline import Timeline, ordinal


@pytest.mark.parametrize("unit", ["minute", "month", "index"])
@pytest.mark.parametrize(("key", "sign"), [("start", 1), ("start", -1), ("step", 1)])
def test_a_saved_fit_with_periods_beyond_any_date_is_refused(unit, key, sign, tmp_path):
    record = json.loads((ROOT / "tests/data/fit_v1.json").read_text())
    record["time"] |= {"unit": unit, key: sign * 10**400}
    (tmp_path / "fit.json").write_text(json.dumps(record))
    with pytest.raises(matinar.InputError, match=r"damaged fit: .*start or step"):
        matinar.load_fit(tmp_path / "fit.json")


@pytest.mark.parametrize("unit", ["minute", "day", "business_day", "month", "quarter", "year"])
def test_a_timeline_may_start_in_the_year_9999_but_no_later(unit):
    last = ordinal(unit, datetime.max)
    assert Timeline(unit, last, 1)[0].startswith("9999")
    with pytest.raises(matinar.InputError, match="start or step"):
        Timeline(unit, last + 1, 1)


def test_numbered_periods_may_be_negative_or_long():
    assert list(Timeline("index", 1 - 10**15, 2, 2 * 10**15 - 2)) == ["-" + "9" * 15, "9" * 15]
