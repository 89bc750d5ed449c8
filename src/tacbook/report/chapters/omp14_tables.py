"""OMP-14's Tables 1 to 3. What is quoted comes from de Moor and Butterworth (2014)."""

from tacbook.equations import Parameter
from tacbook.equations.rounding import exact
from tacbook.report import tables
from tacbook.report.blocks import Table
from tacbook.report.markup import bold, math, prose, symbol
from tacbook.rules.calculation import Calculation
from tacbook.rules.omp14 import january
from tacbook.rules.omp14 import quantities as q

_NONE = "N/A"
_ILLEGIBLE = "?"
_EXTRA_SEASON = "the additional season"

# A parameter, or the symbol and meaning of one that OMP-14 no longer has; then its values under
# OMP-08 and Interim OMP-13v2. A string alone is a heading.
_TABLE_1: tuple[str | tuple[Parameter | tuple[str, str], str, str], ...] = (
    "Key control parameters",
    (q.beta, "0.097", "0.090"),
    (q.formula.alpha, "0.78", "0.871"),
    ((r"\alpha_{ads}", f"Control parameter for anchovy in {_EXTRA_SEASON}"), "1.17", _NONE),
    "Fixed TABs",
    (q.large_sardine_tab, "3.5", "7"),
    (q.anchovy_tab, _NONE, "0.5"),
    (q.round_herring_tab, _NONE, "1.0"),
    "Fixed control parameters",
    (q.formula.delta, "0.85", "0.85"),
    (q.formula.p, "0.7", "0.7"),
    (q.formula.q, "300", "300"),
    (q.formula.mean_biomass, _ILLEGIBLE, "1\u00a0380"),
    (q.mean_recruits, "198", "217"),
    (q.omega, _NONE, "0.07"),
    (
        (january.gamma.symbol, "Range of the expected ratio of sardine to anchovy"),
        _ILLEGIBLE,
        "0.1–0.2",
    ),
    (q.gamma_max, "0.1", "0.1"),
    (q.biomass_50, "2\u00a0000", "2\u00a0000"),
    (q.biomass_95, "3\u00a0178", "3\u00a0178"),
    "Constraints",
    (q.sardine.minimum, "90", "90"),
    (q.anchovy.minimum, "120", "120"),
    (q.sardine.maximum, "500", "500"),
    (q.anchovy.maximum, "600", "450"),
    (q.sardine.tier, "255", "255"),
    (q.anchovy.tier, "330", "330"),
    (q.sardine.decrease, "0.20", "0.20"),
    (q.anchovy.decrease, "0.25", "0.25"),
    (("c_{mxinc}^{ns,A}", "Largest increase in the normal-season anchovy TAC"), "150", _NONE),
    (("c_{mxinc}^{ads,A}", f"Largest anchovy TAC for {_EXTRA_SEASON}"), "120", _NONE),
    (("TAB_{ads}^{S}", f"Largest sardine bycatch in {_EXTRA_SEASON}"), "2", _NONE),
    (q.sardine_threshold, "300", "300"),
    (q.anchovy_threshold, "400", "600"),
    (q.sardine_width, "500", "400"),
    (q.anchovy_width, "100", "100"),
    (
        ("B_{1}", f"Biomass from which the TAC for {_EXTRA_SEASON} rises faster"),
        "1\u00a0000",
        _NONE,
    ),
    (("B_{2}", f"Biomass at which the TAC for {_EXTRA_SEASON} is largest"), "1\u00a0500", _NONE),
    (q.sardine_zero_below, "0.25", "0.25"),
    (q.anchovy_zero_below, "0.25", "0.25"),
    (q.average_sardine_recruits, "14.48", "13.74"),
)


def table_1(calculation: Calculation) -> Table:
    body = []
    for row in _TABLE_1:
        if isinstance(row, str):
            body.append(["", bold(row), "", "", ""])
            continue
        item, *earlier = row
        if isinstance(item, Parameter):
            value = tables.parameter_value(calculation, item, with_units=False)
            body.append([symbol(item), prose(item.meaning), *earlier, value])
        else:
            body.append([math(item[0]), item[1], *earlier, _derived_value(calculation, item[0])])
    caption = (
        "Control parameters and constraints, with masses in kt and recruitment in billions. The "
        "OMP-14 column has the values in use. The other two are quoted; a question mark is "
        f"illegible in the copy used.{tables.override_key(calculation)}"
    )
    headers = ["Symbol", "Meaning", "OMP-08", "Interim OMP-13v2", "OMP-14"]
    return Table(tables.label(calculation, "parameters"), caption, headers, "llrrr", body, "1")


def _derived_value(calculation: Calculation, tex: str) -> str:
    if tex != january.gamma.symbol:
        return _NONE
    low = january.GAMMA_FLOOR
    return f"{exact(low)}–{exact(low + calculation.value(q.gamma_max))}"


