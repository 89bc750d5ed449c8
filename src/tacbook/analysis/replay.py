"""A procedure run over past years, on the observations that were really made."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tacbook.base.words import capitalised, listed
from tacbook.equations import Input, trace
from tacbook.errors import Finding, FindingKind
from tacbook.inputs.checks import as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.holding import holding
from tacbook.rules.calculating.rule import Rule, rule_for
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.checks.refusals import refusal, refusals, required_inputs
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.definition.year_data import Section
from tacbook.years.history_table import history_columns

NO_RESPONSE = (
    "The stock does not respond to the replayed limits: the observations are those that followed "
    "the catches really taken."
)


@dataclass(frozen=True)
class ReplayedYear:
    """What a procedure would have given in one past year.

    ``limits`` is in the unit of the results, and is empty if the year is ``refused``. ``applied``
    has the cases and bounds that decided each.
    """

    year: int
    limits: Mapping[str, float] = field(default_factory=dict)
    applied: Mapping[str, str] = field(default_factory=dict)
    refused: str = ""
    notes: tuple[str, ...] = ()


def replayed(
    procedure: Procedure, section: Section, years: range, from_actual: bool = False
) -> list[ReplayedYear]:
    """What the procedure would have given in each of these years.

    ``section`` has every value of its series that those years may need. With ``from_actual``, each
    year starts from the limit that was really set, not from the replayed one.
    """
    replay = _Replay(procedure, section, from_actual)
    return [replay.year(each) for each in years]


class _Replay:
    """Works one year after another, and passes each year's limits on to the next."""

    def __init__(self, procedure: Procedure, section: Section, from_actual: bool) -> None:
        self._procedure, self._section, self._from_actual = procedure, section, from_actual
        typed = {each.id for each in procedure.every_input}
        self._typed = {id: value for id, value in section.inputs.items() if id in typed}
        # A rule reads a later year only in a fixed reference period, so every year can have all.
        self._series = {id: value for id, value in section.inputs.items() if id not in typed}
        self._last: Mapping[str, float] = {}
        self._rules: dict[Setting, Rule] = {}

    def year(self, year: int) -> ReplayedYear:
        """Work a year up to its last stage that has all of its inputs."""
        procedure = self._procedure
        notes: list[str] = []
        inputs = self._inputs(year)
        passing = procedure.courses.passing(procedure.cycle.holds(year))
        carried = list(passing)
        stood: dict[str, float] = {}
        for previous, names in passing.items():
            value = self._passed_on(year, previous, names, inputs, notes)
            if previous in procedure.courses.optional:
                inputs.pop(previous.id, None)
                if value is not None:
                    stood[procedure.courses.optional[previous].name] = previous.unit.reported(value)
            elif value is not None:
                inputs[previous.id] = value

        for stage in range(self._stages_with_inputs(year, inputs), -1, -1):
            calculation = self._calculation(year, stage, inputs, carried, stood)
            reasons = [*required_inputs(calculation), *_out_of_bounds(calculation, carried)]
            if not reasons:
                reasons = refusals(calculation)
            lacking = [each for each in reasons if self._is_for_revision(each, stage, calculation)]
            if not lacking:
                break
            meeting = capitalised(procedure.stages[stage].meaning)
            notes.append(f"{meeting} lacks {listed(_keys(lacking))}.")
        if reasons:
            return ReplayedYear(year, refused=_in_words(reasons), notes=tuple(notes))

        self._last = calculation.standing.figures.values
        applied = {
            limit.name: "; ".join(trace.applied_in_turn(limit.step, calculation.values))
            for limit in calculation.rule.limits
        }
        notes += _unrevised(calculation)
        notes += _later_data(calculation)
        return ReplayedYear(year, calculation.limits, applied, notes=tuple(notes))

    def _inputs(self, year: int) -> dict[str, float]:
        """A year's inputs: the year file's own for its year, and otherwise the history's."""
        rows = self._section.evidence.history.inputs
        inputs = dict(rows.get(year, {}))
        for items in self._procedure.lists.values():  # last year's latest is this year's second
            for back, item in enumerate(items[1:], 1):
                earlier = self._typed if year - back == self._section.year else {}
                row = {**rows.get(year - back, {}), **earlier}
                if item.id not in inputs and items[0].id in inputs and items[0].id in row:
                    inputs[item.id] = row[items[0].id]
            ids = {item.id for item in items}
            if not ids.issubset(inputs):  # a list is given whole, or not at all
                inputs = {id: value for id, value in inputs.items() if id not in ids}
        return inputs | (self._typed if year == self._section.year else {})

    def _passed_on(
        self,
        year: int,
        previous: Input,
        names: Sequence[str],
        inputs: Mapping[str, float],
        notes: list[str],
    ) -> float | None:
        """The replay's own figure for an input, or else the one that really stood."""
        replayed = next((self._last[name] for name in names if name in self._last), None)
        if replayed is not None and not self._from_actual:
            return previous.unit.from_reported(replayed)
        history = self._section.evidence.history.limits
        rows = (history.get(each, {}) for each in reversed(self._procedure.cycle.before(year)))
        really_set = ((name, row[name]) for row in rows for name in names if name in row)
        name, value = next(really_set, ("", None))
        limits = {each.name for each in self._procedure.limits}
        wanted = next(each for each in names if each in limits)
        if value is None or (name != wanted and previous.id in inputs):
            return inputs.get(previous.id)
        if name != wanted:
            notes.append(f"It starts from {name}, since the history does not have {wanted}.")
        return previous.unit.from_reported(value)

    def _stages_with_inputs(self, year: int, inputs: Mapping[str, float]) -> int:
        """The last stage that the year reaches before one that has none of its own inputs."""
        procedure, stage = self._procedure, 0
        while stage + 1 < len(procedure.stages) and not procedure.cycle.holds(year):
            own = [each.id for each in procedure.inputs if procedure.stage_of(each) == stage + 1]
            if own and inputs.keys().isdisjoint(own):
                break
            stage += 1
        return stage

    def _is_for_revision(self, reason: Finding, stage: int, calculation: Calculation) -> bool:
        """Whether the refusal is for want of an input that only a revision needs."""
        quantity = reason.quantity
        if not isinstance(quantity, Input) or calculation.is_given(quantity):
            return False
        return 0 < self._procedure.stage_of(quantity) <= stage

    def _calculation(
        self,
        year: int,
        stage: int,
        inputs: Mapping[str, float],
        carried: list[Input],
        stood: Mapping[str, float],
    ) -> Calculation:
        """One year's calculation. Its rule is used again wherever the year makes no difference."""
        procedure, section = self._procedure, self._section
        columns = history_columns(procedure).inputs
        confirmed = {
            id.lower()
            for id in inputs
            if (id in columns and as_key(columns[id].at(year).id) in section.origin.confirmed)
            or (year == section.year and id.lower() in section.origin.confirmed)
        }
        section = replace(
            section,
            year=year,
            stage=stage,
            inputs={**self._series, **inputs},
            by_stage={},
            published={},
            kept=(),
        ).with_origin(confirmed=frozenset(confirmed | {each.id.lower() for each in carried}))
        if stood:
            section = holding(procedure, section, stood)
        setting = Setting.of(procedure, section)
        any_year = setting._replace(year=0)
        rule = self._rules.get(any_year) or rule_for(procedure, setting)
        if not rule.depends_on_year:
            self._rules[any_year] = rule
        return Calculation(procedure, section, rule)


