"""Reading the Markdown that knitr writes, with bookdown's labels and cross-references."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from tacbook.base.progress import Progress
from tacbook.errors import BuildError, quoted
from tacbook.publish.imported import trees
from tacbook.publish.pandoc import Json, PandocError, element, text_of
from tacbook.publish.workspace.document import ChapterFile, Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.report.elements.markup import slug

# As rmarkdown has it, but a list of examples would take a citation such as (@key) for its own.
_MARKDOWN = "markdown+autolink_bare_uris+tex_math_single_backslash-example_lists"
_FENCED = r"^(?P<fence>`{3,}|~{3,}).*?^(?P=fence)[`~]*[ \t]*$"
_HTML_TABLE = re.compile(rf"{_FENCED}|^[ ]{{0,3}}(?P<table><table\b.*?</table>)", re.S | re.M)
_TABLE_OR_PICTURE = re.compile(r"<table.*</table>|\A<img\b", re.S)
_TEXT_REFERENCE = re.compile(r"^(\(ref:[\w/-]+\)) +(.+)\n", re.M)
_CROSS_REFERENCE = re.compile(r"@ref\(([^()\s]+)\)")
_CAPTION_LABEL = re.compile(r"\s*\(\\?#((?:fig|tab):[^()]+)\)\s*")
_EQUATION_LABEL = re.compile(r"\(\\#(eq:[^()\s]+)\)")
_MATHEMATICS = re.compile(r"\\begin\{(equation|align|gather|multline|eqnarray|displaymath)")
_SEVERAL_LINES = re.compile(r"\\begin\{(align|gather|eqnarray)\}(?P<body>.*)\\end\{\1\}", re.S)
_END_OF_LABELLED_LINE = re.compile(r"(\\label\{[^{}]*\}.*?)\\\\", re.S)
_TEX_REFERENCE = re.compile(r"\\(eq)?ref\{([^{}]+)\}")
_SAYS_NOTHING = re.compile(
    r"(\s|<!--.*?-->|<style\b.*?</style>|\\(newpage|clearpage|pagebreak|newline|noindent"
    r"|FloatBarrier|(big|med|small)skip|[hv]space\*?\{[^{}]*\}|(re)?newcommand.*))*",
    re.S,
)
_NAME_OF_KIND = {"fig": "Figure", "tab": "Table"}
_SECTION = "section:"


class KnittedChapter:
    """Reads what knitr wrote for a chapter, which ran in ``folder``."""

    def __init__(
        self,
        chapter: ChapterFile,
        document: Document,
        work: Workspace,
        folder: Path,
        warn: Progress,
    ) -> None:
        self._chapter, self._document, self._work = chapter, document, work
        self._folder = folder
        self._warn = warn

    def blocks(self, markdown: str) -> list[Json]:
        """The chapter under its title. Raises BuildError if it cannot be read."""
        shown = self._chapter.shown
        try:
            tree = trees.read(_for_pandoc(markdown).encode(), _MARKDOWN)
        except PandocError as error:
            cause = " ".join(error.complaint.split())
            raise BuildError(
                f"{shown}: cannot be read as Markdown: {quoted(cause, 200)}"
            ) from error
        header = tree["meta"]
        if "bibliography" in header and not self._document.style.bibliography:
            self._warn(f"its header's bibliography is not read; name it {self._where_to_list}")
        title = trees.changed(_inlines_of(header.get("title")), self._finished)
        blocks = trees.changed([*_front_matter(header), *tree["blocks"]], self._unraw)
        blocks = trees.changed(blocks, self._finished)
        for run in trees.runs(blocks):
            _join_names_to_numbers(run)
            _join_printed_lines(run)
        if blocks and _is_heading_for_references(blocks[-1]):
            del blocks[-1]  # the report lists the works at its own end
        trees.check_tables(blocks, shown)
        return trees.under_one_title(blocks, title, shown)

    @property
    def _where_to_list(self) -> str:
        return self._document.style.where_to_list

    def _unraw(self, part: Json) -> list[Json]:
        """LaTeX, and HTML's tables and pictures, as elements. Other HTML stays as it is."""
        if part["t"] not in ("RawBlock", "RawInline"):
            return [part]
        form, text = part["c"]
        is_block = part["t"] == "RawBlock"
        if _SAYS_NOTHING.fullmatch(text):
            return []
        if form == "html" and not _TABLE_OR_PICTURE.search(text):
            return [part]
        if _MATHEMATICS.match(text):
            formula = element("Math", {"t": "DisplayMath"}, text)
            return [element("Para", [formula])] if is_block else [formula]
        if not is_block and (cited := _TEX_REFERENCE.fullmatch(text)):
            return trees.words(f"@ref({cited[2]})")
        blocks = _read_raw(text, form)
        if not blocks:
            self._warn(f"{quoted(text)} is left out, since a report cannot show it")
        if is_block:
            return blocks
        return [word for block in trees.elements(blocks, "Para", "Plain") for word in block["c"]]

    def _finished(self, part: Json) -> list[Json]:
        match part:
            case {"t": "Str", "c": text}:
                return list(_with_cross_references(text))
            case {"t": "Math", "c": [kind, tex]}:
                return [element("Math", kind, formula) for formula in _one_to_a_label(tex)]
            case {"t": "Div", "c": [[_, ["tacbook-figure"], [[_, label]]], [*pictures, caption]]}:
                return [trees.figure(label, caption["c"], pictures)]  # as book/r/knit.R writes one
            case {"t": "Header", "c": [_, stated, _]} | {"t": "Span" | "Div", "c": [stated, _]}:
                stated[0] = _label(stated[0]) if stated[0] else ""
            case {"t": "Table" | "Figure", "c": [stated, [_, caption], *_]}:
                stated[0] = _take_label(caption) or stated[0]
            case {"t": "Image", "c": [_, _, target]}:
                target[0] = self._picture(target[0])
            case {"t": "Link"}:
                return self._link(part)
            case {"t": "Strikeout"}:
                self._warn("struck-out text is left out")
                return []
        return [part]

    def _picture(self, address: str) -> str:
        """Put into the book a picture that is listed or that R drew. It refuses any other."""
        if address.startswith(("data:", *trees.WEB_SCHEMES)):
            return address
        for path in (self._from_year_file(address), unquote(address)):
            file = (self._folder / path).resolve()
            if file.is_relative_to(self._work.root) and file.is_file():
                return trees.keep_picture(self._work.book, file.read_bytes(), file.suffix)
        return address

    def _from_year_file(self, address: str) -> str:
        """The path from the year file of what the chapter names from its own folder."""
        folder = posixpath.dirname(self._chapter.shown)
        return posixpath.normpath(posixpath.join(folder, unquote(address).lstrip("/")))

    def _link(self, link: Json) -> list[Json]:
        _, shown, (address, _) = link["c"]
        if address.lower().startswith(trees.WEB_SCHEMES):
            return [link]
        if address.startswith("#"):
            return [trees.link_to(_label(address[1:]), shown)]
        path = address.partition("#")[0]
        for other in self._document.chapters:
            if other.is_own and other.shown in (unquote(path), self._from_year_file(path)):
                return [trees.link_to(slug(other.name, "page"), shown)]
        self._warn(f"the link to {quoted(address)} is left out, since that is not in the report")
        return list(shown)


