import csv
import gzip
import io
import logging
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import long_lines, made_up_workbook, monthly
from hypothesis import given
from hypothesis import strategies as st

import matinar
from matinar.reader import sources
from matinar.reader.files import opening
from matinar.reader.files import text as text_files
from matinar.reader.grid import grid

SERIES = monthly(
    np.random.default_rng(1).integers(0, 2500, (26, 2, 3)),
    ["Assault", "Theft, other"],
    ["NA", "Ryde", "Zürich"],
)
HEADER = ["month", "offence", "area", "count"]
LINES = long_lines(SERIES)


def text(lines=LINES, header=HEADER, separator=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator="\n").writerows([header, *lines])
    return buffer.getvalue()


def changed(column, change):
    return [
        [change(field) if k == column else field for k, field in enumerate(line)] for line in LINES
    ]


def with_field(line, column, value):
    """`line` counts as in the file, whose first is the header."""
    lines = [list(each) for each in LINES]
    lines[line - 2][column] = value
    return text(lines)


def wide(spell=str):
    lines = [
        [area, offence, *SERIES.values[:, i, j]]
        for i, offence in enumerate(SERIES.rows)
        for j, area in enumerate(SERIES.columns)
    ]
    return text(lines, ["LGA", "Offence", *map(spell, SERIES.time)])


def dates(form):
    return lambda month: date.fromisoformat(f"{month}-01").strftime(form)


