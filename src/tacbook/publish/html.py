"""Reading a document's pages with Sphinx and Jupyter Book's settings, and writing the HTML."""

import io
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from docutils import nodes
from jupyter_book.config import get_final_config
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.console import nocolor
from sphinx.util.docutils import docutils_namespace, patch_docutils

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish.citing.citing import Citing
from tacbook.publish.citing.library import read_library
from tacbook.publish.extension.paper import PaperBuilder
from tacbook.publish.extension.report import Report, report_of
from tacbook.publish.pages.book import BookPage
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace

# Sphinx's own bookkeeping, and files that only a theme's developers need.
_NOT_FOR_READERS = (".buildinfo", "objects.inv", "_sources", "**/*.map", "_static/locales")
_SIDEBAR = ("navbar-logo.html", "search-button-field.html", "sbt-sidebar-nav.html")
_COMPLAINT = re.compile(
    r"^(?:(?P<file>.*?)(?:\.rst)?:(?:(?P<line>\d+):|:)? )?"
    r"(?:WARNING|ERROR|CRITICAL): (?P<words>.*)",
    re.M,
)
_NO_FILE = ("No such file", "file not found", "not readable")


def write_html(
    work: Workspace, document: Document, entries: Sequence[BookPage], warn: Progress
) -> dict[str, nodes.document]:
    """Write the HTML book, and give the tree of each page with its numbers and links made."""
    pages = _run_sphinx("html", work, document, entries, warn)
    _remove_bookkeeping(work)
    return pages


def read_paper(
    work: Workspace, document: Document, entries: Sequence[BookPage], warn: Progress
) -> dict[str, nodes.document]:
    """The same trees for the paper's pages, which have no HTML."""
    return _run_sphinx(PaperBuilder.name, work, document, entries, warn)


def _run_sphinx(
    builder: str, work: Workspace, document: Document, entries: Sequence[BookPage], warn: Progress
) -> dict[str, nodes.document]:
    log = io.StringIO()
    nocolor()
    with patch_docutils(None), docutils_namespace():
        app = Sphinx(
            srcdir=work.book,
            confdir=None,
            outdir=work.html,
            doctreedir=work.root / "doctrees",
            buildername=builder,
            confoverrides=_settings(work, document, entries),
            status=None,
            warning=log,
            warningiserror=True,
            keep_going=True,
        )
        report_of(app.env).is_paper = builder == PaperBuilder.name
        _describe(report_of(app.env), work, document, entries, warn)
        try:
            app.build()
        except (BuildError, SphinxError) as error:
            cause = getattr(error, "orig_exc", None) or error  # Sphinx wraps an extension's error
            if not isinstance(cause, BuildError):
                raise
            complaints = _complaints(log.getvalue(), work, entries)
            raise BuildError(f"{complaints}\n{cause}".strip()) from error
        if app.statuscode:
            complaints = _complaints(log.getvalue(), work, entries)
            raise BuildError(
                complaints or f"Jupyter Book could not build the pages:\n{log.getvalue()}"
            )
        return {
            entry.name: app.env.get_and_resolve_doctree(entry.name, app.builder)
            for entry in entries
        }


def _settings(work: Workspace, document: Document, entries: Sequence[BookPage]) -> dict[str, Any]:
    """Sphinx's settings, as Jupyter Book makes them from _config.yml and from this document."""
    sidebar = [*_SIDEBAR, "what-if-link.html"] if document.has_what_if else list(_SIDEBAR)
    own = {
        # The theme prints its title and announcement unescaped, so neither holds a user's text.
        "html_title": document.details["running_title"],
        "html_theme_options": {"announcement": document.details["mark"]},
        "html_sidebars": {"**": sidebar},
        "templates_path": [str(resources.BOOK / "templates")],
        "include_patterns": [entry.file for entry in entries],
        "exclude_patterns": [],
        "external_toc_path": (work.book / "_toc.yml").as_posix(),
        "latex_individualpages": False,
    }
    settings, _ = get_final_config(user_yaml=resources.CONFIG, cli_config=own, sourcedir=work.book)
    return dict(settings)


def _describe(
    report: Report, work: Workspace, document: Document, entries: Sequence[BookPage], warn: Progress
) -> None:
    """Tell tacbook's extension what it needs to know of the document."""
    report.entries = {entry.name: entry for entry in entries}
    report.header = document.details["header"]
    report.italics = document.italics
    report.warn = warn
    if document.style.bibliography:
        texts = {
            document.style.own_names[name]: (work.book / name).read_text("utf-8")
            for name in document.style.bibliography
        }
        report.citing = Citing(read_library(texts))


def _remove_bookkeeping(work: Workspace) -> None:
    unwanted: list[Path] = [work.out / "jupyter_execute"]
    for pattern in _NOT_FOR_READERS:
        unwanted += work.html.glob(pattern)
    for path in unwanted:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def _complaints(log: str, work: Workspace, entries: Sequence[BookPage]) -> str:
    """Sphinx's complaints, each with the analyst's own file and cell in place of its page."""
    lines = []
    for complaint in _COMPLAINT.finditer(log):
        words = re.sub(r" \[[a-z_.-]+\]$", "", complaint["words"])
        words = words.replace(f"{work.book}/", "").rstrip(".")
        if any(sign in words for sign in _NO_FILE):
            words += "; list it under files:"
        place = _place(complaint["file"] or "", complaint["line"], entries)
        lines.append(f"{place}: {words}" if place else words)
    return "\n".join(dict.fromkeys(lines))


def _place(path: str, line: str | None, entries: Sequence[BookPage]) -> str:
    file = re.split(r"[/\\]", path)[-1]
    for entry in entries:
        if entry.name == Path(file).stem:
            return entry.place(int(line) if line else None)
    return f"{file}, line {line}" if line else file
