"""The unit that a column's header names, if it names one."""

import re
from typing import NamedTuple

_MEASURES = {
    "t": r"m?t|ton(ne)?s?",
    "kg": r"kgs?|kilos?|kilograms?",
    "lb": r"lbs?|pounds",
    "%": r"%|pct|per ?cent(age)?",
}
_KILOTONNES = r"kt|kton(ne)?s?|kilo ?ton(ne)?s?"
# A bare 1000 may be a depth, so it counts only as a multiplier or just before a unit of mass.
_TIMES_1000 = r"x 1 ?000|(?<![0-9] )(000|(000|1 ?000) s|1 ?000(?= (m?t|ton(ne)?s?|kg|lbs?)\b))"
_SCALES = {
    3: rf"thousands?|10 ?\^ ?3|{_TIMES_1000}",
    6: r"millions?|mn|mio|10 ?\^ ?6",
    9: r"billions?|bn|10 ?\^ ?9",
}


class NamedUnit(NamedTuple):
    """The measures that some words name, such as t, and their multipliers as powers of ten."""

    measures: frozenset[str]
    scales: frozenset[int]

    @property
    def is_named(self) -> bool:
        return bool(self.measures or self.scales)

    def contradicts(self, wanted: "NamedUnit") -> bool:
        """Whether a header that names this unit cannot be in the wanted one."""
        if not self.is_named:
            return False
        if self.measures and self.measures.isdisjoint(wanted.measures):
            return True
        return self.scales != wanted.scales


def unit_named_in(text: str) -> NamedUnit:
    """The unit in a header, a key or a symbol: Biomass ('000 t) and biomass_kt name the same."""
    words = _in_words(text)

    def has(pattern: str) -> bool:
        return bool(re.search(rf"(?<!\S)({pattern})(?!\S)", words))

    return NamedUnit(
        frozenset(measure for measure, pattern in _MEASURES.items() if has(pattern)),
        frozenset(scale for scale, pattern in _SCALES.items() if has(pattern)),
    )


def _in_words(text: str) -> str:
    """The text as words with single spaces between, and with kt and Mlb written out."""
    text = re.sub(r"(?<=[a-z])(?=K[gt]\b|Ton)", " ", text).lower()  # as in BiomassKt
    text = text.replace("\u00d7", " x ").replace("³", "^3").replace("⁶", "^6").replace("⁹", "^9")
    words = " ".join(re.findall(r"x(?=[0-9])|[0-9]+|[^\W_]+|[%^]", text))
    words = re.sub(rf"\b({_KILOTONNES})\b", "thousand t", words)
    words = re.sub(r"\bmlbs?\b", "million lb", words)
    return re.sub(r"\b[0-9]{2} (%|pct)", "", words)  # as in "Upper 95% limit"