def read(content, **options):
    return matinar.read_counts(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def assert_clean(found):
    assert (found.time, found.rows, found.columns) == (SERIES.time, SERIES.rows, SERIES.columns)
    np.testing.assert_array_equal(found, SERIES)


SAVED_FORMS = {
    "clean": text(),
    "byte-order mark": text().encode("utf-8-sig"),
    "utf-16": text(separator="\t").encode("utf-16"),
    "utf-16 without a mark": text().encode("utf-16-le"),
    "gzip": gzip.compress(text().encode()),
    "windows line ends": text().replace("\n", "\r\n"),
    "old mac line ends": text().replace("\n", "\r"),
    "declared separator": "sep=;\n" + text(separator=";"),
    "decimal point": text(changed(3, lambda n: f"{n}.0")),
    "three decimals": text(changed(3, lambda n: f"{n}.000")),
    "decimal comma": text(changed(3, lambda n: f"{n},0"), separator=";"),
    "thousands comma": text(changed(3, lambda n: f"{int(n):,}")),
    "thousands dot": text(changed(3, lambda n: f"{int(n):,}".replace(",", ".")), separator=";"),
    "thousands space": text(changed(3, lambda n: f"{int(n):,}".replace(",", "\u202f"))),
    "title and notes": "Offences, by area\nExported:,2020-01-01,,\n\n"
    + text()
    + "\nSource: police, 2020\n",
    "blank rows": text().replace("\n", "\n,,,\n\n", 9),
    "stray spaces": text(
        [[f" {field}  " for field in line] for line in LINES],
        [" MONTH", "Offence ", "AREA", " Count "],
    ),
    "reversed rows": text(LINES[::-1]),
    "reversed columns": text([line[::-1] for line in LINES], HEADER[::-1]),
    "row numbers": text([[k, *line] for k, line in enumerate(LINES)], ["", *HEADER]),
    "constant extra column": text([[*line, "NSW"] for line in LINES], [*HEADER, "state"]),
    "repeated header": text(LINES[:30]) + text(LINES[30:]),
    "unknown names": text(header=["Monat", "Delikt", "Gebiet", "Anzahl"]),
    "year and month": text(
        [[*line[0].split("-"), *line[1:]] for line in LINES], ["Year", "Month", *HEADER[1:]]
    ),
    "wide": wide(),
    "wide with a title": "Recorded incidents\n\n" + wide(dates("%b %Y")),
    "wide with mixed spellings": wide(
        lambda month: dates(["%b %Y", "%b-%y", "%Y-%m-%d"][int(month[-1]) % 3])(month)
    ),
    **{
        form: text(changed(0, dates(form)))
        for form in (
            "%B %Y",
            "%y-%b",
            "%m/%Y",
            "%Y%m",
            "%YM%m",
            "%Y-%m-%dT00:00:00",
            "%d/%m/%Y",
            "%m/%d/%y",
            "%Y%m%d",
            "15 %b %Y",
        )
    },
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", SAVED_FORMS)
def test_files_as_people_save_them_read_as_the_clean_one(form):
    assert_clean(read(SAVED_FORMS[form]))


def test_a_code_page_is_read_with_a_word_on_the_guess():
    with pytest.warns(matinar.DataWarning, match="Windows-1252.*`encoding`"):
        assert_clean(read(text().encode("cp1252")))
    assert (
        read(text().replace("Zürich", "Łódź").encode("cp1250"), encoding="cp1250").columns[-1]
        == "Łódź"
    )


def test_data_frames():
    frame = pd.DataFrame(LINES, columns=HEADER).astype({"count": float})
    assert_clean(matinar.read_counts(frame))
    frame["month"] = pd.to_datetime(frame.month)
    assert_clean(matinar.read_counts(frame.set_index("month")))
    frame["month"] = frame.month.dt.to_period("M")
    assert_clean(
        matinar.read_counts(frame.pivot(index=["offence", "area"], columns="month", values="count"))
    )


def test_workbook_with_a_title_and_real_dates(tmp_path):
    book = openpyxl.Workbook()
    for line in (
        ["Offences"],
        [],
        HEADER,
        *([date.fromisoformat(f"{t}-01"), r, c, float(n)] for t, r, c, n in LINES),
    ):
        book.active.append(line)
    book.save(tmp_path / "counts.xlsx")
    assert_clean(matinar.read_counts(tmp_path / "counts.xlsx"))


def test_labels_come_from_any_column_and_the_rest_is_summed_on_request(tmp_path):
    expected = made_up_workbook(path := tmp_path / "bocsar.xlsm")
    panel = {
        "rows": ["Domestic violence related assault", "sexual offences"],
        "columns": ["Waverley", "Ryde"],
        "start": "Aug 1996",
        "end": "2019-08",
    }
    np.testing.assert_array_equal(matinar.read_counts(path, **panel, sum_rest=True), expected)
    with pytest.raises(matinar.InputError, match=r"'Subcategory'.*sum_rest=True"):
        matinar.read_counts(path, **panel)
    with pytest.raises(matinar.InputError, match=r"'LGA'.*`row` and `column`"):
        matinar.read_counts(path)
    every = matinar.read_counts(path, row="subcategory", column="LGA")
    top = matinar.read_counts(path, row="subcategory", column="LGA", top_columns=1)
    assert every.rows[0] == "Arson" and top.columns == (
        every.columns[every.values.sum(axis=(0, 1)).argmax()],
    )


def test_what_was_inferred_is_said(caplog):
    with caplog.at_level(logging.INFO, "matinar"):
        read(text())
    assert "counts from 'count', rows from 'offence', and columns from 'area'" in caplog.text
    assert read(text(), row="AREA", column="offence", time="month", value="count").shape == (
        26,
        3,
        2,
    )


@pytest.mark.parametrize(
    ("labels", "following", "seasons"),
    [
        (["2020-W52", "2020W53", "Week 1, 2021"], "2021-W02", [52.1775]),
        (["Q3 2019", "2019Q4", "1Q20"], "2020-Q2", [4]),
        (["2019-06-30", "2019-09-30", "2019-12-31"], "2020-Q1", [4]),
        (["2017", "2018", "2019.0"], "2020", []),
        (["2009-10", "2010-11", "2011-12"], "2012", []),
        (["27.2.2020", "Feb 28th, 2020", "Sat 29 Feb 2020"], "2020-03-01", [7, 365.2425]),
        (["2020-12-17", "2020-12-24", "2020-12-31"], "2021-01-07", [52.1775]),
        (["8", "9", "10"], "11", []),
    ],
)
def test_kinds_of_period(labels, following, seasons):
    time = read(text([[label, k] for k, label in enumerate(labels)], ["period", "count"])).time
    assert len(time) == 3 and time.following(1)[0] == following
    assert time.seasons == pytest.approx(seasons)


@pytest.mark.slow
@given(
    st.dates(date(1960, 1, 1), date(2040, 1, 1)),
    st.sampled_from([1, 7, 14]),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y"]),
    st.randoms(),
)
def test_any_run_of_days_in_any_order(first, step, form, random):
    days = [first + timedelta(step * k) for k in range(40)]
    lines = [[day.strftime(form), k] for k, day in enumerate(days)]
    random.shuffle(lines)
    found = read(text(lines, ["date", "count"]))
    assert list(found.time) == [
        day.isoformat() for day in days
    ] and found.values.ravel().tolist() == list(range(40))


def test_day_or_month_first_is_never_guessed():
    content = text(changed(0, dates("%d/%m/%Y"))[:72])
    with pytest.raises(matinar.InputError, match=r"line 8.*`date_order`"):
        read(content)
    assert [read(content, date_order=order).time[-1] for order in ("dmy", "mdy")] == [
        "2001-12",
        "2001-01-12",
    ]


MISTAKES = {
    "missing period": (text(LINES[:12] + LINES[18:]), r"2001-03.*line 14.*`start`"),
    "missing period, wide": (
        wide(lambda month: month.replace("2003-02", "2003-03")),
        r"2003-02.*line 1, column 28",
    ),
    "blank count": (
        with_field(9, 3, ""),
        r"line 9, column 'count' \(Assault / Ryde in 2001-02\).*missing=True",
    ),
    "missing count": (with_field(2, 3, "NA"), r"line 2.*'NA'"),
    "negative count": (with_field(9, 3, "-1"), r"line 9.* -1 "),
    "fractional count": (with_field(9, 3, "2.5"), r"line 9.*2\.5"),
    "dot that may group": (with_field(9, 3, "1.234"), r"line 9.*`decimal=','`"),
    "suppressed count": (with_field(9, 3, "<5"), r"line 9.*'<5'"),
    "huge count": (with_field(9, 3, "1e400"), r"line 9.*1e400"),
    "bad period": (with_field(9, 0, "2001-13"), r"line 9.*'2001-13'"),
    "year among months": (with_field(9, 0, "2001"), r"line 9.*'2001'.*'2001-01'"),
    "bad period, wide": (
        wide(lambda month: month.replace("2003-02", "Febr. twenty")),
        r"column 28: 'Febr. twenty'",
    ),
    "blank label": (with_field(9, 2, ""), r"line 9.*`without`"),
    "duplicate": (text([*LINES, LINES[0]]), r"line 158.*line 2.*drop_repeats=True"),
    "absent": (text(LINES[:-1]), r"Theft, other / Zürich in 2003-02.*absent_as_zero=True"),
    "mistyped label": (with_field(9, 2, "Rydde"), r"'Rydde' \(line 9\).*'Ryde'"),
    "unquoted thousands": (with_field(9, 3, "1_234").replace("_", ","), r"line 9: 5 fields"),
    "open quotation": (with_field(150, 2, "@Ryde").replace("@", '"'), r"line 150"),
    "two value columns": (
        text([[*line, k] for k, line in enumerate(LINES)], [*HEADER[:3], "a", "b"]),
        r"'a', 'b'.*`value`",
    ),
    "no header": (text(LINES[1:], LINES[0]), "line 1.*'2001-01'"),
    "header only": (text([]), "no table"),
    "empty": ("", "no table"),
    "web page": ("<!DOCTYPE html><p>Sorry</p>", "web page"),
    "binary": (b"\x89PNG\r\n\x1a\n\0\0\0" + bytes(range(1, 255)), "CSV or .xlsx"),
    "cut-off gzip": (gzip.compress(text().encode())[:200], "gzip"),
    "cut-off workbook": (b"PK\x03\x04 and no more", ".xlsx, .xls or .ods"),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_mistakes_get_the_place_and_the_remedy(mistake):
    content, message = MISTAKES[mistake]
    with pytest.raises(matinar.InputError, match=message):
        read(content)


def test_no_option_is_suggested_for_a_misspelt_label():
    with pytest.raises(matinar.InputError, match=r"'Ryde NSW' \(line 9\)") as refusal:
        read(with_field(9, 2, "Ryde NSW"))
    assert not refusal.value.remedies


def test_options_that_miss_get_a_suggestion():
    for options, message in (
        ({"value": "cont"}, "'cont'.*mean 'count'"),
        ({"rows": ["Asault"]}, r"'Asault'.*'Assault'\?"),
        ({"start": "2010"}, "2001-01 to 2003-02"),
    ):
        with pytest.raises(matinar.InputError, match=message):
            read(text(), **options)


def test_absent_as_zero_and_problems_outside_the_choice():
    assert read(text(LINES[:-1]), absent_as_zero=True).values[-1, -1, -1] == 0
    assert len(read(with_field(2, 3, "?"), start="2001-02", end=2002)) == 23


def test_summing_neither_hides_a_duplicate_nor_an_absent_part():
    parts = [[*line[:3], sex, line[3]] for line in LINES for sex in "fm"]
    header, options = (
        [*HEADER[:3], "sex", "count"],
        {"row": "offence", "column": "area", "sum_rest": True},
    )
    np.testing.assert_array_equal(read(text(parts, header), **options), 2 * SERIES.values)
    for lines, message in (
        ([*parts, parts[3]], "line 5,.*drop_repeats=True"),
        (parts[1:], "Assault / NA / f in 2001-01"),
    ):
        with pytest.raises(matinar.InputError, match=message):
            read(text(lines, header), **options)


@pytest.mark.parametrize("name", ["Total", "NSW"])
def test_a_total_among_the_labels_warns(name):
    totals = [
        [time, row, name, SERIES.values[t, i].sum()]
        for t, time in enumerate(SERIES.time)
        for i, row in enumerate(SERIES.rows)
    ]
    with pytest.warns(matinar.DataWarning, match=f"'{name}'.*`columns`"):
        read(text(LINES + totals))


def test_a_closing_total_is_left_out():
    with pytest.warns(matinar.DataWarning, match="line 8 .*total"):
        assert_clean(read(wide() + "Total," + ",9" * 26))
    with pytest.warns(matinar.DataWarning, match="line 158 .*total"):
        assert_clean(read(text([*LINES, ["Total", "", "", 99]])))


def test_limits_are_checked_before_the_work(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(sources.MAX_BYTES + 1)
    with pytest.raises(matinar.InputError, match="256 MB"):
        matinar.read_counts(tmp_path / "huge.csv")
    with pytest.raises(matinar.InputError, match="40,000 cells"):
        read(text([["2001-01", f"r{k}", f"c{k}", 1] for k in range(3000)]), absent_as_zero=True)
    monkeypatch.setattr(grid, "MAX_FIELDS", 100)
    with pytest.raises(matinar.InputError, match="100 fields"):
        read(text())
    monkeypatch.setattr(sources, "MAX_BYTES", 1000)
    with pytest.raises(matinar.InputError, match="unpacked"):
        read(gzip.compress(b"0" * 5000))


def test_too_many_fields_are_refused_before_any_is_parsed(monkeypatch):
    fields = 4 * (len(LINES) + 1)  # The comma in "Theft, other" separates none.
    for module in (grid, text_files):
        monkeypatch.setattr(module, "MAX_FIELDS", fields)
    monkeypatch.setattr(text_files, "_CHUNK", 7)
    assert_clean(read(text()))
    monkeypatch.delattr(text_files, "_split")
    with pytest.raises(matinar.InputError, match=f"{fields} fields"):
        read(text([*LINES, LINES[0]]))


@pytest.mark.slow
def test_a_sample_of_a_large_file_shows_that_it_has_too_many_labels(monkeypatch):
    content = text([["2001-01", f"r{k // 300}", f"c{k % 300}", k % 7] for k in range(90_000)])
    for name, value in (("_LARGE", 1000), ("_PIECES", 300)):
        monkeypatch.setattr(text_files, name, value)
    assert read(content, top_rows=2).shape == (1, 2, 300)
    monkeypatch.delattr(opening.OpenFile, "grid")
    with pytest.raises(matinar.InputError, match="40,000 cells"):
        read(content)


def test_covariates():
    found = matinar.read_covariates(
        io.StringIO("month;rain;holiday\nFeb 2001;-1,5;0\nJan 2001;2,25;1\n")
    )
    assert found.names == ("rain", "holiday") and found.values.tolist() == [[2.25, 1], [-1.5, 0]]
    for body, message in (
        ("2001-01,1\n2001-02,x", "line 3.*'x'"),
        ("2001-01,1\n2001-02,1\n2001-04,1", "line 4.*2001-03"),
        ("2001-01,1\n2001-01,2", "line 3.*2001-01"),
    ):
        with pytest.raises(matinar.InputError, match=message):
            matinar.read_covariates(io.StringIO(f"month,rain\n{body}\n"))
