"""Fitting a notebook to one section, by leaving out prose that its procedure could make untrue."""

from fnmatch import fnmatchcase
from typing import Any

from tacbook.publish.workspace.job import Subject

_AS_PUBLISHED, _ABOUT = "as-published", "about:"


def tailor(cells: list[Any], subject: Subject) -> list[Any]:
    """Takes the words out of such Markdown cells, and returns those cells.

    A cell about an equation keeps its headings, since the equation is still printed.
    """
    changed = []
    for cell in (each for each in cells if each.cell_type == "markdown"):
        tags = cell.metadata.get("tags", ())
        about = [tag.removeprefix(_ABOUT) for tag in tags if tag.startswith(_ABOUT)]
        if _AS_PUBLISHED in tags and not subject.is_as_published:
            cell.source = ""
        elif any(fnmatchcase(name, each) for each in about for name in subject.rewritten):
            cell.source = "\n\n".join(e for e in cell.source.splitlines() if e.startswith("#"))
        else:
            continue
        changed.append(cell)
    return changed
