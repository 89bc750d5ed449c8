"""Fitting a notebook to one section, by leaving out prose that its procedure could make untrue."""

from fnmatch import fnmatchcase
from typing import Any

from tacbook.publish.workspace.document import Subject

_AS_PUBLISHED, _ABOUT = "as-published", "about:"


def tailor(cells: list[Any], subject: Subject) -> list[Any]:
    """Takes the words out of such Markdown cells, and returns those cells.

    A cell about an equation keeps its headings, since the equation is still printed.
    """
    changed = []
    for cell in cells:
        if cell.cell_type != "markdown":
            continue
        tags = cell.metadata.get("tags", ())
        if _AS_PUBLISHED in tags and not subject.is_as_published:
            cell.source = ""
            changed.append(cell)
        elif any(_is_about_a_rewritten_step(tag, subject) for tag in tags):
            headings = [line for line in cell.source.splitlines() if line.startswith("#")]
            cell.source = "\n\n".join(headings)
            changed.append(cell)
    return changed


def _is_about_a_rewritten_step(tag: str, subject: Subject) -> bool:
    pattern = tag.removeprefix(_ABOUT)
    return tag.startswith(_ABOUT) and any(fnmatchcase(name, pattern) for name in subject.rewritten)
