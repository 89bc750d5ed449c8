"""Gathering the doubts about a year's values: its inputs, series, parameters and decisions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Expr, Parameter, Quantity, Range
from tacbook.equations.amounts import amount
from tacbook.equations.binding import formula
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import number
from tacbook.errors import quoted
from tacbook.inputs.checks import Doubt, as_key, without_unit
from tacbook.inputs.forms import suggestion
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import fault_in_size, likely_cause, place_of, plausible_range
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.checks.series_values import series_doubts
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation
from tacbook.rules.loading.quantities import MOST_TONNES

_IS_SLIP = "0 < times * min(abs(value), abs(usual)) <= max(abs(value), abs(usual))"


class Counterpart(NamedTuple):
    """A value under the key ``id``, paired with the usual one from which it should not be far."""

    id: str
    quantity: Quantity
    value: Expr
    usual: Expr
    against: str = "the procedure's"
    times: int = SIZES.counterpart_ratio

    @property
    def is_slip(self) -> Expr:
        """That is, probably typed in the wrong unit."""
        return formula(_IS_SLIP, value=self.value, usual=self.usual, times=number(self.times))


@lru_cache(maxsize=8)
def doubts_of(calculation: Calculation) -> list[Doubt]:
    """Every doubt about a calculation's values, whether or not the year file confirms it."""
    of_inputs = list(_of_inputs(calculation))
    doubted = {each.key for each in of_inputs}
    found = [
        *_of_tables(calculation),
        *of_inputs,
        *series_doubts(calculation),
        *(each for each in _of_overrides(calculation) if each.key not in doubted),
        *_of_reading(calculation),
    ]
    return [*found, *parameter_doubts(calculation.procedure)]


def fixed_doubts(calculation: Calculation) -> list[Doubt]:
    """The doubts that would stand whatever values were tried, as on the what-if page."""
    of_reading = [calculation.section.reading_doubt] if any(_of_reading(calculation)) else []
    found = (*_of_tables(calculation), *of_reading, *parameter_doubts(calculation.procedure))
    return list(filter(None, found))


def stray_confirmations(calculation: Calculation) -> Iterator[str]:
    """For a key that could confirm nothing. One under a table's name is let pass."""
    procedure, confirmed = calculation.procedure, calculation.section.confirmed
    if not confirmed:
        return
    ids = [*(e.id for e in procedure.every_input), *(e.id for e in counterparts(calculation))]
    ids += [f"parameters.{each.id}.value" for each in procedure.parameters]
    ids += [f"decision.limits.{each.name}" for each in procedure.limits]
    known = [without_unit(as_key(each)) for each in ids]
    tables = [
        *(each.name for each in procedure.tables),
        *([procedure.raw.key] if procedure.raw else []),
        *map(procedure.own_key, (HISTORY, ASSESSMENT)),
    ]
    for key in sorted(set(map(without_unit, confirmed)).difference(known)):
        if key.partition(".")[0] not in map(as_key, tables):
            hint = suggestion(key, known) or "."
            yield f"The key {quoted(key)} under confirmed: names no value{hint}"


def _of_tables(calculation: Calculation) -> Iterator[Doubt]:
    raw, doubts = calculation.procedure.raw, calculation.section.doubts
    reached = calculation.rule.reachable if raw and doubts else ()
    derived = raw.gives.series if raw else ()
    years = {e.year for e in reached if isinstance(e, Observation) and e.series in derived}
    return (each for each in doubts if each.year is None or each.year in years)


def _of_inputs(calculation: Calculation) -> Iterator[Doubt]:
    for each in filter(calculation.is_given, calculation.procedure.every_input):
        place = place_of(calculation, each.id)
        bounds = plausible_range(calculation, each) or each.credible
        if fault := fault_in_size(each, calculation.value(each), bounds, place):
            yield Doubt(as_key(each.id), place.problem(fault))


