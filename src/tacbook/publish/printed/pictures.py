"""A PNG beside each SVG figure, since every version of Word can show one."""

from pathlib import Path

from tacbook.publish.printed import typst_folder

WIDTH = "5.6in"
_PIXELS_PER_INCH = 200
# With the same fonts as the PDF, Typst parses each figure once for both.
_PREAMBLE = """
#import "blocks.typ": fonts
#set text(font: fonts)
#set page(width: auto, height: auto, margin: 0pt)
"""


def draw_pictures(book: Path, figures: list[Path]) -> None:
    if not figures:
        return
    images = (f'#image("{figure.name}", width: {WIDTH})' for figure in figures)
    source = figures[0].with_suffix(".pictures.typ")
    source.write_text(_PREAMBLE + "#pagebreak()".join(images), "utf-8")
    drawn = typst_folder.compiler(book, source.name).compile(format="png", ppi=_PIXELS_PER_INCH)
    pages = [drawn] if isinstance(drawn, bytes) else drawn or []
    for figure, page in zip(figures, pages, strict=True):
        figure.with_suffix(".png").write_bytes(page)
