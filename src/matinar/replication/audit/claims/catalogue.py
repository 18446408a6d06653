"""Put each claim of catalogue.yaml to the test of the same name."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from matinar.replication.audit.claims import application, simulations, theory
from matinar.replication.audit.claims.finding import Facts, Finding
from matinar.replication.audit.run import Run, UntestedError
from matinar.replication.templating import sentence, wording_beside
from matinar.replication.verdicts import FAILS, NOT_REPRODUCED, NOT_TESTABLE, NOT_TESTED

_TESTS = {"theory": theory, "simulations": simulations, "application": application}


class Claim(NamedTuple):
    claim: str
    verdict: str
    evidence: str
    section: str  # Of the paper.
    basis: str  # What the verdict rests on.
    part: str
    facts: Facts


def judge_claims(run: Run, parts: tuple[str, ...] = tuple(_TESTS)) -> dict[str, Claim]:
    catalogue = wording_beside(__file__)
    return {
        name: _judged(run, part, name, entry)
        for part in parts
        for name, entry in catalogue[part].items()
    }


def claims_frame(claims: dict[str, Claim]) -> pd.DataFrame:
    return pd.DataFrame(claims.values()).drop(columns="facts")


def _judged(run: Run, part: str, name: str, entry: dict[str, str]) -> Claim:
    catalogue = wording_beside(__file__)
    evidence, result = entry["evidence"], Finding(NOT_TESTABLE, {})
    if entry["basis"] != "supplement":
        test: Callable[[Run], Finding] = getattr(_TESTS[part], name)
        try:
            _require_basis(run, entry["basis"])
            result = test(run)
        except UntestedError as reason:
            evidence, result = catalogue["untested"][str(reason)], Finding(NOT_TESTED, {})
    # What the paper says of its own series is not refuted by the published ones, if they differ.
    is_about_its_series = entry["basis"] == "counts" and result.verdict == FAILS
    if is_about_its_series and not run["experiment_means"].matches.all():
        result = result._replace(verdict=NOT_REPRODUCED)
    text, basis = sentence(evidence, **result.facts), catalogue["bases"][entry["basis"]]
    return Claim(entry["claim"], result.verdict, text, entry["section"], basis, part, result.facts)


def _require_basis(run: Run, basis: str) -> None:
    if basis in ("simulation", "scenario_d") and run.is_reduced:
        raise UntestedError("reduced")
    if basis in ("counts", "file") and not run.has_counts:
        raise UntestedError("no_counts")
    if basis in ("counts", "file", "map") and not run.has_papers_application:
        raise UntestedError("other_panel")
