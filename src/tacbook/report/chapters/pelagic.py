"""Sentences and tables that the sardine and anchovy chapters share."""

from collections.abc import Iterator, Mapping

from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Quantity, Step
from tacbook.equations.amounts import percent, signed, tonnes
from tacbook.equations.trace import WITHIN_BOUNDS
from tacbook.report.blocks import Block, Figure, Paragraph, Table
from tacbook.report.chapter import Chapter
from tacbook.rules import pelagic

# How near a value has to be, as a proportion, for "just above" and "near".
JUST_ABOVE = 0.10
NEAR = 0.05
ITS_THRESHOLD = "its Exceptional Circumstances threshold"


class PelagicChapter(Chapter):
    def position(self, biomass: Quantity, threshold: Quantity, name: str) -> str:
        """Such as "just above its threshold of 250 000 t, by 10 685 t"."""
        limit = self.calc.reported(threshold)
        margin = self.calc.reported(biomass) - limit
        described = f"{name} of {self.amount(threshold)}"
        if margin == 0:
            return f"exactly at {described}"
        if 0 < margin <= JUST_ABOVE * limit:
            return f"just above {described}, by {tonnes(margin)}"
        return f"{tonnes(abs(margin))} {'above' if margin > 0 else 'below'} {described}"

    def constraint_effect(
        self, formula: Step, result: Step, constraints: pelagic.Constraints, previous: Quantity
    ) -> str:
        """A sentence on what the constraints did to the formula's TAC."""
        applied = self.calc.applied(result)
        start = f"Equation {self.equation(formula)} gives {self.amount(formula)}"
        decrease = percent(self.calc.value(constraints.decrease))
        if pelagic.TWO_TIER_FLOOR in applied:
            return (
                f"{start}, but the two-tier floor holds the TAC at {self.amount(result)}: the "
                f"{self.year - 1} TAC of {self.amount(previous)} was above the two-tier threshold "
                f"of {self.amount(constraints.tier)}, so the TAC may fall no further than "
                f"{decrease} below that threshold."
            )
        if pelagic.LARGEST_DECREASE in applied:
            return (
                f"{start}, but the TAC may fall by no more than {decrease} from the "
                f"{self.amount(previous)} of {self.year - 1}, which holds it at "
                f"{self.amount(result)}."
            )
        if constraints.minimum_label in applied:
            return f"{start}, which is raised to the {applied[0]} of {self.amount(result)}."
        if pelagic.MAXIMUM_TAC in applied:
            return f"{start}, which gives way to the maximum TAC of {self.amount(result)}."
        return f"{start}, and no constraint changes it."

    def constraint_reason(self, species: str, result: Step) -> str:
        """The same in brief, for the first page."""
        causes = {
            pelagic.TWO_TIER_FLOOR: "The two-tier floor",
            pelagic.LARGEST_DECREASE: "The limit on a decrease from last year",
        }
        applied = self.calc.applied(result)[0]
        if applied == WITHIN_BOUNDS:
            return f"The {species} TAC follows the survey biomass, and no constraint changed it."
        return f"{causes.get(applied, f'The {applied}')} set the {species} TAC."

    def threshold_blocks(
        self, rows: Mapping[str, tuple[Quantity, Quantity]], plotted: bool = False
    ) -> Iterator[Block]:
        """``rows`` has a biomass and its threshold under each name."""
        body, below = [], []
        for name, (biomass, threshold) in rows.items():
            margin = self.calc.reported(biomass) - self.calc.reported(threshold)
            shown = [self.amount(biomass), self.amount(threshold), signed(tonnes(margin), margin)]
            body.append([capitalised(name), *shown, "below" if margin < 0 else "not below"])
            below += [name] if margin < 0 else []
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
        yield Table(
            self.label("thresholds"),
            "Biomass against the thresholds.",
            ["Estimate", "Biomass", "Threshold", "Margin", "Finding"],
            "lrrrl",
            body,
        )
        if plotted:
            from tacbook.report.bar_plots import threshold_svg  # loads matplotlib

            values = {
                capitalised(n): (self.calc.value(b), self.calc.value(t))
                for n, (b, t) in rows.items()
            }
            caption = "Each biomass against its Exceptional Circumstances threshold."
            yield self.figure("threshold-plot", caption, threshold_svg(values))

    def rule_figure(
        self,
        species: str,
        biomass: Quantity,
        curves: Mapping[str, Expr],
        thresholds: Mapping[str, Expr],
        caption: str,
        up_to_kt: float,
    ) -> Figure:
        from tacbook.report.control_rule import ControlRule, control_rule_svg

        marked = next(iter(curves.values()))
        assert isinstance(marked, Step)
        rule = ControlRule(
            biomass,
            curves,
            f"November {species} biomass (thousand tonnes)",
            "TAC (thousand tonnes)",
            up_to_kt,
            thresholds,
            self.amount(marked),
        )
        return self.figure(f"{species}-rule", caption, control_rule_svg(self.calc, rule))
