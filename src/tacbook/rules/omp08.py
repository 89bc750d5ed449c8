"""The initial sardine and anchovy TACs and sardine TAB under OMP-08, as tuned for 2008."""

from collections.abc import Iterator

from tacbook.equations import (
    KILOTONNES,
    NO_UNIT,
    Input,
    Parameter,
    Step,
    cases,
    exp,
    labelled,
    maximum,
    minimum,
    number,
    when,
)
from tacbook.rules import pelagic
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import (
    Document,
    Limit,
    Note,
    Procedure,
    Reading,
    Requirement,
    Rule,
    YearlyTac,
    below,
    not_above,
)

DOCUMENT = Document(
    "Cunningham and Butterworth (n.d.)",
    "Cunningham, C.L. and Butterworth, D.S. n.d. Initial sardine and anchovy TACs and sardine TAB "
    "for 2008, using OMP-08. MARAM, University of Cape Town.",
)
SLIDING_FLOOR = "sliding floor"

sardine_biomass = pelagic.november_biomass(
    "sardine", "B_{y-1,Nov}^{S}", "November {Y-1} survey estimate of sardine 1+ biomass"
)
anchovy_biomass = pelagic.november_biomass(
    "anchovy", "B_{y-1,Nov}^{A}", "November {Y-1} survey estimate of anchovy spawner biomass"
)
previous_sardine_tac = pelagic.previous_tac(
    "sardine", "TAC_{y-1}^{S}", "Directed sardine TAC for {Y-1}"
)
previous_anchovy_tac = pelagic.previous_tac(
    "anchovy", "TAC_{y-1}^{A}", "Normal-season anchovy TAC for {Y-1}"
)

_here = pelagic.PelagicSpecified("2008 document")
# The document uses these values without stating them.
_later = pelagic.PelagicSpecified("OMP-14, Table 1")

beta = _here.ratio("beta", r"\beta", "Control parameter for sardine", 0.1112572)
sardine = pelagic.Constraints(
    _here.tac_minimum("sardine", 90),
    _here.tac_maximum("sardine", 500),
    _later.tier("sardine", 255),
    _here.largest_decrease("sardine", 0.20),
)
sardine_threshold = _here.mass(
    "sardine_threshold", "B_{ec}^{S}", "Exceptional Circumstances threshold for sardine", 250
)
full_floor_biomass = _here.mass(
    "sardine_full_floor_biomass",
    "B^{*}",
    "Sardine biomass below which the TAC may fall by more than the largest decrease",
    800,
)
formula = _here.anchovy_formula(r"\alpha_{ns}", alpha=0.12, delta=0.85, p=0.7, q=300, mean=1380.28)
anchovy = pelagic.Constraints(
    _later.tac_minimum("anchovy", 120),
    _here.tac_maximum("anchovy", 600),
    _later.tier("anchovy", 330),
    _here.largest_decrease("anchovy", 0.25),
)
anchovy_threshold = _later.mass(
    "anchovy_threshold", "B_{ec}^{A}", "Exceptional Circumstances threshold for anchovy", 400
)
anchovy_smoothing_width = _later.mass(
    "anchovy_smoothing_width",
    r"\Delta^{A}",
    "Width of the zone that a later tuning smooths; used only for a note",
    100,
)
round_herring_tab = _here.mass(
    "round_herring_tab", "TAB_{rh}^{S}", "Adult sardine bycatch set aside for round herring", 3.5
)

sardine_formula = Step(
    "sardine_tac_unconstrained",
    "TAC_{y}^{S}",
    "Sardine TAC before constraints",
    KILOTONNES,
    beta * sardine_biomass,
    number="A.1",
)
sardine_at_threshold = Step(
    "sardine_floor_at_threshold",
    "TAC_{y}^{S*}",
    "Lower end of the sliding floor",
    KILOTONNES,
    maximum(sardine_formula, sardine.floor),
    serves="A.2",
)
sardine_base = Step(
    "sardine_floor_base",
    "TAC_{y-1}^{S,tier}",
    "Last year's sardine TAC, up to the two-tier threshold",
    KILOTONNES,
    minimum(previous_sardine_tac, labelled(sardine.tier, "two-tier threshold")),
    serves="A.2",
)
_span = full_floor_biomass - sardine_threshold
_sliding_floor = labelled(
    (1 - sardine.decrease) * sardine_base @ ((sardine_biomass - sardine_threshold) / _span)
    + sardine_at_threshold * ((full_floor_biomass - sardine_biomass) / _span),
    SLIDING_FLOOR,
)
_from_previous, _from_tier = sardine.floors(previous_sardine_tac)
_high_biomass = sardine_biomass >= full_floor_biomass
sardine_tac = Step(
    "sardine_tac",
    "TAC_{y}^{S}",
    "Directed sardine TAC",
    KILOTONNES,
    cases(
        when(sardine_biomass < full_floor_biomass, sardine.above(sardine_formula, _sliding_floor)),
        when(
            _high_biomass & (previous_sardine_tac <= sardine.tier),
            sardine.above(sardine_formula, _from_previous),
        ),
        when(
            _high_biomass & (previous_sardine_tac > sardine.tier),
            sardine.above(sardine_formula, _from_tier),
        ),
    ),
    number="A.2",
)

