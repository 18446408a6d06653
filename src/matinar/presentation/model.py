"""What a fitted model says of itself, for summaries, plots and reports."""

from abc import abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from matinar.forecast.model import CountModel
from matinar.presentation.summary import Block, Explanation, Summary
from matinar.support.shown import Shown

if TYPE_CHECKING:
    import pandas as pd

MODEL_NAMES = {
    "matinar": "MAT-INAR",
    "additive": "the additive model",
    "pooled": "the pooled model",
}


class DescribedModel(CountModel, Shown):
    """A model that can put its estimates into words and tables."""

    @property
    @abstractmethod
    def problems(self) -> list[str]:
        """What a user must be warned of."""

    @abstractmethod
    def describe(self) -> str:
        """The model in a phrase."""

    @abstractmethod
    def summarise(self) -> Summary:
        """The facts and the labelled estimates."""

    def explain(self, summary: Summary) -> Explanation:
        """What a report adds to the `summary`, such as how the model was chosen."""
        return Explanation()

    def __str__(self) -> str:
        return self.summary()

    def summary(self) -> str:
        """Describe the fit in words, with tables of its estimates.

        Returns
        -------
        str
            The text that printing the fit shows.
        """
        return self.summarise().text(self.problems)

    def to_frame(self) -> "pd.DataFrame":
        """The estimates in the summary's tables as a data frame, with a line for each.

        Returns
        -------
        pandas.DataFrame
            `parameter` and `lag` say which table an estimate is from, and `row` and `column` give
            its place there. Then come `estimate`, its standard error `se`, and `p_value`; the last
            two are NaN where the summary shows none. `at_boundary` is True for an estimate that is
            held at a limit, such as zero.
        """
        import pandas as pd

        def lines(block: Block) -> "pd.DataFrame":
            numbers = {"estimate": block.values, "se": block.errors, "p_value": block.p_values}
            return pd.DataFrame(
                {
                    "parameter": block.name,
                    "lag": block.lag,
                    "row": np.repeat(block.rows, len(block.columns)),
                    "column": np.tile(block.columns, len(block.rows)),
                    **{name: np.nan if v is None else v.ravel() for name, v in numbers.items()},
                    "at_boundary": block.at_boundary.ravel(),
                }
            ).astype({"lag": "Int64"})

        return pd.concat(map(lines, self.summarise().blocks), ignore_index=True)
