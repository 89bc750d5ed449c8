"""The equations that a notebook asks for by name or number, and those that it leaves over."""

from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase

from tacbook.equations import Step
from tacbook.report.elements.blocks import Block, Paragraph
from tacbook.report.elements.markup import prose
from tacbook.report.formulas.equations import (
    equation_blocks,
    families_of,
    in_groups,
    is_marked,
    key_to_mark,
    step_blocks,
)
from tacbook.report.formulas.families import Family
from tacbook.rules import ancestry
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import in_year


class ChosenEquations:
    """Gives a chapter's equations as blocks, and remembers which it has given in full."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._shown: set[str] = set()
        self._first_marked: Step | None = None

    def every(self) -> Iterator[Block]:
        """Every equation, under the procedure file's own headings."""
        calculation = self._calculation
        self._shown.update(calculation.procedure.equations)
        return in_groups(calculation.rule, calculation.year_name, self._blocks)

    def named(self, patterns: Sequence[str], applied_only: bool) -> Iterator[Block]:
        """The equations that match. They go step by step if a pattern matches only steps."""
        calculation = self._calculation
        names: list[str] = []
        steps: list[Step] = []
        is_step_by_step = applied_only
        for pattern in patterns:
            own_names, own_steps = self._matching(pattern)
            names += own_names
            steps += own_steps
            if own_steps and not own_names:
                is_step_by_step = True
        if not is_step_by_step:
            self._shown.update(names)
            yield from self._with_prose(dict.fromkeys(names))
            return
        for step in steps:
            if not applied_only or calculation.applied(step):
                if step not in calculation.used:
                    yield from self._key_before(step)
                yield from step_blocks(calculation, step)

    def remaining(self) -> Iterator[Block]:
        """The equations that have not been given in full."""
        equations = self._calculation.procedure.equations
        return self._with_prose([name for name in equations if name not in self._shown])

    def _matching(self, pattern: str) -> tuple[list[str], list[Step]]:
        """The names of the equations that match a name or number, and the steps that do.

        An equation keeps its earlier numbers, so a revision that renumbers it leaves it in place.
        """
        procedure, rule = self._calculation.procedure, self._calculation.rule
        names = [
            name
            for name in procedure.equations
            if fnmatchcase(name, pattern) or pattern in ancestry.numbers_of(procedure, name)
        ]
        steps = [step for name in names for step in rule.steps_of[name]]
        if not steps:
            steps = [step for step in rule.steps if fnmatchcase(step.id, pattern)]
        if not (names or steps or pattern.endswith("*")):
            raise KeyError(f"{self._calculation.name} has no equation or step {pattern!r}")
        return names, steps

    def _with_prose(self, names: Iterable[str]) -> Iterator[Block]:
        """The equations, with any prose that the file adds to what the paper's notebook says."""
        calculation = self._calculation
        model = ancestry.built_in_model(calculation.procedure)
        for family in families_of(calculation.rule, names):
            for step in family.members:
                own = calculation.procedure.equations[step.id].prose
                in_paper = model.equations.get(step.id) if model else None
                if in_paper is None or own != in_paper.prose:
                    for words in own:
                        yield Paragraph(prose(in_year(words, calculation.year_name)), leads_in=True)
            yield from self._blocks(family)

    def _blocks(self, family: Family) -> Iterator[Block]:
        if is_marked(self._calculation, family):
            yield from self._key_before(family.members[0])
        yield from equation_blocks(self._calculation, family)

    def _key_before(self, marked: Step) -> Iterator[Paragraph]:
        """The key goes before the first equation that is marked, however often its cell is run."""
        if self._first_marked is None:
            self._first_marked = marked
        if marked is self._first_marked:
            yield key_to_mark(self._calculation)