anchovy_formula = Step(
    "anchovy_initial_tac_unconstrained",
    "TAC_{y}^{1,A}",
    "Anchovy TAC before constraints",
    KILOTONNES,
    formula.initial_tac(anchovy_biomass),
    number="A.3",
)
anchovy_tac = Step(
    "anchovy_initial_tac",
    "TAC_{y}^{1,A}",
    "Initial normal-season anchovy TAC",
    KILOTONNES,
    anchovy.two_tier(anchovy_formula, previous_anchovy_tac),
    number="A.4",
)

gamma = Step(
    "gamma",
    r"\gamma_{y}",
    "Allowance for juvenile sardine in anchovy catches",
    NO_UNIT,
    0.1 + 0.1 / (1 + exp(-(1 / number(0.1) * 0.00025 * (sardine_biomass - 2000)))),
    serves="A.5",
)
sardine_tab = Step(
    "sardine_initial_tab",
    "TAB_{y}^{1,S}",
    "Initial normal-season sardine TAB",
    KILOTONNES,
    gamma * anchovy_tac + round_herring_tab,
    number="A.5",
    extra_decimals=1,
)


def _above_threshold(biomass: Input, threshold: Parameter) -> Requirement:
    return Requirement(
        biomass >= threshold,
        biomass,
        f"{{value}} is below the Exceptional Circumstances threshold of {{{threshold.id}}}, and "
        "the OMP-08 document gives no formulae for Exceptional Circumstances",
        "Exceptional Circumstances threshold",
    )


RULE = Rule(
    steps=(
        sardine_formula,
        sardine_tac,
        sardine_at_threshold,
        sardine_base,
        anchovy_formula,
        anchovy_tac,
        sardine_tab,
        gamma,
    ),
    limits=(
        Limit(sardine_tac, previous_sardine_tac),
        Limit(anchovy_tac, previous_anchovy_tac),
        Limit(sardine_tab),
    ),
    requirements=(
        _above_threshold(sardine_biomass, sardine_threshold),
        _above_threshold(anchovy_biomass, anchovy_threshold),
        below(sardine_threshold, full_floor_biomass),
        not_above(sardine.minimum, sardine.maximum),
        not_above(anchovy.minimum, anchovy.maximum),
    ),
    readings=(
        Reading(
            "The document dates last year's TACs 2006. Its first footnote shows that they are "
            "those of 2007, the year before the limits.",
            (sardine_tac, anchovy_tac),
        ),
        Reading(
            "The parameters are those of the 2008 document. The OMP-08 column of OMP-14's Table 1 "
            "is a later tuning, and supplies only the values that the document uses without "
            "stating.",
            (sardine_formula, anchovy_formula),
        ),
        Reading(
            "The document prints A.2 only as it applied in 2008. Last year's TAC counts up to the "
            "two-tier threshold, and at high biomass the floor is the largest decrease from it, "
            "or the minimum TAC if that is more.",
            (sardine_tac,),
        ),
        Reading(
            "The document prints A.4 only for a TAC last year above the two-tier threshold. "
            "Otherwise the decrease is measured from last year's TAC, and the minimum TAC always "
            "holds.",
            (anchovy_tac,),
        ),
        Reading(
            "γ enters A.5 unrounded, since the rounded value that the document prints does not "
            "give its TAB.",
            (gamma,),
        ),
    ),
)


def _notes(calculation: Calculation) -> Iterator[Note]:
    if calculation.values.holds(anchovy_biomass < anchovy_threshold + anchovy_smoothing_width):
        yield Note(
            f"The anchovy biomass is less than {calculation.amount(anchovy_smoothing_width)} above "
            "its Exceptional Circumstances threshold. A later tuning of OMP-08 smooths the TAC "
            "there, but this document gives no smoothing, so none is applied.",
            is_warning=True,
        )


PROCEDURE = Procedure(
    name="omp08",
    short_title="OMP-08",
    document=DOCUMENT,
    other_documents=(pelagic.OMP14_DOCUMENT,),
    tacs=(
        YearlyTac("sardine", previous_sardine_tac, final=sardine_tac.id),
        YearlyTac("anchovy", previous_anchovy_tac, initial=anchovy_tac.id),
    ),
    first_year=2008,
    last_year=2008,
    inputs=(sardine_biomass, anchovy_biomass, previous_sardine_tac, previous_anchovy_tac),
    parameters=(
        beta,
        *sardine.parameters,
        sardine_threshold,
        full_floor_biomass,
        *formula.parameters,
        *anchovy.parameters,
        anchovy_threshold,
        anchovy_smoothing_width,
        round_herring_tab,
    ),
    rule=lambda section: RULE,
    notes=_notes,
)
