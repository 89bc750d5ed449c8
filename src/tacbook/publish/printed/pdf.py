"""The PDF: Typst lays out the body with the template in book/pdf."""

import json
import shutil
from pathlib import Path

import typst

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.base.resources import maths_font, package_folder
from tacbook.errors import BuildError
from tacbook.publish import layout
from tacbook.publish.job import Publication

_TEMPLATES = resources.BOOK / "pdf"


def write_pdf(
    body: str, publication: Publication, book: Path, target: Path, warn: Progress
) -> None:
    """``body`` is Typst. ``book`` is the folder with the figures, and serves as scratch space."""
    for template in _TEMPLATES.glob("*.typ"):
        shutil.copyfile(template, book / template.name)
    (book / "body.typ").write_bytes(body.encode())
    (book / "details.json").write_text(json.dumps(publication.details), "utf-8")
    # DejaVu Sans, which matplotlib carries, has the characters that the text font lacks.
    fallback = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    fonts = book / "fonts"
    fonts.mkdir()
    for font in (maths_font(), fallback):
        shutil.copyfile(font, fonts / font.name)
    compiler = typst.Compiler(book / "report.typ", font_paths=[fonts], ignore_system_fonts=True)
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
