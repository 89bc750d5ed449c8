"""Reading the analyst's Word files, with a warning of whatever is not as Word shows it."""

import re
from collections.abc import Iterator
from pathlib import Path

from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import quoted
from tacbook.publish.imported import trees
from tacbook.publish.imported.word_captions import Captions
from tacbook.publish.imported.word_package import WordPackage, damaged
from tacbook.publish.imported.word_pictures import LeftOut
from tacbook.publish.imported.word_tidying import CAPTION_MARK, OBJECT_MARK, TITLE_MARK, TidiedWord
from tacbook.publish.pandoc import Json, PandocError, element, text_of
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.own_sources import SUMMARY
from tacbook.years.own_files import is_word

_MOST_MENTIONS = 5
# Word has cases as a brace beside a matrix, and in the PDF that brace would not stretch.
_CASES = re.compile(
    r"\\left\\\{ \\begin\{(?P<kind>matrix|array|aligned)\}(?:\{[lcr]+\})?"
    r"(?P<cases>(?:(?!\\begin).)*?)\\end\{(?P=kind)\} \\right\.(?:\\ )?",
    re.S,
)
# Word sets a number that is typed after # at the side of an equation.
_NUMBERED = re.compile(
    r"\\begin\{array\}\{r\}\n(?P<formula>.*)\\#\s*(?:\\left)?\(\s*(?P<number>[\w.]+)\s*(?:\\right)?\)"
    r"\n\\end\{array\}",
    re.S,
)


def read_word_files(work: Workspace, document: Document, progress: Progress) -> None:
    """Turn each of a document's Word files into MyST. Raises InputError if one cannot be read."""
    summary = document.style.own_names.get(SUMMARY, "")
    if is_word(summary):
        word = WordFile((work.book / SUMMARY).read_bytes(), summary, "tacbook-summary", work.book)
        word.tell(progress)
        heading = [element("Header", 1, trees.attributes(), word.title)] if word.title else []
        myst = trees.as_myst([*heading, *word.blocks], has_sections=False)
        (work.book / SUMMARY).write_bytes(myst.encode())
    for chapter in document.chapters:
        if is_word(chapter.shown):
            word = WordFile(Path(chapter.file).read_bytes(), chapter.shown, chapter.name, work.book)
            word.tell(progress)
            blocks = trees.under_one_title(word.blocks, word.title, chapter.shown)
            chapter.imported.write_bytes(trees.as_myst(blocks).encode())


