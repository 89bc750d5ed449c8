"""The shapes of rule that the sardine and anchovy documents share. Masses are in kt."""

from typing import NamedTuple

from tacbook.equations import (
    KILOTONNES,
    Expr,
    Input,
    Parameter,
    Range,
    bounded,
    bracketed,
    cases,
    labelled,
    maximum,
    ordered,
    when,
)
from tacbook.rules.definition import (
    BELOW_ONE,
    POSITIVE,
    POSITIVE_MASS,
    Document,
    Specified,
    previous_limit,
)

OMP14_DOCUMENT = Document(
    "de Moor and Butterworth (2014)",
    "de Moor, C.L. and Butterworth, D.S. 2014. OMP-14. FISHERIES/2014/DEC/SWG-PEL/60.",
)

# The names of the cases and bounds, as the report shows them.
MINIMUM_TAC = "minimum TAC"
MAXIMUM_TAC = "maximum TAC"
LARGEST_DECREASE = "largest decrease from last year"
TWO_TIER_FLOOR = "two-tier floor"
ZERO_TAC = "biomass too low for any catch"
TAPERED = "tapered"
SMOOTHED = "in the smoothing zone"
ABOVE_SMOOTHING = "above the smoothing zone"

# In kt. A November survey outside this range has been typed in the wrong unit.
_CREDIBLE_BIOMASS = Range(1, 50_000)


def november_biomass(species: str, symbol: str, meaning: str) -> Input:
    return Input(f"{species}_biomass", symbol, meaning, KILOTONNES, credible=_CREDIBLE_BIOMASS)


def previous_tac(species: str, symbol: str, meaning: str, required: bool = True) -> Input:
    return previous_limit(f"previous_{species}_tac", symbol, meaning, required=required)


class PelagicSpecified(Specified):
    """Declares the parameters that every pelagic document has."""

    def zero_below(self, species: str, symbol: str, value: float) -> Parameter:
        meaning = f"Share of the {species} threshold below which the TAC is zero"
        return self.ratio(f"{species}_zero_below", symbol, meaning, value, BELOW_ONE)

    def anchovy_formula(
        self, alpha_symbol: str, *, alpha: float, delta: float, p: float, q: float, mean: float
    ) -> "AnchovyFormula":
        return AnchovyFormula(
            self.ratio("alpha", alpha_symbol, "Control parameter for anchovy", alpha, POSITIVE),
            self.ratio("delta", r"\delta", "Scale-down factor for the initial TAC", delta),
            self.ratio("p", "p", "Weight on recruitment, against November biomass", p),
            self.mass("q", "q", "Average TAC under OMP-99 before scaling", q, POSITIVE_MASS),
            self.mass(
                "mean_anchovy_biomass",
                r"\overline{B}_{Nov}^{A}",
                "Mean November anchovy biomass, 1984 to 1999",
                mean,
                POSITIVE_MASS,
            ),
        )

    def tac_minimum(self, species: str, kt: float) -> Parameter:
        symbol = _constraint_symbol("mntac", species)
        return self.mass(f"{species}_minimum_tac", symbol, f"Minimum {species} TAC", kt)

    def tac_maximum(self, species: str, kt: float) -> Parameter:
        symbol = _constraint_symbol("mxtac", species)
        return self.mass(f"{species}_maximum_tac", symbol, f"Maximum {species} TAC", kt)

    def tier(self, species: str, kt: float) -> Parameter:
        meaning = f"Two-tier threshold for the {species} TAC"
        return self.mass(f"{species}_tier", _constraint_symbol("tier", species), meaning, kt)

    def largest_decrease(self, species: str, value: float) -> Parameter:
        meaning = f"Largest yearly decrease in the {species} TAC, as a proportion"
        symbol = _constraint_symbol("mxdn", species)
        return self.ratio(f"{species}_maximum_decrease", symbol, meaning, value)


def _constraint_symbol(name: str, species: str) -> str:
    return f"c_{{{name}}}^{{{species[0].upper()}}}"


class AnchovyFormula(NamedTuple):
    alpha: Parameter
    delta: Parameter
    p: Parameter
    q: Parameter
    mean_biomass: Parameter

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.alpha, self.delta, self.p, self.q, self.mean_biomass

    def initial_tac(self, biomass: Expr) -> Expr:
        """The initial TAC before any constraint, assuming average recruitment."""
        alpha, delta, p, q, mean_biomass = self.parameters
        return alpha * delta * q * (p + (1 - p) * (biomass / mean_biomass))


class Constraints(NamedTuple):
    """The bounds on one species' TAC."""

    minimum: Parameter
    maximum: Parameter
    tier: Parameter
    decrease: Parameter
    minimum_label: str = MINIMUM_TAC

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.minimum, self.maximum, self.tier, self.decrease

    @property
    def floor(self) -> Expr:
        return labelled(self.minimum, self.minimum_label)

    @property
    def cap(self) -> Expr:
        return labelled(self.maximum, MAXIMUM_TAC)

    def absolute(self, tac: Expr) -> Expr:
        """The TAC between the minimum and the maximum, whatever last year's was."""
        return bounded(tac, self.floor, self.cap)

    def above(self, tac: Expr, floor: Expr) -> Expr:
        """The TAC between the minimum and the maximum, and no lower than another floor."""
        return bounded(tac, maximum(floor, self.floor), self.cap)

    def two_tier(self, tac: Expr, previous: Expr) -> Expr:
        """The TAC, with its decrease limited from last year's or from the tier if that is less."""
        from_previous, from_tier = self.floors(previous)
        return cases(
            when(previous <= self.tier, self.above(tac, from_previous)),
            when(previous > self.tier, self.above(tac, from_tier)),
        )

    def floors(self, previous: Expr) -> tuple[Expr, Expr]:
        return (
            labelled((1 - self.decrease) * previous, LARGEST_DECREASE),
            labelled((1 - self.decrease) * self.tier, TWO_TIER_FLOOR),
        )


def taper(ratio: Expr, zero_below: Expr) -> Expr:
    return ((ratio - zero_below) / (1 - zero_below)) ** 2


def tapered(tac_before: Expr, ratio: Expr, zero_below: Expr) -> Expr:
    """The TAC when biomass is ``ratio`` of its threshold, falling to zero at ``zero_below``."""
    return cases(
        when(ratio < zero_below, 0, ZERO_TAC),
        when(
            ordered(zero_below, "<=", ratio, "<", 1),
            tac_before * taper(ratio, zero_below),
            TAPERED,
        ),
    )


def smoothed(biomass: Expr, threshold: Expr, width: Expr, at_bottom: Expr, at_top: Expr) -> Expr:
    """The straight line across the zone of this width above the threshold."""
    position = (biomass - threshold) / width
    return (1 - position) * at_bottom + bracketed(position) * at_top


def in_smoothing_zone(biomass: Expr, threshold: Expr, width: Expr) -> Expr:
    return ordered(threshold, "<=", biomass, "<=", threshold + width)
