"""The comments, figures and evidence for the hake OMP."""

from collections.abc import Iterator

from tacbook.equations import Parameter, Step
from tacbook.equations.amounts import percent
from tacbook.indices.derivation import Derivation
from tacbook.report import tables
from tacbook.report.blocks import Block, Paragraph, Passage
from tacbook.report.chapter import Chapter
from tacbook.report.chapters import hake2018_indices, hake2018_tables
from tacbook.rules.hake2018 import projections
from tacbook.rules.hake2018 import quantities as q
from tacbook.rules.hake2018 import rule as hake
from tacbook.rules.hake2018.indices import Index
from tacbook.rules.hake2018.projections import Comparison
from tacbook.rules.series import Series


class Hake2018Chapter(Chapter):
    @property
    def rule(self) -> hake.HakeRule:
        assert isinstance(self.calc.rule, hake.HakeRule)
        return self.calc.rule

    def _allowed(self, step: Step) -> str:
        return percent(self.calc.value(step) / 100, 1).replace(".0%", "%")

    def reasons(self) -> Iterator[str]:
        rule = self.rule
        if rule.is_fixed:
            who = "year file" if self.calc.is_overridden(q.fixed_tac) else "specification"
            yield f"The {who} fixes the TAC for {self.year}, whatever the indices show."
            return
        start = f"The CPUE and survey indices give {self.amount(rule.unconstrained)}"
        applied = self.calc.applied(rule.constrained)
        if hake.CAP in self.calc.applied(rule.tac):
            yield f"{start}, but the cap of {self.amount(q.cap)} set the TAC."
        elif hake.LARGEST_DECREASE in applied:
            yield f"{start}, but the TAC may fall by no more than {self._allowed(rule.decrease)}."
        elif hake.LARGEST_INCREASE in applied:
            most = percent(self.calc.value(q.largest_increase) / 100)
            yield f"{start}, but the TAC may rise by no more than {most}."
        else:
            yield f"{start}, and no constraint changed it."

    def commentary(self) -> Iterator[str]:
        yield " ".join(self.reasons())
        rule = self.rule
        if rule.is_fixed:
            yield "The indices are shown as far as the data given allow. They do not enter the TAC."
            return
        paradoxus, capensis = (rule.j[species] for species in q.SPECIES)
        if self.calc.values.holds(paradoxus >= q.upper_threshold):
            effect = "so the usual limit on a decrease holds"
        else:
            effect = f"so a decrease of up to {self._allowed(rule.decrease)} is allowed"
        yield (
            f"An index of 1 is the level of the baseline years. The *M. paradoxus* index is "
            f"{self._against(paradoxus, q.upper_threshold)}, {effect}. The *M. capensis* index is "
            f"{self._against(capensis, q.capensis_threshold)}."
        )

    def _against(self, index: Step, threshold: Parameter) -> str:
        is_below = hake.is_below(self.calc.value(index), self.calc.value(threshold))
        side = "below" if is_below else "not below"
        return f"{self.amount(index)}, {side} its threshold of {self.amount(threshold)}"

    def data_blocks(self) -> Iterator[Block]:
        yield tables.data_table(self.calc, [q.previous_tac])
        shown = [index for index in self.rule.every_index if self._given(index.series)]
        if not shown:
            return
        yield Paragraph(
            f"{self.link('terms', 'The table')} sets the window of each series against its "
            f"baseline. The series are plotted as they were given in "
            f"{self.link('series', 'the figure')}."
        )
        yield hake2018_tables.terms_table(self.calc, self.rule)
        from tacbook.report.series_plots import Panel, series_svg  # loads matplotlib

        panels = [
            Panel(_title(i.series), self._given(i.series), self._errors(i), i.baseline, i.window)
            for i in sorted(shown, key=lambda index: index.is_survey)
        ]
        caption = "The hake series, each with its baseline and its window."
        yield self.figure("series", caption, series_svg(panels))

    def _given(self, series: Series) -> dict[int, float]:
        return series.given(self.calc.section.inputs)

    def _errors(self, index: Index) -> dict[int, float]:
        stocks = [stock for stock, series in q.SURVEYS.items() if series is index.series]
        return self._given(q.STANDARD_ERRORS[stocks[0]]) if stocks else {}

    def control_rule_blocks(self) -> Iterator[Block]:
        rule = self.rule
        if rule.is_fixed:
            yield Paragraph(f"The rule is not used for {self.year}, so it is not drawn.")
            return
        from tacbook.report.control_rule import ControlRule, control_rule_svg

        yield Paragraph(
            f"{self.link('rule', 'The figure')} shows the TAC that other values of each species’ "
            f"index would have given, with the other index and the {self.year - 1} TAC as "
            f"they were."
        )
        thresholds = (
            {"Lower threshold": q.lower_threshold, "Upper threshold": q.upper_threshold},
            {"Threshold for action": q.capensis_threshold},
        )
        panels = [
            ControlRule(
                rule.j[species],
                {"TAC": rule.tac, "Before constraints (1)": rule.unconstrained},
                f"J, {species.latin}",
                "TAC (thousand tonnes)",
                2,
                marks,
                self.amount(rule.tac),
            )
            for species, marks in zip(q.SPECIES, thresholds, strict=True)
        ]
        caption = f"The hake TAC for {self.year} against each species’ index."
        yield self.figure("rule", caption, control_rule_svg(self.calc, *panels))

    def evidence_blocks(self) -> Iterator[Block]:
        compared = list(projections.comparisons(self.calc))
        yield Paragraph(" ".join(self._findings(compared)))
        yield hake2018_tables.evidence_table(self.calc, compared)
        first = min(year for each in compared for year in each.bounds) - projections.RUNNING_YEARS
        if shown := [each for each in compared if each.values and max(each.values) >= first]:
            from tacbook.report.series_plots import Panel, series_svg

            panels = [
                Panel(
                    _title(each.series, relative=True),
                    {year: value for year, value in each.values.items() if year >= first},
                    means={
                        year: value for year, value in each.running_means.items() if year >= first
                    },
                    bounds=each.bounds,
                )
                for each in shown
            ]
            caption = (
                "The series against the intervals of Tables E1 and E2. Surveys by a commercial "
                f"vessel from {q.CALIBRATED_FROM} on are calibrated."
            )
            yield self.figure("projections", caption, series_svg(panels))

    def _findings(self, compared: list[Comparison]) -> Iterator[str]:
        yield (
            f"{self.link('evidence', 'The table')} sets the latest year of each series against the "
            f"90% intervals projected in {self.link('e1', 'Table E1')} and "
            f"{self.link('e2', 'Table E2')}."
        )
        sides = [
            side
            for each in compared
            for values in (each.values, each.running_means)
            if (side := each.side(each.year, values.get(each.year)))
        ]
        outside = len(sides) - sides.count("within")
        if sides:
            verb = "is" if outside < 2 else "are"
            yield f"Of the {len(sides)} comparisons possible, {outside or 'none'} {verb} outside."
        if beyond := sorted({each.year for each in compared if each.year not in each.bounds}):
            years = " or ".join(map(str, beyond))
            extent = "any" if all(e.year not in e.bounds for e in compared) else "some"
            yield f"There are no bounds for {years} in {extent} of the series."
        if any(self._given(each.series) and not each.values for each in compared):
            yield f"CPUE can be compared only with a value for {projections.CPUE_REFERENCE_YEAR}."
        yield "What this shows is for the working group to decide."

    def derivation_blocks(self, account: Derivation) -> Iterator[Block]:
        return hake2018_indices.index_blocks(self.calc, account)

    def parameters(self) -> Passage:
        return Passage(hake2018_tables.parameter_tables(self.calc))

    def published_surveys(self) -> Passage:
        return Passage(hake2018_tables.survey_tables(self.calc))

    def projected_intervals(self) -> Passage:
        return Passage(hake2018_tables.interval_tables(self.calc))


def _title(series: Series, relative: bool = False) -> str:
    if series.table == "cpue":
        return series.meaning + (f" / {projections.CPUE_REFERENCE_YEAR}" if relative else "")
    return f"{series.meaning} (kt)" if series.unit.is_mass else series.meaning


CHAPTER = Hake2018Chapter
