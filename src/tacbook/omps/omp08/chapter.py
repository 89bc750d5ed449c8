"""The comments on OMP-08's limits."""

from collections.abc import Iterator, Sequence

from tacbook.equations.amounts import percent
from tacbook.omps.pelagic import ITS_THRESHOLD, JUST_ABOVE, PelagicChapter
from tacbook.report.blocks import Figure
from tacbook.report.markup import link

# How near the minimum a TAC has to be, as a proportion, for "near".
_NEAR = 0.05


class Omp08Chapter(PelagicChapter):
    def reasons(self) -> Iterator[str]:
        yield self._sardine_reason()
        yield self.constraint_reason("anchovy", "anchovy_initial_tac")
        yield "The sardine TAB follows from the anchovy TAC."

    def commentary(self) -> Iterator[str]:
        sardine = self.position("sardine_biomass", "sardine_threshold", ITS_THRESHOLD)
        consequence = f", so the TAC is {self._nearness()}" if self._held_near_minimum() else ""
        yield (
            f"**Sardine.** The survey biomass of {self.amount('sardine_biomass')} is "
            f"{sardine}{consequence}. {self._sardine_effect()}"
        )
        anchovy = self.position("anchovy_biomass", "anchovy_threshold", ITS_THRESHOLD)
        effect = self.constraint_effect(
            "anchovy", "anchovy_initial_tac_unconstrained", "anchovy_initial_tac"
        )
        yield (
            f"**Anchovy.** The survey biomass of {self.amount('anchovy_biomass')} is {anchovy}. "
            f"{effect}"
        )
        yield (
            f"**Bycatch.** The sardine TAB allows {percent(self.value('gamma'), 1)} of the anchovy "
            f"TAC for juvenile sardine, and {self.amount('round_herring_tab')} of adult sardine "
            "for the round herring fishery."
        )

    def _held_near_minimum(self) -> bool:
        return self.holds(
            f"sardine_tac <= {1 + _NEAR} * sardine_minimum_tac"
            f" and sardine_biomass <= {1 + JUST_ABOVE} * sardine_threshold"
        )

    def _nearness(self) -> str:
        above = self.holds("sardine_tac > sardine_minimum_tac")
        return f"{'near' if above else 'at'} the minimum of {self.amount('sardine_minimum_tac')}"

    def _sardine_reason(self) -> str:
        if not self._held_near_minimum():
            return self.constraint_reason("sardine", "sardine_tac")
        above = self.holds("sardine_biomass > sardine_threshold")
        return (
            f"Sardine biomass lies {'just above' if above else 'at'} {ITS_THRESHOLD}, so the "
            f"sardine TAC is {self._nearness()}."
        )

    def _sardine_effect(self) -> str:
        formula = "sardine_tac_unconstrained"
        if "sliding floor" not in self.applied("sardine_tac"):
            return self.constraint_effect("sardine", formula, "sardine_tac")
        decrease = percent(self.value("sardine_maximum_decrease"))
        capped = self.applied("sardine_floor_base")
        base = "the two-tier threshold" if capped else f"the {self.year - 1} TAC"
        return (
            f"Equation {self.equation(formula)} gives {self.amount(formula)}, and the sliding "
            f"floor of equation {self.equation('sardine_tac')} raises that to "
            f"{self.amount('sardine_tac')}. This floor runs from "
            f"{self.amount('sardine_floor_at_threshold')} at the threshold to {decrease} below "
            f"{base} at a biomass of {self.amount('sardine_full_floor_biomass')}."
        )

    def figure_lead(self, figures: Sequence[Figure]) -> str:
        sardine, anchovy = (each.label for each in figures)
        return (
            f"{link('The first figure', sardine)} and {link('the second', anchovy)} show the TACs "
            f"that other survey results would have given, with the {self.year - 1} TACs as they "
            "were."
        )


CHAPTER = Omp08Chapter
