"""What `make paper` ends with: the findings of the last run, and where to read on."""

import json
import re
import textwrap
from pathlib import Path


def closing(output: Path) -> str:
    source = json.loads((output / "build/nsw/source.json").read_text(encoding="utf-8"))
    suffix = "" if source["path"] else "_standin"
    findings = (output / f"results/replication{suffix}.md").read_text(encoding="utf-8")
    opening = re.findall(r"^(?:# |[>-] ).*", findings.partition("\n## ")[0], re.MULTILINE)
    lines = (re.sub(r"\\|\*\*|^[#>] ", "", line) for line in opening)
    filled = (textwrap.fill(line, 100, subsequent_indent="  ") for line in lines)
    return "\n".join(["", *filled, "", f"The report: {output / f'results/report{suffix}.html'}"])


if __name__ == "__main__":
    print(closing(Path()))
