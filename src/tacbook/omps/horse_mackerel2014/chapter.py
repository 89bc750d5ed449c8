"""The comments on the horse mackerel limits, and the appendix on its CPUE."""

from collections.abc import Iterator

from tacbook.equations.amounts import percent
from tacbook.equations.rounding import exact, rounded
from tacbook.indices.delta import HORSE_MACKEREL_DELTA
from tacbook.indices.derivation import Derivation
from tacbook.indices.specification import HORSE_MACKEREL_MODEL
from tacbook.report import index_appendix, tables
from tacbook.report.blocks import Block, Heading, Paragraph, Passage
from tacbook.report.chapter import Chapter

# Where equation 3 gives 1.
_NEUTRAL_INDEX = "i_decr + x_decr / ((x_incr + x_decr) / (i_incr - i_decr))"


class HorseMackerel2014Chapter(Chapter):
    def reasons(self) -> Iterator[str]:
        if self.uses("midwater_tac"):
            change = self.value("tac_multiplier") - 1
            outcome = f"{'rises' if change > 0 else 'falls'} by {percent(abs(change), 1)}"
            at_most = self.applied("tac_multiplier") != ["between the thresholds"]
            yield (
                f"The abundance index is {rounded(self.value('index'), 3)}, so the midwater TAC "
                f"{outcome if abs(change) > 1e-12 else 'is unchanged'}"
                f"{', the most allowed' if at_most else ''}."
            )
        if not self.uses("pucl"):
            return
        if self.value("pucl_unconstrained") < 0:
            yield (
                "The last two years’ bycatch used up the three-year allowance, so the PUCL is zero."
            )
        else:
            yield "The PUCL is the three-year allowance less the last two years’ bycatch."

    def commentary(self) -> Iterator[str]:
        reasons = list(self.reasons())
        if self.uses("midwater_tac"):
            baseline = next(each for each in self.calc.windows if each.is_baseline)
            words = (
                f"Recent CPUE is {percent(self.value('cpue_index'), 1)} of its mean for {baseline}"
            )
            if self.uses("survey_index"):
                words += f", and recent survey biomass {percent(self.value('survey_index'), 1)}"
            yield f"**Midwater trawl.** {words}. {reasons[0]}{self._neutral()}"
        if self.uses("pucl"):
            yield (
                f"**Pelagic bycatch.** {reasons[-1]} The allowance is "
                f"{self.amount('three_year_pucl')}; {self.amount('bycatch_earlier')} was taken in "
                f"{self.year - 2}, and {self.amount('bycatch_latest')} up to the end of November "
                f"{self.year - 1}."
            )

    def _neutral(self) -> str:
        if not self.calc.has_value(self.named(_NEUTRAL_INDEX)):  # a retuning allows no change
            return ""
        index = rounded(self.value(_NEUTRAL_INDEX), 3)
        ending = "." if index == rounded(1, 3) else ", not at 1."
        return f" The TAC would be unchanged at an index of {index}{ending}"

    def method_blocks(self) -> Iterator[Block]:
        yield Heading("The CPUE model")
        yield Paragraph(
            "By Appendix A of the specification, only the *Desert Diamond*’s trawls are used. $C$ "
            "is a trawl’s catch in kg, and $E$ the distance towed times the net’s height, in m². "
            f"$\\delta$ is printed as {exact(HORSE_MACKEREL_DELTA)}\u00a0kg/m². The factors "
            "are the year, six pairs of months from January–February, and eight three-hour periods "
            "from midnight.",
            leads_in=True,
        )
        yield from index_appendix.model_blocks(self.calc, HORSE_MACKEREL_MODEL)
        yield Paragraph("The index is $\\exp(\\alpha_{year})$.")

    def derivation_blocks(self, account: Derivation) -> Iterator[Block]:
        raw = self.calc.procedure.raw
        assert raw is not None
        (fit,) = account.fits.values()
        yield Heading("From the trawls to the CPUE series")
        yield Paragraph(
            "The CPUE series was derived for this report from the logbooks, with $\\delta$ at "
            f"{exact(fit.delta)}\u00a0kg/m². The index is read as having the first year at 1 and "
            "$\\delta$ not subtracted, with each trawl in the period in which it starts. The "
            "specification’s author has not confirmed that reading."
        )
        yield from index_appendix.source_blocks(self.calc, account, "Trawls")
        yield from index_appendix.result_blocks(
            self.calc, account, raw.gives.series, "relative to the first year"
        )

    def parameters(self) -> Passage:
        return Passage([tables.parameter_table(self.calc, number="1")])


CHAPTER = HorseMackerel2014Chapter
