"""The comments on the hake TAC, its evidence and its tables."""

from collections.abc import Iterator, Sequence

from tacbook.equations.amounts import percent
from tacbook.indices.derivation import Derivation
from tacbook.omps.hake2018 import index_appendix, tables
from tacbook.omps.hake2018.tables import CPUE_REFERENCE_YEAR
from tacbook.report import data, evidence
from tacbook.report.blocks import Block, Figure, ForReview, Paragraph, Passage
from tacbook.report.chapter import Chapter
from tacbook.report.markup import link
from tacbook.rules.projections import comparisons


class Hake2018Chapter(Chapter):
    def _allowed_decrease(self) -> str:
        return percent(self.value("largest_decrease") / 100, 1).replace(".0%", "%")

    def reasons(self) -> Iterator[str]:
        if self.holds("is_fixed"):
            who = "year file" if "fixed_tac" in self.calc.section.parameters else "specification"
            yield f"The {who} fixes the TAC for {self.year}, whatever the indices show."
            return
        start = f"The CPUE and survey indices give {self.amount('tac_unconstrained')}"
        applied = self.applied("tac_constrained")
        if "cap" in self.applied("tac"):
            yield f"{start}, but the cap of {self.amount('maximum_tac')} set the TAC."
        elif "largest decrease" in applied:
            yield f"{start}, but the TAC may fall by no more than {self._allowed_decrease()}."
        elif "largest increase" in applied:
            most = percent(self.value("largest_increase_percent") / 100)
            yield f"{start}, but the TAC may rise by no more than {most}."
        else:
            yield f"{start}, and no constraint changed it."

    def commentary(self) -> Iterator[str]:
        yield " ".join(self.reasons())
        if self.holds("is_fixed"):
            yield "The indices are shown as far as the data given allow. They do not enter the TAC."
            return
        if self.holds("j_paradoxus >= paradoxus_upper_threshold"):
            effect = "so the usual limit on a decrease holds"
        else:
            effect = f"so a decrease of up to {self._allowed_decrease()} is allowed"
        yield (
            "An index of 1 is the level of the baseline years. The *M. paradoxus* index is "
            f"{self._against('j_paradoxus', 'paradoxus_upper_threshold')}, {effect}. The "
            f"*M. capensis* index is {self._against('j_capensis', 'capensis_threshold')}."
        )

    def _against(self, index: str, threshold: str) -> str:
        # Rounded, so that binary noise cannot put an index that is on the threshold below it.
        side = "below" if round(self.value(index), 12) < self.value(threshold) else "not below"
        return f"{self.amount(index)}, {side} its threshold of {self.amount(threshold)}"

    def data_blocks(self) -> Iterator[Block]:
        yield from data.input_tables(self.calc)
        read = {series for window in self.calc.windows for series in window.series}
        series = [each for each in self.calc.procedure.series if each in read]
        if figures := list(evidence.trend_figures(self.calc, series)):
            yield Paragraph(
                f"{self.link('terms', 'The table')} sets the window of each series against its "
                f"baseline, and {link('the figure', figures[0].label)} plots the series."
            )
            yield tables.terms_table(self.calc)
            yield from map(ForReview, (*figures, *data.series_tables(self.calc)))

    def figure_lead(self, figures: Sequence[Figure]) -> str:
        if not figures:
            return f"The rule is not used for {self.year}, so it is not drawn."
        return (
            f"{link('The figure', figures[0].label)} shows the TAC that other values of each "
            f"species’ index would have given, with the other index and the {self.year - 1} TAC "
            "as they were."
        )

    def evidence_blocks(self) -> Iterator[Block]:
        if self.calc.section.study:
            yield from super().evidence_blocks()
            return
        compared, inputs = list(comparisons(self.calc)), self.calc.section.inputs
        sentences = [
            f"{self.link('evidence', 'The table')} sets the latest year of each series against the "
            f"90% intervals projected in {self.link('e1', 'Table E1')} and "
            f"{self.link('e2', 'Table E2')}.",
            *evidence.projection_findings(compared),
        ]
        if any(
            each.projection.years_given(inputs, self.year) and not each.values for each in compared
        ):
            sentences.append(f"CPUE can be compared only with a value for {CPUE_REFERENCE_YEAR}.")
        yield Paragraph(
            " ".join([*sentences, "What this shows is for the working group to decide."])
        )
        scales = (
            f"CPUE is relative to {CPUE_REFERENCE_YEAR}, and surveys are after any calibration."
        )
        yield evidence.projection_table(self.calc, compared, scales)
        caption = f"The series against their projected intervals. {scales}"
        yield from map(ForReview, evidence.projection_figures(self.calc, compared, caption))

    def method_blocks(self) -> Iterator[Block]:
        return index_appendix.method_blocks(self.calc)

    def derivation_blocks(self, account: Derivation) -> Iterator[Block]:
        return index_appendix.derivation_blocks(self.calc, account)

    def parameters(self) -> Passage:
        return Passage(tables.parameter_tables(self.calc))

    def published_surveys(self) -> Passage:
        return Passage(tables.survey_tables(self.calc))

    def projected_intervals(self) -> Passage:
        return Passage(tables.interval_tables(self.calc))


CHAPTER = Hake2018Chapter
