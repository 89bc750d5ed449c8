"""Index entries, so that the search finds a tonnage or an item's number and lands on it.

Sphinx's search of the text passes over numbers, and finds only the page.
"""

import html
import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

_AMOUNT = re.compile(r"(?<![\d.])\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?:\.\d+)?(?!\d)")
_NUMBERED = re.compile(r"\b[A-Z]+\.\d+[a-z]?\b")


class SearchEntries(SphinxTransform):
    default_priority = 840  # before the domains collect them

    def apply(self, **_: Any) -> None:
        # By the words to search for: where a thing itself stands, and where it is only mentioned.
        main: dict[str, nodes.Element] = {}
        mentions: dict[str, nodes.Element] = {}
        for node in self.document.findall(nodes.Element):
            if isinstance(node, nodes.math_block) and node.get("number"):
                number = node["number"]
                main.setdefault(f"equation {number}", node)
                if not str(number).isdecimal():
                    main.setdefault(str(number), node)
            elif isinstance(node, nodes.inline) and "caption-label" in node["classes"]:
                main[" ".join(node.astext().split())] = node.parent.parent
            elif isinstance(node, nodes.paragraph):
                # One that is alone in a list's item or a table's cell has no tag of its own.
                holder: nodes.Element = node
                if isinstance(node.parent, nodes.list_item | nodes.entry):
                    holder = node.parent
                for number in _NUMBERED.findall(node.astext()):
                    mentions.setdefault(number, holder)
                for amount in _AMOUNT.findall(node.astext()):
                    groups = amount.split()
                    for form in (f"{' '.join(groups)} t", "".join(groups), f"{amount}\u00a0t"):
                        main.setdefault(form, holder)
        entries = []
        for words, node in (mentions | main).items():
            id = node["ids"][0] if node["ids"] else self.document.set_id(node)
            entries.append(("single", words, id, "main" if words in main else "", None))
        self.document += addnodes.index(entries=entries)


def escape_headings(app: Sphinx, failure: Exception | None) -> None:
    """The search shows a heading that it finds as HTML, and one from a Word file is only text."""
    file = Path(app.outdir, "searchindex.js")
    if failure or app.builder.format != "html" or not file.is_file():
        return
    opening, _, rest = file.read_text("utf-8").partition("(")
    index = json.loads(rest.rpartition(")")[0])
    headings = {html.escape(text, quote=False): at for text, at in index["alltitles"].items()}
    if headings != index["alltitles"]:
        file.write_text(f"{opening}({json.dumps({**index, 'alltitles': headings})})", "utf-8")
