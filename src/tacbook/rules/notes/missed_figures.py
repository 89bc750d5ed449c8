"""Published figures that a year does not give, and the readings that would give them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, islice, product
from math import prod

from tacbook.base.words import listed
from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import grouped
from tacbook.errors import Finding
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.published import published_checks
from tacbook.rules.checks.refusals import refusals

MOST_COMBINATIONS = 128
_MOST_NAMED = 4
_Changes = tuple[tuple[str, str], ...]


@lru_cache(maxsize=8)
def missed_figures(calculation: Calculation) -> list[Finding]:
    """A warning for each missed figure. The last also says what other readings would give."""
    sentences = []
    for check in published_checks(calculation):
        if check.agrees:
            continue
        unit = check.step.unit.reported_symbol
        outcome = (
            "this year's calculation does not give that figure"
            if check.computed is None
            else f"the calculation gives {with_unit(grouped(check.computed), unit)}"
        )
        printed = with_unit(grouped(check.printed), unit)
        name = calculation.wording.meaning(check.step)
        sentences.append(f"{name}: the published figure is {printed}, but {outcome}.")
    warnings = [Finding.warning(sentence) for sentence in sentences]
    if sentences and calculation.open_readings:
        explanation = _explanation(calculation)
        last = Finding.warning(f"{sentences[-1]} {explanation.message}")
        words = explanation.for_reader or explanation.message
        warnings[-1] = last.read_as(f"{sentences[-1]} {words}")
    return warnings


def _other_readings(calculation: Calculation) -> Iterator[_Changes]:
    """Every other way to choose the open readings, starting with those that change the fewest."""
    others = []
    for reading in calculation.open_readings:
        chosen = reading.chosen(calculation.section)
        others.append([(reading.name, option) for option in reading.options if option != chosen])
    for count in range(1, len(others) + 1):
        for readings in combinations(others, count):
            yield from product(*readings)


def _gives_every_figure(calculation: Calculation, changes: _Changes) -> bool:
    section = calculation.section
    for name, option in changes:
        section = section.with_reading(name, option)
    other = calculation.with_section(section)
    checks = published_checks(other)
    is_whole = len(checks) == len(published_checks(calculation))
    return is_whole and all(each.agrees for each in checks) and not refusals(other)


def _in_words(calculation: Calculation, changes: _Changes) -> str:
    """Some options of the open readings, each as its procedure describes it."""
    readings = {reading.name: reading for reading in calculation.open_readings}
    return listed([f"“{readings[name].options[option].rstrip('.')}”" for name, option in changes])


def _explanation(calculation: Calculation) -> Finding:
    """Sentences on which other readings, if any, would give every published figure."""
    successes: list[_Changes] = []
    for changes in islice(_other_readings(calculation), MOST_COMBINATIONS):
        # One that only adds a needless change to another explains nothing more.
        is_new = not any(set(success) <= set(changes) for success in successes)
        if is_new and _gives_every_figure(calculation, changes):
            successes.append(changes)
    possible = prod(len(reading.options) for reading in calculation.open_readings) - 1
    tried = ending = ""
    if possible > MOST_COMBINATIONS:
        tried = "that was tried "
        ending = (
            f" The search was cut short, at {MOST_COMBINATIONS} of the {possible} combinations."
        )
    if not successes:
        return Finding.note(
            f"No combination of the open readings {tried}gives every published figure.{ending}"
        )
    ways = []
    for changes in successes[:_MOST_NAMED]:
        ways.append(listed([f"{name}: {option}" for name, option in changes]))
    unnamed = len(successes) - len(ways)
    more = f" (or in {unnamed} more ways)" if unnamed else ""
    note = Finding.note(
        f"Every published figure would be given with {', or with '.join(ways)}{more}, under "
        f"readings. Nothing has been changed.{ending}"
    )
    described = ", or as ".join(
        _in_words(calculation, changes) for changes in successes[:_MOST_NAMED]
    )
    return note.read_as(
        f"Every published figure would be given if the specification were read as {described}"
        f"{more}. That reading is not used here.{ending}"
    )
