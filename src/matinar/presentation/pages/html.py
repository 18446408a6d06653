"""Self-contained pages, built from sections of paragraphs, tables and pictures."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from matinar.presentation.tables import TextTable


class Picture(NamedTuple):
    source: str
    caption: str


class Notice(NamedTuple):
    text: str


class Listing(NamedTuple):
    """A text or several paragraphs under each name. `badges` are warnings beside some names."""

    entries: Mapping[str, str | list[str]]
    badges: Mapping[str, str] = {}


class Folded(NamedTuple):
    summary: str
    items: "Sequence[Item]"


class Download(NamedTuple):
    text: str
    file_name: str
    csv: str


class Picker(NamedTuple):
    """A chart and a table of whichever series the reader picks; `templates/picker.js` reads it."""

    data: dict[str, Any]


Item = str | TextTable | Picture | Notice | Listing | Folded | Download | Picker


def render_page(title: str, lead: str, sections: Mapping[str, Sequence[Item]]) -> str:
    """All text is escaped. The page loads nothing, and runs only a picker's script."""
    has_picker = any(isinstance(item, Picker) for items in sections.values() for item in items)
    script = _environment().get_template("picker.js").render() if has_picker else ""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = _environment().get_template("page.html")
    return page.render(title=title, lead=lead, sections=sections, script=script, digest=digest)


def render_fragment(items: Sequence[Item]) -> str:
    return _environment().get_template("fragment.html").render(items=items)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("matinar.presentation.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda item: type(item).__name__
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
