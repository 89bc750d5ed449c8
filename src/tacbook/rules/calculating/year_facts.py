"""The facts about a year that decide which formulas apply, as against the numbers in them."""

from collections.abc import Iterator
from typing import NamedTuple

from tacbook.equations import Parameter
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section

FINDINGS = ("none", "normal", "exceptional")
# For a procedure that states no period, when it is checked or typeset before any year.
_ANY_YEAR = 2030


class Setting(NamedTuple):
    """The facts about a year that decide which of a procedure's formulas apply.

    ``listed`` has the inputs and columns that were given, of those whose presence matters.
    ``lengths`` has the values provided for, of each parameter that counts years.
    ``kept`` is as for a section. The limits in ``set_at`` have those values for their formulas.
    A ``general`` setting stands for every year, and typesets each choice in place of making it.
    """

    year: int
    readings: frozenset[tuple[str, str]] = frozenset()
    only: str = ""
    stage: int = 0
    decided: frozenset[str] = frozenset()
    finding: str = FINDINGS[0]
    listed: frozenset[str] = frozenset()
    held_back: frozenset[tuple[str, int]] = frozenset()
    lengths: frozenset[tuple[str, tuple[int, ...]]] = frozenset()
    is_held: bool = False
    kept: tuple[Kept, ...] = ()
    set_at: tuple[tuple[str, float], ...] = ()
    general: bool = False

    @classmethod
    def of(cls, procedure: Procedure, section: Section) -> "Setting":
        """The setting of a year file's section."""
        return cls(
            year=section.year,
            readings=frozenset(section.readings.items()),
            only=section.only,
            stage=min(section.stage, len(procedure.stages) - 1),
            decided=frozenset(announced_limits(procedure, section)),
            finding=_finding(section),
            listed=section.columns | (_needed(procedure) & section.inputs.keys()),
            held_back=frozenset(section.trial.held_back.items()),
            lengths=frozenset(_lengths(procedure, section)),
            is_held=procedure.cycle.holds(section.year),
            kept=section.kept,
        )

    def in_year(self, year: int, procedure: Procedure) -> "Setting":
        """The same setting, moved to another year."""
        return self._replace(year=year, is_held=procedure.cycle.holds(year))

    def lengths_of(self, parameter: Parameter) -> tuple[int, ...]:
        """The values that are provided for, of a parameter that counts years."""
        return dict(self.lengths).get(parameter.id, (int(parameter.value or 0),))

    @classmethod
    def whole(cls, procedure: Procedure) -> "Setting":
        """The general setting, in which a rule has every step and limit that it can have."""
        year = procedure.period[1] if procedure.period else _ANY_YEAR
        listed = _needed(procedure) | {each.id for each in procedure.series}
        return cls(year, stage=len(procedure.stages) - 1, listed=listed, general=True)


def announced_limits(procedure: Procedure, section: Section) -> dict[str, float]:
    """The limits, in tonnes, that the working group set at the meeting that first gave them."""
    announced = {}
    for limit in procedure.limits:
        decided = section.decided_at(limit.stage)
        if limit.name in decided:
            announced[limit.name] = decided[limit.name]
    return announced


def _finding(section: Section) -> str:
    """What the year's first meeting found on Exceptional Circumstances, as one of FINDINGS."""
    decision = section.by_stage.get(0)
    if decision is None or decision.exceptional_circumstances is None:
        return "none"
    return "exceptional" if decision.exceptional_circumstances else "normal"


def _lengths(procedure: Procedure, section: Section) -> Iterator[tuple[str, tuple[int, ...]]]:
    """The id of each parameter that counts years, with the whole values to provide for."""
    if not procedure.lengths:
        return
    values = procedure.parameter_values(section)
    for parameter in procedure.lengths:
        if parameter.id in values:
            wanted = {values[parameter.id], *section.trial.lengths.get(parameter.id, ())}
            yield parameter.id, tuple(sorted(int(length) for length in wanted if length % 1 == 0))


def _needed(procedure: Procedure) -> frozenset[str]:
    """The ids of the inputs on whose presence it depends whether some limit is set."""
    needed = set()
    for limit in procedure.limits:
        if limit.needs is not None:
            course = procedure.courses.of(limit.name)
            needed |= {each.id for each in (limit.needs, course.held, course.shares) if each}
    return frozenset(needed)
