"""Gathering the doubts about a year's values: its inputs, series, parameters and decisions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Expr, Parameter, Quantity, Range, Step
from tacbook.equations.amounts import amount
from tacbook.equations.binding import formula
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import number
from tacbook.errors import Finding, quoted
from tacbook.inputs.checks import as_key, without_unit
from tacbook.inputs.forms import suggestion
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import (
    SizeFault,
    fault_in_size,
    likely_cause,
    place_of,
    plausible_range,
)
from tacbook.rules.checks.linked_values import linked_doubts
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.checks.series_values import series_doubts
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.links import LINKS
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
        """The condition that the value is so far from the usual one as to be in a wrong unit."""
        return formula(_IS_SLIP, value=self.value, usual=self.usual, times=number(self.times))


@lru_cache(maxsize=8)
def doubts_of(calculation: Calculation) -> list[Finding]:
    """Every doubt about a calculation's values, whether or not the year file confirms it."""
    of_inputs = [*_of_inputs(calculation), *linked_doubts(calculation)]
    doubted = {each.key for each in of_inputs}
    return [
        *_of_tables(calculation),
        *of_inputs,
        *series_doubts(calculation),
        *(each for each in _of_overrides(calculation) if each.key not in doubted),
        *_of_reading(calculation),
        *parameter_doubts(calculation.procedure),
    ]


def fixed_doubts(calculation: Calculation) -> list[Finding]:
    """The doubts that would stand whatever values were tried, as on the what-if page."""
    doubts = [*_of_tables(calculation), *linked_doubts(calculation)]
    reading_doubt = calculation.section.origin.reading_doubt
    if reading_doubt and any(_of_reading(calculation)):
        doubts.append(reading_doubt)  # without the limits, which other values would change
    return [*doubts, *parameter_doubts(calculation.procedure)]


def stray_confirmations(calculation: Calculation) -> Iterator[str]:
    """A warning for each confirmed key that names no value, unless it is under a table."""
    procedure, confirmed = calculation.procedure, calculation.section.origin.confirmed
    if not confirmed:
        return
    ids = [quantity.id for quantity in procedure.every_input]
    ids += [pair.id for pair in counterparts(calculation)]
    ids += [f"parameters.{each.id}.value" for each in procedure.parameters]
    ids += [f"decision.limits.{each.name}" for each in procedure.limits]
    known = [without_unit(as_key(each)) for each in ids]
    tables = [table.name for table in procedure.tables]
    tables += [procedure.own_key(HISTORY), procedure.own_key(ASSESSMENT)]
    if procedure.raw:
        tables.append(procedure.raw.key)
    if calculation.section.origin.cells:
        tables.append(LINKS)
    for key in sorted(set(map(without_unit, confirmed)).difference(known)):
        if key.partition(".")[0] not in map(as_key, tables):
            hint = suggestion(key, known) or "."
            yield f"The key {quoted(key)} under confirmed: names no value{hint}"


def _of_tables(calculation: Calculation) -> list[Finding]:
    """The doubts from reading the tables, less those about raw data of years that go unused."""
    raw = calculation.procedure.raw
    doubts = calculation.section.origin.doubts
    years_used = set()
    if raw and doubts:
        for quantity in calculation.rule.reachable:
            if isinstance(quantity, Observation) and quantity.series in raw.gives.series:
                years_used.add(quantity.year)
    return [doubt for doubt in doubts if doubt.year is None or doubt.year in years_used]


def _of_inputs(calculation: Calculation) -> Iterator[Finding]:
    for quantity in filter(calculation.is_given, calculation.procedure.every_input):
        place = place_of(calculation, quantity.id)
        bounds = plausible_range(calculation, quantity) or quantity.credible
        if fault := fault_in_size(quantity, calculation.value(quantity), bounds, place):
            words = fault.said_of(calculation.wording.meaning(quantity))
            yield place.doubt(as_key(quantity.id), str(fault)).read_as(words)


def counterparts(calculation: Calculation) -> Iterator[Counterpart]:
    """A pair for each parameter, each limit that the group set, and each of last year's."""
    for each in calculation.procedure.parameters:
        usual = number(_usual(calculation.procedure, each))
        yield Counterpart(f"parameters.{each.id}", each, each, usual)
    decided = calculation.section.decided_limits
    for step in (limit.step for limit in calculation.rule.limits):
        if step.id in decided:
            value = number(step.unit.from_reported(decided[step.id]))
            yield Counterpart(f"decision.limits.{step.id}", step, value, step)
    for carried in calculation.procedure.courses.carried:
        previous = carried.previous
        course = calculation.procedure.courses.of(carried.limit)
        limit = calculation.limits_by_name.get(course.latest(calculation.limits_by_name))
        if limit and previous.unit.is_mass and previous.plausible is None:
            against = "this year's"
            yield Counterpart(
                previous.id, previous, previous, limit.step, against, SIZES.carried_ratio
            )


