"""The reviewer's page: findings, then the paper's tables and figures in order, then provenance."""

import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import yaml

from matinar.replication.application import tables as application_tables
from matinar.replication.audit import claims, findings
from matinar.replication.audit.findings import Frames
from matinar.replication.captions import CAPTIONS
from matinar.replication.layout import Printed
from matinar.replication.settings import PAPER_SCENARIO, Settings
from matinar.replication.simulation import tables as simulation_tables
from matinar.replication.verdicts import records
from matinar.reporting.html import (
    Code,
    Folded,
    Item,
    Listing,
    Notice,
    Picture,
    Section,
    render_page,
)
from matinar.reporting.style import data_uri

_TONES = {claims.HOLDS: "good", claims.FAILS: "bad"}
_PACKAGES = (
    "matinar",
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "joblib",
    "matplotlib",
    "snakemake",
)


def page(frames: Frames, figures: Mapping[str, str], config: Settings, source: Settings) -> str:
    """`figures` maps each caption's key to a PNG file."""
    pictures = {
        name: Picture(data_uri(Path(path).read_bytes(), "image/png"), CAPTIONS[name])
        for name, path in figures.items()
    }
    checked = frames["replication"]
    printed = Printed(checked)
    headlines = findings.headlines(frames, source["path"] is not None)
    judged = [
        Listing.Entry(r.claim, r.evidence, r.verdict, _TONES.get(r.verdict, "neutral"))
        for r in records(frames["claims"])
    ]
    experiments = findings.experiment_tables(frames)
    sections = [
        Section(
            "Findings",
            [
                *map(Notice, findings.cautions(config, source)),
                Listing([Listing.Entry(*line) for line in headlines.items()]),
            ],
        ),
        Section("Claims", [Listing(judged)]),
        Section(
            "Numbers",
            [
                findings.verdict_table(checked),
                pictures["agreement"],
                findings.differences_table(checked),
            ],
        ),
        Section(
            "Experiments",
            [
                Listing([Listing.Entry(table.title, table.notes[0]) for table in experiments]),
                pictures["panels"],
                Folded("The experiments' tables", experiments),
            ],
        ),
        Section("Simulations", _simulations(frames, pictures, printed)),
        Section("Application", _application(frames, pictures, printed)),
        Section("Provenance", _provenance(config, source)),
    ]
    return render_page(findings.TITLE, findings.LEAD, sections)


def _simulations(frames: Frames, pictures: Mapping[str, Picture], printed: Printed) -> list[Item]:
    estimation = {
        name: simulation_tables.estimation_table(own, printed)
        for name, own in frames["estimation"].groupby("scenario")
    }
    main = [estimation.pop(PAPER_SCENARIO)] if PAPER_SCENARIO in estimation else []
    ic1, *others = (
        simulation_tables.order_table(frames["order_selection"], c, printed)
        for c in ("ic1", "e1", "ic1_common")
    )
    return [
        "Below each of our lines is the printed one. A highlighted number differs from ours.",
        pictures["figure1"],
        pictures["figure2"],
        *main,
        Folded("The other scenarios", list(estimation.values())),
        ic1,
        pictures["selection"],
        simulation_tables.criteria_table(frames["order_selection"]),
        Folded("The other criteria", others),
    ]


def _application(frames: Frames, pictures: Mapping[str, Picture], printed: Printed) -> list[Item]:
    return [
        *(pictures[f"figure{number}"] for number in (3, 4, 5)),
        application_tables.orders_table(frames["orders"]),
        application_tables.comparison_table(frames["comparison"], printed),
        pictures["figure6"],
        *(
            application_tables.coefficient_table(frames["coefficients"], m, printed)
            for m in ("A", "B", "Lambda")
        ),
        pictures["figure7"],
        "Figure G1, a map of the two areas, is left out.",
        pictures["figureG2"],
        application_tables.rolling_table(frames["rolling"]),
    ]


def _provenance(config: Settings, source: Settings) -> list[Item]:
    packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
    facts = {
        "Seed": str(config["seed"]),
        "Replications": str(config["replications"]),
        "Counts": findings.data_line(source),
        "Software": f"Python {platform.python_version()}, {packages}",
    }
    text = yaml.safe_dump(
        dict(config), sort_keys=False, default_flow_style=None, allow_unicode=True
    )
    return [
        Listing([Listing.Entry(*fact) for fact in facts.items()]),
        Folded("The config", [Code(text)]),
    ]
