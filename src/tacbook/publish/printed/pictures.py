"""The pages' pictures in the forms that Typst and Word take, and how wide each is to be printed."""

import base64
import hashlib
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import typst
from PIL import ExifTags, Image, ImageOps

from tacbook.errors import BuildError
from tacbook.publish.printed import parts
from tacbook.publish.printed.pdf import font_folder
from tacbook.report.elements.pictures import png_of

TEXT_INCHES = 6.5
_TALLEST_INCHES = 7.5
_PER_INCH = {
    "in": 1,
    "cm": 2.54,
    "mm": 25.4,
    "pt": 72,
    "px": 96,
    "": 96,
    "em": 6.5,
    "%": 100 / TEXT_INCHES,
}
_SVG_WIDTH = re.compile(rb"""<svg\b[^>]*?\swidth=["']([^"']*)""")


class _Written(NamedTuple):
    """A picture's file, its own width in inches, and its height over its width."""

    file: str
    inches: float
    aspect: float


class Pictures:
    """Reads pictures from the ``book``, and writes them to the printed forms' ``folder``."""

    def __init__(self, book: Path, folder: Path) -> None:
        self._book, self._folder = book, folder

    def picture(self, image: Mapping[str, Any], place: str) -> parts.PrintedPicture | None:
        """Prepare an image for print. None if no printed form can hold it, as one on the web."""
        address = image["uri"]
        if "://" in address or address.lower().endswith(".pdf"):
            return None
        try:
            written = self._write(address)
        except (OSError, ValueError, Image.DecompressionBombError, typst.TypstError) as error:
            name = "a picture" if address.startswith(("data:", "picture-")) else address
            raise BuildError(
                f"{place}: {name} cannot be read as a PNG, JPEG, GIF or SVG picture"
            ) from error
        inches = None if "full-width" in image["classes"] else _printed_width(image, written)
        return parts.PrintedPicture(written.file, image.get("alt", ""), inches)

    def _write(self, address: str) -> _Written:
        if address.startswith("data:"):  # the picture is in the address itself
            content = base64.b64decode(address.partition(",")[2])
            ready_png = None
        else:
            content = (self._book / address).read_bytes()
            ready_png = self._book / f"{address}.png"
        stem = hashlib.sha256(content).hexdigest()[:16]
        if b"<svg" in content[:4096]:
            return self._svg(stem, content, ready_png)
        return self._raster(stem, content)

    def _svg(self, stem: str, content: bytes, ready_png: Path | None) -> _Written:
        """Write the SVG for Typst, and a PNG of it for Word."""
        if ready_png and ready_png.is_file():
            png = ready_png.read_bytes()
        else:
            png = png_of(content, [font_folder(self._folder)])
        (self._folder / f"{stem}.svg").write_bytes(content)
        (self._folder / f"{stem}.png").write_bytes(png)
        across, down = Image.open(io.BytesIO(png)).size
        stated = _SVG_WIDTH.search(content)
        width = _inches(stated[1].decode(errors="replace")) if stated else None
        return _Written(f"{stem}.svg", width or TEXT_INCHES, down / across)

    def _raster(self, stem: str, content: bytes) -> _Written:
        with Image.open(io.BytesIO(content)) as stored:
            is_jpeg = stored.format in ("JPEG", "MPO")  # a camera may add a preview to its JPEG
            file = f"{stem}.jpg" if is_jpeg else f"{stem}.png"
            # Word ignores a camera's note of which way up it was held.
            is_upright = stored.getexif().get(ExifTags.Base.Orientation, 1) == 1
            image = ImageOps.exif_transpose(stored) or stored
            if (is_jpeg or stored.format == "PNG") and is_upright:
                (self._folder / file).write_bytes(content)
            else:
                mode = "RGB" if is_jpeg else "RGBA"
                image.convert(mode).save(self._folder / file, quality=92)
            per_inch = max(float(stored.info.get("dpi", [0])[0]), _PER_INCH["px"])
            return _Written(file, image.width / per_inch, image.height / image.width)


def _printed_width(image: Mapping[str, Any], written: _Written) -> float:
    """The width in inches that the page asks for, as far as the picture then fits the paper."""
    width, height = _inches(image.get("width")), _inches(image.get("height"))
    if not width:
        width = height / written.aspect if height else written.inches
    scaled = width * image.get("scale", 100) / 100
    return round(float(min(scaled, TEXT_INCHES, _TALLEST_INCHES / written.aspect)), 2)


def _inches(length: object) -> float | None:
    """A length such as 40% or 8cm in inches, or None if it is no length."""
    match = re.fullmatch(r"([0-9]*\.?[0-9]+) ?([a-z%]*)", str(length))
    if match is None:
        return None
    number, unit = match.groups()
    return float(number) / _PER_INCH[unit] if unit in _PER_INCH else None
