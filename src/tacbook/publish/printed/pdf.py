"""The PDF: Typst lays out the body with the template in book/pdf."""

import json
from pathlib import Path

import typst

from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish import layout
from tacbook.publish.job import Publication
from tacbook.publish.printed import typst_folder


def write_pdf(
    body: str, publication: Publication, book: Path, target: Path, warn: Progress
) -> None:
    """``body`` is Typst. ``book`` is the folder with the figures, and serves as scratch space."""
    (book / "body.typ").write_bytes(body.encode())
    (book / "details.json").write_text(json.dumps(publication.details), "utf-8")
    compiler = typst_folder.compiler(book, "report.typ")
    target.write_bytes(_compiled(compiler, layout.timestamp(publication.year), warn))


def _compiled(compiler: typst.Compiler, timestamp: int, warn: Progress) -> bytes:
    try:
        content, warnings = compiler.compile_with_warnings(
            pdf_standards="a-2b", timestamp=timestamp
        )
    except typst.TypstError as error:
        if "could not be displayed" not in error.message:
            raise BuildError(f"the PDF could not be typeset: {error.diagnostic}") from error
        warn(f"warning: the PDF shows a box and is not PDF/A, since {error.message}")
        content, warnings = compiler.compile_with_warnings(timestamp=timestamp)
    if warnings:  # such as a layout that did not settle, which leaves wrong page numbers
        raise BuildError(f"the PDF could not be typeset: {warnings[0].diagnostic}")
    assert isinstance(content, bytes)
    return content
