"""A new year file and its tables: what carries forward, and TODO where a value is due."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from tacbook.equations import Input, Quantity
from tacbook.inputs.checks import as_key
from tacbook.inputs.files import decode
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.carried_document import CarriedDocument
from tacbook.records.new_year.carried_limits import carried_figure, kept_limits
from tacbook.records.new_year.carried_links import CarriedLinks
from tacbook.records.new_year.cells import digits, quoted
from tacbook.records.new_year.earlier_sections import EarlierSection, Start
from tacbook.records.new_year.left_behind import takes_intervals
from tacbook.records.new_year.next_history import next_history
from tacbook.records.new_year.next_tables import next_table
from tacbook.report.recommendation.decisions import GROUNDS
from tacbook.rules.calculating.rule import rule_for
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import period_of
from tacbook.years.file_form import (
    PROCEDURE,
    SET_BY_GROUP,
    STOOD_UNDER,
    group_of,
    notebook_key,
    spellings,
    title_keys,
    usual_header,
)
from tacbook.years.history_table import history_columns
from tacbook.years.ledger.in_force import choices_for
from tacbook.years.ledger.ledger import Ledger


@dataclass(frozen=True)
class NewSection:
    """A section of the new year.

    ``typed`` is how the year file names its procedure, and ``earlier`` is the section it follows.
    """

    name: str
    procedure: Procedure
    typed: str
    earlier: EarlierSection
    ledger: Ledger


def _key(quantity: Quantity) -> str:
    """The usual spelling of a quantity's key."""
    return next(iter(spellings(quantity)))


def _line(key: str, value: str, comment: str) -> str:
    """A line of YAML, with its comment in a column to the right."""
    setting = f"{key}: {value}"
    return f"{setting:<36} # {' '.join(comment.split())}"


def _comment(words: str) -> list[str]:
    return textwrap.wrap(words, 96, initial_indent="# ", subsequent_indent="# ")


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)


def year_text(
    year: YearName,
    start: Start | None,
    document: CarriedDocument,
    sections: Sequence["SectionTemplate"],
) -> str:
    """The whole of the new year file."""
    started = f", started from {' '.join(start.title.split())}" if start else ""
    # Invented figures must not pass for real ones by being carried forward.
    is_invented = start is not None and start.file.status == "illustrative"
    lines = [
        f"# The inputs for {year}{started}.",
        f"# Replace every {PLACEHOLDER}, here and in the tables. Leave the cell of a missed survey "
        "blank.",
        f"year: {year}",
        _line("status", "illustrative" if is_invented else "draft", "draft, final or illustrative"),
        "document:",
    ]
    for key, value, comment in document.entries():
        lines.append("  " + _line(key, value, comment).removesuffix(" # ").rstrip())
    lines += document.steps.lines([section.name for section in sections])
    for section in sections:
        lines += ["", f"{section.name}:", *_indented(section.lines(document))]
    return "\n".join(lines) + "\n"


