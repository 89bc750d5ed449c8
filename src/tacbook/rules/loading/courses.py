"""Joining a procedure's limits into courses, each with what stands for it while it is held."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from tacbook.equations import Input, Range
from tacbook.equations.quantities import ANY
from tacbook.rules.definition.courses import Carried, Course, LimitVersion
from tacbook.rules.definition.procedure import Equation, StatedLimit
from tacbook.rules.formulas.year_references import LIMITS_YEAR


def courses_of(limits: Sequence[StatedLimit]) -> list[Course]:
    """A course for each limit that revises no other."""
    by_name = {limit.name: limit for limit in limits}
    versions: dict[str, list[LimitVersion]] = {
        limit.name: [] for limit in limits if not limit.revises
    }
    for limit in sorted(limits, key=lambda limit: limit.stage):
        first = limit
        while first.revises:
            first = by_name[first.revises]
        versions[first.name].append(LimitVersion(limit.name, limit.name, limit.stage))
        for stage, equation in limit.replaced.items():
            if equation:
                versions[first.name].append(LimitVersion(equation, limit.name, stage))
    for own in versions.values():
        own.sort(key=lambda version: version.stage)
    return [Course(tuple(own)) for own in versions.values()]


class HeldInputs:
    """Gives each course an input for the years in which the rule does not run.

    ``added`` has those of the inputs that the file does not declare.
    """

    def __init__(
        self,
        limits: Sequence[StatedLimit],
        carried: Sequence[Carried],
        equations: Mapping[str, Equation],
        is_taken: Callable[[str], bool],
    ) -> None:
        self._limits = {limit.name: limit for limit in limits}
        self._carried = carried
        self._equations = equations
        self._is_taken = is_taken
        self.added: list[Input] = []

    def given_to(
        self, courses: Sequence[Course], uses: Mapping[str, frozenset[str]], choices: set[str]
    ) -> list[Course]:
        """The same courses with their inputs. ``choices`` has the parameters and the readings."""
        course_of = {name: course for course in courses for name in course.limits}
        done = self._with_declared_inputs(courses)
        # What each name rests on, if it can be worked without a year's data.
        rests_on = {name: frozenset([name]) for name in choices}
        for name, needs in uses.items():  # each comes after those that it needs
            if needs <= rests_on.keys() and LIMITS_YEAR not in needs:
                rests_on[name] = frozenset().union(*(rests_on[each] for each in needs))
            if name not in course_of:
                continue
            course = course_of[name]
            if course.name not in done:
                done[course.name] = self._undeclared(course, rests_on.get(name))
            course = done[course.name]
            if course.is_worked or not course.is_optional:
                rests_on[name] = course.rests_on | {course.name}
        # These are named last, so that they never take the name of one that must be given.
        in_order = [done[course.name] for course in courses]
        return [replace(course, held=course.held or self._new_input(course)) for course in in_order]

    def _with_declared_inputs(self, courses: Sequence[Course]) -> dict[str, Course]:
        """The courses that the file sets against an input, by name.

        Where several share an input, it is the figure of only one of them.
        """
        sharing: dict[Input, list[Course]] = {}
        for course in courses:
            for name in course.limits:
                previous = self._limits[name].previous
                if previous:
                    sharing.setdefault(previous, []).append(course)
                    break
        done = {}
        for previous, group in sharing.items():
            carried = {each.limit for each in self._carried if each.previous is previous}
            carrying = [course for course in group if course.latest(carried)]
            owner = max(carrying or group, key=lambda course: course.versions[-1].stage)
            for course in group:
                done[course.name] = replace(
                    course,
                    is_optional=True,
                    is_worked=True,
                    shares=previous,
                    rests_on=frozenset([owner.name]),
                )
            done[owner.name] = replace(owner, held=previous)
        return done

    def _undeclared(self, course: Course, rests_on: frozenset[str] | None) -> Course:
        """How a course is held, where the file sets it against no input."""
        if rests_on is not None and len(course.limits) == 1:
            return replace(course, is_optional=True, is_worked=True, rests_on=rests_on)
        if course.versions[0].stage:  # it is held only if the year that ran got so far
            return replace(course, is_optional=True)
        return replace(course, held=self._new_input(course))

    def _new_input(self, course: Course) -> Input:
        """Add an input for last year's figure, under a name that nothing else has."""
        like = self._equations[course.name].quantity
        name = f"previous_{like.id}"
        while self._is_taken(name) or any(each.id == name for each in self.added):
            name = f"previous_{name}"
        meaning = like.meaning.replace("{Y}", "{Y-1}")
        if "{Y-1}" not in meaning:
            meaning += " for {Y-1}"
        symbol = rf"{{{like.symbol}}}^{{\text{{held}}}}"
        allowed = Range() if like.unit.is_mass else ANY
        self.added.append(Input(name, symbol, meaning, like.unit, allowed=allowed))
        return self.added[-1]
