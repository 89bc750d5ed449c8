"""The comments, figures and evidence for OMP-08."""

from collections.abc import Iterator

from tacbook.equations.amounts import percent
from tacbook.report.blocks import Block, Paragraph
from tacbook.report.chapters.pelagic import ITS_THRESHOLD, JUST_ABOVE, NEAR, PelagicChapter
from tacbook.rules import omp08


class Omp08Chapter(PelagicChapter):
    def reasons(self) -> Iterator[str]:
        yield self._sardine_reason()
        yield self.constraint_reason("anchovy", omp08.anchovy_tac)
        yield "The sardine TAB follows from the anchovy TAC."

    def commentary(self) -> Iterator[str]:
        sardine = self.position(omp08.sardine_biomass, omp08.sardine_threshold, ITS_THRESHOLD)
        consequence = f", so the TAC is {self._nearness()}" if self._held_near_minimum() else ""
        yield (
            f"**Sardine.** The survey biomass of {self.amount(omp08.sardine_biomass)} is "
            f"{sardine}{consequence}. {self._sardine_effect()}"
        )
        anchovy = self.position(omp08.anchovy_biomass, omp08.anchovy_threshold, ITS_THRESHOLD)
        effect = self.constraint_effect(
            omp08.anchovy_formula, omp08.anchovy_tac, omp08.anchovy, omp08.previous_anchovy_tac
        )
        yield (
            f"**Anchovy.** The survey biomass of {self.amount(omp08.anchovy_biomass)} is "
            f"{anchovy}. {effect}"
        )
        yield (
            f"**Bycatch.** The sardine TAB allows {percent(self.calc.value(omp08.gamma), 1)} of "
            f"the anchovy TAC for juvenile sardine, and {self.amount(omp08.round_herring_tab)} of "
            "adult sardine for the round herring fishery."
        )

    def _held_near_minimum(self) -> bool:
        biomass_is_low = omp08.sardine_biomass <= (1 + JUST_ABOVE) * omp08.sardine_threshold
        tac_is_low = (omp08.sardine_tac <= (1 + NEAR) * omp08.sardine.minimum) & biomass_is_low
        return self.calc.values.holds(tac_is_low)

    def _nearness(self) -> str:
        above = self.calc.values.holds(omp08.sardine_tac > omp08.sardine.minimum)
        return f"{'near' if above else 'at'} the minimum of {self.amount(omp08.sardine.minimum)}"

    def _sardine_reason(self) -> str:
        if self._held_near_minimum():
            above = self.calc.values.holds(omp08.sardine_biomass > omp08.sardine_threshold)
            return (
                f"Sardine biomass lies {'just above' if above else 'at'} {ITS_THRESHOLD}, so the "
                f"sardine TAC is {self._nearness()}."
            )
        return self.constraint_reason("sardine", omp08.sardine_tac)

    def _sardine_effect(self) -> str:
        if omp08.SLIDING_FLOOR not in self.calc.applied(omp08.sardine_tac):
            return self.constraint_effect(
                omp08.sardine_formula, omp08.sardine_tac, omp08.sardine, omp08.previous_sardine_tac
            )
        decrease = percent(self.calc.value(omp08.sardine.decrease))
        capped = self.calc.applied(omp08.sardine_base)
        base = "the two-tier threshold" if capped else f"the {self.year - 1} TAC"
        return (
            f"Equation {self.equation(omp08.sardine_formula)} gives "
            f"{self.amount(omp08.sardine_formula)}, and the sliding floor of equation "
            f"{self.equation(omp08.sardine_tac)} raises that to {self.amount(omp08.sardine_tac)}. "
            f"This floor runs from {self.amount(omp08.sardine_at_threshold)} at the threshold to "
            f"{decrease} below {base} at a biomass of {self.amount(omp08.full_floor_biomass)}."
        )

    def control_rule_blocks(self) -> Iterator[Block]:
        yield Paragraph(
            f"{self.link('sardine-rule', 'The first figure')} and "
            f"{self.link('anchovy-rule', 'the second')} show the TACs that other survey results "
            f"would have given, with the {self.year - 1} TACs as they were."
        )
        threshold = "Exceptional Circumstances threshold"
        yield self.rule_figure(
            "sardine",
            omp08.sardine_biomass,
            {"TAC": omp08.sardine_tac, "Before constraints (A.1)": omp08.sardine_formula},
            {threshold: omp08.sardine_threshold, "Top of sliding floor": omp08.full_floor_biomass},
            f"The directed sardine TAC for {self.year} against the November survey biomass.",
            up_to_kt=2000,
        )
        yield self.rule_figure(
            "anchovy",
            omp08.anchovy_biomass,
            {"TAC": omp08.anchovy_tac, "Before constraints (A.3)": omp08.anchovy_formula},
            {threshold: omp08.anchovy_threshold},
            f"The initial anchovy TAC for {self.year} against the November survey biomass.",
            up_to_kt=4000,
        )

    def evidence_blocks(self) -> Iterator[Block]:
        return self.threshold_blocks(
            {
                "November sardine biomass": (omp08.sardine_biomass, omp08.sardine_threshold),
                "November anchovy biomass": (omp08.anchovy_biomass, omp08.anchovy_threshold),
            }
        )


CHAPTER = Omp08Chapter
