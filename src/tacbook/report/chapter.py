"""One procedure's part of the report: the calls that its notebook makes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cached_property, partial

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Quantity, Step
from tacbook.equations.amounts import amount_of, effect, percent
from tacbook.indices.derivation import Derivation
from tacbook.report import data, decisions, evidence, front_matter, index_appendix, rows, tables
from tacbook.report.blocks import (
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
from tacbook.report.control_rule_figures import control_rule_figures
from tacbook.report.earlier_years import earlier_years_blocks
from tacbook.report.equations import equation_blocks, equation_link, in_groups, step_blocks
from tacbook.report.markup import bold, can_be_heading, link, prose, text
from tacbook.report.reasons import reason
from tacbook.report.review import reading_cost_blocks, sensitivity_blocks
from tacbook.report.revisions import parents_limits, revision_blocks, revision_sentences
from tacbook.report.why_it_changed import bridge_blocks
from tacbook.rules.definition import in_year
from tacbook.rules.notes import notes_of, period_of
from tacbook.rules.projections import comparisons
from tacbook.rules.rule import Limit
from tacbook.years.results import Results

# More limits than this go in a table.
_MOST_LISTED = 3
# Rows of data, or of evidence, past which a table is left to the review.
_MOST_ROWS = 20
_MOST_SERIES_DRAWN = 4


def _brief(blocks: Iterable[Block]) -> list[Block]:
    return [each for each in blocks if not isinstance(each, ForReview)]


def _within_room(blocks: Iterable[Block], rows: int) -> Iterator[Block]:
    for each in blocks:
        if isinstance(each, Table) and len(each.rows) <= rows:
            rows -= len(each.rows)
            yield each
        else:
            yield ForReview(each) if isinstance(each, Table) else each


class Chapter:
    """Serves any procedure. A built-in one has a subclass in its own folder, which says more."""

    def __init__(self, results: Results, name: str) -> None:
        self.results = results
        self.calc = results.calculations[name]
        self.year = results.year

    # What a notebook calls.

    def title(self) -> Passage:
        return Passage([Heading(prose(capitalised(self.heading)), 1)])

    def introduction(self) -> Passage:
        procedure = self.calc.procedure
        paragraphs = [prose(in_year(words, self.year)) for words in procedure.introduction]
        if procedure.period and procedure.period_inferred_from:
            period = f"Its period of use is not stated. It is taken as {period_of(procedure)}."
            paragraphs[-1:] = [" ".join([*paragraphs[-1:], prose(period)])]
        if not procedure.built_in:
            name = text(procedure.sources[0].name)
            paragraphs.append(f"The file {name} defines {prose(procedure.title)}.")
        return Passage(map(Paragraph, paragraphs))

    def revision(self) -> Passage:
        """Empty unless the procedure extends another."""
        blocks = revision_blocks(self.calc.procedure, self.calc.name, self.year)
        return Passage([*blocks, *parents_limits(self.calc)])

    def appendix_title(self) -> Passage:
        return Passage([Heading(f"Review: {prose(self.heading)}", 1)])

    def conventions(self) -> Passage:
        return Passage([Paragraph(front_matter.conventions(self.calc.procedure))])

    def recommendation(self) -> Passage:
        warnings = front_matter.warnings(self.results, self.calc)
        provisos = [prose(in_year(each, self.year)) for each in self.calc.procedure.provisos]
        adds = "The specification adds:"
        return Passage(
            [
                # The book says this on its first page, but a notebook is read alone.
                *(
                    replace(notice, in_book=False)
                    for notice in front_matter.status_notices(self.results)
                ),
                *self._limit_blocks(),
                *([Paragraph(adds, leads_in=True), Bullets(provisos)] if provisos else []),
                *([Notice("Warning", warnings, is_warning=True)] if warnings else []),
            ]
        )

    def data(self) -> Passage:
        source = self.calc.section.source
        stop = "" if source.endswith((".", "?", "!")) else "."
        stated = f"Source: {text(source)}{stop}" if source else "The year file states no source."
        found = [each.block if isinstance(each, ForReview) else each for each in self._data]
        links = [link("this table", each.label) for each in found if isinstance(each, Table)]
        lead = f"The inputs are in {listed(links)}." if links else "No input is needed."
        conditions = data.conditions(self.calc.procedure, self.year, self.calc.section.has_june)
        return Passage([Paragraph(f"{lead} {stated} {conditions}".strip()), *_brief(self._data)])

    def supporting_detail(self) -> Passage:
        """The tables and figures that the recommendation cites, but leaves to the review."""
        every = (*self._data, *self._control_rule, *self._earlier_years, *self._evidence)
        found = [each.block for each in every if isinstance(each, ForReview)]
        return Passage([Heading("Further data and evidence"), *found] if found else [])

    def calculation(self) -> Passage:
        lead = (
            f"The steps are in {self.link('calculation', 'this table')}. Nothing is rounded "
            "between them. Each equation is worked below with the year’s numbers."
        )
        return Passage([Paragraph(lead, leads_in=True), tables.calculation_table(self.calc)])

    def comments(self) -> Passage:
        notes = [prose(note.text) for note in notes_of(self.calc) if not note.is_warning]
        blocks: list[Block] = [Paragraph(words) for words in self.commentary()]
        if notes:
            blocks += [Paragraph(bold("Notes"), leads_in=True), Bullets(notes)]
        if comment := self.calc.section.comment:
            blocks.append(Notice("Analyst’s comment", [text(words) for words in comment]))
        return Passage(blocks)

    def control_rule(self) -> Passage:
        return Passage(_brief(self._control_rule))

    def exceptional_circumstances(self) -> Passage:
        return Passage([*_brief(self._evidence), *decisions.decision_blocks(self.calc)])

    def why_it_changed(self) -> Passage:
        """Empty unless the report is built with last year's file or record to hand."""
        return Passage(bridge_blocks(self.results, self.calc))

    def sensitivity(self) -> Passage:
        return Passage([*sensitivity_blocks(self.calc), *reading_cost_blocks(self.calc)])

    def earlier_years(self) -> Passage:
        """Empty unless the report is built with records of earlier years."""
        return Passage(_brief(self._earlier_years))

    def equations(self, *names: str, applied_only: bool = False) -> Passage:
        """The steps with these equation numbers or ids, or all of them. An id may end in *.

        With ``applied_only``, only those in which a named case or bound applied.
        """
        if not names:
            blocks_of = partial(equation_blocks, self.calc)
            return Passage(in_groups(self.calc.rule, self.year, blocks_of))
        steps, chosen = self.calc.rule.steps, []
        for name in names:
            matching = [
                s for s in steps if name in (s.number, s.part_of) or fnmatchcase(s.id, name)
            ]
            if not matching and not name.endswith("*"):
                raise KeyError(f"{self.calc.name} has no equation or step {name!r}")
            chosen += [step for step in matching if not applied_only or self.calc.applied(step)]
        return Passage(block for step in chosen for block in step_blocks(self.calc, step))

    def parameters(self) -> Passage:
        if not self.calc.procedure.parameters:
            return Passage([Paragraph("The procedure has none.")])
        return Passage([tables.parameter_table(self.calc)])

    def index_derivation(self) -> Passage:
        """How the series are derived. The audit and the fit need the year's raw tables."""
        raw, name = self.calc.procedure.raw, self.calc.name
        account = self.results.year_file.derivations.get(f"{name}.{raw.key}") if raw else None
        return Passage(
            [*self.method_blocks(), *(self.derivation_blocks(account) if account else ())]
        )

    # Each is made once, and shared between the recommendation and the review.

    @cached_property
    def _data(self) -> list[Block]:
        return list(_within_room(self.data_blocks(), _MOST_ROWS))

    @cached_property
    def _control_rule(self) -> list[Block]:
        figures = list(control_rule_figures(self.calc))
        chief = self.chief_figures(figures)
        shown = (each if each in chief else ForReview(each) for each in figures)
        return [Paragraph(self.figure_lead(figures), leads_in=bool(figures)), *shown]

    @cached_property
    def _earlier_years(self) -> list[Block]:
        status = self.results.year_file.status
        return list(earlier_years_blocks(self.calc, self.results.edition, status))

    @cached_property
    def _evidence(self) -> list[Block]:
        review = self.calc.procedure.review
        checklist = decisions.checklist_blocks(self.calc, review) if review else ()
        return list(_within_room([*self.evidence_blocks(), *checklist], _MOST_ROWS))

    # What a procedure's own chapter may replace.

    def chief_figures(self, figures: Sequence[Figure]) -> Sequence[Figure]:
        return figures[:2]

    def reasons(self) -> Iterable[str]:
        """Why the limits are what they are, in a sentence or two each, for the first page."""
        yield from revision_sentences(self.calc.procedure, self.year)
        limits = current_limits(self.calc)
        chief = limits if len(limits) <= _MOST_LISTED else headline_limits(limits)[:_MOST_LISTED]
        yield from (reason(self.calc, each.step) for each in chief)

    def commentary(self) -> Iterable[str]:
        return (reason(self.calc, each.step) for each in self.calc.rule.listed_limits)

    def data_blocks(self) -> Iterable[Block]:
        return [*data.input_tables(self.calc), *data.series_tables(self.calc)]

    def figure_lead(self, figures: Sequence[Figure]) -> str:
        if not figures:
            return f"The limits for {self.year} depend on no input, so no rule is drawn."
        links = listed([link("the figure", each.label) for each in figures])
        return f"What other values would have given is shown in {links}, with all else as it was."

    def evidence_blocks(self) -> Iterator[Block]:
        calc = self.calc
        yield from evidence.threshold_blocks(calc)
        if projected := list(self.projection_blocks()):
            yield from projected
        elif figures := list(evidence.trend_figures(calc, list(data.years_used(calc)))):
            yield Paragraph(
                "The procedure gives no bounds for its series, which are drawn in "
                f"{link('the figure', figures[0].label)}."
            )
            is_small = len(data.years_used(calc)) <= _MOST_SERIES_DRAWN
            yield from figures if is_small else map(ForReview, figures)
        yield Paragraph(
            "Whether there are Exceptional Circumstances is for the working group to say."
        )

    def projection_blocks(self) -> Iterator[Block]:
        calc, study = self.calc, self.calc.section.study
        if compared := list(comparisons(calc)):
            table = evidence.projection_table(calc, compared, "")
            whose = f"the intervals of the study {text(study)}" if study else "its projection"
            lead = f"{link('The table', table.label)} sets each observation against {whose}"
            caption = "The observations against their projected intervals."
            figures = list(evidence.projection_figures(calc, compared, caption))
            lead += f", as {link('the figure', figures[0].label)} draws." if figures else "."
            yield Paragraph(" ".join([lead, *evidence.projection_findings(compared)]))
            yield from (table, *map(ForReview, figures))

    def method_blocks(self) -> Iterable[Block]:
        return ()

    def derivation_blocks(self, account: Derivation) -> Iterator[Block]:
        raw = self.calc.procedure.raw
        assert raw is not None
        yield Heading("From the logbooks to the CPUE series")
        rows_are = capitalised(next(iter(account.checksums)))
        yield from index_appendix.source_blocks(self.calc, account, text(rows_are))
        yield from index_appendix.result_blocks(self.calc, account, raw.gives.series, "as fitted")

    # Words that they share. A name may be any formula of the procedure's own names.

    @property
    def heading(self) -> str:
        """The procedure's title, or else the section's name."""
        title = self.calc.procedure.title
        return title if can_be_heading(title) else self.calc.name.replace("_", " ")

    def named(self, name: str) -> Expr:
        return self.calc.rule.formula(name)

    def quantity(self, name: str) -> Quantity:
        quantity = self.named(name)
        assert isinstance(quantity, Quantity)
        return quantity

    def step(self, name: str) -> Step:
        return self.calc.rule.named[name]

    def value(self, name: str) -> float:
        return self.calc.value(self.named(name))

    def holds(self, condition: str) -> bool:
        return self.value(condition) == 1

    def uses(self, name: str) -> bool:
        return self.step(name) in self.calc.used

    def applied(self, name: str) -> list[str]:
        return self.calc.applied(self.step(name))

    def amount(self, name: str) -> str:
        return prose(amount_of(self.named(name), self.value(name)))

    def equation(self, name: str) -> str:
        return equation_link(self.calc, self.calc.equation_number(self.step(name)))

    def label(self, name: str) -> str:
        return tables.label(self.calc, name)

    def link(self, name: str, words: str) -> str:
        return link(words, self.label(name))

    def change(self, limit: Limit) -> str:
        """Such as "down 71 660 t (44.1%) from 162 436 t in 2007"; empty if there is no such TAC."""
        step, previous = limit.step, self.calc.previous(limit)
        if previous is None:
            return ""
        difference = self.calc.reported(step) - previous
        if effect(step, abs(difference)) == effect(step, 0):
            return f"unchanged from {self.year - 1}"
        share = f" ({percent(abs(difference) / abs(previous), 1)})" if previous else ""
        return (
            f"{'up' if difference > 0 else 'down'} {effect(step, abs(difference))}{share} "
            f"from {effect(step, previous)} in {self.year - 1}"
        )

    def _limit_line(self, limit: Limit) -> str:
        line = f"{prose(self.calc.limit_name(limit))}: {bold(self.amount(limit.name))}"
        return ", ".join(filter(None, [line, prose(self.change(limit))])) + "."

    def _limit_blocks(self) -> Iterable[Block]:
        limits, title = self.calc.rule.listed_limits, prose(self.calc.procedure.title)
        if len(limits) > _MOST_LISTED:
            table = self.link("limits", "this table")
            yield Paragraph(f"For {self.year}, {title} gives the limits in {table}.")
            yield tables.limits_table(self.label("limits"), [self.calc])
        else:
            yield Paragraph(f"For {self.year}, {title} gives:", leads_in=True)
            yield Bullets([self._limit_line(limit) for limit in limits])
        if (departures := rows.departures([self.calc])).body:
            caption = "The working group departed from the procedure in these limits."
            yield tables.from_rows(self.label("departures"), caption, departures, {"Working group"})
