"""An SVG picture as PNG."""

from collections.abc import Sequence
from pathlib import Path

import typst

WIDTH_INCHES = 5.6
_PIXELS_PER_INCH = 200
_SOURCE = f"""
#set page(width: auto, height: auto, margin: 0pt)
#set text(font: ("Libertinus Serif", "STIX Two Math", "DejaVu Sans"))
#image(bytes(sys.inputs.svg), format: "svg", width: {WIDTH_INCHES}in)
""".encode()


def png_of(svg: bytes, font_folders: Sequence[Path] = ()) -> bytes:
    """Draw an SVG picture as PNG, with any further fonts from ``font_folders``.

    matplotlib's pictures need no fonts, since their letters are outlines.
    """
    png = typst.compile(
        _SOURCE,
        format="png",
        ppi=_PIXELS_PER_INCH,
        font_paths=typst.Fonts(include_system_fonts=False, font_paths=list(font_folders)),
        sys_inputs={"svg": svg.decode(errors="replace")},
    )
    assert isinstance(png, bytes)
    return png
