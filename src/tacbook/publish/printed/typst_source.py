"""The report's body in Typst, as calls to the functions of book/pdf/blocks.typ."""

import re
from collections.abc import Iterable, Sequence

from tacbook.publish.maths import Translated
from tacbook.publish.printed import parts

_STYLES = {"emphasis": "emph", "strong": "strong", "subscript": "sub", "superscript": "super"}
_TO_ESCAPE = re.compile(r'[\\"]')


def typst_source(
    pages: Sequence[parts.PrintedPage], formulas: Translated, has_contents: bool
) -> str:
    first, *rest = pages
    writer = _TypstWriter(formulas)
    contents = "#contents()" if has_contents else ""
    pieces = ['#import "blocks.typ": *', writer.blocks(first.blocks), contents]
    for position, page in enumerate(rest):
        # The contents decide for the page after them.
        follows_contents = position == 0 and has_contents
        if page.starts_a_sheet and not follows_contents:
            pieces.append("#pagebreak(weak: true)")
        pieces.append(writer.blocks(page.blocks))
    return "\n\n".join(pieces)


def _string(text: str) -> str:
    """In a Typst string nothing is markup, and "--" or "..." is not changed."""
    return '"' + _TO_ESCAPE.sub(r"\\\g<0>", text) + '"'


def _array(items: Iterable[object]) -> str:
    return "(" + "".join(f"{each}, " for each in items) + ")"


def _call(name: str, *arguments: str, label: str = "") -> str:
    return f"#{name}({', '.join(arguments)})" + (f" <{label}>" if label else "")


def _image(picture: parts.PrintedPicture) -> str:
    width = "100%" if picture.inches is None else f"{picture.inches}in"
    return f"image({_string(picture.file)}, width: {width}, alt: {_string(picture.description)})"


class _TypstWriter:
    def __init__(self, formulas: Translated) -> None:
        self._formulas = formulas
        self._notes: set[str] = set()

    def blocks(self, blocks: Iterable[parts.Block]) -> str:
        return "".join(f"{self._block(each)}\n\n" for each in blocks)

    def _body(self, blocks: Iterable[parts.Block]) -> str:
        return f"[\n{self.blocks(blocks)}]"

    def _block(self, block: parts.Block) -> str:
        match block:
            case parts.PrintedHeading(label, level, words):
                return _call("heading", f"depth: {level}", self._content(words), label=label)
            case parts.PrintedParagraph(words):
                return self._markup(words)
            case parts.ItemList(items, None):
                return _call("list", "tight: false", *map(self._body, items))
            case parts.ItemList(items, first):
                return _call("enum", "tight: false", f"start: {first}", *map(self._body, items))
            case parts.Quotation(blocks):
                return _call("quote", "block: true", self._body(blocks))
            case parts.PrintedEquation(label, number, formula):
                return _call("equation", _string(number), self._formulas[formula], label=label)
            case parts.PrintedNotice(title, blocks, is_warning):
                warning = f"warning: {str(is_warning).lower()}"
                heading = self._body([parts.PrintedParagraph(title)])
                return _call("notice", warning, heading, self._body(blocks))
            case parts.Group(kind, blocks):
                return _call(kind, self._body(blocks))
            case parts.PrintedFigure(label, caption, pictures):
                below = self._caption(caption) if caption else "none"
                return _call("report-figure", below, *map(_image, pictures), label=label)
            case parts.Verbatim(text):
                return _call("printed", _string(text))
            case parts.HorizontalLine():
                return "#rule()"
            case parts.Anchor():
                return self._inline(block)
            case parts.PrintedTable():
                return self._table(block)

    def _table(self, table: parts.PrintedTable) -> str:
        return _call(
            "report-table",
            self._caption(table.caption) if table.caption else "none",
            str(bool(table.head)).lower(),
            _array(f"{each.width:.2%}" for each in table.columns),
            _array(each.side for each in table.columns),
            _array(table.kept),
            f"{table.points}pt",
            *(self._cell(cell) for row in (table.head, *table.rows) for cell in row),
            label=table.label,
        )

    def _cell(self, words: parts.Words) -> str:
        """Typst reads a long table of strings far faster than one of markup."""
        is_plain = all(isinstance(each, str) for each in words)
        return _string(parts.plain_text(words)) if is_plain else self._content(words)

    def _caption(self, caption: parts.Caption) -> str:
        return f"[#caption-label({_string(caption.name)});{self._markup(caption.words)}]"

    def _content(self, words: parts.Words) -> str:
        return f"[{self._markup(words)}]"

    def _markup(self, words: parts.Words) -> str:
        return "".join(map(self._inline, words))

    def _inline(self, inline: parts.Inline) -> str:
        match inline:
            case str():
                # Outside a string, a space is dropped at the end of a line or beside another.
                text = inline.strip(" ")
                return inline.replace(text, f"#{_string(text)};") if text else inline
            case parts.TexFormula():
                return self._formulas[inline]
            case parts.Code(text):
                return f"#raw({_string(text)});"
            case parts.Styled(style, words):
                return f"#{_STYLES[style]}{self._content(words)};"
            case parts.Link(target, words):
                place = f"<{target[1:]}>" if target.startswith("#") else _string(target)
                return f"#link({place}){self._content(words)};"
            case parts.Anchor(label):
                return f"#[#metadata(none)<{label}>];"
            case parts.Break():
                return "#linebreak();"
            case parts.Footnote(name) if name in self._notes:
                return f"#footnote(<{name}--note>);"
            case parts.Footnote(name, blocks):
                self._notes.add(name)
                return f"#[#footnote[{self.blocks(blocks).strip()}]<{name}--note>];"
            case parts.PrintedPicture():
                return f"#box({_image(inline)});"
