"""Calling the pandoc that is inside its wheel, never one on the PATH."""

import json
import os
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from tacbook.base.resources import package_folder
from tacbook.errors import BuildError
from tacbook.publish.pandoc_tree import Json, element

_API_VERSION = [1, 23, 1]
_COLLECT_LESS_OFTEN = ("+RTS", "-A32m", "-RTS")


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


def mathml(formulas: Sequence[tuple[str, bool]]) -> dict[tuple[str, bool], str]:
    """MathML for each pair of TeX and whether it is displayed, in one call."""
    separator = "<!-- next -->"
    blocks = []
    for tex, displayed in formulas:
        formula = element("Math", {"t": "DisplayMath" if displayed else "InlineMath"}, tex)
        blocks += [element("Plain", [formula]), element("RawBlock", "html", separator)]
    pieces = convert(blocks, "--to=html", "--mathml").decode().split(separator)
    return {key: piece.strip() for key, piece in zip(formulas, pieces[:-1], strict=True)}
