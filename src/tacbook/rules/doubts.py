"""Everything in a section's data that is unlikely."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations import Parameter, Quantity, Range
from tacbook.equations.amounts import amount
from tacbook.inputs.doubts import Doubt, as_key
from tacbook.rules.calculation import Calculation
from tacbook.rules.declarations import MOST_TONNES
from tacbook.rules.definition import Procedure
from tacbook.rules.plausibility import fault_in_size, likely_cause, place_of, plausible_range
from tacbook.rules.refusals import refusals
from tacbook.rules.section import DELTA_READING
from tacbook.rules.series import Observation
from tacbook.rules.series_doubts import series_doubts

# A value this many times off its counterpart was probably typed in the wrong unit.
_SLIP_RATIO = 50


def doubts_of(calculation: Calculation) -> list[Doubt]:
    """Confirmed or not."""
    groups = (_of_tables, _of_inputs, series_doubts, _of_overrides, _of_delta)
    found = [each for group in groups for each in group(calculation)]
    return [*found, *parameter_doubts(calculation.procedure)]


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


def _is_slip(value: float, counterpart: float) -> bool:
    low, high = sorted((abs(value), abs(counterpart)))
    return low > 0 and high >= _SLIP_RATIO * low


def _of_overrides(calculation: Calculation) -> Iterator[Doubt]:
    def doubt(id: str, quantity: Quantity, value: float, usual: float) -> Iterator[Doubt]:
        if _is_slip(value, usual):
            place = place_of(calculation, id)
            cause = likely_cause(quantity, value, Range(usual / 10, usual * 10), place)
            against = f"against the procedure's {amount(quantity, usual)}"
            message = f"{amount(quantity, value)} is unlikely, {against}; {cause}"
            yield Doubt(as_key(id), place.problem(message))

    for each in filter(calculation.is_overridden, calculation.procedure.parameters):
        value = calculation.value(each)
        yield from doubt(f"parameters.{each.id}", each, value, _usual(calculation.procedure, each))
    for limit in calculation.rule.limits:
        step, decided = limit.step, calculation.section.decided_limits.get(limit.name, 0)
        value = step.unit.from_reported(decided)
        yield from doubt(f"decision.limits.{limit.name}", step, value, calculation.value(step))


def _usual(procedure: Procedure, parameter: Parameter) -> float:
    """One that is undecided is compared with the top of its range, if that is a plain number."""
    tops = (each.high.syntax for each in procedure.open_ranges if each.quantity is parameter)
    return parameter.value or float(getattr(next(tops, None), "digits", 0))


def parameter_doubts(procedure: Procedure) -> Iterator[Doubt]:
    """Of the values in the procedure file itself."""
    root = procedure.lineage[-1]
    originals = {each.id: each for each in root.parameters}
    for each in procedure.parameters if not procedure.built_in else ():
        value, original = each.value or 0, originals.get(each.id, each)
        usual = _usual(root, original) if original.unit == each.unit else 0
        if _is_slip(value, usual):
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


def _of_delta(calculation: Calculation) -> Iterator[Doubt]:
    """It is given with the limits that each value of δ leads to."""
    section = calculation.section
    if (doubt := section.delta_doubt) is None:
        return
    others = {
        option: calculation.with_section(section.with_reading(DELTA_READING, option))
        for option in section.alternatives
    }
    raw = calculation.procedure.raw
    assert raw is not None
    outcomes = []
    for limit in calculation.limits_using(raw.gives.series):
        amounts = [
            f"{'no limit' if refusals(each) else each.amount(each.rule.named[limit.name])} with "
            f"delta: {option}"
            for option, each in others.items()
        ]
        outcomes.append(f"{calculation.meaning(limit.step)}: {listed(amounts)}")
    if outcomes:
        message = ". ".join([doubt.problem.message, *outcomes]) + ", under readings"
        yield doubt._replace(problem=replace(doubt.problem, message=message))
