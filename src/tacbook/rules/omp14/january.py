"""The limits announced at the start of the year: OMP.1–10, 17 and 19, and the spatial rule."""

from tacbook.equations import (
    KILOTONNES,
    NO_UNIT,
    Expr,
    Step,
    bounded,
    bracketed,
    cases,
    exp,
    labelled,
    ln,
    ordered,
    otherwise,
    when,
)
from tacbook.rules import pelagic
from tacbook.rules.omp14 import quantities as q

EXCEPTIONAL = "Exceptional Circumstances"
BUFFER = "buffer rule"
IN_FULL = "given in full"

_SARDINE = "TAC_{y}^{S}"
_SARDINE_INITIAL = "TAC_{y,init}^{S}"
_ANCHOVY = "TAC_{y}^{1,A}"

sardine_is_exceptional = q.sardine_biomass < q.sardine_threshold
buffer_top = 2 @ q.sardine_threshold
in_buffer = ordered(q.sardine_threshold, "<=", q.sardine_biomass, "<", buffer_top)


def _by_zone(
    biomass: Expr, threshold: Expr, width: Expr, below: Step, within: Step, above: Step
) -> Expr:
    """The TAC below, within or above the smoothing zone that starts at the threshold."""
    return cases(
        when(biomass < threshold, below, EXCEPTIONAL),
        when(pelagic.in_smoothing_zone(biomass, threshold, width), within, pelagic.SMOOTHED),
        otherwise(above, pelagic.ABOVE_SMOOTHING),
    )


sardine_formula = Step(
    "sardine_tac_unconstrained",
    _SARDINE,
    "Sardine TAC before constraints",
    KILOTONNES,
    q.beta * q.sardine_biomass,
    number="OMP.1",
)
sardine_constrained = Step(
    "sardine_tac_constrained",
    _SARDINE,
    "Sardine TAC within its constraints",
    KILOTONNES,
    q.sardine.two_tier(sardine_formula, q.previous_sardine_tac),
    number="OMP.2",
)
sardine_bottom = Step(
    "sardine_smoothing_bottom",
    r"TAC_{y}^{S\_EC}",
    "Sardine TAC from OMP.18 at the threshold",
    KILOTONNES,
    # With average recruitment OMP.18 doubles OMP.17, whose taper is 1 at the threshold.
    q.sardine.absolute(q.beta * q.sardine_threshold),
    serves="OMP.8",
)
sardine_top = Step(
    "sardine_smoothing_top",
    r"TAC_{y}^{S\_top}",
    "Sardine TAC from OMP.2 at the top of the zone",
    KILOTONNES,
    q.sardine.two_tier(q.beta * (q.sardine_threshold + q.sardine_width), q.previous_sardine_tac),
    serves="OMP.8",
)
sardine_smoothed = Step(
    "sardine_tac_smoothed",
    _SARDINE,
    "Smoothed sardine TAC",
    KILOTONNES,
    pelagic.smoothed(
        q.sardine_biomass, q.sardine_threshold, q.sardine_width, sardine_bottom, sardine_top
    ),
    number="OMP.8",
    detail=True,
)
sardine_before = Step(
    "sardine_tac_before",
    r"TAC_{y}^{S\_before}",
    "Sardine TAC before the taper",
    KILOTONNES,
    q.sardine.absolute(q.beta * q.sardine_biomass),
    serves="OMP.17",
)
sardine_tapered = Step(
    "sardine_initial_tac_tapered",
    _SARDINE_INITIAL,
    "Initial sardine TAC under Exceptional Circumstances",
    KILOTONNES,
    0.5
    @ pelagic.tapered(
        sardine_before, q.sardine_biomass / q.sardine_threshold, q.sardine_zero_below
    ),
    number="OMP.17",
)
sardine_doubled = Step(
    "sardine_tac_doubled",
    _SARDINE,
    "Full sardine TAC under Exceptional Circumstances",
    KILOTONNES,
    2 @ sardine_tapered,
    serves="OMP.17",
    detail=True,
)
sardine_tac = Step(
    "sardine_tac",
    _SARDINE,
    "Directed sardine TAC, in full",
    KILOTONNES,
    _by_zone(
        q.sardine_biomass,
        q.sardine_threshold,
        q.sardine_width,
        sardine_doubled,
        sardine_smoothed,
        sardine_constrained,
    ),
)
sardine_buffered = Step(
    "sardine_initial_tac_buffered",
    _SARDINE_INITIAL,
    "Initial sardine TAC under the buffer rule",
    KILOTONNES,
    sardine_tac / 2
    + sardine_tac
    / 2
    @ (((q.sardine_biomass - q.sardine_threshold) / q.sardine_threshold) ** 0.535),
    number="OMP.10",
    detail=True,
)
sardine_initial_tac = Step(
    "sardine_initial_tac",
    _SARDINE_INITIAL,
    "Initial directed sardine TAC",
    KILOTONNES,
    cases(
        when(sardine_is_exceptional, sardine_tapered, EXCEPTIONAL),
        when(in_buffer, sardine_buffered, BUFFER),
        otherwise(sardine_tac, IN_FULL),
    ),
)

