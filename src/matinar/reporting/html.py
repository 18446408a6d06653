"""Self-contained pages, built from sections of paragraphs, tables and pictures."""

from collections.abc import Sequence
from dataclasses import dataclass

from jinja2 import Environment, PackageLoader, StrictUndefined

from matinar.reporting.tables import TextTable


@dataclass(frozen=True)
class Picture:
    source: str
    caption: str


@dataclass(frozen=True)
class Notice:
    text: str


@dataclass(frozen=True)
class Listing:
    """Named entries; a `tone` of good, bad or neutral adds a badge that reads `status`."""

    @dataclass(frozen=True)
    class Entry:
        name: str
        text: str
        status: str = ""
        tone: str = "neutral"

    entries: Sequence[Entry]


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Folded:
    summary: str
    items: "Sequence[Item]"


Item = str | TextTable | Picture | Notice | Listing | Code | Folded


@dataclass(frozen=True)
class Section:
    title: str
    items: Sequence[Item]


def render_page(title: str, lead: str, sections: Sequence[Section]) -> str:
    """All text is escaped. The page loads nothing and runs nothing."""
    environment = Environment(
        loader=PackageLoader("matinar.reporting"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda item: type(item).__name__
    return environment.get_template("page.html").render(title=title, lead=lead, sections=sections)
