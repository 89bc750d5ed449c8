"""Which figure stands for each of a year's limits.

A course is one limit with its revisions, such as an initial TAC and the final one. A limit is
overtaken if a later meeting has put another figure in its place. A held year is one in which the
rule does not run, and the limits stay as they were.
"""

import math
from functools import cached_property

from tacbook.equations import Step
from tacbook.equations.evaluation import Evaluation
from tacbook.rules.calculating.rule import Limit, Rule
from tacbook.rules.calculating.year_facts import announced_limits
from tacbook.rules.definition.courses import YearFigures
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section


class Standing:
    """A calculation's limits, once its revisions and the working group's decisions are counted."""

    def __init__(
        self, procedure: Procedure, section: Section, rule: Rule, values: Evaluation
    ) -> None:
        self._procedure = procedure
        self._section = section
        self._rule = rule
        self._values = values

    @property
    def limits(self) -> list[Limit]:
        """The listed limits as they now stand, with the latest revision of each in its place."""
        shown = {limit.name: limit for limit in self._rule.listed_limits}
        # Those that are listed from the first meeting come before those that a revision adds.
        courses = sorted(self._procedure.courses, key=lambda course: course.name not in shown)
        latest = [course.latest(shown) for course in courses]
        return [shown[name] for name in latest if name]

    def as_it_stood(self, limit: Limit, stage: int) -> Limit | None:
        """The version of a limit that stood at an earlier stage, or None if it was not yet set."""
        by_then = {each.name: each for each in self._rule.limits if each.stage <= stage}
        return by_then.get(self._procedure.courses.of(limit.name).latest(by_then))

    @property
    def figures(self) -> YearFigures:
        """What the year gave, from which each course can say what stands."""
        steps = [limit.step for limit in self._rule.limits]
        for replacing in self._rule.overtaken.values():
            if replacing and math.isfinite(self._values.value(replacing)):
                steps.append(replacing)
        return YearFigures(
            {step.id: self._reported(step) for step in steps},
            {stage: decision.limits for stage, decision in self._section.by_stage.items()},
            self._rule.setting.stage,
            self._rule.setting.is_held,
        )

    def announced(self, step: Step) -> float:
        """An earlier stage's limit in tonnes: the working group's, where it set one."""
        for limit in self._rule.limits:
            if limit.revises is step and limit.starts_from is not None:
                return step.unit.reported(self._values.value(limit.starts_from))
        return announced_limits(self._procedure, self._section).get(step.id, self._reported(step))

    def decided(self, limit: Limit) -> float | None:
        """The working group's own figure for a limit, in tonnes, if it set one.

        While limits are held, it stands for any revision too.
        """
        return self.decided_limits.get(limit.name)

    @cached_property
    def decided_limits(self) -> dict[str, float]:
        """The working group's own figures by limit, as for ``decided``."""
        decided = self._section.decided_limits
        if not self._rule.setting.is_held:
            return decided
        worked = {limit.name for limit in self._rule.limits}
        for_every_version = {}
        for decided_name in decided:
            course = self._procedure.courses.of(decided_name)
            for name in reversed(course.limits):
                if name in worked:
                    for_every_version[name] = decided[course.latest(decided)]
        return for_every_version

    @property
    def still_by_group(self) -> list[str]:
        """The courses that this year holds at a figure that the working group set earlier."""
        names = []
        for kept in self._section.kept:
            held = self._procedure.courses.of(kept.course).held
            limit = self._rule.named[kept.course]
            if kept.by_group and held and self._values.value(limit) == self._values.value(held):
                names.append(kept.course)
        return names

    def _reported(self, step: Step) -> float:
        return step.unit.reported(self._values.value(step))
