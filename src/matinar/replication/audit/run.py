"""A finished run as the verdicts and the article see it: its settings and its tidy tables."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from matinar.replication.files import load_frame
from matinar.replication.settings import PAPER_APPLICATION, PAPER_SCENARIO, Settings, scenario
from matinar.replication.verdicts import FEWEST_REPLICATIONS


class UntestedError(Exception):
    """A run lacks what a test needs. The argument is a key of the catalogue's `untested`."""


@dataclass(frozen=True)
class Run:
    """`frames` are named as their files are. Without counts, those of the data hold a stand-in."""

    config: Settings
    frames: Mapping[str, pd.DataFrame]
    has_counts: bool

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.frames[name]

    @property
    def scenario(self) -> Settings:
        return scenario(self.config, PAPER_SCENARIO)

    @property
    def is_reduced(self) -> bool:
        return bool(self.config["replications"] < FEWEST_REPLICATIONS)

    @property
    def has_papers_application(self) -> bool:
        chosen = self.config["application"]
        return all(chosen[key] == value for key, value in PAPER_APPLICATION.items())


def load_run(config: Settings, files: Mapping[str, str], has_counts: bool) -> Run:
    """`files` holds a rule's inputs by name. Those that are one CSV file are read."""
    tables = {name: str(path) for name, path in files.items() if str(path).endswith(".csv")}
    frames = {name: load_frame(path) for name, path in tables.items()}
    # Without the boundaries, or the table made from them, no distance is known.
    return Run(config, {"nsw_distances": pd.DataFrame(), **frames}, has_counts)
