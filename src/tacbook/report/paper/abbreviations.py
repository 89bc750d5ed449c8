"""What a paper's abbreviations stand for."""

import re
from collections.abc import Iterable, Mapping

from tacbook.base.words import listed
from tacbook.report.elements.markup import plain, prose
from tacbook.rules.definition.procedure import Procedure

_GENERAL = {
    "CPUE": "catch per unit of effort",
    "MSY": "maximum sustainable yield",
    "OMP": "Operational Management Procedure",
    "PUCL": "precautionary upper catch limit",
    "TAB": "total allowable bycatch",
    "TAC": "total allowable catch",
}


def glossary(procedures: Iterable[Procedure]) -> dict[str, str]:
    """The general abbreviations and the procedures' own. One with two meanings is given both."""
    stated: dict[str, list[str]] = {}
    for procedure in procedures:
        for short, full in procedure.stated.get("abbreviations", {}).items():
            if full not in stated.setdefault(short, []):
                stated[short].append(full)
    return _GENERAL | {short: listed(meanings, "or") for short, meanings in stated.items()}


def spelt_out(known: Mapping[str, str], markdown: str) -> str:
    """A sentence on those of the known abbreviations that the text has. Empty if it has none."""
    words = plain(markdown)
    used = [short for short in known if re.search(rf"\b{re.escape(short)}s?\b", words)]
    if not used:
        return ""
    first, *others = sorted(used)
    clauses = [f"{first} stands for {known[first]}"]
    clauses += [f"{short} for {known[short]}" for short in others]
    return prose(f"Here {listed(clauses)}.")
