"""The pages of the short paper, from the same executed notebooks as the report's."""

from pathlib import Path

from tacbook.publish.pages import notebook_pages
from tacbook.publish.pages.book import BookPage, BookWriter
from tacbook.publish.pages.notebook_pages import NotebookPage, PageMaker, PaperParts
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace.document import ChapterFile
from tacbook.report.paper.abbreviations import spelt_out


class PaperWriter(BookWriter):
    """Writes the paper's pages in its own order: the limits, the reasons, and then the equations.

    A lone section has no title, and its data stand on the first page.
    """

    def pages(self) -> list[BookPage]:
        paper = self._document.paper
        assert paper is not None
        is_lone = len(paper.limits) == 1
        body, appendices, first_data, first_limits = [], [], "", ""
        texts = [paper.contents["opening"], paper.contents["limits"], *paper.limits.values()]
        for chapter in self._document.chapters:
            parts, title = self._parts_of(chapter), self._title_of(chapter)
            limits = paper.limits.get(chapter.name)
            page = parts.body.with_title(title)
            if limits is not None and is_lone:
                first_data, first_limits = parts.data, f"{limits}\n\n{parts.provisos}"
            else:
                page = page.with_opening(f"{parts.data}\n\n{limits or ''}\n\n{parts.provisos}")
            if chapter.is_appendix:  # it is not printed, but another page may paste its values
                page = parts.glued.with_title(title)
            else:
                texts += [parts.data, parts.provisos, *page.texts(), *parts.appendix.texts()]
            written = self._write_page(chapter.name, "chapter", page, chapter)
            body.append(written._replace(has_title=limits is None or not is_lone))
            if parts.appendix.places and not chapter.is_appendix:
                is_only = is_lone and limits is not None
                heading = "Appendix: this year’s equations" if is_only else f"Appendix: {title}"
                page = parts.appendix.under(heading)
                appendices.append(
                    self._write_page(f"{chapter.name}-appendix", "review", page, chapter)
                )
        contents = {**paper.contents, "data": first_data}
        contents["limits"] += f"\n\n{first_limits}"
        in_full = spelt_out(paper.abbreviations, "\n".join(texts))
        contents["opening"] = f"{contents['opening'].rstrip()} {in_full}"
        first = self._write_fixed_page("index", filled("pages/paper.md", contents))
        last = self._write_fixed_page("references", filled("pages/paper-end.md", contents))
        return [first, *body, last._replace(has_title=False), *appendices]

    def _parts_of(self, chapter: ChapterFile) -> PaperParts:
        if chapter.is_imported:
            page = notebook_pages.imported_page(chapter)
        elif chapter.is_code:
            maker = PageMaker(chapter, self._keep, self._warn)
            return maker.paper_parts(self._executed_cells(chapter))
        else:
            page = notebook_pages.markdown_page(Path(chapter.file).read_text("utf-8"))
        return PaperParts("", "", page, NotebookPage([], []), NotebookPage([], []))
