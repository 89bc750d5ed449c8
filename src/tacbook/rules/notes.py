"""A year's notes and warnings: those that any procedure can give, and those in its file."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from tacbook.equations import trace
from tacbook.equations.amounts import amount, with_unit
from tacbook.equations.expressions import Bounded
from tacbook.equations.rounding import exact, grouped
from tacbook.inputs.doubts import as_sentence
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import SAME_WITHIN, Procedure, in_year
from tacbook.rules.doubts import doubts_of
from tacbook.rules.projections import comparisons
from tacbook.rules.rule import OpenRange
from tacbook.rules.section import TO_CONFIRM


class Note(NamedTuple):
    text: str
    is_warning: bool = False

    def __str__(self) -> str:
        return f"Warning: {self.text}" if self.is_warning else self.text


def notes_of(calculation: Calculation, by_key: bool = False) -> list[Note]:
    """One that several series share is given once. A program wants a parameter ``by_key``."""
    groups = (
        partial(_general_notes, by_key=by_key),
        _remarks,
        _announcements,
        _outside_projections,
    )
    return list(dict.fromkeys(note for group in groups for note in group(calculation)))


def warnings_of(calculation: Calculation) -> list[str]:
    return [note.text for note in notes_of(calculation) if note.is_warning]


def _general_notes(calculation: Calculation, by_key: bool) -> Iterator[Note]:
    doubts, confirmed = doubts_of(calculation), calculation.section.confirmed
    warnings = (
        *outside_period(calculation),
        *calculation.section.warnings,
        *(each.warning(TO_CONFIRM) for each in doubts if each.key not in confirmed),
        *_negative_limits(calculation),
        *_crossed_bounds(calculation),
        *_missed_figures(calculation),
    )
    yield from (Note(text, is_warning=True) for text in warnings)
    for doubt in (each for each in doubts if each.key in confirmed):
        yield Note(f"The year file confirms this as right: {as_sentence(str(doubt.problem))}")
    yield from map(Note, overrides(calculation, by_key))
    for each in calculation.open_ranges:
        yield Note(
            f"{calculation.meaning(each.quantity)} is not given. "
            f"The limits are the same for {each.description or _span(calculation, each)}."
        )


def _span(calculation: Calculation, open_range: OpenRange) -> str:
    ends = (calculation.value(end) for end in (open_range.low, open_range.high))
    return "any value from " + " to ".join(amount(open_range.quantity, end) for end in ends)


def _remarks(calculation: Calculation) -> Iterator[Note]:
    for each in calculation.rule.remarks:
        bears = not each.equations or calculation.steps_among(each.equations)
        if bears and (each.condition is None or calculation.values.holds(each.condition)):
            yield Note(calculation.words(each.message()), each.is_warning)


def _announcements(calculation: Calculation) -> Iterator[Note]:
    section = calculation.section
    for name, each in calculation.rule.announcements.items():
        is_earlier = section.has_june and section.decision and name in section.decision.limits
        start = "June starts from" if is_earlier else "The calculation uses"
        if each in calculation.used:
            yield Note(f"{start} {calculation.amount(each)}: {calculation.meaning(each)}.")


def _outside_projections(calculation: Calculation) -> Iterator[Note]:
    for each in comparisons(calculation):
        for what, side in each.sides.items():
            if side != "within":
                name = in_year(each.projection.subject.meaning, calculation.year)
                yield Note(
                    f"{name}: the {what} for {each.year} is {side} its "
                    f"projected {exact(each.projection.percent)}% interval."
                )


def overrides(calculation: Calculation, by_key: bool = False) -> Iterator[str]:
    for each in filter(calculation.is_overridden, calculation.procedure.parameters):
        specified = (
            "which the specification leaves undecided"
            if each.value is None
            else f"in place of the specified {amount(each, each.value)}"
        )
        name = each.id if by_key else f"“{calculation.meaning(each)}”"
        yield f"The year file sets {name} to {calculation.amount(each)}, {specified}."


def _years_of(procedure: Procedure) -> str:
    return " to ".join(dict.fromkeys(map(str, procedure.period or ())))


def period_of(procedure: Procedure) -> str:
    years, source = _years_of(procedure), procedure.period_inferred_from
    return years + (f", inferred from {source}" if years and source else "")


def outside_period(calculation: Calculation) -> Iterator[str]:
    procedure, year = calculation.procedure, calculation.year
    first, last = procedure.period or (year, year)
    if not first <= year <= last:
        yield f"{year} is outside the period of {procedure.title} ({_years_of(procedure)})."


def _negative_limits(calculation: Calculation) -> Iterator[str]:
    for step in (limit.step for limit in calculation.rule.limits):
        if calculation.value(step) < 0:
            yield (
                f"{calculation.meaning(step)} is {calculation.amount(step)}, below zero: check the "
                "inputs, and whether the procedure needs a lower bound."
            )


def _crossed_bounds(calculation: Calculation) -> Iterator[str]:
    for step in calculation.steps:
        bounds = trace.chosen(step.formula, calculation.values)
        if isinstance(bounds, Bounded) and bounds.lower and bounds.upper:
            low, high = calculation.value(bounds.lower), calculation.value(bounds.upper)
            if low > high + SAME_WITHIN * abs(high):
                yield (
                    f"{calculation.meaning(step)}: its lower bound of {amount(step, low)} is above "
                    f"its upper bound of {amount(step, high)}, which prevails."
                )


def _missed_figures(calculation: Calculation) -> Iterator[str]:
    for check in (each for each in calculation.published if not each.agrees):
        unit = check.step.unit.reported_symbol
        outcome = (
            "this year's calculation does not give that figure"
            if check.computed is None
            else f"the calculation gives {with_unit(grouped(check.computed), unit)}"
        )
        printed = with_unit(grouped(check.printed), unit)
        yield (
            f"{calculation.meaning(check.step)}: the published figure is {printed}, but {outcome}."
        )
