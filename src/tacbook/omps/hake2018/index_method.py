"""How hake's CPUE and survey series are derived, and the audit of a year's own drags."""

from collections.abc import Iterator
from itertools import pairwise

from tacbook.base.words import capitalised, listed
from tacbook.equations.amounts import percent
from tacbook.equations.rounding import exact, rounded
from tacbook.indices import specification as spec
from tacbook.indices import survey_strata, swept_area_steps
from tacbook.indices.derivation import Derivation
from tacbook.omps import index_appendix
from tacbook.report import tables
from tacbook.report.document import Parts
from tacbook.report.elements.blocks import (
    Block,
    Bullets,
    DisplayedEquation,
    Heading,
    Paragraph,
    Table,
)
from tacbook.report.elements.grid import (
    Column,
    Grid,
    number_column,
)
from tacbook.report.elements.markup import link, prose
from tacbook.rules.calculating.calculation import Calculation

_READINGS = (
    "Step 5 is printed with “= 0”, which would drop every landing that matches its drags. It is "
    "read as “> 0”. Step 10 shares the sum of the dne ungraded and broken hake over the landing.",
    "Under a daily tally the day's earlier drags carry a catch of 0. Their effort counts.",
    "PQ hake joins the large class before steps 8 and 9. Fillets are spread like ungraded hake, "
    "and a drag with fillets alone takes the size mix of its cell.",
    "A matched landing gains only its dne amounts. An unmatched landing's mass is shared pro rata "
    "over the drags that the twelve steps leave, and split by each cell's size mix.",
    "A cell is a year, quarter, depth class and position bin, over all the drags of matched "
    "landings, with a catch or not. "
    f"With fewer than {spec.FEWEST_DRAGS_IN_CELL} drags it is pooled over position, then over "
    f"quarter.",
    "Divisions 2.1 and 2.2 are distinct in the two-thirds rule. Drags outside the day's Division "
    "still add their catch, effort and depth. Means are unweighted. A day whose drags in its "
    "Division straddle the coasts goes to the one with more of them, or to the west in a tie.",
    "Both quantiles are taken over both coasts, by linear interpolation, before either exclusion.",
    "The species are split at the day's mean depth and position. Position bins include their lower "
    "edge, and depth classes their upper edge. December stays in its calendar year.",
    "B6 is summed over each coast's own strata, with each by-catch CPUE at its mean over the "
    "fitted days. The index does not depend on which levels are taken as references.",
)


def audit_blocks(calculation: Calculation, account: Derivation) -> Iterator[Block]:
    assert calculation.procedure.raw is not None
    yield Heading("From the drags to vessel-days")
    yield Paragraph(
        "The CPUE series were derived for this report from the logbooks, by Appendices A and B of "
        "the specification. The drags are reconciled with their landings, accumulated by vessel "
        "and day, and screened. A dne amount was landed but appears in none of the drags."
    )
    yield from index_appendix.source_blocks(calculation, account, "Drags")
    yield from index_appendix.result_blocks(
        calculation, account, calculation.procedure.raw.gives.series, "in kg a minute"
    )
    yield Heading("Readings of Appendices A and B")
    yield Paragraph(
        "None of these has been confirmed by the specification’s authors.", leads_in=True
    )
    yield Bullets([prose(reading) for reading in _READINGS])


def _table_link(calculation: Calculation, number: str) -> str:
    return link(f"Table {number}", tables.label(calculation, f"table-{number}"))


def _records(calculation: Calculation) -> Iterator[Block]:
    longest = [
        f"{exact(coast.longest_day_min)} minutes on the {coast.name} coast" for coast in spec.COASTS
    ]
    yield Paragraph(
        "A record is one vessel’s day of fishing for hake, for a listed offshore company and a "
        f"vessel code under {spec.FIRST_FOREIGN_VESSEL}. Two thirds of its drags must be in one "
        "Division and aimed at hake. A day is left out if it has no catch, if its effort is over "
        f"{listed(longest, 'or')}, or if its hake or by-catch CPUE is above the year’s "
        f"{percent(spec.OUTLIER_QUANTILE)} quantile."
    )


def _species_split(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        "The share $P$ of *M. paradoxus* in each size class follows from depth and position. "
        f"{_table_link(calculation, 'B1')} gives each bracket as one value.",
        leads_in=True,
    )
    for step in (spec.PARADOXUS_SHARE, spec.LOG_ODDS):
        yield from index_appendix.equation_blocks(calculation, step)


def _models(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        "Each species has one model over both coasts, with the three interactions written out. "
        f"CPUE is in kg a minute, and $\\delta$ is {percent(spec.HAKE_DELTA_SHARE)} of its mean.",
        leads_in=True,
    )
    for model in spec.HAKE_MODELS.values():
        yield from index_appendix.model_blocks(calculation, model)
    yield _factor_table(calculation)


