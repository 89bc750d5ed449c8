"""The year's data: its single values, and its series in the years that are used."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from tacbook.base.words import capitalised, listed
from tacbook.equations import Input, trace
from tacbook.equations.amounts import figure
from tacbook.report import tables
from tacbook.report.elements.blocks import Paragraph, Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.report.elements.markup import link, prose, symbol, text, with_bracket
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series, SeriesTable
from tacbook.rules.definition.value_keys import typed_key

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_COLUMNS = 6


def opening(calculation: Calculation, shown: Sequence[Table]) -> Paragraph:
    """The paragraph that cites the tables of data, and gives their source and conditions."""
    links = [link("this table", table.label) for table in shown]
    lead = f"The inputs are in {listed(links)}." if links else "No input is needed."
    source = calculation.section.source
    stated = source_sentence(source) if source else "No source is stated."
    if any(cell.value is not None for cell in calculation.section.linked_cells.values()):
        stated = source_sentence(source) if source else "No other source is stated."
        stated = f"Each one that was read from a table is shown with its cell. {stated}"
    attached = conditions(calculation.procedure, calculation.year_name, calculation.section.stage)
    return Paragraph(f"{lead} {stated} {attached}".strip())


def source_sentence(source: str) -> str:
    ending = "" if source.endswith((".", "?", "!")) else "."
    return f"Source: {text(source)}{ending}"


def input_tables(calculation: Calculation) -> Iterator[Table]:
    """The table of the year's single values, if it has any."""
    columns = [Column("Input"), Column("Symbol", markdown=True), Column("Value", right=True)]
    grid = Grid([*columns, Column("Read from", markdown=True, optional=True)])
    cells = calculation.section.linked_cells
    for single in calculation.procedure.every_input:
        cell = text(str(cells.get(single.id, "")))
        if calculation.is_given(single):
            grid.add(
                calculation.wording.meaning(single),
                symbol(single),
                calculation.wording.amount(single),
                cell,
            )
        elif single in calculation.rule.reachable:
            grid.add(calculation.wording.meaning(single), symbol(single), "not given", cell)
    if grid.rows:
        caption = f"The data used for {calculation.year_name}."
        yield Table(tables.label(calculation, "data"), caption, grid)


def conditions(procedure: Procedure, year: YearName | str, stage: int | None = None) -> str:
    """What the document attaches to its data, each sentence once."""
    inputs = [
        each for each in procedure.every_input if stage is None or procedure.stage_of(each) <= stage
    ]
    subjects: list[Input | Series] = [*inputs, *procedure.series]
    notes = dict.fromkeys(procedure.note_on(subject) for subject in subjects)
    return prose(in_year(" ".join(note for note in notes if note), year))


def years_used(calculation: Calculation) -> dict[Series, set[int]]:
    """The years that the rule reads of each series, in the order of the procedure's columns."""
    used: dict[Series, set[int]] = {series: set() for series in calculation.procedure.series}
    for quantity in calculation.rule.reachable:
        if isinstance(quantity, Observation):
            used[quantity.series].add(quantity.year)
    return {series: years for series, years in used.items() if years}


def values_that_enter(calculation: Calculation) -> set[Observation]:
    """The values of series from which this year's limits are worked out."""
    limits = [limit.step for limit in calculation.rule.limits]
    behind = trace.consulted(limits, calculation.values, for_value=True)
    return {each for each in behind if isinstance(each, Observation)}


def titled(calculation: Calculation, series: Series | Input, unit: str) -> str:
    return with_bracket(in_year(series.meaning, calculation.year_name), unit)


def series_frame(calculation: Calculation, table: SeriesTable) -> "DataFrame":
    """The columns that were given, under the keys that they have in the results."""
    from pandas import DataFrame, Index  # slow to load

    def cell(series: Series, value: float) -> float | str:
        names = (name for name, code in series.codes.items() if code == value)
        return next(names, series.unit.reported(value))

    section = calculation.section
    columns = {}
    for series in table.series:
        values = section.values_of(series)
        if values or series.id in section.columns:
            key = typed_key(series.column, series.unit)
            columns[key] = {year: cell(series, value) for year, value in values.items()}
    years = [year for cells in columns.values() for year in cells]
    span = range(min(years), max(years) + 1) if years else range(0)
    return DataFrame(columns).reindex(Index(list(span), name="year", dtype=int))


