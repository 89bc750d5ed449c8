"""Reading a study file."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from tacbook.base.words import listed
from tacbook.equations.rounding import rounded
from tacbook.errors import Finding, quoted, refused
from tacbook.inputs.checks import as_key, as_warning
from tacbook.inputs.forms import Checked, Entry, Keys, missing_keys, raise_any, suggestion
from tacbook.inputs.yaml_tree import read_tree
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.year_values import doubts_of
from tacbook.rules.definition.year_data import TO_CONFIRM
from tacbook.simulation.management.candidates import Candidate, from_start, varied, with_procedure
from tacbook.simulation.management.no_answer import REFUSE
from tacbook.simulation.management.prepared_procedure import Management, mass_unit, subjects_of
from tacbook.simulation.management.stage_months import month_key, stage_months
from tacbook.simulation.operating_model.biology import RISK_THRESHOLD, Biology
from tacbook.simulation.statistics.measuring import RISK
from tacbook.simulation.statistics.own_statistics import (
    OwnStatistic,
    percentile_doubts,
    read_statistics,
)
from tacbook.simulation.statistics.targets import Target, check_targets, read_targets
from tacbook.simulation.study.members import (
    Member,
    MemberReader,
    RobustnessTest,
    UsersModels,
    robustness_tests,
    users_members,
)
from tacbook.simulation.study.searches import Search, read_search
from tacbook.simulation.study.study_files import StudyFiles, find_study_file
from tacbook.simulation.study.study_form import study_form
from tacbook.years.own_files import is_code
from tacbook.years.year_file import LIMITS, YearFile

MOST_CANDIDATES = 20
# Simulations, times years, times stocks and fleets, times runs, times operating models.
MOST_VALUES = 200_000_000
# A run's statistics take as much memory as this many years would.
_FEWEST_YEARS = 10
NO_CATCH, TUNED = "no_catch", "tuned"
_Tuned: TypeAlias = Mapping[str, Collection[float]]


@dataclass(frozen=True)
class Study:
    """A study file that has been read and checked, and is ready to run.

    ``start`` is the year file that it starts from, and ``base`` that file's procedure. ``members``
    has the operating models of the Reference Set and of the robustness tests. ``own_model`` is the
    model that they change, and is None if they are the user's own.
    """

    files: StudyFiles
    stated: Entry
    start: YearFile
    status: str
    base: Candidate
    candidates: Mapping[str, Candidate]
    members: Sequence[Member]
    own_model: Member | None
    own_statistics: Mapping[str, OwnStatistic]
    search: Search | None
    warnings: list[str]

    @property
    def name(self) -> str:
        return Path(self.files.file_name).stem

    @property
    def years(self) -> range:
        """The years for which limits are simulated."""
        return range(self.start.year, self.start.year + self.stated["years"])

    @property
    def simulations(self) -> int:
        return int(self.stated["simulations"])

    @property
    def seed(self) -> int:
        return int(self.stated["seed"])

    @property
    def no_answer(self) -> str:
        """What is to be done in a year for which the procedure gives no answer."""
        return str(self.stated.get("no_answer", REFUSE))

    @cached_property
    def reference_set(self) -> list[Member]:
        """The operating models whose results are pooled by weight."""
        return [each for each in self.members if each.is_pooled]

    @property
    def biology(self) -> Biology | None:
        """The stocks, fleets and observations of the study's own model, if it states one."""
        return self.own_model.biology if self.own_model else None

    @property
    def drawn(self) -> list[str]:
        """The columns of the own model's draws."""
        return self.own_model.drawn if self.own_model else []

    @cached_property
    def robustness_tests(self) -> list[RobustnessTest]:
        own = next((member for member in self.reference_set if member.is_unchanged), None)
        if own is None and self.own_model:
            own = replace(self.own_model, is_for_comparison=True)
        return robustness_tests(self.members, own)

    @cached_property
    def for_comparison(self) -> Member | None:
        """The study's own model, if a test changes it and the Reference Set does not have it."""
        changed = (model for test in self.robustness_tests for model in test.changed)
        return next((model for model in changed if model.is_for_comparison), None)

    @property
    def members_run(self) -> list[Member]:
        """Every operating model that is run, with any that is only for comparison."""
        return [*self.members, self.for_comparison] if self.for_comparison else [*self.members]

    @property
    def targets(self) -> list[Target]:
        """What every run is judged by: the study's own, and any that its search has."""
        targets = read_targets(self.stated)
        if self.search:
            targets += self.search.targets
        distinct = {(target.path, target.is_floor, target.bound): target for target in targets}
        return list(distinct.values())

    @property
    def notebooks(self) -> list[str]:
        """The path of the analyst's notebook for the report, if the study names one."""
        return [self.stated["notebook"].text] if "notebook" in self.stated else []

    @property
    def own_code(self) -> list[str]:
        """The paths of the analyst's notebooks, which the study's report runs."""
        document, contents = self.files.document, self.files.own.contents
        pages = (*document.chapters, *document.appendices)
        return [*self.notebooks, *(each for each in pages if is_code(each, contents[each]))]

    @property
    def confirmed(self) -> set[str]:
        """The keys of the warnings that the study file confirms, and so silences."""
        return _confirmed(self.stated)

    @property
    def fingerprint(self) -> str:
        """A SHA-256 that identifies the study file and its inputs."""
        procedures = [candidate.procedure for candidate in self.candidates.values()]
        return self.files.fingerprint(self.start, procedures)

    @property
    def files_read(self) -> list[Path]:
        """The path of every file that the study depends on."""
        paths = [self.files.path, self.start.path, *self.start.raw.values()]
        paths += [self.start.path.parent / name for name in self.start.preparation.checksums]
        paths += self.start.file_source.outputs.values()
        paths += [Path(series.source.name) for series in self.start.series.values()]
        for section in self.start.sections.values():
            paths += [Path(cell.link.path) for cell in section.origin.cells.values()]
        paths += [Path(table.name) for table in self.files.draws_tables.values()]
        paths += [self.files.path.parent / name for name in self.files.own.contents]
        procedures = list(self.start.procedures.values())
        procedures += [candidate.procedure for candidate in self.candidates.values()]
        for procedure in procedures:
            paths += [source.path for source in procedure.sources]
        return paths

    def warning(self, doubt: Finding) -> str:
        """A doubt about the study, in the words of a warning."""
        return _warning(doubt, self.files)

    def management(self, candidate: Candidate, tuned: _Tuned | None = None) -> Management:
        """A candidate, made ready to set limits in each of the study's years."""
        return _management(candidate, self.base, len(self.years), tuned)