def counterparts(calculation: Calculation) -> Iterator[Counterpart]:
    """One for each parameter, changed or not, each limit set by the group, and last year's."""
    for each in calculation.procedure.parameters:
        usual = number(_usual(calculation.procedure, each))
        yield Counterpart(f"parameters.{each.id}", each, each, usual)
    for step in (each.step for each in calculation.rule.limits):
        if (decided := calculation.section.decided_limits.get(step.id)) is not None:
            value = number(step.unit.from_reported(decided))
            yield Counterpart(f"decision.limits.{step.id}", step, value, step)
    for carried in calculation.procedure.courses.carried:
        previous, course = carried.previous, calculation.procedure.courses.of(carried.limit)
        limit = calculation.limits_by_name.get(course.latest(calculation.limits_by_name))
        if limit and previous.unit.is_mass and previous.plausible is None:
            against = "this year's"
            yield Counterpart(
                previous.id, previous, previous, limit.step, against, SIZES.carried_ratio
            )


def _of_overrides(calculation: Calculation) -> Iterator[Doubt]:
    for each in counterparts(calculation):
        id, quantity = each.id, each.quantity
        is_typed = not isinstance(quantity, Parameter) or calculation.is_overridden(quantity)
        is_inherited = id in calculation.section.taken_from  # and was checked in its own year
        if is_typed and not is_inherited and calculation.values.holds(each.is_slip):
            value, usual = map(calculation.value, (each.value, each.usual))
            place = place_of(calculation, id)
            cause = likely_cause(quantity, value, Range(usual / 10, usual * 10), place)
            against = f"against {each.against} {amount(quantity, usual)}"
            message = f"{amount(quantity, value)} is unlikely, {against}; {cause}"
            yield Doubt(as_key(id), place.problem(message))


def _usual(procedure: Procedure, parameter: Parameter) -> float:
    """One that is undecided is compared with the top of its range, if that is a plain number."""
    tops = (each.high.syntax for each in procedure.open_ranges if each.quantity is parameter)
    return parameter.value or float(getattr(next(tops, None), "digits", 0))


def parameter_doubts(procedure: Procedure) -> Iterator[Doubt]:
    """The doubts about the parameters' values in a user's procedure file itself."""
    root = procedure.lineage[-1]
    originals = {each.id: each for each in root.parameters}
    for each in procedure.parameters if not procedure.built_in else ():
        value, original = each.value or 0, originals.get(each.id, each)
        usual = _usual(root, original) if original.unit == each.unit else 0
        pair = Counterpart(each.id, each, number(value), number(usual))
        if value != usual and Evaluation({}).holds(pair.is_slip):
            fault = f"is unlikely, against {amount(each, usual)} in {root.title}"
        elif each.unit.is_mass and each.unit.reported(value) > MOST_TONNES:
            fault = "is more than any stock"
        else:
            continue
        place = procedure.stated["parameters"][each.id].at("value")
        unit = f"its unit is {each.unit.symbol}" if each.unit.symbol else "check its unit"
        place = place._replace(file=_name_of(procedure, place.file))
        yield Doubt(as_key(place.key), place.problem(f"{amount(each, value)} {fault}; {unit}"))


def _name_of(procedure: Procedure, path: str) -> str:
    """The same wherever a copy of the file is kept."""
    return next(each.name for each in procedure.sources if str(each.path) == path)


def _of_reading(calculation: Calculation) -> Iterator[Doubt]:
    """It is given with the limits that each option leads to."""
    section = calculation.section
    if (doubt := section.reading_doubt) is None:
        return
    others = {
        f"{name}: {option}": calculation.with_section(section.with_reading(name, option))
        for name, option in section.alternatives
    }
    raw = calculation.procedure.raw
    assert raw is not None
    outcomes = []
    for limit in calculation.limits_using(raw.gives.series):
        amounts = [
            f"{'no limit' if refusals(each) else each.amount(each.rule.named[limit.name])} with "
            f"{option}"
            for option, each in others.items()
        ]
        outcomes.append(f"{calculation.meaning(limit.step)}: {listed(amounts)}")
    if outcomes:
        message = ". ".join([doubt.problem.message, *outcomes]) + ", under readings"
        yield doubt._replace(problem=replace(doubt.problem, message=message))
