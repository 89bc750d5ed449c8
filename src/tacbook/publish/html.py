"""The HTML, by Jupyter Book."""

import gc
import io
import re
import shutil
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import myst_nb.sphinx_ext  # noqa: F401 (loaded now, while the notebooks run)
import sphinx.builders.html  # noqa: F401
import sphinx_book_theme  # noqa: F401
from jupyter_book.sphinx import build_sphinx
from sphinx.util.console import nocolor

from tacbook.base import resources
from tacbook.errors import BuildError
from tacbook.publish.pages.book import Entry
from tacbook.publish.workspace.job import Publication
from tacbook.publish.workspace.layout import Workspace

# Sphinx's own bookkeeping, and files that only a theme's developers need.
_NOT_FOR_READERS = (".buildinfo", "objects.inv", "_sources", "**/*.map", "_static/locales")
_SIDEBAR = ("navbar-logo.html", "search-button-field.html", "sbt-sidebar-nav.html")
_COMPLAINT = re.compile(
    r"^(?:(?P<file>.*?)(?:\.rst)?:(?:(?P<line>\d+):|:)? )?"
    r"(?:WARNING|ERROR|CRITICAL): (?P<words>.*)",
    re.M,
)
_HINTS = {
    "No such file": "list it under files:",
    "file not found": "list it under files:",
    "not readable": "list it under files:",
}


def _settings(
    work: Workspace, publication: Publication, entries: Sequence[Entry]
) -> dict[str, Any]:
    # The theme prints its title and announcement unescaped, so neither holds a user's text.
    return {
        "html_title": publication.details["running_title"],
        "html_theme_options": {"announcement": publication.details["mark"]},
        "html_sidebars": {"**": [*_SIDEBAR, *["what-if-link.html"] * publication.has_what_if]},
        "templates_path": [str(resources.BOOK / "templates")],
        "include_patterns": [each.file for each in entries],
        "exclude_patterns": [],
        "external_toc_path": (work.book / "_toc.yml").as_posix(),
        "latex_individualpages": False,
    }


def write_html(work: Workspace, publication: Publication, entries: Sequence[Entry]) -> None:
    log = io.StringIO()
    nocolor()
    gc.freeze()  # or sphinx_external_toc looks through every object for one of Sphinx's
    with redirect_stdout(log), redirect_stderr(log):
        status = build_sphinx(
            work.book,
            work.html,
            doctreedir=work.root / "doctrees",
            path_config=resources.CONFIG,
            noconfig=True,
            confoverrides=_settings(work, publication, entries),
            quiet=True,
            warningiserror=True,
            keep_going=True,
        )
    if status:
        cause = getattr(status, "orig_exc", status)
        complaints = _complaints(log.getvalue(), work, entries)
        if isinstance(cause, BuildError):
            raise BuildError(f"{complaints}\n{cause}".strip())
        raise BuildError(complaints or f"Jupyter Book could not build the pages:\n{log.getvalue()}")
    for pattern in _NOT_FOR_READERS:
        for path in list(work.html.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
    shutil.rmtree(work.out / "jupyter_execute", ignore_errors=True)


def _complaints(log: str, work: Workspace, entries: Sequence[Entry]) -> str:
    """Sphinx's, with the analyst's own file and cell in place of the page that was made of them."""
    pages, lines = {each.name: each for each in entries}, []
    for match in _COMPLAINT.finditer(log):
        file = re.split(r"[/\\]", match["file"] or "")[-1]
        line = int(match["line"]) if match["line"] else None
        if entry := pages.get(file.rpartition(".")[0] or file):
            place = entry.place(line)
        else:
            place = ", ".join(filter(None, [file, f"line {line}" if line else ""]))
        words = re.sub(r" \[[a-z_.-]+\]$", "", match["words"]).replace(f"{work.book}/", "")
        hint = "".join(f"; {hint}" for sign, hint in _HINTS.items() if sign in words)
        lines.append(": ".join(filter(None, [place, words.rstrip(".") + hint])))
    return "\n".join(dict.fromkeys(lines))
