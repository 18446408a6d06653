"""One table of text, rendered as Markdown or booktabs LaTeX. Pages render it from a template."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a line break these two would be read as its options.
    "[": "{[}",
    "*": "{*}",
    "−": "$-$",
    "–": "--",
    "±": r"$\pm$",
    "×": r"$\times$",
    "λ": r"$\lambda$",
    "Λ": r"$\Lambda$",
    "⊗": r"$\otimes$",
    "\n": " ",
}


class Flagged(str):
    """A table cell that is drawn to the reader's attention."""


class Formula(str):
    """Text that has its own spelling in LaTeX. Every other string is escaped."""

    latex: str

    def __new__(cls, text: str, latex: str) -> Self:
        formula = super().__new__(cls, text)
        formula.latex = f"${latex}$"
        return formula


@dataclass(frozen=True)
class TextTable:
    """The first `labels` columns align left. `groups` are headings over runs of columns."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    notes: Sequence[str] = ()
    groups: Sequence[tuple[str, int]] = ()

    def markdown(self) -> str:
        over = [text for name, span in self.groups for text in (name, *[""] * (span - 1))]
        over = over or [""] * len(self.header)
        header = [f"{a}: {b}" if a else b for a, b in zip(over, self.header, strict=True)]
        rule = "|" + "|".join(":--" if k < self.labels else "--:" for k in range(len(header))) + "|"
        lines = ["| " + " | ".join(map(markdown_text, row)) + " |" for row in (header, *self.rows)]
        parts = [f"**{markdown_text(self.title)}**", "\n".join([lines[0], rule, *lines[1:]])]
        return "\n\n".join([*parts, *map(markdown_text, self.notes)]) + "\n"

    def latex(self) -> str:
        """A float that needs the packages booktabs and graphicx; a wide one is scaled to fit."""
        number = "".join(re.findall(r"^Table (\d+)\. ", self.title))  # LaTeX prints it itself.
        alignment = ("l" * self.labels).ljust(len(self.header), "r")
        head, first, rules = [], 1, ""
        for name, span in self.groups:
            head.append(rf"\multicolumn{{{span}}}{{c}}{{{latex_text(name)}}}")
            rules += rf"\cmidrule(lr){{{first}-{first + span - 1}}}" if name else ""
            first += span
        lines = [" & ".join(map(latex_text, row)) + r" \\" for row in (self.header, *self.rows)]
        return "\n".join(
            [
                r"\begin{table}[htbp]",
                r"\centering",
                *([rf"\renewcommand{{\thetable}}{{{number}}}"] if number else []),
                rf"\caption{{{latex_text(self.title.removeprefix(f'Table {number}. '))}}}",
                r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
                rf"\begin{{tabular}}{{{alignment}}}",
                r"\toprule",
                *([" & ".join(head) + r" \\ " + rules] if head else []),
                lines[0],
                r"\midrule",
                *lines[1:],
                r"\bottomrule",
                r"\end{tabular}}",
                *(
                    rf"\par\smallskip{{\footnotesize\raggedright {latex_text(n)}\par}}"
                    for n in self.notes
                ),
                r"\end{table}",
                "",
            ]
        )


def latex_text(text: str) -> str:
    return text.latex if isinstance(text, Formula) else "".join(_LATEX.get(c, c) for c in text)


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", " ".join(text.split()))
