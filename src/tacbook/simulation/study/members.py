"""A study's operating models: those of its Reference Set, and its robustness tests."""

import inspect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias

from tacbook.base.words import listed
from tacbook.errors import Finding, InputError
from tacbook.inputs.forms import Entry, raise_any
from tacbook.inputs.values import printable
from tacbook.simulation.closed_loop.simulation import OperatingModel
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.operating_model import checks
from tacbook.simulation.operating_model.age_structured import run_model
from tacbook.simulation.operating_model.biology import Biology
from tacbook.simulation.operating_model.biology_reader import BiologyReader
from tacbook.simulation.operating_model.overlay import MODEL_KEYS, overlaid, strangers
from tacbook.simulation.operating_model.posterior import with_draws
from tacbook.simulation.operating_model.reference_points import with_reference_points
from tacbook.simulation.study.study_files import StudyFiles
from tacbook.years.table_files import typed_name

KEY, MOST_MODELS = "operating_models", 200
# The models in all, once each test across the Reference Set is counted for every model of it.
MOST_MEMBERS = 1000
ACROSS = "across"
# The study's own model, where that is the whole of the Reference Set.
OWN_MODEL = "reference_set"
# One model, or several by name. Each of those may be paired with its description.
UsersModels: TypeAlias = OperatingModel | Mapping[str, OperatingModel | tuple[OperatingModel, str]]


@dataclass(frozen=True)
class Member:
    """One of a study's operating models.

    ``stated`` is the study as this model changes it, and ``changes`` its own entry. ``biology`` is
    None if the model is the user's own. ``drawn`` has the columns of its draws.

    A test across the Reference Set has a member named TEST.MODEL for each model that it is
    ``applied_to``. The study's own model ``is_for_comparison`` if it is run only to be shown beside
    the tests that change it.
    """

    name: str
    run: OperatingModel
    stated: Entry
    changes: Entry
    means: str = ""
    biology: Biology | None = None
    drawn: list[str] = field(default_factory=list)
    applied_to: "Member | None" = None
    is_for_comparison: bool = False

    @property
    def listed_name(self) -> str:
        """The name of its entry in the study file."""
        return self.name.removesuffix(f".{self.applied_to.name}") if self.applied_to else self.name

    @property
    def is_unchanged(self) -> bool:
        """Whether it is the same as the study's own model. A model in Python never is."""
        return self.biology is not None and not any(self.changes.get(key) for key in MODEL_KEYS)

    @property
    def is_listed(self) -> bool:
        """Whether it is one of the study's named models, not the single unnamed one."""
        return self.name != OWN_MODEL

    @property
    def is_pooled(self) -> bool:
        """Whether it is in the Reference Set, and so is not a robustness test."""
        return not (self.changes.get("robustness", False) or self.is_for_comparison)

    @property
    def weight(self) -> float:
        if self.applied_to:
            return self.applied_to.weight
        return float(self.changes.get("weight", 1))


@dataclass(frozen=True)
class RobustnessTest:
    """One of a study's robustness tests. Its ``members`` are pooled by weight if there are several.

    ``changed`` has the model that each of them changes. It is empty for a test in Python.
    """

    name: str
    members: Sequence[Member]
    changed: Sequence[Member]

    @property
    def means(self) -> str:
        return self.members[0].means

    @property
    def changes(self) -> Entry:
        return self.members[0].changes

    @property
    def is_across(self) -> bool:
        """Whether the study asks for it to be applied to every model of the Reference Set."""
        return ACROSS in self.changes


def robustness_tests(members: Sequence[Member], own: Member | None) -> list[RobustnessTest]:
    """The tests among these members. ``own`` is the one that stands for the study's own model."""
    by_name: dict[str, list[Member]] = {}
    for member in members:
        if not member.is_pooled:
            by_name.setdefault(member.listed_name, []).append(member)
    tests = []
    for name, of_test in by_name.items():
        changed = [member.applied_to or own for member in of_test] if own else []
        tests.append(RobustnessTest(name, of_test, changed))
    return tests


def _entries(stated: Entry) -> Mapping[str, Entry]:
    """The study's entry for each operating model that it lists. Raises InputError."""
    entries: Mapping[str, Entry] = stated.get(KEY, {})
    if len(entries) > MOST_MODELS:
        raise stated.at(KEY).refused(f"has more than the limit of {MOST_MODELS}")
    for name, entry in entries.items():
        if name == OWN_MODEL:
            raise entry.place.refused("is tacbook's name for the study's own model; choose another")
        if entry.get("robustness") and "weight" in entry:
            raise entry.at("weight").refused(
                "is given, but a robustness test is never pooled with the Reference Set"
            )
        if ACROSS in entry and not entry.get("robustness"):
            raise entry.at(ACROSS).refused("is only for a robustness test; add robustness: true")
    return entries