def _management(
    candidate: Candidate, base: Candidate, years: int, tuned: _Tuned | None = None
) -> Management:
    return Management(
        candidate.procedure, candidate.section, years, mass_unit(base.procedure), tuned
    )


def _confirmed(stated: Entry) -> set[str]:
    return set(map(as_key, stated.get("confirmed", ())))


def _stated(files: StudyFiles) -> Entry:
    """What the study file says, checked against its form. Raises InputError."""
    file = str(files.path)
    tree = read_tree(files.content, file, LIMITS)
    if not isinstance(tree.data, dict):
        raise refused(file, "is not a study; expected 'key: value' lines, from start: on", 1)
    if "start" not in tree.data and tree.data.keys() & {"year", "equations", "extends"}:
        kind = "year" if "year" in tree.data else "procedure"
        raise refused(
            file, f"is a {kind} file; expected a study, which names a year under start:", 1
        )
    checked = Checked(tree, study_form())
    top_level = Keys({}, required=study_form().required)
    missing = missing_keys(top_level, checked.data)
    raise_any([*checked.repeats, *checked.problems, *missing])
    return checked.data


def _base(stated: Entry, start: YearFile) -> Candidate:
    """The procedure of the start file's section, as the first candidate."""
    names, typed = list(start.sections), stated.get("section")
    if typed is None and len(names) > 1:
        message = f"has several sections; choose {listed(names, 'or')} with section:"
        raise stated.at("start").refused(message)
    if typed is not None and typed.text not in names:
        raise typed.place.refused(f"{quoted(typed.text)} is not among {listed(names)}")
    name = typed.text if typed else names[0]
    return from_start(start, name, len(stage_months(stated, start.procedures[name])))


def _candidates(
    stated: Entry, start: YearFile, base: Candidate, files: StudyFiles
) -> Iterator[Candidate]:
    """The other candidates that the study lists. Raises InputError."""
    entries = stated.get("candidates", {})
    if len(entries) > MOST_CANDIDATES:
        raise stated.at("candidates").refused(f"has more than the limit of {MOST_CANDIDATES}")
    for name, entry in entries.items():
        if name in (NO_CATCH, TUNED):
            raise entry.place.refused("is the name of one of tacbook's own runs; choose another")
        origin = base
        if typed := entry.get("procedure"):
            own = files.procedure(name, typed)
            origin = with_procedure(start, base, own, entry.at("procedure"))
        yield varied(origin, name, entry)


