"""The paper's pages in print, which run on from one to the next."""

from collections.abc import Mapping, Sequence

from docutils import nodes

from tacbook.base.progress import Progress
from tacbook.publish.pages.book import BookPage
from tacbook.publish.printed.from_sphinx import printed_pages
from tacbook.publish.printed.parts import Anchor, Block, PrintedHeading, PrintedPage
from tacbook.publish.workspace.layout import Workspace


def paper_pages(
    work: Workspace,
    pages: Mapping[str, nodes.document],
    entries: Sequence[BookPage],
    warn: Progress,
) -> list[PrintedPage]:
    shown = [entry for entry in entries if entry.kind != "appendix"]  # the analyst's are left out
    printed = printed_pages(work, {entry.name: pages[entry.name] for entry in shown}, shown, warn)
    return [
        PrintedPage(_without_idle_headings(page.blocks, entry.has_title), starts_a_sheet=False)
        for page, entry in zip(printed, shown, strict=True)
    ]


def _without_idle_headings(blocks: list[Block], has_title: bool) -> list[Block]:
    """Leave out a heading that has nothing under it in the paper, and a title that is not wanted.

    A link may lead to such a heading, so its place is kept.
    """
    kept: list[Block] = []
    next_level = 0  # of the nearest heading that follows
    is_followed = False
    for block in reversed(blocks):
        if not isinstance(block, PrintedHeading):
            is_followed = is_followed or not isinstance(block, Anchor)
            kept.append(block)
            continue
        level = block.level if has_title else block.level - 1
        if level > 0 and (is_followed or next_level > level):
            kept.append(block._replace(level=level))
            next_level, is_followed = level, False
        elif block.label:
            kept.append(Anchor(block.label))
    return kept[::-1]
