"""The year's data as the paper gives it: only what the procedure reads."""

from collections.abc import Iterator

from tacbook.base.words import listed, lowered
from tacbook.equations import Input
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Paragraph, Table
from tacbook.report.elements.grid import Grid, left, right
from tacbook.report.elements.markup import prose
from tacbook.report.formulas.large_families import gathered, meaning_of
from tacbook.report.recommendation import data
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import in_year

_MOST_ROWS = 20


def data_blocks(calculation: Calculation) -> Iterator[Block]:
    """Tables of the single values and of any series that are short, and then their source."""
    wording = calculation.wording
    rows = [[wording.meaning(single), wording.amount(single)] for single in _inputs(calculation)]
    if rows:
        grid = Grid.of(left("Input") + right("Value"), rows)
        yield Table(
            tables.label(calculation, "data"), f"The data used for {calculation.year_name}.", grid
        )
    sentences = []
    series = list(data.series_tables(calculation))
    if sum(len(table.grid.rows) for table in series) <= _MOST_ROWS:
        yield from series
    else:
        sentences.append(_series_in_words(calculation, follows_a_table=bool(rows)))
    if calculation.section.source:
        sentences.append(data.source_sentence(calculation.section.source))
    if sentences:
        yield Paragraph(" ".join(sentences))


def _inputs(calculation: Calculation) -> list[Input]:
    inputs = calculation.procedure.every_input
    used = [each for each in inputs if each in calculation.used and calculation.is_given(each)]
    last_years = {limit.previous for limit in calculation.rule.limits}
    return [] if last_years.issuperset(used) else used  # the table of limits has those


def _series_in_words(calculation: Calculation, follows_a_table: bool) -> str:
    """A sentence that names the series that are too long to table, with their years."""
    used = data.years_used(calculation)
    given = [
        year
        for series in used
        for year in calculation.section.values_of(series)
        if year in used[series]
    ]
    procedure = calculation.procedure
    meanings = [meaning_of(procedure, group) for group in gathered(procedure, used)]
    names = [lowered(in_year(meaning, calculation.year_name)) for meaning in meanings]
    subject = listed(names) if len(names) <= 3 else f"values of {len(used)} series"
    when = f", {data.years_in_words(calculation, used, given)}" if given else ""
    entering = {each.series for each in data.values_that_enter(calculation)}
    verb = "uses" if entering.issuperset(used) else "reads"
    uses = f"also {verb}" if follows_a_table else verb
    return prose(f"The procedure {uses} the {subject}{when}.")
