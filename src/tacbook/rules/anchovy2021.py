"""The initial anchovy TAC for 2021, by the formulae of OMP-18 with revised parameters."""

from tacbook.equations import KILOTONNES, Step, cases, minimum, number, otherwise, when
from tacbook.equations.amounts import tonnes
from tacbook.rules import pelagic
from tacbook.rules.definition import (
    POSITIVE,
    POSITIVE_MASS,
    Document,
    Limit,
    OpenRange,
    Procedure,
    Reading,
    Rule,
    YearlyTac,
    not_above,
)

DOCUMENT = Document(
    "de Moor (n.d.)",
    "de Moor, C.L. n.d. The formulae used to set the 2021 initial anchovy TAC. MARAM, University "
    "of Cape Town.",
)
STABLE_TAC = "stable TAC"
CRITICAL = "below the critical biomass"
NOT_SMOOTHED = "no smoothing applies"
CRITICAL_BIOMASS_RANGE_KT = (600, 800)

biomass = pelagic.november_biomass(
    "anchovy", "B_{y-1}^{obs,A}", "November {Y-1} survey estimate of anchovy total biomass"
)
previous_tac = pelagic.previous_tac(
    "anchovy", "TAC_{y-1}^{A}", "Anchovy TAC for {Y-1}", required=False
)

_table = pelagic.PelagicSpecified("Table A1")
formula = _table.anchovy_formula(r"\alpha", alpha=0.936, delta=0.85, p=0.7, q=300, mean=1380)
constraints = pelagic.Constraints(
    _table.mass("anchovy_stable_tac", "c_{stbl}^{A}", "Stable anchovy TAC", 120),
    _table.tac_maximum("anchovy", 350),
    _table.tier("anchovy", 330),
    _table.largest_decrease("anchovy", 0.25),
    minimum_label=STABLE_TAC,
)
critical_biomass = _table.mass(
    "critical_biomass", "B_{crit}^{A}", "Critical biomass", None, POSITIVE
)
smoothing_width = _table.mass(
    "anchovy_smoothing_width",
    r"\Delta^{A}",
    "Width of the smoothing zone above the critical biomass",
    100,
    POSITIVE_MASS,
)
zero_below = _table.zero_below("anchovy", "x^{A}", 0.25)

_TAC = "TAC_{y,init}^{A}"
unconstrained = Step(
    "anchovy_initial_tac_unconstrained",
    _TAC,
    "TAC before constraints",
    KILOTONNES,
    formula.initial_tac(biomass),
    number="A.1",
)
constrained = Step(
    "anchovy_initial_tac_constrained",
    _TAC,
    "TAC within its constraints",
    KILOTONNES,
    constraints.two_tier(unconstrained, previous_tac),
    number="A.2",
)
decrease_floor = Step(
    "anchovy_decrease_floor",
    "F_{y}",
    "Floor that last year's TAC sets",
    KILOTONNES,
    (1 - constraints.decrease) * minimum(previous_tac, constraints.tier),
    serves="A.3",
)
at_critical = Step(
    "anchovy_smoothing_bottom",
    r"TAC_{y}^{A\prime\prime}",
    "TAC from A.4 at the critical biomass",
    KILOTONNES,
    constraints.absolute(formula.initial_tac(critical_biomass)),  # where the taper is 1
    serves="A.3",
)
at_top = Step(
    "anchovy_smoothing_top",
    r"TAC_{y}^{A\prime}",
    "TAC from A.2 at the top of the smoothing zone",
    KILOTONNES,
    constraints.two_tier(formula.initial_tac(critical_biomass + smoothing_width), previous_tac),
    serves="A.3",
)
smoothed = Step(
    "anchovy_initial_tac_smoothed",
    _TAC,
    "Smoothed TAC",
    KILOTONNES,
    pelagic.smoothed(biomass, critical_biomass, smoothing_width, at_critical, at_top),
    number="A.3",
)
before_taper = Step(
    "anchovy_initial_tac_before",
    "TAC_{y}^{A,before}",
    "TAC before the Critical Biomass metarule",
    KILOTONNES,
    constraints.absolute(formula.initial_tac(biomass)),
    serves="A.4",
)
tapered = Step(
    "anchovy_initial_tac_tapered",
    _TAC,
    "TAC under the Critical Biomass metarule",
    KILOTONNES,
    pelagic.tapered(before_taper, biomass / critical_biomass, zero_below),
    number="A.4",
)
_floor_binds = (decrease_floor > unconstrained) & (decrease_floor >= constraints.minimum)
tac = Step(
    "anchovy_initial_tac",
    _TAC,
    "Initial directed anchovy TAC",
    KILOTONNES,
    cases(
        when(biomass < critical_biomass, tapered, CRITICAL),
        when(biomass > critical_biomass + smoothing_width, constrained, pelagic.ABOVE_SMOOTHING),
        when(_floor_binds, smoothed, pelagic.SMOOTHED),
        otherwise(constrained, NOT_SMOOTHED),
    ),
)

_lowest, _highest = CRITICAL_BIOMASS_RANGE_KT
RULE = Rule(
    steps=(
        unconstrained,
        constrained,
        smoothed,
        at_critical,
        at_top,
        decrease_floor,
        tapered,
        before_taper,
        tac,
    ),
    limits=(Limit(tac, previous_tac),),
    requirements=(not_above(constraints.minimum, constraints.maximum),),
    open_ranges=(
        # Every TAC from the two-tier threshold up sets the same floor.
        OpenRange(previous_tac, number(0), constraints.tier, "any value of it"),
        OpenRange(
            critical_biomass,
            number(_lowest),
            number(_highest),
            f"any value from {tonnes(_lowest * 1000)} to {tonnes(_highest * 1000)}",
        ),
    ),
    readings=(
        Reading(
            "A.4 has lost a minus sign in the copy used: its numerator is the biomass ratio less "
            "x, as in OMP-14's equation OMP.17. Where the ratio equals x, both cases give zero.",
            (tapered, at_critical),
        ),
        Reading(
            "A.3 applies only where the floor from last year's TAC is what binds in A.2 at the "
            "observed biomass.",
            (decrease_floor,),
        ),
        Reading(
            "The document leaves the critical biomass undecided and does not give last year's "
            "TAC. Either may be left out only where it cannot change the result.",
            (tac,),
        ),
    ),
)

PROCEDURE = Procedure(
    name="anchovy2021",
    short_title="the 2021 anchovy rule",
    document=DOCUMENT,
    tacs=(YearlyTac("anchovy", previous_tac, initial=tac.id),),
    first_year=2021,
    last_year=2021,
    inputs=(biomass, previous_tac),
    parameters=(
        *formula.parameters,
        *constraints.parameters,
        critical_biomass,
        smoothing_width,
        zero_below,
    ),
    rule=lambda section: RULE,
)
