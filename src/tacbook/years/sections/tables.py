"""Adding a section's tables of series to it, finished or raw, and any intervals from a study."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import capitalised, listed
from tacbook.errors import Finding, InputError
from tacbook.indices.reader_words import with_readers_words
from tacbook.inputs.checks import as_key
from tacbook.inputs.yaml_tree import KeyPath, dotted
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import rule_for
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.series import Observation, RawData, Series, SeriesTable
from tacbook.rules.definition.year_data import Section
from tacbook.rules.loading.intervals import read_intervals
from tacbook.rules.notes.gathering import illustrative_intervals
from tacbook.years.link_form import LINKED
from tacbook.years.sections.typed import TypedSection
from tacbook.years.series import SeriesFile, read_series
from tacbook.years.table_files import TableFiles, TableKeys, typed_name


def _subject_of(table: SeriesTable) -> str:
    """What a table is about, for a reader: its first series, and any others."""
    subjects = [f"“{in_year(table.series[0].meaning, 'Y')}”"]
    if len(table.series) > 1:
        subjects.append("the series that go with it")
    return listed(subjects)


def _rows_still_due(file: SeriesFile, year: int, needed: set[Series]) -> Iterator[Finding]:
    """A doubt for each latest year that a linked table lacks, since it can have no TODO."""
    absent = set()
    for series in needed.intersection(file.columns):
        if year - series.lag not in file.rows[series]:
            absent.add(year - series.lag)
    for due in sorted(absent):
        name = YearName(due, file.has_seasons)
        message = f"has no row for {name}, so its values are taken as missing; is it up to date?"
        doubt = Finding(file.source.name, message).as_doubt(as_key("year", due))
        yield doubt.read_as(f"there is no entry for {name}, so its values are taken as missing")


class SectionTables:
    """Reads the tables of one section. ``files`` has each that could be read, by its key."""

    def __init__(self, typed: TypedSection, tables: TableFiles) -> None:
        self._typed = typed
        self._procedure = typed.procedure
        self._tables = tables
        self.files: dict[str, SeriesFile] = {}
        self._derived: tuple[Series, ...] = ()
        self._doubts: list[Finding] = []

    def with_series(self, section: Section) -> Section:
        """The section with the values in its tables among its inputs."""
        typed, raw = self._typed, self._procedure.raw
        needed = self._needed_series(section)
        if raw and raw.is_named(typed.keys_under(())):
            self._derived = raw.gives.series
            section = self._with_raw(section, raw)
            needed -= set(self._derived)

        for table in self._procedure.tables:
            if table.series == self._derived:
                continue
            if table.name in typed.data:
                self._read_table(table, section.year, needed)
            elif table.name not in typed.keys_under(()) and needed.intersection(table.series):
                typed.report((table.name,), f"is missing; expected a table: {table.meaning}")

        inputs = dict(section.inputs)
        columns: set[str] = set()
        by_season: set[str] = set()
        for file in self.files.values():
            inputs.update(file.values)
            columns.update(series.id for series in file.columns)
            if file.has_seasons:
                by_season.update(series.id for series in file.columns)
        return replace(
            section, inputs=inputs, columns=frozenset(columns), by_season=frozenset(by_season)
        ).with_origin(doubts=(*section.origin.doubts, *self._doubts), places=typed.places)

    def with_intervals(self, section: Section) -> Section:
        """The section with the intervals that a study projected, if it names any."""
        typed = self._typed
        if "intervals" not in typed.data:
            return section
        try:
            content, file = self._tables.read((typed.name, "intervals"), typed.data["intervals"])
            study, status, projections, stocks = read_intervals(content, file, self._procedure)
            rule = Calculation(self._procedure, section).rule
            for projection in projections:  # a faulty formula shows only when it is bound
                rule.on_scale(projection, section.year - projection.lag)
        except InputError as error:
            typed.problems += error.problems
            return section
        warnings = section.origin.warnings
        if status == "illustrative" and typed.tree.data.get("status") != "illustrative":
            warnings = (illustrative_intervals(study).message, *warnings)
        return section.with_origin(warnings=warnings).with_evidence(
            projections=projections, study=study, study_stocks=stocks
        )

    def file_for(self, series: Series) -> SeriesFile | None:
        """The table that has a series, or should have it. None if that could not be read."""
        raw = self._procedure.raw
        return self.files.get(raw.key if raw and series in self._derived else series.table)

    def _needed_series(self, section: Section) -> set[Series]:
        """The series that this year's rule would use if every column were given."""
        every_column = frozenset(series.id for series in self._procedure.series)
        setting = Setting.of(self._procedure, replace(section, columns=every_column))
        used = rule_for(self._procedure, setting).reachable
        return {quantity.series for quantity in used if isinstance(quantity, Observation)}

    def _read_table(self, table: SeriesTable, year: int, needed: set[Series]) -> None:
        typed = self._typed
        try:
            source = self._tables.open((typed.name, table.name), typed.data[table.name])
            file = read_series(source, table, year, needed)
        except InputError as error:
            typed.problems += error.problems
            return
        self.files[table.name] = file
        name = typed_name(typed.data[table.name])
        typed.places.update(file.places(name))
        contents = f"the data on {_subject_of(table)}"
        doubts = list(file.doubts)
        if typed.data[table.name].get(LINKED):
            doubts += _rows_still_due(file, year, needed)
        self._doubts += [doubt.of_table(table.name, name, contents) for doubt in doubts]
        message = "is also derived from the raw table that the year file names; keep only one"
        for series in self._derived:
            if file.values_of(series):
                column = f"column {series.column}"
                typed.problems.append(Finding(source.name, message, None, column))

    def _raw_tables(self, raw: RawData) -> dict[KeyPath, TableKeys]:
        """What is typed for each raw table, by its key. Empty if there is a problem with any."""
        key = (self._typed.name, raw.key)
        given = self._typed.keys_under((raw.key,))
        if raw.roles and ("file" in given or raw.roles[0] not in given):
            self._typed.report((raw.key,), f"expected either file, or {raw.roles[0]} and no file")
            return {}
        accepted = self._typed.data.get(raw.key, {})
        roles = [role for role in raw.roles if role in given]
        if not accepted or any(role not in accepted for role in roles):
            return {}  # the form has reported what is wrong
        if not roles:
            return {key: accepted}
        return {(*key, role): {**accepted, **accepted[role]} for role in roles}

    def _with_raw(self, section: Section, raw: RawData) -> Section:
        """Derive a series from raw tables, and give the section what was found in doing so."""
        raw_tables = self._raw_tables(raw)
        if not raw_tables:
            return section
        key = (self._typed.name, raw.key)
        first_series = raw.gives.series[0]
        last_year = section.year - first_series.lag
        try:
            source = self._tables.derive(key, raw_tables, last_year, self._option(section, raw))
            file = read_series(source, raw.gives, section.year, raw.gives.series)
        except InputError as error:
            self._typed.problems += error.problems
            return section
        self.files[raw.key] = file

        names = {str(path[-1]): typed_name(keys) for path, keys in raw_tables.items()}
        first_name = next(iter(names.values()))
        for id, place in file.places(f"the series derived from {first_name}"):
            self._typed.places[id] = place._replace(line=None)
        account = self._tables.derivations[dotted(key)]
        contents = f"the raw data behind {_subject_of(raw.gives)}"
        for stored in account.doubts:
            doubt = with_readers_words(stored.as_finding(), account.audit)
            self._doubts.append(
                doubt.of_table(raw.key, names.get(doubt.file, first_name), contents)
            )

        reading = raw.method.reading
        alternatives = {}
        for option, by_year in account.alternatives.items():
            values = {first_series.at(year).id: value for year, value in by_year.items()}
            alternatives[reading, option] = values
        reading_doubt = None
        if words := raw.method.doubt(account.deltas):
            reading_doubt = Finding(first_name, words).as_doubt(f"{raw.key}.{reading}")
            reading_doubt = reading_doubt.read_as(capitalised(words))
        return replace(section, alternatives=alternatives).with_origin(
            warnings=tuple(account.warnings), reading_doubt=reading_doubt
        )

    def _option(self, section: Section, raw: RawData) -> str:
        """The option that the section chooses for the reading of its index method."""
        for reading in self._procedure.open_readings:
            if reading.name == raw.method.reading:
                return reading.chosen(section)
        return raw.method.default_option
