"""The labels by which links find their targets in the PDF and the Word file."""

import re
from collections.abc import Mapping
from urllib.parse import urlsplit

from docutils import nodes

from tacbook.publish.printed import parts


class Labels:
    """An element has one label in the printed forms, however many ids it has."""

    def __init__(self, pages: Mapping[str, nodes.document]) -> None:
        # By page and id. The empty id stands for the page itself.
        self._labels: dict[tuple[str, str], str] = {}
        for name, page in pages.items():
            for node in page.findall(nodes.Element):
                for id in node["ids"]:
                    self._labels[name, id] = label_for(name, node["ids"][0])
            first_section = next(page.findall(nodes.section))
            self._labels[name, ""] = label_for(name, first_section["ids"][0])
        # For each page, the labels to which some link leads.
        self._wanted: dict[str, set[str]] = {name: set() for name in pages}
        for name, page in pages.items():
            for reference in page.findall(nodes.reference):
                target_page, id = self._target(name, reference)
                if (target_page, id) in self._labels:
                    self._wanted[target_page].add(self._labels[target_page, id])
        self._placed: set[str] = set()

    def _target(self, page: str, reference: nodes.reference) -> tuple[str, str]:
        """The page and the id to which a link on this page leads."""
        address = reference.get("refuri") or f"#{reference.get('refid', '')}"
        file, _, id = address.partition("#")
        return file.removesuffix(".html") or page, id

    def address(self, page: str, reference: nodes.reference) -> str:
        """Where a link leads in print, or an empty string if its target is not printed."""
        address = reference.get("refuri", "")
        if urlsplit(address).scheme:
            return str(address)
        if "file" in reference["classes"]:
            return f"html/{address}"
        label = self._labels.get(self._target(page, reference))
        return f"#{label}" if label else ""

    def label(self, page: str, node: nodes.Element, only_if_wanted: bool = False) -> str:
        """The label to print with this element. It is given only once, and is empty after that."""
        label = label_for(page, node["ids"][0]) if node["ids"] else ""
        if label in self._placed or (only_if_wanted and label not in self._wanted[page]):
            return ""
        self._placed.add(label)
        return label

    def unplaced(self, page: str) -> list[parts.Anchor]:
        """A link to what is not printed leads to the top of its chapter."""
        return [parts.Anchor(each) for each in sorted(self._wanted[page] - self._placed)]


def label_for(page: str, id: str) -> str:
    return f"{page}--{re.sub('[^A-Za-z0-9_-]', '-', id)}"
