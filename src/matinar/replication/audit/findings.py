"""The findings in words, for the page and for Markdown alike. Every number is computed."""

from collections.abc import Mapping

import pandas as pd

from matinar.replication.audit import claims, numbers
from matinar.replication.audit.experiment_tables import TABLES, means_finding
from matinar.replication.layout import CREDIT, plain_table
from matinar.replication.settings import PAPER_REPLICATIONS, STAND_IN, Settings
from matinar.replication.verdicts import AGREES, DIFFERS, NOT_COMPARABLE, records
from matinar.reporting.tables import TextTable, markdown_text

Frames = Mapping[str, pd.DataFrame]

TITLE = "Does the MAT-INAR paper replicate?"
LEAD = (
    "An independent replication of Xu, Yang and Zhu, “Matrix-variate integer-valued autoregressive "
    "processes” (arXiv:2509.07347), from its main text alone."
)


def cautions(config: Settings, source: Settings) -> list[str]:
    found = []
    if config["replications"] < PAPER_REPLICATIONS:
        found.append(
            f"This is a reduced run of {config['replications']} replications, where the paper has "
            f"{PAPER_REPLICATIONS}. The tolerances are wider, so agreement shows less."
        )
    if source["path"] is None:
        found.append(
            f"The application ran on a {STAND_IN}, which says nothing about the paper: "
            f"{source['reason']}."
        )
    return found


def headlines(frames: Frames, real_data: bool) -> dict[str, str]:
    checked = frames["replication"]

    def agreement(table: int) -> str:
        own = checked[checked.table == table]
        compared = own[own.verdict != NOT_COMPARABLE]
        rest = f"; {len(own) - len(compared)} are not comparable" * (len(compared) < len(own))
        return f"{(own.verdict == AGREES).sum()} of {len(compared)} numbers agree{rest}."

    differing = checked[(checked.table == 1) & (checked.verdict == DIFFERS)]
    explained = differing.reason.str.startswith(numbers.UNNORMALISED).sum()
    guess = (
        f" Of the {len(differing)} that differ, {explained} agree if ICLS leaves A unnormalised."
        * bool(explained)
    )
    rates = checked[checked.cell.str.endswith(" correct")].dropna(subset="ours")
    verdicts = frames["claims"].verdict
    tally = ", ".join(
        f"“{verdict}” for {count}" for verdict, count in verdicts.value_counts(sort=False).items()
    )
    return {
        "Table 1": agreement(1) + guess,
        "Table 2": (
            f"{agreement(2)} The paper's coefficients are unknown, so this is a weak test; our "
            f"rate of correct choices is the higher in {(rates.ours > rates.paper).sum()} of its "
            f"{len(rates)} settings."
        ),
        "Tables 3–6": means_finding(frames["means"])
        if real_data
        else "Not comparable: the data were unavailable.",
        "Claims": f"Of the {len(verdicts)} made in words, the verdict is {tally}.",
        "Forecasts": (
            "On the published counts, the claim that MAT-INAR forecasts best "
            f"{_as_predicate(verdicts.iloc[-1])}. Over rolling origins the other models' errors "
            f"lie within {claims.largest_gap(frames['rolling']):.1%} of its own."
            if real_data
            else "Not tested: the data were unavailable."
        ),
    }


def _as_predicate(verdict: str) -> str:
    return f"is {verdict}" if verdict in (claims.NOT_SHOWN, claims.NOT_TESTED) else verdict


def verdict_table(checked: pd.DataFrame) -> TextTable:
    verdicts = AGREES, DIFFERS, NOT_COMPARABLE
    rows = [
        [
            f"Table {table}",
            str(len(own)),
            *(str((own.verdict == v).sum()) for v in verdicts),
            f"{own.false_alarm_rate.sum():.1f}",
        ]
        for table, own in checked.groupby("table")
    ]
    header = ["Paper", "Numbers", "Agree", "Differ", "Not comparable", "Differ by chance, at most"]
    return TextTable("Number by number", header, rows, 1, numbers.RULES)


def differences_table(checked: pd.DataFrame) -> TextTable | str:
    differing = checked[checked.verdict == DIFFERS]
    if differing.empty:
        return "No comparable number differs."
    shown = differing.assign(paper=differing.paper_normalised.fillna(differing.paper))
    headings = {
        "table": "Table",
        "cell": "Cell",
        "reason": "Reason",
        "paper": "Printed",
        "ours": "Ours",
        "tolerance": "Tolerance",
    }
    return plain_table(shown, "The numbers that differ", [], headings, 3, 4)


def experiment_tables(frames: Frames) -> list[TextTable]:
    return [table(frames[name]) for name, table in TABLES.items()]


def data_line(source: Settings) -> str:
    if source["path"] is None:
        return f"A {STAND_IN}, drawn from the paper's Tables 4–6."
    return f"{source['name']}, SHA-256 {source['sha256']}. {CREDIT}"


def markdown(frames: Frames, config: Settings, source: Settings) -> str:
    def bullets(entries: Mapping[str, str]) -> str:
        return "\n".join(
            f"- **{markdown_text(name)}:** {markdown_text(text)}" for name, text in entries.items()
        )

    differences = differences_table(frames["replication"])
    parts = [
        f"# {TITLE}",
        markdown_text(LEAD)
        + " This page is generated; [replication.csv](tables/replication.csv) has every number.",
        *(f"> {markdown_text(text)}" for text in cautions(config, source)),
        bullets(headlines(frames, source["path"] is not None)),
        "## The claims in words",
        bullets({f"{r.claim} — {r.verdict}": r.evidence for r in records(frames["claims"])}),
        "## The numbers",
        verdict_table(frames["replication"]).markdown().strip(),
        "![Ours against printed](../figures/agreement.png)",
        differences if isinstance(differences, str) else differences.markdown().strip(),
        "![Selection rates](../figures/selection.png)",
        "## Experiments behind the explanations",
        bullets({table.title: table.notes[0] for table in experiment_tables(frames)}),
        "Their tables are the files `experiment_*` in [tables](tables).",
        "## Provenance",
        bullets(
            {
                "Seed": str(config["seed"]),
                "Replications": str(config["replications"]),
                "Counts": data_line(source),
            }
        ),
    ]
    return "\n\n".join(parts) + "\n"
