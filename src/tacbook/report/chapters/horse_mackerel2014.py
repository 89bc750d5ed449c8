"""The comments, figures and evidence for the horse mackerel OMP."""

from collections.abc import Iterator

from tacbook.equations import Step
from tacbook.equations.amounts import figure, percent
from tacbook.equations.rounding import exact, rounded
from tacbook.indices.derivation import Derivation
from tacbook.indices.specification import HORSE_MACKEREL_DELTA, HORSE_MACKEREL_MODEL
from tacbook.report import index_appendix, tables
from tacbook.report.blocks import Block, Heading, Paragraph, Passage, Table
from tacbook.report.chapter import Chapter
from tacbook.report.rows import NOT_APPLICABLE
from tacbook.rules import horse_mackerel2014 as omp
from tacbook.rules.series import Series


class HorseMackerel2014Chapter(Chapter):
    @property
    def rule(self) -> omp.HorseMackerelRule:
        assert isinstance(self.calc.rule, omp.HorseMackerelRule)
        return self.calc.rule

    def _step(self, id: str) -> Step:
        return self.rule.named[id]

    @property
    def _has_tac(self) -> bool:
        return "midwater_tac" in self.calc.limits

    @property
    def _has_pucl(self) -> bool:
        return "pucl" in self.calc.limits

    def _neutral(self) -> str:
        if not self.calc.has_value(omp.neutral_index):  # a retuning that allows no change
            return ""
        return rounded(self.calc.value(omp.neutral_index), 3)

    def reasons(self) -> Iterator[str]:
        if self._has_tac:
            multiplier = self._step("tac_multiplier")
            change = self.calc.value(multiplier) - 1
            outcome = f"{'rises' if change > 0 else 'falls'} by {percent(abs(change), 1)}"
            at_most = {omp.LARGEST_DECREASE, omp.LARGEST_INCREASE} & {
                *self.calc.applied(multiplier)
            }
            yield (
                f"The abundance index is "
                f"{rounded(self.calc.value(self._step('index')), 3)}, so the "
                f"midwater TAC {outcome if abs(change) > 1e-12 else 'is unchanged'}"
                f"{', the most allowed' if at_most else ''}."
            )
        if self._has_pucl:
            if omp.FLOORED in self.calc.applied(self._step("pucl")):
                yield (
                    "The last two years’ bycatch used up the three-year allowance, so the PUCL "
                    "is zero."
                )
            else:
                yield "The PUCL is the three-year allowance less the last two years’ bycatch."

    def commentary(self) -> Iterator[str]:
        reasons = list(self.reasons())
        if self._has_tac:
            words = (
                f"Recent CPUE is {percent(self.calc.value(self._step('cpue_index')), 1)} of its "
                f"mean for {omp.BASELINE}"
            )
            if (by_survey := self._step("survey_index")) in self.calc.steps:
                words += f", and recent survey biomass {percent(self.calc.value(by_survey), 1)}"
            neutral = f" The TAC would be unchanged at an index of {self._neutral()}"
            neutral += "." if self._neutral() == rounded(1, 3) else ", not at 1."
            yield f"**Midwater trawl.** {words}. {reasons[0]}{neutral if self._neutral() else ''}"
        if self._has_pucl:
            yield (
                f"**Pelagic bycatch.** {reasons[-1]} The allowance is "
                f"{self.amount(omp.three_year_limit)}; "
                f"{self.amount(self._step('bycatch_earlier'))} "
                f"was taken in {self.year - 2}, and {self.amount(self._step('bycatch_latest'))} up "
                f"to the end of November {self.year - 1}."
            )

    def _series(self) -> dict[Series, dict[int, float]]:
        wanted = [omp.cpue, omp.survey] * self._has_tac + [omp.bycatch] * self._has_pucl
        return {series: series.given(self.calc.section.inputs) for series in wanted}

    def data_blocks(self) -> Iterator[Block]:
        if self._has_tac:
            yield tables.data_table(self.calc, [omp.previous_tac])
        columns = self._series()
        spans = {
            s: [self.rule.windows[s], *([] if s is omp.bycatch else [omp.BASELINE])]
            for s in columns
        }
        used = {series: {y for span in spans[series] for y in span.years} for series in columns}

        def cell(series: Series, year: int) -> str:
            if year not in used[series]:
                return ""
            value = columns[series].get(year)
            return NOT_APPLICABLE if value is None else figure(series.at(year), value)

        years = sorted(set().union(*used.values()))
        yield Table(
            self.label("series" if self._has_tac else "data"),
            "The series in their baseline years and windows. A dash is a missing value.",
            ["Year", *(f"{s.meaning} (t)" if s.unit.is_mass else s.meaning for s in columns)],
            "l" + "r" * len(columns),
            [[str(year), *(cell(series, year) for series in columns)] for year in years],
        )

    def control_rule_blocks(self) -> Iterator[Block]:
        from tacbook.report.control_rule import ControlRule, control_rule_svg

        tac, pucl = self._step("midwater_tac"), self._step("pucl")
        panels = []
        if self._has_tac:
            marks = {"Largest decrease": omp.low_index, "Largest increase": omp.high_index}
            panels.append(
                ControlRule(
                    self._step("index"),
                    {"Limit": tac},
                    "Abundance index",
                    "Midwater TAC (t)",
                    1.7,
                    marks,
                )
            )
        if self._has_pucl:
            latest, label = self._step("bycatch_latest"), f"Bycatch in {self.year - 1} (t)"
            most = self.calc.value(omp.three_year_limit)
            panels.append(ControlRule(latest, {"Limit": pucl}, label, "PUCL (t)", most))
        yield Paragraph(
            f"{self.link('rule', 'The figure')} shows what other values would have given."
        )
        caption = f"The horse mackerel limits for {self.year} against the values that set them."
        yield self.figure("rule", caption, control_rule_svg(self.calc, *panels))

    def evidence_blocks(self) -> Iterator[Block]:
        from tacbook.report.series_plots import Panel, series_svg

        panels = []
        for series, values in self._series().items():
            scale, unit = (1000, " (kt)") if series.unit.is_mass else (1, "")
            baseline = None if series is omp.bycatch else omp.BASELINE
            scaled = {year: value / scale for year, value in values.items()}
            if values:
                panels.append(
                    Panel(series.meaning + unit, scaled, {}, baseline, self.rule.windows[series])
                )
        yield Paragraph(
            "The specification gives no bounds for the indices, so "
            f"the series stand alone in {self.link('trends', 'the figure')}."
        )
        yield self.figure("trends", "The horse mackerel series.", series_svg(panels))

    def derivation_blocks(self, account: Derivation) -> Iterator[Block]:
        yield Heading("From the trawls to the CPUE series")
        yield Paragraph(
            "The CPUE series was derived for this report from the logbooks, by Appendix A of the "
            "specification. $C$ is a trawl’s catch in kg, and $E$ the distance towed times "
            "the net’s "
            f"height, in m². $\\delta$ is {exact(HORSE_MACKEREL_DELTA)}\u00a0kg/m². Months go in "
            "pairs, and the time of day in three-hour periods.",
            leads_in=True,
        )
        yield from index_appendix.model_blocks(self.calc, HORSE_MACKEREL_MODEL)
        yield Paragraph(
            "The index is $\\exp(\\alpha_{year})$. It is read as having the first year at 1 and "
            "$\\delta$ not subtracted, with each trawl in the period in which it starts. The "
            "specification’s author has not confirmed that reading."
        )
        yield from index_appendix.source_blocks(self.calc, account, "Trawls")
        yield from index_appendix.result_blocks(
            self.calc, account, [omp.cpue], "relative to the first year"
        )

    def parameters(self) -> Passage:
        return Passage([tables.parameter_table(self.calc, number="1")])


CHAPTER = HorseMackerel2014Chapter
