"""What a drawing in a Word file holds: pictures that a report can show, or something else."""

import io
import re
from collections.abc import Callable
from typing import NamedTuple

from PIL import Image

from tacbook.publish.imported.word_package import Xml

_RELATIONSHIP = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_UNITS_PER_INCH = 914_400
_WHOLE_SIDE = 100_000  # in the units of a crop
_SUFFIXES = {"PNG": ".png", "JPEG": ".jpg", "MPO": ".jpg", "GIF": ".gif"}
_KINDS = ("PNG", "JPEG", "GIF", "TIFF", "BMP", "WEBP")
_METAFILE_STARTS = (b"\x01\x00\x00\x00", b"\xd7\xcd\xc6\x9a", b"\x01\x00\x09\x00")
_OLDER_WIDTH = re.compile(r"(?<![\w-])width:([\d.]+(?:pt|in|cm|mm|px))")


class WordPicture(NamedTuple):
    """``width`` is a length such as 3.5in, or is empty."""

    content: bytes
    suffix: str
    description: str
    width: str


class LeftOut(NamedTuple):
    """A kind of thing that a report cannot show, by its name for one and for several."""

    one: str
    several: str
    advice: str = ""


_AS_PNG = "paste it as a PNG picture"
CHART = LeftOut("a chart", "charts", _AS_PNG)
DIAGRAM = LeftOut("a SmartArt diagram", "SmartArt diagrams", _AS_PNG)
SHAPE = LeftOut("a drawn shape", "drawn shapes", _AS_PNG)
METAFILE = LeftOut("an EMF or WMF picture", "EMF or WMF pictures", _AS_PNG)
UNREADABLE = LeftOut("a picture that cannot be read", "pictures that cannot be read", _AS_PNG)
LINKED = LeftOut("a linked picture", "linked pictures", "insert it without a link to its file")
EMBEDDED = LeftOut("an embedded object", "embedded objects", "paste it as a table or a PNG picture")
OLD_EQUATION = LeftOut(
    "an Equation Editor or MathType equation",
    "Equation Editor or MathType equations",
    "convert it to one of Word's own equations",
)


def contents_of(drawing: Xml, linked: Callable[[str], bytes | None]) -> list[WordPicture | LeftOut]:
    """What a drawing shows, apart from any text boxes. ``linked`` gives a part by its id."""
    if (embedded := drawing.find(".//{*}OLEObject")) is not None:
        return [OLD_EQUATION if embedded.get("ProgID", "").startswith("Equation") else EMBEDDED]
    if drawing.find(".//{*}chart") is not None:
        return [CHART]
    if drawing.find(".//{*}relIds") is not None:
        return [DIAGRAM]
    contents = [_picture(image, drawing, linked) for image in drawing.iter("{*}blip")]
    for image in drawing.iter("{*}imagedata"):
        if any(name.startswith(_RELATIONSHIP) for name in image.attrib):  # or it is only a fill
            contents.append(_picture(image, drawing, linked))
    shapes = drawing.iter("{*}wsp", "{*}line", "{*}oval")
    has_bare_shape = any(shape.find(".//{*}txbxContent") is None for shape in shapes)
    has_nothing_else = not contents and drawing.find(".//{*}txbxContent") is None
    if has_bare_shape or (has_nothing_else and not _is_a_rule(drawing)):
        contents.append(SHAPE)
    return contents


def _is_a_rule(drawing: Xml) -> bool:
    """Whether it is only a horizontal line between paragraphs."""
    return bool(drawing.xpath(".//@*[local-name() = 'hr']"))


def _picture(
    image: Xml, drawing: Xml, linked: Callable[[str], bytes | None]
) -> WordPicture | LeftOut:
    content = linked(image.get(f"{_RELATIONSHIP}embed") or image.get(f"{_RELATIONSHIP}id", ""))
    if content is None:
        return LINKED
    if content.startswith(_METAFILE_STARTS):
        return METAFILE
    try:
        content, suffix = _as_shown(content, image.getparent().find("{*}srcRect"))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return UNREADABLE
    properties = drawing.find(".//{*}docPr")
    description = "" if properties is None else properties.get("descr", "")
    return WordPicture(content, suffix, description, _width(image, drawing))


def _as_shown(content: bytes, crop: Xml | None) -> tuple[bytes, str]:
    """A picture's file and its ending. Word keeps what was cropped off, and a report must not."""
    cuts = [0 if crop is None else max(int(crop.get(side, 0)), 0) / _WHOLE_SIDE for side in "ltrb"]
    with Image.open(io.BytesIO(content), formats=_KINDS) as picture:
        picture.load()
        suffix = _SUFFIXES.get(picture.format or "")
        if suffix and not any(cuts):
            return content, suffix
        (left, top, right, bottom), (across, down) = cuts, picture.size
        shown = picture.crop((left * across, top * down, (1 - right) * across, (1 - bottom) * down))
    buffer = io.BytesIO()
    if suffix == ".jpg":
        shown.convert("RGB").save(buffer, "JPEG", quality=92)
        return buffer.getvalue(), suffix
    shown.convert("RGBA").save(buffer, "PNG")
    return buffer.getvalue(), ".png"


def _width(image: Xml, drawing: Xml) -> str:
    """How wide the picture is on Word's page. One of a group has a size of its own."""
    size = image.getparent().getparent().find("{*}spPr/{*}xfrm/{*}ext")
    if size is None or len(drawing.findall(".//{*}blip")) == 1:
        size = drawing.find(".//{*}extent")
    if size is not None and size.get("cx", "").isdecimal():
        return f"{int(size.get('cx')) / _UNITS_PER_INCH:.2f}in"
    stated = _OLDER_WIDTH.search(image.getparent().get("style", ""))
    return stated[1] if stated else ""
