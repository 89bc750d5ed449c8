"""Reading one section of a year file, and checking that its procedure can run."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from tacbook.equations import Step, trace
from tacbook.errors import Finding, FindingKind
from tacbook.inputs.checks import as_key, without_unit
from tacbook.inputs.yaml_tree import KeyPath
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.checks.refusals import refusals, required_inputs
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.past_data import HISTORY
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import beside_a_refusal
from tacbook.years.file_form import title_keys
from tacbook.years.held_limits import EarlierYears, Seeker
from tacbook.years.sections import decisions
from tacbook.years.sections.held import with_held_limits
from tacbook.years.sections.links import SectionLinks
from tacbook.years.sections.past_tables import with_assessment, with_history
from tacbook.years.sections.tables import SectionTables
from tacbook.years.sections.typed import TypedSection
from tacbook.years.series import SeriesFile
from tacbook.years.table_files import TableFiles

NEEDS_LOGBOOKS = "applies only where tacbook derives a series from logbooks in the year file"


class SectionRead(NamedTuple):
    """As much of a section as is good, with its tables by key and what is wrong with it.

    ``warnings`` has unlikely values that may explain a refusal.
    """

    section: Section
    files: dict[str, SeriesFile]
    problems: list[Finding]
    warnings: list[str]


def read_section(
    typed: TypedSection,
    year: YearName,
    tables: TableFiles,
    seeker: Seeker,
    earlier: EarlierYears | None,
) -> SectionRead:
    """Read a section with its tables. If its limits are held, ``earlier`` is asked for them."""
    procedure = typed.procedure
    links = SectionLinks(typed, tables)
    section = links.with_values(_typed_values(typed, year))
    if procedure.cycle.holds(year.year):
        section = with_held_limits(section, typed, tables, seeker, earlier)
    own_tables = SectionTables(typed, tables)
    section = own_tables.with_series(section)
    section = own_tables.with_intervals(section)

    calculation = Calculation(procedure, section)
    _check_readings(typed, calculation)
    _check_figures_are_computed(typed, calculation)
    for refusal in required_inputs(calculation):
        typed.problems += _as_problems(refusal, typed, own_tables, links)
    reasons = refusals(calculation, thorough=not typed.problems)
    for refusal in _ties_only_if_alone(reasons):
        typed.problems += _as_problems(refusal, typed, own_tables, links)
    warnings = beside_a_refusal(calculation) if reasons else []

    files = dict(own_tables.files)
    section, history = with_history(section, typed, tables)
    if history:
        files[procedure.own_key(HISTORY)] = history
    section = with_assessment(section, typed, tables)
    return SectionRead(section, files, typed.problems, warnings)


def _typed_values(typed: TypedSection, year: YearName) -> Section:
    """The section with only what is in the year file itself."""
    confirmed = [as_key(key) for key in typed.data.get("confirmed", ())]
    return Section(
        typed.name,
        year.year,
        inputs=_inputs(typed),
        parameters=typed.values(typed.procedure.parameters, ("parameters",)),
        published=typed.values(_publishable(typed), ("published",)),
        readings=typed.data.get("readings", {}),
        only=typed.data.get("only", ""),
        title=_title(typed),
        is_season=year.is_season,
        stage=decisions.read_stage(typed, year),
        by_stage=decisions.read_decisions(typed),
        source=typed.data.get("source", ""),
        comment=typed.data.get("comment", ()),
    ).with_origin(confirmed=frozenset([*confirmed, *map(without_unit, confirmed)]))


def _inputs(typed: TypedSection) -> dict[str, float]:
    """The inputs that are typed as numbers. The others are links."""
    given = typed.values(typed.procedure.inputs, ())
    values = {id: value for id, value in given.items() if isinstance(value, float)}
    for key, items in typed.procedure.lists.items():
        if isinstance(typed.data.get(key), list):
            for item, value in zip(items, typed.data[key], strict=True):
                values[item.id] = value
        for item in items:
            typed.note_place(item.id, (key,))
    return values


def _publishable(typed: TypedSection) -> tuple[Step, ...]:
    """The steps for which a figure may be published. They are worked out only if any is typed."""
    return whole_rule(typed.procedure).steps if typed.keys_under(("published",)) else ()


def _title(typed: TypedSection) -> str:
    keys = [key for key in title_keys(typed.procedure) if key in typed.data]
    if len(keys) > 1:
        typed.report((keys[1],), f"is given twice, also as {keys[0]}; keep only one")
    return str(typed.data[keys[0]]) if keys else ""


def _check_readings(typed: TypedSection, calculation: Calculation) -> None:
    """Report a reading that is chosen but is not open. Any other problem may be the cause."""
    open_readings = {reading.name for reading in calculation.open_readings}
    for name in calculation.section.readings:
        if name not in open_readings and not typed.problems:
            typed.report(("readings", name), NEEDS_LOGBOOKS)


def _check_figures_are_computed(typed: TypedSection, calculation: Calculation) -> None:
    """Report a published or decided figure for something that this year does not compute."""
    section, rule = calculation.section, calculation.rule
    if not (section.published or section.decisions):
        return
    quantities = [*_publishable(typed), *decisions.limit_quantities(typed.procedure)]
    by_id = {quantity.id: quantity for quantity in quantities}

    def check(parent: KeyPath, given: Iterable[str], computed: set[str]) -> None:
        for id in sorted(set(given) - computed):
            key = typed.keys_for(by_id[id], parent)[0]
            typed.report((*parent, key), "is not computed from this section's inputs")

    roots = [*(limit.step for limit in rule.limits), *rule.evidence]
    used = {quantity.id for quantity in trace.quantities_used(roots)}
    check(("published",), section.published, used)
    limits = {limit.name for limit in rule.limits}
    for stage, path in decisions.decision_paths(typed.procedure).items():
        check((*path, "limits"), section.decided_at(stage), limits)


def _ties_only_if_alone(reasons: list[Finding]) -> list[Finding]:
    """The reasons, with any tie made a plain fault if the section is refused for more than ties.

    Only the first problem at each place is reported, so a tie could otherwise pass for the cause.
    """
    if all(reason.kind is FindingKind.ON_THRESHOLD for reason in reasons):
        return reasons
    return [
        replace(reason, kind=FindingKind.FAULT)
        if reason.kind is FindingKind.ON_THRESHOLD
        else reason
        for reason in reasons
    ]


def _as_problems(
    refusal: Finding, typed: TypedSection, tables: SectionTables, links: SectionLinks
) -> list[Finding]:
    """A refusal as a problem at the key or the cell that is at fault.

    There is none for a cell of a table that could not be read, since that has been reported.
    """
    quantity, message = refusal.quantity, refusal.message
    names_equation = bool(refusal.file)
    if quantity is None and names_equation:
        return [replace(refusal, message=f"{message}, in {typed.tree.file}")]
    if names_equation:
        message += f" ({refusal.place} needs it: {refusal.file}, line {refusal.line})"
    if quantity is not None and links.has(quantity):
        return links.problems(quantity, message, refusal.kind)
    if isinstance(quantity, Observation):
        file = tables.file_for(quantity.series)
        if not file:
            return []
        problem = file.problem(quantity, message)
    else:
        path = () if quantity is None else typed.path_of(quantity)
        problem = typed.tree.problem((typed.name, *path), message)
    return [replace(problem, kind=refusal.kind)]
