"""The examples in the docs run, and the docs name all that is public."""

import re
import shlex
from pathlib import Path

import pytest
from helpers import ROOT, made_up_workbook

import matinar
from matinar.cli.parser import build_parser

PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))
}


@pytest.mark.parametrize(
    "page", ["README.md", "tutorial.md", "commands.md", "input.md", "python.md"]
)
def test_examples_run(page, run):
    made_up_workbook(Path("RCI_offencebymonth.xlsm"))
    names, ran = {}, 0
    for language, code in re.findall(r"```(sh|python)\n(.*?)```", PAGES[page], re.DOTALL):
        if language == "python":
            exec(code, names)
            ran += 1
        for line in code.replace("\\\n", "").splitlines():
            if line.startswith("matinar ") and language == "sh":
                status, _, messages = run(*shlex.split(line, comments=True)[1:])
                assert status == 0, messages
                ran += 1
    assert ran


def test_every_option_and_public_name_is_documented(run):
    helps = [
        run(command, "--help")[1]
        for command in ("read", "fit", "forecast", "backtest", "report", "simulate")
    ]
    flags = set(re.findall(r"--[a-z-]+", build_parser().format_help() + "".join(helps))) - {
        "--help"
    }
    assert flags <= set(re.findall(r"--[a-z-]+", PAGES["commands.md"] + PAGES["input.md"]))
    assert set(matinar.__all__) <= set(re.findall(r"\w+", PAGES["python.md"]))


def test_the_readmes_answer_is_the_generated_one():
    answer = (ROOT / "results/replication.md").read_text(encoding="utf-8").split("\n\n")[1]
    assert len(answer) > 300 and answer in " ".join(PAGES["README.md"].split())
