"""The files that Finder, Explorer and Office leave in any folder that they are shown."""

from pathlib import PurePath

FINDER_ZIP_FOLDER = "__MACOSX"
_NAMES = (".ds_store", "desktop.ini", "thumbs.db")
_PREFIXES = ("._", "~$")


def is_litter(path: str | PurePath) -> bool:
    """``path`` is a name, or a path from the folder that is being looked through."""
    path = PurePath(path)
    return (
        FINDER_ZIP_FOLDER in path.parts
        or path.name.lower() in _NAMES
        or path.name.startswith(_PREFIXES)
    )
