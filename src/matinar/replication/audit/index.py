"""The index of `results/tables/`."""

from typing import NamedTuple

from matinar.replication.settings import PAPER_SCENARIO, Settings

_ALL, _LAID_OUT, _TIDY = ("md", "tex", "csv"), ("md", "tex"), ("csv",)


class Entry(NamedTuple):
    stem: str
    content: str
    endings: tuple[str, ...] = _ALL
    on_data: bool = False


def entries(config: Settings) -> dict[str, list[Entry]]:
    scenarios = [
        Entry(
            "table1" if name == PAPER_SCENARIO else f"estimation_{name}",
            "Table 1: " * (name == PAPER_SCENARIO)
            + f"bias, SD, SE and coverage in Scenario {name}",
            _LAID_OUT,
        )
        for name in config["estimation"]["scenarios"]
    ]
    return {
        "Verdicts": [
            Entry("replication", "Every printed number, with its verdict", _ALL, True),
            Entry("claims", "The claims in words, with their evidence", _TIDY, True),
        ],
        "Simulations": [
            *scenarios,
            Entry("estimation", "The same for all scenarios", _TIDY),
            Entry("table2", "Table 2: how often IC1 picks the true order", _LAID_OUT),
            Entry("order_selection_criteria", "IC1 beside AIC, BIC and Hannan-Quinn", _LAID_OUT),
            Entry("order_selection_common", "IC1 on a common sample", _LAID_OUT),
            Entry("order_selection_e1", "Our reconstruction of criterion (E1)", _LAID_OUT),
            Entry("order_selection", "All criteria, with their ranges over draws", _TIDY),
            Entry("qmle", "QMLE beside ICLS, which only `snakemake qmle` computes"),
        ],
        "Application": [
            Entry("table3", "Table 3: the models' errors", _LAID_OUT, True),
            *(
                Entry(f"table{number}", f"Table {number}: the estimates of {name}", _LAID_OUT, True)
                for number, name in ((4, "A"), (5, "B"), (6, "Λ"))
            ),
            Entry("nsw_orders", "The orders fitted, and those that the criteria pick", _ALL, True),
            Entry("nsw_rolling", "Forecasts from rolling origins", _ALL, True),
            Entry("nsw_comparison", "The numbers of Table 3", _TIDY, True),
            Entry("nsw_coefficients", "The numbers of Tables 4 to 6", _TIDY, True),
            Entry("nsw_criterion", "The numbers of Figure 5", _TIDY, True),
            Entry("nsw_portmanteau", "The numbers of Figure 6", _TIDY, True),
            Entry("nsw_cmpe", "The numbers of Figure 7", _TIDY, True),
        ],
        "Experiments": [
            Entry("experiment_thinning", "The two forms of thinning"),
            Entry("experiment_start", "A zero against a stationary start"),
            Entry("experiment_standard_errors", "The theorems' against sandwich standard errors"),
            Entry("experiment_normalisation", "ICLS without normalisation"),
            Entry("experiment_stationarity", "How many U(0,1) draws are stationary"),
            Entry("experiment_common_sample", "IC1 as printed against a common sample"),
            Entry("experiment_guesses", "The order study under other guesses"),
            Entry("experiment_printed_model", "The printed errors against the printed model"),
            Entry("experiment_means", "The printed model's means against the data", _ALL, True),
            Entry("experiment_candidate", "The application with a guessed series", _ALL, True),
            Entry("experiment_panels", "The comparison on random NSW panels", _ALL, True),
        ],
    }


def needing_data(config: Settings) -> list[str]:
    return [entry.stem for own in entries(config).values() for entry in own if entry.on_data]


def index(config: Settings, suffix: str) -> str:
    """`suffix` ends the names of the tables that depend on the NSW counts."""
    parts = [
        "# Tables",
        f"This page is generated. The findings are [here](../replication{suffix}.md).",
    ]
    for title, own in entries(config).items():
        lines = ["| Table | Content | Files |", "|---|---|---|"]
        for entry in own:
            stem = entry.stem + suffix * entry.on_data
            links = ", ".join(f"[{ending}]({stem}.{ending})" for ending in entry.endings)
            lines.append(f"| `{stem}` | {entry.content} | {links} |")
        parts += [f"## {title}", "\n".join(lines)]
    return "\n\n".join(parts) + "\n"
