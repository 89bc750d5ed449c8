"""OMP-14's inputs (its Table 2) and parameters (its Table 1). Masses are in kt."""

from tacbook.equations import NO_UNIT, Input, Range, Unit
from tacbook.rules import pelagic
from tacbook.rules.definition import POSITIVE, POSITIVE_MASS, PROPORTION, Specified

BILLIONS = Unit("billion", 4)
GRAMS = Unit("g", 3)
MONTHS = Unit("months", 2)
# No survey has come near this many billion, so a larger count is of single fish or of millions.
_COUNT = Range(0, 100_000)
# Generous multiples of Table 1's mean recruitments, which millions typed for billions exceed.
_USUAL_ANCHOVY_RECRUITS, _USUAL_COUNT = Range(0, 3_000), Range(0, 300)

sardine_biomass = pelagic.november_biomass(
    "sardine", "B_{y-1,N}^{obs,S}", "November {Y-1} survey estimate of sardine 1+ biomass"
)
anchovy_biomass = pelagic.november_biomass(
    "anchovy", "B_{y-1,N}^{obs,A}", "November {Y-1} survey estimate of anchovy 1+ biomass"
)
previous_sardine_tac = pelagic.previous_tac(
    "sardine", "TAC_{y-1}^{S}", "Final directed sardine TAC for {Y-1}"
)
previous_anchovy_tac = pelagic.previous_tac(
    "anchovy", "TAC_{y-1}^{2,A}", "Final anchovy TAC for {Y-1}"
)
proportion_west = tuple(
    Input(
        f"proportion_west.{position}",
        f"p_{{west}}^{{obs}}(y-{position})",
        f"Share of sardine west of Cape Agulhas, November {{Y-{position}}}",
        NO_UNIT,
        allowed=PROPORTION,
        required=False,
    )
    for position in (1, 2)
)

anchovy_recruits = Input(
    "june.anchovy_recruits_bn",
    "N_{y,r}^{obs,A}",
    "May {Y} survey estimate of anchovy recruitment",
    BILLIONS,
    allowed=_COUNT,
    usual=_USUAL_ANCHOVY_RECRUITS,
)
sardine_recruits = Input(
    "june.sardine_recruits_bn",
    "N_{y,r}^{obs,S}",
    "May {Y} survey estimate of sardine recruitment",
    BILLIONS,
    allowed=_COUNT,
    usual=_USUAL_COUNT,
    required=False,
)
survey_start = Input(
    "june.survey_start_months",
    "t_{y}^{A}",
    "Start of the recruit survey, after 1 May",
    MONTHS,
    allowed=Range(-6, 6),
)
catch_age1 = Input(
    "june.anchovy_catch_age1_bn",
    "C_{y,1}^{A}",
    "Anchovy of age 1 caught from 1 November up to the recruit survey",
    BILLIONS,
    allowed=_COUNT,
    usual=_USUAL_COUNT,
)
catch_age0 = Input(
    "june.anchovy_catch_age0_bn",
    "C_{y,0bs}^{A}",
    "Anchovy of age 0 caught from 1 November up to the recruit survey",
    BILLIONS,
    allowed=_COUNT,
    usual=_USUAL_COUNT,
)
survey_ratio, commercial_ratio = (
    Input(
        f"june.{id}", symbol, f"Juvenile sardine to anchovy in {where}", NO_UNIT, usual=Range(0, 2)
    )
    for id, symbol, where in (
        ("survey_ratio", "r_{y,sur}", "the recruit survey"),
        ("commercial_ratio", "r_{y,com}", "May's catches"),
    )
)

NOVEMBER_INPUTS = (sardine_biomass, anchovy_biomass, previous_sardine_tac, previous_anchovy_tac)
JUNE_INPUTS = (
    anchovy_recruits,
    sardine_recruits,
    survey_start,
    catch_age1,
    catch_age0,
    survey_ratio,
    commercial_ratio,
)

