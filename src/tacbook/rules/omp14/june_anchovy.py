"""The mid-year revision of the anchovy TAC and its sardine TAB: OMP.12–16 and 20–24."""

from tacbook.equations import (
    KILOTONNES,
    NO_UNIT,
    Expr,
    Step,
    bounded,
    bracketed,
    cases,
    e_to,
    labelled,
    maximum,
    number,
    when,
)
from tacbook.rules import pelagic
from tacbook.rules.omp14 import january
from tacbook.rules.omp14 import quantities as q

INITIAL_TAC = "January's TAC"
NO_RECRUITS_LEFT = "no recruits survive the catch"

_TAC = "TAC_{y}^{2,A}"
_t = q.survey_start


def _back_calculated(recruits: Expr, half_year_mortality: Expr) -> Expr:
    return (recruits * e_to(_t @ 1.2 / 12) + q.catch_age0) * e_to(half_year_mortality)


def _abundance(recruits: Expr) -> Expr:
    """The bracket of OMP.12: recruitment and biomass, each against its average."""
    p, mean_biomass = q.formula.p, q.formula.mean_biomass
    return p * (recruits / q.mean_recruits) + (1 - p) * (q.anchovy_biomass / mean_biomass)


def _formula(recruits: Expr) -> Expr:
    return q.formula.alpha * q.formula.q * _abundance(recruits)


recruits_in_november = Step(
    "anchovy_recruits_november",
    "N_{y-1,rec0}^{A}",
    "Anchovy recruitment, back-calculated to November",
    q.BILLIONS,
    _back_calculated(q.anchovy_recruits, number(0.5) @ 1.2),
    number="OMP.16",
)
unconstrained = Step(
    "anchovy_final_tac_unconstrained",
    _TAC,
    "Revised anchovy TAC before constraints",
    KILOTONNES,
    _formula(recruits_in_november),
    number="OMP.12",
)
surviving_adults = q.anchovy_biomass / q.weight_1 * e_to(-(number(5) @ 1.2 / 12)) - q.catch_age1
ratio_in_sea = Step(
    "r",
    "r_{y}",
    "Observed ratio of juvenile sardine to anchovy",
    NO_UNIT,
    number(1) / 2 * (q.survey_ratio + q.commercial_ratio),
    serves="OMP.14",
)
ratio_applied = Step(
    "lambda",
    r"\lambda_{y}",
    "Ratio applied to January's anchovy TAC",
    NO_UNIT,
    maximum(labelled(january.gamma, "expected ratio"), labelled(ratio_in_sea, "observed ratio")),
    serves="OMP.14",
)


