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
from tacbook.omps.hake2018 import drag_method
from tacbook.report import tables
from tacbook.report.document import Parts
from tacbook.report.elements.blocks import (
    Block,
    Bullets,
    DisplayedEquation,
    Heading,
    Paragraph,
    Table,
    Together,
)
from tacbook.report.elements.grid import (
    Column,
    Grid,
    number_column,
)
from tacbook.report.elements.markup import link
from tacbook.report.formulas.equations import equation_label
from tacbook.rules.calculating.calculation import Calculation


def _readings(calculation: Calculation) -> list[str]:
    """The readings of Appendices A and B, each of which opens with a link to what it reads."""
    places = drag_method.places(calculation)

    def step(number: int) -> str:
        return link(f"Step\u00a0{number}", places[f"A1.{number}"])

    def equation(number: str) -> str:
        return f"Equation\u00a0{link(number, equation_label(calculation.name, number))}"

    return [
        f"{step(5)}: “= 0” is read as “> 0”.",
        f"{step(6)}: a matched landing’s hake is that of its drags, and an unmatched one’s is the "
        "landed mass.",
        f"{step(7)}: PQ hake counts as large, and so as sized hake, in the steps that follow.",
        f"{step(9)}: fillets are spread like ungraded hake. A drag with fillets alone takes the "
        "size mix of its cell.",
        f"{step(10)}: the sum of the dne ungraded and broken hake is shared over the landing.",
        f"{link('Daily tallies', places['records'])}: the day’s earlier drags carry a catch of "
        "0, and their effort counts.",
        f"{link('Unmatched landings', places['A1'])}: the whole landed mass is shared over "
        "the drags that the twelve steps leave. A matched landing gains only its dne amounts.",
        f"{link('Cells', places['cells'])}: a cell has all the drags of matched landings, with a "
        f"catch or not. With fewer than {spec.FEWEST_DRAGS_IN_CELL} it is pooled over position, "
        "then over quarter.",
        f"{link('Section A2', places['A2'])}: the south coast’s two Divisions are distinct. Drags "
        "outside the day’s Division still add their catch, effort and depth. Means are unweighted. "
        "A day whose drags in its Division straddle the coasts goes to the one with more of them, "
        "or to the west in a tie.",
        f"{link('Section A3', places['A3'])}: both quantiles are taken over both coasts, by linear "
        "interpolation, before either exclusion.",
        f"{equation('B2')}: the species are split at the day’s mean depth and position. Position "
        "bins include their lower edge.",
        f"{equation('B3')}, and likewise B4: depth classes include their upper edge, and areas "
        "their lower edge, except the southernmost on the west coast. December stays in its "
        "calendar year.",
        f"{equation('B6')}: it is summed over each coast’s own strata, with each by-catch CPUE at "
        "its mean over the fitted days. The index does not depend on which levels are taken as "
        "references.",
    ]


def audit_blocks(calculation: Calculation, account: Derivation) -> Iterator[Block]:
    assert calculation.procedure.raw is not None
    yield Heading("From the drags to vessel-days")
    yield Paragraph(
        "The CPUE series were derived for this report from the logbooks, by Appendices A and B of "
        "the specification. The drags are reconciled with their landings, accumulated by vessel "
        "and day, and screened. Each step in the audit leads to its description."
    )
    yield from index_appendix.source_blocks(
        calculation, account, "Drags", drag_method.places(calculation)
    )
    yield from index_appendix.result_blocks(
        calculation, account, calculation.procedure.raw.gives.series, "in kg a minute"
    )
    yield Heading("Readings of Appendices A and B")
    yield Paragraph(
        "None of these has been confirmed by the specification’s authors.", leads_in=True
    )
    yield Bullets(_readings(calculation))


def _table_link(calculation: Calculation, number: str) -> str:
    return link(f"Table {number}", tables.label(calculation, f"table-{number}"))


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


def _equation_b6(calculation: Calculation) -> Iterator[Block]:
    """Equation B6 with every term that the specification prints, over several lines."""
    number = spec.STRATUM_TERM.number
    first, *others = (" + ".join(terms) for terms in spec.PREDICTION_LINES)
    opening = rf"{spec.STRATUM_TERM.symbol} = \sum_{{strata}} [\exp\{{{first}"
    yield DisplayedEquation(opening, number, equation_label(calculation.name, number))
    weight = rf"\frac{{{spec.stratum_area.symbol}}}{{{spec.total_area.symbol}}}"
    others[-1] += rf"\}} - {spec.delta.symbol}] \times {weight}"
    for line in others:
        yield DisplayedEquation(rf"\qquad + {line}")


def _standardising(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        "A species’ index for year $y$ is that of the median vessel in autumn.",
        leads_in=True,
    )
    yield Together(list(_equation_b6(calculation)))
    yield Paragraph(
        f"${spec.stratum_area.symbol}$ is a stratum’s area, from {_table_link(calculation, 'B2')} "
        f"or {_table_link(calculation, 'B3')}, and ${spec.total_area.symbol}$ is read as the sum "
        "over that coast’s strata, which gives each coast an index of its own. “Autumn” is that "
        r"season’s $\kappa$. The median vessel estimate is the median $\lambda$, among the vessels "
        r"that the data can compare. The equation prints $\sigma$ and $\sigma^{\prime}$ for the "
        r"models’ $\omega$ and $\omega^{\prime}$. It does not say which by-catch CPUE to use, so "
        "each is taken at its mean over the fitted days, and that mean is squared. The "
        "specification has no equation B5."
    )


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
    "records": drag_method.record_blocks,
    "Table A1": drag_method.field_blocks,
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
# The parts on which the audit and its readings rest.
AUDITED = (
    "records",
    "species split",
    "Table B1",
    "models",
    "standardising",
    "Table B2",
    "Table B3",
)