def _of_overrides(calculation: Calculation) -> Iterator[Finding]:
    """A doubt for each typed value that is far from its counterpart."""
    for pair in counterparts(calculation):
        id, quantity = pair.id, pair.quantity
        is_typed = not isinstance(quantity, Parameter) or calculation.is_overridden(quantity)
        is_inherited = (
            id in calculation.section.origin.taken_from
        )  # and was checked in its own year
        if is_typed and not is_inherited and calculation.values.holds(pair.is_slip):
            value, usual = map(calculation.value, (pair.value, pair.usual))
            place = place_of(calculation, id)
            cause = likely_cause(quantity, value, Range(usual / 10, usual * 10), place)
            against = f"against {pair.against} {amount(quantity, usual)}"
            fault = SizeFault(amount(quantity, value), f"is unlikely, {against}", cause)
            name = calculation.wording.meaning(quantity)
            if isinstance(quantity, Step):
                name = f"The working group's figure for “{name}”"
            yield place.doubt(as_key(id), str(fault)).read_as(fault.said_of(name))


def _usual(procedure: Procedure, parameter: Parameter) -> float:
    """A parameter's value or, if it is undecided, any plain number at the top of its range."""
    tops = (each.high.syntax for each in procedure.open_ranges if each.quantity is parameter)
    return parameter.value or float(getattr(next(tops, None), "digits", 0))


def parameter_doubts(procedure: Procedure) -> Iterator[Finding]:
    """The doubts about the parameters' values in a user's procedure file itself."""
    if procedure.built_in:
        return
    root = procedure.lineage[-1]
    originals = {parameter.id: parameter for parameter in root.parameters}
    for parameter in procedure.parameters:
        value = parameter.value or 0
        original = originals.get(parameter.id, parameter)
        usual = _usual(root, original) if original.unit == parameter.unit else 0
        pair = Counterpart(parameter.id, parameter, number(value), number(usual))
        if value != usual and Evaluation({}).holds(pair.is_slip):
            oddity = f"is unlikely, against {amount(parameter, usual)} in {root.title}"
        elif parameter.unit.is_mass and parameter.unit.reported(value) > MOST_TONNES:
            oddity = "is more than any stock"
        else:
            continue
        place = procedure.stated["parameters"][parameter.id].at("value")
        unit = f"its unit is {parameter.unit.symbol}" if parameter.unit.symbol else "check its unit"
        place = place._replace(file=_name_of(procedure, place.file))
        fault = SizeFault(amount(parameter, value), oddity, unit)
        words = fault.said_of(in_year(parameter.meaning, "Y"))
        yield place.doubt(as_key(place.key), str(fault)).read_as(words)


def _name_of(procedure: Procedure, path: str) -> str:
    """The name of one of a procedure's files, which is the same wherever a copy is kept."""
    return next(each.name for each in procedure.sources if str(each.path) == path)


def _of_reading(calculation: Calculation) -> Iterator[Finding]:
    """Any doubt about the choice of a reading, with the limits that each option leads to."""
    section = calculation.section
    doubt = section.origin.reading_doubt
    if doubt is None:
        return
    others = {
        f"{name}: {option}": calculation.with_section(section.with_reading(name, option))
        for name, option in section.alternatives
    }
    raw = calculation.procedure.raw
    assert raw is not None
    outcomes, for_reader = [], []
    for limit in calculation.limits_using(raw.gives.series):
        amounts = {}
        for option, other in others.items():
            shown = (
                "no limit"
                if refusals(other)
                else other.wording.amount(other.rule.named[limit.name])
            )
            amounts[option] = shown
        meaning = calculation.wording.meaning(limit.step)
        with_options = [f"{shown} with {option}" for option, shown in amounts.items()]
        outcomes.append(f"{meaning}: {listed(with_options)}")
        figures = list(dict.fromkeys(amounts.values()))
        opening = "Depending on which" if len(figures) > 1 else "Whichever"
        for_reader.append(f"{opening} is taken, “{meaning}” is {listed(figures, 'or')}")
    if outcomes:
        message = ". ".join([doubt.message, *outcomes]) + ", under readings"
        yield replace(doubt, message=message).read_as(". ".join([doubt.for_reader, *for_reader]))
