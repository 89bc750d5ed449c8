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
_COLLECT_LESS_OFTEN = ("+RTS", "-A32m", "-RTS")


class Formula(NamedTuple):
    tex: str
    is_displayed: bool


def element(kind: str, *content: Any) -> Json:
    """Of pandoc's own tree."""
    return {"t": kind, "c": content[0] if len(content) == 1 else list(content)}


def math(formula: Formula) -> Json:
    kind = "DisplayMath" if formula.is_displayed else "InlineMath"
    return element("Math", {"t": kind}, formula.tex)


def convert(
    blocks: Sequence[Json],
    *arguments: str,
    metadata: Mapping[str, str] | None = None,
    folder: Path | None = None,
) -> bytes:
    program = package_folder("pypandoc") / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc")
    meta = {key: element("MetaString", value) for key, value in (metadata or {}).items()}
    document = {"pandoc-api-version": _API_VERSION, "meta": meta, "blocks": blocks}
    options = ["--from=json", "--fail-if-warnings", "--wrap=none", "--eol=lf"]
    # The data folder is named so that the user's own templates are not picked up.
    result = subprocess.run(
        [str(program), *_COLLECT_LESS_OFTEN, *options, f"--data-dir={program.parent}", *arguments],
        input=json.dumps(document).encode(),
        capture_output=True,
        cwd=folder,
        check=False,
    )
    if result.returncode:
        raise BuildError(f"pandoc failed: {result.stderr.decode(errors='replace').strip()}")
    return result.stdout
