"""Published figures that a year does not give, and the readings that would give them."""

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import combinations, islice, product
from math import prod

from tacbook.base.words import listed
from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import grouped
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.refusals import refusals

MOST_COMBINATIONS = 128
_MOST_NAMED = 4
_Changes = tuple[tuple[str, str], ...]


@lru_cache(maxsize=8)
def missed_figures(calculation: Calculation) -> list[str]:
    """A sentence for each. The last goes on to say what other readings would give."""
    sentences = []
    for check in (each for each in calculation.published if not each.agrees):
        unit = check.step.unit.reported_symbol
        outcome = (
            "this year's calculation does not give that figure"
            if check.computed is None
            else f"the calculation gives {with_unit(grouped(check.computed), unit)}"
        )
        printed = with_unit(grouped(check.printed), unit)
        name = calculation.meaning(check.step)
        sentences.append(f"{name}: the published figure is {printed}, but {outcome}.")
    if sentences and calculation.open_readings:
        sentences[-1] += f" {_explanation(calculation)}"
    return sentences


def _other_readings(calculation: Calculation) -> Iterator[_Changes]:
    """Those that change the fewest come first."""
    others = [
        [
            (each.name, option)
            for option in each.options
            if option != each.chosen(calculation.section)
        ]
        for each in calculation.open_readings
    ]
    for count in range(1, len(others) + 1):
        for readings in combinations(others, count):
            yield from product(*readings)


def _gives_every_figure(calculation: Calculation, changes: _Changes) -> bool:
    section = reduce(lambda so_far, each: so_far.with_reading(*each), changes, calculation.section)
    other = calculation.with_section(section)
    checks = other.published
    is_whole = len(checks) == len(calculation.published)
    return is_whole and all(each.agrees for each in checks) and not refusals(other)


def _explanation(calculation: Calculation) -> str:
    found: list[_Changes] = []
    for changes in islice(_other_readings(calculation), MOST_COMBINATIONS):
        # One that only adds a needless change to another explains nothing more.
        is_new = not any(set(each) <= set(changes) for each in found)
        found += [changes] if is_new and _gives_every_figure(calculation, changes) else []
    possible = prod(len(each.options) for each in calculation.open_readings) - 1
    cut = f" The search was cut short, at {MOST_COMBINATIONS} of the {possible} combinations."
    ending = cut * (possible > MOST_COMBINATIONS)
    if not found:
        tried = "that was tried " * bool(ending)
        return f"No combination of the open readings {tried}gives every published figure.{ending}"
    ways = [listed([f"{name}: {option}" for name, option in each]) for each in found[:_MOST_NAMED]]
    more = f" (or in {len(found) - _MOST_NAMED} more ways)" if len(found) > _MOST_NAMED else ""
    return (
        f"Every published figure would be given with {', or with '.join(ways)}{more}, under "
        f"readings. Nothing has been changed.{ending}"
    )
