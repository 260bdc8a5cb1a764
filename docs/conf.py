"""The manual as a site: `sphinx-build -W docs site`.

The pages are plain Markdown that reads in a clone. The README is the front page, and the
reference is written into `generated/` from the docstrings and from each command's help.
"""

import re
import textwrap
import warnings
from collections import defaultdict
from pathlib import Path

from typer.testing import CliRunner

import soilspring as ss
from soilspring._cli.discovery import command_names
from soilspring._cli.main import build_app

DOCS = Path(__file__).parent
GENERATED = DOCS / "generated"

project = html_title = "soilspring"
release = ss.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
templates_path = ["templates"]
exclude_patterns = ["gallery", "checks", "templates"]
default_role = "py:obj"
highlight_language = "text"
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_copyright = False
smartquotes = False  # they would turn the two hyphens of a flag into a dash
myst_heading_anchors = 4
autodoc_typehints = "none"
autodoc_default_options = {"members": True}
numpydoc_show_class_members = False
sphinx_gallery_conf = {
    "examples_dirs": "gallery",
    "gallery_dirs": "generated/gallery",
    "filename_pattern": r"\.py",
    "within_subsection_order": "FileNameSortKey",
    "download_all_examples": False,
    "write_computation_times": False,
    "min_reported_time": float("inf"),  # the first script's would be the compiler's
    "capture_repr": (),
    "abort_on_example_error": True,
}

SECTIONS = {
    "_model": "Sites, foundations and errors",
    "_analysis": "Impedances, motions and forces",
    "_response": "Response",
    "_studies": "Many solves, and fits",
    "_papers": "Many solves, and fits",
    "_files": "Files, figures and reports",
    "_show": "Files, figures and reports",
    "formulas": "Closed forms",
}
"""The reference's heading for the public names of each subpackage."""
INCLUDED = {"index": DOCS.parent / "README.md", "examples": DOCS.parent / "examples" / "README.md"}
LINKS = {
    "](../docs/": "](",
    "](docs/": "](",
    "](../examples/README.md": "](examples.md",
    "](examples/README.md": "](examples.md",
    "](../README.md": "](index.md",
    "](gallery/README.rst": "](generated/gallery/index.rst",
    "](LICENSE": "](../LICENSE",
}
"""Links that lead to a file in a clone, and where they lead on the site."""


def heading(text, rule):
    return f"{text}\n{rule * len(text)}\n\n"


def python_reference():
    sections = defaultdict(list)
    for module, prefix in ((ss, ""), (ss.formulas, "formulas.")):
        for name in module.__all__:
            if callable(thing := getattr(module, name)):
                sections[SECTIONS[thing.__module__.split(".")[1]]].append(prefix + name)
    text = heading("Python", "=") + ".. currentmodule:: soilspring\n\n"
    for title in dict.fromkeys(SECTIONS.values()):
        text += heading(title, "-") + ".. autosummary::\n"
        text += "   :toctree: api\n   :template: name.rst\n   :nosignatures:\n\n"
        text += "".join(f"   {name}\n" for name in sections[title]) + "\n"
    return text


def command_reference():
    text = heading("Commands", "=")
    for name in command_names():
        shown = CliRunner().invoke(build_app(), [name, "--help"], prog_name="soilspring").output
        text += heading(name, "-") + "::\n\n" + textwrap.indent(shown, "   ") + "\n"
    return text


def adapt_page(app, name, source):
    if name in INCLUDED:
        app.env.note_dependency(str(INCLUDED[name]))
        directives = source[0].partition("\n\n")[2]  # what follows the pointer to the file
        source[0] = INCLUDED[name].read_text("utf-8") + "\n" + directives
    for link, target in LINKS.items():
        source[0] = source[0].replace(link, target)
    if not name.startswith("generated/"):
        source[0] = re.sub(
            r"`help\(ss\.([\w.]+)\)`", r"{py:obj}`help(ss.\1) <soilspring.\1>`", source[0]
        )


def keep_sentences_whole(app, what, name, thing, options, lines):
    """A word joiner after "Eq." keeps the list of names from ending a summary there."""
    lines[:] = [re.sub(r"\b(Eqs?\.) ", "\\1\N{WORD JOINER} ", line) for line in lines]


def setup(app):
    warnings.simplefilter("error", ss.AccuracyWarning)  # in the gallery's scripts
    GENERATED.mkdir(exist_ok=True)
    (GENERATED / "python.rst").write_text(python_reference(), "utf-8")
    (GENERATED / "commands.rst").write_text(command_reference(), "utf-8")
    app.connect("source-read", adapt_page)
    app.connect("autodoc-process-docstring", keep_sentences_whole)
