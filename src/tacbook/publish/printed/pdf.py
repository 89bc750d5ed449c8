"""The PDF: Typst lays out the body with the templates in book/pdf, and only bundled fonts."""

import json
import shutil
from pathlib import Path

import typst

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.base.resources import maths_font, package_folder
from tacbook.errors import BuildError
from tacbook.publish.maths import as_typst
from tacbook.publish.printed import parts
from tacbook.publish.printed.typst_source import typst_source
from tacbook.publish.workspace import layout
from tacbook.publish.workspace.document import Document


def font_folder(folder: Path) -> Path:
    return folder / "fonts"


def prepare(folder: Path) -> None:
    """Make the folder a Typst project, with the templates and the fonts."""
    font_folder(folder).mkdir(parents=True)
    for template in (resources.BOOK / "pdf").glob("*.typ"):
        shutil.copyfile(template, folder / template.name)
    # DejaVu Sans, which matplotlib carries, has the characters that the text font lacks.
    fallback = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    for font in (maths_font(), fallback):
        shutil.copyfile(font, font_folder(folder) / font.name)


def write_pdf(
    pages: list[parts.PrintedPage], document: Document, work: layout.Workspace, warn: Progress
) -> None:
    """Write the PDF. The workspace's folder for printing is prepared, and has the pictures."""
    folder, target = work.printing, work.out / f"{document.stem}.pdf"
    has_contents = "contents" not in document.style.leave_out
    body = typst_source(pages, as_typst(parts.formulas_in(pages)), has_contents)
    (folder / "body.typ").write_bytes(body.encode(errors="replace"))
    (folder / "details.json").write_text(json.dumps(document.details), "utf-8")
    fonts = [font_folder(folder)]
    compiler = typst.Compiler(folder / "report.typ", font_paths=fonts, ignore_system_fonts=True)
    try:
        target.write_bytes(_compiled(compiler, layout.timestamp(document.year), warn))
    except typst.TypstError as error:
        raise BuildError(f"the PDF could not be typeset: {error.diagnostic}") from error


def _compiled(compiler: typst.Compiler, timestamp: int, warn: Progress) -> bytes:
    """The PDF, as PDF/A if its content allows that."""
    try:
        content, warnings = compiler.compile_with_warnings(
            pdf_standards="a-2b", timestamp=timestamp
        )
    except typst.TypstError as error:
        content, warnings = compiler.compile_with_warnings(timestamp=timestamp)
        box = "shows a box and " if "could not be displayed" in error.message else ""
        warn(f"the PDF {box}is not PDF/A, since {error.message}")
    for warning in warnings:
        if "converge" in warning.message:  # which leaves wrong page numbers
            raise BuildError(f"the PDF could not be typeset: {warning.diagnostic}")
        if "foreign object" not in warning.message:  # which has been said, with the file's name
            warn(f"in the PDF, {warning.message}")
    assert isinstance(content, bytes)
    return content