class AnchovyRevision:
    """``initial`` is the TAC that was announced in January, and ``cap`` the upper bound."""

    def __init__(
        self, initial: Expr, cap: Expr, project_constrained: bool, smooth_end_points: bool
    ) -> None:
        self._initial = labelled(initial, INITIAL_TAC)
        self._cap = cap
        self.constrained = Step(
            "anchovy_final_tac_constrained",
            _TAC,
            "Revised anchovy TAC within its constraints",
            KILOTONNES,
            self._constrained(unconstrained),
            number="OMP.13",
        )
        self.before = Step(
            "anchovy_final_tac_before",
            r"TAC_{y}^{2,A\_before}",
            "Revised anchovy TAC before any taper",
            KILOTONNES,
            self._before(_formula(recruits_in_november)),
            serves="OMP.20",
        )
        projection = self._projection(self.constrained if project_constrained else self.before)
        taper = self._taper()
        smoothing = self._smoothing(smooth_end_points)
        self.tac = Step(
            "anchovy_final_tac",
            _TAC,
            "Final anchovy TAC",
            KILOTONNES,
            january.anchovy_zone(self.projected, self.tapered, self.smoothed, self.constrained),
        )
        self.tab = Step(
            "small_sardine_tab_anchovy_final",
            "TAB_{y,anch}^{2,S}",
            "Final small sardine TAB with anchovy",
            KILOTONNES,
            ratio_applied * initial + ratio_in_sea * (self.tac - initial),
            number="OMP.14",
        )
        self.steps = (
            *(unconstrained, self.constrained, self.tab, ratio_applied, ratio_in_sea),
            *(*smoothing, recruits_in_november, *projection, *taper, self.tac),
        )

    def _constrained(self, tac: Expr) -> Expr:
        previous, tier = q.previous_anchovy_tac, q.anchovy.tier
        from_previous, from_tier = q.anchovy.floors(previous)
        return cases(
            when(previous <= tier, bounded(tac, maximum(self._initial, from_previous), self._cap)),
            when(previous > tier, bounded(tac, maximum(self._initial, from_tier), self._cap)),
        )

    def _before(self, tac: Expr) -> Expr:
        return bounded(tac, maximum(self._initial, q.anchovy.floor), self._cap)

    def _projection(self, expected_catch: Step) -> tuple[Step, ...]:
        self.after = Step(
            "anchovy_tac_after",
            r"TAC_{y}^{2,A\_after}",
            "Anchovy catch assumed in the projection",
            KILOTONNES,
            expected_catch,
            serves="OMP.20",
            detail=True,
        )
        mass_of_recruits = self.after + q.anchovy_tab - q.catch_weight_1 * q.catch_age1
        self.recruits_to_be_caught = mass_of_recruits / q.catch_weight_0 - q.catch_age0
        surviving = q.anchovy_recruits - bracketed(self.recruits_to_be_caught)
        self.projected_recruits = Step(
            "anchovy_projected_recruit_biomass",
            "B_{y,proj0}^{A}",
            "Projected November biomass of this year's recruits",
            KILOTONNES,
            maximum(
                labelled(0, NO_RECRUITS_LEFT), surviving * e_to(-((6 - _t) @ 1.2 / 12)) * q.weight_1
            ),
            number="OMP.20",
        )
        self.projected = Step(
            "anchovy_projected_biomass",
            "B_{y,proj}^{A}",
            "Projected November anchovy biomass",
            KILOTONNES,
            surviving_adults * e_to(-(number(7) @ 1.2 / 12)) * q.weight_2 + self.projected_recruits,
            number="OMP.21",
        )
        return self.projected_recruits, self.before, self.after, self.projected

    def _recruits_needed(self, biomass: Expr) -> Expr:
        """OMP.22: the survey result that projects to a biomass, with the catch held as it is."""
        shortfall = biomass - (self.projected - self.projected_recruits)
        return shortfall / q.weight_1 * e_to((6 - _t) @ 1.2 / 12) + self.recruits_to_be_caught

    def _taper(self) -> tuple[Step, ...]:
        self.theta = Step(
            "theta",
            r"\theta",
            "Recruitment that projects to the threshold",
            q.BILLIONS,
            self._recruits_needed(q.anchovy_threshold),
            number="OMP.22",
        )
        self.theta_in_november = Step(
            "theta_november",
            "N_{y-1,rec0}^{A*}",
            "That recruitment, back-calculated to November",
            q.BILLIONS,
            _back_calculated(self.theta, number(6) @ 1.2 / 12),
            number="OMP.23",
        )
        ratio = Step(
            "anchovy_abundance_ratio",
            "R_{y}",
            "Abundance against that at the threshold",
            NO_UNIT,
            _abundance(recruits_in_november) / _abundance(self.theta_in_november),
            serves="OMP.24",
        )
        x = q.anchovy_zero_below
        reduced = cases(
            when(ratio < x, 0),
            when(ratio >= x, self.before * pelagic.taper(ratio, x), pelagic.TAPERED),
        )
        self.tapered = Step(
            "anchovy_final_tac_tapered",
            _TAC,
            "Revised anchovy TAC under Exceptional Circumstances",
            KILOTONNES,
            maximum(self._initial, reduced),
            number="OMP.24",
        )
        return self.theta, self.theta_in_november, self.tapered, ratio

    def _smoothing(self, at_end_points: bool) -> tuple[Step, ...]:
        theta_top = Step(
            "theta_top",
            r"\theta^{top}",
            "Recruitment that projects to the top of the zone",
            q.BILLIONS,
            self._recruits_needed(q.anchovy_threshold + q.anchovy_width),
            serves="OMP.15",
            detail=True,
        )
        top_in_november = Step(
            "theta_top_november",
            r"N_{y-1,rec0}^{A\_top}",
            "Recruitment at the top of the zone, back-calculated to November",
            q.BILLIONS,
            _back_calculated(theta_top, number(6) @ 1.2 / 12),
            serves="OMP.15",
            detail=True,
        )
        bottom = Step(
            "anchovy_final_smoothing_bottom",
            r"TAC_{y}^{2,A\_EC}",
            "Revised TAC at the bottom of the zone",
            KILOTONNES,
            self._before(_formula(self.theta_in_november)) if at_end_points else self.before,
            serves="OMP.15",
        )
        top = Step(
            "anchovy_final_smoothing_top",
            r"TAC_{y}^{2,A\_top}",
            "Revised TAC at the top of the zone",
            KILOTONNES,
            self._constrained(_formula(top_in_november)) if at_end_points else self.constrained,
            serves="OMP.15",
        )
        self.smoothed = Step(
            "anchovy_final_tac_smoothed",
            _TAC,
            "Smoothed revised anchovy TAC",
            KILOTONNES,
            pelagic.smoothed(self.projected, q.anchovy_threshold, q.anchovy_width, bottom, top),
            number="OMP.15",
            detail=True,
        )
        return self.smoothed, bottom, top, *((theta_top, top_in_november) if at_end_points else ())