anchovy_formula = Step(
    "anchovy_initial_tac_unconstrained",
    _ANCHOVY,
    "Anchovy TAC before constraints",
    KILOTONNES,
    q.formula.initial_tac(q.anchovy_biomass),
    number="OMP.3",
)
anchovy_constrained = Step(
    "anchovy_initial_tac_constrained",
    _ANCHOVY,
    "Anchovy TAC within its constraints",
    KILOTONNES,
    q.anchovy.two_tier(anchovy_formula, q.previous_anchovy_tac),
    number="OMP.4",
)
anchovy_bottom = Step(
    "anchovy_smoothing_bottom",
    r"TAC_{y}^{1,A\_EC}",
    "Anchovy TAC from OMP.19 at the threshold",
    KILOTONNES,
    q.anchovy.absolute(q.formula.initial_tac(q.anchovy_threshold)),  # where the taper is 1
    serves="OMP.9",
)
anchovy_top = Step(
    "anchovy_smoothing_top",
    r"TAC_{y}^{1,A\_top}",
    "Anchovy TAC from OMP.4 at the top of the zone",
    KILOTONNES,
    q.anchovy.two_tier(
        q.formula.initial_tac(q.anchovy_threshold + q.anchovy_width), q.previous_anchovy_tac
    ),
    serves="OMP.9",
)
anchovy_smoothed = Step(
    "anchovy_initial_tac_smoothed",
    _ANCHOVY,
    "Smoothed anchovy TAC",
    KILOTONNES,
    pelagic.smoothed(
        q.anchovy_biomass, q.anchovy_threshold, q.anchovy_width, anchovy_bottom, anchovy_top
    ),
    number="OMP.9",
    detail=True,
)
anchovy_before = Step(
    "anchovy_initial_tac_before",
    r"TAC_{y}^{1,A\_before}",
    "Anchovy TAC before the taper",
    KILOTONNES,
    q.anchovy.absolute(q.formula.initial_tac(q.anchovy_biomass)),
    serves="OMP.19",
)
anchovy_tapered = Step(
    "anchovy_initial_tac_tapered",
    _ANCHOVY,
    "Initial anchovy TAC under Exceptional Circumstances",
    KILOTONNES,
    pelagic.tapered(anchovy_before, q.anchovy_biomass / q.anchovy_threshold, q.anchovy_zero_below),
    number="OMP.19",
)


def anchovy_zone(biomass: Expr, tapered: Step, smoothed: Step, constrained: Step) -> Expr:
    """The TAC that applies at a biomass, observed in January or projected in June."""
    return _by_zone(biomass, q.anchovy_threshold, q.anchovy_width, tapered, smoothed, constrained)


anchovy_initial_tac = Step(
    "anchovy_initial_tac",
    _ANCHOVY,
    "Initial anchovy TAC",
    KILOTONNES,
    anchovy_zone(q.anchovy_biomass, anchovy_tapered, anchovy_smoothed, anchovy_constrained),
)


def directed_tab(base: Step) -> Step:
    return Step(
        "small_sardine_tab_directed",
        "TAB_{y,small}^{S}",
        "Small sardine TAB with directed sardine",
        KILOTONNES,
        q.omega * base,
        number="OMP.5",
    )


GAMMA_FLOOR = 0.1
_logistic = ln(19) * ((q.sardine_biomass - q.biomass_50) / (q.biomass_95 - q.biomass_50))
gamma = Step(
    "gamma",
    r"\gamma_{y}",
    "Expected ratio of juvenile sardine to anchovy",
    NO_UNIT,
    GAMMA_FLOOR + q.gamma_max / (1 + exp(-_logistic)),
    number="OMP.7",
)
tab_with_anchovy = Step(
    "small_sardine_tab_anchovy_initial",
    "TAB_{y,anch}^{1,S}",
    "Initial small sardine TAB with anchovy",
    KILOTONNES,
    gamma * anchovy_initial_tac,
    number="OMP.6",
)
FIXED_TABS = tuple(
    Step(name, parameter.symbol, meaning, KILOTONNES, labelled(parameter, "fixed"))
    for name, meaning, parameter in (
        (
            "small_sardine_tab_round_herring",
            "Small sardine TAB with round herring",
            q.round_herring_tab,
        ),
        ("large_sardine_tab", "Large sardine TAB", q.large_sardine_tab),
        ("anchovy_tab", "Anchovy TAB for holders of sardine rights only", q.anchovy_tab),
    )
)

_mean_share = 0.5 * bracketed(q.proportion_west[0] + q.proportion_west[1])
WEST_SHARES = (
    Step(
        "sardine_west_min_share",
        "p_{west}^{min}(y)",
        "Least share of the sardine catch west of Cape Agulhas",
        NO_UNIT,
        bounded(_mean_share - 0.1, lower=labelled(0, "no less than none")),
    ),
    Step(
        "sardine_west_max_share",
        "p_{west}^{max}(y)",
        "Greatest share of the sardine catch west of Cape Agulhas",
        NO_UNIT,
        bounded(_mean_share + 0.1, upper=labelled(1, "no more than all")),
    ),
)


def catches_west(tac: Step, name: str, of_which: str) -> tuple[Step, ...]:
    """The least and greatest share of a sardine TAC, as masses."""
    return tuple(
        Step(
            f"{name}_{end}",
            f"C_{{west}}^{{{end}}}",
            f"Sardine west of Cape Agulhas, {bound}{of_which}",
            KILOTONNES,
            share * tac,
        )
        for share, end, bound in zip(
            WEST_SHARES, ("min", "max"), ("at least", "at most"), strict=True
        )
    )


WEST_CATCHES = catches_west(sardine_tac, "sardine_west", "")

STEPS = (
    sardine_formula,
    sardine_constrained,
    anchovy_formula,
    anchovy_constrained,
    tab_with_anchovy,
    gamma,
    sardine_smoothed,
    sardine_bottom,
    sardine_top,
    anchovy_smoothed,
    anchovy_bottom,
    anchovy_top,
    sardine_buffered,
    sardine_tapered,
    sardine_before,
    sardine_doubled,
    anchovy_tapered,
    anchovy_before,
    sardine_tac,
    sardine_initial_tac,
    anchovy_initial_tac,
    *FIXED_TABS,
)
