"""For `jupyter-book build .` in a clone: each notebook runs on its defaults as it is read."""

import base64
from typing import Any

from nbformat import from_dict
from sphinx.util import logging

from tacbook.publish.pages.notebook_pages import PageMaker
from tacbook.publish.pages.outputs import OutputPicture
from tacbook.publish.running import notebooks, quick_engine
from tacbook.publish.workspace.document import ChapterFile

_logger = logging.getLogger(__name__)
_SHOWN = "a notebook.py"  # myst-nb does not say which file it is reading


def _as_address(picture: OutputPicture) -> str:
    return f"data:{picture.kind};base64,{base64.b64encode(picture.content).decode()}"


def page_of(text: str) -> Any:
    """The page that a report would have, with its review on the same page."""
    notebook = notebooks.read(text, _SHOWN)
    name = notebooks.default_of(notebook, "section") or "notebook"
    chapter = ChapterFile(name, "", _SHOWN, {})
    executed = quick_engine.execute(notebooks.prepared(notebook, chapter, _logger.warning), chapter)
    notebooks.remove_traces_of_the_run(executed, chapter)
    page = PageMaker(chapter, _as_address, _logger.warning).page(executed.cells, [])
    return from_dict(page.with_title(name).as_notebook())  # type: ignore[no-untyped-call]