def _standardising(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        f"A coast’s index weights the strata of {_table_link(calculation, 'B2')} or "
        f"{_table_link(calculation, 'B3')} by area. ${spec.prediction.symbol}$ is the model’s "
        "right-hand side for autumn and the median vessel.",
        leads_in=True,
    )
    yield from index_appendix.equation_blocks(calculation, spec.STRATUM_TERM, sum_over="strata")


def _swept_area(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        "A survey’s estimate takes seven steps, for trawl $j$ of $n_i$ in stratum $i$: $s$ is its "
        "speed in knots, $t$ its minutes, $w$ the net’s width in metres and $C$ its catch in kg. "
        f"$A_i$ is the stratum’s area in nm², from {_table_link(calculation, 'C1a')} or "
        f"{_table_link(calculation, 'C1b')}, and $B$ is in tonnes. The document leaves the "
        "division by 1 000 out of step 6.",
        leads_in=True,
    )
    for number, tex in enumerate(swept_area_steps.typeset(), 1):
        yield DisplayedEquation(tex, f"step\u00a0{number}")


def _factor_table(calculation: Calculation) -> Table:
    grid = Grid([Column("Factor", markdown=True), Column("Levels", markdown=True)])
    grid.add("Year", "Each year of the data")
    for coast in spec.COASTS:
        edges = coast.depth_edges_m
        bands = [f"0–{edges[0]}", *(f"{low + 1}–{high}" for low, high in pairwise(edges))]
        grid.add(f"Depth, {coast.name} coast", f"{', '.join(bands)} and over {edges[-1]} m")
    for coast in spec.COASTS:
        grid.add(f"Area, {coast.name} coast", capitalised(listed(coast.strata_areas)))
    grid.add("Season", "December–February, March–May (autumn), June–August and September–November")
    grid.add("Vessel", "Each vessel")
    return Table(tables.label(calculation, "factors"), "The levels of the models’ factors.", grid)


def _quoted(calculation: Calculation, number: str, caption: str, grid: Grid) -> Table:
    label = tables.label(calculation, f"table-{number}")
    return Table(label, f"**Quoted:** {caption}", grid, number)


def _split_rows(coast: spec.Coast, compass_point: str) -> list[list[str]]:
    """A row for each term of one coast's species split, with its value for each size."""
    edges = [f"{edge}°{compass_point}" for edge in coast.split_edges]
    terms = ["Intercept", "Depth", f"under {edges[0]}", *(f"from {edge}" for edge in edges)]
    rows = []
    for term, by_size in zip(terms, coast.split, strict=True):
        rows.append([term, *(rounded(value, 4) for value in by_size)])
    return rows


def _split_table(calculation: Calculation) -> Table:
    columns = []
    for coast in (spec.WEST, spec.SOUTH):
        columns.append(Column("Term", markdown=True))
        columns += [number_column(f"{capitalised(coast.name)}, {size}") for size in spec.SIZES]
    grid = Grid(columns)
    for west, south in zip(_split_rows(spec.WEST, "S"), _split_rows(spec.SOUTH, "E"), strict=True):
        grid.add(*west, *south)
    return _quoted(calculation, "B1", "the species split’s parameters, by coast and size.", grid)


def _strata_table(calculation: Calculation, coast: spec.Coast) -> Table:
    def cell(area: int) -> str:
        return f"{exact(area)} ({percent(area / total, 1)})"

    total = sum(area for each in spec.COASTS for row in each.strata_nm2 for area in row)
    grid = Grid([Column("Area", markdown=True), *map(number_column, coast.strata_depths)])
    for name, by_depth in zip(coast.strata_areas, coast.strata_nm2, strict=True):
        grid.add(capitalised(name), *map(cell, by_depth))
    caption = (
        f"the {coast.name} coast CPUE strata, in nm² and as a percentage of both coasts’. "
        "Shallower water is left out of the index."
    )
    return _quoted(calculation, coast.strata_table, caption, grid)


def _survey_table(calculation: Calculation, coast: str) -> Table:
    table = survey_strata.COASTS[coast]
    depths = [number_column(f"{band} m") for band in table.depth_bands]
    grid = Grid([Column(table.position, markdown=True), *depths])
    areas = {**table.areas, "Total": tuple(table.totals.values())}
    for name, by_depth in areas.items():
        grid.add(name, *("" if area is None else rounded(area, 2) for area in by_depth))
    return _quoted(calculation, table.number, f"the {coast} coast survey strata, in nm².", grid)


PARTS: Parts = {
    "records": _records,
    "species split": _species_split,
    "Table B1": lambda calculation: [_split_table(calculation)],
    "models": _models,
    "standardising": _standardising,
    "Table B2": lambda calculation: [_strata_table(calculation, spec.WEST)],
    "Table B3": lambda calculation: [_strata_table(calculation, spec.SOUTH)],
    "Table C1a": lambda calculation: [_survey_table(calculation, "west")],
    "Table C1b": lambda calculation: [_survey_table(calculation, "south")],
    "swept area": _swept_area,
}
