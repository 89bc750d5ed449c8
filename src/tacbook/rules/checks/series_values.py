"""Values of a series that look like a slip of units, a code for "missing" or a copied row."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from tacbook.equations import Input, Range
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import significant, to_decimal, trimmed
from tacbook.errors import Finding, Place
from tacbook.inputs.checks import as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import (
    MISSING_CODE,
    SizeFault,
    as_typed,
    fault_in_size,
    like_a_code,
    likely_cause,
    name_of,
    place_of,
    plausible_range,
)
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.series import Series, SeriesTable


def series_doubts(calculation: Calculation) -> Iterator[Finding]:
    """The doubts about the values in all of a section's tables."""
    for table in calculation.procedure.tables:
        yield from table_doubts(calculation, table, calculation.section.values_of)


def table_doubts(
    calculation: Calculation, table: SeriesTable, values_of: Callable[[Series], dict[int, float]]
) -> Iterator[Finding]:
    """The doubts about one table's values."""
    given = {each: values_of(each) for each in table.series}
    for series, values in given.items():
        if values and not series.codes:
            yield from _gathered(calculation, series, _faults(calculation, series, values))
    yield from _copied_rows(calculation, table, given)


def _faults(
    calculation: Calculation, series: Series, values: Mapping[int, float]
) -> dict[int, SizeFault]:
    """By year, the values that are doubtful by themselves or beside their neighbours."""
    bounds = None if series.error_of else plausible_range(calculation, series.at(min(values)))
    is_often_negative = 3 * sum(value < 0 for value in values.values()) > len(values)
    places = {year: place_of(calculation, series.at(year).id) for year in values}
    faults = {}
    for year, value in values.items():
        if value == 0 and is_often_negative:  # zero is then an ordinary value
            continue
        if fault := fault_in_size(series.at(year), value, bounds, places[year]):
            faults[year] = fault
    if series.steady:
        sound = {year: value for year, value in values.items() if year not in faults}
        for year in sound:
            if fault := against_neighbours(series.at(year), sound, year, places[year]):
                faults[year] = fault
    return faults


def against_neighbours(
    observation: Input, values: Mapping[int, float], year: int, place: Place
) -> SizeFault | None:
    """The fault of a value that is far from those of the nearest years, or None."""
    value = values[year]
    positive_years = [other for other in values if values[other] > 0 and other != year]
    nearest_years = sorted(positive_years, key=lambda other: abs(other - year))[: SIZES.neighbours]
    neighbours = [values[other] for other in nearest_years]
    if value <= 0 or not neighbours:
        is_mostly_positive = len(positive_years) >= max(3, 0.7 * (len(values) - 1))
        if value in SIZES.negative_codes and is_mostly_positive:
            return like_a_code(observation, value)
        return None
    is_code = as_typed(observation, value, place) in SIZES.short_codes
    ratio = SIZES.code_ratio if is_code else _doubtful_ratio(observation, neighbours)
    far = sorted(other for other in neighbours if max(value / other, other / value) >= ratio)
    # Half of them, so that both sides of a change of units are caught; but both, if there are two.
    fewest_far = 2 if len(neighbours) == 2 else len(neighbours) / 2
    if len(far) < fewest_far:
        return None
    usual = float(significant(far[len(far) // 2], 3))
    cause = likely_cause(observation, value, Range(usual / 1.5, usual * 1.5), place)
    return SizeFault(
        amount(observation, value),
        f"is unlikely, against about {amount(observation, usual)} in neighbouring years",
        MISSING_CODE if is_code else cause,
    )


def _doubtful_ratio(observation: Input, neighbours: list[float]) -> int:
    """How many times above or below a neighbour a value has to be, to count as far from it."""
    if observation.may_be_zero:
        return SIZES.catch_ratio
    is_level = len(neighbours) >= 3 and max(neighbours) <= SIZES.level * min(neighbours)
    return SIZES.level_ratio if is_level else SIZES.index_ratio


def _gathered(
    calculation: Calculation, series: Series, faults: Mapping[int, SizeFault]
) -> Iterator[Finding]:
    """A doubt for each fault, but only one for many with one cause, such as a wrong unit."""

    def doubt(year: int, key_ending: str = "", ending: str = "") -> Finding:
        id = series.at(year).id
        problem = place_of(calculation, id).problem(f"{faults[year]}{ending}")
        words = faults[year].said_of(name_of(calculation, series.at(year))) + ending
        return problem.as_doubt(as_key(id + key_ending)).read_as(words)

    years_by_cause = defaultdict(list)
    for year in sorted(faults):
        years_by_cause[faults[year].cause].append(year)
    for years in years_by_cause.values():
        if len(years) > SIZES.most_apart:
            more = len(years) - 1
            ending = f" (and {more} more like it, up to {years[-1]})"
            yield doubt(years[0], f"-and-{more}-more", ending)
        else:
            for year in years:
                yield doubt(year)


def _copied_rows(
    calculation: Calculation, table: SeriesTable, given: Mapping[Series, Mapping[int, float]]
) -> Iterator[Finding]:
    """A doubt for each year that has the very values of another.

    Catches are left aside, since one that fills its quota recurs.
    """
    rows: defaultdict[int, list[tuple[Series, float]]] = defaultdict(list)
    for series in given:
        if series.codes or series.may_be_zero:
            continue
        for year, value in given[series].items():
            rows[year].append((series, value))
    years_of = defaultdict(list)
    for year, row in sorted(rows.items()):
        years_of[tuple(row)].append(year)
    for cells, (first, *later) in years_of.items():
        digits = sum(len(trimmed(to_decimal(value)).as_tuple().digits) for _, value in cells)
        needed = SIZES.digits_next_year if later == [first + 1] else SIZES.digits_any_year
        if len(later) == 1 and digits >= needed:
            series, value = cells[0]
            copy = series.at(later[0])
            place = place_of(calculation, copy.id)
            message = f"has the very values of {first}; is one year a copy of the other?"
            key = as_key(table.name, "repeated", later[0])
            words = (
                f"{name_of(calculation, copy)}, {amount(copy, value)}, is exactly that of "
                f"{calculation.year_name.of(first)}, so one year may be a copy of the other"
            )
            yield place._replace(key=f"year {later[0]}").doubt(key, message).read_as(words)
