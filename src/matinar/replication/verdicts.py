"""The words of the verdicts, and the names of the cells that get one."""

from typing import Any

import pandas as pd

# On a printed number.
AGREES, DIFFERS = "agrees", "differs"
INCONCLUSIVE, NOT_COMPARABLE = "inconclusive", "not comparable"

# On a claim in words.
HOLDS, PARTLY, FAILS = "holds", "holds in part", "does not hold"
NOT_SHOWN, NOT_TESTABLE, NOT_TESTED = "not shown", "not testable", "not tested"
NOT_REPRODUCED = "not reproduced"  # False of the published counts, but said of other data.
# From the least favourable to the paper.
BY_FAVOUR = (FAILS, NOT_REPRODUCED, NOT_SHOWN, PARTLY, HOLDS)

# A gap counts once it passes so many Monte Carlo errors.
ERRORS = 3
# With fewer replications nearly anything lies within those errors, so a match shows nothing.
FEWEST_REPLICATIONS = 200

# Each matrix's table in the paper, and the power of the norm of A that normalises its entries.
COEFFICIENT_TABLES = {"A": (4, -1), "B": (5, 1), "Lambda": (6, 0)}


def cell_name(*parts: object) -> str:
    return " ".join(map(str, parts))


def records(frame: pd.DataFrame) -> list[Any]:
    return list(frame.itertuples(index=False))
