"""The HTML, by Jupyter Book."""

import gc
import io
import shutil
from contextlib import redirect_stderr, redirect_stdout

import myst_nb.sphinx_ext  # noqa: F401 (loaded now, while the notebooks run)
import sphinx_book_theme  # noqa: F401
from jupyter_book.sphinx import build_sphinx
from sphinx.util.console import nocolor

from tacbook.base import resources
from tacbook.errors import BuildError
from tacbook.publish.job import Publication
from tacbook.publish.layout import Workspace

# Sphinx's own bookkeeping, and files that only a theme's developers need.
_NOT_FOR_READERS = (".buildinfo", "objects.inv", "_sources", "**/*.map", "_static/locales")


def write_html(work: Workspace, publication: Publication) -> None:
    # The theme prints these unescaped, so neither holds a user's text.
    settings = {
        "html_title": publication.details["running_title"],
        "html_theme_options": {"announcement": publication.details["mark"]},
        "external_toc_path": (work.book / "_toc.yml").as_posix(),
        "latex_individualpages": False,
    }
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
            confoverrides=settings,
            quiet=True,
            warningiserror=True,
            keep_going=True,
        )
    if status:
        raise BuildError(f"Jupyter Book could not build the pages:\n{log.getvalue()}")
    for pattern in _NOT_FOR_READERS:
        for path in list(work.html.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
    shutil.rmtree(work.out / "jupyter_execute", ignore_errors=True)
