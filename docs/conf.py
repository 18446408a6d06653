"""Sphinx's settings. `make docs` builds the site, and needs no network."""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

sys.path.append(str(Path(__file__).parent / "_extensions"))

project = "matinar"
release = installed_version(project)

extensions = [
    "mathml",
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "sphinxarg.ext",
]

# Only Markdown that GitHub renders too: its headings' anchors, and formulas between dollar signs.
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes_action = "qe"  # Leave the two dashes of an option alone.

default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # The docstrings give each type in words.
napoleon_google_docstring = False
napoleon_custom_sections = [("Attributes", "params_style")]  # So that two can share a line.
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = project
html_math_renderer = "mathml"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_search_summary = False  # Excerpts need a web server, and the site opens from disk.
html_show_copyright = False
html_show_sourcelink = False
copybutton_prompt_text = r">>> |\.\.\. |\$ "
copybutton_prompt_is_regexp = True
copybutton_line_continuation_character = "\\"
