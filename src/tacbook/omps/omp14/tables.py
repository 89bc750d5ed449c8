"""The tables that are quoted from de Moor and Butterworth (2014), by their numbers there."""

from collections.abc import Iterator

from tacbook.equations.evaluation import Evaluation
from tacbook.equations.rounding import NO_BREAK_SPACE, exact
from tacbook.omps.quoted import quoted_table
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.markup import bold, math, prose, symbol
from tacbook.report.review import value_tables
from tacbook.rules.ancestry import is_as_published
from tacbook.rules.calculating.calculation import Calculation


def _unbroken(cells: list[str]) -> list[str]:
    return [cell.replace(" ", NO_BREAK_SPACE) for cell in cells]


def table_1(calculation: Calculation) -> Iterator[Table]:
    """A row of its file names a parameter, or has a symbol that OMP-14 lacks, or is a heading."""
    parameters = {each.id: each for each in calculation.procedure.parameters}
    header, *rows = quoted_table("omp14", "table-1")
    if not is_as_published(calculation.procedure):
        yield value_tables.named_values(calculation, [name for name, *_ in rows if name])
        return
    body = []
    for name, tex, meaning, *earlier in rows:
        if name:
            item = parameters[name]
            value = _if_changed(exact(calculation.value(item)), earlier[0])
            if calculation.is_overridden(item) and item.value is not None:
                value += f" (specified: {exact(item.value)})"
            body.append([symbol(item), prose(item.meaning), *_unbroken(earlier), value])
        elif tex:
            value = _if_changed(_derived(calculation, tex), earlier[0])
            body.append([math(tex), meaning, *_unbroken(earlier), value])
        else:
            body.append(["", bold(meaning), "", "", ""])
    caption = (
        "Control parameters and constraints, with masses in kt and recruitment in billions. The "
        "OMP-14 column has the values in use, in bold where they differ from OMP-08. The other two "
        "are quoted; a question mark is illegible in the copy used."
    )
    headers = ["Symbol", "Meaning", *header[3:], "OMP-14"]
    yield Table(tables.label(calculation, "parameters"), caption, headers, "llrrr", body, "1")


def _if_changed(value: str, in_omp08: str) -> str:
    def digits(shown: str) -> str:
        plain = "".join(shown.split())
        return plain.rstrip("0").rstrip(".") if "." in plain else plain

    return value if in_omp08 == "?" or digits(value) == digits(in_omp08) else bold(value)


def _derived(calculation: Calculation, tex: str) -> str:
    """The range of γ is that of OMP.7, at the far ends of its curve."""
    gamma = calculation.rule.named["gamma"]
    if tex != gamma.symbol:
        return "N/A"
    ends = ({**calculation.given, "sardine_biomass": end} for end in (-1e30, 1e30))
    return "–".join(exact(Evaluation(values).value(gamma)) for values in ends)


def table_3(calculation: Calculation) -> Iterator[Table]:
    def rows(quoted: list[list[str]]) -> list[list[str]]:
        return [[tex and math(tex), meaning, *_unbroken(cells)] for tex, meaning, *cells in quoted]

    if not is_as_published(calculation.procedure):
        return
    # Its last column names the statistic that a study computes in its place.
    header, *fish = (row[:-1] for row in quoted_table("omp14", "table-3"))
    # The same four columns hold two assumptions about where sardine lives.
    eras, *penguins = quoted_table("omp14", "table-3-penguins")
    heading = "Robben Island penguins, with the western share of sardine as in the:"
    caption = (
        "**Quoted**, not computed: how OMP-14 performed in its simulation tests. The source heads "
        "its columns “Interim OMP-13v2”, but their control parameters are OMP-14’s."
    )
    body = [*rows(fish), ["", *map(bold, (heading, *eras[2:]))], *rows(penguins)]
    label = tables.label(calculation, "performance")
    yield Table(label, caption, ["Statistic", "Meaning", *header[2:]], "llrrrr", body, "3")


TABLES = {"1": table_1, "3": table_3}