def _for_pandoc(markdown: str) -> str:
    """Put in bookdown's text references, and keep each HTML table in one piece."""
    references = _TEXT_REFERENCE.findall(markdown)
    markdown = _TEXT_REFERENCE.sub("", markdown)
    for name, text in references:
        markdown = markdown.replace(name, text.strip())

    def fenced(match: re.Match[str]) -> str:
        return f"\n``````{{=html}}\n{match['table']}\n``````\n" if match["table"] else match[0]

    return _HTML_TABLE.sub(fenced, markdown)


def _read_raw(text: str, form: str) -> list[Json]:
    reader = {"html": "html+tex_math_dollars", "tex": "latex", "latex": "latex"}.get(form)
    try:
        return list(trees.read(text.encode(), reader)["blocks"]) if reader else []
    except PandocError:
        return []


def _inlines_of(value: Json | None) -> list[Json]:
    """The words of a value in the header. Those of a list are joined by commas."""
    match value:
        case {"t": "MetaInlines", "c": inlines}:
            return list(inlines)
        case {"t": "MetaString", "c": text}:
            return trees.words(text)
        case {"t": "MetaMap", "c": fields}:
            return _inlines_of(fields.get("name"))
        case {"t": "MetaBlocks", "c": blocks}:
            return _joined([block["c"] for block in trees.elements(blocks, "Para", "Plain")], " ")
        case {"t": "MetaList", "c": values}:
            return _joined([_inlines_of(each) for each in values], ", ")
    return []


