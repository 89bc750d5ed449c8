"""The facts about a year that decide which formulas apply, as against the numbers in them."""

from typing import NamedTuple

from tacbook.rules.definition import Procedure
from tacbook.rules.section import Section

FINDINGS = ("none", "normal", "exceptional")
# For a procedure that states no period, when it is checked or typeset before any year.
_ANY_YEAR = 2030


class Setting(NamedTuple):
    """``listed`` has the inputs and columns that were given, of those whose presence matters.

    A ``general`` setting stands for every year, and typesets each choice in place of making it.
    """

    year: int
    readings: frozenset[tuple[str, str]] = frozenset()
    only: str = ""
    has_june: bool = False
    decided: frozenset[str] = frozenset()
    finding: str = FINDINGS[0]
    listed: frozenset[str] = frozenset()
    held_back: frozenset[str] = frozenset()
    general: bool = False

    @classmethod
    def of(cls, procedure: Procedure, section: Section) -> "Setting":
        decision = section.decision
        return cls(
            section.year,
            frozenset(section.readings.items()),
            section.only,
            section.has_june,
            frozenset(announced_limits(procedure, section)),
            FINDINGS[0 if decision is None else 1 + decision.exceptional_circumstances],
            section.columns | (_needed(procedure) & section.inputs.keys()),
            section.held_back,
        )

    @classmethod
    def whole(cls, procedure: Procedure) -> "Setting":
        year = procedure.period[1] if procedure.period else _ANY_YEAR
        listed = _needed(procedure) | {each.id for each in procedure.series}
        return cls(year, has_june=True, listed=listed, general=True)


def announced_limits(procedure: Procedure, section: Section) -> dict[str, float]:
    """In tonnes: those that the working group set at the meeting that first gave them."""
    found = dict(section.decision.limits) if section.decision else {}
    in_june = section.june_decision.limits if section.june_decision else {}
    names = (each.name for each in procedure.limits if each.is_june)
    return found | {name: in_june[name] for name in names if name in in_june}


def _needed(procedure: Procedure) -> frozenset[str]:
    return frozenset(each.needs.id for each in procedure.limits if each.needs is not None)
