"""Which tables and figures the recommendation has room for, and which are left to the review."""

from collections.abc import Iterable, Iterator

from tacbook.report.elements.blocks import Block, Figure, ForReview, Table

# Rows of data, or of evidence, past which a table is left to the review.
_MOST_ROWS = 20


def within_room(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks, with any table for which too few rows remain marked for the review."""
    room = _MOST_ROWS
    for block in blocks:
        if not isinstance(block, Table):
            yield block
        elif len(block.grid.rows) <= room:
            room -= len(block.grid.rows)
            yield block
        else:
            yield ForReview(block)


class Placement:
    """What a chapter has shown so far, and what each of its topics has left to the review."""

    def __init__(self) -> None:
        self.left_to_review: dict[str, list[Table | Figure]] = {}
        self._labels_shown: set[str] = set()

    def in_brief(self, topic: str, blocks: Iterable[Block]) -> list[Block]:
        """The blocks that are not marked for the review. The others are kept back."""
        brief = []
        detail: list[Table | Figure] = []
        for block in blocks:
            if not isinstance(block, ForReview):
                brief.append(block)
            elif isinstance(block.block, Table | Figure):
                detail.append(block.block)
        self.left_to_review[topic] = detail
        return brief

    def show(self, blocks: Iterable[Block]) -> list[Block]:
        """The blocks, whose figures the review then need not repeat."""
        shown = list(blocks)
        for block in shown:
            if isinstance(block, Figure):
                self._labels_shown.add(block.label)
        return shown

    def is_shown(self, item: Table | Figure) -> bool:
        return item.label in self._labels_shown