class SectionTemplate:
    """Writes one section of a new year file.

    ``tables`` has the text of each table by file name, once ``lines`` has been read.
    """

    def __init__(
        self, new: NewSection, year: YearName, file_name: str, links: CarriedLinks
    ) -> None:
        self.name = new.name
        self.tables: dict[str, str] = {}
        self._new = new
        self._procedure = new.procedure
        self._earlier = new.earlier.years
        self._year = year
        self._file_name = file_name
        self._links = links
        self._is_held = new.procedure.cycle.holds(year.year)
        self._choices = choices_for(new.procedure, self._earlier)
        self._section = self._carried_section()

    def _carried_section(self) -> Section:
        """The section without its inputs, which is enough to tell what inputs are due."""
        procedure, chosen = self._procedure, self._choices.parameters
        sections = [each.section for each in self._earlier]
        titles = [each.title for each in sections if each.title]
        only = [each.only for each in sections if each.only in procedure.only]
        return Section(
            self.name,
            self._year.year,
            parameters={
                each.id: each.unit.from_reported(chosen[each.id])
                for each in procedure.parameters
                if each.id in chosen
            },
            readings=self._choices.readings,
            only=only[-1] if only else "",
            title=titles[-1] if titles else "",
            columns=frozenset(each.id for each in procedure.series),
        )

    def lines(self, document: CarriedDocument) -> Iterator[str]:
        """The section's lines, without their indent."""
        procedure = self._procedure
        needed = rule_for(procedure, Setting.of(procedure, self._section)).reachable
        yield from self._opening(document)
        yield from self._inputs(needed)
        if not self._is_held:
            yield from self._lists(needed)
        yield from self._tables([each for each in needed if isinstance(each, Observation)])
        yield from self._past()
        yield from self._intervals()
        yield from self._parameters_and_readings()
        yield from self._confirmed()
        if not self._is_held:
            yield from self._revisions()
        yield from self._decision()
        yield "# comment:"

    def _in_year(self, words: str) -> str:
        return in_year(words, self._year)

    def _notes(self, subjects: Iterable[Input | Series]) -> Iterator[str]:
        """The procedure's notes on these inputs or series, as comments."""
        for words in dict.fromkeys(map(self._procedure.note_on, subjects)):
            yield from _comment(self._in_year(words))

    def _file(self, ending: str, text: str) -> str:
        """Add a file to those to be written, and give its name as YAML."""
        name = f"{self._file_name}-{self.name}-{ending}"
        self.tables[name] = text
        return quoted(name)

    def _opening(self, document: CarriedDocument) -> Iterator[str]:
        """The procedure, the title and whatever else comes before the inputs."""
        procedure, cycle = self._procedure, self._procedure.cycle
        if self._new.typed != self.name or not procedure.built_in:
            yield f"{PROCEDURE}: {quoted(self._new.typed)}"
        if self._section.title:
            yield f"{title_keys(procedure)[0]}: {quoted(self._section.title)}"
        if self._is_held:
            again = self._year.of(cycle.latest(self._year.year) + cycle.years)
            yield f"# The limits are held, and no new data is needed until {again}."
        for words in procedure.provisos:
            yield from _comment(self._in_year(words))
        if procedure.period and procedure.period_inferred_from:
            yield from _comment(f"Its period of use is {period_of(procedure)}.")
        if notebook := document.notebook(self._earlier):
            yield _line(notebook_key(procedure), notebook, "Carried forward")
        yield "# source:"
        if self._section.only:
            yield f"only: {self._section.only}"

    def _inputs(self, needed: Iterable[Quantity]) -> Iterator[str]:
        """The single inputs of the first meeting. A held year has only the limits that stood."""
        procedure, courses = self._procedure, self._procedure.courses
        kept = kept_limits(procedure, self._new.ledger, self._section)
        to_keep = [courses.of(each.course).held for each in kept]
        for quantity in procedure.inputs:
            if quantity in courses.optional:
                is_wanted = quantity in to_keep
            else:
                is_wanted = quantity in courses.required or not self._is_held
            if is_wanted and not group_of(quantity):
                yield from self._notes([quantity])
                yield from self._input(quantity, is_needed=quantity in needed or quantity.required)
        if by_group := [each.course for each in kept if each.by_group]:
            key = procedure.own_key(SET_BY_GROUP)
            yield _line(key, quoted(by_group), "No change of a parameter moves these")
        yield from self._stood_under(kept)

    def _stood_under(self, kept: Sequence[Kept]) -> Iterator[str]:
        """The choices behind the kept figures, so that a change to one reworks its limits."""
        values = {id: value for each in kept for id, value in each.while_values}
        parameters = ", ".join(
            f"{_key(each)}: {digits(each.unit.reported(values[each.id]))}"
            for each in self._procedure.parameters
            if each.id in values
        )
        options = {name: option for each in kept for name, option in each.while_readings}
        readings = ", ".join(f"{name}: {quoted(option)}" for name, option in options.items())
        if parameters or readings:
            key = self._procedure.own_key(STOOD_UNDER)
            yield _line(key, "", "The choices that gave those figures; leave these as they are")
        if parameters:
            yield f"  parameters: {{{parameters}}}"
        if readings:
            yield f"  readings: {{{readings}}}"

    def _input(self, quantity: Input, is_needed: bool) -> Iterator[str]:
        """An input's line: its link, last year's figure, TODO, or a comment if it is not needed."""
        meaning = self._in_year(quantity.meaning)
        if link := self._links.of_input(self._earlier, quantity):
            yield _line(*link, meaning)
        elif carried := carried_figure(self._procedure, self._new.ledger, quantity):
            yield _line(_key(quantity), carried.value, meaning + carried.remark)
        elif is_needed:
            yield _line(_key(quantity), PLACEHOLDER, meaning)
        elif any(each.previous is quantity for each in self._procedure.limits):
            yield _line(f"# {_key(quantity)}", "", f"{meaning}, for comparison")

    def _lists(self, needed: Iterable[Quantity]) -> Iterator[str]:
        """Each list of past values, moved back to make room for this year's."""
        for key, items in self._procedure.lists.items():
            cells = [PLACEHOLDER] * len(items)
            given = [each.section for each in self._earlier if items[0].id in each.section.inputs]
            for old in given:  # each value moves back by the years since
                for at, item in enumerate(items, self._year.year - old.year):
                    if at < len(items) and item.id in old.inputs:
                        cells[at] = digits(old.inputs[item.id])
            comment = "; ".join(self._in_year(item.meaning) for item in items)
            yield from self._notes(items)
            if link := self._links.of_input(self._earlier, items[0]):
                yield _line(*link, comment)
            elif given or any(item in needed for item in items):
                yield _line(key, f"[{', '.join(cells)}]", comment)
            else:
                yield "# " + _line(key, f"[{' ,' * (len(items) - 1)} ]", comment)

    def _tables(self, needed: list[Observation]) -> Iterator[str]:
        """The line that names each table, whose text is added to ``tables``."""
        procedure, raw = self._procedure, self._procedure.raw
        accounts = []
        for year in self._earlier:
            if raw and f"{year.name}.{raw.key}" in year.file.derivations:
                accounts.append(year.file.derivations[f"{year.name}.{raw.key}"])
        derived: tuple[Series, ...] = ()
        if raw and accounts and not self._is_held:
            derived = raw.gives.series
            roles = ", ".join(f"{role}: {PLACEHOLDER}" for role in accounts[-1].checksums)
            value = f"{{{roles}}}" if raw.roles else PLACEHOLDER
            if link := self._links.of_table(self._earlier, raw.key):
                yield _line(raw.key, link, "The logbooks")
            else:
                yield _line(raw.key, value, "The path of this year's logbooks")
        yield from self._notes(procedure.series)
        for whole in procedure.tables:
            typed = tuple(series for series in whole.series if series not in derived)
            table = whole._replace(series=typed)
            if typed and (link := self._finished_link(table.name)):
                yield _line(table.name, link, self._in_year(table.meaning))
            elif text := next_table(procedure, table, self._year.year, self._earlier, needed):
                name = self._file(f"{table.name}.csv", text)
                yield _line(table.name, name, self._in_year(table.meaning))

    def _finished_link(self, table: str) -> str:
        """The link to a table of series, if it had one. Logbooks may have the same key."""
        if any(f"{year.name}.{table}" in year.file.derivations for year in self._earlier):
            return ""
        return self._links.of_table(self._earlier, table)

    def _past(self) -> Iterator[str]:
        """The history, with the finished years added, and a reminder of any assessment."""
        procedure = self._procedure
        key = procedure.own_key(HISTORY)
        if link := self._links.of_table(self._earlier, key):
            yield _line(key, link, "Add the finished year to that table")
        elif text := next_history(self._new.earlier, self._year.year):
            yield _line(key, self._file(f"{key}.csv", text), "With the finished year added")
        else:
            columns = history_columns(procedure)
            examples = list(columns.limits.values())[:1] + list(columns.catches.values())[:1]
            headers = ["year", *map(usual_header, examples)]
            yield _line(f"# {key}", "", f"A table of past years, such as {', '.join(headers)}")
        if link := self._links.of_table(self._earlier, procedure.own_key(ASSESSMENT)):
            yield _line(procedure.own_key(ASSESSMENT), link, "It should have this year's results")
        elif any(each.section.evidence.assessment for each in self._earlier):
            yield _line(f"# {procedure.own_key(ASSESSMENT)}", "", "The path of this year's results")

    def _intervals(self) -> Iterator[str]:
        """The intervals of the latest study, if it tested this procedure."""
        studied = [each for each in self._earlier if each.section.evidence.study]
        if studied and takes_intervals(studied[-1], self._procedure):
            last = studied[-1]
            if output := last.file.file_source.prepared_tables.get(f"{last.name}.intervals"):
                yield _line("intervals", quoted(output), "Written by a step")
                return
            text = decode(last.file.tables[f"{last.name}.intervals"], last.found_in)
            comment = f"Of the study {last.section.evidence.study}, carried forward"
            yield _line("intervals", self._file("intervals.yml", text), comment)

    def _parameters_and_readings(self) -> Iterator[str]:
        parameters, readings = self._choices.parameters, self._choices.readings
        if parameters:
            yield _line("parameters", "", "Carried forward: check that they still hold")
        for each in self._procedure.parameters:
            if each.id in parameters:
                value = digits(parameters[each.id])
                yield _line(f"  {_key(each)}", value, self._in_year(each.meaning))
        if readings:
            yield _line("readings", "", "Carried forward")
        for reading in self._procedure.open_readings:
            if reading.name in readings:
                yield f"  {reading.name}: {readings[reading.name]}"

    def _confirmed(self) -> Iterator[str]:
        """The confirmations of those values that are copied as they were."""
        procedure = self._procedure
        kept: list[str] = []
        # A cell of the history, in the spelling without a unit that a warning gives it.
        of_history = rf"{procedure.own_key(HISTORY)}\..*(?<!_t)(?<!_kt)\.[0-9]{{4}}"
        for earlier in self._earlier:
            old = earlier.section
            copied = [
                as_key(series.at(year).id)
                for series in procedure.series
                for year in old.values_of(series)
                if series.restated == "never"
                or (series.restated == "latest" and year < old.year - series.lag)
            ]
            copied += [
                as_key("parameters", id)
                for id, value in old.parameters.items()
                if self._section.parameters.get(id) == value
            ]
            kept += [key for key in copied if key in old.origin.confirmed]
            kept += sorted(key for key in old.origin.confirmed if re.fullmatch(of_history, key))
        if kept:
            yield _line("confirmed", f"[{', '.join(dict.fromkeys(kept))}]", "Carried forward")

    def _revisions(self) -> Iterator[str]:
        """The inputs of each later meeting, as comments until that meeting comes."""
        procedure = self._procedure
        for at, stage in enumerate(procedure.stages[1:], 1):
            inputs = [each for each in procedure.inputs if procedure.stage_of(each) == at]
            yield from self._notes(inputs)
            yield _line(
                f"# {stage.name}", "", f"For {stage.meaning}, remove the # from these lines"
            )
            for quantity in inputs:
                value, remark = carried_figure(procedure, self._new.ledger, quantity) or ("", "")
                meaning = self._in_year(quantity.meaning)
                if link := self._links.of_input(self._earlier, quantity):
                    yield _line(f"#   {link[0]}", link[1], meaning)
                else:
                    yield _line(f"#   {_key(quantity)}", value, meaning + remark)

    def _decision(self) -> Iterator[str]:
        """The working group's decision, as comments until it has met."""
        review = self._procedure.review
        if review and review.appendix:
            yield from _comment(GROUNDS)
        yield _line("# decision", "", "After the working group has met")
        if review:
            yield "#   exceptional_circumstances: false"
        yield "#   reason:"
        if review:
            yield _line("#   checklist", "", "yes or no; or {answer: yes, remark: ...}")
            for number, question in enumerate(review.yearly_issues, 1):
                yield _line(f"#     {number}", "", self._in_year(question))
