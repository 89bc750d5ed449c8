"""One procedure's part of the report: the calls that its notebook makes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cached_property, partial
from typing import TYPE_CHECKING

from tacbook.base.words import capitalised, listed
from tacbook.equations import Step
from tacbook.equations.amounts import as_reported
from tacbook.equations.expressions import Function
from tacbook.equations.functions import PRIMITIVES
from tacbook.report import front_matter, tables
from tacbook.report.document import Document, Parts
from tacbook.report.elements.blocks import (
    Block,
    Bullets,
    Figure,
    ForReview,
    Heading,
    Notice,
    Paragraph,
    Passage,
    Table,
)
from tacbook.report.elements.markup import bold, link, prose, text
from tacbook.report.formulas.equations import equation_blocks, families_of, in_groups, step_blocks
from tacbook.report.recommendation import comments, data, decisions, evidence, past_evidence
from tacbook.report.recommendation.control_rule_figures import (
    chief_figures,
    control_rule_figure,
    figures_to_draw,
)
from tacbook.report.recommendation.earlier_years import earlier_years_blocks
from tacbook.report.recommendation.index_terms import term_blocks
from tacbook.report.recommendation.limits import recommendation_blocks
from tacbook.report.review import value_tables
from tacbook.report.review.analyses import reading_cost_blocks, sensitivity_blocks
from tacbook.report.review.replay import replay_blocks
from tacbook.report.review.why_it_changed import bridge_blocks
from tacbook.report.revisions import parents_limits, revision_blocks
from tacbook.rules import ancestry
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.formulas.names import suggestion
from tacbook.rules.notes.gathering import notes_of, period_of
from tacbook.years.results import Results

if TYPE_CHECKING:
    from pandas import DataFrame

# Rows of data, or of evidence, past which a table is left to the review.
_MOST_ROWS = 20


def _within_room(blocks: Iterable[Block]) -> Iterator[Block]:
    rows = _MOST_ROWS
    for each in blocks:
        if isinstance(each, Table) and len(each.rows) <= rows:
            rows -= len(each.rows)
            yield each
        else:
            yield ForReview(each) if isinstance(each, Table) else each


class _ByName(dict[str, float]):
    def __missing__(self, name: str) -> float:
        raise KeyError(f"there is no limit {name}; the limits are {listed(list(self))}")


class Chapter:
    """One section's part of a year's report, which its notebook shows call by call.

    It serves any procedure. Each call gives a passage, which is empty if there is nothing to say.
    It remembers what has been shown, so that two closing calls can show what has not.
    """

    def __init__(self, results: Results, name: str, document: Document) -> None:
        self.results = results
        self.calc = results.calculations[name]
        self.year = results.year
        self._document = document
        self._left_to_review: dict[str, list[Table | Figure]] = {}
        self._items_shown: set[str] = set()
        self._equations_shown: set[str] = set()

    # Values, for a notebook's own use.

    @property
    def limits(self) -> dict[str, float]:
        """The procedure's own limits in unrounded tonnes, whatever the working group decided."""
        return _ByName(self.calc.limits)

    @property
    def limits_in_force(self) -> dict[str, float]:
        """As ``limits``, but with the working group's figure wherever it set one."""
        return _ByName(self.calc.limits | self.calc.decided_limits)

    def limit_text(self, name: str) -> str:
        """A limit in force as the report writes it, such as 90 776 t."""
        steps = {each.name: each.step for each in self.calc.rule.limits}
        step = steps[self._one_of(name, steps, "limit")]
        return as_reported(step, self.limits_in_force[name])

    def series(self, table: str) -> "DataFrame":
        """One of the section's tables, by year. Masses are in tonnes, and a blank is NaN."""
        known = {each.name: each for each in self.calc.procedure.tables}
        return data.series_frame(self.calc, known[self._one_of(table, known, "table")])

    # The recommendation.

    def title(self) -> Passage:
        return Passage([Heading(prose(capitalised(front_matter.heading(self.calc))), 1)])

    def introduction(self) -> Passage:
        """The procedure file's introduction, and which file defines a user's procedure."""
        procedure = self.calc.procedure
        paragraphs = [
            prose(in_year(words, self.calc.year_name)) for words in procedure.introduction
        ]
        if procedure.period and procedure.period_inferred_from:
            period = f"Its period of use is not stated. It is taken as {period_of(procedure)}."
            paragraphs[-1:] = [" ".join([*paragraphs[-1:], prose(period)])]
        if not procedure.built_in:
            name = text(procedure.sources[0].name)
            paragraphs.append(f"The file {name} defines {prose(procedure.title)}.")
        return Passage(map(Paragraph, paragraphs))

    def recommendation(self) -> Passage:
        """The limits, with their change from last year, their provisos and any warning."""
        return Passage(recommendation_blocks(self.results, self.calc))

    def data(self, *, series: bool = True) -> Passage:
        """The year's inputs and series in tables, with their source.

        Without ``series``, the series' tables are left to the review however short they are.
        """
        calc, source = self.calc, self.calc.section.source
        yearly = list(data.series_tables(calc))
        found = [*data.input_tables(calc), *yearly]
        stop = "" if source.endswith((".", "?", "!")) else "."
        stated = f"Source: {text(source)}{stop}" if source else "The year file states no source."
        links = [link("this table", each.label) for each in found]
        lead = f"The inputs are in {listed(links)}." if links else "No input is needed."
        conditions = data.conditions(calc.procedure, self.calc.year_name, calc.section.stage)
        blocks = _within_room(
            each if series or each not in yearly else ForReview(each) for each in found
        )
        return self._brief("data", [Paragraph(f"{lead} {stated} {conditions}".strip()), *blocks])

    def index_terms(self, indices: Mapping[str, str], *, note: str = "") -> Passage:
        """The terms that make up each index.

        ``indices`` has equations that are weighted means of series, each under a title.
        """
        for name in indices.values():
            self._one_of(name, self.calc.rule.named, "equation")
        return Passage(term_blocks(self.calc, indices, note))

    def comments(self) -> Passage:
        """Why the limits are what they are, then any notes and the analyst's comment."""
        has_evidence = decisions.has_a_part(self.calc)  # which then has those on past years
        remarks = (note for note in notes_of(self.calc) if not note.is_warning)
        notes = [prose(note.text) for note in remarks if not (note.is_evidence and has_evidence)]
        blocks: list[Block] = [Paragraph(words) for words in comments.paragraphs(self.calc)]
        if notes:
            blocks += [Paragraph(bold("Notes"), leads_in=True), Bullets(notes)]
        if comment := self.calc.section.comment:
            blocks.append(Notice("Analyst’s comment", [text(words) for words in comment]))
        return Passage(blocks)

    def reasons(self) -> Iterable[str]:
        """What the first page says of these limits, as Markdown."""
        return comments.reasons(self.calc)

    def control_rule(self) -> Passage:
        """The chief figures of the control rule, after a sentence that cites them all."""
        figures = list(self._figures.values())
        links = listed([link("the figure", each.label) for each in figures])
        lead = f"What other values would have given is shown in {links}, with all else as it was."
        if not figures:
            lead = f"The limits for {self.calc.year_name} depend on no input, so no rule is drawn."
        if self.calc.rule.setting.is_held:
            lead = f"The rule does not run for {self.calc.year_name}, so it is not drawn."
        return self._shown([Paragraph(lead, leads_in=bool(figures)), *self._chief_figures])

    def figure(self, name: str) -> Passage:
        """One of the procedure file's figures, if it bears on this year's limits."""
        known = {each.name for one in self.calc.procedure.lineage for each in one.figures}
        found = self._figures.get(self._one_of(name, known, "figure"))
        return self._shown([found] if found else [])

    def earlier_years(self) -> Passage:
        """The TACs of earlier years. Empty without records of them or a history."""
        ledger, status = self.results.ledger(self.calc.name), self.results.year_file.status
        return self._brief("years", earlier_years_blocks(self.calc, ledger, status))

    def exceptional_circumstances(
        self, *, heading: bool = False, if_below: str = "", intervals: str = "", scales: str = ""
    ) -> Passage:
        """The evidence on Exceptional Circumstances, and what the working group decided.

        It is empty unless there are thresholds, projections, a review or a decision. Each text is
        Markdown that is true of the paper, so a revision may not get it.
        """
        calc, procedure = self.calc, self.calc.procedure
        if not decisions.has_a_part(calc):
            detail = (*evidence.used_series_figures(calc), *past_evidence.detail_blocks(calc))
            return self._brief("evidence", map(ForReview, detail))
        if not ancestry.has_published_intervals(procedure):
            intervals = scales = ""
        blocks = [
            *evidence.threshold_blocks(calc, "" if ancestry.rewritten(procedure) else if_below),
            *(
                list(evidence.projection_blocks(calc, intervals, scales))
                or evidence.trend_blocks(calc)
            ),
            *past_evidence.finding_blocks(calc),
            *decisions.review_blocks(calc),
        ]
        title = [Heading("Exceptional Circumstances")] * heading
        return self._brief(
            "evidence", [*title, *_within_room(blocks), *decisions.decision_blocks(calc)]
        )

    # The review.

    def appendix_title(self) -> Passage:
        return Passage([Heading(f"Review: {prose(front_matter.heading(self.calc))}", 1)])

    def revision(self) -> Passage:
        """What the procedure changes in the one that it extends. Empty if it extends none."""
        blocks = revision_blocks(self.calc.procedure, self.calc.name, self.calc.year_name)
        return Passage([*blocks, *parents_limits(self.calc)])

    def calculation(self) -> Passage:
        """A table of the year's steps, each with its value."""
        table = tables.calculation_table(self.calc)
        rounds = (
            isinstance(e, Function) and PRIMITIVES[e.name].takes_noise for e in self.calc.path
        )
        unless = ", unless an equation says so" * any(rounds)
        lead = (
            f"The steps are in {link('this table', table.label)}. Nothing is rounded between them"
            f"{unless}. Each equation is worked below with the year’s numbers."
        )
        return Passage([Paragraph(lead, leads_in=True), table])

    def values_left_open(self) -> Passage:
        """The values that the year file leaves out and that have an open range, if any."""
        return Passage(value_tables.open_value_blocks(self.calc))

    def why_it_changed(self) -> Passage:
        """The bridge from last year's limits. Empty without last year's file or record."""
        return Passage(bridge_blocks(self.results, self.calc))

    def replay(self) -> Passage:
        """What the procedure would have given in past years. Empty without a history."""
        return Passage(replay_blocks(self.calc, self.results.ledger(self.calc.name)))

    def sensitivity(self) -> Passage:
        """How the limits would change with other inputs, or with other readings."""
        return Passage([*sensitivity_blocks(self.calc), *reading_cost_blocks(self.calc)])

    def threshold_figure(self) -> Passage:
        """A figure of each biomass against its threshold."""
        return self._shown(evidence.threshold_figures(self.calc))

    def series_figure(self) -> Passage:
        """A figure of each series that a window reads, with its baseline and latest window."""
        read = {series for window in self.calc.windows for series in window.series}
        series = [each for each in self.calc.procedure.series if each in read]
        figures = evidence.trend_figures(self.calc, series)
        is_in_evidence = not (self.calc.section.projections or self.calc.procedure.projections)
        return Passage([] if is_in_evidence and "evidence" in self._left_to_review else figures)

    def conventions(self) -> Passage:
        """A paragraph on how to read the equations."""
        return Passage([Paragraph(front_matter.conventions(self.calc.procedure))])

    def equations(self, *names: str, applied_only: bool = False) -> Passage:
        """The equations with these numbers or names, or all of them. A name may hold a *.

        With ``applied_only``, only those in which a named case or bound applied.
        """
        calc = self.calc
        if not names:
            self._equations_shown.update(calc.procedure.equations)
            return Passage(
                in_groups(calc.rule, self.calc.year_name, partial(equation_blocks, calc))
            )
        matches = [self._matching(name) for name in names]
        equations = [name for named, _ in matches for name in named]
        if applied_only or any(steps and not named for named, steps in matches):
            steps = (
                s for _, steps in matches for s in steps if not applied_only or calc.applied(s)
            )
            return Passage(block for step in steps for block in step_blocks(calc, step))
        self._equations_shown.update(equations)
        return Passage(self._equation_blocks(dict.fromkeys(equations)))

    def parameters(
        self, *names: str, caption: str = "", number: str = "", label: str = ""
    ) -> Passage:
        """A table of every parameter, or of these parameters and inputs.

        A name that ends in a colon is a heading.
        """
        if not (names or self.calc.procedure.parameters):
            return Passage([Paragraph("The procedure has none.")])
        label = label or (f"table-{number}" if number else "parameters")
        return Passage([value_tables.named_values(self.calc, names, caption, number, label)])

    def table(
        self, rows: Sequence[Sequence[object]], caption: str, number: str = "", label: str = ""
    ) -> Passage:
        """A table in the notebook's own layout, whose first row has the headers.

        A cell is Markdown, in which {formula} shows a value.
        """
        label = label or f"table-{number}"
        return Passage([value_tables.laid_out(self.calc, rows, caption, number, label)])

    def quoted_table(self, number: str) -> Passage:
        """A table of a built-in procedure's paper, unless a revision could make it untrue."""
        return self._parts(self._document.tables, [number], "quoted table")

    def index_method(self, *parts: str) -> Passage:
        """These parts of the method by which logbooks give a series, or all of them."""
        return self._parts(
            self._document.method, parts or self._document.method, "part of a method"
        )

    def index_audit(self) -> Passage:
        """The audit of a series that was derived from raw tables this year, if there is one."""
        raw, audit = self.calc.procedure.raw, self._document.audit
        account = raw and self.results.year_file.derivations.get(f"{self.calc.name}.{raw.key}")
        return Passage(audit(self.calc, account) if audit and account else ())

    def remaining_equations(self) -> Passage:
        """The equations that no call has shown, with any parameter that a revision adds."""
        procedure = self.calc.procedure
        names = (name for name in procedure.equations if name not in self._equations_shown)
        blocks = list(self._equation_blocks(names))
        first = {each.id for each in procedure.lineage[-1].parameters}
        if added := [each.id for each in procedure.parameters if each.id not in first]:
            caption = "The parameters that the revision adds."
            blocks.append(value_tables.named_values(self.calc, added, caption, label="added"))
        return Passage([Heading("Further equations and parameters"), *blocks] if blocks else [])

    def supporting_detail(self) -> Passage:
        """The tables and figures that the recommendation cites or could have, but has not shown."""
        calls = {
            "data": self.data,
            "years": self.earlier_years,
            "evidence": self.exceptional_circumstances,
        }
        for call in calls.values() if not self._left_to_review else ():
            call()  # it is asked for alone
        figures = list(self._figures.values())
        if self._items_shown.isdisjoint(each.label for each in figures):
            figures = [each for each in figures if each not in self._chief_figures]
        first, *rest = (self._left_to_review.get(name, []) for name in calls)
        every = [*first, *figures, *(each for part in rest for each in part)]
        found = [each for each in every if each.label not in self._items_shown]
        return Passage([Heading("Further data and evidence"), *found] if found else [])

    # Several of the calls above in one.

    def index_derivation(self) -> Passage:
        """The whole of ``index_method`` under a heading, and then ``index_audit``."""
        method = self.index_method().blocks
        heading = [Heading("How the series are derived")] if method else []
        return Passage([*heading, *method, *self.index_audit().blocks])

    def performance(self) -> Passage:
        """The quoted table 3, of performance statistics, if the document has one."""
        return self._any_quoted("3")

    def published_surveys(self) -> Passage:
        """The quoted tables C3 and C4, of survey estimates, if the document has them."""
        return self._any_quoted("C3", "C4")

    def projected_intervals(self) -> Passage:
        """The quoted tables E1 and E2, of projected intervals, if the document has them."""
        return self._any_quoted("E1", "E2")

    def _any_quoted(self, *numbers: str) -> Passage:
        known = self._document.tables
        return self._parts(known, [each for each in numbers if each in known], "quoted table")

    def _parts(self, known: Parts, names: Iterable[str], kind: str) -> Passage:
        makers = [known[self._one_of(name, known, kind)] for name in names]
        return Passage(block for make in makers for block in make(self.calc))

    def _one_of(self, name: str, known: Iterable[str], kind: str) -> str:
        if name not in (known := sorted(known)):
            others = f"; it has {listed(known)}" if 0 < len(known) < 12 else ""
            hint = suggestion(name, known) or others
            raise KeyError(f"{self.calc.name} has no {kind} {name!r}{hint}")
        return name

    def _brief(self, call: str, blocks: Iterable[Block]) -> Passage:
        every = list(blocks)
        detail = (each.block for each in every if isinstance(each, ForReview))
        self._left_to_review[call] = [each for each in detail if isinstance(each, Table | Figure)]
        return Passage(each for each in every if not isinstance(each, ForReview))

    def _shown(self, blocks: Iterable[Block]) -> Passage:
        passage = Passage(blocks)
        self._items_shown.update(each.label for each in passage.blocks if isinstance(each, Figure))
        return passage

    @cached_property
    def _figures(self) -> dict[str, Figure]:
        return {
            each.name: control_rule_figure(self.calc, position, each)
            for position, each in enumerate(figures_to_draw(self.calc), 1)
            if each.panels
        }

    @property
    def _chief_figures(self) -> list[Figure]:
        return [self._figures[name] for name in chief_figures(self.calc)]

    def _matching(self, name: str) -> tuple[list[str], list[Step]]:
        """The equations and the steps. A revision that renumbers an equation leaves it in place."""
        procedure, rule = self.calc.procedure, self.calc.rule
        named = [
            key
            for key in procedure.equations
            if fnmatchcase(key, name) or name in ancestry.numbers_of(procedure, key)
        ]
        steps = [step for key in named for step in rule.steps_of[key]]
        steps = steps or [each for each in rule.steps if fnmatchcase(each.id, name)]
        if not (named or steps or name.endswith("*")):
            raise KeyError(f"{self.calc.name} has no equation or step {name!r}")
        return named, steps

    def _equation_blocks(self, names: Iterable[str]) -> Iterator[Block]:
        """With any prose that the file adds to what the paper's notebook already says."""
        procedure = self.calc.procedure
        model = ancestry.built_in_model(procedure)
        for family in families_of(self.calc.rule, names):
            for name in (each.id for each in family.members):
                own = procedure.equations[name].prose
                if (
                    model is None
                    or name not in model.equations
                    or own != model.equations[name].prose
                ):
                    yield from (
                        Paragraph(prose(in_year(each, self.calc.year_name)), True) for each in own
                    )
            yield from equation_blocks(self.calc, family)
