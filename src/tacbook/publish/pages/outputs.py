"""A cell's outputs as MyST, from which the HTML, the PDF and the Word file are all made."""

import base64
import json
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from tacbook.errors import BuildError
from tacbook.publish.pages.grids import PlainTable, TooLargeError, tables_in
from tacbook.report.elements.blocks import BOOK_MIME_TYPE

Json: TypeAlias = Mapping[str, Any]


class OutputPicture(NamedTuple):
    """``kind`` is such as image/png. One of tacbook's own has a ``name``, and a ``png`` of it."""

    kind: str
    content: bytes
    name: str = ""
    png: bytes = b""


# Keeps a picture, and gives its address.
KeepPicture: TypeAlias = Callable[[OutputPicture], str]

PICTURES = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg", "image/gif": "gif"}
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[^\n\r]*\r(?!\n)|[\x00-\x08\x0b-\x1f]")
_HAS_STYLES = re.compile(r"#T_t_\w+[^{]*\{")
_PICTURE_OR_TABLE = (":::{image}", ':::{report-output}\n{"kind": "table"')


def directive(kind: str, **content: Any) -> str:
    """As JSON on one line, so that nothing in it can be taken for markup."""
    return f":::{{report-output}}\n{json.dumps({'kind': kind, **content})}\n:::"


def joined(text: str | list[str]) -> str:
    return "".join(text)


def picture_bytes(kind: str, content: str | list[str]) -> bytes:
    text = joined(content)
    return text.encode() if kind == "image/svg+xml" and "<" in text else base64.b64decode(text)


class Outputs:
    """For one cell, which a message calls ``place``. ``options`` is its mystnb metadata."""

    def __init__(
        self, place: str, options: Json, keep: KeepPicture, warn: Callable[[str], None]
    ) -> None:
        self._place = place
        self._options = options
        self._keep = keep
        self._warn = warn
        self._drawn: list[Json] = []

    def is_repeat(self, data: Json) -> bool:
        """A figure that is a cell's value, or is glued, is displayed again as the open figure."""
        if picture := data.get(BOOK_MIME_TYPE, {}).get("picture"):
            self._drawn.append(picture)
        return self._drawn.count(picture) > 1

    def printed(self, text: str) -> str:
        plain = _TERMINAL_CODES.sub("", text).expandtabs().strip("\n")
        return directive("printed", text=plain) if plain.strip() else ""

    def myst(self, data: Json, metadata: Json) -> str:
        """The MyST for one output, from the best of the forms in its ``data``."""
        own = data.get(BOOK_MIME_TYPE, {})
        if "myst" in own:
            return str(own["myst"])
        if "is_aside" in own:
            return ""
        if "text" in own:
            return self.printed(own["text"])
        pictures = own.get("picture") or data
        for kind in PICTURES:
            if kind in pictures:
                return self._picture(kind, pictures[kind], metadata.get(kind) or {})
        if "text/markdown" in data:
            return joined(data["text/markdown"])
        html = own.get("html") or joined(data.get("text/html", ""))
        if tables := self._tables(html):
            return tables
        if "text/latex" in data:
            return _mathematics(joined(data["text/latex"]).strip())
        if html:  # the printed forms mark its place, and warn
            return directive("html", html=html)
        if others := sorted(data.keys() - {"text/plain", "application/json"}):
            self._warn(f"{self._place}: a report cannot show {others[0]}, and marks its place")
            return directive("missing", what="An interactive output")
        if "application/json" in data:
            return self.printed(json.dumps(data["application/json"], indent=1, ensure_ascii=False))
        return self.printed(joined(data.get("text/plain", "")))

    def _picture(self, kind: str, content: str, metadata: Json) -> str:
        address = self._keep(OutputPicture(kind, picture_bytes(kind, content)))
        stated = {**metadata, **self._options.get("image", {})}
        options = {key: str(stated[key]) for key in ("width", "scale", "alt") if stated.get(key)}
        lines = "".join(f":{key}: {json.dumps(value)}\n" for key, value in options.items())
        return f":::{{image}} {address}\n{lines}:::"

    def _tables(self, html: str) -> str:
        try:
            parts = tables_in(html)
        except TooLargeError as error:
            raise BuildError(f"{self._place}: {error}") from error
        if parts and _HAS_STYLES.search(html):
            self._warn(f"{self._place}: the table's own colours and fonts are left out")
        pieces = []
        for part in parts:
            if isinstance(part, PlainTable):
                pieces.append(directive("table", **part._asdict()))
            else:
                pieces.append(directive("words", text=part))
        return "\n\n".join(pieces)

    def captioned(self, pieces: list[str]) -> list[str]:
        """The pieces, with the pictures and tables under any caption in the cell's metadata."""
        stated = self._options.get("figure") or self._options.get("table")
        items = [piece for piece in pieces if piece.startswith(_PICTURE_OR_TABLE)]
        if not (isinstance(stated, dict) and items):
            return pieces
        name = f":name: {json.dumps(str(stated['name']))}\n" if stated.get("name") else ""
        body = "\n\n".join([*items, str(stated.get("caption", ""))])
        rest = [each for each in pieces if each not in items]
        rest.insert(pieces.index(items[0]), f"::::::{{report-captioned}}\n{name}\n{body}\n::::::")
        return rest


def _mathematics(latex: str) -> str:
    """Math() gives one formula. Latex() may give words with formulas among them."""
    whole = re.fullmatch(r"\$+([^$]*)\$+|\\\[(.*)\\\]|(\\begin\{.*\})", latex, re.DOTALL)
    if whole is None:
        return latex
    tex = next(each for each in whole.groups() if each is not None)
    return directive("formula", text=tex.strip().removeprefix(r"\displaystyle").strip())
