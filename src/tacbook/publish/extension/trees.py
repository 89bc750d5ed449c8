"""The directive that puts pandoc's tree of a Word or R Markdown chapter on a page."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from tacbook.publish.citing.formatting import CitedWork
from tacbook.publish.extension import citations
from tacbook.publish.extension.directives import LABEL
from tacbook.publish.extension.numbering import IS_IMPORTED, IS_NUMBER_ALONE
from tacbook.publish.extension.tree_tables import table_node
from tacbook.publish.imported.trees import FOLDED, NUMBER_ALONE, SPACES
from tacbook.publish.pandoc import Json, text_of

_logger = logging.getLogger(__name__)
_STYLES: dict[str, Callable[..., nodes.Element]] = {
    "Emph": nodes.emphasis,
    "Underline": nodes.emphasis,
    "Strong": nodes.strong,
    "Subscript": nodes.subscript,
    "Superscript": nodes.superscript,
    "SmallCaps": nodes.inline,
    "Strikeout": nodes.inline,
}
_QUOTES = {"SingleQuote": ("‘", "’"), "DoubleQuote": ("“", "”")}
_LENGTH = re.compile(r"\d*\.?\d+(px|%|cm|mm|in|pt|em)?")
_EQUATION_LABEL = re.compile(r"\\label\{(eq:[^{}]+)\}")
_NOTE = "note"
_FOLD = '<details class="folded-code"><summary>Show the code</summary>'


class ReportTree(SphinxDirective):
    """Blocks as JSON, in the form that ``imported/trees.py`` describes."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        tree = json.loads("".join(self.content))
        self._notes: list[nodes.footnote] = []
        read = self._sections if tree["has_sections"] else self._blocks
        made = read(tree["blocks"])
        if self._notes:
            holder = nodes.container("", *self._notes, classes=["notes"])
            made.append(holder)
        for top in made:
            for node in top.findall(nodes.Element):
                self.set_source_info(node)
        return made

    def _sections(self, blocks: list[Json]) -> list[nodes.Node]:
        """The blocks, with each heading and what follows it as a section."""
        page = nodes.container()
        open_sections: list[tuple[int, nodes.Element]] = [(0, page)]
        for block in blocks:
            if block["t"] != "Header":
                open_sections[-1][1].extend(list(self._block(block)))
                continue
            level, (label, *_), inlines = block["c"]
            while open_sections[-1][0] >= level:
                open_sections.pop()
            section = nodes.section("", nodes.title("", "", *self._words(inlines)))
            section["names"] = [nodes.fully_normalize_name(section.astext())]
            self.state.document.note_implicit_target(section, section)
            open_sections[-1][1].append(self._labelled(section, label))
            open_sections.append((level, section))
        return list(page.children)

    def _labelled(self, node: nodes.Element, label: str) -> nodes.Element:
        if label:
            node[LABEL] = label
            if not node["ids"]:
                self.state.document.set_id(node)
        return node

    def _blocks(self, blocks: Iterable[Json]) -> list[nodes.Node]:
        return [node for block in blocks for node in self._block(block)]

    def _block(self, block: Json) -> Iterator[nodes.Node]:
        content: Any = block.get("c")
        match block["t"], content:
            case "Para" | "Plain", inlines:
                yield from self._paragraphs(inlines)
            case "Header", [_, [label, *_], inlines]:
                yield self._labelled(nodes.rubric("", "", *self._words(inlines)), label)
            case "LineBlock", lines:
                shown = [nodes.line("", "", *self._words(line)) for line in lines]
                yield nodes.line_block("", *shown)
            case "CodeBlock", [[_, classes, _], text]:
                yield _code(text, classes)
            case "RawBlock", ["html", html]:
                yield nodes.raw(html, html, format="html")
            case "BlockQuote", blocks:
                yield nodes.block_quote("", *self._blocks(blocks))
            case "BulletList", items:
                yield nodes.bullet_list("", *self._items(items), bullet="-")
            case "OrderedList", [[start, *_], items]:
                yield nodes.enumerated_list("", *self._items(items), enumtype="arabic", start=start)
            case "DefinitionList", items:
                yield nodes.definition_list("", *(self._definition(*item) for item in items))
            case "HorizontalRule", _:  # in a holder, since docutils refuses one at a section's end
                yield nodes.container("", nodes.raw("", "<hr>", format="html"), classes=["rule"])
            case "Div", [[label, *_], blocks]:
                yield self._labelled(nodes.container("", *self._blocks(blocks)), label)
            case "Figure", [[label, *_], [_, caption], blocks]:
                yield self._labelled(self._figure(caption, blocks), label)
            case "Table", [[label, *_], [_, caption], *_]:
                table = table_node(block, self._blocks)
                if caption:
                    table.insert(0, nodes.title("", "", *self._caption(caption)))
                yield self._labelled(table, label)

    def _paragraphs(self, inlines: list[Json]) -> Iterator[nodes.Node]:
        """pandoc has a displayed formula among the words, where Sphinx has it between them."""
        waiting: list[Json] = []
        for inline in inlines:
            match inline:
                case {"t": "Math", "c": [{"t": "DisplayMath"}, tex]}:
                    yield from self._paragraph(waiting)
                    equation = nodes.math_block(tex, tex, nowrap=False, number=None)
                    labelled = _EQUATION_LABEL.search(tex)
                    yield self._labelled(equation, labelled[1] if labelled else "")
                    waiting = []
                case _:
                    waiting.append(inline)
        yield from self._paragraph(waiting)

    def _paragraph(self, inlines: list[Json]) -> Iterator[nodes.Node]:
        if any(inline["t"] not in SPACES for inline in inlines):
            yield nodes.paragraph("", "", *self._words(inlines))

    def _items(self, items: list[list[Json]]) -> list[nodes.list_item]:
        return [nodes.list_item("", *self._blocks(item)) for item in items]

    def _definition(self, term: list[Json], meanings: list[list[Json]]) -> nodes.Element:
        blocks = self._blocks(block for meaning in meanings for block in meaning)
        shown = nodes.term("", "", *self._words(term))
        return nodes.definition_list_item("", shown, nodes.definition("", *blocks))

    def _figure(self, caption: list[Json], blocks: list[Json]) -> nodes.figure:
        figure = nodes.figure("", *self._blocks(blocks))
        if caption:
            figure += nodes.caption("", "", *self._caption(caption))
        return figure

    def _caption(self, blocks: list[Json]) -> list[nodes.Node]:
        words: list[nodes.Node] = []
        for block in blocks:
            if words:
                words.append(nodes.Text(" "))
            is_words = block["t"] in ("Para", "Plain")
            words += self._words(block["c"]) if is_words else [nodes.Text(text_of(block))]
        return words

    def _words(self, inlines: Iterable[Json]) -> list[nodes.Node]:
        """Neighbouring words become one text, in which a species' name or a tonnage is found."""
        words: list[nodes.Node] = []
        for inline in inlines:
            for node in self._inline(inline):
                if words and isinstance(node, nodes.Text) and isinstance(words[-1], nodes.Text):
                    node = nodes.Text(f"{words.pop()}{node}")
                words.append(node)
        return words

    def _inline(self, inline: Json) -> Iterator[nodes.Node]:
        content: Any = inline.get("c")
        match inline["t"], content:
            case "LineBreak", _:
                yield nodes.raw("", "<br>", format="html")
            case "Code", [_, text]:
                yield nodes.literal(text, text)
            case "Math", [_, tex]:
                yield nodes.math(tex, tex)
            case "RawInline", ["html", html]:
                yield nodes.raw(html, html, format="html")
            case "Quoted", [{"t": kind}, inside]:
                opening, closing = _QUOTES[kind]
                yield from (nodes.Text(opening), *self._words(inside), nodes.Text(closing))
            case "Span", [[label, *_], inside]:
                yield self._labelled(nodes.inline("", "", *self._words(inside)), label)
            case "Link", [[_, classes, _], inside, [address, _]]:
                yield self._link(address, self._words(inside), NUMBER_ALONE in classes)
            case "Image", [[_, _, values], description, [address, _]]:
                yield _image(address, text_of(description), dict(values))
            case "Note", blocks:
                yield self._footnote(blocks)
            case "Cite", [cited, _]:
                yield from self._citation(cited)
            case kind, inside if kind in _STYLES:
                yield _STYLES[kind]("", "", *self._words(inside))
            case _:
                yield nodes.Text(text_of(inline))

    def _link(self, address: str, words: list[nodes.Node], is_number_alone: bool) -> nodes.Element:
        if not address.startswith("#"):
            return nodes.reference("", "", *words, refuri=address)
        link = addnodes.pending_xref(
            "",
            nodes.inline("", "", *words),
            refdoc=self.env.docname,
            refdomain="std",
            reftype="ref",
            reftarget=address[1:],
            refexplicit=bool(words),
            refwarn=False,
        )
        link[IS_IMPORTED], link[IS_NUMBER_ALONE] = True, is_number_alone
        return link

    def _footnote(self, blocks: list[Json]) -> nodes.Element:
        document = self.state.document
        name = f"tacbook-note-{self.env.new_serialno('tacbook-note')}"
        note = nodes.footnote("", auto=1, names=[name])
        document.note_autofootnote(note)
        document.note_explicit_target(note, note)
        self._notes.append(note)
        note.extend(self._blocks(blocks) or [nodes.paragraph()])
        stand_in = nodes.inline()
        stand_in[_NOTE] = name
        return stand_in

    def _citation(self, cited: list[dict[str, Any]]) -> list[nodes.Node]:
        works = [
            CitedWork(
                work["citationId"].lower(),
                text_of(work["citationPrefix"]).strip(),
                text_of(work["citationSuffix"]).strip(", "),
            )
            for work in cited
        ]
        forms = {"AuthorInText": "t", "SuppressAuthor": "yearpar", "NormalCitation": "p"}
        form = forms[cited[0]["citationMode"]["t"]]
        return citations.stand_in(self.env, works, form, self.get_location())


