"""The examples in the docs print what the docs show, and the docs name all that is public."""

import re
import shutil
from pathlib import Path

import pytest
import transcripts
from helpers import ROOT, made_up_workbook

import matinar

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
}
WITH_EXAMPLES = [
    name
    for name, text in PAGES.items()
    if re.search(r"^(\$ )?matinar [a-z]+ -?\S+\.|^>>>", text, re.M)
]


@pytest.mark.slow
@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_examples_print_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs/examples", tmp_path / "examples"))
    made_up_workbook(Path("RCI_offencebymonth.xlsm"))
    assert transcripts.run_page(PAGES[page])


@pytest.mark.parametrize(
    ("shown", "agrees"),
    [
        ("Total:\n1,200 in 2020-03, mean 0.25", True),
        ("Total: ... mean 0.26", True),
        ("Total: 1,210 ...", True),
        ("Total: 1,300 ...", False),
        ("Total: 1,200 in 2020-04, mean 0.25", False),
        ("Total: 1,200", False),
        ("Sum: ...", False),
        ("", False),
    ],
)
def test_shown_output_is_really_compared(shown, agrees):
    assert transcripts.matches(shown, "Total: 1,200 in 2020-03, mean 0.25") == agrees


def test_the_reference_has_every_public_name():
    named = re.findall(r"\.\. auto\w+:: matinar\.(\w+)", "\n".join(PAGES.values()), re.MULTILINE)
    assert sorted(named) == matinar.__all__


def test_the_readmes_answer_is_the_generated_one():
    answer = (ROOT / "results/replication.md").read_text(encoding="utf-8").split("\n\n")[1]
    assert len(answer) > 300 and answer in " ".join(PAGES["README.md"].split())
