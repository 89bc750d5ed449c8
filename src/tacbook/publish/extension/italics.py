"""Setting in italics the names that a procedure file lists, such as those of species."""

import re
from typing import Any

from docutils import nodes
from sphinx.transforms import SphinxTransform

from tacbook.publish.extension.report import report_of

_AS_THEY_ARE = (nodes.emphasis, nodes.literal, nodes.FixedTextElement, nodes.math, nodes.raw)


class Italics(SphinxTransform):
    default_priority = 210

    def apply(self, **_: Any) -> None:
        names = report_of(self.env).italics
        if not names:
            return
        longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        pattern = re.compile(rf"(?<!\w)({longest_first})(?!\w)")
        for text in list(self.document.findall(nodes.Text)):
            # What follows the first words alternates between a name and the words after it.
            first, *rest = pattern.split(text.astext())
            if rest and not _is_left_alone(text.parent):
                pieces: list[nodes.Node] = [nodes.Text(first)]
                for name, after in zip(rest[::2], rest[1::2], strict=True):
                    pieces += [nodes.emphasis("", name), nodes.Text(after)]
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