class NoteReferences(SphinxTransform):
    """Make each reference to a note once MyST has finished, which would look for it in the text."""

    default_priority = 180  # before docutils numbers the notes

    def apply(self, **_: Any) -> None:
        for stand_in in list(self.document.findall(nodes.inline)):
            if _NOTE in stand_in:
                reference = nodes.footnote_reference("", auto=1, refname=stand_in[_NOTE])
                self.document.note_autofootnote_ref(reference)
                self.document.note_footnote_ref(reference)
                stand_in.replace_self(reference)


def _code(text: str, classes: list[str]) -> nodes.Element:
    if FOLDED not in classes:
        return nodes.literal_block(text, text, language="none", classes=["printed"])
    return nodes.container(
        "",
        nodes.raw("", _FOLD, format="html"),
        nodes.literal_block(text, text, language="r" if "r" in classes else "none"),
        nodes.raw("", "</details>", format="html"),
        classes=["screen-only"],
    )


def _image(address: str, description: str, stated: dict[str, str]) -> nodes.image:
    image = nodes.image(uri=address, alt=stated.get("alt", description))
    for side in ("width", "height"):
        if _LENGTH.fullmatch(stated.get(side, "")):
            image[side] = stated[side]
    return image


def explain_missing_label(app: Sphinx, env: object, link: addnodes.pending_xref, *_: Any) -> None:
    """Say, in an R user's terms, why a cross-reference leads nowhere."""
    if not link.get(IS_IMPORTED):
        return
    label = link["reftarget"].removeprefix("section:")
    words = f"nothing has the label {label}"
    if label.startswith(("fig:", "tab:")):
        words += "; a figure or a table takes its chunk's label, but only if it has a caption"
    _logger.warning(words, location=link)