def series_tables(calculation: Calculation) -> Iterator[Table]:
    """The series that the rule reads: in one table if they fit, or else as the file groups them."""
    used = years_used(calculation)
    groups = []
    for table in calculation.procedure.tables:
        if group := [series for series in table.series if series in used]:
            meaning = in_year(table.meaning, calculation.year_name)
            groups.append((prose(meaning.rstrip(".")), group))
    if used and (len(groups) == 1 or len(used) <= _MOST_COLUMNS):
        groups = [("The series", list(used))]
    position = 0
    for name, group in groups:
        years = sorted({year for series in group for year in used[series]})
        go_down_the_page = len(group) > max(_MOST_COLUMNS, len(years))
        if go_down_the_page:
            parts = []
            for start in range(0, len(years), _MOST_COLUMNS):
                some_years = set(years[start : start + _MOST_COLUMNS])
                parts.append({series: used[series] & some_years for series in group})
        else:
            starts = range(0, len(group), _MOST_COLUMNS)
            parts = [{each: used[each] for each in group[at : at + _MOST_COLUMNS]} for at in starts]
        for part in parts:
            position += 1
            if len(parts) == 1:
                caption = f"{name} in the years that the procedure reads."
            elif go_down_the_page:
                its_years = {year for of_series in part.values() for year in of_series}
                caption = f"{name} {years_in_words(calculation, part, its_years)}."
            else:
                ends = _ends(calculation, list(part))
                caption = f"{name} in the years that the procedure reads: {ends}."
            yield _series_table(calculation, position, caption, part)


def years_in_words(
    calculation: Calculation, shown: Iterable[Series], years: Collection[int]
) -> str:
    """The years of some series, as "for 2030" or "from 2025 to 2030"."""
    are_seasons = _are_seasons(calculation, shown)
    first, last = YearName(min(years), are_seasons), YearName(max(years), are_seasons)
    return f"for {first}" if first == last else f"from {first} to {last}"


def _are_seasons(calculation: Calculation, shown: Iterable[Series]) -> bool:
    return all(series.id in calculation.section.by_season for series in shown)


def _ends(calculation: Calculation, shown: Sequence[Series]) -> str:
    """The first and the last of a table's series, by name."""
    ends = dict.fromkeys([shown[0], shown[-1]])
    names = [in_year(series.meaning, calculation.year_name) for series in ends]
    return " to ".join(f"“{prose(name)}”" for name in names)


def _series_table(
    calculation: Calculation, position: int, caption: str, used: dict[Series, set[int]]
) -> Table:
    """A table with a column for each series, or a row for each if there are many."""
    shown, entering = list(used), values_that_enter(calculation)

    def cell(series: Series, year: int) -> str:
        observation = series.at(year)
        if not calculation.is_given(observation):
            return NOT_APPLICABLE if year in used[series] else ""
        value = calculation.value(observation)
        names = (name for name, code in series.codes.items() if code == value)
        words = next(names, figure(observation, value))
        return words if observation in entering else f"({words})"

    are_seasons = _are_seasons(calculation, shown)
    years = sorted({year for series in shown for year in used[series]})
    titles = {series: titled(calculation, series, series.unit.reported_symbol) for series in shown}
    if len(shown) > _MOST_COLUMNS:
        headers = [Column(str(YearName(year, are_seasons)), right=True) for year in years]
        grid = Grid([Column("Series"), *headers])
        for series in shown:
            grid.add(titles[series], *(cell(series, year) for year in years))
    else:
        empty = [
            each
            for each in shown
            if not any(calculation.is_given(each.at(year)) for year in used[each])
        ]
        if len(empty) == len(shown):
            empty = []
        headers = [Column(titles[series], right=True, hidden=series in empty) for series in shown]
        grid = Grid([Column("Season" if are_seasons else "Year", markdown=True), *headers])
        for year in years:
            grid.add(str(YearName(year, are_seasons)), *(cell(series, year) for series in shown))
        if empty:
            names = listed([f"“{prose(titles[series])}”" for series in empty], "or")
            caption += f" There is no value for {names}."
    cells = {words for row in grid.plain_rows() for words in row[1:]}
    if any(words.startswith("(") for words in cells):
        caption += " Values in brackets do not enter this year’s limits."
    meanings = {NOT_APPLICABLE: "a dash is a missing value", "": "a blank is not needed"}
    if marks := [meaning for mark, meaning in meanings.items() if mark in cells]:
        caption += f" {capitalised(', and '.join(marks))}."
    return Table(tables.label(calculation, f"series-{position}"), caption, grid)
