"""The options that say how to read a table, and how much of it to name in messages."""

import argparse
from functools import partial

from matinar.cli.arguments import checked, positive, settings_group

_month = checked(int, lambda value: 1 <= value <= 12, "a month's number, from 1 to 12")


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not of the form COLUMN=VALUE, as sex=female is"
        )
    return column, value


def add_table_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--verbose",
        action="store_true",
        help="list every cell or label that a message concerns, and not only the first few",
    )
    add = settings_group(parser, "table", "reading the table (most files need few of these)")
    switch = partial(add, nargs=0)

    # What the columns are for.
    add(
        "--time",
        metavar="NAME",
        help="the file's column that holds the dates or periods. If a date is spread over several "
        "columns, join their names with commas, as in year,month,day",
    )
    add(
        "--row",
        metavar="NAME",
        help="the file's column whose labels become the rows of the series, such as kinds of event",
    )
    add(
        "--column",
        metavar="NAME",
        help="the file's column whose labels become the columns of the series, such as places",
    )
    add("--value", metavar="NAME", help="the file's column that holds the counts")
    add(
        "--values",
        nargs="+",
        metavar="NAME",
        help="several columns of the file that each hold counts, such as one for each place. "
        "Their names become labels",
    )
    switch(
        "--events",
        help="the file lists single events, one on each line, so count its lines. Use --every to "
        "choose the length of a period",
    )
    switch(
        "--cumulative",
        help="the counts are running totals, so subtract each from the next to get the new events. "
        "The first period is lost",
    )

    # Which lines to keep.
    add(
        "--where",
        type=_condition,
        metavar="COLUMN=VALUE",
        help="keep only the lines that have this value in this column, as in sex=female. Repeat "
        "the option to allow more values, or to filter on more columns",
    )
    add(
        "--without",
        nargs="+",
        metavar="LABEL",
        help="leave out the lines that have one of these labels, such as Total. An empty label, "
        "written as a pair of quotation marks, leaves out the lines whose label is blank",
    )
    for kind in ("row", "column"):
        add(
            f"--{kind}s",
            nargs="+",
            metavar="LABEL",
            help=f"keep only these labels as the {kind}s of the series, in this order (by default "
            "all, sorted)",
        )
        add(
            f"--top-{kind}s",
            type=positive,
            metavar="N",
            help=f"keep only the N {kind}s of the series that have the largest totals",
        )
    add("--start", metavar="PERIOD", help="the first period to keep, such as 2005-01")
    add("--end", metavar="PERIOD", help="the last period to keep, such as 2019-12")
    switch("--drop-repeats", help="leave out lines that repeat an earlier one in every field")

    # Sums and gaps.
    switch(
        "--sum-rest",
        help="add up the lines that have the same period, row and column but differ in another "
        "label, such as a subcategory or an age group",
    )
    add(
        "--every",
        type=str.lower,
        choices=["hour", "day", "week", "month", "quarter", "year"],
        help="add the counts up to periods of this length. An incomplete first or last period is "
        "left out",
    )
    switch(
        "--missing",
        help="read a count as unknown if it is blank, negative or suppressed (such as <5), or if "
        "the file has no line for it. By default such a count is an error",
    )
    switch(
        "--absent-as-zero",
        help="read a count as zero if the file has no line for it. Use this only if the publisher "
        "leaves zeros out",
    )
    add(
        "--zeros",
        metavar="MARK",
        help="a mark that the file writes in place of the count 0, such as a dash. An empty mark, "
        "written as a pair of quotation marks, reads blank counts as zeros",
    )

    # How the file spells things.
    add(
        "--year-starts",
        type=_month,
        metavar="MONTH",
        help="the month (1 to 12) in which the file's fiscal years start. With 10, the year 2021 "
        "runs from October 2020 to September 2021",
    )
    add(
        "--weeks",
        type=str.lower,
        choices=["iso", "mmwr"],
        help="how weeks are numbered: iso for international weeks, which start on Monday, or mmwr "
        "for those of US health reports, which start on Sunday (default: iso, unless the file "
        "shows otherwise)",
    )
    add(
        "--date-order",
        choices=["dmy", "mdy"],
        help="how to read a date such as 01/02/2020: dmy if the day comes first, or mdy if the "
        "month does",
    )
    add(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="the file's decimal mark, a dot or a comma. If it is a comma, 1.234 is read as 1234",
    )
    add(
        "--encoding",
        metavar="NAME",
        help="the encoding of a text file, such as cp1250. Give it if accented letters look wrong",
    )
    add(
        "--sheet",
        metavar="NAME",
        help="which sheet of a workbook to read (default: the one called Data, or else the "
        "largest), or which file inside a zip file",
    )
