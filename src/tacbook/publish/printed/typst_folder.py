"""The book's folder as a Typst project, with the templates of book/pdf and only bundled fonts."""

import shutil
from pathlib import Path

import typst

from tacbook.base import resources
from tacbook.base.resources import maths_font, package_folder

_TEMPLATES = resources.BOOK / "pdf"
_FONTS = "fonts"


def prepare(book: Path) -> None:
    for template in _TEMPLATES.glob("*.typ"):
        shutil.copyfile(template, book / template.name)
    # DejaVu Sans, which matplotlib carries, has the characters that the text font lacks.
    fallback = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    (book / _FONTS).mkdir()
    for font in (maths_font(), fallback):
        shutil.copyfile(font, book / _FONTS / font.name)


def compiler(book: Path, main: str) -> typst.Compiler:
    return typst.Compiler(book / main, font_paths=[book / _FONTS], ignore_system_fonts=True)
