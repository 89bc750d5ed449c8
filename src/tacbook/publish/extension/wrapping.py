"""Putting some of a page's words into an element of their own, such as a range of numbers."""

import re
from collections.abc import Callable
from typing import Any

from docutils import nodes
from sphinx.transforms.post_transforms import SphinxPostTransform

_AS_THEY_ARE = (nodes.emphasis, nodes.literal, nodes.FixedTextElement, nodes.math, nodes.raw)
_RANGE = re.compile(r"(\d[\d.]*–[\d.]*\d)")


class WholeRanges(SphinxPostTransform):
    """Marks each range of numbers, so that the HTML's styles can keep it on one line."""

    default_priority = 900

    def run(self, **_: Any) -> None:
        wrap_matches(self.document, _RANGE, lambda ends: nodes.inline("", ends, classes=["range"]))


def wrap_matches(
    page: nodes.Element, pattern: re.Pattern[str], wrapped: Callable[[str], nodes.Node]
) -> None:
    """Replace each match of a pattern, which has one group, with the element made from it."""
    for text in list(page.findall(nodes.Text)):
        # What follows the first words alternates between a match and the words after it.
        first, *rest = pattern.split(text.astext())
        if rest and not _is_left_alone(text.parent):
            pieces: list[nodes.Node] = [nodes.Text(first)]
            for match, after in zip(rest[::2], rest[1::2], strict=True):
                pieces += [wrapped(match), nodes.Text(after)]
            # A Text equals any other with its words, so it has to be found by identity.
            at = next(at for at, sibling in enumerate(text.parent) if sibling is text)
            text.parent[at : at + 1] = [piece for piece in pieces if piece.astext()]


def _is_left_alone(node: nodes.Element | None) -> bool:
    """Whether it is, or is inside, something such as code or a formula."""
    while node is not None:
        if isinstance(node, _AS_THEY_ARE):
            return True
        node = node.parent
    return False
