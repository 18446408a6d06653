"""Run the examples of a page or a docstring, and compare what they print with what is shown."""

import contextlib
import doctest
import io
import math
import re
import shlex
from pathlib import Path

from matinar.cli.main import main

# Other processors round differently, which can move a simulated figure a little.
TOLERANCE = 0.03
NUMBER = re.compile(r"-?\d+(?:\.(\d*))?")


def words(text):
    ungrouped = re.sub(r"(?<![\d,.-])\d{1,3}(,\d{3})+(?![\d,])", _without_commas, text)
    return re.findall(r"\.\.\.|[\[\](),%]|[^\s\[\](),%]+", ungrouped.replace("−", "-"))


def _without_commas(number):
    return number[0].replace(",", "")


def same_word(shown, printed):
    if not ((number := NUMBER.fullmatch(shown)) and NUMBER.fullmatch(printed)):
        return shown == printed
    last_digit = 10.0 ** -len(number[1]) if number[1] else 0
    return math.isclose(float(shown), float(printed), rel_tol=TOLERANCE, abs_tol=1.01 * last_digit)


def matches(shown, printed):
    """Whether `shown` is `printed`, however it is wrapped, with `...` for anything left out."""
    printed = words(printed)
    reached = {0}
    for word in words(shown):
        if word == "..." and reached:
            reached = set(range(min(reached), len(printed) + 1))
        else:
            reached = {k + 1 for k in reached if k < len(printed) and same_word(word, printed[k])}
    return len(printed) in reached


class Checker(doctest.OutputChecker):
    def check_output(self, want, got, optionflags):
        return matches(want, got)


def run_session(text, names):
    """Lines that start with >>>. Returns their number."""
    session = doctest.DocTestParser().get_doctest(text, names, "the example", None, 0)
    report = io.StringIO()
    result = doctest.DocTestRunner(Checker()).run(session, out=report.write, clear_globs=False)
    names.update(session.globs)
    assert not result.failed, report.getvalue()
    return result.attempted


def run_command(line):
    """The exit status and all that a terminal would show; None for a program that is not run."""
    program, *arguments = shlex.split(line, comments=True) or [""]
    if program in ("cat", "head"):
        lines = Path(arguments[-1]).read_text(encoding="utf-8").splitlines()
        return 0, "\n".join(lines[: int(arguments[1])] if program == "head" else lines)
    if program != "matinar":
        return None
    screen = io.StringIO()
    with contextlib.redirect_stdout(screen), contextlib.redirect_stderr(screen):
        return main(arguments), screen.getvalue()


def run_terminal(text):
    """Lines that start with $, each followed by its output."""
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text.replace("\\\n", ""), re.MULTILINE)
    ran = [(line, shown, result) for line, shown in steps if (result := run_command(line))]
    for line, shown, (status, printed) in ran:
        assert matches(shown, printed), f"$ {line}\n{printed}"
        assert bool(status) == ("error:" in shown), f"$ {line}\nended with {status}"
    return len(ran)


def run_script(text):
    ran = [
        result for line in text.replace("\\\n", "").splitlines() if (result := run_command(line))
    ]
    for status, printed in ran:
        assert status == 0, printed
    return len(ran)


def run_page(text):
    """Run a page's blocks in order, in the current folder. Returns how many examples ran."""
    names, ran = {}, 0
    blocks = re.findall(r"(<!-- Not run.*?-->\n)?^```(\S*)\n(.*?)^```", text, re.DOTALL | re.M)
    for left_out, language, code in blocks:
        if left_out:
            continue
        if language == "python":
            exec(code, names)
            ran += 1
        elif language == "pycon":
            ran += run_session(code, names)
        elif language == "console":
            ran += run_terminal(code)
        elif language == "sh":
            ran += run_script(code)
    return ran