def read_study(file: str | os.PathLike[str], model: UsersModels | None = None) -> Study:
    """Read and check a study file, with the start file and the other files that it names.

    Raises InputError. A ``model`` takes the place of the study's stocks and fleets.
    """
    files = StudyFiles(find_study_file(file))
    stated = _stated(files)
    raise_any(files.read_own(stated))
    start = files.start(stated["start"])
    base = _base(stated, start)
    candidates = {each.name: each for each in _candidates(stated, start, base, files)}
    every = [base, *candidates.values()]
    own_statistics = read_statistics(stated, range(start.year, start.year + stated["years"]))

    own_model = None
    doubts: list[Finding] = []
    if model is None:
        managements = [_management(candidate, base, stated["years"]) for candidate in every]
        reader = MemberReader(files, managements, _management(base, base, 1))
        own_model, members = reader.read(stated)
        doubts = reader.doubts
    else:
        members = users_members(stated, model)
    _check_size(stated, len(every), members)

    doubts += percentile_doubts(stated)
    for candidate in every:
        doubts += candidate.doubts
    doubts += _candidate_doubts(candidates.values(), files)
    warnings = list(_start_warnings(start, base))
    for doubt in dict.fromkeys(doubts):
        if doubt.key not in _confirmed(stated):
            warnings.append(_warning(doubt, files))
    warnings += _stray_confirmations(stated, every, doubts, files)

    search = None
    if "tune" in stated:
        pooled = sum(member.is_pooled for member in members)
        search = read_search(stated["tune"], base.procedure, stated, pooled)
    is_invented = start.status == "illustrative"
    study = Study(
        files=files,
        stated=stated,
        start=start,
        status="illustrative" if is_invented else stated.get("status", "draft"),
        base=base,
        candidates=candidates,
        members=members,
        own_model=own_model,
        own_statistics=own_statistics,
        search=search,
        warnings=warnings,
    )
    _check_names(study)
    return study


def _check_names(study: Study) -> None:
    """Check the stocks and fleets that the targets name, before a run that may be long."""
    for member in study.reference_set:
        if member.biology is None:
            continue
        stocks = member.biology.stocks.values()
        at_risk = [f"{stock.name}.{RISK}" for stock in stocks if RISK_THRESHOLD in stock.numbers]
        check_targets([target for target in study.targets if target.stock_at_risk], at_risk)
        if study.search:
            study.search.check_fleets(member.biology.fleets)


def _check_size(stated: Entry, candidates: int, members: Sequence[Member]) -> None:
    """Refuse a study that would take too much memory."""
    years = max(stated["years"], _FEWEST_YEARS)
    paths = 0
    for member in members:
        biology = member.biology  # a user's own model has at least a stock and a fleet
        paths += len(biology.stocks) + len(biology.fleets) if biology else 2
    runs = candidates + 1  # one has no catch
    if "tune" in stated:
        runs += 1
    size = stated["simulations"] * years * paths * runs
    if size > MOST_VALUES:
        models = ", operating models" if len(members) > 1 else ""
        raise stated.at("simulations").refused(
            f"would need room for {rounded(size)} yearly biomasses and catches, past the limit of "
            f"{rounded(MOST_VALUES)}; use fewer simulations, years{models} or candidates"
        )


def _warning(doubt: Finding, files: StudyFiles) -> str:
    if doubt.file == str(files.path):
        doubt = replace(doubt, file=files.file_name)
    return as_warning(doubt, "list {} under confirmed: in the study")


def _stray_confirmations(
    stated: Entry, candidates: list[Candidate], doubts: list[Finding], files: StudyFiles
) -> Iterator[str]:
    """A warning for each confirmed key that names nothing.

    A key may name any value in the study, or what a run could yet find amiss.
    """
    confirmed = _confirmed(stated)
    if not confirmed:
        return
    known = [as_key(place.key) for place in stated.every_place()]
    known += [doubt.key for doubt in doubts]
    for candidate in candidates:
        known += [as_key("limits", limit.name) for limit in candidate.procedure.limits]
        for key in subjects_of(candidate.procedure):
            known += [as_key("observations", key), as_key("lag", key)]
    place = stated.at("confirmed")._replace(file=files.file_name)
    for key in sorted(confirmed.difference(known)):
        hint = suggestion(key, known) or "."
        yield str(place.problem(f"{quoted(key)} names nothing in the study{hint}"))


def _candidate_doubts(candidates: Iterable[Candidate], files: StudyFiles) -> Iterator[Finding]:
    """The doubts about the parameters that the study file itself gives its candidates."""
    for candidate in candidates:
        for doubt in doubts_of(Calculation(candidate.procedure, candidate.section)):
            if doubt.file == str(files.path):
                yield replace(doubt, key=as_key(doubt.place))


def _start_warnings(start: YearFile, base: Candidate) -> Iterator[str]:
    """The start file's own warnings, and what of that file the study leaves out."""
    section = start.sections[base.name]
    for doubt in doubts_of(Calculation(base.procedure, section)):
        if doubt.key not in section.origin.confirmed:
            yield as_warning(doubt, TO_CONFIRM)
    if section.decided_limits:
        yield "The limits that the working group set in the start file play no part."
    for stage in base.procedure.stages[base.section.stage + 1 :]:
        whose = f"the procedure's {stage.meaning.removeprefix('the ')}"
        yield f"The study has no {month_key(stage)}, so {whose} is left out."