def _joined(pieces: list[list[Json]], separator: str) -> list[Json]:
    inlines: list[Json] = []
    for piece in pieces:
        inlines += [*trees.words(separator if inlines else ""), *piece]
    return inlines


def _front_matter(header: Json) -> Iterator[Json]:
    """The date is left out, since it is often that of the day on which the chapter ran."""
    for key in ("subtitle", "author", "abstract"):
        if inlines := _inlines_of(header.get(key)):
            yield element("Para", inlines)


def _label(typed: str) -> str:
    """The label of what has this id. A heading's must not be taken for one of the report's own."""
    return typed if typed.startswith(("fig:", "tab:", "eq:")) else _SECTION + typed


def _one_to_a_label(tex: str) -> list[str]:
    """A formula, or its lines apart if several are labelled, since an equation has one number."""
    tex = _EQUATION_LABEL.sub(r"\\label{\1}", tex)
    lines = _SEVERAL_LINES.fullmatch(tex.strip())
    if lines is None or tex.count(r"\label{") < 2:
        return [tex]
    parted = _END_OF_LABELLED_LINE.sub("\\1\0", lines["body"])
    return [formula for formula in parted.split("\0") if formula.strip()]


def _take_label(caption: list[Json]) -> str:
    """Take from the start of a caption the label that bookdown has there, if it has one."""
    labelled = _CAPTION_LABEL.match(text_of(caption[:1]))
    if labelled is None:
        return ""
    caption[0]["c"] = trees.without_first(caption[0]["c"], labelled.end())
    return labelled[1]


def _with_cross_references(text: str) -> Iterator[Json]:
    first, *rest = _CROSS_REFERENCE.split(text)
    yield from trees.words(first)
    for typed, after in zip(rest[::2], rest[1::2], strict=True):
        if typed.partition(":")[0] in _NAME_OF_KIND:
            yield trees.link_to(typed, [], trees.NUMBER_ALONE)
        else:
            yield trees.link_to(_label(typed), [])
        yield from trees.words(after)


def _join_names_to_numbers(run: list[Json]) -> None:
    """Make the word Figure or Table part of the link that follows, as in the report's own."""
    for at in reversed(range(1, len(run))):
        if at >= len(run) or run[at]["t"] != "Link" or trees.NUMBER_ALONE not in run[at]["c"][0][1]:
            continue
        label = run[at]["c"][2][0].removeprefix("#")
        start = at - 2 if at > 1 and run[at - 1]["t"] in trees.SPACES else at - 1
        before = run[start]["c"].rstrip() if run[start]["t"] == "Str" else ""
        name = _NAME_OF_KIND[label.partition(":")[0]]
        if re.search(rf"\b{name}$", before):
            run[start : at + 1] = [
                *trees.words(before.removesuffix(name)),
                trees.link_to(label, []),
            ]


def _join_printed_lines(run: list[Json]) -> None:
    """What a chunk printed is one block, since its code does not stand between the pieces."""
    for at in reversed(range(1, len(run))):
        pair = run[at - 1 : at + 1]
        if all(block["t"] == "CodeBlock" and not block["c"][0][1] for block in pair):
            run[at - 1]["c"][1] += "\n" + run.pop(at)["c"][1]


def _is_heading_for_references(block: Json) -> bool:
    names = ("references", "bibliography", "literature cited")
    return block["t"] == "Header" and text_of(block["c"][2]).strip().lower() in names
