"""What papermill and Jupyter Book load, and a build never uses."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType

UNUSED_BY_PAPERMILL = (
    "jupytext.async_contentsmanager",
    "jupytext.sync_contentsmanager",
    "markdown_it",
    "mdit_py_plugins.front_matter",
    "mdit_py_plugins.myst_blocks",
    "mdit_py_plugins.myst_role",
    "nbformat.validator",
    "papermill.clientwrap",
    "requests",
    "tenacity.tornadoweb",
    "tornado",
)
UNUSED_BY_JUPYTER_BOOK = (
    "jupyter_client",
    "jupyter_client.kernelspec",
    "myst_nb.core.execute.cache",
    "myst_nb.core.execute.direct",
    "myst_nb.core.execute.inline",
    "requests",
    "requests.exceptions",
    "sphinx.util.requests",
)


class _StandIn(ModuleType):
    """Any name can be imported from it, and is None, so a real use fails at once."""

    def __getattr__(self, name: str) -> None:
        if name.startswith("__"):
            raise AttributeError(name)


@contextmanager
def left_out(names: Sequence[str]) -> Iterator[None]:
    """Imports within the block get stand-ins. Later ones, such as a notebook's, get the modules."""
    stand_ins = {name: _StandIn(name) for name in names if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        yield
    finally:
        for name in stand_ins:
            del sys.modules[name]