def _out_of_bounds(calculation: Calculation, carried: list[Input]) -> Iterator[Finding]:
    """A refusal for each limit that is passed on but is not allowed as an input."""
    for previous in carried:
        if calculation.is_given(previous) and calculation.value(previous) not in previous.allowed:
            amount = calculation.wording.amount(previous)
            yield refusal(previous, f"is {amount}, which is out of its bounds")


def _keys(reasons: list[Finding]) -> list[str]:
    """The keys of the quantities at fault, each once."""
    return list(dict.fromkeys(key_of(each.quantity) for each in reasons if each.quantity))


def _in_words(reasons: list[Finding]) -> str:
    """Why a year has no answer: the values that are missing if several are, or the first reason."""
    missing = _keys([reason for reason in reasons if reason.kind is FindingKind.MISSING])
    if len(missing) == 2:
        return f"{missing[0]} and {missing[1]} are missing"
    if len(missing) > 2:
        return f"{missing[0]} and {len(missing) - 1} other values are missing"
    first = reasons[0]
    return f"{key_of(first.quantity)} {first.message}" if first.quantity else first.message


def _unrevised(calculation: Calculation) -> Iterator[str]:
    """A note, if the year stops short of its last revision."""
    stages = calculation.procedure.stages
    if len(calculation.stages) < len(stages) and not calculation.rule.setting.is_held:
        stands = "initial limits are" if len(calculation.stages) == 1 else "latest limits are"
        missed = stages[len(calculation.stages)].meaning
        yield f"Without the inputs for {missed}, the {stands} carried forward."


def _later_data(calculation: Calculation) -> Iterator[str]:
    """A note, if the year's limits use observations that had not yet been made."""
    steps = (each.step for each in calculation.rule.limits)
    later = [
        each.year
        for each in trace.quantities_used(steps, calculation.values)
        if isinstance(each, Observation) and each.year > calculation.year - each.series.lag
    ]
    if later:
        yield f"This year uses later data: a fixed reference period runs to {max(later)}."
