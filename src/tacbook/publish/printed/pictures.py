"""The pages' pictures in the forms that Typst and Word take, and how wide each is to be printed."""

import base64
import hashlib
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typst
from PIL import ExifTags, Image, ImageOps

from tacbook.errors import BuildError
from tacbook.publish.printed import parts
from tacbook.publish.printed.pdf import font_folder
from tacbook.report.elements.pictures import png_of

TEXT_INCHES, _TALLEST_INCHES = 6.5, 7.5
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


class Pictures:
    """They are read from the ``book``, and written to the ``folder`` of the printed forms."""

    def __init__(self, book: Path, folder: Path) -> None:
        self._book, self._folder = book, folder

    def picture(self, image: Mapping[str, Any], place: str) -> parts.Picture | None:
        """None for one that no printed form can hold, such as one on the web."""
        address = image["uri"]
        if "://" in address or address.lower().endswith(".pdf"):
            return None
        try:
            is_inline = address.startswith("data:")
            content = (
                base64.b64decode(address.partition(",")[2])
                if is_inline
                else (self._book / address).read_bytes()
            )
            stem = hashlib.sha256(content).hexdigest()[:16]
            is_svg = b"<svg" in content[:4096]
            file, natural, aspect = (
                self._svg(stem, content, None if is_inline else address)
                if is_svg
                else self._raster(stem, content)
            )
        except (OSError, ValueError, Image.DecompressionBombError, typst.TypstError) as error:
            name = "a picture" if address.startswith(("data:", "picture-")) else address
            raise BuildError(
                f"{place}: {name} cannot be read as a PNG, JPEG, GIF or SVG picture"
            ) from error
        height = _inches(image.get("height"))
        width = _inches(image.get("width")) or (height and height / aspect) or natural
        width = min(width * image.get("scale", 100) / 100, TEXT_INCHES, _TALLEST_INCHES / aspect)
        is_full = "full-width" in image["classes"]
        return parts.Picture(file, image.get("alt", ""), None if is_full else round(width, 2))

    def _svg(self, stem: str, content: bytes, address: str | None) -> tuple[str, float, float]:
        """Its file, its own width in inches, and its height over its width."""
        twin = self._book / f"{address}.png"
        png = twin.read_bytes() if twin.is_file() else png_of(content, [font_folder(self._folder)])
        (self._folder / f"{stem}.svg").write_bytes(content)
        (self._folder / f"{stem}.png").write_bytes(png)
        across, down = Image.open(io.BytesIO(png)).size
        stated = _SVG_WIDTH.search(content)
        width = _inches(stated[1].decode(errors="replace")) if stated else None
        return f"{stem}.svg", width or TEXT_INCHES, down / across

    def _raster(self, stem: str, content: bytes) -> tuple[str, float, float]:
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
            return file, image.width / per_inch, image.height / image.width


def _inches(length: object) -> float | None:
    parts = re.fullmatch(r"([0-9]*\.?[0-9]+) ?([a-z%]*)", str(length))
    return float(parts[1]) / _PER_INCH[parts[2]] if parts and parts[2] in _PER_INCH else None
