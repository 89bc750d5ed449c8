"""Calling the pandoc that is inside its wheel, never one on the PATH."""

import json
import os
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from tacbook.base.resources import package_folder
from tacbook.errors import BuildError

Json: TypeAlias = dict[str, Any]

_API_VERSION = [1, 23, 1]
# An option of Haskell's runtime, with which pandoc spends less time on freeing memory.
_COLLECT_LESS_OFTEN = ("+RTS", "-A32m", "-RTS")


class TexFormula(NamedTuple):
    tex: str
    is_displayed: bool


class PandocError(BuildError):
    def __init__(self, complaint: str) -> None:
        super().__init__(f"pandoc failed: {complaint}")
        self.complaint = complaint


def element(kind: str, *content: Any) -> Json:
    """One element of pandoc's own tree."""
    return {"t": kind, "c": content[0] if len(content) == 1 else list(content)}


def math(formula: TexFormula) -> Json:
    kind = "DisplayMath" if formula.is_displayed else "InlineMath"
    return element("Math", {"t": kind}, formula.tex)


def text_of(tree: Any) -> str:
    """The plain words in a part of pandoc's tree."""
    match tree:
        case list():
            return "".join(map(text_of, tree))
        case {"t": "Str" | "MetaString", "c": text} | {"t": "Math" | "Code", "c": [_, text]}:
            return str(text)
        case {"t": "Space" | "SoftBreak" | "LineBreak"}:
            return " "
        case {"t": _, "c": content}:
            return text_of(content)
    return ""


def convert(
    blocks: Sequence[Json],
    *arguments: str,
    metadata: Mapping[str, Json] | None = None,
    folder: Path | None = None,
    is_strict: bool = True,
) -> bytes:
    """A document of these blocks in another form. If it ``is_strict``, a warning is a failure."""
    document = {"pandoc-api-version": _API_VERSION, "meta": metadata or {}, "blocks": blocks}
    options = ["--from=json", "--wrap=none", "--eol=lf", *arguments]
    if is_strict:
        options.append("--fail-if-warnings")
    return run(json.dumps(document).encode(), *options, folder=folder)


def run(content: bytes, *arguments: str, folder: Path | None = None, language: str = "en") -> bytes:
    """Run pandoc on the content, and return what it writes. Raises PandocError if it fails."""
    program = package_folder("pypandoc") / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc")
    # The data folder is named so that the user's own templates are not picked up.
    result = subprocess.run(
        [str(program), *_COLLECT_LESS_OFTEN, f"--data-dir={program.parent}", *arguments],
        input=content,
        capture_output=True,
        cwd=folder,
        env={**os.environ, "LANG": language},
        check=False,
    )
    if result.returncode:
        raise PandocError(result.stderr.decode(errors="replace").strip())
    return result.stdout
