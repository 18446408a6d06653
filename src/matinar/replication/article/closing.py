"""What `make paper` ends with: the answer of the run that has just ended, and where to read on."""

import json
import re
import textwrap
from pathlib import Path

import yaml

from matinar.replication.destination import SOURCE_RECORDS, data_wildcards, destination


def closing(project: Path) -> str:
    config = yaml.safe_load((project / "config/config.yaml").read_text(encoding="utf-8"))
    folder = destination(config, config).folder
    sources = {
        kind: json.loads((project / folder / "build/nsw" / name).read_text(encoding="utf-8"))
        for kind, name in SOURCE_RECORDS.items()
    }
    place = data_wildcards(config, sources, folder)
    results, suffix = project / place["root"] / folder / "results", place["data"]
    summary = (results / f"replication{suffix}.md").read_text(encoding="utf-8")
    opening = re.sub(r"(?m)\\|\*\*|^[#>] ", "", summary.partition("\n## ")[0])
    title, *paragraphs = (textwrap.fill(text, 100) for text in opening.split("\n\n"))
    if not suffix:  # Otherwise the caution about the stand-in comes first.
        paragraphs.insert(0, title)
    article = (
        f"Read the full article in {results / f'article{suffix}.pdf'}, or in a browser from "
        f"{results / f'report{suffix}.html'}"
    )
    return "\n\n".join(["", *paragraphs, article])


if __name__ == "__main__":
    print(closing(Path()))