class WordFile:
    """The file at ``path``, as its ``title`` and ``blocks``. Its pictures are put in the ``book``.

    Its labels start with its ``name``, since Word gives the same bookmarks to many files.
    """

    def __init__(self, content: bytes, path: str, name: str, book: Path) -> None:
        self._path, self._prefix, self._book = path, f"{name}:", book
        package = WordPackage(content, path)
        self._tidied = TidiedWord(package)
        try:
            blocks = trees.read(package.zipped(), "docx+empty_paragraphs")["blocks"]
        except PandocError as error:
            raise damaged(path) from error
        trees.check_tables(blocks, path)
        for heading in list(trees.elements(blocks, "Header")):
            if not OBJECT_MARK.sub("", text_of(heading)).strip():  # a line that kept the style
                heading.update(element("Para", heading["c"][2]))
        self._captions = Captions(blocks, self._prefix)
        items = [block for block in blocks if not (block["t"] == "Table" and _as_equations(block))]
        self._unnumbered = self._captions.unnumbered_kinds(items)
        self._bookmarks = {span["c"][0][0] for span in trees.elements(blocks, "Span")}
        self._bookmarks |= {heading["c"][1][0] for heading in trees.elements(blocks, "Header")}
        self.title: list[Json] = trees.changed(_take_title(blocks), self._finished)
        self.blocks: list[Json] = trees.changed(blocks, self._finished)

    def tell(self, progress: Progress) -> None:
        for words in self.warnings():
            progress(f"warning: {self._path}: {words}")

    def warnings(self) -> Iterator[str]:
        if self._tidied.has_tracked_changes:
            yield "has tracked changes, and is read with all of them accepted"
        for kind, count in sorted(self._tidied.left_out.items()):
            words = f"{kind.one} is left out"
            if count > 1:
                words = f"{count} {kind.several} are left out"
            yield f"{words}; to show one, {kind.advice}" if kind.advice else words
        if self._tidied.has_text_boxes:
            yield "what is in a text box is put after the paragraph to which the box is anchored"
        if mentions := self._captions.typed_mentions(self.blocks, self._unnumbered):
            typed = listed([quoted(mention) for mention in mentions[:_MOST_MENTIONS]])
            first = "give each a caption with Insert Caption, and " if self._unnumbered else ""
            yield (
                f"the text has {typed} as typed, but the report numbers the tables and figures "
                f"anew; {first}cite each with Word's References > Cross-reference, which follows "
                "the number"
            )
        if not self.blocks and not self.title:
            yield "has no text"

    def _finished(self, part: Json) -> list[Json]:
        match part:
            case {"t": "Str", "c": text}:
                return list(self._unmarked(text))
            case {"t": "Table"}:
                return _as_equations(part) or [part]
            case {"t": "Link"}:
                return self._link(part)
            case {"t": "Header", "c": [level, [id, *_], inside]}:
                return [element("Header", level, self._labelled(id), inside)]
            case {"t": "Span", "c": [[id, *_], inside]}:
                return [element("Span", self._labelled(id), inside)]
            case {"t": "Para" | "Plain", "c": []}:
                return []
            case {"t": "Math", "c": [kind, tex]}:
                return [element("Math", kind, _as_typed(tex))]
        return [part]

    def _labelled(self, id: str) -> list[object]:
        return trees.attributes(self._prefix + id if id else "")

    def _unmarked(self, text: str) -> Iterator[Json]:
        """Some words, with each object in the place of its mark."""
        first, *rest = OBJECT_MARK.split(text.replace(TITLE_MARK, "").replace(CAPTION_MARK, ""))
        yield from trees.words(first)
        for number, after in zip(rest[::2], rest[1::2], strict=True):
            content = self._tidied.objects[int(number)]
            if isinstance(content, LeftOut):
                yield trees.not_shown(content.one)
            else:
                file = trees.keep_picture(self._book, content.content, content.suffix)
                size = trees.attributes(width=content.width)
                yield element("Image", size, trees.words(content.description), [file, ""])
            yield from trees.words(after)

    def _link(self, link: Json) -> list[Json]:
        """A link leads to the web or to a place in the same file. Any other is only its words."""
        _, shown, (address, _) = link["c"]
        if address.lower().startswith(trees.WEB_SCHEMES):
            return [link]
        if not address.startswith("#") or address[1:] not in self._bookmarks or not shown:
            return list(shown)
        return self._captions.renumbered(link) or [trees.link_to(self._prefix + address[1:], shown)]


def _as_typed(tex: str) -> str:
    """pandoc's TeX for one of Word's equations, as a person would type it in a chapter."""
    tex = _CASES.sub(r"\\begin{cases}\g<cases>\\end{cases}", tex)
    if numbered := _NUMBERED.fullmatch(tex):
        return rf"{numbered['formula']} \tag{{{numbered['number']}}}"
    return f"{tex}{{}}" if tex.endswith("\\ ") else tex  # or its last space would be trimmed


def _as_equations(table: Json) -> list[Json]:
    """The equations of a table that only sets a number beside each, or else nothing."""
    _, (_, caption), _, (_, head), bodies, _ = table["c"]
    equations = []
    for row in [*head, *(row for body in bodies for row in body[3])]:
        cells = [cell[4] for cell in row[1] if text_of(cell[4]).strip()]
        if caption or len(cells) != 2:
            return []
        formulas = list(trees.elements(cells[0], "Math"))
        number = re.fullmatch(r"\(([\w.]+)\)", text_of(cells[1]).strip())
        if not number or [text_of(each).strip() for each in formulas] != [
            text_of(cells[0]).strip()
        ]:
            return []
        tex = rf"{text_of(formulas)} \tag{{{number[1]}}}"
        bookmarks = [span for span in trees.elements(cells, "Span") if not span["c"][1]]
        equations.append(element("Para", [*bookmarks, element("Math", {"t": "DisplayMath"}, tex)]))
    return equations


def _take_title(blocks: list[Json]) -> list[Json]:
    """Take out the words in the Title style, which may fill several paragraphs.

    Any that come after a heading, or after the title itself, become a heading.
    """
    title: list[Json] = []
    has_ended = False
    for block in list(blocks):
        text = text_of(block) if block["t"] == "Para" else ""
        if not text.endswith(TITLE_MARK) or text == TITLE_MARK or OBJECT_MARK.search(text):
            is_blank = not text_of(block).strip(TITLE_MARK)
            has_ended = has_ended or block["t"] == "Header" or (bool(title) and not is_blank)
        elif has_ended:
            block.update(element("Header", 1, trees.attributes(), block["c"]))
        else:
            title += [*trees.words(" " if title else ""), *block["c"]]
            blocks.remove(block)
    return title
