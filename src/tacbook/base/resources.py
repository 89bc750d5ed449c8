"""Where the book, the notebooks, the bundled year files and the fonts are."""

from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries them inside the package; a checkout has them at its root.
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent.parent

OMPS = PACKAGE / "omps"
BOOK = ROOT / "book"
CONFIG = ROOT / "_config.yml"
NOTEBOOKS = ROOT / "notebooks"
PARAMS = ROOT / "params"


def bundled_names() -> list[str]:
    """The paths, from ``ROOT``, of the files that come with tacbook.

    They are read from a list, since in a checkout their folders may hold a user's files too.
    """
    return (PACKAGE / "bundled.txt").read_text("utf-8").split()


def package_folder(name: str) -> Path:
    """The folder of an installed package, found without importing it."""
    spec = find_spec(name)
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


def maths_font() -> Path:
    return package_folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"
