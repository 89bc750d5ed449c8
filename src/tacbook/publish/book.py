"""The Jupyter Book's sources: the fixed pages, and the executed notebooks as pages."""

import json
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tacbook.base import resources
from tacbook.base.resources import maths_font
from tacbook.publish.job import Publication, appendix_of
from tacbook.report.blocks import BOOK_MIME_TYPE

_APPENDIX_TAG = "appendix"


def filled(template: str, contents: Mapping[str, object]) -> str:
    """One of the templates in book/. What fills it has to be MyST already."""
    templates = Environment(
        loader=FileSystemLoader(resources.BOOK), undefined=StrictUndefined, autoescape=False
    )
    return templates.get_template(template).render(contents)


@dataclass(frozen=True)
class Book:
    folder: Path

    def write_fixed_pages(self, publication: Publication) -> None:
        places = {"book/static": self.folder / "_static", "book/figures": self.folder}
        for name in resources.bundled_names():
            for source, target in places.items():
                if Path(name).is_relative_to(source):
                    copy = target / Path(name).relative_to(source)
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(resources.ROOT / name, copy)
        shutil.copyfile(resources.ROOT / "NOTICE", self.folder / "_static" / "NOTICE.txt")
        shutil.copyfile(maths_font(), self.folder / "_static" / "fonts" / maths_font().name)
        self._write("_toc.yml", filled("_toc.yml", {"chapters": publication.chapters}))
        for name, page in publication.pages.items():
            self._write(f"{name}.md", page)

    def reserve(self, name: str) -> None:
        """Empty pages, for Sphinx to find while their notebook is still running."""
        for page in (name, appendix_of(name)):
            self._write(f"{page}.ipynb", "")

    def add_notebook(self, name: str, notebook: Mapping[str, Any]) -> list[Path]:
        """Its recommendation is one page and, from the cell tagged appendix on, its review another.

        Returns the figures that it adds.
        """
        figures_before = set(self.folder.glob("*.svg"))
        cells = notebook["cells"]
        split = next(i for i, cell in enumerate(cells) if _APPENDIX_TAG in _tags(cell))
        for page, part in ((name, cells[:split]), (appendix_of(name), cells[split:])):
            shown = [_markdown(f"({page}-page)=")]
            shown += [each for cell in part for each in self._page_cells(cell)]
            numbered = [{**cell, "id": f"cell-{i}"} for i, cell in enumerate(shown)]
            self._write(f"{page}.ipynb", json.dumps({**notebook, "cells": numbered}))
        return sorted(set(self.folder.glob("*.svg")) - figures_before)

    def _page_cells(self, cell: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
        """Code is folded, and what it displayed for the book follows as the page's own text."""
        if cell["cell_type"] != "code":
            yield cell
            return
        if {"parameters", "injected-parameters"} & set(_tags(cell)):
            return
        shown = [output["data"] for output in cell["outputs"] if _is_for_book(output)]
        others = [output for output in cell["outputs"] if not _is_for_book(output)]
        for data in shown:
            if "image" in data[BOOK_MIME_TYPE]:
                self._write(data[BOOK_MIME_TYPE]["image"], data["image/svg+xml"])
            else:
                yield _markdown(data[BOOK_MIME_TYPE]["myst"])
        if cell["outputs"]:
            yield {**cell, "metadata": {"tags": ["hide-input"]}, "outputs": others}

    def _write(self, name: str, text: str) -> None:
        (self.folder / name).write_bytes(text.encode())


def _tags(cell: Mapping[str, Any]) -> list[str]:
    return list(cell["metadata"].get("tags", []))


def _is_for_book(output: Mapping[str, Any]) -> bool:
    return BOOK_MIME_TYPE in output.get("data", {})


def _markdown(source: str) -> Mapping[str, Any]:
    return {"cell_type": "markdown", "metadata": {}, "source": source}
