"""A limit and its revisions: which figure stands, and which passes to the next year."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tacbook.equations import Input

HALF_A_TONNE = 0.5
# So that binary noise cannot make a figure differ from its own rounding.
_NOISE = 1e-6


def margin(unit: str, decimals: int) -> float:
    """How far apart two figures for a limit may be, in the unit of the results, and still agree."""
    half = HALF_A_TONNE if unit == "t" else 0.5 / 10.0**decimals
    return half * (1 + _NOISE)


class LimitVersion(NamedTuple):
    """The equation that gives a limit from one stage of the year onwards.

    ``limit`` is the name under which the working group sets it. That is the equation's own,
    unless the equation only replaces a limit.
    """

    equation: str
    limit: str
    stage: int


class YearFigures(NamedTuple):
    """What one year gave, in the unit of the results.

    ``values`` has the procedure's figures by equation, and ``decided`` the working group's by
    stage and then by limit. ``stage`` is the last that the year reached.
    """

    values: Mapping[str, float]
    decided: Mapping[int, Mapping[str, float]]
    stage: int
    is_held: bool = False


@dataclass(frozen=True)
class StandingFigure:
    """The figure that stands for a limit, with the version that gave it and that one's stage."""

    limit: str
    stage: int
    value: float
    by_group: bool = False


@dataclass(frozen=True, eq=False)
class Course:
    """A limit and its revisions, from the first to the last.

    If the rule does not run every year, ``held`` is the input that has the figure that stood. A
    year must give that input unless it ``is_optional``. An optional one can be done without if the
    limit ``is_worked``: by its own formula, or from the input that it ``shares`` with another
    limit. It then ``rests_on`` those limits, parameters and readings, directly or not.
    """

    versions: tuple[LimitVersion, ...]
    held: Input | None = None
    is_optional: bool = False
    is_worked: bool = False
    shares: Input | None = None
    rests_on: frozenset[str] = frozenset()

    @property
    def name(self) -> str:
        """The name of its first limit, by which the whole course goes."""
        return self.versions[0].limit

    @cached_property
    def limits(self) -> tuple[str, ...]:
        """The names of its limits, the latest first."""
        return tuple(dict.fromkeys(each.limit for each in reversed(self.versions)))

    @cached_property
    def equations(self) -> tuple[str, ...]:
        """As ``limits``, with the equations that replace any of them."""
        return tuple(each.equation for each in reversed(self.versions))

    def latest(self, known: Container[str]) -> str:
        """The latest of its limits that is among those known, or "" if none is."""
        return next((name for name in self.limits if name in known), "")

    def standing(self, year: YearFigures, stage: int) -> StandingFigure | None:
        """The figure that stood after one of a year's meetings, if the limit was set by then."""
        if year.is_held:
            return self._while_held(year)
        for version in reversed(self.versions):
            if version.stage > stage or version.equation not in year.values:
                continue
            for meeting in range(stage, version.stage - 1, -1):
                decided = year.decided.get(meeting, {}).get(version.limit)
                if decided is not None:
                    return StandingFigure(version.limit, version.stage, decided, by_group=True)
            return StandingFigure(version.limit, version.stage, year.values[version.equation])
        return None

    def _while_held(self, year: YearFigures) -> StandingFigure | None:
        """The figure that stands in a held year, whose one meeting decides for every version."""
        name = self.latest(year.values)
        if not name:
            return None
        stage = next(each.stage for each in self.versions if each.limit == name)
        decided = year.decided.get(0, {})
        if set_by_group := self.latest(decided):
            return StandingFigure(name, stage, decided[set_by_group], by_group=True)
        return StandingFigure(name, stage, year.values[name])


class Carried(NamedTuple):
    """An input that is last year's value of a limit.

    ``final`` and ``initial`` name that limit and its first part, where the procedure has them.
    ``stock`` is as the file states it, and links the years when the procedure changes.
    """

    stock: str
    previous: Input
    final: str
    initial: str

    @property
    def limit(self) -> str:
        return self.final or self.initial


class Kept(NamedTuple):
    """An optional limit that a held year keeps at the figure that stood.

    It is kept as long as each of ``while_values`` has its value, which is by id, and each of
    ``while_readings`` its option. Otherwise it is worked out again.
    """

    course: str
    by_group: bool = False
    while_values: tuple[tuple[str, float], ...] = ()
    while_readings: tuple[tuple[str, str], ...] = ()


class Courses:
    """Every course of one procedure, in the order of its limits, and the inputs that they feed."""

    def __init__(self, courses: Sequence[Course], carried: Sequence[Carried]) -> None:
        self._courses = tuple(courses)
        self._by_limit = {name: course for course in courses for name in course.limits}
        self.carried = tuple(carried)

    def __iter__(self) -> Iterator[Course]:
        return iter(self._courses)

    def of(self, limit: str) -> Course:
        """The course to which a limit belongs."""
        return self._by_limit[limit]

    @cached_property
    def optional(self) -> dict[Input, Course]:
        """The inputs that a held year may give or leave out, each with its course."""
        return {course.held: course for course in self if course.held and course.is_optional}

    @cached_property
    def required(self) -> dict[Input, Course]:
        """The inputs that a held year must have, each with its course."""
        return {course.held: course for course in self if course.held and not course.is_optional}

    def stock_of(self, carried: Carried, section_name: str) -> str:
        """The name of a carried limit's stock: as stated, or else made from the section's name."""
        limit = f", {carried.limit}" if len(self.carried) > 1 else ""
        return carried.stock or (section_name + limit).replace("_", " ")

    def passing(self, is_held: bool) -> Mapping[Input, tuple[str, ...]]:
        """For each input that comes from last year, the equations that may give its value.

        It takes the first of them that last year has. A year that is held takes the figure that
        stood last, and one in which the rule runs takes the limit that the input names.
        """
        return self._passing_to_held if is_held else self._passing_to_run

    @cached_property
    def _passing_to_run(self) -> dict[Input, tuple[str, ...]]:
        order = {}
        for carried in self.carried:
            versions = self.of(carried.limit).limits
            named = versions.index(carried.limit)
            names = (*versions[named:], carried.initial, *versions[:named])
            order[carried.previous] = tuple(name for name in dict.fromkeys(names) if name)
        return order

    @cached_property
    def _passing_to_held(self) -> dict[Input, tuple[str, ...]]:
        order = dict(self._passing_to_run)
        for held, course in (*self.required.items(), *self.optional.items()):
            order[held] = tuple(dict.fromkeys((*course.equations, *order.get(held, ()))))
        return order