_table = pelagic.PelagicSpecified("Table 1")
beta = _table.ratio("beta", r"\beta", "Control parameter for sardine", 0.0869)
formula = _table.anchovy_formula(r"\alpha_{ns}", alpha=0.889, delta=0.85, p=0.7, q=300, mean=1380)
large_sardine_tab = _table.mass(
    "fixed_large_sardine_tab", "TAB_{big}^{S}", "Fixed TAB for sardine over 14 cm", 7
)
anchovy_tab = _table.mass(
    "fixed_anchovy_tab", "TAB^{A}", "Fixed anchovy TAB for holders of sardine rights only", 0.5
)
round_herring_tab = _table.mass(
    "round_herring_tab",
    "TAB_{y,small,rh}^{S}",
    "Fixed TAB for sardine up to 14 cm with round herring",
    1,
)
mean_recruits = _table.value(
    "mean_anchovy_recruits_bn",
    r"\overline{N}_{rec0}^{A}",
    "Mean anchovy recruitment, 1985 to 1999, back-calculated to November",
    BILLIONS,
    217,
    POSITIVE,
)
omega = _table.ratio(
    "omega", r"\omega", "Share of small sardine in the directed catch; σ in the source table", 0.07
)
gamma_max = _table.ratio("gamma_max", r"\gamma_{max}", "Height of the logistic curve for γ", 0.1)
biomass_50 = _table.mass("b50", "B_{50}", "Sardine biomass at 50% of that curve", 2000)
biomass_95 = _table.mass("b95", "B_{95}", "Sardine biomass at 95% of that curve", 3178)
sardine = pelagic.Constraints(
    _table.tac_minimum("sardine", 90),
    _table.tac_maximum("sardine", 500),
    _table.tier("sardine", 255),
    _table.largest_decrease("sardine", 0.20),
)
anchovy = pelagic.Constraints(
    _table.tac_minimum("anchovy", 120),
    _table.tac_maximum("anchovy", 450),
    _table.tier("anchovy", 330),
    _table.largest_decrease("anchovy", 0.25),
)
sardine_threshold, anchovy_threshold = (
    _table.mass(
        f"{species}_threshold",
        f"B_{{ec}}^{{{species[0].upper()}}}",
        f"Exceptional Circumstances threshold for {species}",
        kt,
        POSITIVE_MASS,
    )
    for species, kt in (("sardine", 300), ("anchovy", 600))
)
sardine_width, anchovy_width = (
    _table.mass(
        f"{species}_smoothing_width",
        rf"\Delta^{{{species[0].upper()}}}",
        f"Width of the smoothing zone above the {species} threshold",
        kt,
        POSITIVE_MASS,
    )
    for species, kt in (("sardine", 400), ("anchovy", 100))
)
sardine_zero_below = _table.zero_below("sardine", "x^{S}", 0.25)
anchovy_zero_below = _table.zero_below("anchovy", "x^{A}", 0.25)
average_sardine_recruits = _table.value(
    "average_sardine_recruits_bn",
    "R_{avg}",
    "Sardine recruitment at which June restores the full TAC",
    BILLIONS,
    13.74,
    POSITIVE,
)
WEIGHTS = weight_1, weight_2, catch_weight_0, catch_weight_1 = tuple(
    Specified("Table 2").value(
        f"{id}_g", rf"\overline{{w}}_{{{age}}}^{{A}}", f"Mean {meaning}", GRAMS, grams, POSITIVE
    )
    for id, age, meaning, grams in (
        ("weight_age1", "1", "November weight of anchovy at age 1", 10.689),
        ("weight_age2", "2", "November weight of anchovy at age 2", 13.671),
        ("catch_weight_age0", "0c", "weight of anchovy caught at age 0", 4.847),
        ("catch_weight_age1", "1c", "weight of anchovy caught at age 1", 10.983),
    )
)

PARAMETERS = (
    beta,
    *formula.parameters,
    large_sardine_tab,
    anchovy_tab,
    round_herring_tab,
    mean_recruits,
    omega,
    gamma_max,
    biomass_50,
    biomass_95,
    *sardine.parameters,
    *anchovy.parameters,
    sardine_threshold,
    anchovy_threshold,
    sardine_width,
    anchovy_width,
    sardine_zero_below,
    anchovy_zero_below,
    average_sardine_recruits,
    *WEIGHTS,
)
