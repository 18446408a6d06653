"""The findings in words, for the page and for Markdown alike. Every number is computed."""

from collections.abc import Mapping

import pandas as pd

from matinar.replication.audit import claims, index, numbers, robustness_tables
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
            f"{source['reason']}. These committed tables were not recomputed, nor were Figures 3 "
            f"to 7, G2 and that of the random panels: {', '.join(index.needing_data(config))}."
        )
    return found


def headlines(frames: Frames, real_data: bool) -> dict[str, str]:
    checked = frames["replication"]
    return {
        "Table 1": _table1(checked[checked.table == 1]),
        "Table 2": _table2(checked[checked.table == 2], frames["guesses"]),
        "Tables 3–6": _application(frames, real_data),
        "Claims": _claims(frames["claims"]),
        "Forecasts": _forecasts(frames) if real_data else "Not tested: the data were unavailable.",
    }


def _table1(own: pd.DataFrame) -> str:
    compared, differing = own[own.verdict != NOT_COMPARABLE], own[own.verdict == DIFFERS]
    if compared.empty:
        return "Not compared: this run lacks the paper's Scenario A at any of its lengths."
    rest = f"; {len(own) - len(compared)} were not run" * (len(compared) < len(own))
    text = f"{len(compared) - len(differing)} of {len(compared)} simulated results agree{rest}."
    if explained := differing.reason.str.startswith(numbers.UNNORMALISED).sum():
        text += f" Of the {len(differing)} that differ, {explained} agree"
        text += " if ICLS leaves A unnormalised."
    return text


def _table2(own: pd.DataFrame, guesses: pd.DataFrame) -> str:
    rates = own[own.cell.str.endswith(" correct")].dropna(subset="ours")
    if rates.empty:
        return "Not compared: this run has none of the paper's scenarios at its lengths and orders."
    gap = 100 * (rates.ours - rates.paper)
    text = (
        f"We pick the true order more often than the paper in {(gap > 0).sum()} of {len(rates)} "
        f"settings; the mean difference is {gap.mean():+.0f} points. We had to guess its design"
    )
    if guesses.change.notna().any():
        largest = 100 * guesses.change.abs().max()
        text += f", and other guesses move our rates by up to {largest:.0f} points"
    return f"{text}, so this neither confirms nor refutes it."


def _application(frames: Frames, real_data: bool) -> str:
    ranges = frames["printed_model"]
    outside = ranges[~robustness_tables.possible(ranges)]
    minar = outside.cell.str.startswith("MINAR").sum()
    text = (
        f"Of {len(ranges)} printed errors and standard errors, {len(ranges) - len(outside)} lie in "
        "the range that simulating the printed model gives"
        + f"; {minar} of the other {len(outside)} are errors of its MINAR rivals" * bool(minar)
        + "."
    )
    if not real_data:
        return f"{text} The data were unavailable for a direct comparison."
    return f"{means_finding(frames['means'])} {text}"


def _claims(judged: pd.DataFrame) -> str:
    verdicts = judged.verdict[~judged.claim.str.endswith(claims.OURS)]
    counts = verdicts.value_counts(sort=False).items()
    tally = ", ".join(f"“{verdict}” for {count}" for verdict, count in counts)
    return f"Of the {len(verdicts)} made in words, the verdict is {tally}."


def _forecasts(frames: Frames) -> str:
    verdict = frames["claims"].set_index("claim").verdict[claims.ABOUT_DATA[-1]]
    text = (
        f"On the published counts, the claim that MAT-INAR forecasts best {_as_predicate(verdict)}."
    )
    return (
        text
        if frames["panels"].empty
        else f"{text} {robustness_tables.panels_finding(frames['panels'])}"
    )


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
    suffix = "" if source["path"] else "_standin"
    parts = [
        f"# {TITLE}",
        markdown_text(LEAD)
        + f" This page is generated; [one table](tables/replication{suffix}.csv) has every number.",
        *(f"> {markdown_text(text)}" for text in cautions(config, source)),
        bullets(headlines(frames, source["path"] is not None)),
        "## The claims in words",
        bullets({f"{r.claim} — {r.verdict}": r.evidence for r in records(frames["claims"])}),
        "## The numbers",
        verdict_table(frames["replication"]).markdown().strip(),
        f"![Ours against printed](../figures/agreement{suffix}.png)",
        differences if isinstance(differences, str) else differences.markdown().strip(),
        "![Selection rates](../figures/selection.png)",
        "## Experiments behind the explanations",
        bullets({table.title: table.notes[0] for table in experiment_tables(frames)}),
        f"![Errors on random panels](../figures/panels{suffix}.png)",
        f"The [index](tables/README{suffix}.md) leads to every table.",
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
