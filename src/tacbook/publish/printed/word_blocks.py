"""The report as pandoc's tree, in Word's styles, with numbers and cross-references as fields."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeGuard

from tacbook.publish.pandoc import Json, element
from tacbook.publish.printed import parts, word_xml
from tacbook.publish.printed.table_layout import widths_in_word
from tacbook.publish.printed.word_maths import word_formula
from tacbook.report.elements.pictures import WIDTH_INCHES

_STYLES = {
    "emphasis": "Emph",
    "strong": "Strong",
    "subscript": "Subscript",
    "superscript": "Superscript",
}
_GROUP_STYLES = {
    "report-title": "Title",
    "authors": "Author",
    "particulars": "Particulars",
    "lead-in": "Lead In",
}
_CELL_STYLES = {"left": "Compact", "right": "Compact Right"}
_FIRST_BOOKMARK = 100_001  # clear of pandoc's own numbers
_TWIPS_PER_INCH = 1440
_TWIPS_PER_POINT = 20
_SHORT_NOTICE = 300  # characters
_LONG_CONTENTS = 10  # headings
_SMALLEST_PRINTED, _LARGEST_PRINTED = 5, 9  # points
# A character's width as a share of its size, in the fonts that may stand in for Consolas.
_WIDEST_FIXED_PITCH = 0.61


def word_blocks(
    pages: Sequence[parts.PrintedPage], has_contents: bool, width: int, is_font_known: bool
) -> list[Json]:
    """``width`` is that of the text, in twentieths of a point."""
    everything = list(parts.all_blocks(block for page in pages for block in page.blocks))
    headings = [
        each for each in everything if isinstance(each, parts.PrintedHeading) and each.level == 1
    ]
    writer = _WordWriter(everything, width, is_font_known)
    first, *rest = pages
    blocks = writer.blocks(first.blocks)
    if has_contents:
        blocks += writer.contents(headings)
    for position, page in enumerate(rest):
        # Long contents have already run on to the second sheet.
        follows_long_contents = position == 0 and has_contents and len(headings) >= _LONG_CONTENTS
        if page.starts_a_sheet and not follows_long_contents:
            blocks.append(_raw_block(word_xml.PAGE_BREAK))
        blocks += writer.blocks(page.blocks)
    return blocks


def _attributes(id: str = "", **values: str) -> list[Any]:
    return [id, [], list(values.items())]


def _raw(xml: str) -> Json:
    return element("RawInline", "openxml", xml)


def _raw_block(xml: str) -> Json:
    return element("RawBlock", "openxml", xml)


def _styled(style: str, blocks: list[Json]) -> Json:
    return element("Div", _attributes(**{"custom-style": style}), blocks)


def _paragraph(style: str, inlines: list[Json]) -> Json:
    """A paragraph in a style. An empty one is given something, or pandoc would drop it."""
    return _styled(style, [element("Para", inlines or [_raw("")])])


def _kept(style: str, is_kept: bool) -> str:
    """Word keeps a paragraph or a row with the next if its style says so."""
    return f"{style} Kept" if is_kept else style


def _is_numbered(
    block: parts.Block,
) -> TypeGuard[parts.PrintedTable | parts.PrintedFigure | parts.PrintedEquation]:
    if isinstance(block, parts.PrintedTable | parts.PrintedFigure):
        return bool(block.label and block.caption)
    return isinstance(block, parts.PrintedEquation) and bool(block.label and block.number)


def _number_of(block: parts.PrintedTable | parts.PrintedFigure | parts.PrintedEquation) -> str:
    if isinstance(block, parts.PrintedEquation):
        return block.number
    return block.caption.name if block.caption else ""


class _WordWriter:
    def __init__(self, everything: Iterable[parts.Block], width: int, is_font_known: bool) -> None:
        self._width, self._is_font_known = width, is_font_known
        self._numbers = {each.label: _number_of(each) for each in everything if _is_numbered(each)}
        self._notes: dict[str, int] = {}
        # Word limits a bookmark's name, so each has a number instead.
        self._bookmarks = {
            label: number for number, label in enumerate(self._numbers, _FIRST_BOOKMARK)
        }

    def contents(self, headings: Sequence[parts.PrintedHeading]) -> list[Json]:
        """The table of contents, without page numbers, which only Word can work out."""
        entries = [self._inlines([parts.Link(f"#{each.label}", each.words)]) for each in headings]
        entries[0].insert(0, _raw(word_xml.field_start(r'TOC \o "1-1" \n \h')))
        entries[-1].append(_raw(word_xml.FIELD_END))
        title = _paragraph("TOC Heading", self._inlines(["Contents"]))
        return [title, *(_paragraph("toc 1", each) for each in entries)]

    def blocks(self, blocks: Iterable[parts.Block]) -> list[Json]:
        return [each for block in blocks for each in self._block(block)]

    def _block(self, block: parts.Block, is_kept: bool = False) -> Iterator[Json]:
        match block:
            case parts.PrintedHeading(label, level, words):
                yield element("Header", level, _attributes(label), self._inlines(words))
            case parts.PrintedParagraph(words):
                yield element("Para", self._inlines(words))
            case parts.ItemList(items, None):
                yield element("BulletList", [self.blocks(each) for each in items])
            case parts.ItemList(items, first):
                numbering = [first, {"t": "Decimal"}, {"t": "Period"}]
                yield element("OrderedList", numbering, [self.blocks(each) for each in items])
            case parts.Quotation(blocks):
                yield element("BlockQuote", self.blocks(blocks))
            case parts.PrintedEquation():
                yield from self._equation(block, is_kept)
            case parts.PrintedNotice():
                yield self._notice(block)
            case parts.Group("together", blocks):
                for each in blocks:
                    yield from self._block(each, is_kept=each is not blocks[-1])
            case parts.Group("worked", blocks):
                yield from self._worked(blocks, is_kept)
            case parts.Group("letterhead", blocks):
                for line in blocks:
                    yield self._letterhead_line(line)
            case parts.Group(kind, blocks):
                yield _styled(_GROUP_STYLES[kind], self.blocks(blocks))
            case parts.Verbatim(text):
                yield self._printed(text)
            case parts.HorizontalLine():
                yield {"t": "HorizontalRule"}
            case parts.Anchor(label):
                yield element("Div", _attributes(label), [])
            case parts.PrintedFigure():
                yield from self._figure(block)
            case parts.PrintedTable():
                yield from self._table(block)

    def _letterhead_line(self, line: parts.Block) -> Json:
        words: parts.Words = []
        if isinstance(line, parts.PrintedFigure):
            words += line.pictures
        elif isinstance(line, parts.PrintedParagraph | parts.PrintedHeading):
            words += line.words
        return _paragraph("Lead In", self._inlines([parts.Styled("strong", words)]))

    def _worked(self, blocks: Sequence[parts.Block], is_kept: bool) -> Iterator[Json]:
        """A worked example, whose lead-ins and equations all take one style and stay together."""
        lines = [each for each in parts.all_blocks(blocks) if not isinstance(each, parts.Group)]
        for line in lines:
            if isinstance(line, parts.PrintedEquation):
                content = [element("Para", [word_formula(line.formula)])]
            else:
                content = self.blocks([line])
            yield _styled(_kept("Worked", is_kept or line is not lines[-1]), content)

    def _equation(self, equation: parts.PrintedEquation, is_kept: bool) -> Iterator[Json]:
        formula = _paragraph(_kept("Equation", is_kept), [word_formula(equation.formula)])
        if equation.number:
            number = self._bookmarked(equation.label, word_xml.run(equation.number))
            before, after = word_xml.around_equation(number, is_kept, self._width)
            yield from (_raw_block(before), formula, _raw_block(after))
        else:
            yield formula

    def _notice(self, notice: parts.PrintedNotice) -> Json:
        blocks = [parts.PrintedParagraph([parts.Styled("strong", notice.title)]), *notice.blocks]
        lines = [each.words for each in blocks if isinstance(each, parts.PrintedParagraph)]
        is_short = sum(len(parts.plain_text(each)) for each in lines) <= _SHORT_NOTICE
        if notice.is_warning or not is_short or len(lines) < len(blocks):
            return _styled("Warning" if notice.is_warning else "Notice", self.blocks(blocks))
        # A short one is a single paragraph, which its style keeps on one page.
        return _paragraph("Notice", self._inlines(parts.joined_by_breaks(lines)))

    def _figure(self, figure: parts.PrintedFigure) -> Iterator[Json]:
        style = "Captioned Figure" if figure.caption else "Figure"
        for picture in figure.pictures:
            yield _paragraph(style, [self._picture(picture)])
        if figure.caption:
            yield self._caption("Image Caption", figure.label, figure.caption)
        elif figure.label:
            yield from self._block(parts.Anchor(figure.label))

    def _picture(self, picture: parts.PrintedPicture) -> Json:
        inches = min(picture.inches or WIDTH_INCHES, self._width / _TWIPS_PER_INCH)
        file = picture.file.replace(".svg", ".png")
        description = self._inlines([picture.description])
        return element("Image", _attributes(width=f"{inches:.2f}in"), description, [file, ""])

    def _table(self, table: parts.PrintedTable) -> Iterator[Json]:
        if table.caption:
            yield self._caption("Table Caption", table.label, table.caption)
        elif table.label:
            yield from self._block(parts.Anchor(table.label))
        # pandoc's time goes by the number of elements, so it gets only the cells that need it.
        shares = widths_in_word(table, self._width / _TWIPS_PER_POINT)
        xml = word_xml.table_start(shares, self._width, self._is_font_known)
        for number, row in enumerate([table.head, *table.rows]):
            if not row:
                continue
            is_head = number == 0
            xml += word_xml.HEAD_ROW_START if is_head else word_xml.ROW_START
            for words, column in zip(row, table.columns, strict=True):
                style = _kept(_CELL_STYLES[column.side], is_head or number in table.kept)
                if all(isinstance(each, str) for each in words):
                    xml += f"<w:tc>{word_xml.paragraph(style, parts.plain_text(words))}</w:tc>"
                else:
                    yield _raw_block(f"{xml}<w:tc>")
                    yield _paragraph(style, self._inlines(words))
                    xml = "</w:tc>"
            xml += "</w:tr>"
        yield _raw_block(f"{xml}</w:tbl>")
        yield _paragraph("After Table", [])

    def _caption(self, style: str, label: str, caption: parts.Caption) -> Json:
        name = self._bookmarked(label, word_xml.caption_name(caption.name))
        return _paragraph(style, [_raw(name), *self._inlines([".", *caption.words])])

    def _bookmarked(self, label: str, xml: str) -> str:
        return word_xml.bookmarked(self._bookmarks.get(label), xml)

    def _footnote(self, note: parts.Footnote) -> Json:
        """A later citation is a field that shows the number of the first."""
        is_new = note.name not in self._notes
        number = self._notes.setdefault(note.name, len(self._notes) + 1)
        bookmark = _FIRST_BOOKMARK + len(self._bookmarks) + number
        if not is_new:
            return _raw(word_xml.note_reference(bookmark, number))
        start, end = word_xml.bookmark_ends(bookmark)
        inside = [_raw(start), element("Note", self.blocks(note.blocks)), _raw(end)]
        return element("Span", _attributes(), inside)

    def _printed(self, text: str) -> Json:
        """The type shrinks so that the longest line fits, as far as it can still be read."""
        longest = max(map(len, text.split("\n"))) or 1
        fitting = self._width / _TWIPS_PER_POINT / (longest * _WIDEST_FIXED_PITCH)
        points = min(max(fitting, _SMALLEST_PRINTED), _LARGEST_PRINTED)
        return _raw_block(word_xml.printed(text, points))

    def _inlines(self, words: parts.Words) -> list[Json]:
        return [self._inline(each) for each in words]

    def _inline(self, inline: parts.Inline) -> Json:
        match inline:
            case str():
                return element("Str", inline)
            case parts.TexFormula():
                return word_formula(inline)
            case parts.Code(text):
                return element("Code", _attributes(), text)
            case parts.Styled(style, words):
                return element(_STYLES[style], self._inlines(words))
            case parts.Link(target, words) if target[1:] in self._bookmarks:
                bookmark = self._bookmarks[target[1:]]
                shown = parts.plain_text(words)
                # Word refreshes a reference to the number, so other words can only be a link.
                if shown == self._numbers[target[1:]]:
                    return _raw(word_xml.reference(bookmark, shown))
                return _raw(word_xml.link(bookmark, shown))
            case parts.Link(target, words):
                return element("Link", _attributes(), self._inlines(words), [target, ""])
            case parts.Anchor(label):
                return element("Span", _attributes(label), [])
            case parts.Break():
                return {"t": "LineBreak"}
            case parts.Footnote():
                return self._footnote(inline)
            case parts.PrintedPicture():
                return self._picture(inline)
