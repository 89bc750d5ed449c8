"""Sentences that the sardine and anchovy chapters share. Their files use like names and labels."""

from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.equations.amounts import percent, tonnes
from tacbook.equations.trace import WITHIN_BOUNDS
from tacbook.report import evidence
from tacbook.report.blocks import Block, Paragraph
from tacbook.report.chapter import Chapter

# How near a value has to be, as a proportion, for "just above".
JUST_ABOVE = 0.10
ITS_THRESHOLD = "its Exceptional Circumstances threshold"
ZERO_TAC = "biomass too low for any catch"
_TWO_TIER_FLOOR = "two-tier floor"
_LARGEST_DECREASE = "largest decrease from last year"


class PelagicChapter(Chapter):
    def position(self, biomass: str, threshold: str, name: str) -> str:
        """Such as "just above its threshold of 250 000 t, by 10 685 t"."""
        limit = self.calc.reported(self.quantity(threshold))
        margin = self.calc.reported(self.quantity(biomass)) - limit
        described = f"{name} of {self.amount(threshold)}"
        if margin == 0:
            return f"exactly at {described}"
        if 0 < margin <= JUST_ABOVE * limit:
            return f"just above {described}, by {tonnes(margin)}"
        return f"{tonnes(abs(margin))} {'above' if margin > 0 else 'below'} {described}"

    def constraint_effect(self, species: str, formula: str, result: str) -> str:
        """A sentence on what the constraints did to the formula's TAC."""
        (applied, *_), tac = self.applied(result), self.amount(result)
        start = f"Equation {self.equation(formula)} gives {self.amount(formula)}"
        decrease = percent(self.value(f"{species}_maximum_decrease"))
        previous = self.amount(f"previous_{species}_tac")
        if applied == _TWO_TIER_FLOOR:
            return (
                f"{start}, but the two-tier floor holds the TAC at {tac}: the {self.year - 1} TAC "
                f"of {previous} was above the two-tier threshold of "
                f"{self.amount(f'{species}_tier')}, so the TAC may fall no further than "
                f"{decrease} below that threshold."
            )
        if applied == _LARGEST_DECREASE:
            return (
                f"{start}, but the TAC may fall by no more than {decrease} from the {previous} of "
                f"{self.year - 1}, which holds it at {tac}."
            )
        if applied == "maximum TAC":
            return f"{start}, which gives way to the maximum TAC of {tac}."
        if applied == WITHIN_BOUNDS:
            return f"{start}, and no constraint changes it."
        return f"{start}, which is raised to the {applied} of {tac}."

    def constraint_reason(self, species: str, result: str) -> str:
        """The same in brief, for the first page."""
        causes = {
            _TWO_TIER_FLOOR: "The two-tier floor",
            _LARGEST_DECREASE: "The limit on a decrease from last year",
        }
        applied = self.applied(result)[0]
        if applied == WITHIN_BOUNDS:
            return f"The {species} TAC follows the survey biomass, and no constraint changed it."
        return f"{causes.get(applied, f'The {applied}')} set the {species} TAC."

    def evidence_blocks(self) -> Iterator[Block]:
        below = evidence.below_threshold(self.calc)
        finding = (
            f"the {listed(below)} {'is' if len(below) == 1 else 'are'} below the threshold, so the "
            "procedure’s formulae for Exceptional Circumstances apply"
            if below
            else "no biomass is below its threshold"
        )
        yield Paragraph(
            f"As {self.link('thresholds', 'this table')} shows, {finding}. Whether there are "
            "Exceptional Circumstances of any other kind is for the working group to decide."
        )
        yield evidence.threshold_table(self.calc, "Biomass")
        yield from self.projection_blocks()
