import shutil
import subprocess

import pytest
from helpers import ROOT

from matinar.reporting.tables import TextTable

AWKWARD = TextTable(
    "50% & up", ["<b>", "$x$"], [["[1] a|b", r"\input{x}"], ["*Zürich_", "=1+1 ~^#"]]
)


def test_labels_stay_text_in_markdown_and_latex():
    assert r"| \[1\] a\|b | \\input{x} |" in AWKWARD.markdown() and r"\<b\>" in AWKWARD.markdown()
    for escaped in (
        r"50\% \& up",
        r"\$x\$",
        r"\textless{}b\textgreater{}",
        r"\textbackslash{}input\{x\}",
    ):
        assert escaped in AWKWARD.latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_tables_compile(tmp_path):
    tables = [
        path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("results/tables/*.tex"))
    ]
    body = "\\clearpage\n".join([AWKWARD.latex(), *tables])
    preamble = (
        r"\documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{booktabs,graphicx}"
    )
    (tmp_path / "all.tex").write_text(
        rf"{preamble}\begin{{document}}{body}\end{{document}}", encoding="utf-8"
    )
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "all.tex"],
        cwd=tmp_path,
        capture_output=True,
        errors="replace",
    )
    assert len(tables) > 15 and done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout and "too large" not in done.stdout
