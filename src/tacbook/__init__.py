"""South African catch-limit recommendations, computed from the published procedures.

The names in ``__all__`` are the public interface. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tacbook.errors import BuildError, InputError
from tacbook.version import __version__

if TYPE_CHECKING:
    from tacbook.publish.build import build
    from tacbook.report.chapter import open_chapter
    from tacbook.results import Results, calculate

__all__ = [
    "BuildError",
    "InputError",
    "Results",
    "__version__",
    "build",
    "calculate",
    "open_chapter",
]

# Imported on first use, so that each command loads only what it needs.
_MODULES = {
    "Results": "results",
    "calculate": "results",
    "build": "publish.build",
    "open_chapter": "report.chapter",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'tacbook' has no attribute {name!r}")
    return getattr(import_module(f"tacbook.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
