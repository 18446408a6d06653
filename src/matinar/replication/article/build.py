"""Fill the templates with a run's results, and typeset them: one source, as a PDF and as a page."""

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import typst

from matinar.presentation.tables import Flagged, TextTable, markdown_text
from matinar.replication.audit.claims.finding import Facts
from matinar.replication.templating import environment

_TEMPLATES = Path(__file__).parent / "templates"
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


class Code(str):
    """Typst code, which is not escaped."""


class Article:
    """`figures` holds each figure's files by its name, and `suffix` ends a stand-in's names."""

    def __init__(self, facts: Facts, figures: Mapping[str, Sequence[str]], suffix: str) -> None:
        self._files = {
            f"{name}{Path(path).suffix}": path for name, paths in figures.items() for path in paths
        }
        self._facts = facts | {"files": list(self._files), "suffix": suffix}
        # These are plain text, since the summary and the README repeat them.
        for name in ("cautions", "answer", "parts"):
            text = environment(_TEMPLATES).get_template(f"{name}.txt").render(self._facts)
            paragraphs = (" ".join(part.split()) for part in text.split("\n\n"))
            self._facts[name] = [paragraph for paragraph in paragraphs if paragraph]

    @cached_property
    def source(self) -> str:
        templates = environment(_TEMPLATES, _as_markup)
        templates.filters.update(code=as_code, verbatim=Code)
        return templates.get_template("article.typ").render(self._facts)

    def pdf(self) -> bytes:
        return self._typeset("pdf")

    def page(self) -> str:
        style = (_TEMPLATES / "page.css").read_text(encoding="utf-8")
        policy = f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        head = f"{policy}<style>{style}</style></head>"
        return self._typeset("html").decode().replace("</head>", head, 1)

    def summary(self) -> str:
        templates = environment(_TEMPLATES, lambda value: markdown_text(str(value)))
        return templates.get_template("summary.md").render(self._facts)

    def _typeset(self, form: Literal["pdf", "html"]) -> bytes:
        """With Typst's own fonts and no date, so that a rerun gives the same bytes."""
        with tempfile.TemporaryDirectory() as folder:
            for name, path in self._files.items():
                shutil.copyfile(path, Path(folder, name))
            shutil.copyfile(_TEMPLATES / "layout.typ", Path(folder, "layout.typ"))
            (main := Path(folder, "article.typ")).write_text(self.source, encoding="utf-8")
            try:
                document = typst.compile(main, format=form, ignore_system_fonts=True)
            except typst.TypstError as error:
                raise ValueError(f"The article cannot be typeset.\n{error.diagnostic}") from None
        assert isinstance(document, bytes)
        return document


def as_code(value: Any) -> Code:
    """A Python value as a Typst one. Text stays text, whatever it holds."""
    if isinstance(value, TextTable):
        fields = ("header", "rows", "labels", "notes", "groups")
        return as_code({name: getattr(value, name) for name in fields})
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ")
        return Code(f'strong("{escaped}")' if isinstance(value, Flagged) else f'"{escaped}"')
    if isinstance(value, dict):
        return Code(f"({', '.join(f'{key}: {as_code(item)}' for key, item in value.items())})")
    if isinstance(value, list | tuple):
        return Code(f"({''.join(f'{as_code(item)}, ' for item in value)})")
    return Code(f"{value:g}")


def _as_markup(value: Any) -> str:
    return value if isinstance(value, Code) else f"#{as_code(str(value))};"
