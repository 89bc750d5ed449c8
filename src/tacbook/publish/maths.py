"""TeX as MathML and as Typst, by pandoc."""

import json
import re
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, TypeAlias

from tacbook.errors import BuildError, quoted
from tacbook.publish import pandoc
from tacbook.publish.mathjax import advice_on
from tacbook.publish.pandoc import TexFormula, element

Translated: TypeAlias = dict[TexFormula, str]

_SEPARATOR = "<!-- next -->"


class TypedAt(NamedTuple):
    """Where a formula was typed, and how."""

    place: str
    typed: str


def as_mathml(
    formulas: Iterable[TexFormula], places: Mapping[TexFormula, TypedAt] | None = None
) -> Translated:
    """Raises BuildError, with a line for each formula that cannot be typeset."""
    return _translated(formulas, places or {}, "html", "--mathml")


def as_typst(formulas: Iterable[TexFormula]) -> Translated:
    return _translated(formulas, {}, "typst")


def _translated(
    formulas: Iterable[TexFormula], places: Mapping[TexFormula, TypedAt], form: str, *options: str
) -> Translated:
    """They go to pandoc together, since it is slow to start."""
    distinct, blocks = list(dict.fromkeys(formulas)), []
    for formula in distinct:
        blocks += [element("Plain", [pandoc.math(formula)]), element("RawBlock", form, _SEPARATOR)]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.json")
        converted = pandoc.convert(
            blocks, f"--to={form}", f"--log={log}", *options, is_strict=False
        )
        entries = json.loads(log.read_bytes())
    complaints = {entry.get("contents"): entry.get("message", "") for entry in entries}
    faults = [
        _fault(places.get(formula, TypedAt("the report", formula.tex)), complaints[formula.tex])
        for formula in distinct
        if formula.tex in complaints
    ]
    if faults:
        raise BuildError("\n".join(faults))
    *pieces, _ = converted.decode().split(_SEPARATOR)
    return {formula: piece.strip() for formula, piece in zip(distinct, pieces, strict=True)}


def _fault(source: TypedAt, complaint: str) -> str:
    unknown = re.search(r"unexpected control sequence (\\[A-Za-z]+)", complaint)
    advice = advice_on(source.typed, unknown[1] if unknown else "")
    return f"{source.place}: the formula {quoted(source.typed, 200)} cannot be typeset; {advice}"
