"""Numbering each page, and its tables, figures and equations, and making the links to them."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.nodes import make_refnode

from tacbook.publish.extension.directives import LABEL
from tacbook.publish.extension.report import LinkTarget, report_of
from tacbook.publish.extension.typed_maths import HAS_OWN_NUMBER
from tacbook.report.elements.blocks import OF_ALL_LIMITS, OWN_LINK
from tacbook.report.elements.markup import slug

# Attributes of a link: it is from Word or R Markdown, and it shows no word before its number.
IS_IMPORTED = "is_imported"
IS_NUMBER_ALONE = "is_number_alone"
_FULL_REPORT = "the full report"
# The words of a link to one of these make sense without it.
_INCIDENTAL = re.compile(r"-(equation|step|reading)-")


class Numbers(SphinxTransform):
    default_priority = 800  # before the titles are collected

    def apply(self, **_: Any) -> None:
        report, page = report_of(self.env), self.env.docname
        section = next(self.document.findall(nodes.section))
        if not report.is_paper:
            position = report.page_order().index(page) + 1
            section.children[0].insert(0, nodes.Text(f"{position}\u2002"))  # type: ignore[attr-defined]
        report.by_label[slug(page, "page")].append(LinkTarget(page, section["ids"][0]))
        for node in list(self.document.findall(nodes.Element)):
            target = None
            if node.get(HAS_OWN_NUMBER):
                target = self._numbered(node, "Equation", node["number"])
            elif kind := _kind(node):
                target = self._numbered(node, kind, report.next_number(page, kind))
            if LABEL in node:
                title = node[0].astext() if isinstance(node, nodes.section) else ""
                unnumbered = LinkTarget(page, node["ids"][0], caption=title)
                report.by_label[node[LABEL]].append(target or unnumbered)

    def _numbered(self, node: nodes.Element, kind: str, number: str) -> LinkTarget:
        """Show the number on the item, and note the names and ids by which a link can find it."""
        if not node["ids"]:
            self.document.set_id(node)
        caption = _caption_of(node)
        words = "" if caption is None else caption.astext()
        target = LinkTarget(self.env.docname, node["ids"][0], kind, number, words)
        if caption is None:
            node["number"] = number
        else:
            caption[:0] = [
                nodes.inline("", target.name, classes=["caption-label"]),
                nodes.Text(" "),
            ]
        report = report_of(self.env)
        for name in (*node["names"], node.get("label")):
            if name:
                report.by_name[name.lower()] = target
        for id in node["ids"]:
            report.by_page_and_id[target.page, id] = target
        return target


def _caption_of(node: nodes.Element) -> nodes.Element | None:
    captions = (each for each in node.children if isinstance(each, nodes.caption | nodes.title))
    return next(captions, None)


def _kind(node: nodes.Element) -> str:
    """What a node is numbered as, or an empty string. A published equation keeps its own number."""
    if isinstance(node, nodes.table | nodes.figure) and _caption_of(node) is not None:
        return "Table" if isinstance(node, nodes.table) else "Figure"
    if isinstance(node, nodes.math_block) and node.get("label"):
        return "Equation"
    return ""


class Links(SphinxPostTransform):
    """A link to a numbered item shows that number, unless an analyst gave it words."""

    default_priority = 5  # before MyST's and Sphinx's own

    def run(self, **_: Any) -> None:
        self._report = report_of(self.env)
        self._page = self.env.path2doc(self.document["source"]) or ""
        for node in list(self.document.findall(nodes.Element)):
            if isinstance(node, addnodes.pending_xref):
                self._resolve_pending(node)
            elif isinstance(node, nodes.reference) and node.get("refuri", "").startswith(OWN_LINK):
                self._resolve_own(node)
            elif isinstance(node, nodes.reference) and _has_no_words_of_its_own(node):
                target = self._report.by_page_and_id.get((self._page, node.get("refid", "")))
                if target:
                    node[:] = [nodes.Text(target.name)]

    def _own_target(self, label: str) -> LinkTarget | None:
        """What has that label: on this page if anything does, or else on the first that has it."""
        targets = self._report.by_label.get(label, [])
        if not targets and label == slug(self._page, "limits"):  # the first page has its limits
            targets = self._report.by_label.get(OF_ALL_LIMITS, [])
        for target in targets:
            if target.page == self._page:
                return target
        return targets[0] if targets else None

    def _resolve_own(self, link: nodes.reference) -> None:
        label = link["refuri"].removeprefix(OWN_LINK)
        target = self._own_target(label)
        if target and target.kind:
            self._link(link, target, [nodes.Text(target.name)])
        elif target:
            self._link(link, target, link.children)
        elif _INCIDENTAL.search(label):
            link.replace_self(list(link.children))
        else:
            remark = f" (in {_FULL_REPORT})" if self._report.is_paper else " (not in this report)"
            link.replace_self([*link.children, nodes.Text(remark)])

    def _resolve_pending(self, node: addnodes.pending_xref) -> None:
        role, name = node["reftype"], node["reftarget"].removeprefix("#")
        if role not in ("myst", "ref", "numref", "eq", "any"):
            return
        target = self._report.by_name.get(name.lower()) or self._own_target(name)
        if node.get(IS_IMPORTED):  # two such chapters may use one label, each for its own item
            target = self._own_target(name) or target
        if target is None and self._is_left_to_the_report(node, name):
            has_words = node["refexplicit"] and role != "numref"
            words = f"{node.astext()} (in {_FULL_REPORT})" if has_words else _FULL_REPORT
            node.replace_self(nodes.Text(f"in {words}" if node.get(IS_NUMBER_ALONE) else words))
            return
        if target is None:
            node["reftype"] = "ref" if role == "numref" else role  # a section goes by its title
            return
        self._link(node, target, self._words_for(node, target, name))

    def _is_left_to_the_report(self, node: addnodes.pending_xref, name: str) -> bool:
        """Whether a link in the paper leads to what it lacks. The report checks every link."""
        if not self._report.is_paper:
            return False
        if node.get("refdomain") == "doc":
            return name not in self.env.found_docs
        labels = (entry[0] for entry in self.env.get_domain("std").get_objects())
        return name.lower() not in labels

    def _words_for(
        self, node: addnodes.pending_xref, target: LinkTarget, name: str
    ) -> list[nodes.Node]:
        words: list[nodes.Node] = [
            nodes.Text(target.name if target.kind else target.caption or name)
        ]
        if node.get(IS_NUMBER_ALONE) and target.kind:
            words = [nodes.Text(target.number)]
        elif node["refexplicit"] and node["reftype"] == "numref":
            form = re.sub(r"%s|\{number\}", target.number, node.astext())
            words = [nodes.Text(form.replace("{name}", target.caption))]
        elif node["refexplicit"]:
            words = node.children[0].children  # type: ignore[assignment]
        return words

    def _link(self, old: nodes.Element, target: LinkTarget, words: list[nodes.Node]) -> None:
        link = make_refnode(self.app.builder, self._page, target.page, target.id, list(words))
        if link.astext() == target.name:
            link["classes"].append("numbered")
        old.replace_self(link)


def _has_no_words_of_its_own(link: nodes.reference) -> bool:
    """Whether a link is empty, or has only its target's title or name, which MyST filled in."""
    only = link[0] if len(link) == 1 else None
    return not link.children or (isinstance(only, nodes.inline) and "std-ref" in only["classes"])
