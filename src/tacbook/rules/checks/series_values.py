"""Values of a series that look like a slip of units, a code for "missing" or a copied row."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from tacbook.equations import Range
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import significant, to_decimal, trimmed
from tacbook.errors import Place
from tacbook.inputs.checks import Doubt, as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import (
    as_typed,
    fault_in_size,
    likely_cause,
    place_of,
    plausible_range,
)
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.series import Series, SeriesTable


def series_doubts(calculation: Calculation) -> Iterator[Doubt]:
    for table in calculation.procedure.tables:
        yield from table_doubts(calculation, table, calculation.section.values_of)


def table_doubts(
    calculation: Calculation, table: SeriesTable, values_of: Callable[[Series], dict[int, float]]
) -> Iterator[Doubt]:
    """The doubts about one table's values."""
    given = {each: values_of(each) for each in table.series}
    for series, values in given.items():
        if values and not series.codes:
            yield from _gathered(calculation, series, _faults(calculation, series, values))
    yield from _copied_rows(calculation, table, given)


def _faults(
    calculation: Calculation, series: Series, values: Mapping[int, float]
) -> dict[int, str]:
    bounds = None if series.error_of else plausible_range(calculation, series.at(min(values)))
    has_negatives = 3 * sum(each < 0 for each in values.values()) > len(values)
    places = {year: place_of(calculation, series.at(year).id) for year in values}
    found = {
        year: fault_in_size(series.at(year), value, bounds, places[year])
        for year, value in values.items()
        if value or not has_negatives
    }
    if series.steady:
        sound = {year: value for year, value in values.items() if not found.get(year)}
        found |= {year: _against_neighbours(series, sound, year, places[year]) for year in sound}
    return {year: fault for year, fault in found.items() if fault}


def _against_neighbours(
    series: Series, values: Mapping[int, float], year: int, place: Place
) -> str:
    value, observation = values[year], series.at(year)
    others = {each: v for each, v in values.items() if v > 0 and each != year}
    nearest = [others[y] for y in sorted(others, key=lambda y: abs(y - year))[: SIZES.neighbours]]
    if value <= 0 or not nearest:
        is_code = value in SIZES.negative_codes and len(others) >= max(3, 0.7 * (len(values) - 1))
        words = "is used as it stands; is it a code for a missing value?"
        return f"{amount(observation, value)} {words}" if is_code else ""
    is_code = as_typed(observation, value, place) in SIZES.short_codes
    is_level = len(nearest) >= 3 and max(nearest) <= SIZES.level * min(nearest)
    ratio = (
        SIZES.catch_ratio
        if series.may_be_zero
        else SIZES.level_ratio
        if is_level
        else SIZES.index_ratio
    )
    ratio = SIZES.code_ratio if is_code else ratio
    far = sorted(each for each in nearest if max(value / each, each / value) >= ratio)
    # Half of them, so that both sides of a change of units are caught.
    if 2 * len(far) < len(nearest) + (len(nearest) == 2):
        return ""
    usual = float(significant(far[len(far) // 2], 3))
    cause = likely_cause(observation, value, Range(usual / 1.5, usual * 1.5), place)
    return (
        f"{amount(observation, value)} is unlikely, against about {amount(observation, usual)} in "
        f"neighbouring years; {'is it a code for a missing value?' if is_code else cause}"
    )


def _gathered(
    calculation: Calculation, series: Series, faults: Mapping[int, str]
) -> Iterator[Doubt]:
    """Many with one cause, as in a column that is in the wrong unit, get one warning."""
    by_cause = defaultdict(list)
    for year, fault in sorted(faults.items()):
        by_cause[fault.rpartition("; ")[2]].append(year)
    for years in by_cause.values():
        for first, *rest in [years] if len(years) > SIZES.most_apart else zip(years):
            id = series.at(first).id
            more = f" (and {len(rest)} more like it, up to {rest[-1]})" if rest else ""
            key = as_key(id + f"-and-{len(rest)}-more" * bool(rest))
            yield Doubt(key, place_of(calculation, id).problem(faults[first] + more))


def _copied_rows(
    calculation: Calculation, table: SeriesTable, given: Mapping[Series, Mapping[int, float]]
) -> Iterator[Doubt]:
    """Catches are left aside, since one that fills its quota recurs."""
    rows: defaultdict[int, list[tuple[Series, float]]] = defaultdict(list)
    for series in (each for each in given if not (each.codes or each.may_be_zero)):
        for year, value in given[series].items():
            rows[year].append((series, value))
    years_of = defaultdict(list)
    for year, row in sorted(rows.items()):
        years_of[tuple(row)].append(year)
    for cells, (first, *later) in years_of.items():
        digits = sum(len(trimmed(to_decimal(value)).as_tuple().digits) for _, value in cells)
        needed = SIZES.digits_next_year if later == [first + 1] else SIZES.digits_any_year
        if len(later) == 1 and digits >= needed:
            place = place_of(calculation, cells[0][0].at(later[0]).id)
            message = f"has the very values of {first}; is one year a copy of the other?"
            key = as_key(table.name, "repeated", later[0])
            yield Doubt(key, place._replace(key=f"year {later[0]}").problem(message))
