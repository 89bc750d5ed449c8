"""The comments and tables for the 2021 anchovy rule."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from tacbook.equations import Quantity
from tacbook.equations.amounts import amount, percent
from tacbook.equations.rounding import exact
from tacbook.omps.pelagic import ZERO_TAC, PelagicChapter
from tacbook.report import tables
from tacbook.report.blocks import Block, Figure, Paragraph, Passage, Table
from tacbook.report.markup import link, lowered, prose, symbol
from tacbook.rules.variation import bands


class Anchovy2021Chapter(PelagicChapter):
    @property
    def _critical_is_open(self) -> bool:
        return not self.calc.is_given(self.quantity("critical_biomass"))

    @property
    def _critical(self) -> str:
        return "the highest critical biomass" if self._critical_is_open else "the critical biomass"

    def reasons(self) -> Iterator[str]:
        if self.uses("anchovy_initial_tac_tapered"):
            outcome = "sets the TAC to zero" if self._is_zero() else "scales the TAC down"
            yield f"Anchovy biomass is below the critical biomass, so the metarule {outcome}."
        elif self.uses("anchovy_initial_tac_smoothed"):
            yield (
                "Anchovy biomass is in the zone just above the critical biomass, where the floor "
                "from last year’s TAC is eased."
            )
        else:
            yield self.constraint_reason("anchovy", "anchovy_initial_tac_constrained")
        if self.calc.open_ranges:
            names = [prose(lowered(self.calc.meaning(r.quantity))) for r in self.calc.open_ranges]
            yield f"The result does not depend on the {' or the '.join(names)}."

    def commentary(self) -> Iterator[str]:
        position = self.position("anchovy_biomass", "critical_biomass", self._critical)
        biomass = self.amount("anchovy_biomass")
        yield f"The survey biomass of {biomass} is {position}. {self._effect()}"

    def _is_zero(self) -> bool:
        return ZERO_TAC in self.applied("anchovy_initial_tac_tapered")

    def _effect(self) -> str:
        tac = self.amount("anchovy_initial_tac")
        if self.uses("anchovy_initial_tac_tapered"):
            number = self.equation("anchovy_initial_tac_tapered")
            metarule = f"the Critical Biomass metarule, equation {number},"
            if self._is_zero():
                share = percent(self.value("anchovy_zero_below"))
                return f"It is under {share} of that level, so {metarule} allows no catch."
            before = self.amount("anchovy_initial_tac_before")
            return (
                f"So {metarule} scales the TAC down from {before} to {tac}, whatever last year’s "
                "TAC was."
            )
        if self.uses("anchovy_initial_tac_smoothed"):
            return (
                f"Equation {self.equation('anchovy_initial_tac_unconstrained')} gives "
                f"{self.amount('anchovy_initial_tac_unconstrained')}, less than the floor of "
                f"{self.amount('anchovy_decrease_floor')} that last year’s TAC sets. This near the "
                f"critical biomass, equation {self.equation('anchovy_initial_tac_smoothed')} "
                f"eases that floor: the TAC of {tac} lies between "
                f"{self.amount('anchovy_smoothing_bottom')} at the bottom of the smoothing zone "
                f"and {self.amount('anchovy_smoothing_top')} at its top."
            )
        return self.constraint_effect(
            "anchovy", "anchovy_initial_tac_unconstrained", "anchovy_initial_tac_constrained"
        )

    def values_left_open(self) -> Passage:
        """Shows that the TAC is the same at the ends of the range of whatever was left out."""
        ranges = self.calc.open_ranges
        if not ranges:
            return Passage([])
        ends = [(self.calc.value(r.low), self.calc.value(r.high)) for r in ranges]
        corners = np.array(list(product(*ends)))
        changes = {r.quantity.id: corners[:, column] for column, r in enumerate(ranges)}
        tac = self.step("anchovy_initial_tac")
        (tacs,) = bands(self.calc, [tac], changes)
        columns: list[Quantity] = [*(r.quantity for r in ranges), tac]
        body = [list(map(amount, columns, row)) for row in np.c_[corners, tacs.settled]]
        tier = (
            " Every TAC from the two-tier threshold up sets the same floor, so that threshold is "
            "the top of the range for last year’s."
        )
        return Passage(
            [
                Paragraph(
                    f"{self.link('open', 'This table')} repeats the calculation at the ends of the "
                    "range of each value that is not given, and the TAC is the same between them."
                    + ("" if self.calc.is_given(self.quantity("previous_anchovy_tac")) else tier)
                    + " The equations are worked at the top of each range."
                ),
                Table(
                    self.label("open"),
                    "The TAC does not depend on what was left out.",
                    [prose(self.calc.meaning(each)) for each in columns],
                    "r" * len(columns),
                    body,
                ),
            ]
        )

    def figure_lead(self, figures: Sequence[Figure]) -> str:
        return (
            f"{link('This figure', figures[0].label)} shows the TAC that other survey results "
            "would have given."
        )

    def evidence_blocks(self) -> Iterator[Block]:
        if self._critical_is_open:
            yield Paragraph("The critical biomass is undecided, so its highest value is shown.")
        yield from super().evidence_blocks()

    def parameters(self) -> Passage:
        """Table A1, which also holds the year's biomass."""
        table = tables.parameter_table(self.calc, number="A1")
        critical, biomass = self.quantity("critical_biomass"), self.quantity("anchovy_biomass")
        span = next(each for each in self.calc.rule.open_ranges if each.quantity is critical)
        low, high = (exact(self.calc.value(end)) for end in (span.low, span.high))
        body = [
            [name, meaning, value.replace("undecided", f"{low}–{high}\u00a0kt")]
            for name, meaning, value in table.rows
        ]
        observed = tables.own_unit(biomass, self.calc.value(biomass))
        after_q = [each.id for each in self.calc.procedure.parameters].index("q") + 1
        body.insert(after_q, [symbol(biomass), self.calc.meaning(biomass), observed])
        return Passage([replace(table, rows=body)])


CHAPTER = Anchovy2021Chapter
