"""One procedure's part of the report: the calls that its notebook makes."""

import os
from collections.abc import Iterable
from dataclasses import replace
from fnmatch import fnmatchcase
from importlib import import_module
from importlib.util import find_spec

from tacbook.base.words import listed
from tacbook.equations import Quantity, Step
from tacbook.equations.amounts import percent, tonnes
from tacbook.errors import refused
from tacbook.indices.derivation import Derivation
from tacbook.report import decisions, front_matter, rows, tables
from tacbook.report.blocks import Block, Bullets, Figure, Notice, Paragraph, Passage
from tacbook.report.earlier_years import earlier_years_blocks
from tacbook.report.equations import equation_link, step_blocks
from tacbook.report.markup import bold, link, lowered, prose, text
from tacbook.report.review import reading_cost_blocks, sensitivity_blocks
from tacbook.report.why_it_changed import bridge_blocks
from tacbook.rules.definition import Limit
from tacbook.years.results import Results, calculate

# More limits than this go in a table.
_MOST_LISTED = 3


class Chapter:
    """Serves any procedure. A module of the same name in ``chapters`` can say more."""

    def __init__(self, results: Results, name: str) -> None:
        self.results = results
        self.calc = results.calculations[name]
        self.year = results.year

    # What a notebook calls.

    def recommendation(self) -> Passage:
        warnings = front_matter.warnings(self.results, self.calc)
        return Passage(
            [
                # The book says this on its first page, but a notebook is read alone.
                *(
                    replace(notice, in_book=False)
                    for notice in front_matter.status_notices(self.results)
                ),
                *self._limit_blocks(),
                *([Notice("Warning", warnings, is_warning=True)] if warnings else []),
            ]
        )

    def data(self) -> Passage:
        source = self.calc.section.source
        stop = "" if source.endswith((".", "?", "!")) else "."
        stated = f"Source: {text(source)}{stop}" if source else "The year file states no source."
        lead = f"The inputs are in {self.link('data', 'this table')}. {stated}"
        return Passage([Paragraph(lead), *self.data_blocks()])

    def calculation(self) -> Passage:
        lead = (
            f"The steps are in {self.link('calculation', 'this table')}. Nothing is rounded "
            "between them. The appendix works each equation with the year’s numbers."
        )
        return Passage([Paragraph(lead, leads_in=True), tables.calculation_table(self.calc)])

    def comments(self) -> Passage:
        notes = [prose(note.text) for note in self.calc.notes if not note.is_warning]
        blocks: list[Block] = [Paragraph(words) for words in self.commentary()]
        if notes:
            blocks += [Paragraph(bold("Notes"), leads_in=True), Bullets(notes)]
        if comment := self.calc.section.comment:
            blocks.append(Notice("Analyst’s comment", [text(words) for words in comment]))
        return Passage(blocks)

    def control_rule(self) -> Passage:
        return Passage(self.control_rule_blocks())

    def exceptional_circumstances(self) -> Passage:
        review = self.calc.procedure.review
        checklist = decisions.checklist_blocks(self.calc, review) if review else ()
        return Passage([*self.evidence_blocks(), *checklist, *decisions.decision_blocks(self.calc)])

    def why_it_changed(self) -> Passage:
        """Empty unless the report is built with last year's file or record to hand."""
        return Passage(bridge_blocks(self.results, self.calc))

    def sensitivity(self) -> Passage:
        return Passage([*sensitivity_blocks(self.calc), *reading_cost_blocks(self.calc)])

    def earlier_years(self) -> Passage:
        """Empty unless the report is built with records of earlier years."""
        status = self.results.year_file.status
        return Passage(earlier_years_blocks(self.calc, self.results.edition, status))

    def equations(self, *names: str, applied_only: bool = False) -> Passage:
        """The steps with these equation numbers or ids, or all of them. An id may end in *.

        With ``applied_only``, only those in which a named case or bound applied.
        """
        steps = self.calc.rule.steps
        chosen = [] if names else list(steps)
        for name in names:
            matching = [s for s in steps if name in (s.number, s.serves) or fnmatchcase(s.id, name)]
            if not matching and not name.endswith("*"):
                raise KeyError(f"{self.calc.procedure.name} has no equation or step {name!r}")
            chosen += [step for step in matching if not applied_only or self.calc.applied(step)]
        return Passage(block for step in chosen for block in step_blocks(self.calc, step))

    def parameters(self) -> Passage:
        return Passage([tables.parameter_table(self.calc)])

    def index_derivation(self) -> Passage:
        """Empty unless the year file names raw tables."""
        raw, name = self.calc.procedure.raw, self.calc.procedure.name
        account = self.results.year_file.derivations.get(f"{name}.{raw.key}") if raw else None
        return Passage(self.derivation_blocks(account) if account else ())

    # What a procedure's own chapter may replace.

    def reasons(self) -> Iterable[str]:
        """Why the limits are what they are, in a sentence or two each, for the first page."""
        for limit in self.calc.rule.limits:
            applied = "; ".join(self.calc.applied(limit.step))
            how = f" ({prose(applied)})" if applied else ""
            name = prose(lowered(self.calc.meaning(limit.step)))
            yield f"The {name} follows from equation {self.equation(limit.step)}{how}."

    def commentary(self) -> Iterable[str]:
        return self.reasons()

    def data_blocks(self) -> Iterable[Block]:
        return [tables.data_table(self.calc, self.calc.procedure.inputs)]

    def control_rule_blocks(self) -> Iterable[Block]:
        return []

    def evidence_blocks(self) -> Iterable[Block]:
        return []

    def derivation_blocks(self, account: Derivation) -> Iterable[Block]:
        return []

    # Words that they share.

    def amount(self, quantity: Quantity) -> str:
        return self.calc.amount(quantity)

    def equation(self, step: Step) -> str:
        return equation_link(self.calc, self.calc.equation_number(step))

    def label(self, name: str) -> str:
        return tables.label(self.calc, name)

    def link(self, name: str, words: str) -> str:
        return link(words, self.label(name))

    def figure(self, name: str, caption: str, svg: str, number: str = "") -> Figure:
        description = caption.partition(". ")[0].replace("*", "").replace(":", ",").rstrip(".")
        return Figure(self.label(name), caption, description, svg, number)

    def change(self, limit: Limit) -> str:
        """Such as "down 71 660 t (44.1%) from 162 436 t in 2007"; empty if there is no such TAC."""
        previous = self.calc.previous(limit)
        if previous is None:
            return ""
        difference = self.calc.reported(limit.step) - previous
        if tonnes(abs(difference)) == tonnes(0):
            return f"unchanged from {self.year - 1}"
        share = f" ({percent(abs(difference) / previous, 1)})" if previous else ""
        return (
            f"{'up' if difference > 0 else 'down'} {tonnes(abs(difference))}{share} "
            f"from {tonnes(previous)} in {self.year - 1}"
        )

    def _limit_line(self, limit: Limit) -> str:
        line = f"{prose(self.calc.meaning(limit.step))}: {bold(self.amount(limit.step))}"
        return ", ".join(filter(None, [line, self.change(limit)])) + "."

    def _limit_blocks(self) -> Iterable[Block]:
        limits, title = self.calc.rule.limits, self.calc.procedure.short_title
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


def chapter_for(results: Results, name: str) -> Chapter:
    module = f"tacbook.report.chapters.{name}"
    kind: type[Chapter] = import_module(module).CHAPTER if find_spec(module) else Chapter
    return kind(results, name)


def open_chapter(year_file: str | os.PathLike[str], procedure: str) -> Chapter:
    """The chapter of one procedure in a year file, for a notebook to display piece by piece."""
    results = calculate(year_file)
    if procedure not in results.calculations:
        present = listed(list(results.calculations))
        raise refused(results.year_file.path, f"has no section {procedure}, only {present}")
    return chapter_for(results, procedure)