def table_2(calculation: Calculation) -> Table:
    groups = {"December": (q.sardine_biomass, q.anchovy_biomass), "June": q.JUNE_INPUTS}
    body = [
        [
            when if each is inputs[0] else "",
            symbol(each),
            prose(calculation.meaning(each)),
            tables.own_unit(each, calculation.value(each)) if calculation.is_given(each) else "–",
        ]
        for when, inputs in groups.items()
        for each in inputs
    ]
    body += [["", symbol(w), w.meaning, tables.parameter_value(calculation, w)] for w in q.WEIGHTS]
    caption = (
        f"The data that OMP-14 needs, with the values for {calculation.year}. Sardine recruitment "
        f"is needed only below the top of the buffer zone.{tables.override_key(calculation)}"
    )
    headers = ["When", "Symbol", "Meaning", "Value"]
    return Table(tables.label(calculation, "inputs"), caption, headers, "lllr", body, "2")


# The symbol, its meaning, then sardine and anchovy, each with no catch and under OMP-14.
_TABLE_3 = (
    (r"\beta,\ \alpha_{ns}", "Control parameter", "|0.0869||0.8890"),
    ("risk", "Risk, as defined above", "0.047|0.209|0.008|0.234"),
    (
        "risk_{*}",
        "Chance of being under the risk threshold in any one year",
        "0.008|0.066|0.002|0.041",
    ),
    ("B_{min}/K", "Mean lowest biomass, over carrying capacity", "0.50|0.39|0.26|0.10"),
    ("B_{min}/Risk", "The same, over the risk threshold", "1.94|1.51|9.21|3.62"),
    ("B_{2032}/K", "Mean final biomass, over carrying capacity", "0.99|0.77|1.20|0.56"),
    ("B_{2032}/Risk", "The same, over the risk threshold", "4.13|3.15|49.27|22.71"),
    ("B_{2032}/B_{2011}", "The same, over the starting biomass", "2.08|1.57|4.55|1.80"),
    (
        r"\overline{C}",
        "Mean (median) directed catch, 2013–32, kt",
        "0|153\u00a0(129)|0|290\u00a0(321)",
    ),
    (r"\overline{C}_{by}^{S}", "Mean sardine bycatch, kt", "0|33||"),
    (
        r"\overline{C}",
        "Mean (median) directed catch, 2013–15, kt",
        "0|121\u00a0(96)|0|341\u00a0(375)",
    ),
    ("AAV", "Mean yearly change in catch, 2013–32", "|0.38||0.21"),
    ("AAV", "Mean yearly change in catch, 2013–15", "|0.62||0.13"),
    (
        "p(EC)",
        "Exceptional Circumstances declared, true biomass below the threshold",
        "0.00|0.01|0.02|0.25",
    ),
    ("", "Declared, true biomass not below", "0.01|0.05|0.01|0.02"),
    ("", "Not declared, true biomass below", "0.00|0.00|0.01|0.04"),
    ("", "Not declared, true biomass not below", "0.99|0.94|0.96|0.69"),
    ("p(TAC < c_{mntac})", "TAC under the minimum", "|0.05||0.27"),
    ("EC_{consec}", "Mean run of years with Exceptional Circumstances", "|1.3||3.5"),
    ("p(Close)", "Anchovy fishery closed by the sardine TAB", "|||0.23"),
    (r"\overline{C}_{lost}^{A}", "Mean anchovy catch lost in those years, kt", "|||36"),
    (r"\overline{TAC}_{close}^{A}", "Mean anchovy TAC in those years, kt", "|||169"),
)
# The same four columns hold two assumptions about where sardine lives.
_PENGUINS = (
    ("ROI_{2017}", "Rate of increase of moulters, 2012–17", "0.018|0.006|−0.065|−0.080"),
    ("ROI_{2022}", "Rate of increase of moulters, 2012–22", "0.011|−0.003|−0.050|−0.065"),
    ("P_{2017}/P_{2011}", "Mean moulters in 2017, over 2011", "1.091|1.032|0.676|0.601"),
    ("P_{2022}/P_{2011}", "Mean moulters in 2022, over 2011", "1.108|0.970|0.497|0.353"),
)


def table_3(calculation: Calculation) -> Table:
    def rows(quoted: tuple[tuple[str, str, str], ...]) -> list[list[str]]:
        return [[tex and math(tex), meaning, *cells.split("|")] for tex, meaning, cells in quoted]

    columns = ["no catch", "OMP-14"]
    penguins = [
        "",
        bold("Robben Island penguins, with the western share of sardine as in the:"),
        *(bold(f"{era}, {column}") for era in ("1980s–90s", "2000s") for column in columns),
    ]
    caption = (
        "**Quoted**, not computed: how OMP-14 performed in its simulation tests. The source heads "
        "its columns “Interim OMP-13v2”, but their control parameters are OMP-14’s."
    )
    species = [f"{name}, {column}" for name in ("Sardine", "Anchovy") for column in columns]
    body = [*rows(_TABLE_3), penguins, *rows(_PENGUINS)]
    label = tables.label(calculation, "performance")
    return Table(label, caption, ["Statistic", "Meaning", *species], "llrrrr", body, "3")
