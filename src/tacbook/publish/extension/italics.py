"""Setting in italics the names that a procedure file lists, such as those of species."""

import re
from typing import Any

from docutils import nodes
from sphinx.transforms import SphinxTransform

from tacbook.publish.extension.report import report_of
from tacbook.publish.extension.wrapping import wrap_matches


class Italics(SphinxTransform):
    default_priority = 210

    def apply(self, **_: Any) -> None:
        names = report_of(self.env).italics
        if not names:
            return
        longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        pattern = re.compile(rf"(?<!\w)({longest_first})(?!\w)")
        wrap_matches(self.document, pattern, lambda name: nodes.emphasis("", name))
