"""The versions of the saved format. Nothing else needs to know how they differ.

Version 1 holds MAT-INAR. Version 2 names its model, and has the pooled one. Version 3 has missing
counts (null), their bounds, and more units of time. Version 4 has the pooled model's holidays and
what it learns of each cell alone. Version 5 has the additive model. Version 6 has MAT-INAR's drift
and search, and the pooled model's dates of holidays, special days, median regression and jumps.
Version 7 has the pooled model's noise by cell, and the correlation of its drift.
"""

from matinar.api.result import Record

VERSION = 7

_FIRST_UNITS = ("day", "week", "month", "quarter", "year", "index")
_NO_GAPS = {"missing": False, "bounds": None}
# Each model's entries that are left out when they are None, and the versions that brought them.
_OPTIONAL = {
    "matinar": {"drift": 6, "search": 6},
    "pooled": {
        **dict.fromkeys(("holiday_dates", "slopes", "special_days", "persistence"), 6),
        **dict.fromkeys(("noise", "drift_correlation"), 7),
    },
    "additive": {"drift": 6, "search": 6},
}


def upgraded(record: Record) -> Record:
    """A record of any version, with all of today's entries.

    It gains `by_cell`, which says whether a pooled fit has each cell's own weights and spread.
    """
    record = _NO_GAPS | record | {"by_cell": record["version"] >= 4}
    if record["version"] < 2:
        record["model"] = "matinar"
    if record["version"] < 4:
        record |= {"holidays": None, "extras": [], "patterns": []}
    return dict.fromkeys(_OPTIONAL.get(record["model"], ())) | record


def in_earliest_version(record: Record) -> Record:
    """Today's record in the earliest version that can hold it, so that most releases open it."""
    version = {"matinar": 1, "pooled": 2, "additive": 5}[record["model"]]
    if record["missing"] or record["time"]["unit"] not in _FIRST_UNITS:
        version = max(version, 3)
    else:
        record = {key: value for key, value in record.items() if key not in _NO_GAPS}
    if "blend" in record:
        version = 4
    for key, since in _OPTIONAL[record["model"]].items():
        if record.get(key) is None:
            record = {name: value for name, value in record.items() if name != key}
        else:
            version = max(version, since)
    if version == 1:
        del record["model"]
    return record | {"version": version}
