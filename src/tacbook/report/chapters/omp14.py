"""The comments, figures and evidence for OMP-14."""

from collections.abc import Iterator

from tacbook.equations import Expr, Quantity, Step
from tacbook.equations.amounts import percent, tonnes
from tacbook.report import tables
from tacbook.report.blocks import Block, Passage
from tacbook.report.chapters import omp14_tables
from tacbook.report.chapters.pelagic import ITS_THRESHOLD, PelagicChapter
from tacbook.rules import pelagic
from tacbook.rules.omp14 import january, june_anchovy, june_sardine
from tacbook.rules.omp14 import quantities as q
from tacbook.rules.omp14.rule import Omp14Rule


class Omp14Chapter(PelagicChapter):
    @property
    def rule(self) -> Omp14Rule:
        assert isinstance(self.calc.rule, Omp14Rule)
        return self.calc.rule

    def _used(self, step: Step) -> bool:
        return step in self.calc.steps

    def reasons(self) -> Iterator[str]:
        yield self._reason(
            "sardine",
            january.sardine_tapered,
            january.sardine_smoothed,
            january.sardine_constrained,
        )
        if self._used(january.sardine_buffered):
            yield "The buffer rule held part of it back in January."
        yield self._reason(
            "anchovy",
            january.anchovy_tapered,
            january.anchovy_smoothed,
            january.anchovy_constrained,
        )
        if self.calc.section.has_june:
            sardine = self._revision(self.rule.sardine.tac, january.sardine_initial_tac)
            anchovy = self._revision(self.rule.anchovy.tac, january.anchovy_initial_tac)
            yield (
                f"In June’s revision by the procedure, the sardine TAC {sardine} and the "
                f"anchovy TAC "
                f"{anchovy}."
            )
            if self._used(self.rule.anchovy.tapered):
                yield "Projected anchovy biomass is below its threshold."

    def _reason(self, species: str, tapered: Step, smoothed: Step, constrained: Step) -> str:
        biomass = f"November {species} biomass is"
        if self._used(tapered):
            outcome = "zero" if self.calc.value(tapered) == 0 else "scaled down"
            return f"{biomass} below {ITS_THRESHOLD}, so the {species} TAC is {outcome}."
        if self._used(smoothed):
            return f"{biomass} near enough to {ITS_THRESHOLD} for the TAC to be smoothed."
        return self.constraint_reason(species, constrained)

    def _revision(self, final: Step, initial: Step) -> str:
        announced = self.calc.announced(initial)
        difference = self.calc.reported(final) - announced
        if tonnes(abs(difference)) == tonnes(0):
            return f"stays at {tonnes(announced)}"
        verb = "rises" if difference > 0 else "falls"
        return f"{verb} from {tonnes(announced)} to {self.amount(final)}"

    def commentary(self) -> Iterator[str]:
        yield (
            f"**Sardine.** {self._survey(q.sardine_biomass, q.sardine_threshold)} {self._sardine()}"
        )
        yield (
            f"**Anchovy.** {self._survey(q.anchovy_biomass, q.anchovy_threshold)} {self._anchovy()}"
        )
        if self._used(january.WEST_SHARES[0]):
            least, most = (percent(self.calc.value(share), 1) for share in january.WEST_SHARES)
            tac = "final" if self.rule.evidence else "full"
            low, high = map(self.amount, self.rule.evidence or january.WEST_CATCHES)
            yield (
                f"**Where sardine is caught.** From {least} to {most} of the directed catch is to "
                f"be taken west of Cape Agulhas, which is {low} to {high} of the {tac} TAC."
            )
        if self.calc.section.has_june:
            yield f"**Sardine in June.** {self._june_sardine()}"
            yield f"**Anchovy in June.** {self._june_anchovy()}"
            yield f"**Bycatch in June.** {self._june_bycatch()}"

    def _survey(self, biomass: Quantity, threshold: Quantity) -> str:
        position = self.position(biomass, threshold, ITS_THRESHOLD)
        return f"The November biomass of {self.amount(biomass)} is {position}."

    def _tapered(self, before: Step, tapered: Step, result: Step, zero_below: Quantity) -> str:
        if pelagic.ZERO_TAC in self.calc.applied(tapered):
            share = percent(self.calc.value(zero_below))
            return (
                f"It is under {share} of that, so equation {self.equation(tapered)} allows "
                f"no catch."
            )
        return (
            f"So equation {self.equation(tapered)} scales the TAC down from {self.amount(before)} "
            f"to {self.amount(result)}, whatever last year’s TAC was."
        )

    def _smoothed(self, smoothed: Step, bottom: Step, top: Step, top_biomass: Expr) -> str:
        return (
            f"In this zone equation {self.equation(smoothed)} draws a straight line from "
            f"{self.amount(bottom)} at the threshold to {self.amount(top)} at a biomass of "
            f"{tonnes(q.sardine_biomass.unit.reported(self.calc.value(top_biomass)))}, and gives "
            f"{self.amount(smoothed)}."
        )

    def _sardine(self) -> str:
        tac, initial = january.sardine_tac, january.sardine_initial_tac
        if self._used(january.sardine_tapered):
            words = self._tapered(
                january.sardine_before, january.sardine_tapered, tac, q.sardine_zero_below
            )
            return words + (" Half is given in January." if self.calc.value(tac) else "")
        if self._used(january.sardine_smoothed):
            top = q.sardine_threshold + q.sardine_width
            words = self._smoothed(
                january.sardine_smoothed, january.sardine_bottom, january.sardine_top, top
            )
        else:
            words = self.constraint_effect(
                january.sardine_formula,
                january.sardine_constrained,
                q.sardine,
                q.previous_sardine_tac,
            )
        if not self._used(january.sardine_buffered):
            return f"{words} All of it is given in January."
        return (
            f"{words} The buffer rule, equation {self.equation(initial)}, gives "
            f"{self.amount(initial)} in January; any more depends on recruitment."
        )

    def _anchovy(self) -> str:
        if self._used(january.anchovy_tapered):
            tapered = january.anchovy_tapered
            return self._tapered(january.anchovy_before, tapered, tapered, q.anchovy_zero_below)
        if self._used(january.anchovy_smoothed):
            top = q.anchovy_threshold + q.anchovy_width
            return self._smoothed(
                january.anchovy_smoothed, january.anchovy_bottom, january.anchovy_top, top
            )
        return self.constraint_effect(
            january.anchovy_formula, january.anchovy_constrained, q.anchovy, q.previous_anchovy_tac
        )

    def _june_sardine(self) -> str:
        sardine = self.rule.sardine
        change = self._revision(sardine.tac, january.sardine_initial_tac)
        if june_sardine.UNCHANGED in self.calc.applied(sardine.tac):
            return f"The whole TAC was given in January, so it {change}."
        step = sardine.buffered if self._used(sardine.buffered) else sardine.exceptional
        capped = june_sardine.CEILING in self.calc.applied(step)
        return (
            f"Recruitment is {self.amount(q.sardine_recruits)}, against the "
            f"{self.amount(q.average_sardine_recruits)} that restores the full TAC. By equation "
            f"{self.equation(step)} the TAC "
            f"{change}{', which is its ceiling' if capped else ''}."
        )

    def _june_anchovy(self) -> str:
        anchovy = self.rule.anchovy
        position = self.position(anchovy.projected, q.anchovy_threshold, "the threshold")
        words = (
            f"Recruitment of {self.amount(q.anchovy_recruits)} projects to a November biomass of "
            f"{self.amount(anchovy.projected)}, which is {position}."
        )
        if self._used(anchovy.tapered):
            held = june_anchovy.INITIAL_TAC in self.calc.applied(anchovy.tapered)
            how = f"Equation {self.equation(anchovy.tapered)} therefore applies"
            how += ", and allows no increase." if held else ", and limits the increase."
        elif self._used(anchovy.smoothed):
            how = (
                f"That is within the smoothing zone of equation {self.equation(anchovy.smoothed)}."
            )
        else:
            bound = self.calc.applied(anchovy.constrained)[0].replace("'", "’")
            formula = june_anchovy.unconstrained
            how = f"Equation {self.equation(formula)} gives {self.amount(formula)}"
            is_free = self.calc.value(formula) == self.calc.value(anchovy.constrained)
            how += (
                ", and no constraint changes it." if is_free else f", but a bound applies: {bound}."
            )
        return f"{words} {how} The TAC {self._revision(anchovy.tac, january.anchovy_initial_tac)}."

    def _june_bycatch(self) -> str:
        observed, expected = (
            percent(self.calc.value(r), 1) for r in (june_anchovy.ratio_in_sea, january.gamma)
        )
        return (
            f"The observed ratio of juvenile sardine to anchovy is {observed}, against {expected} "
            f"expected in January. The TAB with anchovy "
            f"{self._revision(self.rule.anchovy.tab, january.tab_with_anchovy)}."
        )

    def data_blocks(self) -> Iterator[Block]:
        given = filter(self.calc.is_given, self.calc.procedure.every_input)
        yield tables.data_table(self.calc, given)

    def control_rule_blocks(self) -> Iterator[Block]:
        from tacbook.report.chapters.omp14_figures import figure_blocks  # loads matplotlib

        return figure_blocks(self, self.rule)

    def evidence_blocks(self) -> Iterator[Block]:
        rows: dict[str, tuple[Quantity, Quantity]] = {
            "November sardine biomass": (q.sardine_biomass, q.sardine_threshold),
            "November anchovy biomass": (q.anchovy_biomass, q.anchovy_threshold),
        }
        if self.calc.section.has_june:
            rows["projected anchovy biomass"] = (self.rule.anchovy.projected, q.anchovy_threshold)
        return self.threshold_blocks(rows, plotted=True)

    def parameters(self) -> Passage:
        return Passage([omp14_tables.table_1(self.calc), omp14_tables.table_2(self.calc)])

    def performance(self) -> Passage:
        return Passage([omp14_tables.table_3(self.calc)])


CHAPTER = Omp14Chapter