def users_members(stated: Entry, models: UsersModels) -> list[Member]:
    """The operating models that a user gives from Python, with what the study says of each.

    Raises InputError, or ValueError for a fault in ``models`` itself.
    """
    entries = _entries(stated)
    raise_any(_keys_of_own_model([stated, *entries.values()]))
    if not (isinstance(models, Mapping) or callable(models)):
        raise ValueError("model: expected a function, or a mapping of names to functions")
    named = models if isinstance(models, Mapping) else {}
    names = listed([str(name) for name in named]) or "none has a name"
    message = f"is not among the models given from Python: {names}"
    raise_any(entry.place.problem(message) for name, entry in entries.items() if name not in named)
    if not isinstance(models, Mapping):
        return [Member(OWN_MODEL, models, stated, Entry(stated.place))]
    if not 0 < len(models) <= MOST_MODELS:
        raise ValueError(f"model: expected from 1 to {MOST_MODELS} models")
    members = []
    for name, given in models.items():
        if not (isinstance(name, str) and name.isidentifier()) or name == OWN_MODEL:
            raise ValueError(
                f"{name!r}: expected a name of letters, digits and underscores, not {OWN_MODEL}"
            )
        run, means = given if isinstance(given, tuple) else (given, _summary(given))
        if not (callable(run) and isinstance(means, str)):
            raise ValueError(f"{name}: expected a function, or (function, description)")
        entry = entries.get(name, Entry(stated.place))
        members.append(Member(name, run, stated, entry, entry.get("means") or printable(means)))
    if not any(member.is_pooled for member in members):
        message = "has only robustness tests; give a model for the Reference Set"
        raise stated.at(KEY).refused(message)
    return members


def _keys_of_own_model(entries: Sequence[Entry]) -> Iterator[Finding]:
    """A problem for each key that has no meaning once the user gives a model."""
    message = "belongs to tacbook's own operating model, but another is given; remove it"
    for entry in entries:
        for key in (*MODEL_KEYS, ACROSS):
            if key in entry:
                yield entry.at(key).problem(message)


def _summary(model: OperatingModel) -> str:
    """A function's docstring, up to its first empty line."""
    is_written = inspect.isfunction(model) or inspect.ismethod(model)
    return (inspect.getdoc(model) or "").partition("\n\n")[0] if is_written else ""


class MemberReader:
    """Reads the operating models of a study that uses tacbook's own.

    ``managements`` has one for each candidate, and ``first_year`` sets only the first limits.
    """

    def __init__(
        self, files: StudyFiles, managements: Sequence[Management], first_year: Management
    ) -> None:
        self._files, self._managements, self._first_year = files, managements, first_year
        self.doubts: list[Finding] = []

    def read(self, stated: Entry) -> tuple[Member, list[Member]]:
        """The study's own model, and all that are to be run. Raises InputError."""
        entries = _entries(stated)
        own, self.doubts = self._member(OWN_MODEL, stated, Entry(stated.place))
        plain = {
            name: self._changed(own, name, entry)
            for name, entry in entries.items()
            if ACROSS not in entry
        }
        reference_set = [member for member in plain.values() if member.is_pooled]
        count = len(plain) + (len(entries) - len(plain)) * len(reference_set)
        if count > MOST_MEMBERS:
            raise stated.at(KEY).refused(
                f"has {count} models once its tests are applied across the Reference Set, past "
                f"the limit of {MOST_MEMBERS}"
            )
        members = [] if reference_set else [own]  # the own model is then the Reference Set
        for name, entry in entries.items():
            if name in plain:
                members.append(plain[name])
            else:
                members += [self._changed(model, name, entry) for model in reference_set or [own]]
        return own, members

    def _changed(self, model: Member, name: str, entry: Entry) -> Member:
        """A listed model, which is another ``model`` with the changes in this entry."""
        applied_to = model if model.is_listed else None
        whose = f"{name}, applied to {model.name}" if applied_to else name

        def blamed(problem: Finding) -> Finding:
            """Name this model, since what it inherits may be sound in the one that it changes."""
            if problem.place.startswith(f"{KEY}.") and not applied_to:
                return problem
            return replace(problem, message=f"in the operating model {whose}, {problem.message}")

        raise_any(strangers(model.stated, entry, not entry.get("robustness")))
        owner_of_draws = ""
        if "draws" in entry:
            owner_of_draws = name
        elif "draws" in model.changes:
            owner_of_draws = model.name
        try:
            stated = overlaid(model.stated, entry)
            member, doubts = self._member(name, stated, entry, owner_of_draws)
        except InputError as error:
            raise InputError(map(blamed, error.problems)) from error
        known = {each.key for each in self.doubts}
        doubts += checks.idle_changes(entry, member.stated, member.drawn)
        for doubt in doubts:
            if doubt.key not in known:
                self.doubts.append(blamed(doubt))
        if applied_to:
            return replace(member, name=f"{name}.{model.name}", applied_to=applied_to)
        return member

    def _member(
        self, name: str, stated: Entry, changes: Entry, owner_of_draws: str = ""
    ) -> tuple[Member, list[Finding]]:
        """Read and check one model, with its draws and its reference points.

        ``owner_of_draws`` is the listed model that names the draws, unless the study itself does.
        """
        reader = BiologyReader(stated, self._managements)
        biology = reader.read()
        raise_any(reader.problems)
        drawn: list[str] = []
        doubts: list[Finding] = []
        table = stated.get("draws")
        if table:
            biology, drawn, doubts = with_draws(biology, self._files.draws(table, owner_of_draws))
            doubts = [doubt.of_table(table.place.key, typed_name(table)) for doubt in doubts]
        elif table is not None:
            raise table.place.refused("is blank; expected a table's path")

        def blamed(problem: Finding) -> Finding:
            """Name the draws if they set the value, since the study's own may be sound."""
            if checks.overriding(problem.place, drawn):
                return replace(problem, message=f"with the draws, {problem.message}")
            return problem

        raise_any(map(blamed, checks.impossible_stocks(biology, stated)))
        for doubt in checks.doubts_of(biology, stated, self._managements[0]):
            doubts.append(blamed(doubt))
        biology = with_reference_points(biology, self._first_year)
        run = partial(run_model, biology)
        return Member(name, run, stated, changes, changes.get("means", ""), biology, drawn), doubts
