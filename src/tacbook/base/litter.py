"""The files that desktops, editors and Office leave in any folder that they are shown."""

import re
from pathlib import PurePath

FINDER_ZIP_FOLDER = "__MACOSX"
_FOLDERS = {FINDER_ZIP_FOLDER, ".ipynb_checkpoints", ".virtual_documents", ".Rproj.user"}
_NAMES = re.compile(
    r"\.ds_store|desktop\.ini|(eh)?thumbs\.db|\.directory|icon\r|\.rhistory|\.dropbox"
    r"|(\._|~\$|\.fuse_hidden|\.nfs[0-9a-f]).*|\.~lock\..*#|~wr[a-z].*\.tmp|\..*\.sw[op]"
    r"|.*[:\uf03a]zone\.identifier",
    re.IGNORECASE,
)


def is_litter(path: str | PurePath) -> bool:
    """Whether a file is one that a desktop or an editor leaves behind, such as .DS_Store.

    ``path`` is a name, or a path from the folder that is being looked through.
    """
    path = PurePath(path)
    return not _FOLDERS.isdisjoint(path.parts) or bool(_NAMES.fullmatch(path.name))
