"""The hake OMP's series and parameters. Masses are in kt."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from tacbook.equations import KILOTONNES, NO_UNIT, Parameter, Range, Unit
from tacbook.rules.definition import POSITIVE, PROPORTION, Specified, previous_limit
from tacbook.rules.series import Series, SeriesTable, Window

PER_CENT = Unit("%", 4)
_PERCENTAGE = Range(0, 100)
COASTS = {"west": "WC", "south": "SC"}
FIXED_YEARS = (2019, 2020)
# From this year a commercial vessel's survey is calibrated to the Africana.
CALIBRATED_FROM = 2019
CPUE_BASELINE = Window.fixed(2010, 2012)
SURVEY_BASELINE = Window.fixed(2011, 2013)
COMMERCIAL = 1
VESSELS = {"Africana": 0, "commercial": 1, "Andromeda": 1, "Compass Challenger": 1}

previous_tac = previous_limit("previous_tac", "TAC_{y}", "Hake TAC for {Y-1}", required=False)

_table = Specified("Table 1")
_text = Specified("Text")


@dataclass(frozen=True, eq=False)
class Species:
    """``weights`` are those of equations 3 and 4: CPUE west and south, then the surveys."""

    name: str
    tag: str
    equation: str
    weights: tuple[Decimal, ...]
    j0: Parameter
    b: Parameter

    @property
    def latin(self) -> str:
        return f"M. {self.name}"


def _species(name: str, tag: str, equation: str, weights: str, j0: float, b: float) -> Species:
    return Species(
        name,
        tag,
        equation,
        tuple(map(Decimal, weights.split())),
        _table.ratio(
            f"j0_{name}", f"J_{{0}}^{{{tag}}}", f"Index at which no M. {name} is taken", j0, Range()
        ),
        _table.mass(f"b_{name}", f"b^{{{tag}}}", f"Catch of M. {name} per unit of its index", b),
    )


PARADOXUS = _species("paradoxus", "para", "3", "1.0 0.75 0.5 0.25", j0=0.132, b=88.02)
CAPENSIS = _species("capensis", "cap", "4", "1.0 0.75 0.5 1.0", j0=0.240, b=35.00)
SPECIES = (PARADOXUS, CAPENSIS)
STOCKS = tuple(product(SPECIES, COASTS))

upper_threshold = _table.ratio(
    "paradoxus_upper_threshold",
    "J^{thresh1,para}",
    "M. paradoxus index below which larger decreases are allowed",
    0.75,
    POSITIVE,
)
lower_threshold = _table.ratio(
    "paradoxus_lower_threshold",
    "J^{thresh2,para}",
    "M. paradoxus index at which the largest decrease is allowed",
    0.65,
    Range(),
)
capensis_threshold = _table.ratio(
    "capensis_threshold", "J^{thresh,cap}", "M. capensis index that calls for action", 0.60, Range()
)
largest_decrease = _table.value(
    "largest_decrease_percent", "x", "Largest decrease of all", PER_CENT, 25, _PERCENTAGE
)
usual_decrease = _text.value(
    "usual_decrease_percent", "d", "Largest decrease in a normal year", PER_CENT, 5, _PERCENTAGE
)
largest_increase = _text.value(
    "largest_increase_percent", "u", "Largest increase", PER_CENT, 10, _PERCENTAGE
)
cap = _text.mass("maximum_tac", "TAC^{max}", "Cap on the TAC", 160)
fixed_tac = _text.mass("fixed_tac", "TAC^{fixed}", "TAC for 2019 and 2020", 146.431)
vessel_factor = _text.ratio(
    "commercial_vessel_factor", "f", "Calibration of a commercial vessel's survey", 1.25, POSITIVE
)
TEXT_PARAMETERS = (usual_decrease, largest_increase, cap, fixed_tac, vessel_factor)
PARAMETERS = (
    *(parameter for each in SPECIES for parameter in (each.j0, each.b)),
    *(upper_threshold, lower_threshold, capensis_threshold, largest_decrease, *TEXT_PARAMETERS),
)

CPUE = {
    (species, coast): Series(
        "cpue",
        f"{species.name}_{coast}",
        rf"I_{{#}}^{{{COASTS[coast]}\_CPUE,{species.tag}}}",
        f"{species.latin} {coast} coast CPUE",
        NO_UNIT,
        lag=2,
        restated="whole",  # by each rerun of the GLM
    )
    for species, coast in STOCKS
}
SURVEYS = {
    (species, coast): Series(
        "surveys",
        f"{species.name}_{coast}",
        rf"I_{{#}}^{{{COASTS[coast]}\_surv,{species.tag}}}",
        f"{species.latin} {coast} coast survey",
        KILOTONNES,
    )
    for species, coast in STOCKS
}
STANDARD_ERRORS = {
    stock: Series(
        "surveys", f"{s.column}_se", "SE_{#}", f"{s.meaning} standard error", s.unit, is_index=False
    )
    for stock, s in SURVEYS.items()
}
VESSEL = {
    coast: Series(
        "surveys",
        f"vessel_{coast}",
        f"v_{{#}}^{{{tag}}}",
        f"Commercial vessel on the {coast} coast survey",
        NO_UNIT,
        allowed=PROPORTION,
        codes=VESSELS,
        is_index=False,
    )
    for coast, tag in COASTS.items()
}
CAPENSIS_SHARE = {
    coast: Series(
        "capensis_share",
        coast,
        f"P_{{#}}^{{{tag}}}",
        f"M. capensis share of the {coast} coast offshore catch",
        NO_UNIT,
        allowed=PROPORTION,
        is_index=False,
    )
    for coast, tag in COASTS.items()
}
TABLES = (
    SeriesTable("cpue", "Standardised hake CPUE", tuple(CPUE.values())),
    SeriesTable(
        "surveys",
        "Hake survey estimates",
        (*SURVEYS.values(), *VESSEL.values(), *STANDARD_ERRORS.values()),
    ),
    SeriesTable(
        "capensis_share", "M. capensis shares of the catch", tuple(CAPENSIS_SHARE.values())
    ),
)
