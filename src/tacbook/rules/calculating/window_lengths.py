"""A calculation that has formulas for other values of the parameters that count years."""

from collections.abc import Collection, Mapping

from tacbook.errors import InputError
from tacbook.rules.calculating.calculation import Calculation

_LEAST_REACH, _MOST_REACH = 5, 30


def with_lengths(calculation: Calculation, lengths: Mapping[str, Collection[float]]) -> Calculation:
    """The calculation, with formulas for these further values of parameters that count years.

    Raises InputError if its formulas would then be too large.
    """
    counting = {each.id for each in calculation.rule.lengths}
    wanted = {id: values for id, values in lengths.items() if id in counting}
    if not wanted:
        return calculation
    return calculation.with_section(calculation.section.with_trial(lengths=wanted))


def with_nearby_lengths(calculation: Calculation) -> Calculation:
    """The calculation, with formulas for nearby values of each parameter that counts years.

    It is for a workbook, page or script, whose reader may change any parameter.
    """
    lengths = calculation.rule.lengths
    years = [observation.year for observation in calculation.observations]
    span = calculation.year - min(years, default=calculation.year)
    reach = max(min(span, _MOST_REACH) // max(len(lengths), 1), _LEAST_REACH)
    while lengths and reach:
        nearby = {}
        for parameter in lengths:
            current = int(calculation.value(parameter))
            shortest = max(current - reach, min(current, 1))
            values = range(shortest, current + reach + 1)
            nearby[parameter.id] = [value for value in values if value in parameter.allowed]
        try:
            return with_lengths(calculation, nearby)
        except InputError:  # the formulas would be too large
            reach //= 2
    return calculation
