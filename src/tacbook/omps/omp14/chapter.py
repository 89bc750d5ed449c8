"""The comments on OMP-14's limits, and its tables."""

from collections.abc import Iterator, Sequence

from tacbook.base.words import capitalised
from tacbook.equations.amounts import percent, tonnes
from tacbook.omps.omp14 import tables
from tacbook.omps.pelagic import ITS_THRESHOLD, ZERO_TAC, PelagicChapter
from tacbook.report import evidence
from tacbook.report.blocks import Block, Figure, ForReview, Passage
from tacbook.report.markup import link, prose

# January's full TAC for each species. The steps that lead to it are named after it.
_TAC = {"sardine": "sardine_tac", "anchovy": "anchovy_initial_tac"}
_INITIAL_TAB = "small_sardine_tab_anchovy_initial"


class Omp14Chapter(PelagicChapter):
    def reasons(self) -> Iterator[str]:
        yield self._reason("sardine")
        if self.uses("sardine_initial_tac_buffered"):
            yield "The buffer rule held part of it back in January."
        yield self._reason("anchovy")
        if self.calc.section.has_june:
            yield (
                f"In June’s revision by the procedure, the sardine TAC {self._revised('sardine')} "
                f"and the anchovy TAC {self._revised('anchovy')}."
            )
            if self.uses("anchovy_final_tac_tapered"):
                yield "Projected anchovy biomass is below its threshold."

    def _reason(self, species: str) -> str:
        biomass, tapered = f"November {species} biomass is", f"{species}_initial_tac_tapered"
        if self.uses(tapered):
            outcome = "zero" if self.value(tapered) == 0 else "scaled down"
            return f"{biomass} below {ITS_THRESHOLD}, so the {species} TAC is {outcome}."
        if self.uses(f"{_TAC[species]}_smoothed"):
            return f"{biomass} near enough to {ITS_THRESHOLD} for the TAC to be smoothed."
        return self.constraint_reason(species, f"{_TAC[species]}_constrained")

    def _revised(self, species: str) -> str:
        return self._revision(f"{species}_final_tac", f"{species}_initial_tac")

    def _revision(self, final: str, initial: str) -> str:
        announced = self.calc.announced(self.step(initial))
        difference = self.calc.reported(self.step(final)) - announced
        if tonnes(abs(difference)) == tonnes(0):
            return f"stays at {tonnes(announced)}"
        verb = "rises" if difference > 0 else "falls"
        return f"{verb} from {tonnes(announced)} to {self.amount(final)}"

    def commentary(self) -> Iterator[str]:
        has_june = self.calc.section.has_june
        yield f"**Sardine.** {self._january('sardine')}{self._portion()}"
        yield f"**Anchovy.** {self._january('anchovy')}"
        if self.uses("sardine_west_min_share"):
            ends, stem = ("min", "max"), "sardine_final_west" if has_june else "sardine_west"
            least, most = (self.amount(f"sardine_west_{end}_percent") for end in ends)
            low, high = (self.amount(f"{stem}_issued_{end}") for end in ends)
            yield (
                f"**Where sardine is caught.** From {least} to {most} of the directed catch is to "
                f"be taken west of Cape Agulhas, which is {low} to {high} of the "
                f"{'final TAC' if has_june else 'TAC issued'}."
            )
        if has_june:
            yield f"**Sardine in June.** {self._june_sardine()}"
            yield f"**Anchovy in June.** {self._june_anchovy()}"
            yield f"**Bycatch in June.** {self._june_bycatch()}"

    def _january(self, species: str) -> str:
        biomass, tac = f"{species}_biomass", _TAC[species]
        position = self.position(biomass, f"{species}_threshold", ITS_THRESHOLD)
        if self.uses(f"{species}_initial_tac_tapered"):
            effect = self._tapered(species)
        elif self.uses(f"{tac}_smoothed"):
            effect = self._smoothed(species)
        else:
            effect = self.constraint_effect(species, f"{tac}_unconstrained", f"{tac}_constrained")
        return f"The November biomass of {self.amount(biomass)} is {position}. {effect}"

    def _tapered(self, species: str) -> str:
        tapered, tac = f"{species}_initial_tac_tapered", _TAC[species]
        equation = f"equation {self.equation(tapered)}"
        if ZERO_TAC in self.applied(tapered):
            share = percent(self.value(f"{species}_zero_below"))
            return f"It is under {share} of that, so {equation} allows no catch."
        return (
            f"So {equation} scales the TAC down from {self.amount(f'{tac}_before')} to "
            f"{self.amount(tac)}, whatever last year’s TAC was."
        )

    def _smoothed(self, species: str) -> str:
        smoothed = f"{_TAC[species]}_smoothed"
        bottom, top = (self.amount(f"{species}_smoothing_{end}") for end in ("bottom", "top"))
        top_biomass = self.amount(f"{species}_threshold + {species}_smoothing_width")
        return (
            f"In this zone equation {self.equation(smoothed)} draws a straight line from {bottom} "
            f"at the threshold to {top} at a biomass of {top_biomass}, and gives "
            f"{self.amount(smoothed)}."
        )

    def _portion(self) -> str:
        if self.uses("sardine_initial_tac_tapered"):
            return " Half is given in January." if self.value("sardine_tac") else ""
        if not self.uses("sardine_initial_tac_buffered"):
            return " All of it is given in January."
        return (
            f" The buffer rule, equation {self.equation('sardine_initial_tac')}, gives "
            f"{self.amount('sardine_initial_tac')} in January; any more depends on recruitment."
        )

    def _june_sardine(self) -> str:
        change = self._revised("sardine")
        if "as in January" in self.applied("sardine_final_tac"):
            return f"The whole TAC was given in January, so it {change}."
        step = "sardine_final_tac_buffered"
        step = step if self.uses(step) else "sardine_final_tac_exceptional"
        capped = "ceiling on the increase" in self.applied(step)
        return (
            f"Recruitment is {self.amount('sardine_recruits_bn')}, against the "
            f"{self.amount('average_sardine_recruits_bn')} that restores the full TAC. By equation "
            f"{self.equation(step)} the TAC {change}{', which is its ceiling' if capped else ''}."
        )

    def _june_anchovy(self) -> str:
        projected = "anchovy_projected_biomass"
        position = self.position(projected, "anchovy_threshold", "the threshold")
        tapered, smoothed, formula, constrained = (
            f"anchovy_final_tac_{how}"
            for how in ("tapered", "smoothed", "unconstrained", "constrained")
        )
        if self.uses(tapered):
            held = "January's TAC" in self.applied(tapered)
            how = f"Equation {self.equation(tapered)} therefore applies"
            how += ", and allows no increase." if held else ", and limits the increase."
        elif self.uses(smoothed):
            how = f"That is within the smoothing zone of equation {self.equation(smoothed)}."
        elif self.value(formula) == self.value(constrained):
            how = self.constraint_effect("anchovy", formula, constrained)
        else:
            how = f"Equation {self.equation(formula)} gives {self.amount(formula)}"
            how += f", but a bound applies: {prose(self.applied(constrained)[0])}."
        return (
            f"Recruitment of {self.amount('anchovy_recruits_bn')} projects to a November biomass "
            f"of {self.amount(projected)}, which is {position}. {how} The TAC "
            f"{self._revised('anchovy')}."
        )

    def _june_bycatch(self) -> str:
        observed, expected = (percent(self.value(ratio), 1) for ratio in ("r", "gamma"))
        return (
            f"The observed ratio of juvenile sardine to anchovy is {observed}, against {expected} "
            "expected in January. The TAB with anchovy "
            f"{self._revision('small_sardine_tab_anchovy_final', _INITIAL_TAB)}."
        )

    def figure_lead(self, figures: Sequence[Figure]) -> str:
        rule, rate, anchovy, *june = (link("this figure", each.label) for each in figures)
        in_june = "".join(f" and {each} June’s" for each in june)
        return (
            f"For sardine, {rule} has the full or original TAC, the part given in January, and the "
            f"most that recruitment could bring in June; {rate} has their harvest rates. For "
            f"anchovy, {anchovy} has January’s TAC{in_june}."
        )

    def chief_figures(self, figures: Sequence[Figure]) -> Sequence[Figure]:
        return [figures[0], *figures[2:]]

    def evidence_blocks(self) -> Iterator[Block]:
        from tacbook.report.bar_plots import threshold_svg  # loads matplotlib

        yield from super().evidence_blocks()
        values = {
            capitalised(name): (self.calc.value(biomass), self.calc.value(threshold))
            for name, (biomass, threshold) in evidence.thresholds_in_use(self.calc).items()
        }
        words = "Each biomass against its Exceptional Circumstances threshold"
        yield ForReview(
            Figure(self.label("threshold-plot"), f"{words}.", words, threshold_svg(values))
        )

    def parameters(self) -> Passage:
        return Passage([tables.table_1(self.calc), tables.table_2(self.calc)])

    def performance(self) -> Passage:
        return Passage([tables.table_3(self.calc)])


CHAPTER = Omp14Chapter
