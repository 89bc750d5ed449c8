"""Reading a chapter or a built report as a person would."""

import json
import re
import zipfile
from functools import cached_property
from pathlib import Path
from xml.etree import ElementTree

from bs4 import BeautifulSoup
from pypdf import PdfReader

import tacbook
from support.years import year_file
from tacbook.omps.chapters import chapter_for


def chapter(procedure, section, year=2008):
    return chapter_for(tacbook.calculate(year_file(procedure, section, year)), procedure)


def spaced(text):
    return re.sub(r"\s+", " ", text)


def words(passage):
    """A passage as a reader sees it, less the markup."""
    markdown = " ".join(block.markdown() for block in passage.blocks)
    return spaced(re.sub(r"\\(?=\W|_)|\*|\[|\]\(#[\w-]+\)", "", markdown))


class Report:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()

    @cached_property
    def results(self):
        return json.loads((self.folder / "results.json").read_bytes())

    @cached_property
    def pdf(self):
        return PdfReader(next(self.folder.glob("*.pdf")))

    @cached_property
    def pdf_pages(self):
        return [spaced(page.extract_text()) for page in self.pdf.pages]

    @cached_property
    def pdf_text(self):
        return " ".join(self.pdf_pages)

    @cached_property
    def pages(self):
        files = (self.folder / "html").glob("*.html")
        pages = {path.stem: BeautifulSoup(path.read_bytes(), "html.parser") for path in files}
        return {name: page for name, page in pages.items() if name != "what-if"}

    def html_text(self, page):
        return spaced(self.pages[page].find("article").get_text())

    @cached_property
    def word(self):
        with zipfile.ZipFile(next(self.folder.glob("*.docx"))) as archive:
            return ElementTree.fromstring(archive.read("word/document.xml"))

    @cached_property
    def word_text(self):
        paragraphs = self.word.findall(".//{*}p")
        return spaced(
            " ".join("".join(t.text or "" for t in p.findall(".//{*}t")) for p in paragraphs)
        )


def chapter_words(results, section):
    """Gives the words of any of the chapter's calls."""
    made = chapter_for(results, section)
    return lambda call, **options: words(getattr(made, call)(**options))
